"""Real providers' files, against values read from them with other tools."""

import json

import numpy as np
import pytest

from routing.clock import parse_instant
from routing.errors import InputError
from routing.weather import series
from routing.weather.forecast import load_forecast
from routing.weather.probe import probe


def assert_probes(shared, entries):
    for entry in entries:
        forecast = load_forecast(shared / "data" / entry["file"])
        found = probe(forecast, entry["lat"], entry["lon"], parse_instant(entry["time"]))
        read = {name: getattr(found, name) for name in entry["expect"]}
        assert read == pytest.approx(entry["expect"], abs=0.005), entry["file"]
        assert not set(found.estimated) & set(read), entry["file"]


@pytest.fixture(scope="module")
def entries(shared):
    return json.loads((shared / "data" / "probes.json").read_text())


def test_every_north_sea_file_gives_its_reference_values(shared, entries):
    ours = [entry for entry in entries if entry["file"].startswith("waves_northsea/")]
    assert len(ours) == len(list((shared / "data" / "waves_northsea").iterdir()))
    assert_probes(shared, ours)


def test_every_other_file_gives_its_reference_values(shared, entries):
    others = [e for e in entries if not e["file"].startswith("waves_northsea/")]
    assert len(others) >= 14
    assert_probes(shared, others)


def test_met_norways_waves_come_from_where_its_strong_wind_does(shared):
    """The wind is read as east and north components, which no convention of angles can turn round."""
    forecast = load_forecast(
        shared / "data/waves_northsea/metno_waves_skagerrak_20220502.grb",
        shared / "data/wind/metno_meps_skagerrak_20220502.grb",
    )
    lat, lon = np.meshgrid(np.linspace(57.8, 58.6, 9), np.linspace(9, 10.8, 9))
    sampled = forecast.sampler(lat, lon, forecast.start_s + 10 * 3600, forecast.end_s - 12 * 3600).series(0)
    assert sampled.estimates == {series.Estimate.PERIOD_FROM_HEIGHT}
    values = sampled.values
    sea = values[(values[..., series.WIND_SPEED] > 9) & (values[..., series.HS] > 1)].T
    downwind = sea[series.WAVE_EAST] * sea[series.WIND_U] + sea[series.WAVE_NORTH] * sea[series.WIND_V]
    assert len(downwind) > 50
    assert np.median(downwind / sea[series.WIND_SPEED]) < -0.9


def test_daily_files_join_into_one_forecast(shared):
    days = sorted((shared / "data/waves_northsea").glob("cmems_mfwam*"))
    first, second, both = load_forecast(days[0]), load_forecast(days[1]), load_forecast(*days)
    assert (both.start_s, both.end_s) == (first.start_s, second.end_s)
    before, after = probe(first, 54.4, 4, first.info.end), probe(second, 54.4, 4, second.info.start)
    between = probe(both, 54.4, 4, first.info.end + (second.info.start - first.info.end) / 2)
    assert between.hs_m == pytest.approx((before.hs_m + after.hs_m) / 2, abs=1e-3)


def test_the_fjord_at_dusavik_has_waves_in_the_real_storm(shared):
    forecast = load_forecast(shared / "data/waves_northsea/gfs_ww3_natlantic_northsea_20230312.grb")
    found = probe(forecast, 58.997, 5.67, parse_instant("2023-03-14T06:00Z"))
    assert found.hs_m > 2
    assert found.estimated == forecast.info.estimated == ["tp_s", "wave_from_deg"]


def test_a_pacific_file_runs_on_across_the_date_line(shared):
    forecast = load_forecast(shared / "data/waves_other/gfs_ww3_pacific_dateline_20090225.grb")
    assert forecast.info.bounds[1::2] == (130, -110)
    west, east = (probe(forecast, 41, lon, forecast.info.end).hs_m for lon in (179.999, -179.999))
    assert west == pytest.approx(east, abs=0.005)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("waves_other/mfwam_france_swell_only_20250806.grib2", "no total wave height"),
        ("wind/ecmwf_ens51_gust_storm_20131028.grib", "no total wave height"),
        (
            "wind/gfswave_arctic_polarstereo_windspeed_20260620.grib2",
            "only ws .wind speed.*speed and direction",
        ),
        ("rtz/nca_stavanger_bundle_is_a_zip.rtz", "XML document"),
        ("gpx/opencpn_route.gpx", "opencpn_route.gpx"),
    ],
)
def test_a_real_file_of_no_use_is_refused_with_its_cause(shared, name, cause):
    with pytest.raises(InputError, match=cause):
        load_forecast(shared / "data" / name)
