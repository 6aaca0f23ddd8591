"""Voyages whose answers can be worked out by hand."""

from datetime import UTC, datetime

import pytest

import routing
from tests.supply.audit import audit
from tests.supply.cases import calm, even_sea, hours_of, north, scenario
from tests.weather.made import at


def best(case, forecast=None):
    plan = routing.plan(case, forecast).best
    audit(plan, case, forecast)
    return plan


def service_h(plan, turn=0):
    return hours_of(plan.stops[turn].service_start), hours_of(plan.stops[turn].service_end)


@pytest.mark.parametrize("mode", ["constant_power", "constant_speed"])
def test_calm_water_takes_ormeviks_energy_per_mile(mode):
    plan = best(calm(north("A", 60), speed_mode=mode, speed_kn=10))
    assert (plan.distance_nm, plan.duration_h) == pytest.approx((120, 12), rel=1e-4)
    assert plan.brake_energy_mwh == pytest.approx(120 * (2.6 * 10**2 - 30.5 * 10 + 210.3) / 1000, rel=2e-3)
    assert plan.co2_t == pytest.approx(3.206 * plan.fuel_t)


def test_constant_power_waits_on_site_and_constant_speed_slows_down():
    stop = north("A", 60, window=[at(8), at(9)])
    waits, slows = (best(calm(stop, speed_mode=mode)) for mode in ("constant_power", "constant_speed"))
    assert (waits.waiting_h, slows.waiting_h) == pytest.approx((3, 0), abs=1e-3)
    assert slows.track[0].speed_kn == pytest.approx(7.5, abs=1e-3)
    assert slows.fuel_t < waits.fuel_t


def test_constant_speed_slows_no_further_than_the_vessels_least_speed():
    plan = best(calm(north("A", 60, window=[at(14), at(15)])))
    assert (plan.track[0].speed_kn, plan.waiting_h) == pytest.approx((6, 4), abs=1e-3)


def test_a_service_that_does_not_fit_before_closing_waits_for_the_next_day():
    assert service_h(best(calm(north("A", 60, service_h=4, open="05:00-09:00")))) == pytest.approx(
        (5, 9), abs=1e-3
    )
    assert service_h(best(calm(north("A", 61, service_h=4, open="05:00-09:00")))) == pytest.approx(
        (29, 33), abs=1e-3
    )


def test_service_runs_through_midnight_where_spans_touch():
    plan = best(calm(north("A", 12, service_h=5, open=["00:00-03:00", "22:00-24:00"])))
    assert service_h(plan) == pytest.approx((22, 27), abs=1e-3)


@pytest.mark.parametrize(("day", "opens_utc"), [((3, 30), 7), ((3, 31), 6), ((10, 26), 6), ((10, 27), 7)])
def test_opening_hours_follow_the_clock_changes(day, opens_utc):
    case = calm(
        north("A", 12, open="08:00-19:00"), timezone="Europe/Oslo", depart=datetime(2024, *day, tzinfo=UTC)
    )
    assert best(case).stops[0].service_start == datetime(2024, *day, opens_utc, tzinfo=UTC)


def test_a_night_shift_is_an_hour_shorter_when_the_clocks_go_forward():
    stop = north("A", 12, service_h=7.5, open="22:00-06:00")
    plan = best(calm(stop, timezone="Europe/Oslo", depart="2024-03-30T12:00"))
    assert plan.stops[0].service_start == datetime(2024, 3, 31, 20, tzinfo=UTC)


def test_service_starts_as_the_sea_falls_through_the_limit(tmp_path):
    sea = even_sea(tmp_path, (0, 10, 20, 40), (6, 6, 2, 2))
    assert service_h(best(calm(north("A", 12, service_h=2)), sea), 0) == pytest.approx((15, 17), abs=1e-3)


def test_a_limit_must_hold_throughout_the_service(tmp_path):
    sea = even_sea(tmp_path, (0, 2, 3, 4, 24), (3, 3, 5, 3, 3))
    assert service_h(best(calm(north("A", 12, service_h=4)), sea)) == pytest.approx((3.5, 7.5), abs=1e-3)


def test_wind_closes_a_crane_that_has_a_wind_limit(tmp_path):
    sea = even_sea(tmp_path, (0, 20), (1, 1), u10=[[[40 * 1852 / 3600]], [[0.0]]], v10=0.0)
    assert service_h(best(calm(north("A", 12, wind_limit_kn=30)), sea))[0] == pytest.approx(5, abs=1e-3)


@pytest.mark.parametrize(("hs_m", "factor"), [(2.5, 1.0), (3.0, 1.2), (3.5, 1.2), (3.9, 1.3)])
def test_service_slows_as_in_ormeviks_table_1(tmp_path, hs_m, factor):
    plan = best(
        calm(north("A", 12, service_h=5), service_slowdown=True), even_sea(tmp_path, (0, 24), (hs_m, hs_m))
    )
    assert service_h(plan) == pytest.approx((1, 1 + 5 * factor), abs=1e-3)


def test_head_seas_cost_more_than_following_seas(tmp_path):
    from_north = even_sea(tmp_path, (0, 24), (3, 3))
    out, home = best(scenario(north("A", 50), speed_mode="constant_power"), from_north).legs
    assert out.arrive - out.depart > 1.15 * (home.arrive - home.depart)


def test_a_current_adds_as_a_vector(tmp_path):
    two_kn = 2 * 1852 / 3600
    case = scenario(north("A", 60), speed_mode="constant_speed", speed_kn=10)
    along = best(case, even_sea(tmp_path, (0, 24), (0, 0), uo=0.0, vo=two_kn))
    across = best(case, even_sea(tmp_path, (0, 24), (0, 0), uo=two_kn, vo=0.0))
    assert hours_of(along.legs[0].arrive) == pytest.approx(60 / 12, rel=1e-3)
    assert along.duration_h == pytest.approx(60 / 12 + 60 / 8, rel=1e-3)
    assert across.duration_h == pytest.approx(120 / (10**2 - 2**2) ** 0.5, rel=1e-3)


def test_given_distances_replace_the_computed_ones():
    plan = best(calm(north("A", 5), north("B", 5), distances_nm=[[0, 24, 90], [90, 0, 0], [12, 90, 0]]))
    assert (plan.order, plan.distance_nm, plan.duration_h) == (["A", "B"], 36, pytest.approx(3))


@pytest.mark.parametrize(("price", "skipped"), [(1000, ["Far"]), (50_000, [])])
def test_an_optional_stop_is_left_out_when_that_is_cheaper(price, skipped):
    assert best(calm(north("Near", 10), north("Far", 70, skip_cost=price))).skipped == skipped


def test_the_vessel_stays_in_when_no_stop_is_worth_the_voyage():
    plan = best(calm(north("Far", 70, skip_cost=5)))
    assert (plan.order, plan.duration_h, plan.cost) == ([], 0, 5)


def test_a_full_deck_is_cleared_before_a_pickup():
    stops = north("Pickup", 10, pickup_m2=800), north("Drop", 20, deliver_m2=800)
    assert best(calm(*stops, end={"name": "End", "lat": 58.0, "lon": 2.0})).order == ["Drop", "Pickup"]


def test_time_past_the_forecast_is_marked_and_warned_of(tmp_path):
    result = routing.plan(calm(north("A", 60)), even_sea(tmp_path, (0, 6), (1, 1)))
    assert result.best.beyond_forecast_h == pytest.approx(4, abs=1e-3)
    assert any("past the forecast's end" in warning for warning in result.warnings)


def test_a_later_departure_spares_the_charter_of_waiting():
    plan = best(
        calm(north("A", 60, window=[at(12), at(13)]), depart_latest=at(20), speed_mode="constant_power")
    )
    assert 7 <= hours_of(plan.depart) <= 8
    assert plan.duration_h == pytest.approx(10, abs=1e-3)


def test_slack_is_the_time_left_to_start_in_the_same_window():
    plan = best(calm(north("A", 12, service_h=2, open="00:00-10:00"), north("B", 24), order="fixed"))
    assert [call.slack_h for call in plan.stops] == [pytest.approx(7, abs=1e-3), None]


@pytest.mark.parametrize("speed_mode", ["constant_speed", "constant_power", "optimal"])
def test_of_equal_departures_the_first_is_taken(tmp_path, speed_mode):
    run = scenario(north("Rig", 12), depart_latest=at(48), step_min=60, speed_mode=speed_mode)
    assert routing.plan(run, even_sea(tmp_path, (0, 24, 48, 72), (1, 1, 1, 1))).best.depart == at(0)
