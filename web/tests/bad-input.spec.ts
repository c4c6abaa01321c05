// Each of these leaves a working page and a message.

import { readFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import { button, copied, current, editor, notices, ROOT, test, type, upload } from "./helpers";

async function expectItWorks(page: Page): Promise<void> {
  await type(page, "Term", "S K K works");
  await button(page, "Run").click();
  await expect(current(page)).toHaveText("works");
}

test("an error is underlined where it is, and the text survives a reload", async ({ page }) => {
  await page.goto("./");
  // The driver tidies the arrows, which must not move the mark.
  await page.getByLabel("Notation").selectOption("ski");
  await type(page, "Term", "// 😀\nx → y → $nosuch y");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("$nosuch");
  await expect(page.getByRole("alert")).toContainText("Line 2: $nosuch is not in the prelude");
  await page.reload();
  await expect(page.locator(".cm-lintRange-error")).toHaveText("$nosuch");
});

test("a term that grows for ever meets a limit", async ({ page }) => {
  await page.goto("./#term=(x-%3Ex%20x%20x)(x-%3Ex%20x%20x)");
  await button(page, "Run").click();
  await expect(page.locator(".status-bar")).toContainText("size limit");
  await expectItWorks(page);
});

test("a term a million deep is reduced", async ({ page }) => {
  await page.goto("./");
  const text = `${"I(".repeat(1e6)}deep${")".repeat(1e6)}`;
  await upload(page, "Examples", "Open a file", { "deep.ski": text });
  await expect(page.locator(".trace")).toContainText("the start of a long term");
  await button(page, "Run").click();
  await expect(page.locator(".status-bar")).toContainText("Normal form after 1,000,000 steps");
  await expect(current(page)).toHaveText("deep");
  await expectItWorks(page);
});

test("a program with a million brackets is run", async ({ page }) => {
  await page.goto("./");
  await upload(page, "Examples", "Open a file", {
    "deep.fun": `main = ${"(".repeat(1e6)}"deep"${")".repeat(1e6)}`,
  });
  await expect(editor(page, "Term")).toContainText("main = ((((");
  await button(page, "Run").click();
  await expect(page.getByLabel("Output")).toHaveText("deep");
  await type(page, "Term", 'main = "works"');
  await button(page, "Run").click();
  await expect(page.getByLabel("Output")).toHaveText("works");
});

test("a damaged link is refused, and the editor keeps its text", async ({ page }) => {
  await page.goto("./");
  await type(page, "Term", "K shared unused");
  const link = await copied(page, "Share");
  await type(page, "Term", "my own");
  const damaged = [
    link.slice(0, -3),
    link.slice(0, -8),
    "./#term=%E0%A4",
    "./#v=9&term=x",
    "./#junk",
    "./#term=x&definitions=[1",
    "./#term=x&mode=other",
  ];
  for (const address of damaged) {
    await page.goto(address);
    await expect(notices(page)).toContainText("damaged");
    await expect(editor(page, "Term")).toHaveText("my own");
    await page.reload();
  }
  await page.goto("./#term=x&lang=klingon");
  await expect(page.locator("body")).toContainText("klingon");
});

test("a term can run no script", async ({ page }) => {
  await page.goto(`./#term=${encodeURIComponent("<img src=x onerror=window.ran=1>")}`);
  await expect(page.getByRole("alert")).toBeVisible();
  await expect(page.locator("main img")).toHaveCount(0);
});

test("a damaged tape is refused, and the Spectrum goes on", async ({ page }) => {
  await page.goto("spectrum.html");
  await upload(page, "Load", "A tape", {
    "cut.tap": readFileSync(`${ROOT}/roms/ski48.tap`).subarray(0, 500),
  });
  await expect(notices(page)).toContainText("cut.tap");
  await page.locator(".screen").click();
  await page.keyboard.type("K alive x\n");
  await expect(page.locator(".screen pre")).toContainText(/^alive$/m);
});

test("storage that is switched off", async ({ page }) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("denied", "SecurityError");
      },
    });
  });
  await page.goto("./");
  await expect(notices(page)).toContainText("switched off");
  await expectItWorks(page);
});

test("storage that is full", async ({ page }) => {
  await page.goto("./");
  await page.evaluate(() => {
    for (let size = 1 << 23; size >= 1; size >>= 1) {
      try {
        localStorage.setItem(size.toString(36), "x".repeat(size));
      } catch {
        // A smaller piece may still fit.
      }
    }
  });
  await expectItWorks(page);
  await expect(notices(page)).toContainText("is full");
});

test("stored work that is damaged is ignored, and a newer version's is left alone", async ({
  page,
}) => {
  await page.goto("./");
  const newer = JSON.stringify({ version: 2, value: "later" });
  await page.evaluate((newer) => {
    localStorage.setItem("zxski.terms.history", '{"version":1,"value":[3]}');
    localStorage.setItem("zxski.terms.text", newer);
  }, newer);
  await page.reload();
  await expect(notices(page)).toContainText("damaged");
  await expect(notices(page)).toContainText("newer");
  await expectItWorks(page);
  expect(await page.evaluate(() => localStorage.getItem("zxski.terms.text"))).toBe(newer);
});

test("after a trap the worker restarts, and the reduction goes on from where it was", async ({
  page,
}) => {
  await page.goto("./");
  await type(page, "Term", "K (I a) (I b)");
  await button(page, "Reduce Ib").click();
  await expect(current(page)).toHaveText("K(Ia)b");
  // From now on each of these workers fails as it would if its WebAssembly trapped.
  for (const worker of page.workers()) {
    await worker.evaluate(() => {
      TextEncoder.prototype.encode = () => {
        throw new WebAssembly.RuntimeError("unreachable");
      };
    });
  }
  await button(page, "Step").click();
  await expect(page.getByRole("alert")).toContainText("restarted");
  await button(page, "Step").click();
  await expect(page.locator(".trace .term")).toHaveText(["K(Ia)(Ib)", "K(Ia)b", "Ia"]);
});
