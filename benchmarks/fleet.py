"""Whole fleet plans: the sample, and the largest fleet that a scenario may have."""

import numpy as np

import routing
from benchmarks.measuring import peak_mb, report
from routing.folders import SAMPLES
from routing.scenario_files import build_scenario, of_kind
from routing.toml_files import read_toml
from routing.weather import library


def largest() -> routing.Fleet:
    """Eight vessels and fifty stops, strewn over the sample's field."""
    rng, tables = np.random.default_rng(0), _sample()
    tables["vessels"] = [{"name": f"PSV {number}", "vessel": "psv-93"} for number in range(1, 9)]
    tables["stops"] = [
        {
            "name": f"Rig {number}",
            "lat": rng.uniform(60.2, 61.6),
            "lon": rng.uniform(1.8, 3.9),
            "service_h": 2.5,
            "deliver_m2": rng.uniform(60, 200),
            "pickup_m2": rng.uniform(60, 200),
            **({"open": "07:00-19:00"} if number % 3 == 0 else {}),
            **({"skip_cost": 5000} if number % 10 == 0 else {}),
        }
        for number in range(1, 51)
    ]
    return of_kind(routing.Fleet, build_scenario(tables | {"time_limit_s": 10}, "Largest"), "This benchmark")


def _sample() -> dict[str, object]:
    return read_toml(SAMPLES / "scenarios" / "mongstad-fleet.toml")


def main() -> None:
    """In the sample storm's 21 members."""
    forecast = library.open_forecast(library.SAMPLE_NAME)
    sample = of_kind(routing.Fleet, build_scenario(_sample(), "Sample"), "This benchmark")
    routing.plan(sample.model_copy(update={"time_limit_s": 0.5}), forecast)
    for fleet in (sample, largest()):
        result = routing.plan(fleet, forecast)
        size = f"{len(fleet.vessels)} vessels, {len(fleet.stops)} stops, a search of {fleet.time_limit_s:g} s"
        report(size, result.solve_s, "s")
        report("  peak memory", peak_mb(), "MB", at_most=2000)


if __name__ == "__main__":
    main()
