"""Runs each benchmark in a process and a data folder of its own, so that its memory is its own."""

import argparse
import os
import platform
import subprocess
import sys
import tempfile

QUICK = ("orders", "optimiser", "start_up", "page")
SLOW: tuple[str, ...] = (
    "savings",
    "ensemble",
    "tsptw",
    "reading",
    "users",
    "bridge",
    "passages",
    "resolution",
    "mongstad",
    "fleet",
    "hindcast",
)


def main() -> int:
    """Run the parts that the arguments name."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument(
        "parts", nargs="*", help=f"all, or any of {', '.join(QUICK + SLOW)}; by default {', '.join(QUICK)}"
    )
    parts = parser.parse_args().parts or QUICK
    if unknown := set(parts) - {"all", *QUICK, *SLOW}:
        parser.error(f"there is no part {', '.join(unknown)}")
    machine = f"{os.cpu_count()} cores, {platform.machine()}, {platform.system()}"
    print(f"{machine}, Python {platform.python_version()}")
    failed = 0
    for part in QUICK + SLOW if "all" in parts else parts:
        print(f"\n{part}", flush=True)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            command = [sys.executable, "-m", f"benchmarks.{part}"]
            failed |= subprocess.run(command, env=os.environ | {"SEAWARD_DATA_DIR": folder}).returncode != 0
    return failed


if __name__ == "__main__":
    sys.exit(main())
