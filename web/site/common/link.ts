// Links. Everything is after the `#`, so no server sees it: `#v=1&sum=1x2y3z&term=S%20K%20K`.
// `sum` is a checksum of the fields after it, which tells when a mail or a chat has cut the link
// short. A link that is written by hand may leave out both `v` and `sum`.

import { announce, warn } from "./notices";

export type Fields = Partial<Record<string, string>>;

const VERSION = "1";

/** FNV-1a, over the decoded fields, since some programs change a link's escapes. */
function checksum(fields: Fields): string {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(JSON.stringify(fields))) {
    hash = Math.imul(hash ^ byte, 0x01000193);
  }
  return (hash >>> 0).toString(36);
}

/** Brackets and a final full stop are escaped too, or a chat would take them for punctuation. */
function escape(text: string): string {
  const code = (mark: string) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.toWellFormed()).replace(/[()'*!]|\.$/g, code);
}

/** The address of `page` with these fields. Those that are empty are left out. */
export function linkTo(page: string, fields: Fields): string {
  const given = Object.entries(fields).filter((field): field is [string, string] => !!field[1]);
  const all = [["v", VERSION], ["sum", checksum(Object.fromEntries(given))], ...given];
  const url = new URL(page, location.href);
  url.hash = all.map((field) => field.map(escape).join("=")).join("&");
  return url.href;
}

function decode(hash: string): Fields | string {
  const damaged = "This link is damaged, or was cut short. Ask for it again.";
  try {
    const pairs = hash.split("&").map((pair) => pair.split(/=(.*)/s, 2).map(decodeURIComponent));
    const { v: version = VERSION, sum, ...fields } = Object.fromEntries(pairs) as Fields;
    if (version !== VERSION) return "This link is from a newer playground, or is damaged.";
    const isWhole = sum === undefined || sum === checksum(fields);
    return isWhole && Object.values(fields).some((value) => value !== undefined) ? fields : damaged;
  } catch {
    return damaged;
  }
}

/** Calls `open` with the fields of the page's link: now, and whenever another is followed. */
export function followLinks(open: (fields: Fields | undefined) => void): void {
  function follow(): void {
    const fields = location.hash.length > 1 ? decode(location.hash.slice(1)) : undefined;
    if (typeof fields === "string") {
      warn(fields);
      setAddress();
    }
    open(typeof fields === "string" ? undefined : fields);
  }
  addEventListener("hashchange", follow);
  follow();
}

/** Changes the address bar, by default to the bare page, without following the link. */
export function setAddress(address = location.pathname + location.search): void {
  history.replaceState(null, "", address);
}

/** Puts `text` on the clipboard. Where the browser forbids that, the user is shown it to copy. */
export async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    announce(`${what} copied.`);
  } catch {
    prompt(`${what} to copy:`, text);
  }
}
