"""What the optimiser saves, over real forecasts and generated storms, the poor cases included.

Two rivals leave at once at constant power: the baseline in the shortest order, and the method of
Kjølleberg (2015) in the best order for the objective. Every plan is sailed in the forecast that it was
made for, so these are the savings if the forecast comes true.
"""

import argparse
from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

import numpy as np

import routing
from benchmarks.cases import circuit, storm
from benchmarks.measuring import REFERENCE, has_reference
from routing.errors import NoPlanError
from routing.result import Result
from routing.scenario_files import of_kind

_REAL = (
    ("dusavik-storm", "gfs_ww3_*"),
    ("dusavik-circuit", "gfs_ww3_*"),
    ("mongstad", "gfs_ww3_*"),
    ("mongstad", "metno_wam4_*"),
    ("den-helder-storm", "era5_*"),
    ("den-helder-storm", "cmems_*"),
)
_DEPART_EVERY_H, _LEAST_FORECAST_H = 6, 24
_POOR_PERCENT = 1.0
_MEASURES = ("cost", "fuel", "fuel, home no later")
_RIVALS = ("baseline", "best order")

Case = tuple[str, routing.Scenario, routing.Forecast]


class Trial(NamedTuple):
    """One scenario in one forecast."""

    name: str
    has_plan: bool
    saved_percent: dict[tuple[str, str], float]
    """By (measure, rival), for the rivals that can be sailed."""


def real_cases() -> Iterator[Case]:
    """Each scenario in each forecast that covers it, leaving every six hours."""
    for name, pattern in _REAL:
        forecast = routing.load_forecast(*sorted((REFERENCE / "data" / "waves_northsea").glob(pattern)))
        scenario = of_kind(routing.Scenario, routing.load_scenario(REFERENCE / "scenarios" / f"{name}.toml"))
        span_h = int(forecast.end_s - forecast.start_s) // 3600
        for after_h in range(0, span_h - _LEAST_FORECAST_H + 1, _DEPART_EVERY_H):
            depart = forecast.info.start + timedelta(hours=after_h)
            label = f"{name}, {pattern[:-2]} + {after_h} h"
            yield label, scenario.model_copy(update={"depart": depart}), forecast


def generated_cases(count: int) -> Iterator[Case]:
    """The Dusavik circuit. The hour of leaving goes round the clock, as it decides who waits for morning."""
    for seed in range(1, count + 1):
        forecast = storm(seed, hours=168)
        yield f"storm {seed}", circuit(depart=forecast.info.start + timedelta(hours=7 * seed % 24)), forecast


def try_case(name: str, scenario: routing.Scenario, forecast: routing.Forecast) -> Trial:
    """Plan for each measure, by each method."""

    def planned(**keys: object) -> Result | None:
        try:
            return routing.plan(scenario.model_copy(update=keys), forecast, use_cache=False)
        except NoPlanError:
            return None

    cheapest, thriftiest = planned(objective="cost"), planned(objective="fuel")
    if cheapest is None or thriftiest is None:
        return Trial(name, False, {})
    saved = {}
    ruled = (planned(objective=each, speed_mode="constant_power") for each in ("cost", "fuel"))
    rivals = {
        "baseline": [cheapest.baseline, thriftiest.baseline],
        "best order": [result.best if result else None for result in ruled],
    }
    for rival, (for_cost, for_fuel) in rivals.items():
        if for_cost and for_fuel:
            # The arrival is given to the second, and may have been rounded down.
            in_time = planned(objective="fuel", arrive_by=for_fuel.arrive + timedelta(seconds=1))
            assert in_time is not None
            saved["cost", rival] = 100 * (1 - cheapest.best.cost / for_cost.cost)
            saved["fuel", rival] = 100 * (1 - thriftiest.best.fuel_t / for_fuel.fuel_t)
            saved["fuel, home no later", rival] = 100 * (1 - in_time.best.fuel_t / for_fuel.fuel_t)
    return Trial(name, True, saved)


def summarise(title: str, trials: list[Trial]) -> None:
    """Print the distribution of each saving."""
    solved = [trial for trial in trials if trial.has_plan]
    print(f"  {title}: {len(trials)} cases, of which {len(trials) - len(solved)} have no plan at any speed")
    for rival in _RIVALS:
        compared = [trial for trial in solved if ("cost", rival) in trial.saved_percent]
        failed = len(solved) - len(compared)
        print(f"    Against the {rival}: {len(compared)} cases; it cannot be sailed in {failed} more")
        if not compared:
            continue
        columns = "".join(
            f"{column:>7}" for column in ("worst", "P10", "P25", "median", "P75", "P90", "best")
        )
        print(f"      {'% saved':<20}{columns}  under {_POOR_PERCENT:g}%  the worst case")
        for measure in _MEASURES:
            saved = np.array([trial.saved_percent[measure, rival] for trial in compared])
            figures = "".join(f"{each:z7.1f}" for each in np.percentile(saved, [0, 10, 25, 50, 75, 90, 100]))
            poor = (saved < _POOR_PERCENT).sum()
            print(f"      {measure:<20}{figures}{poor:>10}  {compared[saved.argmin()].name}", flush=True)


def main() -> None:
    """Run this benchmark."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.savings")
    parser.add_argument("--storms", type=int, default=100, help="how many storms to generate")
    storms = parser.parse_args().storms
    if has_reference("the real North Sea forecasts"):
        summarise("Real North Sea forecasts", [try_case(*case) for case in real_cases()])
    summarise("Generated storms", [try_case(*case) for case in generated_cases(storms)])


if __name__ == "__main__":
    main()
