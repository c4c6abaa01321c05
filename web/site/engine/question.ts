// An answer from the driver that is kept up to date with the signals that its question reads.

import { effect, signal, type ReadonlySignal } from "@preact/signals";
import { Engine, problemOf } from "./engine";
import type { Problem } from "./protocol";

export interface Answer<T> {
  value?: T;
  problem?: Problem;
}

/** The pause in typing after which a question is asked. */
const PAUSE_MS = 150;
/** A question that is out of date, and has taken this long, is killed with its worker. */
const PATIENCE_MS = 1000;

export class Question<Request, T> {
  readonly answer = signal<Answer<T>>({});
  readonly isPending = signal(false);

  private engine = new Engine();
  private askedAt = 0;
  private asked?: { request: Request; done: Promise<void> };

  /** `request` is undefined while there is nothing to ask. */
  constructor(
    private request: ReadonlySignal<Request | undefined>,
    private ask: (engine: Engine, request: Request) => Promise<T>,
  ) {
    effect(() => {
      this.isPending.value = request.value !== undefined;
      const timer = setTimeout(() => void this.settled(), this.asked ? PAUSE_MS : 0);
      return () => clearTimeout(timer);
    });
  }

  /** Asks at once, if the answer is out of date, and waits for it. */
  async settled(): Promise<Answer<T>> {
    const request = this.request.peek();
    if (request === undefined) {
      this.asked = undefined;
      return (this.answer.value = {});
    }
    if (this.asked?.request !== request) this.asked = { request, done: this.update(request) };
    await this.asked.done;
    if (request !== this.request.peek()) return this.settled();
    this.isPending.value = false;
    return this.answer.peek();
  }

  stop(): void {
    this.engine.restart();
  }

  private async update(request: Request): Promise<void> {
    if (!this.engine.isBusy) this.askedAt = performance.now();
    else if (performance.now() - this.askedAt > PATIENCE_MS) this.engine.restart();
    const answer = await this.ask(this.engine, request).then(
      (value) => ({ value }),
      (error: unknown) => ({ problem: problemOf(error) }),
    );
    if (request === this.request.peek()) this.answer.value = answer;
  }
}
