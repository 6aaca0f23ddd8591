"""From starting the server to a plan on the screen."""

import shutil
import time

from benchmarks.browser import chromium, has_browser, served, wait_for
from benchmarks.measuring import report
from routing.folders import data_dir

PLAN_ON_SCREEN = "document.querySelector('.answer h1') && document.querySelector('#gantt .barlayer .point')"


def seconds_to_plan() -> float:
    """Start a server, and wait for the answer and the schedule in a browser that is open but has no cache."""
    with chromium() as driver:
        time.sleep(1)  # the browser's own start is not ours
        started_s = time.perf_counter()
        with served() as address:
            driver.get(address)
            wait_for(driver, PLAN_ON_SCREEN)
            return time.perf_counter() - started_s


def main() -> None:
    """Run this benchmark."""
    if has_browser():
        seconds_to_plan()  # compiles, if need be
        report("Server started to plan on screen, any start after the first", seconds_to_plan(), "s", 5)
        shutil.rmtree(data_dir() / "cache")
        report("The same with the cache of plans and sea paths emptied", seconds_to_plan(), "s")


if __name__ == "__main__":
    main()
