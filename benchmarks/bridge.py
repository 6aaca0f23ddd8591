"""The bridge's screen over a ship's 128 kbit/s: bytes on the wire, and memory through a long watch."""

import time
from typing import Any

from selenium.webdriver import Chrome

import routing
from benchmarks.browser import chromium, has_browser, served, wait_for
from benchmarks.measuring import REFERENCE, has_reference, report
from routing import bridges
from routing.folders import SAMPLES
from routing.scenario_files import of_kind
from routing.weather import library

LINK = {"offline": False, "latency": 600, "downloadThroughput": 16_000, "uploadThroughput": 16_000}
"""128 kbit/s, with the round trip of a geostationary satellite."""
IS_DRAWN = (
    "document.getElementById('picture').textContent.startsWith('Waves at')"
    " && !document.getElementById('reading').textContent.startsWith('Fetching')"
    " && performance.getEntriesByType('resource').some(entry => entry.name.includes('/land?'))"
)
_OCEAN = "data/waves_other/ecmwf_aifs_wave_global_ccsds_20260628.grib2"
_WATCH = """
const [rounds, done] = arguments;
import(document.querySelector('script').src).then(async ({ advance, refresh }) => {
  for (let round = 0; round < rounds; round++) {
    while (!advance()) await new Promise((resolve) => setTimeout(resolve, 2));
    await refresh();
  }
  done();
});"""


def wire_kb(driver: Chrome, part: str = "") -> list[float]:
    """What each of the page's requests took on the wire, of those with `part` in their address."""
    entries = driver.execute_script("return performance.getEntries().map(e => [e.name, e.transferSize])")
    return [size / 1000 for name, size in entries if size is not None and part in name]


def main() -> None:
    """Publish the sample plan, and watch it from a vessel's link; then look at the whole globe."""
    if not has_browser():
        return
    scenario = of_kind(routing.Scenario, routing.load_scenario(SAMPLES / "scenarios" / "mongstad-run.toml"))
    result = routing.plan(scenario, library.open_forecast(library.SAMPLE_NAME))
    bridges.publish("Benchmark", result, result.best)
    with served() as address, chromium() as driver:
        driver.set_window_size(1920, 1080)
        driver.get(f"{address}/bridge/state")  # waits for the server's imports
        _throttle(driver)
        link = f"{address}/bridge/link/{bridges.new_link('Benchmark')}"
        _visit(driver, link, "First load", 750)
        _visit(driver, link, "Revisit", 50)
        started_s = time.perf_counter()
        _watch(driver, 20)
        report("A frame and a refresh, throttled", (time.perf_counter() - started_s) / 20, "s")
        report("Largest frame", max(wire_kb(driver, "/frame?")), "kB", at_most=15)
        report("A refresh with nothing new", wire_kb(driver, "/state?")[-1], "kB")
        _long_watch(driver)
        if has_reference("the view of the whole globe"):
            library.add_files([("globe.grib2", (REFERENCE / _OCEAN).read_bytes())])
            _throttle(driver)
            _visit(driver, f"{address}/bridge", "First load, the whole globe", 750)
            report("Largest frame, the whole globe", max(wire_kb(driver, "/frame?")), "kB", at_most=15)


def _throttle(driver: Chrome) -> None:
    _cdp(driver, "Network.enable")
    _cdp(driver, "Network.setBypassServiceWorker", bypass=True)  # what passes through it is not counted
    _cdp(driver, "Network.emulateNetworkConditions", **LINK)


def _visit(driver: Chrome, address: str, what: str, at_most_kb: float) -> None:
    driver.get("about:blank")
    started_s = time.perf_counter()
    driver.get(address)
    wait_for(driver, IS_DRAWN)
    report(f"{what}, until all is drawn", time.perf_counter() - started_s, "s")
    report(f"{what}, on the wire", sum(wire_kb(driver)), "kB", at_most=at_most_kb)


def _long_watch(driver: Chrome) -> None:
    """Unthrottled, as the round trips alone would take ten minutes."""
    _cdp(driver, "Network.disable")
    _watch(driver, 200)  # until the scripts are compiled and the browser's own buffers full
    before = _memory(driver)
    for _ in range(10):
        _watch(driver, 100)
    after = _memory(driver)
    report("Script memory after 200 frames and refreshes", before[0], "kB")
    report("Its growth through 1,000 more", after[0] - before[0], "kB", at_most=200)
    report("Growth in nodes and listeners", after[1] - before[1], "", at_most=0)


def _watch(driver: Chrome, rounds: int) -> None:
    driver.execute_async_script(_WATCH, rounds)


def _memory(driver: Chrome) -> tuple[float, int]:
    """The heap with its buffers, in kB, and the count of nodes and listeners."""
    for _ in range(3):
        _cdp(driver, "HeapProfiler.collectGarbage")
    heap, counts = _cdp(driver, "Runtime.getHeapUsage"), _cdp(driver, "Memory.getDOMCounters")
    used = heap["usedSize"] + heap.get("backingStorageSize", 0)
    return used / 1000, counts["nodes"] + counts["jsEventListeners"]


def _cdp(driver: Chrome, command: str, **arguments: Any) -> Any:
    return driver.execute_cdp_cmd(command, arguments)


if __name__ == "__main__":
    main()
