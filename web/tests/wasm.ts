// Drives the built worker and WebAssembly in Chromium, with no page in between.

import { readdirSync } from "node:fs";
import type { Page } from "@playwright/test";
import type { Operations, Problem } from "../site/engine/protocol";
import type { Answer } from "../site/engine/worker";
import { ROOT } from "./helpers";

export interface Job {
  name: string;
  bytes: number[];
  input?: string;
  io?: string;
  maxSteps?: number;
}

export interface Outcome {
  stdout: string;
  status: number;
}

/** Opens each file as the Terms page does, and runs it to its end as its console does. */
export async function runAll(page: Page, jobs: Job[]): Promise<Outcome[]> {
  const assets = readdirSync(`${ROOT}/web/dist/assets`);
  const [script, wasm] = [/^worker.*\.js$/, /^full.*\.wasm$/].map(
    (name) => `assets/${assets.find((file) => name.test(file))}`,
  );
  await page.goto("licences.txt");
  return page.evaluate(
    async ({ script = "", wasm = "", jobs }) => {
      const worker = new Worker(script);
      worker.postMessage(await WebAssembly.compileStreaming(fetch(wasm)));

      async function call<Op extends keyof Operations>(
        op: Op,
        request: Operations[Op]["request"],
        bytes?: Uint8Array,
      ) {
        worker.postMessage({ request: JSON.stringify({ [op]: request }), bytes });
        const answer = await new Promise<Answer>(
          (resolve) => (worker.onmessage = ({ data }) => resolve(data as Answer)),
        );
        if ("trap" in answer) throw new Error(answer.trap);
        const reply = JSON.parse(answer.reply) as { Ok: Operations[Op]["reply"]; Err?: Problem };
        if (reply.Err) throw new Error("refused", { cause: reply.Err });
        return { value: reply.Ok, bytes: answer.bytes };
      }

      async function run({ name, bytes, input, io, maxSteps }: Job): Promise<Outcome> {
        const text = (await call("read_file", { name }, new Uint8Array(bytes))).value;
        await call("start", {
          source: { ...text, io: io ?? null, definitions: [] },
          max_steps: maxSteps,
        });
        await call("give", { is_last: true }, new TextEncoder().encode(input));
        const output: Uint8Array<ArrayBuffer>[] = [];
        for (;;) {
          const { value, bytes } = await call("advance", { budget: 2_000_000 });
          output.push(bytes);
          if (value.state !== "finished") continue;
          return { stdout: await new Blob(output).text(), status: value.status };
        }
      }

      const outcomes: Outcome[] = [];
      for (const job of jobs) {
        const refused = (error: Error): Outcome => {
          if (!error.cause) throw new Error(`${job.name}: ${error.message}`);
          return {
            stdout: "",
            status: (error.cause as { status: number }).status,
          };
        };
        outcomes.push(await run(job).catch(refused));
      }
      return outcomes;
    },
    { script, wasm, jobs },
  );
}
