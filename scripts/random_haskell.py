#!/usr/bin/env python3
"""Writes a random Haskell program that is well typed, ends, and never fails.

usage: random_haskell.py SEED

An expression is made for a wanted type, from the forms of the language and from the functions in
random_haskell.txt whose result can have that type. Recursion is only on the parts of an argument.
"""

import random
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Type:
    """A constructor, a type variable, `->`, `[]` or `,`, with its arguments."""

    name: str
    parts: tuple["Type", ...] = ()

    def __str__(self) -> str:
        parts = [str(part) for part in self.parts]
        if self.name == "[]":
            return f"[{parts[0]}]"
        if self.name in ("->", ","):
            return "(" + f" {self.name} ".join(parts) + ")"
        return f"({self.name} {' '.join(parts)})" if parts else self.name

    def variables(self) -> set[str]:
        own = {self.name} if self.name[0].islower() else set()
        return own.union(*(part.variables() for part in self.parts))

    def put(self, known: dict[str, "Type"]) -> "Type":
        return known.get(self.name) or Type(self.name, tuple(p.put(known) for p in self.parts))

    def fits(self, other: "Type", known: dict[str, "Type"]) -> bool:
        """Whether this can become `other`. It adds what its variables must be to `known`."""
        if self.name[0].islower():
            return known.setdefault(self.name, other) == other
        same = self.name == other.name and len(self.parts) == len(other.parts)
        return same and all(a.fits(b, known) for a, b in zip(self.parts, other.parts, strict=True))


def parse_type(text: str) -> Type:
    tokens = re.findall(r"->|[\w.]+|\S", text)[::-1]

    def atom() -> Type:
        token = tokens.pop()
        if token not in "([":
            return Type(token)
        items = [arrow()]
        while tokens.pop() == ",":
            items.append(arrow())
        if token == "(" and len(items) == 1:
            return items[0]
        return Type("[]" if token == "[" else ",", tuple(items))

    def arrow() -> Type:
        left = atom()
        while tokens and tokens[-1] not in ("->", ")", "]", ","):
            left = Type(left.name, (*left.parts, atom()))
        if tokens and tokens[-1] == "->":
            tokens.pop()
            return Type("->", (left, arrow()))
        return left

    return arrow()


BOOL, CHAR, INT, INTEGER = map(Type, ["Bool", "Char", "Int", "Integer"])
NUMBERS = [INTEGER, INTEGER, INTEGER, *map(Type, ["Word8", "Int8", "Int16", "Word16", "Int32"])]
CHARACTERS = ["a", "b", "Z", "0", " ", "\\n", "\\\\", "\\SO", "H", "\\200", "\\1"]

HEADER, _, LIBRARY = Path(__file__).with_suffix(".txt").read_text().partition("-- Functions\n")


def list_of(item: Type) -> Type:
    return Type("[]", (item,))


def arrows(parts: list[Type], result: Type) -> Type:
    return Type("->", (parts[0], arrows(parts[1:], result))) if parts else result


Scope = dict[str, Type]
Constructor = tuple[str, list[Type]]


@dataclass
class Maker:
    rng: random.Random
    functions: list[tuple[str, Type]] = field(default_factory=list)
    declared: dict[str, list[Constructor]] = field(default_factory=dict)
    names: int = 0

    def fresh(self, stem: str = "x") -> str:
        self.names += 1
        return f"{stem}{self.names}"

    def type(self, depth: int = 2) -> Type:
        """A type that can be compared and shown."""
        if depth == 0 or self.rng.random() < 0.45:
            own = [Type(name) for name in self.declared]
            return self.rng.choice([self.rng.choice(NUMBERS), INTEGER, INT, BOOL, CHAR, *own])
        name, count = self.rng.choice(
            [("[]", 1)] * 5
            + [(",", 2), (",", 2), (",", 3), ("Maybe", 1), ("Either", 2), ("Tree", 1)]
            + [("M.Map", 2), ("S.Set", 1)]
        )
        return Type(name, tuple(self.type(depth - 1) for _ in range(count)))

    def constructors(self, of: Type) -> list[Constructor]:
        """The first is never recursive."""
        parts = list(of.parts)
        built_in: dict[str, list[Constructor]] = {
            "Bool": [("False", []), ("True", [])],
            "Ordering": [("LT", []), ("EQ", []), ("GT", [])],
            "[]": [("[]", []), ("(:)", [*parts, of])],
            ",": [("(" + "," * (len(parts) - 1) + ")", parts)],
            "Maybe": [("Nothing", []), ("Just", parts)],
            "Either": [("Left", parts[:1]), ("Right", parts[1:])],
            "Tree": [("Leaf", []), ("Fork", [of, *parts, of])],
        }
        return (built_in | self.declared).get(of.name, [])

    def literal(self, of: Type) -> str | None:
        if of == CHAR:
            return f"'{self.rng.choice(CHARACTERS)}'"
        if of == INT:
            return f"({self.rng.randint(-1, 6)})"
        if of not in NUMBERS:
            return None
        size = self.rng.choice([3, 3, 10, 200, 1 << 15, 1 << 31, 1 << 70])
        return f"({self.rng.choice([self.rng.randint(-size, size), size, -size, size - 1])})"

    def pattern(self, of: Type, depth: int, scope: Scope) -> str:
        """Adds the pattern's variables to `scope`."""
        roll, options = self.rng.random(), self.constructors(of)
        if depth > 0 and roll < 0.75 and options:
            name, parts = self.rng.choice(options)
            inner = [self.pattern(part, depth - 1, scope) for part in parts]
            text = f"({' '.join([name, *inner])})"
            if roll < 0.1:
                scope[whole := self.fresh()] = of
                return f"{whole}@{text}"
            return text
        if roll < 0.3 and (literal := self.literal(of)):
            return literal
        if roll > 0.9:
            return "_"
        scope[name := self.fresh()] = of
        return f"(!{name})" if roll > 0.85 else name

    def leaf(self, of: Type, scope: Scope) -> str:
        """Every leaf has a known type, so that no type in the program is ambiguous."""
        names = [name for name, known in scope.items() if known == of]
        if names and self.rng.random() < 0.85:
            return self.rng.choice(names)
        if of.name == "->":
            return self.function(of, 0, scope)
        if of.name == "[]":
            items = [self.leaf(of.parts[0], scope) for _ in range(self.rng.randint(0, 4))]
            return f"([{', '.join(items)}] :: {of})"
        if of.name in ("M.Map", "S.Set"):
            item = Type(",", of.parts) if of.name == "M.Map" else of.parts[0]
            return f"({of.name[0]}.fromList {self.leaf(list_of(item), scope)})"
        if literal := self.literal(of):
            return f"({literal} :: {of})"
        options = self.constructors(of)
        name, parts = self.rng.choice([option for option in options if of not in option[1]])
        return f"({' '.join([name, *(self.leaf(part, scope) for part in parts)])} :: {of})"

    def function(self, of: Type, depth: int, scope: Scope) -> str:
        name = self.fresh()
        body = self.expression(of.parts[1], depth, scope | {name: of.parts[0]})
        return f"(\\({name} :: {of.parts[0]}) -> {body})"

    def expression(self, of: Type, depth: int, scope: Scope) -> str:
        if depth <= 0:
            return self.leaf(of, scope)
        forms: list[Callable[[Type, int, Scope], str]] = [self.call] * 9
        forms += [self.case, self.case, self.let, self.let, self.conditional, self.construct]
        if of.name == "->":
            forms = [self.call, self.function, self.function]
        if of.name in ("[]", "Maybe"):
            forms += [self.statements] * 3
        return self.rng.choice(forms)(of, depth - 1, scope)

    def call(self, of: Type, depth: int, scope: Scope) -> str:
        """A known function, given as many arguments as make it the wanted type."""
        options, weights = [], []
        for name, result in [*self.functions, *scope.items()]:
            parts: list[Type] = []
            while result.name == "->":
                parts, result = [*parts, result.parts[0]], result.parts[1]
                known: dict[str, Type] = {}
                if result.fits(of, known) and all(may_be(*pair) for pair in known.items()):
                    options.append((name, parts, known))
                    weights.append(20 if name in scope else 1 if result.name[0].islower() else 4)
        if not options:
            return self.leaf(of, scope)
        name, parts, known = self.rng.choices(options, weights)[0]
        for variable in sorted(arrows(parts, of).variables() - known.keys()):
            around = [found for found in scope.values() if may_be(variable, found)]
            any_type = self.rng.choice(NUMBERS) if variable in "nm" else self.type(1)
            known[variable] = self.rng.choice([any_type, *around[-2:]])
        arguments = [self.expression(part.put(known), depth, scope) for part in parts]
        return f"({name} {' '.join(arguments)} :: {of})"

    def construct(self, of: Type, depth: int, scope: Scope) -> str:
        if not (options := self.constructors(of)):
            return self.call(of, depth, scope)
        name, parts = self.rng.choice(options)
        return f"({' '.join([name, *(self.expression(p, depth, scope) for p in parts)])} :: {of})"

    def conditional(self, of: Type, depth: int, scope: Scope) -> str:
        test, yes, no = (self.expression(wanted, depth, scope) for wanted in (BOOL, of, of))
        return f"(if {test} then {yes} else {no})"

    def branch(self, arrow: str, of: Type, depth: int, scope: Scope) -> str:
        """What follows a pattern: a body, or guards that may all fail."""
        if self.rng.random() < 0.6:
            return f"{arrow} {self.expression(of, depth, scope)}"
        tested, inner = self.type(1), dict(scope)
        value = self.expression(tested, depth - 1, scope)
        guard = f"{self.pattern(tested, 1, inner)} <- {value}"
        test, body = self.expression(BOOL, depth - 1, inner), self.expression(of, depth, inner)
        return f"| {guard}, {test} {arrow} {body}"

    def case(self, of: Type, depth: int, scope: Scope) -> str:
        tested = self.rng.choice([self.type(), *(t for t in scope.values() if t.name != "->")])
        branches = []
        for _ in range(self.rng.randint(1, 3)):
            inner = dict(scope)
            pattern = self.pattern(tested, 2, inner)
            branches.append(f"{pattern} {self.branch('->', of, depth - 1, inner)}")
        branches.append(f"_ -> {self.leaf(of, scope)}")
        return f"(case {self.expression(tested, depth, scope)} of {{ {'; '.join(branches)} }})"

    def let(self, of: Type, depth: int, scope: Scope) -> str:
        first, second, one, other = self.fresh(), self.fresh(), self.type(1), self.type(1)
        roll = self.rng.randrange(4)
        if roll == 0:
            pair = self.expression(Type(",", (one, other)), depth, scope)
            binding, bound = f"({first}, {second}) = {pair}", {first: one, second: other}
        elif roll == 1:
            binding = self.recursion(first, one, other, depth, scope, "; ")
            bound = {first: arrows([list_of(one), other], other)}
        else:
            # The second binding is never needed, and must never be evaluated.
            one = Type("->", (one, other)) if roll == 2 else one
            binding = f"{first} = {self.expression(one, depth, scope)}; {second} = undefined"
            bound = {first: one}
        return f"(let {{ {binding} }} in {self.expression(of, depth, scope | bound)})"

    def recursion(self, name: str, item: Type, of: Type, depth: int, scope: Scope, gap: str) -> str:
        """The clauses of a function of a list and an accumulator, which calls itself once."""
        head, tail, total, result = (self.fresh() for _ in range(4))
        inner = scope | {head: item, total: of}
        again = f"{name} {tail} {self.expression(of, depth - 1, inner)}"
        if self.rng.random() < 0.6:
            again = (
                f"{self.expression(of, depth, inner | {result: of})} where {{ {result} = {again} }}"
            )
        clauses = [
            f"{name} :: {arrows([list_of(item), of], of)}",
            f"{name} [] {total} = {self.expression(of, depth - 1, scope | {total: of})}",
            f"{name} ({head} : {tail}) {total} = {again}",
        ]
        return gap.join(clauses)

    def statements(self, of: Type, depth: int, scope: Scope) -> str:
        """A comprehension or a `do`, whose patterns may fail."""
        inner, steps = dict(scope), []
        for _ in range(self.rng.randint(1, 2)):
            item = self.type(1)
            source = self.expression(Type(of.name, (item,)), depth, inner)
            source = f"take 5 {source}" if of.name == "[]" else source
            steps.append(f"{self.pattern(item, 1, inner)} <- {source}")
        test, result = (
            self.expression(BOOL, depth, inner),
            self.expression(of.parts[0], depth, inner),
        )
        if of.name == "[]" and self.rng.random() < 0.7:
            return f"[{result} | {', '.join([*steps, test])}]"
        return f"(do {{ {'; '.join(steps)}; guard {test}; return {result} }})"

    def data(self) -> str:
        name, texts = self.fresh("T"), []
        options: list[Constructor] = []
        for index in range(self.rng.randint(1, 4)):
            own = [Type(name)] * (index > 0)
            parts = [self.rng.choice([self.type(1), *own]) for _ in range(self.rng.randint(0, 3))]
            fields = [self.rng.choice(["", "", "!"]) + str(part) for part in parts]
            options.append((constructor := self.fresh("C"), parts))
            if self.rng.random() < 0.3:
                fields = ["{" + ", ".join(f"{self.fresh('f')} :: {f}" for f in fields) + "}"]
            texts.append(" ".join([constructor, *fields]))
        self.declared[name] = options
        return f"data {name} = {' | '.join(texts)} deriving (Eq, Ord, Show, Read)"

    def definition(self) -> str:
        name, result, parts = self.fresh("g"), self.type(), [self.type(), self.type(1)]
        if self.rng.random() < 0.4:
            text = self.recursion(name, parts[1], result, 2, {}, "\n")
            self.functions += [(name, arrows([list_of(parts[1]), result], result))] * 4
            return text
        clauses = [f"{name} :: {arrows(parts, result)}"]
        for _ in range(self.rng.randint(1, 3)):
            scope: Scope = {}
            patterns = " ".join(self.pattern(part, 2, scope) for part in parts)
            clauses.append(f"{name} {patterns} {self.branch('=', result, 2, scope)}")
        clauses.append(f"{name} _ _ = {self.leaf(result, {})}")
        self.functions += [(name, arrows(parts, result))] * 4
        return "\n".join(clauses)


def may_be(variable: str, found: Type) -> bool:
    """The variables `n` and `m` stand for numbers, and the others for whatever can be shown."""
    return found in NUMBERS if variable in "nm" else "->" not in str(found)


def program(seed: int, lines: int = 12) -> str:
    maker = Maker(random.Random(seed))
    for line in LIBRARY.splitlines():
        names, _, signature = line.rpartition(" :: ")
        maker.functions += [(name, parse_type(signature)) for name in names.split("; ") if name]
    pieces = [HEADER, maker.data(), maker.data(), *(maker.definition() for _ in range(4))]
    shown = [maker.expression(maker.type(), 3, {}) for _ in range(lines)]
    return "\n\n".join([*pieces, "main :: IO ()\nmain = do"]) + "".join(
        f"\n  putStrLn (take 300 (show {expression}))" for expression in shown
    )


if __name__ == "__main__":
    print(program(int(sys.argv[1])))
