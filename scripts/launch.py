"""Sets up .venv with the pinned dependencies, then serves or tests. Needs only the standard library.

    launch.py run [ARGUMENTS]     passes them to `seaward serve`
    launch.py test [ARGUMENTS]    passes them to pytest
    launch.py install             only sets up, with the developers' tools

Old Pythons must be able to read this file, so that it can tell their users what to do.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
STAMP = VENV / "installed.txt"
"""Fingerprints of what is installed. It is absent while an install is under way."""
PINS, DEV_PINS = "requirements.txt", "requirements-dev.txt"
UV = "uv==0.13.15"
CANCELLED = 130


def succeeds(*command: str | Path, quiet: bool = False) -> bool:
    """Run a command in the project's folder."""
    output = subprocess.DEVNULL if quiet else None
    try:
        return subprocess.call(command, cwd=ROOT, stdout=output, stderr=output) == 0
    except OSError:
        return False


def is_new_enough(python: str | Path) -> bool:
    """Whether this Python runs, and is one that Seaward supports."""
    return succeeds(python, "-c", "import sys; sys.exit(sys.version_info < (3, 11))", quiet=True)


def make_venv() -> None:
    """Make .venv, unless a working one is there."""
    if not is_new_enough(PYTHON):
        others = (shutil.which(f"python3.{minor}") for minor in range(11, 20))
        python = next(filter(is_new_enough, [sys.executable, *filter(None, others)]), None)
        if python is None:
            sys.exit(
                f"Seaward needs Python 3.11 or newer, and this is {sys.version.split()[0]}. "
                "Install a newer one from python.org or your package manager, and try again."
            )
        if not succeeds(python, "-m", "venv", "--clear", "--without-pip", VENV):
            sys.exit(f"Could not make {VENV}. Check free space and permissions, and try again.")
    has_pip = succeeds(PYTHON, "-m", "pip", "--version", quiet=True)
    if not (has_pip or succeeds(PYTHON, "-m", "ensurepip", quiet=True)):
        sys.exit("This Python comes without pip. On Debian or Ubuntu, run: sudo apt install python3-venv")


def fingerprint(pins: str) -> str:
    """Changes with the pins, with the project's metadata, and when the project is moved."""
    content = os.fsencode(ROOT) + (ROOT / pins).read_bytes() + (ROOT / "pyproject.toml").read_bytes()
    return hashlib.sha256(content).hexdigest()


def install(pins: str) -> None:
    """Bring .venv in line with a requirements file, if it is not."""
    if STAMP.is_file() and fingerprint(pins) in STAMP.read_text().split() and is_new_enough(PYTHON):
        return
    make_venv()
    print(f"Installing {pins} into {VENV}. The first time takes up to a few minutes.", flush=True)
    wanted = ["--no-deps", "--requirement", pins, "--editable", "."]
    if STAMP.exists():
        STAMP.unlink()
    else:
        wanted.append("--force-reinstall")  # an interrupted install may have left half a package
    pip = [str(PYTHON), "-m", "pip", "--disable-pip-version-check", "install"]
    # uv takes seconds where pip takes minutes, but knows nothing of pip's mirrors and certificates.
    uv = [str(PYTHON), "-m", "uv", "pip", "install", "--compile-bytecode", "--python", str(PYTHON)]
    if not (succeeds(*pip, "--only-binary=:all:", UV, quiet=True) and succeeds(*uv, *wanted)):
        print("Installing with pip, as uv did not work here.", flush=True)
        if not succeeds(*pip, *wanted):
            sys.exit(
                "The dependencies could not be installed; the cause is above. Check the network and "
                "free space, and run this again."
            )
    STAMP.write_text("\n".join(map(fingerprint, {PINS, pins})))  # the developers' pins hold the others


def become(*command: str | Path) -> None:
    """Hand over to a command, so that signals reach it and its exit code is ours."""
    if os.name == "nt":  # where exec would give the prompt back at once
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


def main(action: str = "", *arguments: str) -> None:
    """Do what the command line asks."""
    if action not in ("run", "test", "install"):
        sys.exit(__doc__)
    install(PINS if action == "run" else DEV_PINS)
    if action == "run":
        become(PROGRAMS / "seaward", "serve", *arguments)
    elif action == "test":
        os.chdir(ROOT)
        become(PYTHON, "-m", "pytest", "--numprocesses=2", "--dist=worksteal", *arguments)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(CANCELLED)
