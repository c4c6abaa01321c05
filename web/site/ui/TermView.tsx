// A term as the driver has outlined it: coloured, with its next redex marked, and with each redex
// ready to be clicked.

import type { ComponentChild } from "preact";
import type { Outline } from "../engine/protocol";

interface Props {
  outline: Outline;
  /** Called with the index of a part. Without it the term is only shown. */
  onRedex?: (part: number) => unknown;
}

/** Text whose parts are not known can still have its combinators coloured. */
function capitals(text: string): ComponentChild[] {
  const pieces = text.split(/([A-Z]+)/);
  return pieces.map((piece, n) => (n % 2 ? <span class="combinator">{piece}</span> : piece));
}

export function TermView({ outline: { text, parts, next }, onRedex }: Props) {
  let index = 0;

  /** The handle by which a keyboard reaches a redex is its head: a combinator, or a lambda. */
  function head(redex: number | undefined, words: string): ComponentChild {
    if (redex === undefined) return words;
    if (!onRedex) return <span class="head">{words}</span>;
    const label = `Reduce ${text.slice(parts[redex]?.from, parts[redex]?.to).slice(0, 80)}`;
    return (
      <button type="button" class="head" aria-label={label}>
        {words}
      </button>
    );
  }

  /** Draws the next part, which is on the spine of `redex` if there is one. */
  function draw(redex?: number, isFunction = false): ComponentChild {
    const own = index++;
    const part = parts[own];
    if (!part) return null;
    if (part.redex) redex = own;

    const children: ComponentChild[] = [];
    let at = part.from;
    function child(spineOf?: number, isFunction?: boolean): void {
      const { from, to } = parts[index] ?? { from: at, to: at };
      children.push(text.slice(at, from), draw(spineOf, isFunction));
      at = to;
    }
    if (part.kind === "application") {
      child(redex, true);
      child();
    } else {
      at = part.kind === "lambda" ? (parts[index]?.from ?? part.to) : part.to;
      const [, words = "", bracket = ""] = /^(.*?)(\(*)$/s.exec(text.slice(part.from, at)) ?? [];
      children.push(<span class={part.kind}>{head(redex, words)}</span>, bracket);
      if (part.kind === "lambda") child();
    }
    children.push(text.slice(at, part.to));

    const isBoxed = part.kind === "lambda" || (part.kind === "application" && !isFunction);
    const marks = [isBoxed && own > 0 && "box", part.redex && "redex", own === next && "next"];
    const classes = marks.filter(Boolean).join(" ");
    function choose(event: Event): void {
      event.stopPropagation();
      // A drag that selects text is no click.
      if (getSelection()?.isCollapsed ?? true) onRedex?.(own);
    }
    if (!classes) return children;
    return (
      <span class={classes} onClick={part.redex && onRedex ? choose : undefined}>
        {children}
      </span>
    );
  }

  const [whole] = parts;
  if (!whole) return <code class="term plain">{text.length > 2000 ? text : capitals(text)}</code>;
  return (
    <code class={onRedex ? "term live" : "term"}>
      {text.slice(0, whole.from)}
      {draw()}
      {text.slice(whole.to)}
    </code>
  );
}
