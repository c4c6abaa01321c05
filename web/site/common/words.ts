import type { Problem } from "../engine/protocol";

/** `1 step`, `1,200 steps`. */
export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/** A message of the driver's, which is a clause, as a sentence. */
export function sentence(clause: string): string {
  const isFileName = /^\S+\.\w+\b/.test(clause);
  const text = isFileName ? clause : clause.charAt(0).toUpperCase() + clause.slice(1);
  return /[.!?]$/.test(text) || text.includes("\n") ? text : `${text}.`;
}

/** A problem with its advice, which here names the page's own controls. */
export function inWords({ message, help, remedy }: Problem): string {
  const advice =
    typeof remedy === "object"
      ? `it looks like \`${remedy.lang.looks_like}\`: choose that notation`
      : remedy === "rom" && "choose a ROM of your own under Load, such as the free OpenSE BASIC";
  const clauses = [message.replace("<input>: ", ""), ...(help?.split("\n") ?? []), advice];
  return clauses.flatMap((clause) => (clause ? sentence(clause) : [])).join(" ");
}
