"""The exact optimiser: a whole plan, tables included, on 15-minute steps over six days of forecast."""

from datetime import timedelta
from functools import partial

import numpy as np

import routing
from benchmarks.cases import circuit, storm
from benchmarks.measuring import median_s, once_s, peak_mb, report
from benchmarks.orders import plan_anew
from routing.folders import SAMPLES
from routing.scenario_files import build_scenario, of_kind
from routing.toml_files import read_toml
from routing.weather.synthetic_grib import RUN

_TARGETS_S = {6: 0.3, 8: None, 10: 1.0, 12: 3.0}


def main() -> None:
    """Run this benchmark."""
    forecast = storm()
    for stops, target_s in _TARGETS_S.items():
        for objective in ("cost", "fuel", "duration"):
            work = partial(plan_anew, circuit(stops, objective=objective), forecast)
            exact = "exact" if work().exact else "NOT EXACT"
            report(f"{stops} stops, {objective}, {exact}", median_s(work, 3), "s", target_s)
    work = partial(plan_anew, circuit(12, hours=False), forecast)
    report("12 stops, cost, always open", median_s(work, 3), "s", _TARGETS_S[12])
    report("Peak memory", peak_mb(), "MB", 1000)

    work = partial(plan_anew, circuit(depart_latest=RUN + timedelta(days=1)), forecast)
    report("6 stops, cost, leaving within 24 h", median_s(work, 3), "s")
    report("6 stops, cost, 21 members", median_s(partial(plan_anew, circuit(), storm(members=21)), 3), "s")
    for stops in (13, 20, 50):
        work = partial(plan_anew, scattered(stops), forecast)
        exact = "exact" if work().exact else "not exact"
        report(f"{stops} stops, cost, {exact}", once_s(work), "s")
    report("Peak memory, with these too", peak_mb(), "MB")


def scattered(stops: int) -> routing.Scenario:
    """Short calls all over the field that the Dusavik circuit serves."""
    tables = read_toml(SAMPLES / "scenarios" / "dusavik-circuit.toml")
    positions = np.random.default_rng(stops).uniform((58.4, 1.8), (59.2, 2.8), (stops, 2)).tolist()
    tables["stops"] = [
        {"name": f"Rig {number}", "lat": lat, "lon": lon, "service_h": 0.5}
        for number, (lat, lon) in enumerate(positions, start=1)
    ]
    return of_kind(routing.Scenario, build_scenario(tables, "scattered"))


if __name__ == "__main__":
    main()
