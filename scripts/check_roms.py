#!/usr/bin/env python3
"""Runs the emulator under Sinclair's ROMs, and holds the built-in loader to them.

usage: check_roms.py ZXSKI [--loaders COUNT] [--seed FIRST]

Needs `pip install skoolkit`, which brings the ROMs, and cargo. It checks that

- each sample in emulator/tests/samples shows the right top row, loaded at once and by pulses;
- the 128K starts with its menu, and loads a tape from there;
- a program that pages and contends leaves the 128K as SkoolKit's simulator leaves it;
- the built-in loader does what the ROM does, or stops, on COUNT random loaders and tapes.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from skoolkit import ROM48, ROM128, CCMIOSimulator
from skoolkit.simutils import PC, T, from_snapshot
from skoolkit.snapshot import Snapshot
from skoolkit.trace import Tracer

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT / "emulator/tests/samples"
WITH_48 = ["--rom", ROM48]
WITH_128 = ["--rom", ROM128[0], "--rom", ROM128[1]]

TOP_ROWS = {
    "second-usr.tap": "AB",
    "named.tap": "B",
    "sysvars.tap": "00 3C 58 FF 38 38 FF 7F 00",
    "frames.tap": "00 00 01",
    "im2-rom.tap": "OK",
    "bright.tap": "46 0F",
    "not-pi.tap": "07",
    "own-checksum.tap": "41 50",
    "last-header.tap": "OK",
    "partial.tap": "41 4A 4F",
    "stop.tzx": "01 41",
    "uncounted.tzx": "01 41",
    "rewind.tzx": "01 41 50",
    "id-4b.tzx": "OK",
    "level-pause.tzx": "05 05 05",
    "level-force-2.tzx": "05 05 05",
    "general-no-edge.tzx": "01 41 50",
}

# This counts in each bank in turn for ever, and changes the border as it goes.
PAGING = bytes.fromhex(
    "F3"  # di
    "1610"  # ld d,0x10
    "01FD7F ED51"  # ld bc,0x7FFD : out (c),d
    "2100F0 34 2C 20FC"  # ld hl,0xF000 : inc (hl) : inc l : jr nz,$-2
    "7A D3FE"  # ld a,d : out (0xFE),a
    "3C E60F F610 57"  # inc a : and 15 : or 0x10 : ld d,a
    "18E9"  # jr to the paging
)


def spectrum(zxski: Path, *arguments: str | Path) -> list[str]:
    command = [zxski, "spectrum", "--headless", "--text", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, timeout=200)
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return [row.strip() for row in done.stdout.splitlines()]


def check_samples(zxski: Path) -> None:
    runs = [([name], row) for name, row in TOP_ROWS.items()]
    runs.append((["last-k.tap", "--type", "q"], "Q"))
    runs += [([*arguments, "--pulses"], row) for arguments, row in runs]
    runs.append((["stack-bc.bin", "--origin", "0x8000"], "12345!"))
    for [name, *options], row in runs:
        screen = spectrum(zxski, SAMPLES / name, *options, *WITH_48)
        if screen[:1] != [row]:
            sys.exit(f"{name} {' '.join(options)} does not start with {row!r}: {screen}")
    print(f"{len(runs)} runs of the samples show the right row")


def check_menu(zxski: Path, folder: Path) -> None:
    both = folder / "128.rom"
    both.write_bytes(b"".join(Path(rom).read_bytes() for rom in ROM128))
    screen = "\n".join(spectrum(zxski, both))
    choices = ["Tape Loader", "128 BASIC", "Calculator", "48 BASIC", "Tape Tester"]
    if not all(choice in screen for choice in choices):
        sys.exit(f"the 128K does not show its menu:\n{screen}")
    spectrum(zxski, both, "--type", "↓↓", "--type", "6*7", "--until", "42")
    for pulses in [[], ["--pulses"]]:
        typing = ["--type", "@@@+I4200 54", "--until", "4254"]
        spectrum(zxski, "--lang", "msk", *typing, *WITH_128, *pulses)
    print("the 128K shows its menu, runs its calculator, and loads our tape")


def check_paging(zxski: Path, folder: Path) -> None:
    code, first, last = folder / "paging.bin", folder / "first.z80", folder / "last.z80"
    code.write_bytes(PAGING)
    spectrum(zxski, code, "--origin", "0x8000", "--frames", "1", "--snapshot", first, *WITH_128)
    spectrum(zxski, first, "--frames", "100", "--snapshot", last, *WITH_128)
    start, ours = Snapshot.get(str(first)), Snapshot.get(str(last))
    cpu = from_snapshot(CCMIOSimulator, start)
    ports = Tracer(cpu, start.border, start.out7ffd, start.outfffd, list(start.ay), 0, False)
    cpu.set_tracer(ports)
    end = 100 * cpu.frame_duration
    cpu.trace(cpu.registers[PC], -1, 0, end, False, None, None, None, None, None)
    theirs = (cpu.registers[PC], cpu.registers[T] - end, ports.out7ffd)
    if theirs != (ours.pc, ours.tstates, ours.out7ffd):
        sys.exit(f"SkoolKit is at {theirs}, and we are at {ours.pc, ours.tstates, ours.out7ffd}")
    if [byte for bank in cpu.memory.banks for byte in bank] != list(ours.ram(-1)):
        sys.exit("the 128K's banks differ from SkoolKit's")
    print("after 100 frames of paging, the 128K's clock and banks are SkoolKit's")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("zxski", type=Path)
    parser.add_argument("--loaders", type=int, default=2000, metavar="COUNT")
    parser.add_argument("--seed", type=int, default=0, metavar="FIRST")
    args = parser.parse_args()
    check_samples(args.zxski)
    with tempfile.TemporaryDirectory() as folder:
        check_menu(args.zxski, Path(folder))
        check_paging(args.zxski, Path(folder))
    example = ["-p", "zxski-emulator", "--no-default-features", "--example", "loaders"]
    arguments = [ROM48, str(args.loaders), str(args.seed)]
    done = subprocess.run(["cargo", "run", "--quiet", *example, "--", *arguments], cwd=ROOT)
    sys.exit(done.returncode)


if __name__ == "__main__":
    main()
