#!/usr/bin/env python3
"""Times the Haskell programs among the cases, scaled up, beside MicroHs, and prints a table.

usage: bench_haskell.py ZXSKI MICROHS

ZXSKI is a release build. MICROHS is a checkout in which `make bin/mhs bin/mhseval` has been run.
Our times include compiling, and MicroHs's do not. Both sides must give the same output.
"""

import argparse
import json
import os
import re
import subprocess
import tempfile
from pathlib import Path
from statistics import geometric_mean

from bench_streams import timed

CASES = Path(__file__).resolve().parent.parent / "cli" / "tests" / "cases" / "hs.jsonl"
# Each case with a larger `main`, or with none if it is its input that is repeated.
MAINS = {
    "calculator": None,
    "poker": None,
    "ciphers": 'print (sum (map (toInteger . ord) (pack (vigenere negate "zx" (vigenere id "zx"'
    ' (caesar 3 (concat (replicate 3000 "Meet me at 9, by the Old Mill."))))))))',
    "matrix": "print (det [[i ^ j | j <- [0 .. 7]] | i <- [2, 3, 5, 7, 11, 13, 17, 19]])",
    "polynomials": "print (((x + 1) ^ 400) `at` 1)",
    "queens": "print [(n, length (queens n)) | n <- [1 .. 10]]",
    "roman": "print (sum [1 | k <- [1 .. 4], n <- [k .. 3999], fromRoman (toRoman n) == Just n])",
    "tic-tac-toe": "play X (Just X : replicate 8 Nothing)",
    "writer-log": "let Writer _ moves = hanoi 14 'A' 'C' 'B' in mapM_ putStrLn moves",
}
REPEATS = 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("zxski")
    parser.add_argument("microhs", type=lambda path: Path(path).resolve())
    args = parser.parse_args()
    cases = {case["name"]: case for case in map(json.loads, CASES.read_text().splitlines())}
    environment, ratios = os.environ | {"MHSDIR": str(args.microhs)}, []
    print("| program | MicroHs | zxski | ratio |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name, body in MAINS.items():
            case, module = cases[f"program-{name}"], name.title().replace("-", "")
            text, data = case["source"], (case.get("stdin", "") * REPEATS).encode()
            if body:
                text = re.sub(r"^main =.*\n([ \n].*\n)*?(?=\S|\Z)", "", text, flags=re.M)
                text += f"\nmain = {body}\n"
            # MicroHs keeps compiled modules by name, so each program needs its own.
            source, combinators = Path(folder, f"{module}.hs"), Path(folder, f"{module}.comb")
            source.write_text(f"module {module} (main) where\n{text}")
            compiler = [args.microhs / "bin/mhs", "-C", module, f"-o{combinators}"]
            subprocess.run(compiler, cwd=folder, env=environment, check=True)
            peer = [str(args.microhs / "bin/mhseval"), "+RTS", f"-r{combinators}", "-RTS"]
            theirs, expected = timed(peer, data)
            ours, output = timed([args.zxski, "run", str(source)], data)
            if output != expected:
                raise SystemExit(f"{name}: the outputs differ")
            ratios.append(theirs / ours)
            print(f"| {name} | {theirs:.2f} s | {ours:.2f} s | {ratios[-1]:.1f} |", flush=True)
    print(f"| geometric mean | | | {geometric_mean(ratios):.1f} |")


if __name__ == "__main__":
    main()
