#!/usr/bin/env python3
"""Times `lam` programs in zxski and in laminterp, side by side, and prints a Markdown table.

usage: bench_lam.py ZXSKI LAMINTERP [--runs N]

ZXSKI should be a release build. A figure is the least processor time (user and system, whole
process) of N runs. Exit 1: a run failed, the two printed different values, or zxski was the slower.
"""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

FIX = "lam f app lam x app f lam y app app x x y lam x app f lam y app app x x y"


def call(function: str, *arguments: object) -> str:
    return "app " * len(arguments) + " ".join([function, *map(str, arguments)])


def branch(test: str, yes: str, no: str) -> str:
    return call("if", test, f"lam u {yes}", f"lam u {no}", 0)


def recursive(parameters: str, body: str, *arguments: object) -> str:
    """A function that calls itself as `go`, applied to `arguments`."""
    lams = "".join(f"lam {name} " for name in parameters.split())
    return call(FIX, f"lam go {lams}{body}", *arguments)


def programs() -> dict[str, str]:
    def less(name: str, by: int = 1) -> str:
        return call("add", name, -by)

    positive = call("gt", "n", 0)
    both = call("add", call("go", less("n")), call("go", less("n", 2)))
    turns = [call("go", less(x), y, z) for x, y, z in ("xyz", "yzx", "zxy")]
    fibonacci = call("go", less("n"), "b", call("add", "a", "b"))
    two = "lam f lam x app f app f x"
    return {
        "Fibonacci 28, by double recursion": recursive(
            "n", branch(call("gt", "n", 1), both, "n"), 28
        ),
        "Takeuchi 22 16 8": recursive(
            "x y z", branch(call("gt", "x", "y"), call("go", *turns), "z"), 22, 16, 8
        ),
        "a loop of 500,000 tail calls": recursive(
            "n a", branch(positive, call("go", less("n"), call("add", "a", "n")), "a"), 500_000, 0
        ),
        "a sum 500,000 calls deep": recursive(
            "n", branch(positive, call("add", "n", call("go", less("n"))), "0"), 500_000
        ),
        "Fibonacci 100,000, in big integers": recursive(
            "n a b", branch(positive, fibonacci, "a"), 100_000, 0, 1
        ),
        "2^22 in Church numerals": call(
            "lam f lam x " + "app f " * 22 + "x", two, call("add", 1), 0
        ),
        "3 MB of source": "".join(f"app app add {n} " for n in range(160_000)) + "0",
    }


def measure(command: list[str], runs: int) -> tuple[float, bytes]:
    """The least processor time that `command` takes, and what it prints."""

    def clock() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    times, output = [], b""
    for _ in range(runs):
        start = clock()
        output = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
        times.append(clock() - start)
    return min(times), output


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("zxski")
    parser.add_argument("laminterp")
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()
    if args.runs < 1:
        parser.error("--runs must be at least 1")
    print("| program | laminterp | zxski | ratio |\n|---|--:|--:|--:|")
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "program.lam")
        for name, source in programs().items():
            path.write_text(source, encoding="utf-8")
            try:
                theirs, expected = measure([args.laminterp, str(path)], args.runs)
                ours, output = measure([args.zxski, "run", str(path)], args.runs)
            except (OSError, subprocess.CalledProcessError) as error:
                sys.exit(f"{name}: {error}")
            if output != expected:
                sys.exit(f"{name}: zxski printed {output[:60]!r}, laminterp {expected[:60]!r}")
            ratios.append(theirs / ours)
            print(f"| {name} | {theirs:.3f} s | {ours:.3f} s | {ratios[-1]:.1f} |", flush=True)
    print(f"| geometric mean | | | {statistics.geometric_mean(ratios):.1f} |")
    return 0 if min(ratios) >= 1 else 1


if __name__ == "__main__":
    sys.exit(main())
