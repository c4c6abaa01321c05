import { gzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { button, current, test } from "./helpers";

test("less than 1 MB, compressed, is loaded before the first term runs", async ({
  page,
  context,
}) => {
  const sizes = new Map<string, Promise<number>>();
  context.on("request", (request) => {
    const size = async () =>
      gzipSync(await (await context.request.get(request.url())).body()).length;
    if (!sizes.has(request.url())) sizes.set(request.url(), size());
  });
  await page.goto("./");
  await button(page, "Run").click();
  await expect(current(page)).toHaveText("f(g x)");
  const total = (await Promise.all(sizes.values())).reduce((sum, size) => sum + size);
  console.log(`${total} bytes in ${sizes.size} files`);
  expect([...sizes.keys()].some((url) => url.endsWith(".wasm"))).toBe(true);
  expect(total).toBeLessThan(1_000_000);
});

for (const [address, ready] of [
  ["./", ".graph svg"],
  ["quests.html", ".quest"],
  ["spectrum.html", ".screen pre:not(:empty)"],
] as const) {
  test(`${address} fits 360 pixels, and has both themes`, async ({ page }) => {
    await page.setViewportSize({ width: 360, height: 740 });
    await page.goto(address);
    await page.locator(ready).waitFor();
    const rightmost = () =>
      Math.max(
        ...[...document.querySelectorAll(".button, .select, .key, .card")].map(
          (part) => part.getBoundingClientRect().right,
        ),
      );
    expect(await page.evaluate(rightmost)).toBeLessThanOrEqual(360);
    const ground = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await ground();
    await button(page, "Use the dark theme").click();
    await expect.poll(ground).not.toBe(light);
  });
}

test("a term is typed and run with the keyboard alone", async ({ page }) => {
  await page.goto("./");
  const isEditing = () => page.evaluate(() => document.activeElement?.role === "textbox");
  for (let tabs = 0; tabs < 20 && !(await isEditing()); tabs++) await page.keyboard.press("Tab");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("C f a b");
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(current(page)).toHaveText("f b a");
  await page.keyboard.press("Tab");
  expect(await isEditing()).toBe(false);
});
