// A reduction that the user is watching: the rows on show, and the moves that change them.
//
// The driver's stepper does all the reducing. The rows record every redex that the user chose, so
// after its worker has been killed the stepper can be brought back to the last row.

import { computed, signal } from "@preact/signals";
import * as v from "valibot";
import { stored } from "../common/storage";
import { Budget, sleep } from "../engine/budget";
import { Engine, problemOf } from "../engine/engine";
import type { Frame, Problem } from "../engine/protocol";

export interface Row extends Frame {
  /** The part that the user chose to reduce, in place of the strategy's. */
  chosen?: number;
}

/** The milliseconds between two steps of an animation. */
export const PACES = { slow: 1400, steady: 650, brisk: 200, fast: 30 };

export const pace = stored("pace", v.picklist(["slow", "steady", "brisk", "fast"]), "steady");

/** A run shows its first steps one by one, while they are this few and this small. */
const SHOWN = { steps: 60, symbols: 150 };
const MOST_ROWS = 300;
/** How long a job has to notice that it must stop, before its worker is killed. */
const GRACE_MS = 250;

export class Reduction {
  readonly rows = signal<Row[]>([]);
  readonly last = computed(() => this.rows.value.at(-1));
  readonly activity = signal<"idle" | "reading" | "playing" | "running">("idle");
  /** The step that a run has reached, ahead of the rows. */
  readonly reached = signal(0);
  readonly wasStopped = signal(false);
  readonly problem = signal<Problem | null>(null);

  private engine = new Engine();
  private open?: (engine: Engine) => Promise<unknown>;
  private isOpen = false;
  private format: string | null = null;
  private queue = Promise.resolve();
  /** A job goes on for as long as this keeps the value that it had when the job was asked for. */
  private turn = 0;
  private loads = 0;
  private wake = () => {};

  /** Starts again, on the term that `open` gives to the stepper. */
  load(open?: (engine: Engine) => Promise<unknown>): Promise<void> {
    this.interrupt();
    const load = ++this.loads;
    return this.job("reading", async () => {
      [this.open, this.isOpen] = [open, false];
      if (load !== this.loads) return;
      try {
        if (open) await open(this.engine);
        this.isOpen = !!open;
        this.rows.value = open ? [await this.view()] : [];
      } catch (error) {
        this.rows.value = [];
        throw error;
      }
    });
  }

  /** Draws every row again in another format. */
  setFormat(format: string | null): Promise<void> {
    this.takeOver();
    return this.job("reading", async () => {
      this.format = format;
      if (this.rows.peek().length) this.rows.value = await this.replay(this.rows.peek());
    });
  }

  step(): Promise<void> {
    return this.move("idle", () => this.forward());
  }

  choose(part: number): Promise<void> {
    const seen = this.last.peek();
    return this.move("idle", async (last) => {
      if (last !== seen) return;
      await this.engine.call("choose", { part });
      const row = await this.view();
      this.rows.value = [...this.rows.peek().slice(0, -1), { ...last, chosen: part }, row];
    });
  }

  back(): Promise<void> {
    return this.move("idle", (last, isWanted) => this.goTo(Math.max(0, last.step - 1), isWanted));
  }

  returnTo(step: number): Promise<void> {
    return this.move("idle", (_, isWanted) => this.goTo(step, isWanted));
  }

  play(): Promise<void> {
    return this.move("playing", async (last, isWanted) => {
      if (last.ending) await this.goTo(0, isWanted);
      for (let isFirst = true; isWanted() && !this.last.peek()?.ending; isFirst = false) {
        const delay = PACES[pace.peek()] / (isFirst ? 2 : 1);
        await Promise.race([sleep(delay), new Promise<void>((wake) => (this.wake = wake))]);
        if (isWanted()) await this.forward();
      }
    });
  }

  run(): Promise<void> {
    return this.move("running", async (start, isWanted) => {
      const rows = [start];
      let last = start;
      while (isWanted() && !last.ending && last.step < SHOWN.steps && last.size <= SHOWN.symbols) {
        await this.seek(last.step + 1, isWanted);
        rows.push((last = await this.view()));
      }
      this.add(rows.slice(1));
      if (last.ending) return;
      await this.seek(Number.MAX_SAFE_INTEGER, isWanted);
      this.add([await this.view()]);
    });
  }

  stop(): void {
    const wasRunning = this.activity.peek() === "running";
    this.takeOver();
    void this.queue.then(() => (this.wasStopped.value = wasRunning));
  }

  /** Ends an animation or a run. Other jobs end by themselves. */
  private takeOver(): void {
    if (["playing", "running"].includes(this.activity.peek())) this.interrupt();
  }

  private interrupt(): void {
    this.turn++;
    this.wake();
    if (!this.engine.isBusy) return;
    const timer = setTimeout(() => this.engine.restart(), GRACE_MS);
    void this.queue.then(() => clearTimeout(timer));
  }

  /** Runs `work` after the jobs that were asked for before it. */
  private job(
    activity: typeof this.activity.value,
    work: (isWanted: () => boolean) => Promise<void>,
  ): Promise<void> {
    const turn = this.turn;
    return (this.queue = this.queue.then(async () => {
      [this.activity.value, this.problem.value, this.wasStopped.value] = [activity, null, false];
      try {
        await work(() => turn === this.turn);
      } catch (error) {
        const problem = problemOf(error);
        this.isOpen = false;
        if (problem.kind !== "stopped") this.problem.value = problem;
      }
      this.activity.value = "idle";
    }));
  }

  /** A job that takes over from an animation or a run, with the stepper at the last row. */
  private move(
    activity: typeof this.activity.value,
    work: (last: Row, isWanted: () => boolean) => Promise<void>,
  ): Promise<void> {
    this.takeOver();
    return this.job(activity, async (isWanted) => {
      const last = this.last.peek();
      if (!last || !isWanted()) return;
      if (!this.isOpen) await this.replay(this.rows.peek());
      this.reached.value = last.step;
      await work(last, isWanted);
    });
  }

  private async replay(rows: Row[]): Promise<Row[]> {
    await this.open?.(this.engine);
    const again: Row[] = [];
    for (const { step, chosen } of rows) {
      await this.seek(step, () => true);
      again.push({ ...(await this.view()), chosen });
      if (chosen !== undefined) await this.engine.call("choose", { part: chosen });
    }
    this.isOpen = true;
    return again;
  }

  private async forward(): Promise<void> {
    const last = this.last.peek();
    if (!last || last.ending) return;
    await this.seek(last.step + 1, () => true);
    this.add([await this.view()]);
  }

  private async goTo(step: number, isWanted: () => boolean): Promise<void> {
    // The stepper gets there from the start, which takes as long as it did the first time.
    if (step > 1e5) this.activity.value = "running";
    await this.seek(step, isWanted);
    this.add([await this.view()]);
  }

  private async seek(step: number, isWanted: () => boolean): Promise<void> {
    const budget = new Budget(50_000);
    for (let goesOn = true; goesOn; goesOn &&= isWanted()) {
      const now = await budget.spend((budget) => this.engine.call("seek", { step, budget }));
      this.reached.value = now.step;
      goesOn = now.step < step && !now.has_ended;
    }
  }

  private view(): Promise<Frame> {
    return this.engine.call("view", { format: this.format });
  }

  /** Puts `added` in place of any rows from their step on, and forgets old rows from the middle. */
  private add(added: Row[]): void {
    const from = added[0]?.step ?? Infinity;
    const rows = [...this.rows.peek().filter((row) => row.step < from), ...added];
    const isKept = (row: Row, n: number) =>
      n < SHOWN.steps || n >= rows.length - (MOST_ROWS - SHOWN.steps) || row.chosen !== undefined;
    this.rows.value = rows.filter(isKept);
  }
}
