"""How soon the supply page answers a click and an edit, timed until the schedule is painted."""

import statistics
import time

from selenium import webdriver

from benchmarks.browser import chromium, has_browser, served, wait_for
from benchmarks.cases import storm_file
from benchmarks.measuring import report
from benchmarks.start_up import PLAN_ON_SCREEN
from routing.weather import library

_TIMED = """
const [act, end] = [new Function(arguments[0]), arguments[1]];
const started = performance.now();
const stop = () => end((performance.now() - started) / 1000);
const painted = () => requestAnimationFrame(() => setTimeout(stop));
document.querySelector("#gantt .js-plotly-plot").once("plotly_afterplot", painted);
act();
"""
_PICK = "dash_clientside.set_props('supply-pick', {{data: {{pick: 'order:{}'}}}})"
_EDIT = """
const field = document.getElementById("field-stops-0-service_h");
field.value = {};
["input", "change"].forEach((name) => field.dispatchEvent(new Event(name)));
"""


def median_s(driver: webdriver.Chrome, acts: list[str]) -> float:
    """The first act only warms up."""
    times_s = []
    for act in acts:
        time.sleep(1.5)
        times_s.append(driver.execute_async_script(_TIMED, act))
    return float(statistics.median(times_s[1:]))


def main() -> None:
    """Run this benchmark."""
    if not has_browser():
        return
    single = library.add_files([("single.grib2", storm_file().read_bytes())])
    with served() as address, chromium() as driver:
        for name, what in ((single, "one forecast"), (library.SAMPLE_NAME, "21 members")):
            driver.get(f"{address}/?forecast={name}")
            wait_for(driver, PLAN_ON_SCREEN)
            picks, edits = (
                [_PICK.format(at) for at in range(1, 9)],
                [_EDIT.format(4 + at / 8) for at in range(6)],
            )
            report(f"Selecting a route, {what}", median_s(driver, picks), "s", 0.2)
            report(f"An edit to a 6-stop plan, {what}", median_s(driver, edits), "s", 1)


if __name__ == "__main__":
    main()
