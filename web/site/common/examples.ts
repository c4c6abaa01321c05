// The programs in the repository's `examples/`, with what its README says about each.

import readme from "../../../examples/README.md?raw";

const FILES = import.meta.glob<string>(["../../../examples/*.*", "!**/README.md"], {
  query: "?url",
  import: "default",
  eager: true,
});

export interface ExampleFile {
  name: string;
  about: string;
  url: string;
}

function describe(path: string, url: string): ExampleFile & { rank: number } {
  const name = path.slice(path.lastIndexOf("/") + 1);
  const lines = readme.split("\n");
  const rank = lines.findIndex((line) => line.startsWith(`| [${name}]`));
  const about = lines[rank]?.split("|")[2]?.trim().replaceAll("`", "") ?? "";
  return { name, about, url, rank: rank < 0 ? Infinity : rank };
}

export function extensionOf(name: string): string {
  return /\.([^.]+)$/.exec(name)?.[1]?.toLowerCase() ?? "";
}

/** The examples that are written in one of `notations`, in the README's order. */
export function exampleFiles(notations: string[]): ExampleFile[] {
  return Object.entries(FILES)
    .map(([path, url]) => describe(path, url))
    .filter((file) => notations.includes(extensionOf(file.name)))
    .sort((a, b) => a.rank - b.rank);
}

export async function fetchExample({ name, url }: ExampleFile): Promise<File> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${name} could not be loaded (status ${response.status})`);
  return new File([await response.blob()], name);
}
