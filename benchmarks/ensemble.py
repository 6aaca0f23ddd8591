"""All 720 orders of six stops in every member of an ensemble, and the same in plain Python."""

import time
from functools import partial

import numpy as np

import routing
from benchmarks.cases import circuit, storm
from benchmarks.measuring import median_s, once_s, peak_mb, report
from benchmarks.orders import plan_anew
from routing.supply.batch import Batch
from routing.supply.members import Members
from routing.supply.orders import every_order, from_row
from routing.supply.problem import pose
from routing.supply.voyage import FUEL, REASON, SAILED, TIME
from tests.supply.plain_evaluator import PlainEvaluator

MEMBERS, FEWER_MEMBERS = 50, (10, 25)
_PLAIN_ORDERS = 12
"""In each member. All 720 would take plain Python many minutes."""


def plain_python_s(scenario: routing.Scenario, forecast: routing.Forecast) -> float:
    """What every order in every member would take, scaled from some drawn in each, which must agree."""
    members, rng, seconds = Members(pose(scenario, forecast)), np.random.default_rng(0), 0.0
    rows = every_order(members[0])
    for member in range(len(members)):
        drawn = Batch(members[member], rng.choice(rows, _PLAIN_ORDERS, replace=False), scenario.speed_mode)
        evaluator, started_s = PlainEvaluator(members[member]), time.perf_counter()
        plain = [evaluator.sail(from_row(row), scenario.speed_mode) or (np.nan, np.nan) for row in drawn.rows]
        seconds += time.perf_counter() - started_s
        outcomes = drawn.sail()
        outcomes[outcomes[:, REASON] != SAILED] = np.nan
        np.testing.assert_allclose(outcomes[:, [TIME, FUEL]] / [1, 1000], plain, rtol=1e-3)
    return seconds * len(rows) / _PLAIN_ORDERS


def main() -> None:
    """Run this benchmark."""
    forecast = storm(members=MEMBERS)
    report(
        f"Decoding {MEMBERS} members, once",
        once_s(lambda: pose(circuit(), forecast).weather.read_members()),
        "s",
    )
    for mode in ("constant_power", "constant_speed"):
        for hours in (True, False):
            scenario = circuit(hours=hours, speed_mode=mode)
            seconds = median_s(partial(plan_anew, scenario, forecast))
            what = f"{mode}, {'night closures' if hours else 'always open'}"
            report(f"720 orders × {MEMBERS} members, {what}", seconds, "s", 2)
            plain_s = plain_python_s(scenario, forecast)
            report(f"  plain Python, scaled from {_PLAIN_ORDERS} orders in each member", plain_s, "s")
            report("  faster than plain Python", plain_s / seconds, "times", at_least=30)
    scenario = circuit(hours=False, speed_mode="constant_speed")
    first_ms = None
    for members in (*FEWER_MEMBERS, MEMBERS):
        each_ms = 1000 * median_s(partial(plan_anew, scenario, storm(members=members)), 9) / members
        report(f"Time for each of {members} members", each_ms, "ms", first_ms)
        first_ms = first_ms or round(each_ms, 1)
    report("Peak memory", peak_mb(), "MB")


if __name__ == "__main__":
    main()
