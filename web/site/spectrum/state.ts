// What the Spectrum page holds: a program, the machine that it is for, and the running Spectrum.

import { computed } from "@preact/signals";
import * as v from "valibot";
import sierpinski from "../../../examples/sierpinski.fun?raw";
import { extensionOf } from "../common/examples";
import { bytesOf } from "../common/files";
import { linkTo, setAddress, type Fields } from "../common/link";
import { announce, warn } from "../common/notices";
import { stored } from "../common/storage";
import { catalogue, readProgram, report } from "../engine/clerk";
import { Text, type Source } from "../engine/protocol";
import { Question } from "../engine/question";
import { Spectrum } from "./spectrum";

const Program = v.object({ name: v.string(), source: Text, isEdited: v.boolean() });
type Program = v.InferOutput<typeof Program>;

const FIRST: Program = {
  name: "sierpinski",
  source: { text: sierpinski, lang: "fun", io: null },
  isEdited: false,
};

export const program = stored("spectrum.program", Program, FIRST);
/** The last program that the user edited and then put another in the place of. */
export const setAside = stored("spectrum.aside", v.nullable(Program), null);
export const target = stored("spectrum.target", v.string(), "48k");
export const BACKENDS = ["auto", "code", "combinators"] as const;
export const backend = stored("spectrum.backend", v.picklist(BACKENDS), "auto");
/** What a program is built for. */
export const machine = computed(() => ({
  target: target.value,
  backend: backend.value === "auto" ? undefined : backend.value,
}));
export const spectrum = new Spectrum();

export const source = computed((): Source => ({ ...program.value.source, definitions: [] }));
const unlessBlank = computed(() => (source.value.text.trim() ? source.value : undefined));
export const check = new Question(unlessBlank, (engine, source) => engine.call("check", source));

export function edit(source: Text): void {
  program.value = { ...program.value, source, isEdited: true };
}

export function replace(other: Program): void {
  const old = program.value;
  program.value = other;
  if (!old.isEdited || old.source.text === other.source.text) return;
  setAside.value = old;
  announce("Your program has been set aside, under Examples.", {
    label: "Undo",
    run: () => replace(old),
  });
}

/** Whether the program can be built. Its errors are shown in the editor. */
export async function isSound(): Promise<boolean> {
  const { value, problem } = await check.settled();
  if (!value && !problem) warn("There is no program yet.");
  return !!value;
}

export async function run(): Promise<void> {
  if (!(await isSound())) return;
  const boot = { load: { program: source.value }, ...machine.value };
  await spectrum
    .start({ name: `${program.value.name} on ${target.value}`, boot })
    .then(showScreen, report);
}

function showScreen(): void {
  const screen = document.querySelector<HTMLElement>(".screen");
  screen?.focus({ preventScroll: true });
  screen?.scrollIntoView({ block: "nearest" });
}

function prompt(lang: string | null) {
  const name = `The ${lang ?? ""} prompt on ${target.value}`;
  return spectrum.start({ name, boot: { load: { prompt: lang }, target: target.value } });
}

export function startPrompt(lang: string): Promise<void> {
  return prompt(lang).then(showScreen, report);
}

/** A program goes into the editor and is run. Any other file is left to the emulator to recognise. */
export async function openFile([file]: File[]): Promise<void> {
  if (!file) return;
  if (catalogue.value?.notations.includes(extensionOf(file.name))) {
    replace({
      name: file.name.replace(/\.[^.]*$/, ""),
      source: await readProgram(file),
      isEdited: false,
    });
    return run();
  }
  // A tape does not say what it is for, and a 128K's games need the machine that is chosen.
  const boot = { load: { image: file.name }, target: target.value === "128k" ? "128k" : null };
  await spectrum.start({ name: file.name, boot, image: await bytesOf(file) });
  showScreen();
}

/** Fits a ROM, or with no file takes it out, and starts again. */
export async function fitRom([file]: File[]): Promise<void> {
  const [before, media] = [spectrum.rom.value, spectrum.media.value];
  spectrum.rom.value = file ? { name: file.name, bytes: await bytesOf(file) } : null;
  try {
    if (media) await spectrum.start(media);
  } catch (error) {
    spectrum.rom.value = before;
    throw error;
  }
}

export function link(): string {
  const {
    name,
    source: { text, lang, io },
  } = program.value;
  return linkTo("spectrum.html", {
    name,
    lang: lang ?? "",
    io: io ?? "",
    ...machine.value,
    program: text,
  });
}

export function openLink(fields: Fields | undefined): void {
  if (fields?.program === undefined) {
    if (fields) warn("This link is damaged, or was cut short. Ask for it again.");
  } else {
    const source = { text: fields.program, lang: fields.lang ?? null, io: fields.io ?? null };
    replace({ name: fields.name ?? "program", source, isEdited: false });
    target.value = fields.target ?? target.value;
    backend.value = BACKENDS.find((name) => name === fields.backend) ?? "auto";
  }
  setAddress();
  if (!spectrum.media.value) prompt(null).catch(report);
  if (fields?.program !== undefined) void run();
}
