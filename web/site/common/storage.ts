// What the browser remembers. Each entry is `{ "version": 1, "value": ... }` in `localStorage`.
// The page works from signals, so it goes on working when nothing can be stored.

import { signal, type Signal } from "@preact/signals";
import * as v from "valibot";
import { warn } from "./notices";

const VERSION = 1;
const Entry = v.object({ version: v.number(), value: v.unknown() });

let hasWarned = false;

/** Runs `work` on the storage. The first failure is reported, and the rest would only repeat it. */
function withStorage<T>(work: (storage: Storage) => T): T | undefined {
  try {
    return work(localStorage);
  } catch (error) {
    const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
    const cause = isFull ? "is full" : "is switched off";
    if (!hasWarned) warn(`This browser's storage ${cause}, so new work will not survive a reload.`);
    hasWarned = true;
    return undefined;
  }
}

function decode<T>(text: string, schema: v.GenericSchema<T>): { value: T } | "newer" | "damaged" {
  try {
    const entry = v.parse(Entry, JSON.parse(text));
    return entry.version > VERSION ? "newer" : { value: v.parse(schema, entry.value) };
  } catch {
    return "damaged";
  }
}

/**
 * A signal that survives a reload. A `shared` one also follows the changes that other tabs make,
 * so that two tabs do not overwrite each other's additions to a list.
 */
export function stored<T>(
  name: string,
  schema: v.GenericSchema<T>,
  initial: NoInfer<T>,
  { shared = false } = {},
): Signal<T> {
  const key = `zxski.${name}`;
  const state = signal(initial);
  let saved = initial;
  let isWritable = true;

  function load(): void {
    const text = withStorage((storage) => storage.getItem(key));
    const entry = text ? decode(text, schema) : { value: initial };
    if (entry === "newer") {
      isWritable = false;
      warn("A newer playground saved some of your work. This one leaves it as it is.");
    } else if (entry === "damaged") {
      warn("Some of what this browser had saved was damaged, and has been ignored.");
    } else {
      state.value = saved = entry.value;
    }
  }

  load();
  state.subscribe((value) => {
    if (value === saved || !isWritable) return;
    saved = value;
    withStorage((storage) => storage.setItem(key, JSON.stringify({ version: VERSION, value })));
  });
  if (shared) addEventListener("storage", (event) => event.key === key && load());
  return state;
}
