"""Straits, dear zones and storms that make the way long, and what is then said."""

import pytest

import routing
from routing import NoPlanError
from routing.exchange.waypoints import waypoints_of
from tests.passage.cases import audit, in_calm, length_nm, off_land_nm, passage, track_of, weather

MESSINA, THE_SOUND = ((38.6, 15.5), (37.8, 15.5)), ((56.3, 12.2), (55.2, 12.7))
QUICK = {"method": "isochrone", "objective": "distance"}


@pytest.mark.parametrize("ends", [MESSINA, THE_SOUND])
def test_a_strait_that_saves_a_long_way_is_used_unless_a_margin_is_given(ends):
    best = audit(in_calm(*ends, **QUICK))
    assert best.distance_nm < 1.15 * length_nm(*ends)
    assert 0.3 < off_land_nm(track_of(best)) < 1.01


def test_a_margin_that_closes_a_strait_is_kept_and_named():
    keys = QUICK | {"limits": {"land_margin_nm": 1}}
    result = in_calm(*MESSINA, **keys)
    assert result.best.distance_nm > 350
    assert any("closes a way that is 3" in warning for warning in result.warnings)
    with pytest.raises(NoPlanError, match=r"No passage is in time.*land_margin_nm"):
        in_calm(*MESSINA, arrive_by="2024-03-01 06:00", **keys)


def test_a_dear_zone_is_gone_round_however_far_it_reaches():
    zone = {"polygon": [[36, -26], [44, -26], [44, -24], [36, -24]]}
    dear, forbidden = (
        audit(in_calm((40, -30), (40, -20), zones=[zone | rule]))
        for rule in ({"cost_factor": 20}, {"forbid": True})
    )
    assert dear.cost == pytest.approx(forbidden.cost, rel=0.01)


def test_a_zone_that_closes_the_only_way_is_named():
    hormuz = [[25.5, 56.2], [27.5, 56.2], [27.5, 56.3], [25.5, 56.3]]
    with pytest.raises(NoPlanError, match="the forbidden zone Boom bars every way"):
        in_calm((25, 57.5), (26, 54), zones=[{"name": "Boom", "polygon": hormuz, "forbid": True}])


def test_a_vessel_that_a_cyclone_has_caught_at_sea_is_led_out(shared):
    deck = (shared / "data" / "cyclones" / "bwp102011_nockten.dat").read_text()
    keys = {"cyclones": deck, "depart": "2011-07-28 00:00", "vessel": "cargo-wu"}
    result = routing.plan(passage((16.4, 116.5), (10, 116), **keys), use_cache=False)
    assert any("starts inside the danger area of" in warning for warning in result.warnings)
    fixes = {fix.time: fix for fix in result.cyclones[0].fixes}
    ranges_nm = [
        length_nm((fix.lat, fix.lon), (row.lat, row.lon))
        for fix in fixes.values()
        for row in [min(result.best.track, key=lambda row: abs(row.time - fix.time))]
    ]
    assert ranges_nm[:6] == sorted(ranges_nm[:6])


def test_a_pace_that_only_the_forecasts_end_sets_is_pointed_out(tmp_path):
    forecast = weather(tmp_path, [-3, 0, 3], [-136, -130, -124], hours=(0, 12, 24, 30))
    for overrun_h, is_said in ((0, True), (100, False)):
        run = passage((0, -134), (0, -126), objective="fuel", forecast_overrun_h=overrun_h)
        assert any("is paced to end" in words for words in routing.plan(run, forecast).warnings) == is_said


def test_a_coarse_time_step_is_pointed_out(tmp_path):
    for step_h, is_said in ((6, False), (12, True)):
        forecast = weather(tmp_path, [-3, 0, 3], [-136, -130, -124], hours=range(0, 49, step_h))
        said = routing.plan(passage((0, -134), (0, -130), **QUICK), forecast).warnings
        assert any("12 h apart" in words for words in said) == is_said


def test_an_end_that_goes_by_its_position_is_exported_as_a_numbered_waypoint():
    ends = {"from": {"lat": 10, "lon": 175}, "to": {"lat": 10, "lon": -175}}
    result = in_calm((0, 0), (0, 0), **QUICK, **ends)
    assert all(point.name.startswith("WP") for point in waypoints_of(result, result.best))


def test_an_exported_turn_has_the_name_of_the_leg_that_ends_there():
    result = in_calm((48.8, -5.8), (36.0, -6.5), via=[{"name": "Buoy", "lat": 44, "lon": -25}], **QUICK)
    points = {point.name: point for point in waypoints_of(result, result.best)}
    assert len(points) > len(result.best.legs) + 1 > 3
    for leg in result.best.legs:
        assert (points[leg.to].lat, points[leg.to].lon) == pytest.approx((leg.lat, leg.lon), abs=1e-4)
