#!/usr/bin/env python3
"""Checks as much of the release workflow as can be checked away from GitHub.

usage: check_release.py ZXSKI

It needs actionlint, and `pip install pyyaml`. It lints the workflow, runs its steps `try` and
`pack` as the job for Linux would, and then runs an example from the archive.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parent.parent
WORKFLOW = ROOT / ".github/workflows/release.yml"


def main() -> None:
    zxski = str(Path(sys.argv[1]).resolve())
    subprocess.run(["actionlint", WORKFLOW], check=True)
    steps = yaml.safe_load(WORKFLOW.read_text())["jobs"]["binary"]["steps"]
    scripts = {step["id"]: step["run"] for step in steps if "id" in step}
    tag = "v" + subprocess.check_output([zxski, "--version"], text=True).split()[-1]
    variables = {**os.environ, "BINARY": zxski, "SYSTEM": "linux", "GITHUB_REF_NAME": tag}
    with tempfile.TemporaryDirectory() as checkout, tempfile.TemporaryDirectory() as home:
        for part in ROOT.iterdir():
            if part.name in ("README.md", "LICENSE", "docs", "examples", "roms"):
                subprocess.run(["cp", "-R", part, checkout], check=True)
        for name in ("try", "pack"):
            shell = ["bash", "-e", "-o", "pipefail", "-c", scripts[name]]
            subprocess.run(shell, cwd=checkout, env=variables, check=True)
        archive = Path(checkout, f"dist/zxski-{tag}-linux.tar.gz")
        subprocess.run(["tar", "-xzf", archive, "--strip-components=1"], cwd=home, check=True)
        example = [f"./{Path(zxski).name}", "diff", "examples/sierpinski.fun"]
        subprocess.run(example, cwd=home, check=True)
    print("the release workflow's steps for Linux work")


if __name__ == "__main__":
    main()
