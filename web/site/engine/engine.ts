// A worker with the driver in it, which can be killed at any moment and starts again when it is next
// called. The page keeps everything that the user has made, so a worker holds nothing of theirs.

import type { Operations, Problem } from "./protocol";
import type { Answer, Call } from "./worker";
import full from "./full.wasm?url";
import terms from "./terms.wasm?url";

/** The driver's refusal of a request, or the death of its worker. */
export class EngineError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export function problemOf(error: unknown): Problem {
  if (error instanceof EngineError) return error.problem;
  return { kind: "page", message: error instanceof Error ? error.message : String(error) };
}

/**
 * There are two modules. The small one only reads and rewrites terms, so the Terms page starts with
 * it, and fetches the full one when the user first asks for more.
 */
const FIRST_MODULE = document.documentElement.dataset.module === "terms" ? terms : full;

const compiled = new Map<string, Promise<WebAssembly.Module>>();

async function download(url: string): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status}`);
  // Not every static server knows the type that streaming asks for.
  const headers = { "Content-Type": "application/wasm" };
  return WebAssembly.compileStreaming(new Response(response.body, { headers }));
}

/** A module, which all workers share. After a failed download, the next call tries again. */
function compile(url: string): Promise<WebAssembly.Module> {
  const module = compiled.get(url) ?? download(url);
  compiled.set(url, module);
  return module.catch((error: unknown) => {
    compiled.delete(url);
    throw new Error(`the engine could not be loaded (${problemOf(error).message})`);
  });
}

interface Reply<Op extends keyof Operations> {
  value: Operations[Op]["reply"];
  bytes: Uint8Array<ArrayBuffer>;
}

interface Waiting {
  call: Call;
  resolve(answer: Answer): void;
  reject(error: Error): void;
}

export class Engine {
  private module = FIRST_MODULE;
  private worker?: Promise<Worker>;
  private waiting: Waiting[] = [];

  /** Whether a call has yet to be answered. */
  get isBusy(): boolean {
    return this.waiting.length > 0;
  }

  async call<Op extends keyof Operations>(
    op: Op,
    request: Operations[Op]["request"],
    bytes?: Uint8Array,
  ): Promise<Operations[Op]["reply"]> {
    return (await this.callForBytes(op, request, bytes)).value;
  }

  async callForBytes<Op extends keyof Operations>(
    op: Op,
    request: Operations[Op]["request"],
    bytes?: Uint8Array,
  ): Promise<Reply<Op>> {
    // Half of a surrogate pair is no text to Rust.
    const mend = (_: string, value: unknown) =>
      typeof value === "string" ? value.toWellFormed() : value;
    const call = { request: JSON.stringify({ [op]: request }, mend), bytes };
    const answer = await new Promise<Answer>((resolve, reject) =>
      this.send({ call, resolve, reject }),
    );
    if ("trap" in answer) throw this.crash(answer.trap);
    const reply = JSON.parse(answer.reply) as { Ok: Reply<Op>["value"] } | { Err: Problem };
    if ("Err" in reply) throw new EngineError(reply.Err);
    return { value: reply.Ok, bytes: answer.bytes };
  }

  /** Kills the worker. Calls that are waiting fail with `problem`. */
  restart(problem: Problem = { kind: "stopped", message: "stopped" }): void {
    for (const waiting of this.kill()) waiting.reject(new EngineError(problem));
  }

  private kill(): Waiting[] {
    this.worker?.then((worker) => worker.terminate()).catch(() => undefined);
    this.worker = undefined;
    return this.waiting.splice(0);
  }

  private crash(cause: string): EngineError {
    const isTooDeep = /call stack|too much recursion/.test(cause);
    const message = isTooDeep
      ? "this is nested too deeply for a browser's stack"
      : `the engine crashed (${cause})`;
    const problem = {
      kind: "crash",
      message,
      help: "the engine has been restarted, and nothing of yours is lost",
    };
    this.restart(problem);
    return new EngineError(problem);
  }

  private send(waiting: Waiting): void {
    const worker = (this.worker ??= this.start());
    this.waiting.push(waiting);
    worker.then(
      (ready) => ready.postMessage(waiting.call),
      (error: unknown) => worker === this.worker && this.restart(problemOf(error)),
    );
  }

  private async start(): Promise<Worker> {
    // Each worker has a list of its own, so that a late answer from a dead one finds it empty.
    const waiting: Waiting[] = (this.waiting = []);
    const module = await compile(this.module);
    const worker = new Worker(new URL("./worker.ts", import.meta.url));
    worker.onmessage = ({ data }: MessageEvent<Answer>) => {
      if (!("reply" in data) || data.reply !== "null") return waiting.shift()?.resolve(data);
      if (waiting.length === 0) return;
      this.module = full;
      for (const unanswered of this.kill()) this.send(unanswered);
    };
    worker.onerror = () => waiting.shift()?.resolve({ trap: "the worker failed" });
    worker.postMessage(module);
    return worker;
  }
}
