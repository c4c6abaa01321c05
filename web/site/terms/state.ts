// What the Terms page holds, and what the user can do to it.

import { batch, computed, effect, signal } from "@preact/signals";
import * as v from "valibot";
import { linkTo, setAddress, type Fields } from "../common/link";
import { announce, warn } from "../common/notices";
import { stored } from "../common/storage";
import { Definition, Text, type Checked, type Source } from "../engine/protocol";
import { Question } from "../engine/question";
import { Reduction } from "../ui/reduction";
import { Console } from "./console";
import { FIRST_TERM } from "./examples";

const Settings = v.object({
  mode: v.picklist(["reduce", "convert"]),
  /** An order of the rewriter, `machine`, or empty for the notation's own. */
  strategy: v.string(),
  /** A format, or empty for the notation's own. */
  format: v.string(),
  to: v.string(),
  algorithm: v.string(),
  variable: v.string(),
});
export type Settings = v.InferOutput<typeof Settings>;

const Entry = v.object({ source: Text, outcome: v.string() });
export type Entry = v.InferOutput<typeof Entry>;

const DEFAULTS: Settings = {
  mode: "reduce",
  strategy: "",
  format: "",
  to: "ski",
  algorithm: "turner",
  variable: "",
};
const HISTORY = { entries: 100, characters: 20_000 };

export const text = stored("terms.text", Text, { text: FIRST_TERM, lang: null, io: null });
export const settings = stored("terms.settings", Settings, DEFAULTS);
export const hasOutlines = stored("terms.outlines", v.boolean(), false);
export const hasGraph = stored("terms.graph", v.boolean(), true);
export const history = stored("terms.history", v.array(Entry), [], { shared: true });
export const saved = stored("terms.definitions", v.array(Definition), [], { shared: true });
/** The definitions that came with a link. They stand in for the user's own, so it means what it meant. */
export const linked = stored("terms.linked", v.nullable(v.array(Definition)), null);

export const source = computed((): Source => ({
  ...text.value,
  definitions: linked.value ?? saved.value,
}));
const unlessBlank = computed(() => (source.value.text.trim() ? source.value : undefined));
export const check = new Question(unlessBlank, (engine, source) => engine.call("check", source));

export const reduction = new Reduction();
export const program = new Console();
/** Whether the output of a whole run is on show, in place of the steps. */
export const showsConsole = signal(false);

export function change(changes: Partial<Settings>): void {
  settings.value = { ...settings.value, ...changes };
}

const strategy = computed(() => settings.value.strategy || null);
const format = computed(() => settings.value.format || null);
let loaded: { checked?: Checked; strategy: string | null } = { strategy: null };

// The first row follows the text. While the text has an error, the last good rows stay, dimmed.
effect(() => {
  const { value: checked, problem } = check.answer.value;
  const [request, wanted] = [source.peek(), strategy.value];
  if (problem || (checked === loaded.checked && wanted === loaded.strategy)) return;
  loaded = { checked, strategy: wanted };
  program.stop();
  showsConsole.value = false;
  void reduction.load(
    checked && ((engine) => engine.call("open", { source: request, strategy: wanted })),
  );
});
format.subscribe((name) => void reduction.setFormat(name));

function remember(source: Text, outcome: string): void {
  if (!source.text.trim() || source.text.length > HISTORY.characters) return;
  const isSame = (entry: Entry) =>
    entry.source.text === source.text && entry.source.lang === source.lang;
  const entry = {
    source,
    outcome: outcome.slice(0, 80) || (history.peek().find(isSame)?.outcome ?? ""),
  };
  history.value = [entry, ...history.peek().filter((old) => !isSame(old))].slice(
    0,
    HISTORY.entries,
  );
}

/** The text of the last move, whose result the history is waiting for. */
let moved: Text | undefined;
reduction.last.subscribe((last) => {
  if (!last?.ending || moved !== text.peek()) return;
  const outcomes = { done: last.outline.text, loop: "loops", failed: "stopped" };
  remember(moved, outcomes[last.ending.kind]);
});

/** Waits until the steps on show are those of the text, and says whether it could be read. */
export async function prepare(): Promise<Checked | undefined> {
  const { value } = await check.settled();
  program.stop();
  showsConsole.value = false;
  if (value && moved !== text.peek()) remember((moved = text.peek()), "");
  return value;
}

export function save(definitions: Definition[]): void {
  const names = definitions.map(({ name }) => name);
  const add = (old: Definition[]) => [
    ...old.filter(({ name }) => !names.includes(name)),
    ...definitions,
  ];
  batch(() => {
    saved.value = add(saved.value);
    linked.value &&= add(linked.value);
  });
  announce(`Saved ${names.map((name) => `\`${name}\``).join(", ")}.`);
}

export async function run(): Promise<void> {
  const checked = await prepare();
  if (!checked || settings.peek().mode === "convert") return;
  if (checked.kind === "definitions") return save(checked.definitions);
  if (checked.kind === "term") return reduction.run();
  const started = text.peek();
  reduction.stop();
  showsConsole.value = true;
  await program.start(source.peek());
  remember(started, program.output.peek().trim().split("\n").at(-1) ?? "");
}

/** Puts another text in the editor. The one that was there goes into the history. */
export function replace(
  other: Text,
  changes: Partial<Settings> = {},
  definitions: Definition[] | null = null,
): void {
  const old = text.peek();
  const isKnown = history.peek().some((entry) => entry.source.text === old.text);
  if (old.text !== other.text && old.text !== FIRST_TERM && !isKnown) remember(old, "");
  batch(() => {
    [text.value, linked.value] = [other, definitions];
    settings.value = { ...DEFAULTS, format: settings.value.format, ...changes };
  });
}

export function link(): string {
  const { text: term, lang, io, definitions } = source.value;
  const isChanged = ([key, value]: [string, string]) => value !== DEFAULTS[key as keyof Settings];
  const used = definitions.filter(({ name }) => term.includes(name));
  return linkTo("./", {
    lang: lang ?? "",
    io: io ?? "",
    ...Object.fromEntries(Object.entries(settings.value).filter(isChanged)),
    definitions: used.length ? JSON.stringify(used) : "",
    term,
  });
}

export function openLink(fields: Fields | undefined): void {
  if (!fields) return;
  try {
    const definitions = v.parse(v.array(Definition), JSON.parse(fields.definitions ?? "[]"));
    const source = v.parse(Text, {
      text: fields.term,
      lang: fields.lang ?? null,
      io: fields.io ?? null,
    });
    const mightClash = saved.peek().some(({ name }) => source.text.includes(name));
    replace(
      source,
      v.parse(Settings, { ...DEFAULTS, ...fields }),
      definitions.length || mightClash ? definitions : null,
    );
  } catch {
    warn("This link is damaged, or was cut short. Ask for it again.");
  }
  // The text is stored now, and a reload must bring back what the user has since typed.
  setAddress();
}
