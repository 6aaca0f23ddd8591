"""Published optima of the travelling salesman with time windows."""

import pytest

import routing
from benchmarks.tsptw_instances import SPEED_KN, one_speed_vessel, read_instances
from tests.supply.audit import audit


@pytest.fixture(scope="module")
def instances(shared):
    return {instance.name: instance for instance in read_instances(shared / "data" / "benchmarks")}


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("n20w20.001", {}),
        ("n20w40.002", {"speed_mode": "constant_power"}),
        ("n20w60.003", {"step_min": 1, "arrive_by": None}),
        ("n20w80.004", {"speed_mode": "optimal", "vessel": one_speed_vessel()}),
        ("n20w100.001", {"speed_mode": "optimal", "vessel": one_speed_vessel(), "step_min": 1}),
        ("n20w140.001", {"step_min": 60}),
        ("n40w60.001", {}),
    ],
)
def test_travel_time_and_makespan_are_the_published_ones(instances, name, keys):
    instance = instances[name]
    for objective, published in instance.best_known.items():
        scenario = instance.scenario(objective, **keys)
        result = routing.plan(scenario)
        best = result.best
        stated = best.distance_nm if objective == "distance" else best.duration_h * SPEED_KN
        assert stated == pytest.approx(published)
        assert instance.measure([int(stop) for stop in best.order])[objective] == published
        assert result.exact
        audit(best, scenario)
