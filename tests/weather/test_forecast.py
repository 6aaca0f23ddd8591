"""Interpolation, gaps, estimates and joining, on files whose values are known."""

import numpy as np
import pytest
import xarray as xr

from routing.errors import InputError
from routing.weather import series
from routing.weather.forecast import load_forecast
from routing.weather.probe import probe
from tests.weather.made import at, by_time, dataset, grib, netcdf, written


@pytest.fixture
def made(tmp_path):
    return lambda **contents: load_forecast(netcdf(tmp_path / "made.nc", **contents))


def test_a_field_linear_in_space_and_time_is_interpolated_exactly(made):
    def height(hour, lat, lon):
        return 1 + 0.2 * hour + 0.5 * (lat - 58) + 0.3 * lon + 0.1 * (lat - 58) * lon

    axes = {"hours": [0, 3, 12], "lat": [60, 59.5, 58], "lon": [1, 2, 3]}
    forecast = made(**axes, swh=height(*np.meshgrid(*axes.values(), indexing="ij")))
    for hour, lat, lon in np.random.default_rng(1).uniform((0, 58, 1), (12, 60, 3), (30, 3)):
        assert probe(forecast, lat, lon, at(hour)).hs_m == pytest.approx(height(hour, lat, lon), abs=2e-4)


@pytest.mark.parametrize("turning", [by_time(340, 10), np.array([340, 10, 10])], ids=["time", "space"])
def test_directions_are_interpolated_through_north(made, turning):
    assert probe(made(swh=2, mwd=turning), 59, 1.5, at(3)).wave_from_deg == pytest.approx(355, abs=0.01)


def test_waves_going_east_come_from_the_west_and_bring_a_wind_that_blows_east(made):
    forecast = made(swh=3.1, heading=(90, {"standard_name": "sea_surface_wave_to_direction"}))
    found = probe(forecast, 59, 2, at(0))
    assert found.wave_from_deg == pytest.approx(270)
    assert (found.wind_u_ms, found.wind_v_ms) == pytest.approx((13.8, 0), abs=1e-3)  # DNV's Beaufort 6
    assert found.estimated == forecast.info.estimated == ["tp_s", "wind_u_ms", "wind_v_ms"]


def test_without_a_direction_waves_come_from_the_wind(made):
    found = probe(made(swh=2, pp1d=8, u10=0, v10=-10), 59, 2, at(0))
    assert (found.wave_from_deg, found.estimated) == (0, ["wave_from_deg"])


def test_height_alone_gives_a_period_but_no_direction(made):
    forecast = made(swh=4.2)
    found = probe(forecast, 59, 2, at(0))
    assert (found.tp_s, found.wave_from_deg, found.wind_u_ms, found.estimated) == (9, None, None, ["tp_s"])
    assert series.Estimate.NO_DIRECTION in forecast.sampler(59, 2).series(0).estimates


@pytest.mark.parametrize(("name", "moments"), [("mwp", (-1, 0)), ("mp1", (0, 1)), ("mp2", (0, 2))])
def test_a_mean_period_gives_the_peak_of_its_jonswap_spectrum(made, name, moments):
    hz = np.linspace(0.03, 5, 50_000)
    peak = np.exp(-((hz - 0.1) ** 2) / (2 * (np.where(hz < 0.1, 0.07, 0.09) * 0.1) ** 2))
    spectrum = hz**-5 * np.exp(-1.25 * (0.1 / hz) ** 4) * 3.3**peak
    low, high = ((spectrum * hz**order).sum() for order in moments)
    found = probe(made(swh=2, **{name: (low / high) ** (1 / (moments[1] - moments[0]))}), 59, 2, at(0))
    assert (found.tp_s, found.estimated) == (pytest.approx(10, abs=0.02), ["tp_s"])


def test_a_whole_forecast_estimates_nothing(made):
    forecast = made(swh=2, pp1d=8, mwp=7, mwd=10, u10=1, v10=2)
    assert probe(forecast, 59, 2, at(1)).estimated == forecast.info.estimated == []
    assert forecast.info.ignored == ["mwp (energy period)"]


def test_wind_that_ends_early_is_estimated_from_then_on(tmp_path):
    netcdf(tmp_path / "waves.nc", hours=(0, 6, 12), swh=3.1, pp1d=8, mwd=270)
    netcdf(tmp_path / "wind.nc", lat=(50, 70), lon=(-5, 5), u10=5, v10=0)
    forecast = load_forecast(tmp_path)
    early, late = probe(forecast, 59, 2, at(6)), probe(forecast, 59, 2, at(12))
    assert (early.wind_u_ms, early.estimated) == (5, [])
    assert late.wind_u_ms == pytest.approx(13.8)
    assert late.estimated == forecast.info.estimated == ["wind_u_ms", "wind_v_ms"]


@pytest.mark.parametrize("gap", [np.nan, -999, 9999])
def test_a_coastal_gap_takes_the_nearest_sea_node(made, gap):
    forecast = made(swh=np.array([[7, 7, 7], [2, 3, gap], [7, 7, 7]]))
    # At 59°N a degree east is half as far as a degree south.
    assert probe(forecast, 59, 3, at(0)).hs_m == 3
    assert probe(forecast, 59, 2.5, at(0)).hs_m == 3


def test_a_gap_that_moves_is_filled_placeeach_time(made):
    forecast = made(lon=(1, 2), swh=np.array([[[2, np.nan]], [[np.nan, 4]]]))
    assert [probe(forecast, 59, 1.5, at(hour)).hs_m for hour in (0, 3, 6)] == [2, 3, 4]


def test_far_from_any_sea_node_height_is_unknown_and_not_calm(made):
    lon = np.arange(0, 6, 0.1)
    forecast = made(lat=(59, 59.1), lon=lon, swh=np.where(lon < 1, 3, np.nan), u10=5, v10=5)
    heights = forecast.sampler(np.full(len(lon), 59), lon).series(0).values[:, 0, series.HS]
    assert (heights[lon < 1.75] == 3).all()
    assert np.isnan(heights[lon > 1.95]).all()


def test_an_answer_does_not_depend_on_what_was_asked_before(tmp_path):
    random, axis = np.random.default_rng(2), np.arange(0, 10, 0.25)
    heights = np.where(random.random((40, 40)) < 0.6, np.nan, random.uniform(1, 5, (40, 40)))
    path = netcdf(tmp_path / "a.nc", lat=55 + axis, lon=axis, swh=heights)
    lat, lon = random.uniform((55, 0), (64.7, 9.7), (12, 2)).T
    together = load_forecast(path).sampler(lat, lon).series(0).values[:, 0, series.HS]
    forecast = load_forecast(path)
    assert [probe(forecast, *place, at(0)).hs_m for place in zip(lat, lon, strict=True)] == pytest.approx(
        together, abs=1e-4
    )


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ((59, 2, at(7)), "outside the forecast.*2024-03-01 00:00 UTC to 2024-03-01 06:00 UTC"),
        ((59, 2, at(-1)), "outside the forecast"),
        ((59, 5, at(0)), "no weather at 59.00°N 5.00°E.*58.00°N 1.00°E to 60.00°N 3.00°E"),
        ((59, 2, at(0), 4), "no member 4"),
    ],
)
def test_asking_beyond_the_forecast_says_what_it_covers(made, where, message):
    with pytest.raises(InputError, match=message):
        probe(made(swh=2), *where)


def test_a_single_node_stands_for_everywhere(made):
    assert probe(made(lat=[54], lon=[6], swh=by_time(2, 4)), 60, -3, at(3)).hs_m == 3


@pytest.mark.parametrize("lon", [(178, 179, 180, 181), (178, 179, -180, -179), (-182, -181, -180, -179)])
def test_a_grid_across_the_date_line_is_continuous(made, lon):
    forecast = made(lon=lon, swh=np.array([1, 2, 3, 4]))
    sampled = forecast.sampler([59] * 4, [179.5, 180, -180, -179.5]).series(0)
    assert sampled.values[:, 0, series.HS].tolist() == [2.5, 3, 3, 3.5]
    assert forecast.info.bounds == (58, 178, 60, -179)


@pytest.mark.parametrize("lon", [np.arange(0, 360, 10), np.arange(-180, 180, 10), np.arange(0, 361, 10)])
def test_a_global_grid_has_no_seam(made, lon):
    forecast = made(lon=lon, swh=3 + np.sin(np.radians(lon)))
    for place in (-175, -5, 5, 175):
        expected = 3 + np.sin(np.radians([place - 5, place + 5])).mean()
        assert probe(forecast, 59, place, at(0)).hs_m == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(("old", "new"), [("a.nc", "b.nc"), ("b.nc", "a.nc")])
def test_the_newer_run_wins_where_two_overlap(tmp_path, old, new):
    netcdf(tmp_path / old, hours=(0, 6, 12, 18), run_h=0, swh=1)
    netcdf(tmp_path / new, hours=(6, 12), run_h=6, swh=2)
    forecast = load_forecast(tmp_path)
    assert [probe(forecast, 59, 2, at(hour)).hs_m for hour in (0, 6, 12, 18)] == [1, 2, 2, 1]
    assert forecast.has_overlaps
    assert forecast.info.run == at(6)


def test_an_older_run_with_finer_steps_does_not_show_between_the_newer_ones(tmp_path):
    netcdf(tmp_path / "old.nc", hours=range(0, 19, 3), run_h=0, swh=1)
    netcdf(tmp_path / "new.nc", hours=(6, 12), run_h=6, swh=2)
    forecast = load_forecast(tmp_path)
    assert [probe(forecast, 59, 2, at(hour)).hs_m for hour in (3, 6, 9, 12, 15)] == [1, 2, 2, 2, 1]


def test_an_older_run_fills_a_hole_in_the_newer(tmp_path):
    netcdf(tmp_path / "old.nc", hours=range(0, 49, 6), run_h=0, swh=1)
    netcdf(tmp_path / "new.nc", hours=(6, 48), run_h=6, swh=2)
    assert [probe(load_forecast(tmp_path), 59, 2, at(hour)).hs_m for hour in (6, 24, 48)] == [2, 1, 2]


def test_the_newer_grib_run_wins_when_each_step_is_a_file(tmp_path):
    for run_h, step_h, height in [(0, 0, 1), (0, 6, 1), (0, 9, 1), (0, 12, 1), (6, 0, 2), (6, 6, 2)]:
        message = grib(np.full((2, 2), height), dataTime=100 * run_h, forecastTime=step_h)
        written(tmp_path / f"{run_h}-{step_h}.grb", message)
    forecast = load_forecast(tmp_path)
    assert [probe(forecast, 60, 1, at(hour)).hs_m for hour in (0, 6, 9, 12)] == [1, 2, 2, 2]


def test_files_of_one_run_may_take_turns_in_time(tmp_path):
    netcdf(tmp_path / "a.nc", hours=(0, 12), swh=1)
    netcdf(tmp_path / "b.nc", hours=(6, 18), swh=2)
    forecast = load_forecast(tmp_path)
    assert [probe(forecast, 59, 2, at(hour)).hs_m for hour in (0, 6, 12, 18)] == [1, 2, 1, 2]
    assert not forecast.has_overlaps


def test_files_whose_axes_run_opposite_ways_join(tmp_path):
    netcdf(tmp_path / "a.nc", hours=[0], lat=(58, 59, 60), swh=np.array([[1], [2], [3]]))
    netcdf(tmp_path / "b.nc", hours=[6], lat=(60, 59, 58), swh=np.array([[3], [2], [1]]))
    assert [probe(load_forecast(tmp_path), 60, 2, at(hour)).hs_m for hour in (0, 6)] == [3, 3]


def test_members_join_and_share_a_field_that_has_none(tmp_path):
    xr.concat([dataset(swh=1), dataset(swh=2)], "number").to_netcdf(tmp_path / "a.nc")
    dataset(swh=3).expand_dims(number=[5]).to_netcdf(tmp_path / "b.nc")
    netcdf(tmp_path / "current.nc", uo=0.5, vo=0)
    forecast = load_forecast(tmp_path)
    found = {member: probe(forecast, 59, 2, at(0), member) for member in forecast.members}
    assert {n: (f.hs_m, f.current_u_ms) for n, f in found.items()} == {0: (1, 0.5), 1: (2, 0.5), 5: (3, 0.5)}


@pytest.mark.parametrize(
    ("other", "message"),
    [
        ({"hours": (48, 54)}, "no wave heights between 2024-03-01 06:00 UTC and 2024-03-03 00:00 UTC"),
        ({"lon": (5, 6)}, "a.nc and b.nc.*two different grids"),
    ],
)
def test_files_that_do_not_join_are_refused(tmp_path, other, message):
    with pytest.raises(InputError, match=message):
        load_forecast(netcdf(tmp_path / "a.nc", swh=1), netcdf(tmp_path / "b.nc", swh=1, **other))


def test_the_id_follows_content_and_not_names_or_order(tmp_path):
    waves, wind = netcdf(tmp_path / "a.nc", swh=1), netcdf(tmp_path / "b.nc", u10=1, v10=1)
    copy = written(tmp_path / "z.nc", waves.read_bytes())
    assert load_forecast(waves, wind).info.id == load_forecast(wind, copy, copy).info.id
    assert load_forecast(waves).info.id != load_forecast(netcdf(copy, swh=2)).info.id


def test_units_are_converted_and_unknown_ones_are_not_guessed(made):
    forecast = made(
        swh=(250, {"units": "cm"}), u10=(10, {"units": "knots"}), v10=0, pp1d=(8, {"units": "Hz"})
    )
    found = probe(forecast, 59, 2, at(0))
    assert (found.hs_m, found.wind_u_ms) == pytest.approx((2.5, 10 * 1852 / 3600), abs=1e-4)
    assert forecast.info.ignored == ["pp1d in units of Hz"]
