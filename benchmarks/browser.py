"""A real server and a real Chromium, for the benchmarks of pages."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from selenium import webdriver

FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    *["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
)


def has_browser() -> bool:
    """Whether Chromium's driver is there; if not, say so."""
    if not shutil.which("chromedriver"):
        print("  Left out, as chromedriver is not on the PATH.")
    return bool(shutil.which("chromedriver"))


@contextmanager
def chromium() -> Iterator[webdriver.Chrome]:
    """A browser with an empty cache."""
    options = webdriver.ChromeOptions()
    for flag in (*FLAGS, "--window-size=1366,900"):
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        driver.set_script_timeout(180)
        yield driver


@contextmanager
def served() -> Iterator[str]:
    """Start `python app.py` on a free loopback port, and give its address once it listens."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, str(Path(__file__).parents[1] / "app.py"), "--no-browser", "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            assert server.stdout
            server.stdout.readline()
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()


def wait_for(driver: webdriver.Chrome, condition: str) -> float:
    """The seconds until a JavaScript condition holds."""
    started_s = time.perf_counter()
    driver.execute_async_script(
        f"const end = arguments[0]; (function look() {{ ({condition}) ? end() : setTimeout(look, 10); }})();"
    )
    return time.perf_counter() - started_s
