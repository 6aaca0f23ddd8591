"""What a planner gets from a fleet: its rules kept, its reasons, its files, and a way to stop."""

import json

import pytest
from typer.testing import CliRunner

import routing
from routing import InputError, NoPlanError
from routing.cli import cli
from routing.exchange.plain_text import short_names
from routing.folders import SAMPLES
from routing.geo.route_files import load_route
from routing.progress import SHARING
from tests.fleet.cases import fleet, vessel
from tests.supply.cases import even_sea, north
from tests.weather.made import at

CALM = {"weather_model": "calm"}


def orders(result):
    return {voyage.vessel: sorted(voyage.order) for voyage in result.best.voyages}


def test_the_spot_vessel_costs_nothing_until_a_deck_is_full():
    vessels = ["Own", vessel("Spot", charter_per_day=50_000)]
    light, heavy = (
        routing.plan(
            fleet(north("A", 10, deliver_m2=m2), north("B", 40, deliver_m2=m2), vessels=vessels, **CALM)
        )
        for m2 in (500, 600)
    )
    assert orders(light) == {"Own": ["A", "B"]}
    assert light.best.cost == light.best.voyages[0].cost
    assert orders(heavy) == {"Own": ["B"], "Spot": ["A"]}
    spot = heavy.best.voyages[1]
    assert spot.cost == pytest.approx(600 * spot.fuel_t + 50_000 / 24 * spot.duration_h)


def test_deliveries_make_room_for_pickups():
    best = routing.plan(
        fleet(north("A", 10, pickup_m2=900), north("B", 20, deliver_m2=800, pickup_m2=100), **CALM)
    ).best
    assert [(voyage.order, voyage.deck_load_m2) for voyage in best.voyages] == [
        (["B", "A"], [800, 100, 1000])
    ]


def test_locks_times_and_order_are_kept():
    stops = north("A", 10, vessel="Two"), north("B", 20, after="A"), north("C", 30, vessel="One")
    result = routing.plan(
        fleet(*stops, vessels=[vessel("One", arrive_by=at(4.5)), vessel("Two", depart=at(7))], **CALM)
    )
    one, two = result.best.voyages
    assert (one.order, two.order, two.depart) == (["C"], ["A", "B"], at(7))
    assert at(4.4) < one.arrive <= at(4.5)
    assert [each.locked for each in result.vessels] == [["C"], ["A"]]


def test_each_postponed_stop_has_its_reason(tmp_path):
    stops = [
        north("Must", 10, deliver_m2=1000),
        north("Worth it", 12, skip_cost=900),
        north("Far", 50, skip_cost=100),
        north("Bulky", 11, deliver_m2=200, skip_cost=9e5),
        north("Tender", 13, service_h=1, hs_limit_m=1, skip_cost=9e5),
        north("Slow", 14, service_h=23.5, skip_cost=9e5),
    ]
    result = routing.plan(
        fleet(*stops, vessels=["One"], arrive_by=at(24)), even_sea(tmp_path, (0, 24), (2, 2))
    )
    assert {stop.name: stop.reason for stop in result.postponed} == {
        "Far": "price",
        "Bulky": "deck",
        "Tender": "cranes",
        "Slow": "time",
    }
    assert "against 100 USD to postpone" in result.postponed[0].why
    assert "Waves or wind" in result.postponed[2].why
    assert result.best.cost == pytest.approx(result.best.voyages[0].cost + 2_700_100)


def test_a_stop_that_must_be_served_and_cannot_is_named():
    with pytest.raises(
        NoPlanError, match=r"serves C\. There is no room on the deck of any vessel.*Add a vessel"
    ) as caught:
        routing.plan(
            fleet(*(north(name, 10 * at_, deliver_m2=700) for at_, name in enumerate("ABC", 1)), **CALM)
        )
    assert sorted(caught.value.servable) == ["A", "B"]


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"vessels": ["One", "one"]}, "two are named"),
        ({"vessels": [f"V{number}" for number in range(9)]}, "at most 8"),
        ({"stops": [north("A", 5, vessel="Tow")]}, r"stops\[A\].vessel: .*the nearest is 'Two'"),
        ({"stops": [north("A", 5, vessel="One"), north("B", 5, vessel="Two")]}, "Unlock one"),
        (
            {"vessels": [vessel("One", depart=at(9), arrive_by=at(3))]},
            "One: arrive_by.* before the departure",
        ),
        ({"kind": "supply"}, 'write kind = "fleet"'),
        ({"speed_kn": 20}, "outside the speeds"),
    ],
)
def test_a_wrong_fleet_gets_its_key_and_the_mend(keys, said):
    with pytest.raises(InputError, match=said):
        routing.plan(fleet(north("A", 5), **CALM | keys))


def test_a_stopped_search_gives_its_best_so_far_and_is_not_cached():
    scenario, stages = fleet(north("A", 11), north("B", 23), **CALM), []

    def stop_at_once(stage, _share):
        stages.append(stage)
        if any(each.startswith(SHARING) for each in stages):
            raise routing.StopSearch

    stopped = routing.plan(scenario, progress=stop_at_once)
    assert (stopped.search.ended_by, orders(stopped)) == (
        "stopped",
        {stopped.best.voyages[0].vessel: ["A", "B"]},
    )
    assert any("USD so far" in stage for stage in stages)
    whole = routing.plan(scenario)
    assert (whole.cached, whole.search.ended_by) == (False, "no_gain")
    assert routing.plan(scenario).cached


def test_the_sample_is_reported_and_each_voyage_exported(tmp_path):
    command = ["plan", str(SAMPLES / "scenarios" / "mongstad-fleet.toml"), "--set", "time_limit_s=0.3"]
    command += ["--forecast", str(SAMPLES / "forecasts" / "synthetic-storm.grib2")]
    found = json.loads(CliRunner().invoke(cli, [*command, "--json"]).stdout)
    best = found["best"]
    assert found["search"]["ended_by"] == "time_limit"
    assert len({*best["skipped"], *(name for voyage in best["voyages"] for name in voyage["order"])}) == 20
    assert all(
        voyage["ensemble"]["members"] == 21 and max(voyage["deck_load_m2"]) <= 1091
        for voyage in best["voyages"]
    )
    report = CliRunner().invoke(cli, [*command, "--export", str(tmp_path / "day.rtz")])
    assert "vessels to serve" in report.stdout
    for voyage in best["voyages"]:
        names = [point.name for point in load_route(tmp_path / f"day-{voyage['vessel']}.rtz").waypoints]
        assert [name for name in names if not name.startswith("WP")][1:-1] == short_names(voyage["order"])


def test_what_no_further_vessel_would_mend_is_named():
    tied = north("A", 20, deliver_m2=800), north("B", 30, deliver_m2=800, after=["A"])
    with pytest.raises(routing.NoPlanError, match=r"It shares a vessel with .* untie them"):
        routing.plan(fleet(*tied, weather_model="calm"))
    with pytest.raises(routing.NoPlanError, match="window closes 2024-03-01 01:00 UTC, and no vessel can be"):
        routing.plan(fleet(north("A", 40, window=[at(0), at(1)]), weather_model="calm"))


def test_a_vessel_that_is_free_too_late_is_left_out():
    vessels = ["Own", vessel("Spot", depart=at(50))]
    result = routing.plan(fleet(north("A", 20), vessels=vessels, arrive_by=at(40), weather_model="calm"))
    assert [voyage.vessel for voyage in result.best.voyages] == ["Own"]
    assert [each.name for each in result.vessels] == ["Own", "Spot"]
    assert any("Spot is left out" in warning for warning in result.warnings)
