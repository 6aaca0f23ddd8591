import math

import numpy as np
import pytest

import routing
from routing.result import Plan
from routing.supply.network import MAX_SUB_LEGS
from routing.supply.problem import pose
from routing.supply.sailing import Helm, Tally, sail_leg
from routing.supply.search.leg_tables import GRAINS, ROUGH, tabulate
from routing.supply.search.moves import Costs
from routing.supply.search.rules import make_rules, open_legs
from routing.supply.search.schedules import ARRIVE, solve_schedules
from routing.supply.search.steering import steer
from routing.supply.search.step_tables import make_steps
from routing.supply.simulator import sail
from routing.supply.voyage import NO_LOG
from tests.supply.brute_force import SailedPrices, TablePrices, least_by_arrival
from tests.supply.cases import at, drawn_forecast, drawn_scenario


def drawn_case(folder, seed, count, **keys):
    """Every few seeds also with a fixed order, a choice of departure, or distances of its own."""
    keys = {"step_min": 60, "forecast_overrun_h": 0} | keys
    keys |= {"order": "fixed"} if seed % 5 == 1 else {}
    keys |= {"depart_latest": at(7)} if seed % 3 == 1 else {}
    if seed % 4 == 2:
        size = count + 1 + bool(drawn_scenario(seed, count).end)
        keys["distances_nm"] = np.random.default_rng(seed).uniform(0, 45, (size, size)).tolist()
    return drawn_scenario(seed, count, **keys), drawn_forecast(folder, seed, last_h=54)


def steps_of(problem, wanted, grain=GRAINS[0]):
    world, frame = problem.control, problem.frame
    table = tabulate(problem, wanted, "optimal", frame.horizon_h, grain)
    costs = Costs(table, problem.rates(), world.cranes, world.station_totals)
    return make_steps(costs, world.waters, frame.step_h, frame.horizon_h)


def solved(problem):
    steps = steps_of(problem, open_legs(problem))
    rules = make_rules(
        problem, problem.rates(), steps.fastest_h(), problem.control.cranes, problem.frame.horizon_h
    )
    return solve_schedules(steps, rules, 0, len(problem.frame.departures_h) - 1, math.inf)


def every_leg(problem):
    wanted = ~np.eye(problem.end + 1, dtype=bool)
    wanted[:, 0] = wanted[-1] = False
    return wanted


def test_the_least_value_of_every_arrival_is_that_of_brute_force_on_the_same_tables(tmp_path):
    reached = []
    for seed in range(30):
        objective = ("cost", "fuel", "cost", "duration", "tow_energy", "cost", "distance")[seed % 7]
        model = "calm" if seed % 9 == 8 else "full"
        problem = pose(
            *drawn_case(tmp_path, seed, 4 + (seed % 10 == 0), objective=objective, weather_model=model)
        )
        prices = TablePrices(steps_of(problem, every_leg(problem)))
        expected = least_by_arrival(problem, prices, float(objective == "cost"))
        assert solved(problem).value == pytest.approx(expected, rel=1e-9), seed
        reached.append(np.isfinite(expected).any())
    assert 20 < sum(reached) < 30


def test_the_best_plan_is_no_dearer_than_any_schedule_sailed_without_tables(tmp_path):
    compared = 0
    for seed in range(5):
        scenario, forecast = drawn_case(tmp_path, seed, 3)
        problem = pose(scenario, forecast)
        expected, found = least_by_arrival(problem, SailedPrices(problem)), solved(problem).value
        assert np.argmax(np.isfinite(found)) == np.argmax(np.isfinite(expected)), seed
        assert found.min() == pytest.approx(expected.min(), rel=1e-3), seed
        if np.isfinite(expected).any():
            result, compared = routing.plan(scenario, forecast), compared + 1
            assert result.exact
            assert result.best.cost <= expected.min() * 1.0005, seed
    assert compared >= 4


def test_the_simulator_keeps_every_schedule_and_finds_it_no_dearer(tmp_path):
    kept = 0
    for seed in range(12):
        problem = pose(*drawn_case(tmp_path, seed, 4, step_min=10))
        solution = solved(problem)
        arrivals = np.flatnonzero(np.isfinite(solution.value))[:60:4]
        for schedule in solution.schedules(arrivals):
            plan = sail(problem, steer(problem, problem.rates(), schedule, problem.frame.step_h))
            assert isinstance(plan, Plan), seed
            assert problem.frame.hours(plan.arrive) <= schedule[-1, ARRIVE] * problem.frame.step_h + 1e-3
            assert plan.cost <= solution.value[schedule[-1, ARRIVE]] * 1.002, seed
            kept += 1
    assert kept > 100


@pytest.mark.parametrize("grain", [GRAINS[0], ROUGH])
def test_a_step_is_within_a_legs_reach_just_when_the_simulator_can_make_it(tmp_path, grain):
    """Interpolation alone would promise windows that are then missed by seconds, and deny others."""
    problem = pose(*drawn_case(tmp_path, 3, 2, step_min=4))
    steps, waters = steps_of(problem, every_leg(problem), grain), problem.control.waters
    for here, there in [(1, 2), (2, 1), (1, 3), (2, 3)]:
        leg = steps.row[here, there]
        helm = Helm(here, there, np.full(MAX_SUB_LEGS, 99.0), waters.ship.installed_kw)
        soonest = steps.fewest[leg] + np.isfinite(
            steps.sailing[steps.first[leg] : steps.first[leg + 1]]
        ).argmax(axis=0)
        for step in range(600):
            arrive_h = sail_leg(waters, helm, 0.0, Tally(step * steps.step_h, 0.0, 0.0, 0.0), NO_LOG).time_h
            assert step + soonest[step] == math.ceil(arrive_h / steps.step_h - 1e-7), (here, there, step)
