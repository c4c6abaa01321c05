// Colours for source text. They are only a guide to the eye: the driver does the reading.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

/** The first pattern that matches gives a token its tag. */
type Tokens = [tag: string | null, pattern: RegExp][];

const PROGRAM: Tokens = [
  ["comment", /^(--.*|\{-.*?-\})/],
  ["string", /^("(\\.|[^"\\])*"|'(\\.[^']*|[^'\\])')/],
  ["keyword", /^(case|class|data|deriving|do|else|if|import|in|instance|let|module)\b/],
  ["keyword", /^(newtype|of|then|type|where|app|lam)\b/],
];

/** A notation that is not here is coloured as terms are. */
const BY_NOTATION: Partial<Record<string, Tokens>> = {
  fun: PROGRAM,
  hs: PROGRAM,
  lam: PROGRAM,
  msk: [
    ["comment", /^;.*/],
    ["string", /^'./],
  ],
};

const TERM: Tokens = [
  ["comment", /^((--|\/\/|#).*|\/\*.*?\*\/|\{-.*?-\})/],
  ["keyword", /^(let|in)\b/],
];

const COMMON: Tokens = [
  ["typeName", /^([A-Z]|\$)\w*/],
  [null, /^[a-z_][\w']*/],
  ["number", /^#?\d+/],
  ["keyword", /^(->|[λ\\→])/],
  ["punctuation", /^[()[\],;.@=`]/],
];

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)" },
  { tag: tags.punctuation, color: "var(--muted)" },
  { tag: tags.keyword, color: "var(--magenta)" },
  { tag: tags.typeName, color: "var(--blue)" },
  { tag: tags.number, color: "var(--orange)" },
  { tag: tags.string, color: "var(--green)" },
]);

/** A longer line stays plain. A browser takes minutes to type over its thousands of spans. */
const LONGEST_COLOURED = 2000;

export function highlight(notation: string): Extension {
  const tokens = [...(BY_NOTATION[notation] ?? TERM), ...COMMON];
  const language = StreamLanguage.define({
    token(stream) {
      if (stream.string.length > LONGEST_COLOURED) return (stream.skipToEnd(), null);
      const token = tokens.find(([, pattern]) => stream.match(pattern));
      if (!token) stream.next();
      return token?.[0] ?? null;
    },
  });
  return [language, syntaxHighlighting(colours)];
}
