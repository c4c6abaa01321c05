// The course that is being played, and the player's solutions.

import { computed, signal } from "@preact/signals";
import * as v from "valibot";
import { download } from "../common/files";
import { linkTo, setAddress, type Fields } from "../common/link";
import { announce, warn } from "../common/notices";
import { stored } from "../common/storage";
import { count } from "../common/words";
import { clerk, report } from "../engine/clerk";
import { CourseFile, type Game, type Quest } from "../engine/protocol";
import { Question } from "../engine/question";
import { courseAt, courseOf, courseFile } from "./loading";

const Answers = v.record(v.string(), v.array(v.string()));

/** The terms that passed, by quest. They are judged again each time that a course is opened. */
export const solutions = stored("quests.solutions", Answers, {}, { shared: true });
/** What has been typed, whether or not it passed. */
export const drafts = stored("quests.drafts", Answers, {});

/** No files means the built-in course. A course from an address is fetched again by its links. */
const Origin = v.object({ url: v.nullable(v.string()), files: v.array(CourseFile) });
type Origin = v.InferOutput<typeof Origin>;
const BUILT_IN: Origin = { url: null, files: [] };
const lastOrigin = stored("quests.course", Origin, BUILT_IN);

export const origin = signal<Origin | undefined>(undefined);
export const isEmbedded = signal(false);
const wanted = signal<string | undefined>(undefined);

export const game = computed(
  (): Game | undefined => origin.value && { files: origin.value.files, solutions: solutions.value },
);
export const course = new Question(game, (engine, game) => engine.call("course", game));

export const quests = computed(
  () => course.answer.value.value?.flatMap((chapter) => chapter.quests) ?? [],
);

function find(name: string | undefined): Quest | undefined {
  return (
    quests.value.find(({ key }) => key === name) ?? quests.value.find(({ place }) => place === name)
  );
}

export const current = computed(() => find(wanted.value));

export function questLink(quest: Quest, fields: Fields = {}): string {
  const from = origin.value?.files.length ? (origin.value.url ?? "file") : "";
  return linkTo("quests.html", { course: from, ...fields, quest: quest.key });
}

/** Opens a course at the quest with this id or place, or else at the first that is not solved. */
async function open(from: Origin, name?: string): Promise<void> {
  if (from.files !== origin.value?.files) origin.value = from;
  const { problem } = await course.settled();
  if (problem || from.files !== origin.value.files) return;
  if (!isEmbedded.value) lastOrigin.value = origin.value;
  if (name && !find(name)) warn(`This course has no quest \`${name}\`.`);
  const quest = find(name) ?? quests.value.find(({ score }) => !score) ?? quests.value[0];
  wanted.value = quest?.key;
  if (quest && !isEmbedded.value) setAddress(questLink(quest));
}

/** Changes course, unless the new one has a fault. */
export async function changeCourse(load: () => Promise<Origin>, quest?: string): Promise<void> {
  try {
    const from = await load();
    await clerk.call("course", { files: from.files, solutions: {} });
    await open(from, quest);
  } catch (error) {
    report(error);
    if (!origin.value) await open(lastOrigin.value);
  }
}

export const fromBuiltIn = () => Promise.resolve(BUILT_IN);
export const fromUrl = (url: string) => async () => ({ url, files: await courseAt(url) });
export const fromFiles = (files: File[]) => async () => ({
  url: null,
  files: await courseOf(files),
});

export function openLink(fields: Fields | undefined): void {
  const known = origin.value ?? lastOrigin.value;
  isEmbedded.value = fields?.embed !== undefined;
  if (!fields) {
    void open(known);
  } else if (!fields.course) {
    void open(BUILT_IN, fields.quest);
  } else if (fields.course === "file") {
    const isHere = known.files.length > 0 && !known.url;
    if (!isHere) warn("This link is to a course from a file. Open that file to play it.");
    void open(known, isHere ? fields.quest : undefined);
  } else if (fields.course === origin.value?.url) {
    void open(known, fields.quest);
  } else {
    void changeCourse(fromUrl(fields.course), fields.quest);
  }
}

export async function exportProgress(): Promise<void> {
  download("quests.json", await clerk.call("write_progress", { solutions: solutions.value }));
}

function replaceSolutions(others: typeof solutions.value, said: string): void {
  const before = [solutions.value, drafts.value] as const;
  [solutions.value, drafts.value] = [others, {}];
  announce(said, { label: "Undo", run: () => ([solutions.value, drafts.value] = before) });
}

export async function importProgress([file]: File[]): Promise<void> {
  if (!file) return;
  const added = await clerk.call("read_progress", await courseFile(file));
  replaceSolutions(
    { ...solutions.value, ...added },
    `Imported ${count(Object.keys(added).length, "solution")}.`,
  );
}

export function eraseProgress(): void {
  const isOfCourse = (key: string) => quests.value.some((quest) => quest.key === key);
  const others = Object.entries(solutions.value).filter(([key]) => !isOfCourse(key));
  replaceSolutions(Object.fromEntries(others), "Erased your progress in this course.");
}
