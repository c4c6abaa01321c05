#!/usr/bin/env python3
"""Measures zxski against Mini-SK, and prints the tables of docs/performance.md.

usage: bench.py ZXSKI [--minisk PATH] [--growth] [--profile] [--check] [--record]

ZXSKI is a release build. Each program in bench/spectrum is built to a tape and timed in T-states,
under realrom.py (which needs `pip install skoolkit`) and in our own emulator. With --minisk, each
in bench/native is timed beside that binary, which should be compiled with `-O3 -DNDEBUG
-DMAX_APPS=32000 -DMAX_STACK=30000`. --growth shows how cost follows the live data and the work,
and --profile where the T-states go.

--check fails if a program's T-states have grown by more than 2% over bench/spectrum/tstates.json,
if a ratio misses its goal, if the two simulators disagree, or if a tape fails on a 128K. --record
rewrites that file.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from time import perf_counter
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SPECTRUM, NATIVE = ROOT / "bench/spectrum", ROOT / "bench/native"
RECORD = SPECTRUM / "tstates.json"
TOLERANCE = 0.02
FRAME = 69_888  # realrom.py looks at the screen once a frame
GOALS = {".msk": (11, 8), ".fun": (20, 0)}  # the least mean ratio, and the least of any program
ROUNDS = 7
# bench_compiled.py measures the other back end.
GRAPH = ("--backend", "combinators")
ROUTINES = 14


@dataclass
class Tape:
    """One program on a 48K."""

    path: Path
    minisk: int
    real: int
    ours: int
    reductions: int

    @property
    def ratio(self) -> float:
        return self.minisk / self.real


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    for row in [header, ["---"] + ["---:"] * (len(header) - 1), *rows]:
        print("| " + " | ".join(row) + " |")
    print()


def output(*command: str | Path, typed: str = "") -> str:
    done = subprocess.run(command, input=typed, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def run_json(zxski: str, *arguments: str | Path) -> Any:
    return json.loads(output(zxski, *arguments, "--json"))


def time_tape(zxski: str, path: Path, baseline: Any, models: Sequence[str]) -> Tape:
    """Times the tape on the last of `models`."""
    result = baseline["result"]
    run = run_json(zxski, "run", path, "--on", "48k", *GRAPH)
    if (run["result"] or run["output"]) != result:
        sys.exit(f"{path.name} gave {run}, and not {result}")
    with tempfile.TemporaryDirectory() as folder:
        tape = Path(folder, "bench.tap")
        output(zxski, "build", path, "-o", tape, *GRAPH)
        realrom = [sys.executable, str(ROOT / "scripts/realrom.py"), str(tape), "--until", result]
        screens = [output(*realrom, "--model", model) for model in models]
    real, stats = int(screens[-1].split()[-2]), run["stats"]
    return Tape(path, baseline["minisk_tstates"], real, stats["tstates"], stats["reductions"])


def spectrum(zxski: str, models: Sequence[str]) -> list[Tape]:
    baseline = json.loads((SPECTRUM / "baseline.json").read_text())
    paths = [path for suffix in GOALS for path in sorted(SPECTRUM.glob("*" + suffix))]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        tapes = list(pool.map(lambda p: time_tape(zxski, p, baseline[p.stem], models), paths))
    rows = []
    for suffix in GOALS:
        group = [tape for tape in tapes if tape.path.suffix == suffix]
        for tape in group:
            counts = [tape.reductions, tape.ours, tape.real, tape.minisk]
            rows.append([tape.path.name, *(f"{count:,}" for count in counts), f"{tape.ratio:.1f}"])
        mean = geometric_mean(tape.ratio for tape in group)
        rows.append([f"**mean of {suffix}**", "", "", "", "", f"**{mean:.1f}**"])
    table(["program", "reductions", "our emulator", "realrom.py", "Mini-SK", "ratio"], rows)
    return tapes


def faults(tapes: Sequence[Tape]) -> list[str]:
    recorded, found = json.loads(RECORD.read_text()), []
    for tape in tapes:
        name = tape.path.name
        if tape.ours > recorded[name] * (1 + TOLERANCE):
            found.append(f"{name} has grown from {recorded[name]:,} to {tape.ours:,} T-states")
        if abs(tape.ours - tape.real) > max(tape.real * TOLERANCE, FRAME):
            found.append(f"{name}: we count {tape.ours:,} T-states, and realrom.py {tape.real:,}")
    for suffix, (mean, least) in GOALS.items():
        ratios = [tape.ratio for tape in tapes if tape.path.suffix == suffix]
        if geometric_mean(ratios) < mean or min(ratios) < least:
            found.append(
                f"the {suffix} programs miss their goal of {mean}, with none under {least}"
            )
    return found


def measure(command: Sequence[str | Path], source: Path) -> tuple[float, int, str]:
    """The seconds, the peak kilobytes and the output of a whole process, which reads `source`."""
    with source.open() as stdin:
        start = perf_counter()
        process = subprocess.Popen(command, stdin=stdin, stdout=subprocess.PIPE, text=True)
        assert process.stdout is not None
        text = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"{command[0]} failed on {source.name}:\n{text}")
        return perf_counter() - start, usage.ru_maxrss, text


def native(zxski: str, minisk: str) -> None:
    baseline, rows, ratios = json.loads((NATIVE / "baseline.json").read_text()), [], []
    for path in sorted(NATIVE.glob("*.msk")):
        commands: list[list[str | Path]] = [[zxski, "run", path, "--on", "native"], [minisk]]
        rounds = [[measure(command, path) for command in commands] for _ in range(ROUNDS)]
        if not all(baseline[path.stem]["result"] in run[2].split() for run in rounds[0]):
            sys.exit(f"{path.name} gave a wrong result: {rounds[0]}")
        ours, theirs = (min(run[0] for run in runs) for runs in zip(*rounds, strict=True))
        ratios.append(theirs / ours)
        rows.append([path.name, f"{ours * 1000:.0f}", f"{theirs * 1000:.0f}", f"{ratios[-1]:.1f}"])
    rows.append(["**mean**", "", "", f"**{geometric_mean(ratios):.1f}**"])
    table(["program", "zxski, ms", "Mini-SK, ms", "ratio"], rows)


def growth(zxski: str) -> None:
    # A file's later terms stay live while its first one runs, and `#n` takes n cells.
    work, rows = (SPECTRUM / "nfib.msk").read_text(), []
    cells = run_json(zxski, "eval", "--lang", "msk", work, "--on", "48k")["stats"]["heap_cells"]
    for share in (10, 50, 90):
        text = f"{work} @@KI#{cells * share // 100 - 100}"
        stats = run_json(zxski, "eval", "--lang", "msk", text, "--on", "48k")["stats"]
        full, cost = stats["peak_cells"] / cells, stats["tstates"] / stats["reductions"]
        rows.append([f"{full:.0%}", str(stats["collections"]), f"{cost:,.0f}"])
    table(["heap full", "collections", "T-states a reduction"], rows)

    tree, rows = (SPECTRUM.parent / "growth" / "tree.fun").read_text(), []
    for keys, rounds in [(120, 400), (1500, 1000)]:
        text = f"{tree}main = grow {keys} {rounds}"
        run = run_json(zxski, "eval", "--lang", "fun", "--on", "48k", *GRAPH, "\n" + text)
        stats = run["stats"]
        full = stats["peak_cells"] / stats["heap_cells"]
        cost = stats["tstates"] / stats["reductions"]
        rows.append(
            [run["output"].strip(), f"{full:.0%}", str(stats["collections"]), f"{cost:,.0f}"]
        )
    table(["keys", "heap full", "collections", "T-states a reduction"], rows)

    # Counting by `C + 1` keeps nothing. By `+ I 1`, it keeps a frame for each addition.
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "count.msk")
        for name, shape in [("work", "@@@@#{}#10@@C+1I0"), ("live data", "@@@@B#3@#{}#10@@+I1 0")]:
            for digits in (5, 6, 7):
                path.write_text(shape.format(digits + (name == "work")))
                runs = [measure([zxski, "run", path, "--json"], path) for _ in range(3)]
                seconds, kilobytes, text = min(runs)
                stats = json.loads(text)["stats"]
                counts = [stats["reductions"], stats["peak_cells"], round(seconds * 1000)]
                rows.append([name, *(f"{count:,}" for count in counts), f"{kilobytes / 1024:.0f}"])
    table(["what grows", "reductions", "peak live cells", "ms", "MB"], rows)


def profile(zxski: str) -> None:
    columns = []
    for suffix in GOALS:
        paths, shares = sorted(SPECTRUM.glob("*" + suffix)), defaultdict[str, float](float)
        for path in paths:
            run = run_json(zxski, "run", path, "--on", "48k", "--profile", *GRAPH)
            for row in run["profile"]:
                shares[row["routine"]] += row["tstates"] / run["stats"]["tstates"] / len(paths)
        most = sorted(shares.items(), key=lambda item: -item[1])[:ROUTINES]
        rest = 1 - sum(share for _, share in most)
        columns.append([(f"`{name}`", share) for name, share in most] + [("the rest", rest)])
    rows = [[a, f"{x:.1%}", b, f"{y:.1%}"] for (a, x), (b, y) in zip(*columns, strict=True)]
    table(["`.msk`", "share", "`.fun`", "share"], rows)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("zxski")
    parser.add_argument("--minisk")
    for flag in ("--growth", "--profile", "--check", "--record"):
        parser.add_argument(flag, action="store_true")
    args = parser.parse_args()
    tapes = spectrum(args.zxski, ["128", "48"] if args.check else ["48"])
    if args.minisk:
        native(args.zxski, args.minisk)
    if args.growth:
        growth(args.zxski)
    if args.profile:
        profile(args.zxski)
    if args.record:
        RECORD.write_text(json.dumps({t.path.name: t.ours for t in tapes}, indent=2) + "\n")
    found = faults(tapes) if args.check else []
    print(*found, sep="\n", end="\n" if found else "", file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
