// Short messages that float over the page: something was copied, or something went wrong.

import { signal } from "@preact/signals";

export interface Notice {
  tone: "done" | "warning";
  text: string;
  action?: { label: string; run: () => void };
}

export const notices = signal<Notice[]>([]);

export function dismiss(notice: Notice): void {
  notices.value = notices.peek().filter((other) => other !== notice);
}

function show(notice: Notice): void {
  const others = notices.peek().filter((other) => other.text !== notice.text);
  notices.value = [...others.slice(-2), notice];
}

/** Says that something has been done, for a few seconds. */
export function announce(text: string, action?: Notice["action"]): void {
  const notice: Notice = { tone: "done", text, action };
  show(notice);
  setTimeout(() => dismiss(notice), action ? 10_000 : 3_000);
}

/** Says that something has gone wrong, until the user dismisses it. */
export function warn(text: string): void {
  show({ tone: "warning", text });
}
