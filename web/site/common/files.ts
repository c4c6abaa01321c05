// Files that the user gives to the page, and files that the page gives back.

import { warn } from "./notices";

/** The largest file that the emulator takes. */
const SIZE_LIMIT = 64 << 20;

export function download(name: string, content: string | Uint8Array<ArrayBuffer> | Blob): void {
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  anchor.download = name;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

/** Asks the user for files. The promise stays pending if they choose none. */
export function pickFiles({ accept = "", multiple = false } = {}): Promise<File[]> {
  const input = Object.assign(document.createElement("input"), { type: "file", accept, multiple });
  return new Promise((resolve) => {
    input.onchange = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

export async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > SIZE_LIMIT) throw new Error(`${file.name} is larger than ${SIZE_LIMIT >> 20} MB`);
  return new Uint8Array(await file.arrayBuffer());
}

/** Hands `take` the files that are dropped anywhere on the page, the editor included. */
export function acceptDrops(take: (files: File[]) => Promise<void>): void {
  function listen(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") take([...event.dataTransfer.files]).catch((e) => warn(String(e)));
  }
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    addEventListener(type, listen, { capture: true });
  }
}
