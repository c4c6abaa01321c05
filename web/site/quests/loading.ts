// Gathers the files of a course, from an address or from the user's disk.

import { bytesOf } from "../common/files";
import { clerk } from "../engine/clerk";
import type { CourseFile } from "../engine/protocol";

export async function courseFile(file: File): Promise<CourseFile> {
  const bytes = Array.from(await bytesOf(file), (byte) => String.fromCharCode(byte)).join("");
  return { name: file.name, bytes };
}

async function fetchFile(url: URL, name: string): Promise<CourseFile> {
  const advice = "check the address, and that its server lets other sites read it";
  const options = { credentials: "omit", signal: AbortSignal.timeout(30_000) } as const;
  const response = await fetch(url, options).catch(() => {
    throw new Error(`could not fetch ${url.href}: ${advice}`);
  });
  if (!response.ok) throw new Error(`could not fetch ${url.href}: status ${response.status}`);
  return courseFile(new File([await response.blob()], name));
}

/** The file at `address` first, and then any chapters that it lists. */
export async function courseAt(address: string): Promise<CourseFile[]> {
  const url = new URL(address, location.href);
  const first = await fetchFile(url, url.pathname.split("/").at(-1) ?? "");
  const chapters = await clerk.call("chapters_of", first);
  return [
    first,
    ...(await Promise.all(chapters.map((name) => fetchFile(new URL(name, url), name)))),
  ];
}

/** An index and the chapters that it lists, or with no index all the files in the order of their names. */
export async function courseOf(chosen: File[]): Promise<CourseFile[]> {
  const isJson = (file: File) => chosen.length === 1 || /\.json$/i.test(file.name);
  const files = await Promise.all(chosen.filter(isJson).map(courseFile));
  if (!files.length) throw new Error("a course is made of .json files");
  for (const index of files) {
    const chapters = await clerk.call("chapters_of", index).catch(() => []);
    const named = (name: string): CourseFile => {
      const file = files.find((file) => file.name === name.split("/").at(-1));
      if (!file)
        throw new Error(`${index.name} lists ${name}: choose the index and its chapters together`);
      return { ...file, name };
    };
    if (chapters.length) return [index, ...chapters.map(named)];
  }
  return files.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
}
