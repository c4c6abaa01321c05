// The help page. The combinators, the prelude and the notations come from the driver.

import { catalogue } from "../engine/clerk";
import { Dialog, Prose } from "../ui/controls";

const SYNTAX = [
  ["f x y", "Application groups to the left: this is `(f x) y`."],
  ["λx. e", "A lambda. `\\x. e`, `\\x y -> e` and `x->e` are easier to type."],
  ["name = e;", "A definition. Run a text of definitions alone to save them."],
  ["3", "A Church numeral: `3 f x` is `f (f (f x))`. `n + 0` counts one out."],
  ["$plus", "A term of the prelude, which is listed below."],
  ["anything else", "A free variable."],
];

const STRATEGIES = [
  ["default", "The notation's own. `ski` and `cl` leave the body of a lambda alone."],
  [
    "normal",
    "The leftmost outermost redex, inside lambdas too. It finds a normal form if there is one.",
  ],
  ["applicative", "The leftmost innermost redex: arguments first."],
  ["call by name", "Only the head, and never inside a lambda."],
  ["call by value", "Arguments first, and never inside a lambda."],
  [
    "graph machine",
    "Compiles to combinators, and reduces cells as the Spectrum does. Shared work is done once.",
  ],
];

const NOTATIONS: Partial<Record<string, string>> = {
  ski: "Combinators and lambdas. A capital is one term, and so is a word: `SKKx`, `swap = x->y->y x`.",
  cl: "As in a textbook, where every letter is a term: `SKxy`, `(λxy.yx)ab`.",
  lc: "Lambda calculus as people type it, with a definition on each line: `SUCC n f x = f (n f x)`.",
  msk: "Mini-SK's prefix terms, with numbers: `@@@+I4200 54`.",
  lam: "laminterp's call-by-value language: `app lam x x 7`.",
  fun: "A small lazy language: `main = show (sum [1, 2, 3])`.",
  hs: "Haskell: `main = print (product [1 .. 20])`.",
  blc: "Binary lambda calculus, in the digits 0 and 1: `0010` copies its input.",
  blc8: "The same packed into bytes, which the editor shows in hexadecimal.",
  lazy: "Lazy K, in any of its four spellings.",
  graph: "The machine's own rules and cells, as `zxski rules` writes them.",
};

function Table({ title, rows }: { title: string; rows: string[][] }) {
  return (
    <section>
      <h3>{title}</h3>
      <dl>
        {rows.map(([name, meaning = ""]) => (
          <>
            <dt>{name}</dt>
            <dd>
              <Prose text={meaning} />
            </dd>
          </>
        ))}
      </dl>
    </section>
  );
}

export function Help({ onClose }: { onClose: () => void }) {
  const { combinators = [], prelude = [], notations = [] } = catalogue.value ?? {};
  return (
    <Dialog title="Help" onClose={onClose}>
      <div class="help">
        <p>
          Type a term, and press Run or <kbd>Ctrl</kbd> <kbd>Enter</kbd>. The marked part is the
          next redex, and a dotted line shows the head of every other. Click one, or reach it with{" "}
          <kbd>Tab</kbd>, to reduce it out of turn. In the graph each box is a cell, which applies
          its left half to its right.
        </p>
        <Table title="Terms" rows={SYNTAX} />
        <Table
          title="Combinators"
          rows={combinators.map(({ name, term }) => [name, `\`${term}\``])}
        />
        <Table title="Strategies" rows={STRATEGIES} />
        <Table title="Notations" rows={notations.map((name) => [name, NOTATIONS[name] ?? ""])} />
        <Table title="The prelude" rows={prelude.map(({ name, term }) => [name, `\`${term}\``])} />
      </div>
    </Dialog>
  );
}
