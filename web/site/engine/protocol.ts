// The requests that the WebAssembly answers, and their replies. `web/src` defines them in Rust.
// What is also stored, or carried by a link, is a schema, so that it can be checked as it is read.

import * as v from "valibot";

/** A text for the editor. With no `lang` its notation is guessed; `io` encodes its streams. */
export const Text = v.object({
  text: v.string(),
  lang: v.nullable(v.string()),
  io: v.nullable(v.string()),
});
export type Text = v.InferOutput<typeof Text>;

/** A name, and its meaning as a term in the notation `lang` that uses no other definition. */
export const Definition = v.object({ name: v.string(), term: v.string(), lang: v.string() });
export type Definition = v.InferOutput<typeof Definition>;

export interface Source extends Text {
  definitions: Definition[];
}

/** An error or a note. Lines and columns count characters, from 1. */
export interface Problem {
  kind?: string;
  message: string;
  help?: string | null;
  place?: { file: string; line: number; column: number; length: number } | null;
  remedy?: "rom" | "under_lambdas" | { lang: { looks_like: string } };
}

export interface Catalogue {
  notations: string[];
  encodings: string[];
  targets: { name: string; formats: string[] }[];
  conversions: { name: string; abstracts: boolean }[];
  algorithms: string[];
  combinators: { name: string; term: string }[];
  prelude: { name: string; term: string }[];
}

export interface Checked {
  lang: string;
  /** One term, only definitions, or anything else that can be run. */
  kind: "term" | "definitions" | "program";
  definitions: Definition[];
  notes: Problem[];
}

// Steps

/** A term as text, and its subterms in preorder. A long term has no parts. */
export interface Outline {
  text: string;
  parts: {
    kind: "application" | "lambda" | "bound" | "free" | "numeral" | "combinator" | "name";
    from: number;
    to: number;
    redex: boolean;
  }[];
  next: number | null;
  is_cut: boolean;
}

/** The index of a cell, or a symbol. */
export type Word = number | string;

/** The first cell is the whole term. */
export interface Graph {
  cells: [Word, Word][];
  next: number | null;
  is_cut: boolean;
}

export type Ending =
  | { kind: "done"; is_normal: boolean; notes: string[] }
  | { kind: "loop"; period: number }
  | { kind: "failed"; problem: Problem };

export interface Frame {
  step: number;
  size: number;
  outline: Outline;
  graph: Graph;
  /** What the next step does, in words. */
  rule: string | null;
  /** What a machine has printed. */
  output: string;
  ending: Ending | null;
}

export interface Conversion {
  steps: Outline[];
  has_more_steps: boolean;
  result: Outline;
  /** The whole result. */
  text: string;
  size: number | null;
  sizes: [algorithm: string, size: number | null][];
  note: string | null;
}

// Quests

/** A file of a course. Each character of `bytes` is a byte, since the driver finds the encoding. */
export const CourseFile = v.object({ name: v.string(), bytes: v.string() });
export type CourseFile = v.InferOutput<typeof CourseFile>;

export type Solutions = Record<string, string[]>;

export interface Game {
  files: CourseFile[];
  solutions: Solutions;
}

export interface Answer {
  game: Game;
  quest: string;
  terms: string[];
}

export interface Score {
  size: number;
  steps: number;
}

export interface Case {
  text: string;
  note: string;
}

/** `intro`, `hint`, `label` and each `note` are sanitised HTML. */
export interface Quest {
  key: string;
  place: string;
  name: string;
  intro: string;
  hint: string;
  env: string[];
  unlock: string | null;
  inputs: { name: string; label: string; note: string; allowed: string }[];
  cases: Case[];
  /** The saved solution's, if it passes. */
  score: Score | null;
  problem: Problem | null;
}

export interface Chapter {
  id: string;
  name: string;
  intro: string;
  quests: Quest[];
}

export interface Outcome {
  failure: string | null;
  found: string;
  unfolded: string | null;
  expected: string | null;
  steps: number;
}

export interface Verdict {
  cases: Outcome[];
  score?: Score;
}

// The Spectrum

export interface Boot {
  /** An image is the name of the file whose bytes go with the request. */
  load: { program: Source } | { prompt: string | null } | { image: string };
  target: string | null;
  backend?: Backend;
}

/** What `fun` and Haskell are compiled to. With none, the size of the program decides. */
export type Backend = "code" | "combinators" | undefined;

export type KeyEvent =
  { down: string } | { up: string } | { text: string } | { paste: string } | "release_all";
export type DeckButton = "play" | "stop" | "rewind" | "back" | "forward";

export interface Controls {
  events: KeyEvent[];
  key_mode: "typing" | "game" | "stick";
  hurry: boolean;
  half_rows: number[];
  stick: number;
}

export interface Deck {
  block: number;
  blocks: number;
  is_playing: boolean;
}

export interface Television {
  width: number;
  height: number;
  text: string;
  deck: Deck | null;
  problem: Problem | null;
}

export interface Comparison {
  steps: number;
  has_ended: boolean;
  difference: string | null;
  ending: string | null;
}

interface Operation<Request, Reply = null> {
  request: Request;
  reply: Reply;
}

export interface Operations {
  catalogue: Operation<object, Catalogue>;
  read_file: Operation<{ name: string }, Text>;
  check: Operation<Source, Checked>;
  convert: Operation<
    {
      source: Source;
      to: string;
      algorithm: string;
      variable: string | null;
      format: string | null;
    },
    Conversion
  >;

  open: Operation<{ source: Source; strategy: string | null }>;
  seek: Operation<{ step: number; budget: number }, { step: number; has_ended: boolean }>;
  choose: Operation<{ part: number }>;
  view: Operation<{ format: string | null }, Frame>;

  start: Operation<{ source: Source; max_steps?: number }>;
  give: Operation<{ is_last: boolean }>;
  advance: Operation<
    { budget: number },
    {
      state: "running" | "needs_input" | "finished";
      steps: number;
      error_output: string;
      notes: Problem[];
      problem: Problem | null;
      status: number;
    }
  >;

  chapters_of: Operation<CourseFile, string[]>;
  course: Operation<Game, Chapter[]>;
  read_answer: Operation<Answer, (Problem | null)[]>;
  judge: Operation<Answer, [Verdict, tidied: string[]]>;
  open_case: Operation<{ answer: Answer; case: number }>;
  read_progress: Operation<CourseFile, Solutions>;
  write_progress: Operation<{ solutions: Solutions }, string>;

  /** A loading screen is the name of the file whose bytes go with the request. */
  build: Operation<
    { boot: Boot; name: string; extension: string; screen?: string },
    { free_cells: number }
  >;
  start_diff: Operation<{ source: Source; target: string; backend?: Backend }>;
  advance_diff: Operation<{ budget: number }, Comparison>;
  switch_on: Operation<{ boot: Boot; rom_length: number; sample_rate: number }>;
  run_frames: Operation<{ frames: number; controls: Controls }, Television>;
  press_deck: Operation<{ button: DeckButton }>;
  record: Operation<{ extension: string }>;
  save: Operation<{ extension: string }>;
}
