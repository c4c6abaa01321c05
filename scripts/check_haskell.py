#!/usr/bin/env python3
"""Holds zxski's Haskell to GHC's, and runs the Haskell examples from tape on Sinclair's ROM.

usage: check_haskell.py ZXSKI [--programs N] [--seed N]

Needs `runghc`, with mtl, and `pip install skoolkit`. There are three checks:

  - The outputs in haskell/tests/programs, which `cargo test` holds zxski to, are GHC's.
  - Random programs print what they print under GHC. ZXSKI_FUZZ multiplies their number.
  - Each example, loaded by realrom.py, ends with the rows that GHC prints.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import random_haskell

ROOT = Path(__file__).resolve().parent.parent
LIMIT_STATUS = 3
# What is typed at the examples that read. A second line would come before they are ready for it.
TYPED = {"lisp.hs": ["((fn (n) (* n (* n n))) 123456789)"]}


class Difference(Exception):
    pass


def run(*command: str | Path, typed: str = "") -> subprocess.CompletedProcess[str]:
    environment = os.environ | {"LC_ALL": "C.UTF-8"}
    return subprocess.run(
        command, input=typed, capture_output=True, encoding="utf-8", env=environment, timeout=600
    )


def output(*command: str | Path, typed: str = "") -> str:
    done = run(*command, typed=typed)
    if done.returncode != 0:
        raise Difference(f"{command[0]} gave status {done.returncode}: {done.stderr[:600]}")
    return done.stdout


def ghc(program: Path, typed: str = "") -> str:
    return output("runghc", "--ghc-arg=-w", program, typed=typed)


def compare(what: str, ours: str, theirs: str) -> None:
    for number, (one, other) in enumerate(zip(ours.split("\n"), theirs.split("\n"), strict=False)):
        if one != other:
            raise Difference(f"{what}, line {number + 1}:\n  ours: {one}\n  GHC:  {other}")
    if ours != theirs:
        raise Difference(f"{what} has {len(ours)} characters, and GHC prints {len(theirs)}")


def stored_output(program: Path) -> None:
    compare("the .out file", program.with_suffix(".out").read_text("utf-8"), ghc(program))


def random_program(zxski: str, folder: Path, seed: int) -> None:
    """With 64 bits the output is GHC's. With 16 it is that too, or stops short at an overflow."""
    program = folder / f"random{seed}.hs"
    program.write_text(random_haskell.program(seed))
    theirs = ghc(program)
    compare("with 64 bits", output(zxski, "run", program, "--int-bits", "64"), theirs)
    narrow = run(zxski, "run", program)
    if narrow.returncode == LIMIT_STATUS and "Int overflow" in narrow.stderr:
        theirs = theirs[: len(narrow.stdout)]
    elif narrow.returncode != 0:
        raise Difference(f"status {narrow.returncode}: {narrow.stderr[:600]}")
    compare("with 16 bits", narrow.stdout, theirs)


def example(zxski: str, folder: Path, program: Path) -> None:
    typed = TYPED.get(program.name, [])
    rows = ghc(program, "".join(f"{line}\n" for line in typed)).splitlines()
    if typed:
        # On a screen, what was typed stands between a prompt and its answer.
        rows = [row.removeprefix("> ") for row in rows[:-1]]
    tape = folder / f"{program.stem}.tap"
    output(zxski, "build", program, "-o", tape)
    keys = [word for line in typed for word in ("--type", line)]
    realrom = [sys.executable, str(ROOT / "scripts/realrom.py"), str(tape), *keys]
    screen = output(*realrom, "--until", rows[-1].rstrip(), "--seconds", "150")
    seen = iter(row.rstrip() for row in screen.splitlines())
    if not all(row.rstrip() in seen for row in rows):
        raise Difference(f"the screen lacks some of GHC's rows:\n{screen}")


def attempt(name: str, check: Callable[[], None]) -> bool:
    try:
        check()
    except Difference as difference:
        print(f"FAIL {name}: {difference}", flush=True)
        return False
    return True


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("zxski")
    parser.add_argument("--programs", type=int, default=20 * int(os.environ.get("ZXSKI_FUZZ", 1)))
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor(os.cpu_count()) as pool:
        folder = Path(name)
        checks: dict[str, Callable[[], None]] = {}
        for program in sorted(ROOT.glob("examples/*.hs")):
            # GHC has no such module, and check_spectrum.py runs those that import it.
            if "import Spectrum" not in program.read_text():
                checks[program.name] = partial(example, options.zxski, folder, program)
        for program in sorted(ROOT.glob("haskell/tests/programs/*.hs")):
            checks[program.name] = partial(stored_output, program)
        for seed in range(options.seed, options.seed + options.programs):
            checks[f"random_haskell.py {seed}"] = partial(
                random_program, options.zxski, folder, seed
            )
        passed = sum(pool.map(attempt, checks, checks.values()))
    print(f"{passed} of {len(checks)} checks passed")
    return int(passed != len(checks))


if __name__ == "__main__":
    sys.exit(main())
