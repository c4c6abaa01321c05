#!/usr/bin/env python3
"""Deletes instructions of z80-target/asm/machine, one at a time, to see that `diff` notices.

usage: check_mutants.py ZXSKI [--all | --listed] [--sample N] [--seed S] [--only REGEX] [--jobs N]

Each runtime that lacks an instruction is given to `diff --random`. A program that caught one is
tried first on the next, which it usually catches too. It fails if one is missed that
unseen_instructions.txt does not list with a reason. Those that are listed are tried only with
--listed, which fails if one of them is caught.
"""

import argparse
import hashlib
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ASM = Path(__file__).resolve().parent.parent / "z80-target" / "asm"
UNSEEN = Path(__file__).with_name("unseen_instructions.txt")
MNEMONICS = (
    "adc|add|and|bit|call|ccf|cp|cpi|cpir|cpl|dec|di|djnz|ei|ex|exx|in|inc|jp|jr|ld|ldd|lddr|ldi|"
    "ldir|neg|nop|or|out|pop|push|res|ret|rl|rla|rlc|rlca|rr|rra|rrc|rrca|sbc|scf|set|sla|sra|srl|"
    "sub|xor"
)
INSTRUCTION = re.compile(rf"(\w+:)?\s+((?:{MNEMONICS})\b[^;]*)")
ROUTINE = re.compile(r"([a-zA-Z]\w*)(?::|\s+macro\b)")
# The list may not grow to leave less than this share of the instructions.
LEAST_CAUGHT = 0.98
# How many of the programs that caught earlier runtimes are tried before a search.
CATCHERS = 8
# The searches, in turn. Some lines are assembled only for the 16K, or only for compiled code, and
# a console may happen to leave a register as the machine needs it.
SEARCHES = [
    ["--random", "512", "--on", "48k"],
    ["--random", "150", "--backend", "code"],
    ["--random", "150", "--on", "16k"],
    ["--random", "50", "--on", "cpm"],
]
# Random compiled programs are `fun`, which has no big integers, and no pair that outlives the
# selections from it. This has both, and enough live cells to leave little room.
HASKELL = """
halves :: Int -> [Int] -> ([Int], [Int])
halves 0 xs = (xs, xs)
halves n (x : xs) = let (a, b) = halves (n - 1) xs in (x : a, b)

turn :: Int -> [[Int]]
turn n = let p = halves (n `mod` 3) [1 .. 4]; (a, b) = p in [fst p, big n, both p, a, b]

both :: ([Int], [Int]) -> [Int]
both p = [fromEnum (p < ([], []))]

big :: Int -> [Int]
big n = [fromInteger (iterate (* 3 ^ 20) 1 !! 12 * toInteger n `mod` 100)]

main = let kept = map (sum . concat . turn) [1 .. 220] in print (sum kept, sum (reverse kept))
"""


@dataclass(frozen=True)
class Mutant:
    file: str
    line: int
    # The file, the routine and the instruction, which stay the same when other lines move.
    name: str

    def write(self, folder: Path) -> None:
        lines = (ASM / self.file).read_text().splitlines()
        found = INSTRUCTION.match(lines[self.line - 1])
        assert found
        lines[self.line - 1] = found[1] or ""
        (folder / self.file).parent.mkdir(parents=True)
        (folder / self.file).write_text("\n".join(lines) + "\n")


def mutants() -> Iterator[Mutant]:
    for path in sorted((ASM / "machine").rglob("*.asm")):
        file, routine, seen = path.relative_to(ASM).as_posix(), "", Counter[str]()
        for number, line in enumerate(path.read_text().splitlines(), 1):
            if start := ROUTINE.match(line):
                routine = start[1]
            if found := INSTRUCTION.match(line):
                name = f"{file.removeprefix('machine/')} {routine}: {found[2].strip()}"
                seen[name] += 1
                yield Mutant(file, number, name + (f" #{seen[name]}" if seen[name] > 1 else ""))


def unseen() -> set[str]:
    """The names in the list. Each is indented, under its reason."""
    return {line.strip() for line in UNSEEN.read_text().splitlines() if line.startswith(" ")}


@dataclass(frozen=True)
class Report:
    # Whether the machines did the same. That is not known if there is an error.
    same: bool | None
    error: str | None
    # The random program on which they did not.
    program: str | None
    seconds: float


def diff(zxski: str, *arguments: str | Path) -> Report:
    command = [zxski, "diff", "--json", *arguments]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        assert process.stdout
        text = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    report = json.loads(text)  # a crash prints none, and is no catch
    error = report["error"] and report["error"]["message"]
    return Report(report["same"], error, report["program"], usage.ru_utime + usage.ru_stime)


def searches(folder: Path) -> list[list[str]]:
    """The arguments of each `diff` that a runtime has to get past."""
    (file := folder / "pairs.hs").write_text(HASKELL)
    seeded = [[*search, "--seed", "1", "--no-shrink"] for search in SEARCHES]
    return [*seeded, [str(file), "--backend", "code", "--cells", "700"]]


def hunt(zxski: str, mutant: Mutant, catchers: list[str]) -> tuple[str, float]:
    """Whether `mutant` is caught, is refused by the builder or is MISSED, and how long the `diff`
    that said so took. The graph that catches it goes to the front of `catchers`."""
    with tempfile.TemporaryDirectory() as name:
        runtime, file = Path(name, "runtime"), Path(name, "catcher.graph")
        mutant.write(runtime)
        for attempt in [*catchers[:CATCHERS], *searches(Path(name))]:
            if isinstance(attempt, str):
                file.write_text(attempt)
            arguments = [str(file)] if isinstance(attempt, str) else attempt
            report = diff(zxski, *arguments, "--runtime", runtime)
            if report.error:
                print(f"    {report.error}")
                return "refused", report.seconds
            if report.same:
                continue
            if isinstance(attempt, str):
                catchers.remove(attempt)
                catchers.insert(0, attempt)
            elif report.program and "code" not in attempt:
                file.write_text(report.program)
                if not diff(zxski, file, "--runtime", ASM).same:
                    sys.exit(f"this fails on the sources as they are:\n{report.program}")
                catchers.insert(0, report.program)
            return "caught", report.seconds
        return "MISSED", report.seconds


def hunt_group(zxski: str, group: list[Mutant]) -> list[tuple[Mutant, bool, float]]:
    """Whether `diff` objects to each of these neighbours, and in how many seconds."""
    catchers: list[str] = []
    results = []
    for mutant in group:
        verdict, seconds = hunt(zxski, mutant, catchers)
        print(f"{verdict} in {seconds:5.2f} s, line {mutant.line}: {mutant.name}", flush=True)
        results.append((mutant, verdict != "MISSED", seconds))
    return results


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("zxski")
    parser.add_argument("--all", action="store_true", help="every instruction, and not a sample")
    parser.add_argument("--sample", type=int, default=50, help="how many instructions")
    parser.add_argument("--seed", default="1", help="what the sample comes from")
    parser.add_argument("--only", help="every instruction whose name matches this expression")
    parser.add_argument("--listed", action="store_true", help="those that are listed as unseen")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    args = parser.parse_args()

    every, listed = list(mutants()), unseen()
    faults = [f"no such instruction: {name}" for name in listed - {it.name for it in every}]
    chosen = [it for it in every if (it.name in listed) == args.listed]
    chosen = [it for it in chosen if re.search(args.only or "", it.name)]
    if not (args.all or args.only or args.listed):
        chosen.sort(key=lambda it: hashlib.sha256(f"{args.seed} {it.name}".encode()).digest())
        chosen = sorted(chosen[: args.sample], key=every.index)
    with tempfile.TemporaryDirectory() as name:
        for search in searches(Path(name)):
            if not diff(args.zxski, *search, "--runtime", ASM).same:
                sys.exit("diff objects to the sources as they are, so it would catch anything")

    size = max(1, min(100, len(chosen) // args.jobs))
    groups = [chosen[at : at + size] for at in range(0, len(chosen), size)]
    with ThreadPoolExecutor(args.jobs) as pool:
        hunts = pool.map(lambda group: hunt_group(args.zxski, group), groups)
        results = [result for found in hunts for result in found]
    missed = [mutant for mutant, is_caught, _ in results if not is_caught]
    slowest = max((seconds for _, is_caught, seconds in results if is_caught), default=0)
    print(f"caught {len(results) - len(missed)} of {len(results)}, the slowest in {slowest:.1f} s")
    print(f"{len(listed)} of all {len(every)} instructions are listed as unseen")
    if args.listed:
        faults += [f"listed, and caught: {it.name}" for it, is_caught, _ in results if is_caught]
    else:
        faults += [f"missed, and not listed: {mutant.name}" for mutant in missed]
    if len(listed) > (1 - LEAST_CAUGHT) * len(every):
        faults.append(f"over {1 - LEAST_CAUGHT:.0%} of the instructions are listed as unseen")
    sys.stderr.writelines(fault + "\n" for fault in faults)
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
