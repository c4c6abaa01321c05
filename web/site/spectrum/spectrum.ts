// The running machine: it is kept to its pace, given its keys, and shown and heard.

import { signal } from "@preact/signals";
import * as v from "valibot";
import { stored } from "../common/storage";
import { Budget, sleep } from "../engine/budget";
import { Engine, problemOf } from "../engine/engine";
import type { Boot, Controls, DeckButton, KeyEvent, Problem, Television } from "../engine/protocol";
import { SAMPLE_RATE, Speaker } from "./speaker";

const FRAME_MS = 20;
/** A machine that falls further behind than this does not try to catch up. */
const MOST_LATE_FRAMES = 5;
/** How long each state of the keys on the screen lasts at least, so that a quick tap is seen. */
const TAP_FRAMES = 3;

export interface Media {
  /** What it is called on the page. */
  name: string;
  boot: Boot;
  /** The bytes of a tape or a snapshot. */
  image?: Uint8Array;
}

export class Spectrum {
  readonly media = signal<Media | null>(null);
  /** A ROM of the user's own, in place of the built-in one. */
  readonly rom = signal<{ name: string; bytes: Uint8Array } | null>(null);
  readonly television = signal<Television | null>(null);
  readonly problem = signal<Problem | null>(null);
  readonly framesPerSecond = signal(0);
  readonly isFast = signal(false);
  readonly isPaused = signal(false);
  readonly hasSound = stored("spectrum.sound", v.boolean(), true);
  readonly keyMode = signal<Controls["key_mode"]>("typing");
  /** The extension of the recording that is being made. */
  readonly recording = signal<string | null>(null);
  readonly stick = signal(0);
  canvas: HTMLCanvasElement | null = null;

  private engine = new Engine();
  private speaker = new Speaker();
  private events: KeyEvent[] = [];
  /** The keys on the screen that are down, for how many frames, and the states that are to follow. */
  private held = { keys: 0n, frames: 0, later: [] as bigint[] };
  private turn = 0;

  /** Switches on with `media`. If that is refused, the machine that was running goes on. */
  async start(media: Media): Promise<void> {
    const [image, rom] = [
      media.image ?? new Uint8Array(),
      this.rom.peek()?.bytes ?? new Uint8Array(),
    ];
    const bytes = new Uint8Array(await new Blob([rom.slice(), image.slice()]).arrayBuffer());
    await this.engine.call(
      "switch_on",
      { boot: media.boot, rom_length: rom.length, sample_rate: SAMPLE_RATE },
      bytes,
    );
    [this.media.value, this.problem.value, this.isPaused.value, this.events] = [
      media,
      null,
      false,
      [],
    ];
    this.recording.value = null;
    const turn = ++this.turn;
    this.run(turn).catch(
      (error: unknown) => turn === this.turn && (this.problem.value = problemOf(error)),
    );
  }

  send(event: KeyEvent): void {
    if (!this.isPaused.peek()) this.events.push(event);
  }

  holdKeys(keys: bigint): void {
    if (!this.isPaused.peek()) this.held.later.push(keys);
  }

  async pressDeck(button: DeckButton): Promise<void> {
    await this.engine.call("press_deck", { button });
  }

  async record(extension: string): Promise<void> {
    await this.engine.call("record", { extension });
    this.recording.value = extension;
  }

  /** The machine as a snapshot, its screen as a picture, or the recording, which that ends. */
  async save(extension: string): Promise<Uint8Array<ArrayBuffer>> {
    if (extension === this.recording.peek()) this.recording.value = null;
    return (await this.engine.callForBytes("save", { extension })).bytes;
  }

  private async run(turn: number): Promise<void> {
    const budget = new Budget(10);
    let due = performance.now();
    let second = { start: due, frames: 0 };
    while (turn === this.turn) {
      const wantsHurry = this.isFast.peek() || this.television.peek()?.deck?.is_playing;
      const isTouched = this.held.keys !== 0n || this.held.later.length > 0;
      const late = Math.floor((performance.now() - due) / FRAME_MS);
      if (this.isPaused.peek() || late >= MOST_LATE_FRAMES) due = performance.now();
      if (this.isPaused.peek()) {
        await sleep(FRAME_MS);
      } else if (wantsHurry && !isTouched) {
        second.frames += await budget.spend((frames) => this.advance(frames, true));
        due = performance.now();
      } else {
        const frames = await this.advance(
          late > 0 && late < MOST_LATE_FRAMES ? late + 1 : 1,
          false,
        );
        [second.frames, due] = [second.frames + frames, due + frames * FRAME_MS];
        await sleep(due - performance.now());
      }
      const elapsed = performance.now() - second.start;
      if (elapsed >= 2000) {
        this.framesPerSecond.value = Math.round((1000 * second.frames) / elapsed);
        second = { start: performance.now(), frames: 0 };
      }
    }
  }

  private async advance(frames: number, hurry: boolean): Promise<number> {
    const { held } = this;
    if (held.frames >= TAP_FRAMES && held.later.length)
      [held.keys, held.frames] = [held.later.shift() ?? 0n, 0];
    held.frames += frames;
    const { value, bytes } = await this.engine.callForBytes("run_frames", {
      frames,
      controls: {
        hurry,
        events: this.events.splice(0),
        key_mode: this.keyMode.peek(),
        half_rows: [...new Uint8Array(BigUint64Array.of(held.keys).buffer)],
        stick: this.stick.peek(),
      },
    });

    // The bytes are the picture, and then the sound.
    const length = value.width * value.height * 4;
    if (this.canvas) {
      if (this.canvas.width !== value.width)
        Object.assign(this.canvas, { width: value.width, height: value.height });
      const picture = new ImageData(new Uint8ClampedArray(bytes.buffer, 0, length), value.width);
      this.canvas.getContext("2d")?.putImageData(picture, 0, 0);
    }
    if (this.hasSound.peek() && !hurry) this.speaker.play(new Float32Array(bytes.buffer, length));
    if (JSON.stringify(value) !== JSON.stringify(this.television.peek()))
      this.television.value = value;
    return frames;
  }
}
