#!/usr/bin/env python3
"""Measures compiled code against SDCC, Boriel's BASIC, Mini-SK and our own combinators.

usage: bench_compiled.py ZXSKI [--check] [--record]

It prints the tables of docs/performance.md, under "Compiled code". Each program in bench/compiled
is built to a tape with the default options, and timed under realrom.py, which needs `pip install
skoolkit`. The peers' T-states are in the baseline.json files.

--check fails if a program's T-states have grown by more than 2% over bench/compiled/tstates.json,
if a ratio misses its goal, or if a tape fails on a 128K. --record rewrites that file.
"""

import argparse
import json
import os
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from bench import FRAME, GRAPH, ROOT, SPECTRUM, TOLERANCE, output, run_json, table

COMPILED = ROOT / "bench/compiled"
RECORD = COMPILED / "tstates.json"
# The most times SDCC's T-states: as a mean, and for any one program.
MOST_MEAN, MOST = 1.5, 4
# The least gain over combinators, as a mean over the programs among Haskell's cases.
LEAST_GAIN = 3


def on_tape(zxski: str, path: Path, result: str, models: Sequence[str] = ("48",)) -> int:
    """The T-states until `result` is on the screen of the last of `models`."""
    with tempfile.TemporaryDirectory() as folder:
        tape = Path(folder, "bench.tap")
        output(zxski, "build", path, "-o", tape)
        realrom = [sys.executable, str(ROOT / "scripts/realrom.py"), str(tape), "--until", result]
        screens = [output(*realrom, "--model", model) for model in models]
    return int(screens[-1].split()[-2])


def emulated(zxski: str, path: Path, *options: str) -> int:
    return int(run_json(zxski, "run", path, "--on", "48k", *options)["stats"]["tstates"])


def against_c(zxski: str, pool: ThreadPoolExecutor, is_checked: bool) -> list[str]:
    baseline = json.loads((COMPILED / "baseline.json").read_text())
    recorded, faults = json.loads(RECORD.read_text()), []
    sdcc = [peer["sdcc_tstates"] for peer in baseline.values()]
    models = ["128", "48"] if is_checked else ["48"]

    def row(name: str, times: Sequence[int]) -> list[str]:
        ratios = [time / theirs for time, theirs in zip(times, sdcc, strict=True)]
        return [name, *(f"{ratio:.2f}" for ratio in ratios), f"**{geometric_mean(ratios):.2f}**"]

    rows = [["SDCC's T-states", *(f"{time:,}" for time in sdcc), ""]]
    for suffix in (".fun", ".hs"):
        paths = [COMPILED / (name + suffix) for name in baseline]
        results = [peer["result"] for peer in baseline.values()]
        times = list(pool.map(partial(on_tape, zxski, models=models), paths, results))
        rows.append(row(f"`{suffix}` as code", times))
        ratios = [time / theirs for time, theirs in zip(times, sdcc, strict=True)]
        if geometric_mean(ratios) > MOST_MEAN or max(ratios) > MOST:
            faults.append(f"the {suffix} programs miss their goal")
        for path, time in zip(paths, times, strict=True):
            if time > recorded[path.name] * (1 + TOLERANCE) + FRAME:
                faults.append(f"{path.name} has grown from {recorded[path.name]:,} to {time:,}")
    rows.append(row("Boriel", [peer["boriel_tstates"] for peer in baseline.values()]))
    for suffix in (".fun", ".hs"):
        graphs = [emulated(zxski, COMPILED / (name + suffix), *GRAPH) for name in baseline]
        rows.append(row(f"`{suffix}` on combinators", graphs))
    table(["times SDCC's", *baseline, "mean"], rows)
    return faults


def against_minisk(zxski: str, pool: ThreadPoolExecutor) -> None:
    baseline = json.loads((SPECTRUM / "baseline.json").read_text())
    paths = sorted(SPECTRUM.glob("*.fun"))
    times = pool.map(lambda path: on_tape(zxski, path, baseline[path.stem]["result"]), paths)
    peers = [baseline[path.stem]["minisk_tstates"] for path in paths]
    ratios = [theirs / time for theirs, time in zip(peers, times, strict=True)]
    cells = [f"{ratio:.0f}" for ratio in ratios] + [f"**{geometric_mean(ratios):.0f}**"]
    table(["", *(path.stem for path in paths), "mean"], [["Mini-SK's over ours", *cells]])


def gain(zxski: str, case: Any) -> float:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.hs")
        path.write_text(case["source"])
        typed, run = case.get("stdin", ""), [zxski, "run", str(path), "--on", "48k", "--json"]
        answers = [json.loads(output(*run, *options, typed=typed)) for options in (GRAPH, ())]
    return float(answers[0]["stats"]["tstates"] / answers[1]["stats"]["tstates"])


def on_cases(zxski: str, pool: ThreadPoolExecutor) -> list[str]:
    lines = (ROOT / "cli/tests/cases/hs.jsonl").read_text().splitlines()
    cases = [case for case in map(json.loads, lines) if case["name"].startswith("program-")]
    gains = list(pool.map(partial(gain, zxski), cases))
    mean = geometric_mean(gains)
    figures = [str(len(gains)), f"{min(gains):.1f}", f"{max(gains):.1f}", f"**{mean:.1f}**"]
    table(["", "programs", "least", "most", "mean"], [["combinators over code", *figures]])
    return [] if mean >= LEAST_GAIN else ["the Haskell cases miss their goal"]


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("zxski")
    for flag in ("--check", "--record"):
        parser.add_argument(flag, action="store_true")
    args = parser.parse_args()
    if args.record:
        paths = sorted([*COMPILED.glob("*.fun"), *COMPILED.glob("*.hs")])
        counts = {path.name: emulated(args.zxski, path) for path in paths}
        RECORD.write_text(json.dumps(counts, indent=2) + "\n")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        faults = against_c(args.zxski, pool, args.check)
        against_minisk(args.zxski, pool)
        faults += on_cases(args.zxski, pool)
    print(*faults, sep="\n", end="\n" if faults else "", file=sys.stderr)
    return int(args.check and bool(faults))


if __name__ == "__main__":
    sys.exit(main())
