"""Sasa et al.'s (2018) study of resolution: plan in a thinned forecast, and sail in the whole one."""

import statistics
import tempfile
from collections import defaultdict
from pathlib import Path

import routing
from benchmarks.passages import sample
from routing.passage.isochrones import least_time
from routing.passage.problem import pose
from routing.passage.simulator import Logged
from routing.weather.synthetic_grib import write_pacific

_SETTINGS = ((0.5, 6), (1.0, 6), (0.5, 12))
_SEEDS = range(1, 5)
_START = "2026-01-05T00:00:00Z"  # of the generated weather
_DEPARTURES_H = (0.0, 24.0, 48.0, 72.0)


def main() -> None:
    """Run this benchmark."""
    found: dict[tuple[str, float, int], list[tuple[float, float, float, float]]] = defaultdict(list)
    for seed in _SEEDS:
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder) / f"{step_deg}-{step_h}.grib2" for step_deg, step_h in _SETTINGS]
            for path, setting in zip(paths, _SETTINGS, strict=True):
                write_pacific(path, seed, *setting)
            for name in ("tokyo-los-angeles", "los-angeles-tokyo"):
                # Their ship runs at 150 rpm, and knows no limits.
                passage, _ = sample(name, speed_mode="constant_power", weather_limits=[], depart=_START)
                problems = [pose(passage, routing.load_forecast(path)) for path in paths]
                for depart_h in _DEPARTURES_H:
                    sweeps = [least_time(problem, depart_h) for problem in problems]
                    outcomes = [sweep.outcome for sweep in sweeps if sweep]
                    for setting, outcome in zip(_SETTINGS, outcomes, strict=True):
                        sailed_h, best_h = Logged.of(problems[0], outcome.route).score, outcomes[0].score
                        figures = outcome.score, outcome.route.length_nm, abs(outcome.score - sailed_h)
                        found[name, *setting].append((*figures, sailed_h - best_h))
    print(f"  Means of {len(_SEEDS) * len(_DEPARTURES_H)} winter crossings each way, in generated weather")
    print(f"  {'':36}{'planned':>9}{'distance':>11}{'ETA off by':>12}{'time lost':>11}")
    for (name, step_deg, step_h), rows in found.items():
        hours, length_nm, off_h, lost_h = map(statistics.mean, zip(*rows, strict=True))
        label = f"{name}, {step_deg:g}°, {step_h} h"
        print(f"  {label:36}{hours:7.1f} h{length_nm:8,.0f} nm{off_h:10.2f} h{lost_h:9.2f} h")


if __name__ == "__main__":
    main()
