import itertools

import numpy as np
import pytest

import routing
from routing.supply.batch import Batch
from routing.supply.orders import every_order, from_row
from routing.supply.problem import pose
from routing.supply.voyage import FUEL, REASON, SAILED, TIME
from tests.supply.audit import audit
from tests.supply.cases import drawn_forecast, drawn_scenario
from tests.supply.plain_evaluator import PlainEvaluator

RULES = ["constant_power", "constant_speed"]


@pytest.mark.parametrize("mode", RULES)
def test_every_order_has_the_plain_evaluators_time_and_fuel(tmp_path, mode):
    sailed = failed = 0
    for seed in range(10):
        problem = pose(drawn_scenario(seed, count=3), drawn_forecast(tmp_path, seed))
        batch, plain = Batch(problem, every_order(problem), mode, 1.5), PlainEvaluator(problem)
        for row, outcome in zip(batch.rows, batch.sail(), strict=True):
            expected = plain.sail(from_row(row), mode, 1.5)
            assert (outcome[REASON] == SAILED) == (expected is not None), (seed, row)
            if expected:
                assert (outcome[TIME] - 1.5, outcome[FUEL] / 1000) == pytest.approx(
                    expected, rel=2e-4, abs=1e-6
                )
            sailed, failed = sailed + bool(expected), failed + (not expected)
    assert sailed > 30
    assert failed > 10


@pytest.mark.parametrize("seed", range(4))
def test_the_best_order_and_the_front_are_those_of_brute_force(tmp_path, seed):
    scenario = drawn_scenario(seed, speed_mode="constant_power")
    forecast = drawn_forecast(tmp_path, seed)
    plain, found = PlainEvaluator(pose(scenario, forecast)), []
    for order in itertools.chain(*(itertools.permutations(range(1, 5), size) for size in range(5))):
        prices = [stop.skip_cost for place, stop in enumerate(scenario.stops, 1) if place not in order]
        if None not in prices and (sailed := plain.sail(order, "constant_power")):
            found.append((sailed[0], sailed[1] * 600 + sailed[0] / 24 * 20_000 + sum(prices)))
    front = sorted(p for p in found if not any(q[0] < p[0] + 1e-4 and q[1] < p[1] for q in found))
    result = routing.plan(scenario, forecast)
    assert result.best.cost == pytest.approx(min(cost for _, cost in found), rel=1e-4)
    assert np.array([(plan.duration_h, plan.cost) for plan in result.pareto]) == pytest.approx(
        np.array(front), rel=1e-4
    )
    assert result.orders_evaluated == len(found) + sum(failure.orders for failure in result.failures)
    for plan in filter(None, (result.best, result.baseline, *result.pareto)):
        audit(plan, scenario, forecast)
