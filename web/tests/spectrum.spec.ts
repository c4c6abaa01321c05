import { readFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import { button, choose, copied, downloaded, ROOT, test, type, upload, zxski } from "./helpers";

const screen = (page: Page) => page.locator(".screen pre");

async function typeLine(page: Page, line: string): Promise<void> {
  await page.locator(".screen").focus();
  await page.keyboard.type(`${line}\n`);
}

test.beforeEach(async ({ page }) => {
  await page.goto("spectrum.html");
  await expect(screen(page)).toContainText(">");
});

test("a term is typed at the prompt, and BREAK stops Ω", async ({ page }) => {
  // The head is printed first, which shows that the run has begun.
  await typeLine(page, "begun (SII(SII))");
  await expect(screen(page)).toContainText(/^begun/m);
  await page.keyboard.press("Escape");
  await expect(screen(page)).toContainText("BREAK");
  await typeLine(page, "2 3 + 0");
  await expect(screen(page)).toContainText(/^9$/m);
});

test("the keys on the screen type, with both shifts", async ({ page }) => {
  for (const key of ["CAPS SHIFT", "I", "SYMBOL SHIFT", "8", "Q", "SYMBOL SHIFT", "9", "ENTER"])
    await button(page, key).click();
  await expect(screen(page)).toContainText(/> I\(q\)\s+q$/m);
});

test("an example runs, and is built to the same bytes as by `zxski build`", async ({
  page,
}, info) => {
  await button(page, "Full speed").click();
  await choose(page, "Examples", "queens.fun");
  await expect(screen(page)).toContainText(
    zxski(["run", "examples/queens.fun"]).stdout.trim().split("\n").at(-1) ?? "",
  );
  for (const [target, name] of [
    ["48k", "queens.tap"],
    ["48k", "queens.wav"],
    ["16k", "queens.z80"],
    ["cpm", "queens.com"],
  ] as const) {
    await page.getByLabel("For", { exact: true }).selectOption(target);
    const file = info.outputPath(name);
    expect(zxski(["build", "examples/queens.fun", "--target", target, "-o", file]).status).toBe(0);
    expect((await downloaded(page, "Download", name)).equals(readFileSync(file))).toBe(true);
  }
});

test("a back end is chosen on the page, or by a link", async ({ page }, info) => {
  const file = info.outputPath("sierpinski.tap");
  for (const backend of ["code", "combinators"]) {
    await page.getByLabel("Back end").selectOption(backend);
    zxski(["build", "examples/sierpinski.fun", "--backend", backend, "-o", file]);
    expect((await downloaded(page, "Download", "sierpinski.tap")).equals(readFileSync(file))).toBe(
      true,
    );
  }
  await page.goto("spectrum.html#program=main%20%3D%20%22hi%22&lang=fun&backend=code");
  await expect(page.getByLabel("Back end")).toHaveValue("code");
  await expect(screen(page)).toContainText(/^hi$/m);
});

test("Snake is played on a 128K, and recorded", async ({ page }) => {
  await page.getByLabel("For", { exact: true }).selectOption("128k");
  await choose(page, "Examples", "snake.hs");
  await expect(screen(page)).toContainText("Press fire", { timeout: 60_000 });
  await choose(page, "Save", "An animation");
  await page.getByLabel("Keys", { exact: true }).selectOption("game");
  await page.locator(".screen").focus();
  await page.keyboard.down("Space");
  await expect(screen(page)).toContainText("Score 0", { timeout: 30_000 });
  await page.keyboard.up("Space");
  const saving = page.waitForEvent("download");
  await button(page, "Stop recording").click();
  const gif = readFileSync(await (await saving).path());
  expect(gif.toString("latin1", 0, 6)).toBe("GIF89a");
  expect(gif.length).toBeGreaterThan(5000);
});

test("a tape is given a loading screen, as by `zxski build`", async ({ page }, info) => {
  const [picture, file] = ["docs/images/prompt.png", info.outputPath("sierpinski.tap")];
  zxski(["build", "examples/sierpinski.fun", "--screen", picture, "-o", file]);
  await upload(page, "Download", "A loading screen", {
    "prompt.png": readFileSync(`${ROOT}/${picture}`),
  });
  await expect(page.getByText("Tapes will show")).toBeVisible();
  expect((await downloaded(page, "Download", "sierpinski.tap")).equals(readFileSync(file))).toBe(
    true,
  );
});

test("the tape is played as sound", async ({ page }) => {
  await button(page, "Play to EAR").click();
  await expect
    .poll(() => page.locator("audio").evaluate((audio: HTMLAudioElement) => audio.duration))
    .toBeGreaterThan(10);
});

test("diff compares the machines", async ({ page }) => {
  const steps = /no difference in (\d+)/.exec(
    zxski(["diff", "examples/sierpinski.fun"]).stdout,
  )?.[1];
  await button(page, "Diff").click();
  await expect(page.locator(".program")).toContainText(
    `No difference in ${Number(steps).toLocaleString("en")} steps`,
  );
});

test("a dropped tape loads, and has a deck", async ({ page }) => {
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "msk48.tzx"));
      return transfer;
    },
    [...readFileSync(`${ROOT}/roms/msk48.tzx`)],
  );
  await page.locator(".screen").dispatchEvent("drop", { dataTransfer });
  await expect(page.locator(".machine")).toContainText("End of tape");
  await typeLine(page, "@@@+I4200 54");
  await expect(screen(page)).toContainText(/^4254$/m);
  await button(page, "Rewind the tape").click();
  await expect(page.locator(".machine")).toContainText("Block 1 of");
});

test("a snapshot is saved, and goes on where it was", async ({ page }) => {
  await typeLine(page, "kept = K");
  await expect(screen(page)).toContainText(/kept = K\s+>/);
  const snapshot = await downloaded(page, "Save", "A snapshot");
  await choose(page, "Load", "The msk prompt");
  await expect(screen(page)).not.toContainText("kept");
  await upload(page, "Load", "A tape", { "saved.z80": snapshot });
  await expect(screen(page)).toContainText("kept");
  await typeLine(page, "kept yes no");
  await expect(screen(page)).toContainText(/^yes$/m);
});

test("a link runs a program, and an edited one is set aside", async ({ page }) => {
  await type(page, "Program", 'main = "linked"');
  const link = await copied(page, "Copy a link to this program");
  await type(page, "Program", 'main = "mine"');
  await page.goto(link);
  await expect(screen(page)).toContainText("linked");
  await choose(page, "Examples", "Your ");
  await button(page, "Run").click();
  await expect(screen(page)).toContainText("mine");
});

async function runHaskell(page: Page, ...lines: string[]): Promise<void> {
  await upload(page, "Load", "A tape", { "test.hs": ["import Spectrum", ...lines].join("\n") });
}

test("a beep reaches the loudspeaker at its pitch, unless the sound is off", async ({ page }) => {
  const samples = await page.evaluateHandle(() => {
    const played: number[] = [];
    AudioBufferSourceNode.prototype.start = function (this: AudioBufferSourceNode) {
      played.push(...(this.buffer?.getChannelData(0) ?? []));
    };
    return played;
  });
  await runHaskell(page, 'main = tone 500 1000 >> putStrLn "heard"');
  await expect(screen(page)).toContainText("heard");
  const played = await samples.evaluate((played) => played.splice(0));
  const rises = played.flatMap((now, n) => (now > 0 && (played[n - 1] ?? 1) <= 0 ? [n] : []));
  const periods = rises.slice(1).map((at, n) => at - (rises[n] ?? 0));
  expect(periods.filter((period) => Math.abs(period - 48) <= 1).length).toBeGreaterThan(100);

  await button(page, "Turn the sound off").click();
  await runHaskell(page, 'main = tone 500 1000 >> putStrLn "unheard"');
  await expect(screen(page)).toContainText("unheard");
  expect(await samples.evaluate((played) => played.length)).toBe(0);
});

test("the stick is moved by its buttons, and by the arrows and Ctrl", async ({ page }) => {
  await runHaskell(
    page,
    'main = stick >>= \\s -> printAt 0 0 ("stick " ++ show s ++ ". ") >> main',
  );
  await expect(screen(page)).toContainText("stick 0.");
  await page.getByLabel("Keys", { exact: true }).selectOption("stick");
  await button(page, "Up").hover();
  await page.mouse.down();
  await expect(screen(page)).toContainText("stick 8.");
  await page.mouse.up();
  await page.locator(".screen").focus();
  await page.keyboard.down("ArrowLeft");
  await page.keyboard.down("Control");
  await expect(screen(page)).toContainText("stick 18.");
  await page.keyboard.up("Control");
  await page.keyboard.up("ArrowLeft");
  await expect(screen(page)).toContainText("stick 0.");
});

test("the deck winds by blocks, plays and stops", async ({ page }) => {
  const machine = page.locator(".machine");
  await upload(page, "Load", "A tape", { "msk.tap": readFileSync(`${ROOT}/roms/msk48.tap`) });
  await expect(machine).toContainText("End of tape");
  await button(page, "Rewind the tape").click();
  await button(page, "Next block").click();
  await expect(machine).toContainText("Block 2 of");
  await button(page, "Previous block").click();
  await expect(machine).toContainText("Block 1 of");
  await button(page, "Play the tape").click();
  await expect(machine).toContainText("End of tape");
  await expect(button(page, "Play the tape")).toBeVisible();
});
