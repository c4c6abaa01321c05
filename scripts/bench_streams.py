#!/usr/bin/env python3
"""Times programs on streams beside Tromp's uni.c and irori's lazyk.c, and prints two tables.

usage: bench_streams.py ZXSKI UNI AIT LAZYK EXAMPLES

ZXSKI is a release build. UNI and LAZYK are the two peers' binaries. AIT is a checkout of tromp/AIT,
and EXAMPLES one of msullivan/LazyK: the programs and their inputs come from those. Both sides must
give the same output.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean

RUNS = 3
# A title, the program's bytes, its notation and its input.
Program = tuple[str, bytes, str, bytes]


def timed(command: Sequence[str], data: bytes) -> tuple[float, bytes]:
    """The user time of one run, and its output."""
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as written:
        given.write(data)
        given.seek(0)
        process = subprocess.Popen(command, stdin=given, stdout=written, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"{command[0]} failed")
        written.seek(0)
        return usage.ru_utime, written.read()


def table(zxski: str, peer: str, name: str, programs: Sequence[Program]) -> None:
    print(f"| program | {name} | zxski | ratio |\n|---|--:|--:|--:|")
    ratios = []
    for title, source, lang, data in programs:
        with tempfile.NamedTemporaryFile(suffix="." + lang) as file:
            file.write(source)
            file.flush()
            flags = {"blc": ["-b"], "blc8": [], "lazy": [file.name]}[lang]
            fed = data if lang == "lazy" else source + data
            runs = [
                (timed([peer, *flags], fed), timed([zxski, "run", file.name], data))
                for _ in range(RUNS)
            ]
        (theirs, expected), (ours, output) = (min(side) for side in zip(*runs, strict=True))
        if output != expected:
            sys.exit(f"{title}: the outputs differ")
        ratios.append(theirs / ours)
        print(f"| {title} | {theirs:.2f} s | {ours:.2f} s | {ratios[-1]:.1f} |", flush=True)
    print(f"| geometric mean | | | {geometric_mean(ratios):.1f} |\n")


def binary_programs(zxski: str, ait: Path, words: bytes) -> list[Program]:
    def converted(text: bytes, lang: str) -> bytes:
        command = [zxski, "convert", "-", "--lang", "lc", "--to", lang]
        written = subprocess.run(command, input=text, capture_output=True, check=True).stdout
        return written.strip() if lang == "blc" else written

    def read(name: str) -> bytes:
        return (ait / name).read_bytes()

    primes = read("characteristic_sequences/primes256.lam").replace(b"(256 tk", b"(4k tk")
    loops = b"++++++++[>" * 3 + b"++++++++[>+>+<<-]" + b"<-]" * 3 + b">" * 9 + read("ait/hw.bf")
    sort, uni8 = (converted(read(name), "blc8") for name in ["lists/sort.lam", "ait/uni8.lam"])
    return [
        ("the primes below 4,096", converted(primes, "blc"), "blc", b""),
        ("sorting 1,200 bytes", sort, "blc8", words[:1200]),
        ("the Hilbert curve of order 7", read("hilbert"), "blc8", b"1" * 7),
        ("Brainfuck, in four nested loops", read("bf.blc8"), "blc8", loops),
        ("the self-interpreter, on the curve of order 6", uni8, "blc8", read("hilbert") + b"1" * 6),
    ]


def lazy_programs(examples: Path, words: bytes) -> list[Program]:
    rows = [
        ("rot13 of 18,938 bytes", "rot13", words),
        (
            "calc, multiplying 20 numbers of 9 digits",
            "calc",
            b"*".join([b"987654321"] * 20) + b"\n",
        ),
        ("sorting 2,000 words", "sort", words),
        ("Burrows-Wheeler of 2,000 bytes", "bwt", words[:2000]),
        ("reversing 18,938 bytes", "reverse", words),
    ]
    return [
        (title, (examples / f"eg/{name}.lazy").read_bytes(), "lazy", data)
        for title, name, data in rows
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    for name in ["zxski", "uni", "ait", "lazyk", "examples"]:
        parser.add_argument(name)
    args = parser.parse_args()
    words = Path(args.examples, "test-data/words_2000").read_bytes()
    table(args.zxski, args.uni, "uni.c", binary_programs(args.zxski, Path(args.ait), words))
    table(args.zxski, args.lazyk, "lazyk.c", lazy_programs(Path(args.examples), words))


if __name__ == "__main__":
    main()
