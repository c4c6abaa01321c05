import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test as base, expect, type Page } from "@playwright/test";

export const ROOT = resolve(import.meta.dirname, "../..");
export const BINARY = process.env.ZXSKI_BINARY ?? `${ROOT}/target/release/zxski`;

/** Runs the command line, which the page is held to. */
export function zxski(args: string[], options: { input?: string; cwd?: string } = {}) {
  const run = spawnSync(BINARY, args, {
    cwd: ROOT,
    encoding: "utf8",
    maxBuffer: 1 << 28,
    ...options,
  });
  // A program may end before it has been given its input.
  if (run.error && (run.error as NodeJS.ErrnoException).code !== "EPIPE") throw run.error;
  return run;
}

/** Every test also checks that no script fails, and that nothing is asked of another site. */
export const test = base.extend({
  context: async ({ context, baseURL }, use) => {
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("request", (request) => {
      const isOwn = new URL(request.url()).origin === new URL(baseURL ?? "").origin;
      if (!isOwn) faults.push(`a request to ${request.url()}`);
    });
    await use(context);
    expect(faults).toEqual([]);
  },
});

export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
export const editor = (page: Page, name: string) =>
  page.getByRole("textbox", { name, exact: true });
export const notices = (page: Page) => page.locator(".notices");
/** The term of the last step. */
export const current = (page: Page) => page.locator(".trace .current .term");

export async function type(page: Page, name: string, text: string): Promise<void> {
  await editor(page, name).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** Chooses the item of a menu whose name starts with `item`. */
export async function choose(page: Page, menu: string, item: string): Promise<void> {
  await button(page, menu).click();
  await page.locator(".menu:popover-open button", { hasText: new RegExp(`^${item}`) }).click();
}

/** Gives files to the picker that a menu's item opens. */
export async function upload(
  page: Page,
  menu: string,
  item: string,
  files: Record<string, string | Buffer>,
): Promise<void> {
  const chooser = page.waitForEvent("filechooser");
  await choose(page, menu, item);
  const mimeType = "application/octet-stream";
  await (
    await chooser
  ).setFiles(
    Object.entries(files).map(([name, content]) => ({
      name,
      mimeType,
      buffer: Buffer.from(content),
    })),
  );
}

/** The file that a menu's item downloads. */
export async function downloaded(page: Page, menu: string, item: string): Promise<Buffer> {
  const download = page.waitForEvent("download");
  await choose(page, menu, item);
  return readFileSync(await (await download).path());
}

export async function copied(page: Page, name: string): Promise<string> {
  await button(page, name).click();
  await expect(notices(page)).toContainText("copied");
  return page.evaluate(() => navigator.clipboard.readText());
}
