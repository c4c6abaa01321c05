#!/usr/bin/env python3
"""Installs zxski as a stranger would, and runs a program on its emulated Spectrum.

usage: check_install.py

One copy comes from `cargo install --git`, which sees only what git does not ignore. Another comes
from the crates that `cargo package --workspace` builds. Each must run from an empty folder.
They are built unoptimised, to save time.
"""

import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
LIBRARIES = ["zxski-core", "zxski-haskell", "zxski-z80-target", "zxski-emulator", "zxski-driver"]

# Between them, these need both libraries, the prelude, the Z80 source, the font and the course.
RUNS = [
    (["eval", "--lang", "fun", "sum (range 1 100)", "--on", "48k"], "5050"),
    (["eval", "--lang", "hs", "product [1 .. 20]", "--on", "48k"], "2432902008176640000"),
    (["spectrum", "--headless", "--type", "$plus 40 2 + 0"], "42"),
    (["quest-attempt", "echo", "SKK", "--progress", "solved.json"], "PASS: 1 of 1 case, 3 steps"),
]


def cargo(*arguments: str | Path, cwd: Path = ROOT) -> None:
    subprocess.run(["cargo", *arguments, "--quiet", "--target-dir", TARGET], cwd=cwd, check=True)


def install(root: Path, *source: str | Path) -> None:
    quick = ["--debug"]
    for crate in ["zxski", *LIBRARIES]:
        quick += ["--config", f"profile.dev.package.{crate}.opt-level=0"]
    # The workspace's profile is not packaged. With the same one, its dependencies are reused.
    for setting in ["opt-level=1", "debug=false", "package.iz80.opt-level=3"]:
        quick += ["--config", f"profile.dev.{setting}"]
    # Cargo takes a git checkout to be unchanged, so it must not find this build the next time.
    builds = "*/.fingerprint/zxski*"
    earlier = set(TARGET.glob(builds))
    try:
        cargo("install", *source, "--root", root, *quick, cwd=root)
    finally:
        for fingerprint in set(TARGET.glob(builds)) - earlier:
            shutil.rmtree(fingerprint)


def from_git(root: Path) -> None:
    """The files go into a repository of their own, since a checkout may be shallow or have none."""
    with tempfile.TemporaryDirectory() as repository:
        git = ["git", "-c", "user.name=check", "-c", "user.email=check@example.invalid"]
        git += ["--git-dir", repository, "--work-tree", str(ROOT)]
        subprocess.run(["git", "init", "--quiet", "--bare", repository], check=True)
        subprocess.run([*git, "add", "--all"], cwd=ROOT, check=True)
        subprocess.run([*git, "commit", "--quiet", "--message", "Install"], check=True)
        install(root, "--git", Path(repository).as_uri(), "--locked", "zxski")


def from_packages(root: Path) -> None:
    for stale in TARGET.glob("package/zxski*.crate"):
        stale.unlink()
    cargo("package", "--workspace", "--no-verify", "--allow-dirty")
    with tempfile.TemporaryDirectory() as sources:
        for crate in TARGET.glob("package/zxski*.crate"):
            with tarfile.open(crate) as archive:
                archive.extractall(sources)
        folders = {folder.name.rsplit("-", 1)[0]: folder for folder in Path(sources).iterdir()}
        patches = [f"--config=patch.crates-io.{name}.path='{folders[name]}'" for name in LIBRARIES]
        install(root, "--path", folders["zxski"], *patches)


def main() -> None:
    for way in (from_git, from_packages):
        with tempfile.TemporaryDirectory() as root, tempfile.TemporaryDirectory() as empty:
            way(Path(root))
            for arguments, row in RUNS:
                text = subprocess.check_output([f"{root}/bin/zxski", *arguments], cwd=empty)
                if row not in text.decode().splitlines():
                    sys.exit(f"{way.__name__}: {arguments} does not print {row!r}:\n{text!r}")
        print(f"{way.__name__}: the installed zxski works")


if __name__ == "__main__":
    main()
