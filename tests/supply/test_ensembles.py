"""Speed rules over an ensemble, against each member in a file of its own, sailed in plain Python."""

import itertools

import numpy as np
import pytest

import routing
from routing import planning
from routing.supply.problem import pose
from routing.weather.files import ForecastFile
from tests.supply.audit import audit
from tests.supply.cases import LAT, LON, at, calm, drawn_fields, drawn_scenario, ensemble_of, north
from tests.supply.plain_evaluator import PlainEvaluator
from tests.weather.made import by_time, netcdf

HOURS = np.arange(0, 73, 3)


def drawn_members(seed, count=5):
    return [drawn_fields(np.random.default_rng([seed, member]), HOURS) for member in range(count)]


def alone(folder, members):
    paths = (
        netcdf(folder / f"member-{number}.nc", hours=HOURS, lat=LAT, lon=LON, **fields)
        for number, fields in enumerate(members)
    )
    return [routing.load_forecast(path) for path in paths]


def even_members(folder, hours, *heights_m):
    every_h = np.arange(hours[-1] + 1)
    members = [
        {"swh": by_time(*np.interp(every_h, hours, hs_m)), "pp1d": 9.0, "mwd": 0.0} for hs_m in heights_m
    ]
    return ensemble_of(folder / "members.nc", every_h, members)


def plain_costs(scenario, forecasts):
    """By order that the control can sail: its cost in each member, NaN where it fails."""
    evaluators, costs = [PlainEvaluator(pose(scenario, forecast)) for forecast in forecasts], {}
    places = range(1, len(scenario.stops) + 1)
    for order in itertools.chain(*(itertools.permutations(places, size) for size in (0, *places))):
        prices = [stop.skip_cost for place, stop in enumerate(scenario.stops, 1) if place not in order]
        if None not in prices:
            sailed = np.array([each.sail(order, scenario.speed_mode) or (np.nan,) * 2 for each in evaluators])
            costs[tuple(place - 1 for place in order)] = sailed @ [20_000 / 24, 600] + sum(prices)
    return {order: cost for order, cost in costs.items() if np.isfinite(cost[0])}


@pytest.mark.parametrize(
    ("seed", "mode", "risk"),
    [(2, "constant_power", "p90"), (5, "constant_speed", "mean")],
)
def test_every_order_fares_in_every_member_as_in_that_member_alone(tmp_path, seed, mode, risk):
    scenario, members = drawn_scenario(seed, speed_mode=mode, risk=risk), drawn_members(seed)
    forecast, singles = ensemble_of(tmp_path / "all.nc", HOURS, members), alone(tmp_path, members)
    result, costs = routing.plan(scenario, forecast), plain_costs(scenario, singles)
    statistic = np.mean if risk == "mean" else lambda values: np.percentile(values, 90)

    orders = result.orders
    assert sorted(map(tuple, orders.stops)) == sorted(costs)
    for order, value, share in zip(orders.stops, orders.value, orders.success_share, strict=True):
        cost = costs[tuple(order)]
        assert share == pytest.approx(np.isfinite(cost).mean())
        if share == 1:
            assert value == pytest.approx(statistic(cost), rel=2e-4)
        else:
            assert value >= statistic(np.nan_to_num(cost, nan=np.nanmax(cost))) * (1 - 2e-4)
    assert 0 < min(orders.success_share) < max(orders.success_share) == 1

    best = min((cost for cost in costs.values() if np.isfinite(cost).all()), key=statistic)
    spread = result.best.ensemble.cost
    assert result.best.ensemble.outcomes.objective == pytest.approx(best, rel=2e-4)
    assert (spread.mean, spread.p10, spread.p90) == pytest.approx(
        (best.mean(), *np.percentile(best, [10, 90])), rel=2e-4
    )
    assert result.best.cost == pytest.approx(best[0], rel=2e-4)
    assert result.control_best.cost == pytest.approx(min(cost[0] for cost in costs.values()), rel=2e-4)
    assert result.control_best.order == routing.plan(scenario, singles[0]).best.order
    assert result.exact
    assert not result.stress
    for plan in (result.best, result.control_best, *result.pareto):
        audit(plan, scenario, forecast)


def test_mean_takes_the_gamble_that_p90_declines(tmp_path):
    # Serving the stop costs little, unless the one rough member makes the vessel wait for two days.
    quiet, rough = (1, 1, 1, 1), (5, 5, 1, 1)
    forecast = even_members(tmp_path, (0, 47, 48, 96), quiet, quiet, quiet, quiet, rough)
    skipped = {
        risk: routing.plan(calm(north("A", 12, skip_cost=20_000), risk=risk), forecast).best.skipped
        for risk in ("mean", "p90")
    }
    assert skipped == {"mean": [], "p90": ["A"]}


def test_a_plan_that_succeeds_in_more_members_beats_a_cheaper_one(tmp_path):
    forecast = even_members(tmp_path, (0, 3, 4, 48), (1, 1, 1, 1), (1, 1, 1, 1), (1, 1, 5, 5))
    stops = north("Near", 12, service_h=3, hs_limit_m=9, window=[at(0), at(9)]), north("Far", 24, service_h=1)
    miles = [[0, 12, 24], [20, 0, 12], [24, 12, 0]]
    result = routing.plan(calm(*stops, distances_nm=miles), forecast)
    assert (result.best.order, result.best.ensemble.success_share) == (["Far", "Near"], 1)
    assert result.control_best.order == ["Near", "Far"]
    assert result.control_best.ensemble.success_share == pytest.approx(2 / 3)
    assert result.control_best.cost < result.best.cost


def test_a_member_that_fails_stays_in_the_statistics(tmp_path):
    forecast = even_members(tmp_path, (0, 48), (1, 1), (1, 1), (1, 1), (5, 5))
    result = routing.plan(calm(north("A", 12), distances_nm=[[0, 12], [12, 0]], arrive_by=at(30)), forecast)
    ensemble = result.best.ensemble
    assert (ensemble.members, ensemble.success_share, ensemble.on_time_share) == (4, 0.75, 0.75)
    assert ensemble.outcomes.succeeds == [True, True, True, False]
    assert ensemble.duration_h.mean == pytest.approx((3 * 2 + 30) / 4)
    assert ensemble.fuel_t.mean == pytest.approx(result.best.fuel_t * (3 + 15) / 4)
    assert "The plan fails in 1 of 4 members." in result.warnings


def test_home_on_time_and_workable_are_shares_of_the_members(tmp_path):
    # The sea falls through the 4 m limit never, and at 1.5, 5 and 7.5 h.
    forecast = even_members(tmp_path, (0, 10, 48), (3, 3, 3), (4.3, 2.3, 2), (5, 3, 3), (7, 3, 3))
    result = routing.plan(calm(north("A", 12), distances_nm=[[0, 12], [12, 0]]), forecast)
    assert result.best.ensemble.outcomes.duration_h == pytest.approx([2, 2.5, 6, 8.5], abs=1e-3)
    assert result.best.ensemble.on_time_share == 0.5
    assert result.sites[1].workable_share[:9] == [0.25, 0.25, 0.5, 0.5, 0.5, 0.75, 0.75, 0.75, 1]


def test_beyond_sailing_every_order_the_plan_is_no_worse_than_any_members_own(tmp_path):
    members = drawn_members(3, 3)
    rng = np.random.default_rng(3)
    stops = [
        {"name": f"S{n}", "lat": rng.uniform(56.5, 58), "lon": rng.uniform(1, 3), "service_h": 1}
        for n in range(9)
    ]
    scenario = calm(*stops, weather_model="full", speed_mode="constant_power")
    forecast = ensemble_of(tmp_path / "all.nc", HOURS, members)
    result = routing.plan(scenario, forecast)
    assert not result.exact
    by_name = {stop.name: stop for stop in scenario.stops}
    for single in alone(tmp_path, members):
        own = tuple(by_name[name] for name in routing.plan(scenario, single).best.order)
        rival = routing.plan(scenario.model_copy(update={"stops": own, "order": "fixed"}), forecast).best
        assert result.best.ensemble.cost.mean <= rival.ensemble.cost.mean * (1 + 1e-6)


def test_no_file_is_read_in_the_time_that_counts_as_solving(tmp_path, monkeypatch):
    forecast, solve = ensemble_of(tmp_path / "all.nc", HOURS, drawn_members(0, 3)), planning.solve

    def solve_without_files(problem, progress):
        monkeypatch.delattr(ForecastFile, "decode")
        return solve(problem, progress)

    monkeypatch.setattr(planning, "solve", solve_without_files)
    assert routing.plan(calm(north("A", 12)), forecast).best.ensemble.members == 3
