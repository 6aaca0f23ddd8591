from itertools import pairwise

import numpy as np
import pytest
from pytest import approx  # noqa: PT013
from scipy.optimize import differential_evolution

import routing
from routing.errors import NoPlanError
from routing.result import FIELD_OF
from routing.ship.engines import fuel_kg_h
from routing.supply.network import MAX_SUB_LEGS
from routing.supply.problem import pose
from routing.supply.sailing import Helm, Tally, sail_leg, shift_to_arrive
from routing.supply.voyage import NO_LOG
from tests.supply.audit import audit
from tests.supply.cases import (
    at,
    calm,
    drawn_forecast,
    drawn_scenario,
    even_sea,
    hours_of,
    north,
    scenario,
)

RULES = ("constant_power", "constant_speed")


def optimal(*stops, **keys):
    return routing.plan(calm(*stops, speed_mode="optimal", **keys))


def speeds_kn(plan):
    return np.array([row.speed_kn for row in plan.track[:-1] if row.activity == "sail"])


def calm_kg_h(vessel, speed_kn):
    """From the vessel's file, past all tables."""
    power_kw = np.interp(speed_kn, vessel.calm_water.speed_kn, vessel.calm_water.propulsion_kw)
    return fuel_kg_h(vessel.engines, power_kw + vessel.engines.hotel_kw)


def planned(scenario, forecast, **keys):
    try:
        return routing.plan(scenario.model_copy(update=keys), forecast, use_cache=False)
    except NoPlanError:
        return None


@pytest.mark.parametrize("objective", FIELD_OF)
def test_every_plan_is_valid_and_the_best_is_never_worse_than_a_speed_rules(tmp_path, objective):
    compared = 0
    for seed in 3 * list(FIELD_OF).index(objective) + np.arange(3):
        keys = {"depart_latest": at(3)} if seed % 3 == 0 else {}
        case = drawn_scenario(seed, objective=objective, step_min=30, **keys)
        forecast = drawn_forecast(tmp_path, seed)
        result = planned(case, forecast)
        for rival in filter(None, (planned(case, forecast, speed_mode=rule) for rule in RULES)):
            assert result.best.measure(objective) <= rival.best.measure(objective) * (1 + 1e-6), seed
            compared += 1
        if result is None:
            continue
        thrifty = result.savings and result.savings.no_later_return
        for plan in filter(None, (result.best, result.baseline, thrifty, *result.pareto)):
            audit(plan, case, forecast)
        front = [(plan.duration_h, plan.measure(result.settings.front_measure)) for plan in result.pareto]
        assert all(a[0] < b[0] and a[1] > b[1] for a, b in pairwise(front))
    assert compared >= 2


@pytest.mark.parametrize(("seed", "objective"), [(0, "cost"), (3, "duration"), (6, "fuel")])
def test_nor_is_it_worse_where_the_orders_are_searched_rather_than_all_sailed(tmp_path, seed, objective):
    case, forecast = drawn_scenario(seed, 8, objective=objective), drawn_forecast(tmp_path, seed, 96)
    best = planned(case, forecast).best
    audit(best, case, forecast)
    for rule in RULES:
        assert (
            best.measure(objective) <= planned(case, forecast, speed_mode=rule).best.measure(objective) + 1e-6
        )


@pytest.mark.parametrize("hours", [10, 11.1])
def test_a_deadline_in_calm_water_is_met_at_an_even_speed(hours):
    stops = north("A", 50), north("B", 20)
    best = optimal(*stops, objective="fuel", arrive_by=at(hours)).best
    assert best.duration_h == approx(hours, abs=1e-3)
    assert speeds_kn(best) == approx(100 / hours, rel=0.04)
    assert best.fuel_t == approx(calm_kg_h(calm(*stops).vessel, 100 / hours) * hours / 1000, rel=2e-3)


@pytest.mark.parametrize("charter_per_day", [0, 5_000, 12_000, 60_000])
def test_with_no_deadline_the_vessel_keeps_its_economic_speed(charter_per_day):
    speeds = np.linspace(6, 14, 801)
    per_nm = (0.6 * calm_kg_h(calm(north("A", 1)).vessel, speeds) + charter_per_day / 24) / speeds
    best = optimal(north("A", 90), prices={"charter_per_day": charter_per_day}).best
    if per_nm.argmin() == len(speeds) - 1:
        assert speeds_kn(best).min() > 14
    else:
        assert best.cost == approx(180 * per_nm.min(), rel=1e-3)
        assert speeds_kn(best) == approx(speeds[per_nm.argmin()], abs=0.5)


def test_the_vessel_leaves_late_rather_than_pay_charter_for_waiting():
    stop = north("A", 60, window=[at(20), at(22)])
    late, free = optimal(stop, depart_latest=at(24)), optimal(north("A", 60))
    assert late.best.cost == approx(free.best.cost, rel=1e-3)
    assert late.best.waiting_h == 0
    assert late.savings.departure == approx(optimal(stop).best.cost - late.best.cost)
    costs = {hours_of(each.depart): each.cost for each in late.departures}
    assert costs[0] > costs[5] > costs[10] > costs[16] == approx(late.best.cost, rel=1e-3)
    assert costs[20] is None


def test_the_quickest_voyage_makes_no_haste_before_a_wait():
    stops = north("A", 30), north("B", 60, window=[at(8.4), at(9)])
    best = optimal(*stops, objective="duration", order="fixed").best
    flat_out = routing.plan(calm(*stops, order="fixed", speed_kn=15)).best
    assert best.duration_h == approx(flat_out.duration_h, abs=1e-6)
    assert max(best.legs[0].target_kn) < 8
    assert best.fuel_t < 0.9 * flat_out.fuel_t


@pytest.mark.parametrize("hs_m", [(1, 1, 4.5, 4.5), (4.5, 4.5, 1, 1)])
def test_speeds_vary_along_a_leg_nearly_as_well_as_a_global_optimiser_can(tmp_path, hs_m):
    end = {"name": "End", "lat": 58.7, "lon": 2.0}
    case = scenario(north("A", 0, hs_limit_m=9), end=end, objective="fuel", arrive_by=at(12))
    forecast = even_sea(tmp_path, (0, 5, 7, 24), hs_m)
    waters = pose(case, forecast).control.waters._replace(horizon_h=24.0)

    def fuel_t(sub_legs_kn):
        helm = Helm(1, 2, np.resize(sub_legs_kn, MAX_SUB_LEGS), waters.ship.installed_kw)
        shift_kn = shift_to_arrive(waters, helm, 0.0, 12.0, NO_LOG)
        return sail_leg(waters, helm, shift_kn, Tally(0.0, 0.0, 0.0, 0.0), NO_LOG).fuel_kg / 1000

    least_t = differential_evolution(fuel_t, [(6, 13)] * 5, seed=0, popsize=8, maxiter=25, polish=False).fun
    best = routing.plan(case, forecast).best
    audit(best, case, forecast)
    assert best.fuel_t == approx(least_t, rel=0.015)
    assert best.fuel_t < 0.95 * fuel_t([8.5] * 5)


@pytest.mark.parametrize("seed", [2, 5, 12])
def test_each_part_of_the_saving_is_what_freeing_that_choice_gains(tmp_path, seed):
    case, forecast = drawn_scenario(seed, depart_latest=at(6)), drawn_forecast(tmp_path, seed)
    result = planned(case, forecast)
    savings, baseline = result.savings, result.baseline
    by_order = planned(case, forecast, depart_latest=None, speed_mode="constant_power").best
    by_speed = planned(case, forecast, depart_latest=None).best
    assert savings.total == approx(baseline.cost - result.best.cost)
    assert savings.total == approx(savings.order + savings.speed + savings.departure)
    assert savings.order == approx(baseline.cost - by_order.cost)
    assert savings.speed == approx(by_order.cost - by_speed.cost, abs=1e-3 * by_speed.cost)
    assert min(savings.order, savings.speed, savings.departure) >= 0


def test_the_fuel_saved_at_no_later_return_is_the_least_fuel_by_the_baselines_arrival():
    stops = north("A", 31), north("B", 53, window=[at(5.6), at(9)])
    result = optimal(*stops, order="fixed")
    thrifty, baseline, vessel = result.savings.no_later_return, result.baseline, calm(*stops).vessel
    assert thrifty.arrive <= baseline.arrive
    assert result.savings.fuel_at_no_later_return_t == approx(baseline.fuel_t - thrifty.fuel_t)
    least_kg = calm_kg_h(vessel, 53 / 5.6) * 5.6 + calm_kg_h(vessel, 12) * 53 / 12
    assert thrifty.fuel_t * 1000 == approx(least_kg, rel=5e-3)


def test_slack_is_the_time_left_to_start_before_each_chance_closes(tmp_path):
    stops = (
        north("Window", 10, window=[at(2), at(5)]),
        north("Hours", 20, open="06:00-14:00", service_h=2),
        north("Waves", 30, hs_limit_m=3, service_h=1),
        north("Free", 40),
    )
    best = routing.plan(
        scenario(*stops, order="fixed"), even_sea(tmp_path, (0, 20, 30, 50), (1, 1, 3.5, 3.5))
    ).best
    closes_h = [hours_of(call.service_start) + call.slack_h for call in best.stops[:3]]
    assert closes_h == approx([5, 12, 27], abs=1e-3)
    assert best.stops[3].slack_h is None


def test_a_solve_can_be_cancelled_at_every_stage_and_leaves_nothing_behind(tmp_path):
    case, forecast, stages = drawn_scenario(0, depart_latest=at(2)), drawn_forecast(tmp_path, 0), {}
    whole = routing.plan(case, forecast, use_cache=False, progress=stages.__setitem__)
    assert {"Tabulating the legs", "Optimising order and speeds", "Trying departures"} <= set(stages)
    assert all(0 <= share <= 1 for share in stages.values())
    for last in set(stages) - {routing.progress.COMPILING}:

        def cancel(stage, _share, last=last):
            if stage == last:
                raise InterruptedError

        with pytest.raises(InterruptedError):
            routing.plan(case, forecast, progress=cancel)
    after = routing.plan(case, forecast)
    assert not after.cached
    assert after.best == whole.best


def scattered(count, **keys):
    rng = np.random.default_rng(count)
    return [
        {"name": f"S{n}", "lat": float(lat), "lon": float(lon), "service_h": 0.5, "hs_limit_m": 7} | keys
        for n, (lat, lon) in enumerate(rng.uniform((56.8, 1.6), (57.3, 2.4), (count, 2)))
    ]


def test_many_stops_get_a_valid_answer_that_says_it_is_not_exact(tmp_path):
    case, forecast = scenario(*scattered(24), forecast_overrun_h=0), drawn_forecast(tmp_path, 1, 48)
    result = routing.plan(case, forecast)
    audit(result.best, case, forecast)
    assert not result.exact
    assert any("not exact" in warning for warning in result.warnings)
    assert result.best.cost < result.baseline.cost


def test_many_stops_are_still_solved_exactly_where_windows_leave_few_orders():
    stops = [stop | {"window": [at(2 * n), at(2 * n + 7)]} for n, stop in enumerate(scattered(18))]
    result = optimal(*stops)
    audit(result.best, calm(*stops))
    assert result.exact
