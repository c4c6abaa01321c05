// Small terms that each show one thing.

import type { Settings } from "./state";

export interface Example {
  name: string;
  about: string;
  text: string;
  lang?: string;
  settings?: Partial<Settings>;
}

export const FIRST_TERM = "S (K f) (S K K) (g x)";

export const TO_REDUCE: Example[] = [
  { name: "S K K", about: "the identity, from S and K", text: "S K K x" },
  {
    name: "Sharing",
    about: "S copies a pointer, and not its argument",
    text: "S I I (K (f x) y)",
    settings: { strategy: "machine" },
  },
  {
    name: "2 + 3",
    about: "Church numerals, in lambda calculus",
    text: "plus = λm n f x. m f (n f x)\nplus (λf x. f (f x)) (λf x. f (f (f x)))",
    lang: "lc",
  },
  { name: "Ω", about: "a term that comes back to itself", text: "(λx. x x) (λx. x x)" },
  {
    name: "Order matters",
    about: "it ends in normal order; now try applicative",
    text: "(λx. λy. x) a ((λx. x x) (λx. x x))",
    lang: "lc",
  },
  {
    name: "Capture",
    about: "a bound variable is renamed to keep a free one free",
    text: "(λx. λy. x y) y",
    lang: "lc",
  },
  {
    name: "Truth",
    about: "and, of true and false",
    text: "true = λt f. t\nfalse = λt f. f\nand = λp q. p q p\nand true false",
    lang: "lc",
  },
  { name: "Factorial", about: "from the prelude, counted out with + from 0", text: "$fact 3 + 0" },
  {
    name: "Fixed point",
    about: "Curry's Y unrolls for ever",
    text: "(λf. (λx. f (x x)) (λx. f (x x))) g",
  },
  {
    name: "Mini-SK",
    about: "prefix terms, with numbers, on the machine",
    text: "@@@+I@@@*I6 700 54",
    lang: "msk",
  },
];

const convert = (settings: Partial<Settings>): Partial<Settings> => ({
  mode: "convert",
  ...settings,
});

export const TO_CONVERT: Example[] = [
  {
    name: "Remove the lambdas",
    about: "Turner's bracket abstraction",
    text: "λx. λy. y x",
    settings: convert({}),
  },
  {
    name: "Rosenbloom",
    about: "the plainest algorithm triples a term at each lambda",
    text: "λa b c. S K",
    settings: convert({ to: "sk", algorithm: "rosenbloom" }),
  },
  {
    name: "The K optimisation",
    about: "one K for a part that lacks the variable",
    text: "λa b c. S K",
    settings: convert({ to: "sk", algorithm: "k" }),
  },
  {
    name: "One variable",
    about: "Smullyan's x-eliminate",
    text: "f x (g x)",
    settings: convert({ variable: "x" }),
  },
  {
    name: "De Bruijn indices",
    about: "Y, with no names",
    text: "λf. (λx. f (x x)) (λx. f (x x))",
    settings: convert({ to: "debruijn" }),
  },
  {
    name: "Back to lambdas",
    about: "what S (K S) K does",
    text: "S (K S) K",
    settings: convert({ to: "lambda" }),
  },
];
