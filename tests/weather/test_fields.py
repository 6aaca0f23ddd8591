"""Providers' names, levels and members, and the fields that are worked out from others."""

import eccodes
import numpy as np
import pytest
import xarray as xr

from routing.errors import InputError
from routing.weather import grib_sections, series
from routing.weather.forecast import load_forecast
from routing.weather.probe import probe
from tests.weather.made import at, dataset, grib, netcdf, written

DWD, NCEP = 78, 7


def coded(value, category, number, discipline=10, **keys):
    """A message of edition 2, by the WMO's code."""
    code = {"discipline": discipline, "parameterCategory": category, "parameterNumber": number}
    return grib(np.full((2, 2), value), **code, **keys)


def at_height(metres):
    level = {"scaleFactorOfFirstFixedSurface": 0, "scaledValueOfFirstFixedSurface": metres}
    return {"discipline": 0, "typeOfFirstFixedSurface": 103, **level}


def read(path, hour=0, member=None):
    return probe(load_forecast(path), 59.5, 1.5, at(hour), member)


def test_dwds_file_for_each_field_and_step_makes_one_forecast(tmp_path):
    for step in (0, 6):
        keys = {"centre": DWD, "forecastTime": step}
        messages = {
            "swh": coded(2 + step / 6, 0, 3, **keys),
            "mwd": coded(200, 0, 14, **keys),
            "tm10": coded(9.03, 0, 15, **keys),
            "shww": coded(1, 0, 5, **keys),
            "sp_10m": coded(10, 2, 1, **at_height(10), **keys),
            "dd_10m": coded(270 if step else 180, 2, 0, **at_height(10), **keys),
        }
        for name, message in messages.items():
            written(tmp_path / f"{name}_{step}.grib2", message)
    found = read(tmp_path, 3)
    values = found.hs_m, found.tp_s, found.wave_from_deg, found.wind_u_ms, found.wind_v_ms
    assert values == pytest.approx((2.5, 10, 200, 5, 5), abs=1e-3)
    info = load_forecast(tmp_path).info
    assert (info.source, info.estimated, info.ignored) == ("DWD", ["tp_s"], ["shww (wind sea height)"])


@pytest.mark.parametrize("centre", [DWD, NCEP])
def test_a_grib_2_current_is_read_as_components_or_as_speed_and_set(tmp_path, centre):
    components = written(tmp_path / "a", coded(0.5, 1, 2, centre=centre), coded(0, 1, 3, centre=centre))
    polar = written(tmp_path / "b", coded(0.5, 1, 1, centre=centre), coded(90, 1, 0, centre=centre))
    for found in map(read, (components, polar)):
        assert (found.current_u_ms, found.current_v_ms) == (0.5, 0)


@pytest.mark.parametrize(("standard", "east_ms"), [("wind_from_direction", -10), ("wind_to_direction", 10)])
def test_a_netcdf_wind_follows_its_stated_convention(tmp_path, standard, east_ms):
    found = read(netcdf(tmp_path / "a.nc", ff=10, dd=(90, {"standard_name": standard})))
    assert (found.wind_u_ms, found.wind_v_ms) == (east_ms, 0)


def test_a_wind_speed_without_direction_is_kept_and_takes_that_of_the_waves(tmp_path):
    found = read(netcdf(tmp_path / "a.nc", swh=1, pp1d=7, mwd=0, si10=17))
    assert (found.wind_u_ms, found.wind_v_ms, found.estimated) == (0, -17, ["wind_u_ms", "wind_v_ms"])
    sampled = load_forecast(netcdf(tmp_path / "b.nc", swh=1, pp1d=7, si10=17)).sampler(59, 2).series(0)
    assert sampled.values[0, 0, series.WIND_SPEED] == 17
    assert sampled.estimates == {series.Estimate.ALL_HEADINGS}


def test_half_a_vector_is_ignored_and_listed(tmp_path):
    info = load_forecast(netcdf(tmp_path / "a.nc", swh=1, uo=1)).info
    assert (info.fields, info.ignored) == (["hs_m"], ["uo (current u)"])


@pytest.mark.parametrize(
    "fields",
    [
        {"shww": 3, "shts": 4, "mpww": 5, "mpts": 9.03, "mdww": 0, "mdts": 90},
        {"VHM0_WW": 3, "VHM0_SW1": 4, "VHM0_SW2": np.nan, "VTM01_WW": 5, "VTM01_SW1": 8.34}
        | {"VMDR_WW": 0, "VMDR_SW1": 90},
        {"hs_sea": 3, "hs_swell": 4, "tp_sea": 5, "tp_swell": 10, "thq_sea": 180, "thq_swell": 270},
    ],
    ids=["ECMWF", "Copernicus", "met.no"],
)
def test_wind_sea_and_swell_make_the_whole_sea(tmp_path, fields):
    path = netcdf(tmp_path / "a.nc", **fields)
    found, bearing = read(path), np.degrees(np.arctan2(16, 9))
    assert (found.hs_m, found.tp_s, found.wave_from_deg) == pytest.approx((5, 10, bearing), abs=1e-3)
    assert found.estimated == load_forecast(path).info.estimated
    assert found.estimated[:3] == ["hs_m", "tp_s", "wave_from_deg"]


def test_the_total_swell_is_not_counted_again_in_its_partitions(tmp_path):
    assert read(netcdf(tmp_path / "a.nc", shww=3, shts=4, swh1=3.2, swh2=2.4)).hs_m == 5


@pytest.mark.parametrize("fields", [{"shts": 2}, {"shww": 2}, {"swh1": 2, "swh2": 1}, {"shww": 2, "swh2": 1}])
def test_a_part_of_the_sea_is_not_taken_for_the_whole(tmp_path, fields):
    with pytest.raises(InputError, match=r"no total wave height.*both wind sea and swell"):
        load_forecast(netcdf(tmp_path / "a.nc", **fields))


def test_gfs_waves_partitions_add_up_to_its_own_total(shared, tmp_path):
    path, kept = shared / "data/waves_other/gfswave_atlantic_20210826_f000.grib2", []
    with path.open("rb") as file:
        for _, sections in grib_sections.walk(file):
            handle = eccodes.codes_new_from_message(message := grib_sections.as_message(sections))
            if eccodes.codes_get(handle, "shortName") not in ("swh", "perpw", "dirpw", "u", "v"):
                kept.append(message)
            eccodes.codes_release(handle)
    lat, lon = np.meshgrid(np.linspace(20, 28, 25), np.linspace(-95, -65, 40))
    whole, parts = (
        load_forecast(file).sampler(lat, lon).series(0) for file in (path, written(tmp_path / "a", *kept))
    )
    assert series.Estimate.HEIGHT_FROM_PARTITIONS in parts.estimates - whole.estimates
    error = np.nanmedian(np.abs(parts.values - whole.values)[:, 0, : series.CURRENT_U], axis=0)
    assert error[series.HS] < 0.02
    assert error[series.TP] < 0.1
    assert error[[series.WIND_U, series.WIND_V]].max() < 0.02


def test_era5s_wind_sea_and_swell_add_up_to_its_own_total(shared, tmp_path):
    path = shared / "data/point_series/era5_german_bight_2013_nov_dec.nc"
    with xr.open_dataset(path) as era5:
        era5.drop_vars(["swh", "mwd"]).drop_encoding().to_netcdf(tmp_path / "a.nc")
    whole, parts = (load_forecast(file).sampler(54, 6).series(0).values[0] for file in (path, tmp_path))
    # In 2% of the hours ERA5's own parts miss its total by more.
    assert np.quantile(np.abs(parts - whole)[:, series.HS], 0.95) < 0.05
    direction = [series.WAVE_EAST, series.WAVE_NORTH]
    assert np.median((parts * whole)[:, direction].sum(axis=1)) > np.cos(np.radians(3))


def test_wavewatch_netcdf_gives_its_peak_as_a_frequency(tmp_path):
    found = read(netcdf(tmp_path / "a.nc", hs=2, fp=(0.125, {"units": "s-1"}), dir=30, uwnd=1, vwnd=2))
    assert (found.tp_s, found.wave_from_deg, found.estimated) == (8, pytest.approx(30), [])


def test_rain_is_no_peak_period_and_wind_at_100_m_no_surface_wind(tmp_path):
    aloft = {
        "u100": (9, {"standard_name": "eastward_wind"}),
        "v100": (9, {"standard_name": "northward_wind"}),
    }
    info = load_forecast(netcdf(tmp_path / "a.nc", swh=2, tp=(1, {"units": "m"}), **aloft)).info
    assert info.ignored == ["tp in units of m", "u100 aloft", "v100 aloft"]


def member(height, number, kind):
    return grib(
        np.full((2, 2), height),
        productDefinitionTemplateNumber=1,
        typeOfEnsembleForecast=kind,
        number=number,
    )


def summary(height, kind):
    return grib(np.full((2, 2), height), productDefinitionTemplateNumber=2, derivedForecast=kind)


def test_an_ensembles_mean_and_spread_are_not_taken_for_its_control(tmp_path):
    files = {"c00": member(1, 0, 1), "p01": member(2, 1, 3), "mean": summary(7, 0), "spread": summary(8, 2)}
    for name, message in files.items():
        written(tmp_path / name, message)
    forecast = load_forecast(tmp_path)
    assert [read(tmp_path, member=number).hs_m for number in forecast.members] == [1, 2]
    assert not forecast.has_overlaps
    assert read(tmp_path / "mean").hs_m == 7
    with pytest.raises(InputError, match="spread"):
        load_forecast(tmp_path / "spread")


@pytest.mark.parametrize(
    "keys",
    [
        {"productDefinitionTemplateNumber": 86},  # a quantile
        {"productDefinitionTemplateNumber": 103},  # a band of periods
        {"productDefinitionTemplateNumber": 8, "typeOfStatisticalProcessing": 6},  # a deviation over time
        {"typeOfGeneratingProcess": 7},  # an analysis's error
    ],
)
def test_a_statistic_of_the_wave_height_is_not_taken_for_it(tmp_path, keys):
    assert read(written(tmp_path / "a", coded(0.3, 0, 3, **keys), coded(2, 0, 3))).hs_m == 2


@pytest.mark.parametrize(("depths_cm", "east_ms"), [((300,), 3), ((5000, 140, 50, 500), 0.5)])
def test_the_shallowest_grib_current_is_read(tmp_path, depths_cm, east_ms):
    level = {"centre": NCEP, "typeOfFirstFixedSurface": 160, "scaleFactorOfFirstFixedSurface": 2}
    messages = [
        coded(cm / 100, 1, number, **level, scaledValueOfFirstFixedSurface=cm)
        for cm in depths_cm
        for number in (2, 3)
    ]
    assert read(written(tmp_path / "a", *messages)).current_u_ms == east_ms


def test_netcdf_files_of_one_member_each_make_an_ensemble(tmp_path):
    for number in range(3):
        dataset(swh=1 + number).assign_coords(realization=number).to_netcdf(tmp_path / f"{number}.nc")
    assert [read(tmp_path, member=number).hs_m for number in load_forecast(tmp_path).members] == [1, 2, 3]


def test_era5s_final_and_preliminary_data_are_merged(tmp_path):
    final, early = np.array([[2, np.nan], [np.nan, 4]])[..., None, None]
    both = xr.concat([dataset(swh=final), dataset(swh=early)], "expver").assign_coords(expver=[1, 5])
    both.to_netcdf(tmp_path / "a.nc")
    assert read(tmp_path, 3).hs_m == 3


def test_runs_by_steps_as_cfgrib_writes_them_are_joined(tmp_path):
    runs = dataset(swh=np.array([1, 2])[:, None, None]).expand_dims(
        step=np.array([0, 6, 12], "timedelta64[h]").astype("timedelta64[ns]"), axis=1
    )
    runs.time.attrs["standard_name"] = "forecast_reference_time"
    runs.assign_coords(valid_time=runs.time + runs.step).to_netcdf(tmp_path / "a.nc")
    assert [read(tmp_path, hour).hs_m for hour in (0, 6, 12, 18)] == [1, 2, 2, 2]
    assert load_forecast(tmp_path).info.run == at(6)


def test_a_window_across_the_seam_of_a_fine_global_grid_is_read_in_order(tmp_path):
    lon = np.arange(0, 360, 0.5)
    forecast = load_forecast(netcdf(tmp_path / "a.nc", lon=lon, swh=3 + np.sin(np.radians(10 * lon))))
    places = np.arange(-4, 4.1, 0.5)
    heights = forecast.sampler(np.full(len(places), 59), places).series(0).values[:, 0, series.HS]
    assert heights == pytest.approx(3 + np.sin(np.radians(10 * places)), abs=1e-5)
