#!/usr/bin/env python3
"""Holds the files that `zxski build` writes to tools that share no code with it.

usage: check_tools.py ZXSKI [CHECK]...

The checks are pasmo, readelf, snapconv, audio2tape, fuse, z80ex and realrom; by default all run. A
tool that is missing is a failure. They need SkoolKit from PyPI, a C compiler, and Debian's pasmo,
binutils, fuse-emulator-sdl, fuse-emulator-utils, opense-basic and libz80ex-dev. No display is
needed.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

OPENSE = Path("/usr/share/spectrum-roms/opense.rom")
REALROM = Path(__file__).with_name("realrom.py")
CPM = Path(__file__).with_name("cpm.c")
EXAMPLES = Path(__file__).parent.parent / "examples"
TARGETS = ["16k", "48k", "128k", "next", "cpm"]
SUM = "@@@+I4200 54"
EVERY_DEVICE = "operand 1 (device (I 1) K)"  # which one it calls is not known until it runs
PROGRAMS = {
    "msk": SUM,
    "ski": "(x->y->y x) a (2 3 + 0)",
    "fun": "main = show . sum",
    "lazy": "SI(K(KI))",  # the tail of its input
    "blc8": " typed ",  # the identity, and the start of its input
}

LAST_KEY = 0x5C08  # BASIC's system variables
FLAGS = 0x5C3B
NEW_KEY = 0x20
FONT = 0x3D00


class Failure(Exception):
    """A check that did not hold."""


def expect(holds: bool, message: str) -> None:
    if not holds:
        raise Failure(message)


class Bench:
    """A folder to work in, and the binary."""

    def __init__(self, zxski: Path, folder: Path) -> None:
        self.zxski, self.folder = zxski, folder

    def run(self, *command: str | Path) -> str:
        # Fuse keeps its settings in HOME, and must not open a window.
        own = {"HOME": str(self.folder), "SDL_VIDEODRIVER": "dummy"}
        env = {**os.environ, **own} if command[0] == "fuse-sdl" else None
        try:
            done = subprocess.run(
                command,
                cwd=self.folder,
                env=env,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                timeout=200,
            )
        except FileNotFoundError:
            raise Failure(f"{command[0]} is not installed") from None
        except subprocess.TimeoutExpired:
            raise Failure(f"{command[0]} did not finish") from None
        expect(done.returncode == 0, f"{command[0]} failed:\n{done.stdout}{done.stderr}")
        return done.stdout

    def build(self, name: str, lang: str, target: str, program: str | None = None) -> Path:
        """The image of `program`, or of the prompt."""
        source = []
        if program is not None:
            (self.folder / f"{name}.txt").write_text(program)
            source = [f"{name}.txt"]
        options = ["--lang", lang, "--target", target, "--name", "zxski"]
        self.run(self.zxski, "build", *source, *options, "-o", name)
        return self.folder / name

    def sums_up(self, image: str) -> None:
        """Our emulator takes an `msk` prompt that another tool has written."""
        self.run(self.zxski, "spectrum", image, "--headless", "--type", SUM, "--until", "4254")

    def symbols(self, elf: Path) -> dict[str, int]:
        rows = [row.split() for row in self.run("readelf", "--syms", "--wide", elf).splitlines()]
        return {row[7]: int(row[1], 16) for row in rows if len(row) == 8 and row[0][0].isdigit()}


def pasmo(bench: Bench, lang: str, target: str, program: str | None) -> None:
    bench.build("image.asm", lang, target, program)
    ours = bench.build("image.bin", lang, target, program).read_bytes()
    bench.run("pasmo", "--alocal", "image.asm", "pasmo.bin")
    expect(ours == (bench.folder / "pasmo.bin").read_bytes(), "pasmo gives other bytes")


def readelf(bench: Bench, target: str) -> None:
    elf = bench.build("image.elf", "ski", target)
    header = bench.run("readelf", "--file-header", "--segments", elf)
    expect("Z80" in header and "LOAD" in header, f"no Z80 executable:\n{header}")
    symbols = bench.symbols(elf)
    entry = re.search(r"Entry point address:\s+(\w+)", header)
    expect(entry is not None and int(entry[1], 16) == symbols.get("start"), "the entry is wrong")
    expect({"prompt", "rule_S", "collect"} <= symbols.keys(), "symbols are missing")


def snapconv(bench: Bench, target: str, ours: str, theirs: str) -> None:
    bench.build(f"ours.{ours}", "msk", target)
    bench.run("snapconv", f"ours.{ours}", f"theirs.{theirs}")
    bench.sums_up(f"theirs.{theirs}")


def audio2tape(bench: Bench) -> None:
    bench.build("ours.wav", "ski", "48k")
    tape = bench.build("ours.tap", "ski", "48k").read_bytes()
    bench.run("audio2tape", "-r", "ours.wav", "heard.tzx")
    bench.run("tapeconv", "heard.tzx", "heard.tap")
    expect(tape == (bench.folder / "heard.tap").read_bytes(), "the blocks differ from the tape's")


def fuse(bench: Bench, machine: str, image: str) -> None:
    """Runs a tape or a cartridge, and reads the top row from Fuse's debugger when it ends."""
    expect(OPENSE.exists(), f"{OPENSE} is not installed")
    target = f"{machine}k"
    built = bench.build(image, "msk", target, SUM)
    end = bench.symbols(bench.build("image.elf", "msk", target, SUM))["console_close"]
    is_cartridge = built.suffix == ".rom"
    # The debugger types LOAD "" at OpenSE.
    stops = [
        (
            f"0x38 if spectrum:frames == {150 + 10 * n}",
            [f"set {LAST_KEY} {key}", f"set {FLAGS} [{FLAGS}] | {NEW_KEY}", "continue"],
        )
        for n, key in enumerate(b"" if is_cartridge else b'LOAD ""\r')
    ]
    row = "4254".ljust(8)
    pixels = [0x4000 + column + 256 * line for column in range(len(row)) for line in range(8)]
    stops.append((str(end), [f"print [{address}]" for address in pixels] + ["exit 0"]))
    script = "\n".join(
        line
        for number, (place, commands) in enumerate(stops, 1)
        for line in [f"break {place}", f"commands {number}", *commands, "end"]
    )
    options = ["--machine", machine, f"--rom-{machine}", str(OPENSE), "--speed", "5000"]
    options += ["--no-sound", "--no-auto-load", "--debugger-command", script]
    options += ["--interface2", "--if2cart", image] if is_cartridge else ["--tape", image]
    printed = bench.run("fuse-sdl", *options)
    shown = bytes(int(byte, 16) for byte in re.findall(r"^0x\w+$", printed, re.MULTILINE))
    font = (built if is_cartridge else OPENSE).read_bytes()[FONT:]
    glyphs = b"".join(font[8 * (ord(character) - 32) :][:8] for character in row)
    expect(shown == glyphs, "the screen does not say 4254")


def z80ex(bench: Bench, example: str | None, keys: str, row: str) -> None:
    """A .com, or the prompt, prints the same at any rate of interrupts, and `row` is part of it."""
    bench.run("cc", "-O2", "-o", "cpm", CPM, "-lz80ex")
    source = [] if example is None else [EXAMPLES / example]
    bench.run(bench.zxski, "build", *source, "-o", "image.com")
    printed = set()
    for hertz in ["50", "500", "5000"]:
        command: list[str | Path] = [bench.folder / "cpm", bench.folder / "image.com", hertz]
        done = subprocess.run(command, input=keys, capture_output=True, text=True, timeout=200)
        expect(done.returncode == 0, f"at {hertz} Hz: {done.stderr}")
        expect(int(done.stderr) > 0, f"at {hertz} Hz no interrupt was taken")
        printed.add(done.stdout)
    if example is not None:
        printed.add(bench.run(bench.zxski, "run", *source))
    expect(len(printed) == 1, f"the output varies: {printed}")
    expect(row in map(str.strip, printed.pop().splitlines()), f"no row says {row}")


def realrom(bench: Bench, lang: str, model: str, lines: list[str], rows: list[str]) -> None:
    """The screen must show `rows` in this order. The last is waited for."""
    bench.build("prompt.tap", lang, "16k" if model == "16" else "48k")
    typing = [argument for line in lines for argument in ("--type", line)]
    options = ["--model", model, *typing, "--until", rows[-1], "--seconds", "10"]
    screen = bench.run(sys.executable, REALROM, "prompt.tap", *options)
    below = iter(screen.splitlines())
    expect(all(row in below for row in rows), f"the screen lacks one of {rows}:\n{screen}")


def stream(bench: Bench, lang: str, row: str) -> None:
    """A program on streams reads a line from the keyboard, and writes `row`."""
    bench.build("stream.tap", lang, "48k", PROGRAMS[lang])
    options = ["--type", "words", "--until", row, "--seconds", "10"]
    bench.run(sys.executable, REALROM, "stream.tap", *options)


def jobs() -> Iterator[tuple[str, Callable[[Bench], None]]]:
    """Each check's name and its work, the slowest first."""
    # Each line takes two seconds, so the empty ones give the heap time to fill.
    sessions = [
        ("sum", "msk", [SUM], ["4254"]),
        ("break", "msk", ["@@@SII@@SII", "\\x03", SUM], ["BREAK", "4254"]),
        ("cells", "msk", ["@Y@@CIa", *[""] * 12, SUM], ["out of cells", "4254"]),
        ("lambda", "ski", ["swap = x->y->y x", "swap a b"], ["b a"]),
    ]
    for model in ["16", "48", "128"]:
        for name, lang, lines, rows in sessions:
            yield (
                f"realrom {model} {name}",
                partial(realrom, lang=lang, model=model, lines=lines, rows=rows),
            )
    for lang, row in [("lazy", "ords"), ("blc8", "words")]:
        yield f"realrom 48 {lang}", partial(stream, lang=lang, row=row)
    yield "audio2tape", audio2tape
    for machine in ["16", "48"]:
        for image in ["sum.tap", "sum.tzx", "sum.rom"]:
            yield f"fuse {machine} {image}", partial(fuse, machine=machine, image=image)
    yield "z80ex sierpinski", partial(z80ex, example="sierpinski.fun", keys="", row="*")
    yield "z80ex prompt", partial(z80ex, example=None, keys="$times 6 7 + 0\n", row="42")
    for target, ours, theirs in [
        ("48k", "sna", "z80"),
        ("48k", "z80", "sna"),
        ("16k", "z80", "z80"),
    ]:
        yield (
            f"snapconv {target} {ours}",
            partial(snapconv, target=target, ours=ours, theirs=theirs),
        )
    for target in TARGETS:
        yield f"readelf {target}", partial(readelf, target=target)
        for lang in ["msk", "ski"]:
            yield (
                f"pasmo {target} {lang} prompt",
                partial(pasmo, lang=lang, target=target, program=None),
            )
        if target not in ("16k", "cpm"):
            yield (
                f"pasmo {target} devices",
                partial(pasmo, lang="graph", target=target, program=EVERY_DEVICE),
            )
        for lang, program in PROGRAMS.items():
            yield (
                f"pasmo {target} {lang} program",
                partial(pasmo, lang=lang, target=target, program=program),
            )


def passes(zxski: Path, job: tuple[str, Callable[[Bench], None]]) -> bool:
    name, work = job
    with tempfile.TemporaryDirectory() as folder:
        try:
            work(Bench(zxski, Path(folder)))
        except Failure as failure:
            print(f"FAILED {name}: {failure}", flush=True)
            return False
    print(f"ok     {name}", flush=True)
    return True


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("zxski", type=Path)
    parser.add_argument("checks", nargs="*")
    args = parser.parse_args()
    known = {name.split()[0] for name, _ in jobs()}
    if unknown := set(args.checks) - known:
        parser.error(f"no such check: {', '.join(sorted(unknown))}")
    wanted = [job for job in jobs() if job[0].split()[0] in (args.checks or known)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(partial(passes, args.zxski.resolve()), wanted))
    sys.exit(0 if all(results) else f"{results.count(False)} of {len(results)} checks failed")


if __name__ == "__main__":
    main()
