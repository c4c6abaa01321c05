#!/usr/bin/env python3
"""Types a term into the emulator's real window, and looks for its result there.

usage: check_window.py ZXSKI [--type LINE] [--expect ROW] [--save PNG] [-- ARGUMENT...]

Needs Xvfb, xdotool, setxkbmap, xset, ImageMagick and PulseAudio. It starts its own display, runs
`ZXSKI spectrum --lang msk` (or the arguments given), and types as fast as X allows. The window's
pixels must then equal a headless screenshot of the same line, in which one row is the result. Other
runs check that the window keeps to 50 frames a second, that a digit of a French keyboard stays down
as a game key, and that a beep reaches a sound server of its own with the right pitch.
"""

import argparse
import array
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PATIENCE = 60
SCALE = "2"
# di : xor 0x10 : out (0xFE),a : ld b,100 : djnz $ : jr $-8
BEEP = bytes.fromhex("F3 EE10 D3FE 0664 10FE 18F6")
BEEP_HERTZ = 3_500_000 / 2 / (32 + 13 * 100)
# Waits for the key 2 to be down for 50 frames in a row, and then fills the screen's first cell with
# the font's "!":
#   ld b,50 : halt : ld a,0xF7 : in a,(0xFE) : and 2 : jr nz,$-9 : djnz $-9
#   ld hl,0x3D08 : ld de,0x4000 : ld b,8 : ld a,(hl) : ld (de),a : inc l : inc d : djnz $-4 : ret
HOLD = bytes.fromhex("0632 76 3EF7 DBFE E602 20F5 10F5 21083D 110040 0608 7E 12 2C 14 10FA C9")


@contextmanager
def running(*command: str) -> Iterator["subprocess.Popen[str]"]:
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.terminate()


def output(*command: str) -> bytes:
    return subprocess.check_output(command, timeout=PATIENCE)


def focus_window() -> str:
    found = output("xdotool", "search", "--sync", "--onlyvisible", "--name", "^zxski")
    window = found.decode().split()[0]
    output("xdotool", "windowfocus", "--sync", window)
    return window


def check_typing(spectrum: list[str], line: str, row: str, save: Path | None) -> None:
    with tempfile.TemporaryDirectory() as folder:
        png = f"{folder}/wanted.png"
        text = output(*spectrum, "--headless", "--type", line, "--text", "--screenshot", png)
        wanted = output("convert", png, "-depth", "8", "rgb:-")
    if row not in text.decode().splitlines():
        sys.exit(f"no row says {row!r}:\n{text.decode()}")
    with running(*spectrum):
        window = focus_window()
        output("xdotool", "type", "--delay", "1", "--", line)
        output("xdotool", "key", "Return")
        deadline, same = time.monotonic() + PATIENCE, False
        while not same and time.monotonic() < deadline:
            time.sleep(0.1)  # the cursor flashes, so one look may not do
            same = output("import", "-window", window, "-depth", "8", "rgb:-") == wanted
        if save:
            output("import", "-window", window, str(save))
    if not same:
        sys.exit(f"the window does not show what a headless run does:\n{text.decode()}")
    print(f"the window shows {row}")


def check_pace(spectrum: list[str]) -> None:
    """A busy host may be slow, but nothing can make a paced window fast."""
    start = time.monotonic()
    output(*spectrum, "--frames", "150")
    seconds = time.monotonic() - start
    if seconds < 2.9:
        sys.exit(f"150 frames took {seconds:.2f} s, and a Spectrum takes 3")
    print(f"150 frames took {seconds:.2f} s")


def check_french_digit(zxski: str, folder: Path) -> None:
    (folder / "hold.bin").write_bytes(HOLD)
    output("setxkbmap", "fr")
    with running(zxski, "spectrum", str(folder / "hold.bin"), "--until", "!") as process:
        focus_window()
        # With no repeats, only the key's true state can keep it down. 11 is the code of its place.
        output("xset", "r", "off")
        output("xdotool", "sleep", "1", "key", "F2", "keydown", "11")
        process.wait(PATIENCE)
        output("xdotool", "keyup", "11")
    if process.returncode != 0:
        sys.exit("a digit of a French keyboard does not stay down")
    print("a digit of a French keyboard stays down")


def check_sound(zxski: str, folder: Path) -> None:
    (folder / "beep.bin").write_bytes(BEEP)
    socket, heard = folder / "socket", folder / "heard.raw"
    os.environ["PULSE_SERVER"] = f"unix:{socket}"
    beep = [zxski, "spectrum", str(folder / "beep.bin"), "--origin", "0x8000", "--frames"]
    silent = subprocess.run([*beep, "10"], capture_output=True, text=True, timeout=PATIENCE)
    if silent.returncode != 0 or "no sound device" not in silent.stderr:
        sys.exit(f"with no sound server there is no note:\n{silent.stderr}")

    server = ["env", f"HOME={folder}", f"XDG_RUNTIME_DIR={folder}", "pulseaudio", "-n"]
    server += ["--exit-idle-time=-1", "--log-target=null", "--load=module-null-sink"]
    server += [f"--load=module-native-protocol-unix auth-anonymous=1 socket={socket}"]
    listener = ["env", f"HOME={folder}", "parec", "--latency-msec=20", "--format=s16le"]
    with running(*server):
        deadline = time.monotonic() + PATIENCE
        while not socket.exists() and time.monotonic() < deadline:
            time.sleep(0.1)
        with running(*listener, "--rate=44100", "--channels=1", str(heard)):
            output(*beep, "200")
    samples = array.array("h", heard.read_bytes()[: heard.stat().st_size // 2 * 2])
    rises = [n for n in range(1, len(samples)) if samples[n - 1] < 1000 <= samples[n]]
    # A busy host leaves gaps, so the pitch is that of the typical ten cycles.
    spans = sorted(b - a for a, b in zip(rises, rises[10:], strict=False))
    hertz = 10 * 44_100 / spans[len(spans) // 2] if spans else 0
    if abs(hertz / BEEP_HERTZ - 1) > 0.01:
        sys.exit(f"a beep of {BEEP_HERTZ:.1f} Hz is heard as {hertz:.1f} Hz")
    print(f"a beep of {BEEP_HERTZ:.1f} Hz is heard as {hertz:.1f} Hz")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("zxski")
    parser.add_argument("arguments", nargs="*", default=["--lang", "msk"])
    parser.add_argument("--type", default="@@@+I4200 54")
    parser.add_argument("--expect", default="4254")
    parser.add_argument("--save", type=Path)
    args = parser.parse_intermixed_args()
    spectrum = [args.zxski, "spectrum", "--scale", SCALE, *args.arguments]
    server = ["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1200x24", "-nolisten", "tcp"]
    with running(*server, "-noreset") as display:
        number = display.stdout.readline().strip() if display.stdout else ""
        if not number:
            sys.exit("Xvfb did not start")
        os.environ["DISPLAY"] = f":{number}"
        os.environ.pop("WAYLAND_DISPLAY", None)
        check_typing(spectrum, args.type, args.expect, args.save)
        check_pace(spectrum)
        with tempfile.TemporaryDirectory() as folder:
            check_french_digit(args.zxski, Path(folder))
            check_sound(args.zxski, Path(folder))


if __name__ == "__main__":
    main()
