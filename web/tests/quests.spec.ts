import { readFileSync, writeFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import {
  button,
  choose,
  copied,
  current,
  downloaded,
  editor,
  notices,
  test,
  type,
  upload,
  zxski,
} from "./helpers";

/** A course in ski-interpreter's format: an index, and chapters with lists of lines for their text. */
const COURSE = {
  "index.json": JSON.stringify({ chapters: ["one.json", "two.json"] }),
  "one.json": JSON.stringify({
    id: "one",
    name: "Birds",
    intro: ["<p>Some", "birds.</p>"],
    content: [
      {
        id: "kite",
        name: "Kite",
        intro: 'Then <a href="#quest-both">go on</a>.',
        input: "phi",
        unlock: "kite",
        cases: [["phi x y", "y"]],
      },
    ],
  }),
  "two.json": JSON.stringify({
    id: "two",
    name: "Pairs",
    content: [
      {
        id: "both",
        name: "Both",
        input: [
          { name: "yes", fancy: "&top;" },
          { name: "no", note: "the other" },
        ],
        cases: [
          ["yes a b", "a"],
          [{ max: 50 }, "no a b", "b"],
        ],
      },
    ],
  }),
};

const verdict = (page: Page) => page.locator(".quest > [role=status]");
const title = (page: Page) => page.getByRole("heading", { level: 1 });

async function answer(page: Page, input: string, term: string): Promise<void> {
  await type(page, input, term);
  await page.keyboard.press("Enter");
}

test.beforeEach(({ page }) => page.goto("quests.html"));

test("a quest is solved, and is still solved after a reload", async ({ page }) => {
  await button(page, "Hint").click();
  await expect(page.locator(".hint")).toContainText("Does it matter");
  await answer(page, "echo", "S K K");
  await expect(verdict(page)).toContainText("Solved with 3 symbols, in 3 steps");
  await type(page, "echo", "S K S");
  await page.reload();
  await expect(page.locator(".badge")).toHaveText("Solved");
  await expect(page.locator(".score")).toContainText("1 of 22 solved");
  await button(page, "Show my solution").click();
  await expect(editor(page, "echo")).toHaveText("S K K");
  await answer(page, "echo", "S K (K K)");
  await expect(page.locator(".score")).toContainText("4 symbols");
  await button(page, "Next quest").click();
  await expect(title(page)).toHaveText("The other one");
});

test("what is not allowed is underlined, and a failed case is replayed", async ({ page }) => {
  await type(page, "echo", "S K I");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("I");
  await answer(page, "echo", "S K");
  await expect(verdict(page)).toContainText("1 of 1 case failed");
  await page.getByTitle("Replay case 1").click();
  await button(page, "Run").click();
  await expect(current(page)).toHaveText("SKx");
});

test("progress goes to the command line and comes back", async ({ page }, info) => {
  await answer(page, "echo", "S K K");
  await expect(verdict(page)).toContainText("Solved");
  const file = info.outputPath("quests.json");
  writeFileSync(file, await downloaded(page, "Progress", "Export"));
  expect(zxski(["quest-attempt", "second", "K I", "--progress", file]).status).toBe(0);
  await choose(page, "Progress", "Erase");
  await expect(page.locator(".score")).toContainText("0 of 22");
  await upload(page, "Progress", "Import", { "quests.json": readFileSync(file) });
  await expect(page.locator(".score")).toContainText("2 of 22");
  await upload(page, "Progress", "Import", { "other.json": "[1" });
  await expect(notices(page)).toContainText("not a file of progress");
});

test("a course is loaded from files, and a quest with two inputs uses what another unlocked", async ({
  page,
}) => {
  await upload(page, "Course", "Open files", { "index.json": COURSE["index.json"] });
  await expect(notices(page)).toContainText("together");
  await upload(page, "Course", "Open files", COURSE);
  await answer(page, "phi", "KI");
  await expect(verdict(page)).toContainText("Solved");
  await page.getByRole("link", { name: "go on" }).click();
  await page.reload();
  await expect(page.locator(".answer-name").first()).toContainText("⊤");
  await type(page, "yes", "K");
  await answer(page, "no", "kite");
  await expect(verdict(page)).toContainText("That completes the course");
});

test("a course is loaded from an address, and one quest is embedded in another page", async ({
  page,
  context,
}) => {
  for (const [name, body] of Object.entries(COURSE))
    await context.route(`**/course/${name}`, (route) => route.fulfill({ body }));
  await choose(page, "Course", "Open an address");
  await page.getByLabel("Address", { exact: true }).fill("../course/index.json");
  await page.keyboard.press("Enter");
  await expect(title(page)).toHaveText("Kite");

  const body = await copied(page, "Copy HTML that embeds this quest");
  await context.route("**/lesson.html", (route) =>
    route.fulfill({ body, contentType: "text/html" }),
  );
  await page.goto("../lesson.html");
  const frame = page.frameLocator("iframe");
  await frame.getByRole("textbox").fill("KI");
  await frame.getByRole("button", { name: "Check" }).click();
  await expect(frame.locator(".badge")).toHaveText("Solved");
  await expect(frame.getByRole("navigation")).toHaveCount(0);
});

test("a course that is missing or faulty leaves the old one", async ({ page }) => {
  await upload(page, "Course", "Open files", { "bad.json": '{"cases": 3}' });
  await expect(notices(page)).toContainText("bad.json");
  await page.goto("quests.html#course=../nowhere.json");
  await expect(notices(page)).toContainText("status 404");
  await expect(title(page)).toHaveText("Echo");
});

// The page's security policy is switched off here, so that the sanitiser alone is tested.
test.describe(() => {
  test.use({ bypassCSP: true });

  test("a script in a quest's HTML does not run", async ({ page }) => {
    const html = `<b>safe</b><script>window.ran = 1</script><img src=x onerror="window.ran = 1">
      <svg onload="window.ran = 1"></svg><a href="javascript:window.ran = 1" onclick="window.ran = 1">link</a>`;
    const quest = {
      id: "x",
      name: html,
      intro: html,
      hint: html,
      input: { name: "phi", fancy: html, note: html },
      cases: [[{ note: html }, "phi", "K"]],
    };
    await upload(page, "Course", "Open files", {
      "x.json": JSON.stringify({ name: html, intro: html, content: [quest] }),
    });
    await answer(page, "phi", "S");
    await button(page, "Hint").click();
    await expect(page.locator(".prose b")).toHaveText(Array<string>(6).fill("safe"));
    await page.locator(".hint").getByText("link").click();
    await expect(
      page.locator("main").locator("script, [onerror], [onload], [onclick], [href^=javascript]"),
    ).toHaveCount(0);
    expect(await page.evaluate(() => "ran" in window)).toBe(false);
  });
});
