"""The dynamic programme and the bounded search of the speed rules, against sailing every order."""

import numpy as np
import pytest

import routing
from routing.result import front_measure
from routing.supply.batch import Batch, by_departure
from routing.supply.members import Members
from routing.supply.orders import every_order
from routing.supply.pool import Pool
from routing.supply.problem import pose
from routing.supply.search import under_rule
from routing.supply.search.rearranging import DICE, nearest_places, rearrange
from routing.supply.search.under_rule import search_under_rule
from tests.supply.audit import audit
from tests.supply.cases import at, calm, drawn_forecast, drawn_scenario, hours_of, north, scenario

RULES = ["constant_power", "constant_speed"]
OBJECTIVES = ["cost", "fuel", "duration", "cost", "distance", "tow_energy", "brake_energy"]


@pytest.fixture(scope="module")
def storms(tmp_path_factory):
    folder = tmp_path_factory.mktemp("storms")
    return [drawn_forecast(folder, seed) for seed in range(4)]


def drawn_problem(seed, storms, count, **keys):
    """Besides the stops' constraints: any objective, step and weather, a fixed order, a late departure."""
    rng = np.random.default_rng([seed, 2])
    drawn = {
        "objective": OBJECTIVES[seed % len(OBJECTIVES)],
        "step_min": int(rng.choice([5, 15, 60])),
        "weather_model": str(rng.choice(["full", "full", "calm", "calm", "speed_loss"])),
        "order": "fixed" if rng.random() < 0.15 else "free",
        "depart_latest": at(2 * (rng.random() < 0.3)),
    } | keys
    if rng.random() < 0.3:  # one-way, with zeros, and against the triangle inequality
        size = count + 1 + bool(drawn_scenario(seed, count).end)
        drawn["distances_nm"] = (rng.uniform(0, 50, (size, size)) * (rng.random((size, size)) > 0.1)).tolist()
    forecast = None if drawn["weather_model"] == "calm" else storms[seed % len(storms)]
    return pose(drawn_scenario(seed, count, **drawn), forecast)


def searched_and_every(problem, mode):
    found, empty = search_under_rule(problem, mode), Pool(Members(problem))
    every = [Batch(problem, every_order(problem), mode, at_h) for at_h in problem.frame.departures_h.tolist()]
    return found, empty.joined_by(by_departure(problem, found.voyages, mode)), empty.joined_by(every)


@pytest.mark.parametrize("mode", RULES)
def test_the_best_and_the_front_are_those_of_sailing_every_order(storms, mode):
    feasible = 0
    for seed in range(42):
        problem = drawn_problem(seed, storms, 5 + seed % 2, speed_mode=mode)
        found, searched, every = searched_and_every(problem, mode)
        assert found.exact
        assert (searched.best() is None) == (every.best() is None), seed
        if every.best() is None:
            continue
        feasible, objective = feasible + 1, problem.scenario.objective
        for name in (objective, "cost"):
            expected = every.score(name)[every.best()]
            assert searched.score(name)[searched.best()] == pytest.approx(expected, rel=1e-4), seed
        measure = front_measure(objective)
        for point in every.front(measure):
            by_h = every.score("duration")[point] + problem.frame.step_h * bool(problem.forecast) + 1e-3
            as_soon = searched.succeeds[0] & (searched.score("duration") <= by_h)
            assert searched.score(measure)[as_soon].min() <= every.score(measure)[point] * 1.001, seed
    assert 25 < feasible < 42


def test_a_narrow_beam_with_annealing_keeps_every_rule_and_comes_close(storms, monkeypatch):
    monkeypatch.setattr(under_rule, "EXACT_STOPS", 0)
    monkeypatch.setattr(under_rule, "_BEAM_WORK", 0)
    gaps = []
    for seed in range(24):
        problem = drawn_problem(seed, storms, 7, objective="cost", order="free", depart_latest=at(0))
        found, searched, every = searched_and_every(problem, "constant_power")
        if every.best() is not None and not found.exact:
            assert searched.succeeds.all(), seed
            best = searched.best()
            gaps.append(
                np.inf if best is None else searched.score("cost")[best] / every.score("cost")[every.best()]
            )
    assert len(gaps) > 12
    assert np.mean(np.array(gaps) < 1.001) > 0.85


@pytest.mark.parametrize("with_forecast", [False, True])
def test_a_dearer_way_that_is_minutes_earlier_is_kept_for_a_tight_window(storms, with_forecast):
    # A then B is shorter, but waits for A; only B then A reaches C in time to go on to D.
    miles = np.full((5, 5), 99.0)
    miles[[0, 1, 2, 0, 2, 1, 3, 4], [1, 2, 3, 2, 1, 3, 4, 0]] = 1, 1, 12, 3, 1, 12, 12, 1
    stops = [north(name, 5 * number) for number, name in enumerate("ABCD", start=1)]
    stops[0]["window"], stops[3]["window"] = [at(1 / 3), at(1)], [at(0), at(2 + 1 / 3)]
    case = calm(*stops, distances_nm=miles.tolist(), objective="distance", step_min=60)
    found = search_under_rule(pose(case, storms[0] if with_forecast else None), "constant_speed")
    assert found.voyages[0] == ((2, 1, 3, 4), 0.0)


def test_a_rearranged_tour_has_the_same_stops_and_differs_only_where_it_says():
    rng = np.random.default_rng(0)
    nearest, tour = nearest_places(rng.random((10, 10))), np.arange(1, 10)
    for dice in rng.random((3000, DICE)):
        before = tour.copy()
        low, high = rearrange(tour, nearest, dice)
        assert sorted(tour) == sorted(before)
        assert all(low <= turn < high for turn in np.flatnonzero(tour != before))


def field(count, **keys):
    """Many stops close together, with every kind of constraint but loose enough for one voyage."""
    rng, stops = np.random.default_rng(count), []
    for number in range(count):
        extras = [
            {"open": "07:00-19:00"},
            {"window": [at(number), at(number + 30)]},
            {"after": f"S{number - 2}"},
            {"skip_cost": float(rng.uniform(200, 2000))},
            {"hs_limit_m": 3.5},
            {},
        ][number % 6]
        stops.append(
            {"name": f"S{number}", "lat": rng.uniform(56.8, 57.3), "lon": rng.uniform(1.6, 2.4)}
            | {"service_h": 0.4, "hs_limit_m": 6, "deliver_m2": rng.uniform(0, 1900 / count)}
            | {"pickup_m2": rng.uniform(0, 1700 / count)}
            | extras
        )
    return scenario(*stops, **keys)


@pytest.mark.parametrize(("count", "mode"), [(22, RULES[1]), (50, RULES[0])])
def test_a_large_run_gets_a_valid_plan_that_is_not_called_exact(storms, count, mode):
    case = field(count, speed_mode=mode)
    result = routing.plan(case, storms[0])
    assert not result.exact
    assert any("not exact" in warning for warning in result.warnings)
    for plan in filter(None, (result.best, result.baseline, *result.pareto)):
        audit(plan, case, storms[0])


@pytest.mark.parametrize("mode", RULES)
def test_nine_stops_are_exact_and_valid(storms, mode):
    case = field(9, speed_mode=mode, depart_latest=at(1))
    result = routing.plan(case, storms[1])
    assert result.exact
    for plan in (result.best, *result.pareto):
        audit(plan, case, storms[1])


@pytest.mark.parametrize("mode", RULES)
def test_fifty_stops_are_exact_where_windows_leave_few_orders(mode):
    miles = np.random.default_rng(0).permutation(np.arange(1, 51)).tolist()
    stops = [north(str(mile), mile, window=[at(mile / 4), at(mile / 4 + 0.5)]) for mile in miles]
    result = routing.plan(calm(*stops, speed_mode=mode, objective="distance"))
    assert result.exact
    assert result.best.distance_nm == pytest.approx(100)
    assert hours_of(result.best.stops[-1].service_start) >= 12


def test_the_baseline_of_a_large_run_is_the_shortest_tour():
    turns = np.random.default_rng(0).permutation(np.arange(1, 31))
    corners = np.exp(2j * np.pi * np.append(0, turns) / 31)  # round a polygon is shortest
    miles = 20 * np.abs(corners[:, None] - corners)
    problem = pose(calm(*(north(str(turn), turn) for turn in turns), distances_nm=miles.tolist()), None)
    order = [turns[stop - 1] for stop in under_rule.shortest_order(problem)]
    assert sorted(turns) in (order, order[::-1])


def test_fifty_one_stops_are_refused():
    with pytest.raises(routing.InputError, match=r"51 stops.*at most 50; split the run"):
        field(51)
