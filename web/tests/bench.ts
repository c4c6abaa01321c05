// The playground's speed beside the command line's: `npm --prefix web run bench`. It prints figures,
// and fails only if an answer differs. Times are of the processor, so other work disturbs them little.

import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, type Browser } from "@playwright/test";
import { BINARY, button, choose, ROOT, test } from "./helpers";
import { runAll } from "./wasm";

/** Each time is the least of so many. */
const ROUNDS = 3;
const EXTRA_RUNS = 4;

const native = (name: string) => readFileSync(`${ROOT}/bench/native/${name}`, "utf8");

const PROGRAMS = {
  "combinators.ski": "SB(SB(SB(SB(SB(SB I))))) (SB(SB(SB(SB(SB(SB(SB(SB I)))))))) I x",
  "lambdas.ski": "n = f->x->f (f (f (f (f (f (f x)))))); n (f->x->n f (f (f x))) (y->y) x",
  "nfib.msk": native("nfib.msk"),
  "queens.msk": native("queens.msk"),
};

/** The seconds of processor time that the browser's pages and workers spend during `work`. */
async function secondsOf(browser: Browser, work: () => Promise<unknown>): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  async function used(): Promise<number> {
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    const pages = processInfo.filter(({ type }) => type === "renderer");
    return pages.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  }
  const before = await used();
  await work();
  return (await used()) - before;
}

test("terms", async ({ page, browser }, info) => {
  test.slow();
  for (const [name, text] of Object.entries(PROGRAMS)) {
    writeFileSync(info.outputPath(name), text);
    const script = 'TIMEFORMAT="%U %S"; time "$0" run "$1" 2>/dev/null';
    const hosts = Array.from({ length: ROUNDS }, () =>
      spawnSync("bash", ["-c", script, BINARY, info.outputPath(name)], { encoding: "utf8" }),
    );
    const total = (times: string) => times.split(" ").reduce((sum, time) => sum + Number(time), 0);
    const hostSeconds = Math.min(...hosts.map(({ stderr }) => total(stderr)));

    // The difference between one run and several leaves out the loading of the page and the module.
    const job = { name, bytes: [...Buffer.from(text)] };
    expect((await runAll(page, [job]))[0]?.stdout).toBe(hosts[0]?.stdout);
    async function least(runs: number): Promise<number> {
      const [jobs, times] = [Array.from({ length: runs }, () => job), [] as number[]];
      while (times.length < ROUNDS) times.push(await secondsOf(browser, () => runAll(page, jobs)));
      return Math.min(...times);
    }
    const seconds = ((await least(1 + EXTRA_RUNS)) - (await least(1))) / EXTRA_RUNS;
    const times = `${hostSeconds.toFixed(2)} s on the command line, ${seconds.toFixed(2)} s in Chromium`;
    console.log(`${name}: ${times}; speed ${(hostSeconds / seconds).toFixed(2)}`);
  }
});

test("the Spectrum", async ({ page, browser }) => {
  await page.goto("spectrum.html");
  await choose(page, "Examples", "primes.fun");
  await page.waitForTimeout(5000);
  const rate = page.getByText("frames/s");
  const load = (await secondsOf(browser, () => page.waitForTimeout(10_000))) / 10;
  console.log(`${await rate.innerText()}, with ${Math.round(100 * load)}% of a core`);
  await button(page, "Full speed").click();
  await page.waitForTimeout(4500);
  console.log(`${await rate.innerText()} at full speed`);
});
