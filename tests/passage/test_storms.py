from datetime import UTC, datetime

import numpy as np
import pytest
from pydantic import TypeAdapter, ValidationError

import routing
from routing.geo.sphere import EARTH_RADIUS_NM, local_axes, to_position, to_vector
from routing.passage.storms import Cyclones, Storms, danger_at, storm_sea
from routing.scenario import Surroundings
from routing.units import MS_PER_KN
from routing.weather import library
from routing.weather.synthetic import Basin
from routing.weather.synthetic_grib import write_weather
from routing.weather.synthetic_seas import Weather

START = datetime(2025, 7, 28, tzinfo=UTC)
KEY = TypeAdapter(Cyclones)
RADII = (120, 90, 60, 100)


def deck(first="200N, 1300E", last=None, technique="BEST", days=4):
    """A storm of 90 knots that goes from one place to another."""
    end = f"202507{28 + days}00, , BEST, 0" if days < 4 else "2025080100, , BEST, 0"
    end = end if technique == "BEST" else f"2025072800, 03, {technique}, {24 * days}"
    rest = "90, 0, TY, 34, NEQ, 120, 90, 60, 100, 0, 0, 20"
    return [f"WP, 1, 2025072800, , {technique}, 0, {first}, {rest}", f"WP, 1, {end}, {last or first}, {rest}"]


def storms(lines, rule="auto", margin_nm=0.0, forecast=None, late_h=0):
    return Storms(
        KEY.validate_python(lines), forecast, START.timestamp() + 3600 * late_h, 200, rule, margin_nm
    )


def away(lat, lon, bearing_deg, range_nm):
    """The end of a great circle."""
    centre, angle, bearing = to_vector(lat, lon), range_nm / EARTH_RADIUS_NM, np.radians(bearing_deg)
    east, north = local_axes(centre)
    toward = east * np.sin(bearing) + north * np.cos(bearing)
    return tuple(map(float, to_position(centre * np.cos(angle) + toward * np.sin(angle))))


def edge_nm(tables, lat, lon, bearing_deg, hour):
    inside, outside = 0.0, 2000.0
    while outside - inside > 0.01:
        middle = (inside + outside) / 2
        is_in = danger_at(tables, *away(lat, lon, bearing_deg, middle), float(hour)) >= 0
        inside, outside = (middle, outside) if is_in else (inside, middle)
    return inside


def test_the_key_takes_files_and_lines_alike_but_no_file_from_a_browser(tmp_path):
    (tmp_path / "b.dat").write_text("\n".join(deck()))
    read = KEY.validate_python("b.dat", context=Surroundings(tmp_path))
    assert read == KEY.validate_python(deck()) == KEY.validate_python("\n".join(deck()))
    assert KEY.dump_json(read) != KEY.dump_json(KEY.validate_python(deck(last="201N, 1300E")))
    for given, words in ((str(tmp_path / "b.dat"), "cannot be named here"), (3, "name ATCF files")):
        with pytest.raises(ValidationError, match=words):
            KEY.validate_python(given)


def test_without_storms_there_is_nothing():
    none = storms([])
    assert danger_at(none.tables, 20.0, 130.0, 5.0) == danger_at(none.sector_tables, 20.0, 130.0, 5.0) == -1
    assert storm_sea(none.tables, 20.0, 130.0, 5.0) == (0,) * 6
    assert none.shown(50) == none.cautions(50) == none.names == []


@pytest.mark.parametrize(
    ("first", "last", "lat", "lon"),
    [
        ("200N, 1300E", "240N, 1200E", 22, 125),
        ("150S, 1750E", "250S, 1750W", -20, 180),
        ("500N, 1700W", "600N, 1700E", 55, -180),
    ],
)
def test_the_danger_is_each_quadrants_radius_and_the_margin_round_the_moving_centre(first, last, lat, lon):
    found = storms(deck(first, last), margin_nm=30.0)
    for quadrant, radius_nm in enumerate(RADII):
        assert edge_nm(found.tables, lat, lon, 45 + 90 * quadrant, 48) == pytest.approx(
            radius_nm + 30, rel=0.002
        )
    assert {danger_at(found.tables, float(lat), lon + turn, 48.0) for turn in (-360.0, 0.0, 720.0)} == {0}
    fixes = found.shown(50)[0].fixes
    assert (fixes[16].lat, fixes[16].danger_nm) == (lat, (150, 120, 90, 130))
    assert all(abs(fix.lon) <= 180 for fix in fixes)


def test_the_margin_also_lies_along_the_side_of_a_wider_quadrant():
    tables = storms(deck(), margin_nm=30.0).tables
    assert edge_nm(tables, 20, 130, 252, 1) == pytest.approx(30 / np.sin(np.radians(18)), rel=0.002)


@pytest.mark.parametrize(("hour", "error_nm"), [(0, 30), (24, 100), (48, 200), (72, 300), (90, 300)])
def test_the_1_2_3_rule_grows_from_the_advisory(hour, error_nm):
    tables = storms(deck(technique="JTWC"), margin_nm=30.0).tables
    for bearing_deg in (0, 100, 225):
        assert edge_nm(tables, 20, 130, bearing_deg, hour) == pytest.approx(120 + error_nm, rel=0.002)


def test_lead_counts_from_the_advisory_but_for_a_best_track_from_the_departure():
    for technique, radius_nm in (("OFCL", 320), ("BEST", 220)):
        tables = storms(deck(technique=technique), "1-2-3", late_h=24).tables
        assert edge_nm(tables, 20, 130, 0, 24) == pytest.approx(radius_nm, rel=0.002)


def test_no_rule_leaves_the_sea_but_no_danger():
    tables = storms(deck(), "none", 30.0).tables
    assert danger_at(tables, 20.0, 130.0, 1.0) == -1
    assert storm_sea(tables, 20.0, 130.0, 1.0)[0] > 5


def test_the_sector_spans_40_degrees_and_a_days_run_and_is_redrawn_every_six_hours():
    tables = storms(deck("100N, 1300E", "260N, 1300E")).sector_tables
    for hour, apex_lat in ((0, 10), (5.9, 10), (6, 11)):
        for bearing_deg in (-39, 0, 39):
            assert edge_nm(tables, apex_lat, 130, bearing_deg, hour) == pytest.approx(240.2, rel=0.002)
    assert edge_nm(tables, 10, 130, 41, 0) == pytest.approx(120, rel=0.002)


def test_the_wind_is_34_knots_at_each_radius_and_peaks_at_the_tracks():
    tables = storms(deck("200N, 1300E", "300N, 1200E")).tables

    def wind_kn(bearing_deg, range_nm):
        return np.hypot(*storm_sea(tables, *away(20, 130, bearing_deg, range_nm), 0.0)[4:]) / MS_PER_KN

    assert [wind_kn(45 + 90 * index, nm) for index, nm in enumerate(RADII)] == pytest.approx(
        [34] * 4, rel=0.002
    )
    round_eye = [wind_kn(bearing_deg, 20) for bearing_deg in range(360)]
    assert max(round_eye) == pytest.approx(90, rel=0.002)
    assert 0 < np.argmax(round_eye) < 135  # to the right of a course of 317°
    assert wind_kn(45, 519) < 0.2
    assert storm_sea(tables, *away(20, 130, 45, 521), 0.0) == (0,) * 6


def test_the_wind_turns_inward_and_the_other_way_in_the_south():
    north = storm_sea(storms(deck("200N, 1300E")).tables, 20.3, 130.0, 0.0)
    south = storm_sea(storms(deck("200S, 1300E")).tables, -20.3, 130.0, 0.0)
    assert np.degrees(np.arctan2(north[4], north[5])) == pytest.approx(-90 - 22.6)
    assert north[2] > 0.9  # waves from the east
    assert south == pytest.approx(np.array(north) * (1, 1, 1, -1, 1, -1))


def test_the_highest_sea_is_youngs():
    # By hand: V = 43.06 m/s and R = 37.04 km give R' = 31.995 km and a fetch of 6.195 R' = 198.2 km.
    hs_m, tp_s, *_ = storm_sea(storms(deck()).tables, *away(20, 130, 0, 20), 0.0)
    assert (hs_m, tp_s) == pytest.approx((9.79, 12.33), rel=0.003)


def test_nock_tens_gales_have_seas_like_those_that_wu_met(shared):
    cyclones = KEY.validate_python("bwp102011_nockten.dat", context=Surroundings(shared / "data/cyclones"))
    found = Storms(cyclones, None, datetime(2011, 7, 28, 12, tzinfo=UTC).timestamp(), 60, "auto", 0.0)
    assert 3.5 < storm_sea(found.tables, *away(17.9, 114.4, 45, 60), 0.0)[0] < 5.5
    assert found.shown(40)[0].rule == "34_knot"


def test_a_forecast_that_holds_the_storm_switches_the_model_off_until_it_ends(tmp_path):
    lines = deck("180N, 1150E")
    tables = storms(lines).tables
    basin = Basin(np.arange(12, 24.1, 0.5), np.arange(109, 121.1, 0.5), 24, 1.0)
    seas = np.array([[storm_sea(tables, lat, lon, 0.0) for lon in basin.lon] for lat in basin.lat])
    fields = [np.stack([seas[..., index]] * 3) for index in (0, 1, 2, 4, 5)]
    write_weather(tmp_path / "held.grib2", Weather(basin, START, fields))
    held = storms(lines, forecast=routing.load_forecast(tmp_path / "held.grib2"))
    assert storm_sea(held.tables, 18.5, 115.0, 40.0)[0] == 0 < storm_sea(held.tables, 18.5, 115.0, 60.0)[0]
    assert [held.shown(hour)[0].parametric for hour in (40, 60)] == [False, True]
    assert "parametric" not in " ".join(held.cautions(40))

    monsoon = storms(lines, forecast=library.open_forecast("sample:synthetic-south-china-sea.grib2"))
    assert storm_sea(monsoon.tables, 18.5, 115.0, 40.0)[0] > 5
    assert "parametric" in " ".join(monsoon.cautions(40))


def test_cautions_tell_where_the_track_does_not_reach():
    found = storms(deck(days=1))
    assert "ends at" not in " ".join(found.cautions(20))
    assert "ends at 2025-07-29 00:00 UTC, still at 90 kn" in " ".join(found.cautions(30))
    assert "taken as calm" in found.cautions(30)[-1]
    assert [danger_at(found.tables, 20.0, 130.0, hour) for hour in (-1.0, 24.0, 24.1, np.nan)] == [
        -1,
        0,
        -1,
        -1,
    ]
    assert "already at 90 kn" in " ".join(storms(deck(), late_h=-5).cautions(30))
    assert "are estimated" in " ".join(storms([line[:52] for line in deck()]).cautions(30))
    for late_h in (500, -9000):
        missed = storms(deck(), late_h=late_h)
        assert "outside the voyage's time" in missed.cautions(30)[0]
        assert (missed.shown(30), danger_at(missed.tables, 20.0, 130.0, 0.0)) == ([], -1)
