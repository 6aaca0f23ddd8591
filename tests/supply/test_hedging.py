import numpy as np
import pytest
import xarray as xr

import routing
from routing.supply.candidates import search
from routing.supply.members import Members
from routing.supply.planner import best_plan
from routing.supply.problem import pose
from tests.supply.audit import audit
from tests.supply.cases import LAT, LON, at, drawn_fields, drawn_scenario, hours_of, north, scenario
from tests.weather.made import by_time, dataset

HOURS = np.arange(0, 73, 3)


def ensemble(folder, members, hours=HOURS):
    made = [dataset(hours=hours, lat=LAT, lon=LON, **fields) for fields in members]
    xr.concat(made, "number").assign_coords(number=range(len(made))).to_netcdf(folder / "ensemble.nc")
    return routing.load_forecast(folder / "ensemble.nc")


def storms(folder, seed):
    return ensemble(
        folder, [drawn_fields(np.random.default_rng([seed, member]), HOURS) for member in range(5)]
    )


def test_the_candidates_include_each_members_own_optimum(tmp_path):
    """A storm closes the cranes at another time in each member, so that each has its own race."""
    sea = {"pp1d": 8.0, "mwd": 0.0}
    heights_m = [1 + 4 * np.exp(-(((HOURS - peak_h) / 5) ** 2)) for peak_h in (40, 6, 11, 16, 21)]
    forecast = ensemble(tmp_path, [sea | {"swh": by_time(*each)} for each in heights_m])
    stops = [
        north(name, miles, hs_limit_m=limit_m, service_h=2)
        for name, miles, limit_m in [("A", 25, 4.5), ("B", 60, 2), ("C", -30, 3)]
    ]
    members = Members(pose(scenario(*stops, objective="fuel"), forecast))
    pool = search(members).pool
    winners = [pool.best_in(member) for member in range(len(members))]
    for member, winner in enumerate(winners):
        assert pool.values("fuel")[member, winner] == pytest.approx(
            best_plan(members[member]).fuel_t, rel=0.01
        )
    assert len({pool.order(winner) for winner in winners}) > 2


@pytest.mark.parametrize(("seed", "risk"), [(0, "mean"), (2, "p90"), (4, "mean")])
def test_the_plan_ranks_above_the_controls_own_and_each_speed_rules(tmp_path, seed, risk):
    def rank(plan):
        return -plan.ensemble.success_share, getattr(plan.ensemble.cost, risk)

    case, forecast = drawn_scenario(seed, risk=risk), storms(tmp_path, seed)
    result = routing.plan(case, forecast)
    audit(result.best, case, forecast)
    assert not result.exact
    assert rank(result.best) <= rank(result.control_best)
    for rule in ("constant_power", "constant_speed"):
        assert rank(result.best) < rank(
            routing.plan(case.model_copy(update={"speed_mode": rule}), forecast).best
        )


def test_a_window_is_approached_with_enough_in_hand_for_every_members_current(tmp_path):
    """No member's own optimum does well in all: one is slowed on the way out, the other on the way on."""
    sea = {"swh": 0.5, "pp1d": 8.0, "mwd": 0.0, "uo": 0.0}
    currents_ms = [(0, 0, 0, 0), (-0.5, -0.5, 0.5, 0.5), (0.5, 0.5, -0.5, -0.5)]
    forecast = ensemble(tmp_path, [sea | {"vo": by_time(*each)} for each in currents_ms], (0, 4, 5, 24))
    stops = north("A", 36, window=[at(4), at(4)]), north("B", 72, window=[at(0), at(8)])
    best = routing.plan(scenario(*stops, objective="fuel"), forecast).best
    assert best.ensemble.success_share == 1
    assert max(best.legs[0].target_kn + best.legs[1].target_kn) < 10.6


def test_cost_by_departure_is_smooth_where_one_plan_suits_every_departure(tmp_path):
    """Half the members close A early, so it must come first, though the control would serve it last."""
    sea = {"pp1d": 8.0, "mwd": 0.0}
    heights_m = [(1, 1, 1, 1), (1, 1, 3, 3), (1, 1, 1, 1), (1, 1, 3.2, 3.2)]
    forecast = ensemble(tmp_path, [sea | {"swh": by_time(*each)} for each in heights_m], (0, 13, 14, 36))
    stops = north("A", 50, hs_limit_m=2, service_h=1), north("B", 25, open="00:00-10:00", service_h=6)
    result = routing.plan(scenario(*stops, depart_latest=at(6)), forecast)
    assert [hours_of(each.depart) for each in result.departures] == pytest.approx(np.arange(25) / 4)
    assert {each.success_share for each in result.departures} == {1}
    costs = np.array([each.cost for each in result.departures])
    assert costs.min() == pytest.approx(result.best.ensemble.cost.mean)
    assert np.abs(np.diff(costs[-12:], 2)).max() < 5e-3 * costs.min()
