"""Comparing weather models, and replanning under way."""

import json

import pytest
from typer.testing import CliRunner

import routing
from routing.cli import cli
from routing.supply.underway import rest_of
from tests.supply.audit import audit
from tests.supply.cases import calm, drawn_forecast, drawn_scenario, even_sea, hours_of, north, scenario
from tests.weather.made import at


def test_imp_and_re_are_ormeviks_equations_10_and_11(tmp_path):
    case = scenario(
        north("A", 40, service_h=2), north("B", -30, service_h=2), objective="fuel", arrive_by=at(21)
    )
    sea = even_sea(tmp_path, (0, 12, 36), (3.8, 1.5, 1.5))
    full, *simpler = routing.compare(case, sea).models
    assert [trial.weather_model for trial in simpler] == ["speed_loss", "speed_loss_fixed_point", "calm"]
    assert full.planned.fuel_t == pytest.approx(routing.plan(case, sea).best.fuel_t, rel=1e-3)
    assert (full.imp, full.re) == (0, 0)
    calm_water = simpler[-1]
    planned, sailed = calm_water.planned.fuel_t, calm_water.sailed.fuel_t
    assert calm_water.sailed.legs[0].target_kn == pytest.approx(calm_water.planned.legs[0].target_kn)
    assert calm_water.imp == calm_water.fuel_imp == pytest.approx((sailed - full.planned.fuel_t) / sailed)
    assert calm_water.re == pytest.approx((sailed - planned) / planned)
    assert calm_water.imp > 0
    assert calm_water.re > 0.05


def test_a_plan_for_calm_water_that_the_waves_undo_is_reported(tmp_path):
    case = scenario(north("A", 55, hs_limit_m=6, window=[at(0), at(4.5)]))
    full, *_, calm_water = routing.compare(case, even_sea(tmp_path, (0, 24), (5, 5))).models
    assert full.planned is None
    assert calm_water.planned
    assert (calm_water.sailed, calm_water.imp, calm_water.failure.reason) == (None, None, "window")


def test_a_comparison_needs_a_forecast_and_a_plan(tmp_path):
    with pytest.raises(routing.InputError, match="Give a forecast"):
        routing.compare(calm(north("A", 10)), None)
    with pytest.raises(routing.NoPlanError, match="close A"):
        routing.compare(scenario(north("A", 10)), even_sea(tmp_path, (0, 24), (5, 5)))


@pytest.mark.parametrize("mode", ["optimal", "constant_power"])
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_in_the_same_forecast_keeping_on_is_the_rest_of_the_plan(tmp_path, seed, mode):
    case, sea = drawn_scenario(seed, speed_mode=mode), drawn_forecast(tmp_path, seed)
    present = routing.plan(case, sea).best
    hours = hours_of(present.track[1].time) * 0.6
    underway = routing.Underway.as_planned(present, at(hours))
    found = routing.replan(case, sea, underway, present)
    assert found.advice == "keep"
    assert found.keep.order == present.order
    assert hours_of(found.keep.arrive) == pytest.approx(hours_of(present.arrive), abs=0.1)
    assert found.keep.fuel_t == pytest.approx(
        present.fuel_t - hours * present.track[0].fuel_kg_h / 1000, rel=0.02
    )
    audit(found.change.best, rest_of(case, underway, present), sea)


def test_a_storm_that_now_comes_sooner_changes_the_order(tmp_path):
    case = scenario(
        north("Hardy", 10, service_h=5, hs_limit_m=9), north("Tender", 20, service_h=2, hs_limit_m=2)
    )
    underway = routing.Underway(57.0, "2 00 E", at(0), ("Hardy", "Tender"))
    passing = routing.replan(case, even_sea(tmp_path, (0, 5, 6, 24, 25, 49), (1, 1, 3, 3, 1, 1)), underway)
    assert (passing.advice, passing.change.best.order) == ("change", ["Tender", "Hardy"])
    assert passing.gain == pytest.approx(passing.keep.cost - passing.change.best.cost)
    assert passing.keep.stops[1].service_start > at(24)
    lasting = routing.replan(case, even_sea(tmp_path, (0, 5, 6, 30), (1, 1, 3, 3)), underway)
    assert (lasting.advice, lasting.keep, lasting.keep_failure.stop) == ("change", None, "Tender")


def test_pickups_on_board_and_given_distances_still_count():
    stops = (
        north("Done", 5, pickup_m2=500),
        north("Fills", 10, pickup_m2=400),
        north("Empties", 20, deliver_m2=400),
    )
    matrix = [[0, 5, 10, 70], [5, 0, 5, 15], [10, 5, 0, 33], [20, 15, 44, 0]]
    underway = routing.Underway(57.0, 2.0, at(1), ("Fills", "Empties"))
    found = routing.replan(calm(*stops, distances_nm=matrix), None, underway)
    assert found.keep_failure.reason == "deck"
    assert [leg.distance_nm for leg in found.change.best.legs] == pytest.approx([20, 44, 10], abs=1e-3)


@pytest.mark.parametrize(
    ("underway", "words"),
    [
        ((57, 2, at(1), ("Alfa",)), "no stop 'Alfa'; the nearest is 'Alpha'"),
        ((57, 2, at(1), ("Alpha", "Alpha")), "named twice"),
        ((57, 2, at(1), ()), "No stop is left"),
        (("57 E", 2, at(1), ("Alpha",)), "not a latitude"),
        ((57, 2, "noon", ("Alpha",)), "not a date and time"),
    ],
)
def test_a_wrong_state_under_way_is_named(underway, words):
    with pytest.raises(routing.InputError, match=words):
        routing.replan(calm(north("Alpha", 10)), None, routing.Underway(*underway))


def test_both_commands_run_on_the_real_storm(shared, tmp_path):
    forecast = shared / "data" / "waves_northsea" / "gfs_ww3_natlantic_northsea_20230312.grb"

    def run(command, *more):
        inputs = [shared / "scenarios" / "dusavik-storm.toml", "--forecast", forecast]
        return CliRunner().invoke(cli, [command, *map(str, [*inputs, *more])])

    assert json.loads(run("compare", "--json").stdout)["models"][3]["fuel_re"] > 0.1
    assert "Calm water" in run("compare").stdout
    (tmp_path / "plan.json").write_text(run("plan", "--json").stdout, encoding="utf-16")
    assert (
        "Keep the plan"
        in run("replan", "--plan", tmp_path / "plan.json", "--time", "2023-03-12T10:00Z").stdout
    )
    assert run("replan", "--plan", tmp_path / "plan.json", "--time", "2023-04-01").exit_code == 2
    assert run("replan", "--time", "2023-03-12T10:00Z").exit_code == 2
