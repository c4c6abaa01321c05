#!/usr/bin/env python3
"""Times rewriting in zxski and in ski-interpreter, side by side, and prints a Markdown table.

usage: bench_rewrite.py ZXSKI CHECKOUT [--runs N]

ZXSKI should be a release build. CHECKOUT is a built copy of ski-interpreter, whose bin/ski.js runs
under `node`. A figure is the least processor time (user and system) of N runs. The time that
ski-interpreter takes to start is measured and taken off its figures; zxski's is left in.
Exit 1: a run failed, the two differ in result or in steps, or a ratio is under 10.
"""

import argparse
import json
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from bench_lam import measure

TARGET = 10
FIX = "Y = f->(x->f(x x))(x->f(x x));"
PRED = "pred = n->f->x->n (g->h->h (g f)) (K x) I;"

PROGRAMS = {
    "2^20 applications of `I`, in S and K": (
        "two = S(S(KS)K)(SKK); five = SB(two two); B (two two) five two I x"
    ),
    "parity of 3^12, in B, C and W": "two = WB; three = SB two; B three (two two) three C K a b",
    "9! in Church numerals, by lambdas": (
        "fact = n->f->n (go->i->i (go (g->x->g (i g x)))) (K f) 1; fact 9 I x"
    ),
    "Fibonacci 16, by a fixed point": (
        f"{FIX} {PRED} zero = n->n (K (KI)) K;"
        "Y (fib->n->f->x->zero n x (zero (pred n) (f x)"
        " (fib (pred n) f (fib (pred (pred n)) f x)))) 16 I x"
    ),
    "80 - 79, by the predecessor": f"{PRED} 79 pred 80 + 0",
    "counting to 2^12, deep in the term": "12 2 + 0",
}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("zxski")
    parser.add_argument("checkout", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()
    if args.runs < 1:
        parser.error("--runs must be at least 1")
    peer = ["node", "--stack-size=7000", str(args.checkout / "bin/ski.js"), "file"]
    print("| program | steps | ski-interpreter | zxski | ratio |\n|---|--:|--:|--:|--:|")
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "program.ski")
        try:
            path.write_text("x", encoding="utf-8")
            start_up, _ = measure([*peer, str(path)], args.runs)
            for name, source in PROGRAMS.items():
                path.write_text(source, encoding="utf-8")
                theirs, expected = measure([*peer, str(path)], args.runs)
                ours, output = measure([args.zxski, "run", "--json", str(path)], args.runs)
                run = json.loads(output)
                steps = run["stats"]["reductions"]
                told = re.fullmatch(r"// (\d+) step.*\n(.*)\n", expected.decode())
                if not told or told.groups() != (str(steps), run["result"]):
                    sys.exit(f"{name}: zxski gave {output[:200]!r}, the other {expected[:200]!r}")
                theirs -= start_up
                ratios.append(theirs / ours)
                row = f"| {name} | {steps:,} | {theirs:.3f} s | {ours:.3f} s | {ratios[-1]:.0f} |"
                print(row, flush=True)
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(str(error))
    if min(ratios) > 0:
        print(f"| geometric mean | | | | {statistics.geometric_mean(ratios):.0f} |")
    return 0 if min(ratios) >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
