#!/usr/bin/env python3
"""Fails if modules with the same parent import each other in a circle.

usage: check_imports.py

A module counts together with all that is inside it. A name that a parent only hands on with `use`
is traced to the module that defines it. Tests, and modules without a file, are passed over.
"""

import graphlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Name = tuple[str, ...]

COMMENT_OR_STRING = re.compile(r"""//[^\n]*|'(?:\\.|[^\\'])'|"(?:\\.|[^\\"])*\"""", re.DOTALL)
INLINE_MODULE = re.compile(r"^(?:pub\S* )?mod \w+ \{$.*?^\}", re.DOTALL | re.MULTILINE)
USE = re.compile(r"\buse\s+([^;]+);")
PATH = re.compile(r"\b(?:crate|super)(?:::\w+)+")


def leaves(tree: str) -> Iterator[tuple[str, Name]]:
    """Each name that a `use` brings in, with its whole path."""
    stack: list[Name] = [()]
    path: Name = ()
    words = iter(re.findall(r"\w+|[{},*]", tree + ","))
    alias = None
    for word in words:
        if word == "{":
            stack.append(stack[-1] + path)
        elif word == "as":
            alias = next(words)
            continue
        elif word not in "},":
            path += () if word == "self" else (word,)
            continue
        elif path:
            yield alias or path[-1], stack[-1] + path
        if word == "}":
            stack.pop()
        path, alias = (), None


class Crate:
    def __init__(self, sources: dict[Name, str]) -> None:
        code = {module: COMMENT_OR_STRING.sub("", text) for module, text in sources.items()}
        self.code = {module: INLINE_MODULE.sub("", text) for module, text in code.items()}
        self.uses = {
            module: [leaf for tree in USE.findall(text) for leaf in leaves(tree)]
            for module, text in self.code.items()
        }

    def home(self, module: Name, path: Name) -> Name:
        """The module that defines what `path` names, as `module` spells it."""
        for index, part in enumerate(path):
            if part == "crate":
                module = ()
            elif part == "super":
                module = module[:-1]
            elif module + (part,) in self.code:
                module += (part,)
            elif index > 0 and part in (handed_on := dict(self.uses.get(module, []))):
                return self.home(module, handed_on[part])
            else:
                break
        return module

    def circles(self) -> Iterator[str]:
        families: dict[Name, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for module, text in self.code.items():
            written = [tuple(path.split("::")) for path in PATH.findall(USE.sub("", text))]
            for path in written + [path for _, path in self.uses[module]]:
                pairs = enumerate(zip(module, self.home(module, path), strict=False))
                for depth, (user, used) in pairs:
                    if user != used:
                        families[module[:depth]][user].add(used)
                        break
        for parent, graph in families.items():
            try:
                graphlib.TopologicalSorter(graph).prepare()
            except graphlib.CycleError as error:
                yield " -> ".join("::".join((*parent, name)) for name in reversed(error.args[1]))


def read(folder: Path) -> Crate:
    sources = {}
    for file in folder.rglob("*.rs"):
        parts = file.relative_to(folder).with_suffix("").parts
        if "tests" not in parts:
            is_parent = parts[-1] == "mod" or parts in [("lib",), ("main",)]
            sources[parts[:-1] if is_parent else parts] = file.read_text(encoding="utf-8")
    return Crate(sources)


def main() -> None:
    planted = {(): "pub use b::B;", ("a",): "use crate::{B};", ("b",): "fn f() { super::a::g() }"}
    if not list(Crate(planted).circles()):
        sys.exit("the check misses a circle that was planted")
    folders = sorted(manifest.parent / "src" for manifest in ROOT.glob("*/Cargo.toml"))
    found = [f"{it.parent.name}: {circle}" for it in folders for circle in read(it).circles()]
    if found:
        sys.exit("\n".join(["these modules import each other:", *found]))
    print(f"no circle of imports in {len(folders)} crates")


if __name__ == "__main__":
    main()
