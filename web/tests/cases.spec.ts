// Every conformance case gives the same text and status in Chromium as from the command line.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { ROOT, test, zxski } from "./helpers";
import { runAll, type Job } from "./wasm";

interface Case {
  name: string;
  lang: string;
  source?: string;
  source_hex?: string;
  stdin?: string;
  args?: string[];
}

const FOLDER = process.env.ZXSKI_CASES ?? `${ROOT}/cli/tests/cases`;

function jobOf({ lang, source = "", source_hex, stdin, args = [] }: Case): Job {
  const bytes = source_hex === undefined ? Buffer.from(source) : Buffer.from(source_hex, "hex");
  const job: Job = { name: `case.${lang}`, bytes: [...bytes], input: stdin };
  for (let n = 0; n < args.length; n += 2) {
    if (args[n] === "--io") job.io = args[n + 1];
    else if (args[n] === "--max") job.maxSteps = Number(args[n + 1]);
    else throw new Error(`the page has nothing for ${args[n]}`);
  }
  return job;
}

for (const file of readdirSync(FOLDER).filter((file) => file.endsWith(".jsonl"))) {
  test(`the cases of ${file}`, async ({ page }, info) => {
    test.slow();
    const lines = readFileSync(`${FOLDER}/${file}`, "utf8").trim().split("\n");
    const cases = lines.map((line) => JSON.parse(line) as Case);
    const outcomes = await runAll(page, cases.map(jobOf));
    const differences = cases.flatMap((one, n) => {
      const { name, bytes, input } = jobOf(one);
      writeFileSync(info.outputPath(name), Buffer.from(bytes));
      const wanted = zxski(["run", ...(one.args ?? []), info.outputPath(name)], { input });
      const found = outcomes[n];
      const isSame = found?.stdout === wanted.stdout && found.status === wanted.status;
      return isSame
        ? []
        : [{ name: one.name, found, stdout: wanted.stdout, status: wanted.status }];
    });
    expect(differences).toEqual([]);
  });
}
