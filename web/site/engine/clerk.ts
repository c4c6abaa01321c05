// Small jobs that always end, and so can share one worker.

import { signal } from "@preact/signals";
import { bytesOf } from "../common/files";
import { warn } from "../common/notices";
import { inWords } from "../common/words";
import { Engine, problemOf } from "./engine";
import type { Catalogue, Text } from "./protocol";

export const clerk = new Engine();

/** The notations, machines and names that the driver knows. It is null until the driver has loaded. */
export const catalogue = signal<Catalogue | null>(null);

/** Shows an error as a notice. */
export function report(error: unknown): void {
  const problem = problemOf(error);
  const { file = "<input>", line } = problem.place ?? {};
  const where = file === "<input>" ? "" : `${file}, line ${line}: `;
  if (problem.kind !== "stopped") warn(where + inWords(problem));
}

clerk.call("catalogue", {}).then((known) => (catalogue.value = known), report);

/** A program's file as text for the editor, however it was saved. */
export async function readProgram(file: File): Promise<Text> {
  return clerk.call("read_file", { name: file.name }, await bytesOf(file));
}
