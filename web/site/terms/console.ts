// A whole run of a program, as `zxski run` makes it: its output so far, and its wish for input.

import { signal } from "@preact/signals";
import { Budget } from "../engine/budget";
import { Engine, problemOf } from "../engine/engine";
import type { Problem, Source } from "../engine/protocol";

/** Only the end of a longer output is kept. */
const KEPT_CHARACTERS = 100_000;

export class Console {
  readonly state = signal<"running" | "needs_input" | "finished" | "stopped">("finished");
  readonly output = signal("");
  readonly steps = signal(0);
  readonly notes = signal<Problem[]>([]);
  readonly problem = signal<Problem | null>(null);

  private engine = new Engine();
  private answer: (line: string | null) => void = () => {};
  private turn = 0;

  get isActive(): boolean {
    return this.state.value === "running" || this.state.value === "needs_input";
  }

  async start(source: Source): Promise<void> {
    this.stop();
    const turn = ++this.turn;
    [this.state.value, this.output.value, this.problem.value] = ["running", "", null];
    [this.steps.value, this.notes.value] = [0, []];
    try {
      await this.engine.call("start", { source });
      const [budget, decoder] = [new Budget(50_000), new TextDecoder()];
      while (turn === this.turn) {
        const { value, bytes } = await budget.spend((budget) =>
          this.engine.callForBytes("advance", { budget }),
        );
        this.print(
          decoder.decode(bytes, { stream: value.state !== "finished" }) + value.error_output,
        );
        [this.steps.value, this.state.value] = [value.steps, value.state];
        [this.notes.value, this.problem.value] = [value.notes, value.problem];
        if (value.state === "finished") return;
        if (value.state === "needs_input") await this.ask(turn);
      }
    } catch (error) {
      if (turn === this.turn)
        [this.state.value, this.problem.value] = ["finished", problemOf(error)];
    }
  }

  /** Gives the program a line that it has asked for, or with null the end of its input. */
  give(line: string | null): void {
    this.answer(line);
  }

  stop(): void {
    if (this.state.peek() === "finished" || this.state.peek() === "stopped") return;
    this.turn++;
    this.engine.restart();
    this.answer(null);
    this.state.value = "stopped";
  }

  private async ask(turn: number): Promise<void> {
    const line = await new Promise<string | null>((resolve) => (this.answer = resolve));
    if (turn !== this.turn) return;
    const text = line === null ? "" : `${line}\n`;
    this.print(text);
    this.state.value = "running";
    await this.engine.call("give", { is_last: line === null }, new TextEncoder().encode(text));
  }

  private print(text: string): void {
    if (text) this.output.value = (this.output.peek() + text).slice(-KEPT_CHARACTERS);
  }
}
