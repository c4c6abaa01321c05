import { expect, type Page } from "@playwright/test";
import { button, choose, copied, current, editor, notices, test, type, upload } from "./helpers";

const status = (page: Page) => page.locator(".status-bar");
const select = (page: Page, label: string, value: string) =>
  page.getByLabel(label, { exact: true }).selectOption(value);

async function run(page: Page, text: string): Promise<void> {
  await type(page, "Term", text);
  await button(page, "Run").click();
}

test.beforeEach(({ page }) => page.goto("./"));

test("one click reduces the first term", async ({ page }) => {
  await button(page, "Run").click();
  await expect(current(page)).toHaveText("f(g x)");
  await expect(page.locator(".trace li")).toHaveCount(5);
});

test("a term is stepped, and stepped back, with its redex marked", async ({ page }) => {
  await type(page, "Term", "S K K x y");
  await button(page, "Step").click();
  await expect(current(page)).toHaveText("Kx(Kx)y");
  await expect(current(page).locator(".next")).toHaveText("Kx(Kx)");
  await button(page, "Step").click();
  await expect(status(page)).toContainText("Normal form after 2 steps");
  await button(page, "Step back").click();
  await expect(current(page)).toHaveText("Kx(Kx)y");
  await button(page, "Step back").click();
  await expect(current(page)).toHaveText("SKKx y");
});

test("any redex can be chosen, with the mouse or the keyboard, and the choice is kept", async ({
  page,
}) => {
  await type(page, "Term", "K (I a) (I b)");
  await button(page, "Reduce Ib").click();
  await expect(current(page)).toHaveText("K(Ia)b");
  await button(page, "Reduce Ia").press("Enter");
  await expect(current(page)).toHaveText("Ka b");
  await select(page, "Format", "full");
  await expect(page.locator(".trace .term")).toHaveText([
    "((K (I a)) (I b))",
    "((K (I a)) b)",
    "((K a) b)",
  ]);
  await button(page, "Step back").click();
  await expect(current(page)).toHaveText("((K (I a)) b)");
});

test("an animation can be paused", async ({ page }) => {
  await type(page, "Term", "(x->f (x x)) (x->f (x x))");
  await select(page, "Pace", "fast");
  await button(page, "Animate").click();
  await expect(current(page)).toContainText("f(f(f(f(");
  await button(page, "Pause").click();
  await expect(button(page, "Animate")).toBeVisible();
});

test("Ω is noticed, and a strategy decides whether it is reached", async ({ page }) => {
  await run(page, "K a ((x->x x) (x->x x))");
  await expect(current(page)).toHaveText("a");
  await select(page, "Strategy", "applicative");
  await button(page, "Run").click();
  await expect(status(page)).toContainText("This term loops");
});

test("Ω on the machine, which cannot notice it, is stopped", async ({ page }) => {
  await select(page, "Strategy", "machine");
  await run(page, "(x->x x) (x->x x)");
  await expect(status(page)).toContainText(/Running: [\d,]{7}/);
  await button(page, "Stop").click();
  await expect(status(page)).toContainText("Stopped after");
  await run(page, "S K K done");
  await expect(status(page)).toContainText("Finished after 2 steps");
});

test("a step back after a long run finds the step before the last", async ({ page }) => {
  await run(page, "4 5 I (K a b)");
  await expect(page.locator(".trace .gap")).toBeVisible();
  await expect(current(page)).toHaveText("a");
  await button(page, "Step back").click();
  await expect(current(page)).toHaveText("Ka b");
});

test("a result is recognised", async ({ page }) => {
  await button(page, "2 + 3").click();
  await select(page, "Pace", "fast");
  await expect(status(page)).toContainText("the numeral 5");
});

test("the graph shows what is shared, and outlines go round subterms", async ({ page }) => {
  await type(page, "Term", "S f g (h x)");
  await button(page, "Step").click();
  await expect(page.locator("figcaption")).toContainText("4 cells, 1 shared");
  await button(page, "Outlines").click();
  await expect(current(page).locator(".box")).toHaveText(["h x", "g(h x)", "h x"]);
});

test("a term is converted step by step, by each algorithm", async ({ page }) => {
  await type(page, "Term", "x->y->y x");
  await button(page, "Convert").click();
  await expect(page.locator(".trace .term")).toHaveText([
    "x->y->y x",
    "x->S(y->y)(Kx)",
    "x->SI(Kx)",
    "S(K(SI))(x->Kx)",
    "S(K(SI))K",
  ]);
  await page.locator(".sizes button", { hasText: "rosenbloom" }).click();
  await expect(current(page)).toHaveText("S(S(KS)(KI))(S(KK)I)");
  await type(page, "Term", "S(KS)K");
  await select(page, "To", "lambda");
  await expect(current(page)).toHaveText("a->b->c->a(b c)");
});

test("definitions are saved, and the history can be pruned", async ({ page }) => {
  await run(page, "twice = f->x->f (f x)");
  await expect(notices(page)).toContainText("Saved twice");
  await page.reload();
  await run(page, "twice g a");
  await expect(current(page)).toHaveText("g(g a)");
  const history = page.getByRole("region", { name: "History" }).locator("li");
  await expect(history.first()).toContainText("→ g(g a)");
  await button(page, "Remove from the history").first().click();
  await expect(history).toHaveText([/^twice =/]);
});

test("a link restores a term, with its definitions, in another browser", async ({
  page,
  browser,
}) => {
  await run(page, "M = x->x x");
  await expect(notices(page)).toContainText("Saved");
  await type(page, "Term", "M (λy. z) z // & 100% (a=b).");
  await select(page, "Format", "lambda");
  const [link, text] = [await copied(page, "Share"), await editor(page, "Term").innerText()];
  const other = await browser.newPage();
  await other.goto(link);
  await expect(editor(other, "Term")).toHaveText(text);
  await button(other, "Run").click();
  await expect(current(other)).toHaveText("z z");
  await expect(other.getByLabel("Format")).toHaveValue("lambda");
  await other.close();
});

test("a program holds a dialogue", async ({ page }) => {
  await choose(page, "Examples", "nim.fun");
  await page.getByLabel("Input", { exact: true }).fill("1 2");
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Output")).toContainText("I take");
  await button(page, "End input").click();
  await expect(page.getByLabel("Output")).toContainText("Goodbye.");
});

test("a file is read however it was saved", async ({ page }) => {
  await upload(page, "Examples", "Open a file", {
    "id.lc": Buffer.from("\ufeffID = λx. x\r\nID y\r\n", "utf16le"),
  });
  await expect(editor(page, "Term")).toContainText("ID y");
  await button(page, "Run").click();
  await expect(current(page)).toHaveText("y");
});

test("help lists the combinators and the prelude", async ({ page }) => {
  await button(page, "Help").click();
  await expect(page.getByRole("dialog")).toContainText("S x y z → x z (y z)");
  await expect(page.getByRole("dialog")).toContainText("$quicksort");
});
