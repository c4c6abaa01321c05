#!/usr/bin/env python3
"""Types a term into the emulator's real window, and looks for its result there.

usage: check_window.py ZXSKI [--type LINE] [--expect ROW] [--save PNG] [-- ARGUMENT...]

Needs Xvfb, xdotool and ImageMagick. It starts a display of its own, runs `ZXSKI spectrum --lang
msk` (or the arguments given), and types as fast as X allows. The window's pixels must then equal a
headless screenshot of the same line, in which one row is the result. A second run checks that the
window keeps to 50 frames a second.
"""

import argparse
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


@contextmanager
def running(*command: str) -> Iterator["subprocess.Popen[str]"]:
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.terminate()


def output(*command: str) -> bytes:
    return subprocess.check_output(command, timeout=PATIENCE)


def check_typing(spectrum: list[str], line: str, row: str, save: Path | None) -> None:
    with tempfile.TemporaryDirectory() as folder:
        png = f"{folder}/wanted.png"
        text = output(*spectrum, "--headless", "--type", line, "--text", "--screenshot", png)
        wanted = output("convert", png, "-depth", "8", "rgb:-")
    if row not in text.decode().splitlines():
        sys.exit(f"no row says {row!r}:\n{text.decode()}")
    with running(*spectrum):
        found = output("xdotool", "search", "--sync", "--onlyvisible", "--name", "^zxski")
        window = found.decode().split()[0]
        output("xdotool", "windowfocus", "--sync", window)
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


if __name__ == "__main__":
    main()
