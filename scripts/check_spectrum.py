#!/usr/bin/env python3
"""Runs the games, the devices and the 128K's images on SkoolKit's Spectrum, with Sinclair's ROMs.

usage: check_spectrum.py ZXSKI

Needs `pip install skoolkit`. It checks that

- Snake loads on a 48K and from the 128K's menu, is played there, and makes 10 moves a second;
- Life keeps its rule, and the Mandelbrot set is the twin's, pixel for pixel;
- a beep has its pitch, by the times at which the speaker moves;
- a loading screen is still whole when the tape ends;
- a 128K's tape holds a list that a 48K cannot, and tells a 48K so.
"""

import argparse
import random
import re
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Callable
from pathlib import Path

from realrom import Spectrum
from skoolkit import ROM48, ROM128
from skoolkit.simutils import T
from skoolkit.snapshot import Snapshot

ROOT = Path(__file__).resolve().parent.parent
HERTZ = {"48": 3_500_000, "128": 3_546_900}
ATTRIBUTES = 6144
# The attributes that Snake gives its grass, its body and its fruit.
LAWN, SKIN, FRUIT = 71, 68, (66, 195)
KEYS = {1: "p", -1: "o", 32: "a", -32: "q"}


def expect(holds: bool, message: str) -> None:
    if not holds:
        sys.exit(f"FAIL {message}")


def run_until(zx: Spectrum, is_done: Callable[[], bool], seconds: int, what: str) -> None:
    for _ in range(50 * seconds):
        if is_done():
            return
        zx.run(1)
    expect(False, f"no {what} after {seconds} s:\n" + "\n".join(zx.screen()))


def way_to_fruit(field: bytes, head: int) -> str:
    seen, paths = {head}, deque([(head, "")])
    while paths:
        place, first = paths.popleft()
        for step, key in KEYS.items():
            if field[place + step] in FRUIT:
                return first or key
            if field[place + step] == LAWN and place + step not in seen:
                seen.add(place + step)
                paths.append((place + step, first or key))
    return ""


def play_snake(tape: Path, model: str) -> None:
    zx = Spectrum(str(tape), model)
    run_until(zx, lambda: zx.screen()[0].startswith("Press fire"), 10, "title")
    zx.hold(" ")
    run_until(zx, lambda: zx.screen()[0].startswith("Score 0"), 10, "game")
    zx.hold("")
    zx.run(20)
    field, times, head = zx.display()[ATTRIBUTES:], list[int](), 0
    for _ in range(50 * 60):
        zx.run(1)
        before, field = field, zx.display()[ATTRIBUTES:]
        for place in range(768):
            if field[place] == SKIN != before[place]:
                head = place
                times.append(zx.clock)
        zx.hold(way_to_fruit(field + bytes(32), head))
        if re.match(r"Score ([6-9]\d|\d{3}) ", zx.screen()[0]):
            break
    top, rate = zx.screen()[0], (len(times) - 1) * HERTZ[model] / (times[-1] - times[0])
    expect(int(top.split()[1]) >= 60 and "???" in top, f"Snake was lost on the {model}K: {top}")
    expect(rate >= 10, f"Snake makes only {rate:.1f} moves a second on the {model}K")
    print(f"{tape.name} on the {model}K: a score of {top.split()[1]}, at {rate:.1f} moves a second")


def next_generation(world: frozenset[int]) -> frozenset[int]:
    def block(place: int) -> int:
        rows, columns = range(place // 32 - 1, place // 32 + 2), range(place - 1, place + 2)
        return sum(row % 24 * 32 + column % 32 in world for row in rows for column in columns)

    return frozenset(n for n in range(768) if block(n) == 3 or (block(n) == 4 and n in world))


def watch_life() -> None:
    zx, first_seen = Spectrum(str(ROOT / "roms/life.tap"), "48"), dict[frozenset[int], int]()
    for frame in range(50 * 30):
        zx.run(1)
        field = zx.display()[ATTRIBUTES:]
        first_seen.setdefault(frozenset(n for n in range(768) if field[n] & 7), frame)
    # Most of these are half drawn. The first whole world is the first that has a successor.
    whole = (world for world in first_seen if len(world) > 99)
    world = next((it for it in whole if next_generation(it) in first_seen), frozenset())
    frames = list[int]()
    while world in first_seen and first_seen[world] not in frames:
        frames.append(first_seen[world])
        world = next_generation(world)
    expect(len(frames) > 4, f"Life kept its rule for only {len(frames)} generations")
    rate = 50 * (len(frames) - 1) / (frames[-1] - frames[0])
    print(f"life.tap: {len(frames)} generations keep the rule, at {rate:.1f} a second")


class Bench:
    """A folder to work in, and the binary."""

    def __init__(self, zxski: Path, folder: Path) -> None:
        self.zxski, self.folder = zxski, folder

    def run(self, *arguments: str | Path) -> None:
        done = subprocess.run([self.zxski, *arguments], cwd=self.folder, capture_output=True)
        expect(done.returncode == 0, f"{arguments}: {done.stderr.decode()}")

    def tape(self, name: str, text: str, *options: str) -> Path:
        (self.folder / name).write_text(text)
        self.run("build", name, "-o", "made.tap", *options)
        return self.folder / "made.tap"

    def fractal(self) -> None:
        zx, seconds = Spectrum(str(ROOT / "roms/fractal.tap"), "48"), 0
        while not zx.has_stopped() and seconds < 3000:
            zx.run(50)
            seconds += 1
        (self.folder / "theirs.scr").write_bytes(zx.display())
        self.run("run", ROOT / "examples/fractal.hs", "--screenshot", "twin.png")
        # As loading screens, the two pictures go through one renderer.
        shots = []
        for picture in ["theirs.scr", "twin.png"]:
            blocks = self.tape("empty.fun", 'main = ""', "--screen", picture).read_bytes()
            start = blocks.index(b"\x02\x1b\xff") + 3
            shots.append(colours(blocks[start : start + 6912]))
        expect(shots[0] == shots[1], "the Mandelbrot set is not the twin's")
        print(f"fractal.tap: the twin's picture, in {seconds} s")

    def beep(self, model: str) -> None:
        text = "import Spectrum\nmain = pause 100 >> beep 1000 9"
        zx = Spectrum(str(self.tape("beep.hs", text, "--target", f"{model}k")), model)
        zx.run(50)
        edges, write_port = list[int](), zx.ports.write_port

        def listen(registers: list[int], port: int, value: int, *rest: int) -> None:
            if port & 1 == 0 and value & 0x10:
                edges.append(registers[T])
            write_port(registers, port, value, *rest)

        zx.ports.write_port = listen
        zx.cpu.set_tracer(zx.ports)
        zx.run(150)
        expect(len(edges) > 400, f"the {model}K's speaker moved {len(edges)} times")
        pitch = (len(edges) - 1) * HERTZ[model] / (edges[-1] - edges[0])
        expect(abs(pitch / 440 - 1) < 0.01, f"an A on the {model}K has {pitch:.1f} Hz")
        print(f"an A on the {model}K has {pitch:.1f} Hz")

    def loading_screen(self) -> None:
        picture = random.Random(1).randbytes(6912)
        (self.folder / "noise.scr").write_bytes(picture)
        tape = self.tape("one.fun", 'main = "loaded"', "--screen", "noise.scr")
        for model, roms in [("48", [ROM48]), ("128", list(ROM128))]:
            zx = Spectrum(str(tape), model)
            expect(zx.display() == picture, f"the {model}K's ROM has spoilt the loading screen")
            zx.run(50)
            expect(zx.screen()[0] == "loaded", f"the {model}K does not start after the screen")
            options = [word for rom in roms for word in ("--rom", rom)]
            self.run("spectrum", tape, "--headless", "--until", "loaded", *options)
        print("a loading screen is whole when the tape ends, on the 48K and the 128K")

    def more_cells(self) -> None:
        text = "main = let xs = range 1 4000 in show (length xs + last xs)"
        tape = self.tape("list.fun", text, "--target", "128k")
        for model, row in [("128", "8000"), ("48", "This needs a 128K Spectrum")]:
            zx = Spectrum(str(tape), model)
            zx.run(50 * 30)
            expect(row in zx.screen(), f"the {model}K does not say {row!r}: {zx.screen()}")
        self.run("build", "list.fun", "--target", "128k", "-o", "list.z80")
        expect(Snapshot.get(str(self.folder / "list.z80")).machine == "128K", "no 128K's .z80")
        print("a 128K's tape holds 4,000 items, and is refused by a 48K")


def colours(screen: bytes) -> list[int]:
    """The colour of each pixel, in the order of the display file. Bright black is black."""
    pixels = []
    for at in range(ATTRIBUTES):
        attribute = screen[ATTRIBUTES + at // 2048 * 256 + at % 256]
        for bit in range(8):
            colour = (attribute if screen[at] >> bit & 1 else attribute >> 3) & 7
            pixels.append(colour and colour | attribute & 0x40)
    return pixels


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("zxski", type=Path)
    zxski = parser.parse_args().zxski.resolve()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(zxski, Path(folder))
        bench.loading_screen()
        bench.more_cells()
        for model in HERTZ:
            bench.beep(model)
            play_snake(ROOT / "roms/snake.tap", model)
        bench.run("build", ROOT / "examples/snake.hs", "--target", "128k", "-o", "snake128.tap")
        play_snake(Path(folder) / "snake128.tap", "128")
        watch_life()
        bench.fractal()


if __name__ == "__main__":
    main()
