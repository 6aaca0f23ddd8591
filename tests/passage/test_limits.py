"""Limits are kept, and a failure says what stopped the passage, and where."""

import numpy as np
import pytest

import routing
from routing import InputError, NoPlanError
from tests.passage.cases import METHODS, audit, in_calm, length_nm, off_land_nm, passage, track_of, weather
from tests.weather import made

WEST, EAST = (0.0, -134.0), (0.0, -126.0)
LAT, LON = np.arange(-3, 3.1, 0.25), np.arange(-136, -123.9, 0.25)


def hill_m(_, lat, lon):
    return 1 + 6 * np.exp(-(lat**2 + (lon + 130) ** 2) / 0.8)


@pytest.fixture(scope="module")
def rough_patch(tmp_path_factory):
    """7 m from the west in the middle, with a wind of 4 m/s for each metre."""
    return weather(tmp_path_factory.mktemp("patch"), LAT, LON, swh=hill_m, u10=lambda *at: 4 * hill_m(*at))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("limits", [{"hs_m": 4}, {"wind_kn": 16 / 0.514444}])
def test_a_hard_limit_is_kept_by_the_shortest_way_round(rough_patch, method, limits):
    result = routing.plan(
        passage(WEST, EAST, method=method, objective="distance", limits=limits), rough_patch
    )
    radius_nm, half_nm = 60 * np.sqrt(0.8 * np.log(2)), length_nm(WEST, EAST) / 2
    round_nm = 2 * (np.sqrt(half_nm**2 - radius_nm**2) + radius_nm * np.arcsin(radius_nm / half_nm))
    assert 3 < max(row.hs_m for row in audit(result).track) <= 4.0001
    assert result.best.distance_nm == pytest.approx(round_nm, rel=0.012 if method == "lattice" else 0.005)
    assert result.baseline is None
    assert any("no baseline" in text and "the limit of" in text for text in result.warnings)


def test_a_limit_on_head_seas_binds_only_against_them(rough_patch):
    keys = {"objective": "distance", "weather_limits": [{"hs_m": 4, "to_deg": 60}]}
    following, head = (
        routing.plan(passage(*ends, **keys), rough_patch).best for ends in ((WEST, EAST), (EAST, WEST))
    )
    assert following.max_hs_m > 6.8
    assert all(row.hs_m <= 4 or abs(row.course_deg - 270) > 59.9 for row in head.track)
    assert head.distance_nm > following.distance_nm + 5


def test_a_penalised_limit_is_broken_only_where_that_pays(rough_patch):
    light, heavy = (
        routing.plan(passage(WEST, EAST, weather_limits=[{"hs_m": 4, "cost_factor": factor}]), rough_patch)
        for factor in (1.01, 3)
    )
    assert light.best.max_hs_m > 6 > 4.01 > heavy.best.max_hs_m
    assert light.best.score > light.best.cost
    assert heavy.baseline.score > 1.3 * heavy.baseline.cost


def test_a_later_departure_lets_a_storm_pass(tmp_path):
    forecast = weather(tmp_path, LAT, LON, swh=lambda hour, _, __: np.where(hour <= 12, 6.0, 1.0))
    for method in METHODS:
        keys = {"limits": {"hs_m": 3}, "depart_latest": made.at(30), "method": method}
        assert made.at(18) < audit(routing.plan(passage(WEST, EAST, **keys), forecast)).depart <= made.at(30)


def test_the_capsize_index_turns_the_ship_out_of_beam_seas(tmp_path):
    forecast = weather(tmp_path, LAT, LON, swh=hill_m, mwd=0.0)
    keys = {
        "vessel": "cargo-wu",
        "method": "lattice",
        "speed_mode": "constant_power",
        "objective": "distance",
    }
    result = routing.plan(passage(WEST, EAST, limits={"capsize_index": 1e-4}, **keys), forecast)
    assert 1e-8 < max(row.capsize_index for row in audit(result).track) <= 1e-4
    assert any("a capsize index of" in text for text in result.warnings)
    assert [trial.speed_kn for trial in result.cost_benefit] == [15] * 3 + [16] * 3 + [17] * 3
    assert [trial.accepted_index for trial in result.cost_benefit] == pytest.approx([1e-6, 1e-5, 1e-4] * 3)
    strict, _, lax = (trial.plan for trial in result.cost_benefit[:3])
    assert strict.cost >= lax.cost
    assert strict.capsize_index <= lax.capsize_index
    assert result.cost_benefit[2].lg_ratio == pytest.approx(
        np.log10(lax.cost / 58.7e6 / (1 - lax.capsize_index))
    )


@pytest.mark.parametrize("method", METHODS)
def test_wu_s_case_keeps_off_the_real_nock_ten(shared, method):
    keys = {
        "vessel": "cargo-wu",
        "depart": "2011-07-28T00:00Z",
        "speed_mode": "constant_power",
        "method": method,
    }
    ends, folder = ((19.0, 111.5), (20.5, 120.0)), shared / "data" / "cyclones"
    result = routing.plan(passage(*ends, folder, cyclones="bwp102011_nockten.dat", **keys))
    assert off_land_nm(track_of(audit(result))) > 0.9
    # The file's centres at 0, 12 and 24 h. Its gales reach 80 nm to the north.
    for row in result.best.track:
        hour = (row.time - result.best.depart).total_seconds() / 3600
        centre = [np.interp(hour, [0, 12, 24], axis) for axis in ([17.8, 17.9, 18.2], [116.5, 114.4, 112.4])]
        assert hour > 24 or length_nm((row.lat, row.lon), centre) > 80 + 30 - 3
    assert result.baseline is None
    assert 2 < result.best.max_hs_m < 5.3
    assert result.cyclones[0].parametric
    assert {trial.rule for trial in result.cost_benefit} == {"index", "sector"}
    assert any("parametric" in text for text in result.warnings)


def test_following_seas_at_speed_are_warned_of(rough_patch):
    result = routing.plan(passage(WEST, EAST, vessel="psv-93", objective="duration"), rough_patch)
    assert "high_waves" in {hazard.kind for hazard in result.best.hazards}
    assert any("MSC.1/Circ.1228" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        (
            {"arrive_by": made.at(11)},
            r"the deadline, 2024-03-01 11:00 UTC, passes at 0\.\d+°[NS] 1(29|30)\.\d+°W.*at least 11 h",
        ),
        (
            {"depart": made.at(90), "forecast_overrun_h": 0},
            r"the forecast ends 2024-03-05 00:00 UTC.* at 0.*forecast_overrun_h to 16",
        ),
        (
            {"limits": {"hs_m": 0.9}},
            r"waves of 1\.00 m pass the limit of 0\.9 m at 0\.00°N 133\.\d+°W on 2024-03-01",
        ),
        (
            {"zones": [{"name": "Range", "polygon": [[-1, -127], [1, -127], [0, -125]], "forbid": True}]},
            "To .* zone Range",
        ),
    ],
)
def test_a_failure_says_what_and_where(rough_patch, keys, said):
    with pytest.raises(NoPlanError, match=said):
        routing.plan(passage(WEST, EAST, **keys), rough_patch)


def test_land_is_blamed_only_for_land(tmp_path):
    corners = [
        [[-2, -128], [2, -128], [2, -127.5], [-2, -127.5]],
        [[-2, -125], [2, -125], [2, -124.5], [-2, -124.5]],
    ]
    corners += [[[lat, -128], [lat, -124.5], [lat + 0.5, -124.5], [lat + 0.5, -128]] for lat in (-2.2, 1.7)]
    with pytest.raises(NoPlanError, match=r"the forbidden zone Zone bars every way.* ends at .*127\.\d+°W"):
        in_calm(WEST, EAST, zones=[{"polygon": ring, "forbid": True} for ring in corners])
    with pytest.raises(InputError, match=r"To \(48.85°N 2.35°E\) lies on land"):
        in_calm(WEST, (48.85, 2.35))
    holed = weather(tmp_path, LAT, LON, swh=lambda _, __, lon: np.where(np.abs(lon + 130) < 2, np.nan, 1.0))
    with pytest.raises(InputError, match=r"does not cover the way.*no wave heights at 0\.00°N 131\.\d+°W"):
        routing.plan(passage(WEST, EAST), holed)
    with pytest.raises(InputError, match=r"no wave heights for To"):
        routing.plan(passage(WEST, (0, -110)), holed)


def test_an_ensemble_gives_the_spread_of_arrival_and_fuel(tmp_path):
    heights_m = [2.0, 1.0, 3.0, 5.0]
    members = [
        made.dataset((0, 24, 48), [-3, 0, 3], [-136, -130, -124], swh=hs_m, mwd=90.0) for hs_m in heights_m
    ]
    made.xr.concat(members, "number").assign_coords(number=range(4)).to_netcdf(tmp_path / "members.nc")
    forecast = routing.load_forecast(tmp_path / "members.nc")
    best = audit(routing.plan(passage(WEST, EAST, speed_mode="constant_power", limits={"hs_m": 4}), forecast))
    hours = [length_nm(WEST, EAST) / (21.487 - 0.223418 * hs_m + 0.000814 * hs_m**2) for hs_m in heights_m]
    assert best.ensemble.outcomes.duration_h == pytest.approx(hours, rel=3e-4)
    assert best.ensemble.outcomes.succeeds == [True, True, True, False]
    assert best.ensemble.fuel_t.p10 < best.fuel_t < best.ensemble.fuel_t.p90


@pytest.mark.parametrize(
    ("name", "files"),
    [("atlantic", "waves_northsea/gfs_ww3_natlantic*"), ("balearic", "waves_other/cmems_medsea_storm*")],
)
def test_the_reference_passages_in_their_real_forecasts(shared, name, files):
    scenario = routing.load_scenario(shared / "scenarios" / f"{name}-passage.toml")
    forecast = routing.load_forecast(*(shared / "data").glob(files))
    result = routing.plan(scenario, forecast)
    assert off_land_nm(track_of(audit(result))) > 0.9
    assert result.best.measure(scenario.objective) < result.baseline.measure(scenario.objective)
    assert (
        routing.plan(scenario, forecast).model_copy(update={"cached": False, "solve_s": result.solve_s})
        == result
    )
    for row, after in list(zip(result.best.track, result.best.track[1:], strict=False))[::7]:
        middle_s = (row.time.timestamp() + after.time.timestamp()) / 2
        sampler = forecast.sampler([(row.lat + after.lat) / 2], [(row.lon + after.lon) / 2])
        assert row.hs_m == pytest.approx(sampler.series(0).at(np.array([middle_s]))[0, 0, 0], abs=0.1)
