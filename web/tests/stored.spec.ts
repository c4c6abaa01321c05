// What a released playground has stored, or has put in a link, must open in every later one.

import { expect } from "@playwright/test";
import { button, current, editor, notices, test } from "./helpers";

const source = (text: string, lang: string | null) => ({ text, lang, io: null });
const program = (text: string) => ({ name: "mine", source: source(text, "fun"), isEdited: true });

/** Every entry of version 1. */
const STORED = {
  pace: "fast",
  theme: "dark",
  "terms.text": source("twice g a", null),
  "terms.settings": {
    mode: "reduce",
    strategy: "",
    format: "lambda",
    to: "ski",
    algorithm: "turner",
    variable: "",
  },
  "terms.outlines": true,
  "terms.graph": false,
  "terms.history": [{ source: source("K old b", "ski"), outcome: "→ old" }],
  "terms.definitions": [{ name: "twice", term: "f->x->f(f x)", lang: "ski" }],
  "terms.linked": null,
  "spectrum.program": program('main = "kept"'),
  "spectrum.aside": program('main = "aside"'),
  "spectrum.target": "16k",
  "spectrum.backend": "combinators",
  "spectrum.sound": false,
  "quests.solutions": { echo: ["S K K"] },
};

test("all that version 1 has stored is still there", async ({ page }) => {
  await page.addInitScript((stored) => {
    for (const [name, value] of Object.entries(stored)) {
      localStorage.setItem(`zxski.${name}`, JSON.stringify({ version: 1, value }));
    }
  }, STORED);

  await page.goto("./");
  await expect(editor(page, "Term")).toHaveText("twice g a");
  await expect(page.getByLabel("Format")).toHaveValue("lambda");
  await expect(page.getByRole("region", { name: "History" })).toContainText("K old b");
  await button(page, "Run").click();
  await expect(current(page)).toHaveText("g (g a)");
  await expect(notices(page)).not.toContainText("damaged");

  await page.goto("spectrum.html");
  await expect(editor(page, "Program")).toHaveText('main = "kept"');
  await expect(page.getByLabel("For", { exact: true })).toHaveValue("16k");
  await expect(page.getByLabel("Back end")).toHaveValue("combinators");
  await expect(notices(page)).not.toContainText("damaged");

  await page.goto("quests.html");
  await expect(page.locator(".score")).toContainText("1 of");
});

test("a link of version 1 opens", async ({ page }) => {
  await page.goto("./#v=1&sum=1xcl0al&term=K%20a%20b");
  await expect(editor(page, "Term")).toHaveText("K a b");
});
