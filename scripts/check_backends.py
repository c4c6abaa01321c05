#!/usr/bin/env python3
"""Holds compiled code to combinators, and the Z80 to its twin, on random programs.

usage: check_backends.py ZXSKI [--fun N] [--haskell N] [--seed N]

`diff --random` makes the `fun` programs, and random_haskell.py the others. Each runs in a heap that
is barely large enough, so that it is collected often. ZXSKI_FUZZ multiplies their numbers.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import random_haskell

TARGETS = ["48k", "16k", "128k", "next", "cpm"]
FREE_CELLS = [100, 250, 600, 2000]
LINES = 4


def ask(zxski: str, *arguments: str | Path) -> dict[str, Any]:
    command = [zxski, *map(str, arguments), "--json"]
    answer = subprocess.run(command, input=b"", capture_output=True, timeout=600)
    return dict(json.loads(answer.stdout), status=answer.returncode)


def haskell(zxski: str, folder: Path, seed: int) -> tuple[str | None, int]:
    """Gives what is wrong, if anything is, and how many collections there were."""
    program = folder / f"random{seed}.hs"
    program.write_text(random_haskell.program(seed, LINES))
    options: list[str | Path] = [program, "--int-bits", "64" if seed % 4 == 0 else "16"]
    graph = ask(zxski, "run", *options, "--backend", "combinators")
    options += ["--backend", "code"]
    code = ask(zxski, "run", *options)
    if any("combinators" in note["message"] for note in code.get("notes", [])):
        return f"it has no code: {code['notes']}", 0
    if any(code[field] != graph[field] for field in ("output", "status")):
        return f"combinators give {graph}, and code gives {code}", 0
    image = ask(zxski, "build", *options, "-o", folder / f"random{seed}.tap")
    if image["status"] != 0 or image["backend"] != "code":
        return None, 0
    cells = image["heap_cells"] - image["free_cells"] + FREE_CELLS[seed // 4 % len(FREE_CELLS)]
    report = ask(zxski, "diff", *options, "--cells", str(cells))
    if not report["same"]:
        return f"with {cells} cells, {report}", 0
    return None, report["stats"]["collections"]


def main() -> int:
    times = int(os.environ.get("ZXSKI_FUZZ", 1))
    parser = argparse.ArgumentParser()
    parser.add_argument("zxski")
    parser.add_argument("--fun", type=int, default=500 * times)
    parser.add_argument("--haskell", type=int, default=60 * times)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    failures = 0
    for seed, target in enumerate(TARGETS, options.seed):
        count = str(options.fun // len(TARGETS))
        arguments = ["--random", count, "--seed", str(seed), "--on", target, "--backend", "code"]
        report = ask(options.zxski, "diff", *arguments)
        is_sound = report["same"] and report["stats"]["collections"] > 0
        print(f"fun on {target}: {report['stats'] if is_sound else report}", flush=True)
        failures += not is_sound
    seeds = range(options.seed, options.seed + options.haskell)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(partial(haskell, options.zxski, Path(folder)), seeds))
    for seed, (wrong, _) in zip(seeds, results, strict=True):
        if wrong:
            print(f"FAIL random_haskell.py {seed}: {wrong}")
            failures += 1
    collections = sum(collections for _, collections in results)
    print(f"Haskell: {len(results)} programs, {collections} collections")
    return int(failures > 0 or collections == 0)


if __name__ == "__main__":
    sys.exit(main())
