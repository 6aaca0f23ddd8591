"""Published optima of the travelling salesman with time windows, reached through ordinary scenarios.

Seaward is not told the published value: its time is that of a whole plan, or of its search run to the end,
which mostly proves the answer. PyVRP is told the value, and stops at its first tour that has it. Its model,
like the search's problem, is built beforehand.
"""

import math
import statistics
import time
from importlib.util import find_spec
from typing import NamedTuple

import routing
from benchmarks.measuring import REFERENCE, has_reference, report
from benchmarks.tsptw_instances import Instance, one_speed_vessel, read_instances
from routing.supply.problem import pose
from routing.supply.search.under_rule import search_under_rule

LIMIT_S = 2.0
OBJECTIVES = {"distance": "travel time", "duration": "makespan"}
_BEST_ONLY = 0.999


class Run(NamedTuple):
    """A solver on one instance and objective."""

    instance: Instance
    objective: str
    value: float
    """Infinite without a valid tour."""
    seconds: float
    exact: bool = False

    @property
    def reached_s(self) -> float:
        """The time to the published value; infinite if that was not reached within the limit."""
        reached = self.value <= self.instance.best_known[self.objective] and self.seconds <= LIMIT_S
        return self.seconds if reached else math.inf


def run_seaward(instance: Instance, objective: str, **keys: object) -> Run:
    """Plan, and judge the order by the instance's own rules."""
    scenario = instance.scenario(objective, **keys)
    pose(scenario, None)  # the sea paths, which `distances_nm` replaces, go into the cache
    started_s = time.perf_counter()
    try:
        result = routing.plan(scenario)
    except routing.NoPlanError:
        return Run(instance, objective, math.inf, time.perf_counter() - started_s)
    seconds, best = time.perf_counter() - started_s, result.best
    assert not result.cached
    measured = instance.measure([int(name) for name in best.order]) or {}
    stated = best.distance_nm if objective == "distance" else best.duration_h * scenario.rule_speed_kn
    return Run(
        instance, objective, max(measured.get(objective, math.inf), round(stated, 2)), seconds, result.exact
    )


def run_search(instance: Instance, objective: str) -> Run:
    """The tables and the search alone, without the baseline, the front and the tracks."""
    problem = pose(instance.scenario(objective), None)
    _ = problem.control
    started_s = time.perf_counter()
    found = search_under_rule(problem, "constant_speed", _BEST_ONLY)
    seconds = time.perf_counter() - started_s
    measured = filter(None, (instance.measure(list(order)) for order, _ in found.voyages))
    value = min((each[objective] for each in measured), default=math.inf)
    return Run(instance, objective, value, seconds, found.exact)


def run_pyvrp(instance: Instance, objective: str) -> Run:
    """PyVRP with its default settings, until it has the published value or the time is up."""
    import pyvrp

    model = pyvrp.Model()
    locations = [model.add_location(0, 0) for _ in instance.windows]
    model.add_depot(locations[0])
    model.add_vehicle_type(
        tw_late=int(instance.windows[0, 1]),
        start_late=0,
        unit_distance_cost=int(objective == "distance"),
        unit_duration_cost=int(objective == "duration"),
    )
    for location, (earliest, latest) in zip(locations[1:], instance.windows[1:].tolist(), strict=True):
        model.add_client(location, tw_early=earliest, tw_late=latest)
    for start, row in zip(locations, instance.travel.tolist(), strict=True):
        for end, units in zip(locations, row, strict=True):
            model.add_edge(start, end, distance=units, duration=units)
    data, target, started_s = model.data(), instance.best_known[objective], time.perf_counter()
    result = pyvrp.solve(
        data, lambda cost: cost <= target or time.perf_counter() - started_s > LIMIT_S, collect_stats=False
    )
    return Run(instance, objective, result.cost(), time.perf_counter() - started_s)


def _report_reached(what: str, runs: list[Run], at_least: float | None = None) -> None:
    reached = sum(math.isfinite(run.reached_s) for run in runs)
    report(
        f"{what}: {reached} of {len(runs)} in {LIMIT_S:g} s", 100 * reached / len(runs), "%", None, at_least
    )


def _report_seaward(way: str, runs: list[Run]) -> None:
    dumas = [run for run in runs if (run.instance.family, run.instance.stops) == ("Dumas", 20)]
    _report_reached(f"{way}, Dumas at 20 stops", dumas, 100)
    _report_reached(f"{way}, the others", [run for run in runs if run not in dumas], 90)
    report(f"{way}, proven exact", sum(run.exact for run in runs), "runs")
    report(f"{way}, the slowest", max(run.seconds for run in runs), "s")
    for run in runs:
        if math.isinf(run.reached_s):
            print(
                f"    {run.instance.name}, {OBJECTIVES[run.objective]}: {run.value:g} in {run.seconds:.2f} s"
                f"; published {run.instance.best_known[run.objective]}"
            )


def _race(ours: list[Run]) -> None:
    for stops in sorted({run.instance.stops for run in ours}):
        for objective, name in OBJECTIVES.items():
            own = [run for run in ours if (run.instance.stops, run.objective) == (stops, objective)]
            theirs = [run_pyvrp(run.instance, objective) for run in own]
            searched, what = [run_search(run.instance, objective) for run in own], f"{stops} stops, {name}"
            _report_reached(f"{what}, PyVRP", theirs)
            for solver, runs in (("PyVRP", theirs), ("search", searched), ("whole plan", own)):
                times_ms = [1000 * min(run.reached_s, LIMIT_S) for run in runs]
                report(f"{what}, {solver}: median", statistics.median(times_ms), "ms")
                report(f"{what}, {solver}: mean, a miss as {LIMIT_S:g} s", statistics.mean(times_ms), "ms")
            first = sum(a.reached_s < b.reached_s for a, b in zip(searched, theirs, strict=True)) / len(own)
            report(f"{what}: the search is first on", 100 * first, "%", None, 50 if stops == 20 else None)


def main() -> None:
    """Run this benchmark."""
    if not has_reference("the published instances"):
        return
    instances = read_instances(REFERENCE / "data" / "benchmarks")
    ways: dict[str, dict[str, object]] = {
        "constant_speed": {},
        "constant_power, 1-minute steps": {"speed_mode": "constant_power", "step_min": 1},
        "optimal, one speed": {"speed_mode": "optimal", "vessel": one_speed_vessel()},
    }
    runs = {}
    for way, keys in ways.items():
        run_seaward(instances[-1], "distance", name="Warming up", **keys)
        runs[way] = [run_seaward(each, objective, **keys) for each in instances for objective in OBJECTIVES]
        _report_seaward(way, runs[way])
    if find_spec("pyvrp"):
        _race(runs["constant_speed"])
    else:
        print("  Left out, as PyVRP is not installed (the extra `benchmarks`): the race against it")


if __name__ == "__main__":
    main()
