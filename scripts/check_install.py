"""Installs Seaward outside the checkout, from a wheel and from a git URL, and tries it as a user would.

Run it with the Python of .venv. It needs git, and the network for the dependencies.
"""

import json
import os
import re
import socket
import stat
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
UV = (sys.executable, "-m", "uv", "--quiet")
PATIENCE_S = 600


def output(*command: str | Path, folder: Path = ROOT, environment: dict[str, str] | None = None) -> str:
    """What a command prints. It must succeed."""
    done = subprocess.run(
        command, cwd=folder, env=environment, stdout=subprocess.PIPE, check=True, timeout=PATIENCE_S
    )
    return done.stdout.decode()


def require(holds: object, what: str) -> None:
    """End the check unless something holds."""
    if not holds:
        sys.exit(f"The installed Seaward fails: {what}.")


def installed(source: str, venv: Path) -> Path:
    """Make a read-only installation with only the declared dependencies, and give its `seaward`."""
    output(*UV, "venv", "--python", sys.executable, venv)
    pins = ("--constraints", ROOT / "requirements.txt")
    output(*UV, "pip", "install", "--link-mode=copy", "--python", venv, *pins, source)
    for path in venv.rglob("*"):
        if not path.is_symlink():
            path.chmod(path.stat().st_mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
    return venv / ("Scripts" if os.name == "nt" else "bin") / "seaward"


def contents(folder: Path) -> set[Path]:
    """An administrator can write anywhere, so this shows whether anything was. Bytecode is Python's own."""
    return {path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc"}


def check_plan(seaward: Path, home: Path, environment: dict[str, str]) -> None:
    """The commands, on the samples that were installed."""
    (samples,) = seaward.parent.parent.rglob("site-packages/sample_data")
    scenario, forecast = samples / "scenarios/mongstad-run.toml", samples / "forecasts/synthetic-storm.grib2"

    def run(*arguments: str | Path) -> str:
        return output(seaward, *arguments, folder=home, environment=environment)

    require(re.fullmatch(r"seaward \d\S+\s*", run("--version")), "--version")
    require("GSHHG" in run("--help"), "--help has no note on the coastline")
    require([*samples.parent.glob("seaward-*/licenses/NOTICE.md")], "NOTICE.md is missing")
    result = json.loads(run("plan", scenario, "--forecast", forecast, "--json", "--export", "brief.html"))
    require(len(result["best"]["order"]) == 6, "the sample's plan")
    require("<svg" in (home / "brief.html").read_text(encoding="utf-8"), "the brief")
    require([*(home / "kernels").glob("kernels-*/routing.*")], "no compiled kernel was kept")


def check_server(seaward: Path, home: Path, environment: dict[str, str]) -> None:
    """The pages, all that they load, and a plan."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def get(path: str, body: bytes | None = None) -> str:
        with direct.open(f"http://127.0.0.1:{port}{path}", body, PATIENCE_S) as answer:
            return str(answer.read().decode())

    command = (seaward, "serve", "--no-browser", "--port", str(port))
    with subprocess.Popen(command, cwd=home, env=environment, stdout=subprocess.DEVNULL) as server:
        try:
            until_s, is_up = time.monotonic() + PATIENCE_S, False
            while not is_up and server.poll() is None and time.monotonic() < until_s:
                time.sleep(0.2)
                with suppress(OSError):
                    is_up = "ok" in get("/healthz")
            require(is_up, "the server does not start")
            loaded = re.findall(r'(?:src|href)="(/[^"]+)"', get("/") + get("/bridge"))
            assets = [path for path in (ROOT / "assets").rglob("*") if path.is_file()]
            require(sum(path.startswith("/assets/") for path in loaded) >= len(assets), "assets are missing")
            require(all(map(get, loaded)), "a script or style is empty")
            asked = json.dumps({"scenario": "dusavik-circuit", "forecast": "synthetic-storm.grib2"})
            require(json.loads(get("/api/plan", asked.encode()))["best"]["order"], "the server's plan")
        finally:
            server.terminate()


def main() -> None:
    """Both installations share the compiled kernels, as two on one machine do."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        home = Path(scratch)
        output(*UV, "build", "--out-dir", home / "dist")
        (wheel,) = (home / "dist").glob("*.whl")
        environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
        environment["NUMBA_CACHE_DIR"] = str(home / "kernels")
        for name, source in (("wheel", str(wheel)), ("git", f"git+{ROOT.as_uri()}")):
            seaward = installed(source, home / name)
            before, environment["SEAWARD_DATA_DIR"] = contents(home / name), str(home / f"{name}-data")
            check_plan(seaward, home, environment)
            check_server(seaward, home, environment)
            require(contents(home / name) == before, "it wrote into its own installation")
            print(f"Installed from {name}: plan and serve work.", flush=True)


if __name__ == "__main__":
    main()
