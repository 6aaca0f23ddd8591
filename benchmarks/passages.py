"""The three passage methods on the samples, refinement against itself, and isochrones against a peer."""

import bisect
import io
import math
import statistics
from datetime import timedelta
from functools import partial
from typing import Any

import numpy as np

import routing
from benchmarks.measuring import median_s, once_s, peak_mb, report
from routing.folders import SAMPLES
from routing.geo.sphere import distance_nm
from routing.passage.isochrones import least_time
from routing.passage.problem import Problem, pose
from routing.scenario_files import build_scenario, of_kind
from routing.toml_files import read_toml
from routing.weather import library
from routing.weather.series import WIND_U, WIND_V

_OPEN_SEA = {"from": {"lat": 38.0, "lon": -170.0}, "to": {"lat": 36.0, "lon": -135.0}}
_STEP_H = 3


def sample(name: str, **keys: object) -> tuple[routing.Passage, routing.Forecast]:
    """A sample passage with other values for some keys, and its weather."""
    tables = read_toml(SAMPLES / "scenarios" / f"{name}.toml") | keys
    forecast = routing.load_forecast(library.entries()[library.sample_forecast_for(f"{name}.toml")])
    return of_kind(routing.Passage, build_scenario(tables, name)), forecast


def _plan(name: str, **keys: object) -> routing.PassageResult:
    """Nothing comes from the cache, and the forecast is read anew."""
    return routing.plan(*sample(name, **keys), use_cache=False)


def _against_weatherrouting() -> None:
    try:
        import weatherrouting
        from weatherrouting.routers.linearbestisorouter import LinearBestIsoRouter
    except ImportError:
        print('  Left out, as weatherrouting is absent (pip install -e ".[benchmarks]"): the comparison')
        return
    passage, forecast = sample("tokyo-los-angeles", method="isochrone", isochrone_step_h=_STEP_H, **_OPEN_SEA)
    problem = pose(passage, forecast)
    ends = [(place.lat, place.lon) for place in passage.places]
    # It routes sailing boats, so it gets a polar: the container ship's speed in the sea that a wind raises.
    rows = ["TWA\\TWS 0 20 40 60"]
    for angle in range(0, 181, 30):
        factor = 0.75 * math.exp(-0.65 * math.radians(angle) ** 2) + 0.25
        rows.append(f"{angle} " + " ".join(f"{22 - 0.2234 * hs_m * factor:.2f}" for hs_m in (0, 2, 6, 10)))
    reached: list[tuple[float, float]] = []

    def theirs() -> None:
        polar = weatherrouting.Polar("", io.StringIO("\n".join(rows)))
        run = weatherrouting.Routing(
            LinearBestIsoRouter, polar, ends, _Wind(problem), problem.frame.moment(0)
        )
        # It ends only if a point happens to fall within 10 nm of the goal, so it is stopped a step short.
        left_nm, hours = math.inf, 0
        while left_nm > 22 * _STEP_H:
            front = run.step(_STEP_H).isochrones[-1]
            lat, lon = np.array([point.pos for point in front]).T
            left_nm = float(distance_nm(lat, lon, *ends[1]).min())
            hours += _STEP_H
        reached.append((hours, left_nm))

    theirs_s, ours_s = median_s(theirs, 3), median_s(partial(least_time, problem, 0.0), 15)
    whole_s = median_s(partial(routing.plan, passage, forecast, use_cache=False))
    swept = least_time(problem, 0.0)
    assert swept is not None
    print(f"  Open sea, {problem.shortest.length_nm:,.0f} nm in steps of {_STEP_H} h")
    report("weatherrouting: its isochrones", theirs_s, "s")
    report("weatherrouting: hours at sea, the last step at 22 kn", reached[0][0] + reached[0][1] / 22, "h")
    report("Seaward: its isochrones, with land and limits checked", ours_s, "s")
    report("Seaward: hours at sea", swept.outcome.score, "h")
    report("Times faster, isochrones against isochrones", theirs_s / ours_s, "", at_least=100)
    report("Times faster, with all the rest of a Seaward plan", theirs_s / whole_s, "")


class _Wind:
    """The same forecast's wind, at the nearest node and time: the cheapest look-up that could be given."""

    def __init__(self, problem: Problem) -> None:
        self._field, self._start = problem.world.field, problem.frame.moment(0)
        self._times_h = self._field.sea.times_h.tolist()

    def get_wind_at(self, time: Any, lat: float, lon: float) -> tuple[float, float]:
        field = self._field
        row = min(max(round((lat - field.south) / field.lat_step), 0), len(field.point) - 1)
        column = min(round((lon - field.west) % 360 / field.lon_step), field.point.shape[1] - 1)
        slot = bisect.bisect(self._times_h, (time - self._start) / timedelta(hours=1)) - 1
        u, v = np.nan_to_num(field.sea.values[field.point[row, column], slot, [WIND_U, WIND_V]]).tolist()
        return math.degrees(math.atan2(-u, -v)) % 360, math.hypot(u, v)


def main() -> None:
    """Run this benchmark."""
    for name in ("tokyo-los-angeles", "los-angeles-tokyo"):
        report(f"{name} by isochrones", median_s(partial(_plan, name, method="isochrone")), "s", 2)
    refined = partial(_plan, "marseille-cyprus", method="refine")
    report("marseille-cyprus by refine", median_s(refined), "s", 5)
    report(
        "south-china-sea-typhoon, with its table", median_s(partial(_plan, "south-china-sea-typhoon")), "s", 2
    )
    for name in ("tokyo-los-angeles", "marseille-cyprus"):
        report(f"{name} by auto", median_s(partial(_plan, name, method="auto"), 3), "s")
    report("Peak memory", peak_mb(), "MB", 1500)

    thorough: list[float] = []
    report(
        "marseille-cyprus at effort 20", once_s(lambda: thorough.append(refined(effort=20).best.score)), "s"
    )
    gaps = [100 * (refined(seed=seed).best.score / thorough[0] - 1) for seed in range(10)]
    report("Effort 1 against effort 20, median of 10 seeds", statistics.median(gaps), "%")
    report("Effort 1 against effort 20, worst of 10 seeds", max(gaps), "%", 1)
    _against_weatherrouting()


if __name__ == "__main__":
    main()
