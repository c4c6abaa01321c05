#!/usr/bin/env python3
"""Deletes instructions of z80-target/asm/machine, one at a time, to see that `diff` notices.

usage: check_mutants.py ZXSKI [--all] [--sample N] [--seed S] [--only REGEX] [--programs N]

Each runtime that lacks an instruction is given to `diff --random`. A program that caught one is
tried first on the next, which it usually catches too. It fails if one is missed that
unseen_instructions.txt does not list with a reason. Those that are listed are not tried.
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
LEAST_CAUGHT = 0.92
# How many of the programs that caught earlier runtimes are tried before a search.
CATCHERS = 8
# Random programs use no devices, since not every machine has them. This one plots a pixel and asks
# for it, reads the font, gives one operand too many, and then asks for a device that there is not.
DEVICES = """
plot = operand 3 (operand 4 (device 4 (K point)))
point = operand 3 (operand (I 4) (device 7 (P peek)))
peek = operand 15881 (device (I 9) (B (P extra) (add 256)))
extra = operand 16384 (operand 7 (operand 1 (operand 2 (operand 3 (operand 4 (operand 5 poke))))))
poke = device 10 (K (device 300 (K (P I 256))))
plot .style text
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


def diff(zxski: str, *arguments: str | Path) -> tuple[bool, str | None, float]:
    """Whether `diff` objects, the random program that it prints, and its processor time."""
    command = [zxski, "diff", "--json", *arguments]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        assert process.stdout
        text = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    report = json.loads(text)  # a crash prints none, and is no catch
    return report["same"] is not True, report["program"], usage.ru_utime + usage.ru_stime


def hunt(zxski: str, programs: int, group: list[Mutant]) -> list[tuple[Mutant, bool, float]]:
    """Whether each mutant is caught, and in how many seconds."""
    catchers: list[str] = []
    results = []
    for mutant in group:
        with tempfile.TemporaryDirectory() as name:
            runtime, file = Path(name, "runtime"), Path(name, "catcher.graph")
            mutant.write(runtime)
            is_caught, seconds = False, 0.0
            for catcher in [*catchers[:CATCHERS], DEVICES]:
                file.write_text(catcher)
                is_caught, _, seconds = diff(zxski, file, "--runtime", runtime)
                if is_caught:
                    catchers = [catcher, *(other for other in catchers if other != catcher)]
                    break
            # A few lines are assembled only for the 16K, and a few need a long run.
            for count, more in [(programs, "--on=48k"), (50, "--on=16k"), (200, "--max=140000")]:
                if not is_caught:
                    search = ["--random", str(count), "--seed", "1", "--no-shrink", more]
                    is_caught, program, seconds = diff(zxski, *search, "--runtime", runtime)
                    catchers[:0] = [program] if program else []
        verdict = "caught" if is_caught else "MISSED"
        print(f"{verdict} in {seconds:5.2f} s, line {mutant.line}: {mutant.name}", flush=True)
        results.append((mutant, is_caught, seconds))
    return results


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("zxski")
    parser.add_argument("--all", action="store_true", help="every instruction, and not a sample")
    parser.add_argument("--sample", type=int, default=50, help="how many instructions")
    parser.add_argument("--seed", default="1", help="what the sample comes from")
    parser.add_argument("--only", help="every instruction whose name matches this expression")
    parser.add_argument("--programs", type=int, default=1000, help="the most for each runtime")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    args = parser.parse_args()

    every, listed = list(mutants()), unseen()
    faults = [f"no such instruction: {name}" for name in listed - {it.name for it in every}]
    chosen = [it for it in every if it.name not in listed and re.search(args.only or "", it.name)]
    if not args.all and not args.only:
        chosen.sort(key=lambda it: hashlib.sha256(f"{args.seed} {it.name}".encode()).digest())
        chosen = sorted(chosen[: args.sample], key=every.index)
    with tempfile.TemporaryDirectory() as name:
        (file := Path(name, "devices.graph")).write_text(DEVICES)
        for program in [[str(file)], ["--random", "20", "--seed", "1"]]:
            if diff(args.zxski, *program, "--runtime", ASM)[0]:
                sys.exit("diff objects to the sources as they are, so it would catch anything")

    groups = [chosen[at : at + 100] for at in range(0, len(chosen), 100)]
    with ThreadPoolExecutor(args.jobs) as pool:
        hunts = pool.map(lambda group: hunt(args.zxski, args.programs, group), groups)
        results = [result for found in hunts for result in found]
    missed = [mutant for mutant, is_caught, _ in results if not is_caught]
    slowest = max((seconds for _, is_caught, seconds in results if is_caught), default=0)
    print(f"caught {len(results) - len(missed)} of {len(results)}, the slowest in {slowest:.1f} s")
    print(f"{len(listed)} of all {len(every)} instructions are listed as unseen")
    faults += [f"missed, and not listed: {mutant.name}" for mutant in missed]
    if len(listed) > (1 - LEAST_CAUGHT) * len(every):
        faults.append(f"over {1 - LEAST_CAUGHT:.0%} of the instructions are listed as unseen")
    sys.stderr.writelines(fault + "\n" for fault in faults)
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
