"""The generated storm and the sample made from it."""

import numpy as np
import pytest

from routing.folders import SAMPLES
from routing.weather import series
from routing.weather.forecast import load_forecast
from routing.weather.synthetic import LAT, LON, OUTPUT_STEP_H, Storm, blow, land_mask
from routing.weather.synthetic_grib import SAMPLE_PATH, SAMPLE_SEED, write_storm


@pytest.fixture(scope="module")
def storm():
    return blow(Storm.drawn(SAMPLE_SEED), land_mask(), 168)


@pytest.fixture(scope="module")
def sample():
    return load_forecast(SAMPLE_PATH)


def test_a_seed_always_gives_the_same_file_and_another_seed_another(tmp_path):
    def made(seed):
        write_storm(tmp_path / "a", seed, members=2, hours=3)
        return (tmp_path / "a").read_bytes()

    assert made(5) == made(5) != made(6)


def test_the_sea_follows_the_wind_some_hours_behind(storm):
    node = np.s_[:, np.searchsorted(LAT, 58.5), np.searchsorted(LON, 2)]
    wind, sea = np.hypot(storm.wind_u_ms, storm.wind_v_ms)[node], storm.hs_m[node]
    likeness = {lag: np.corrcoef(wind[6:-6], np.roll(sea, -lag)[6:-6])[0, 1] for lag in range(-6, 7)}
    best = max(likeness, key=likeness.get)
    assert 3 <= best * OUTPUT_STEP_H <= 12
    assert likeness[best] > 0.9


def test_waves_are_missing_on_land_and_never_steeper_than_can_stand(storm):
    assert np.isnan(storm.hs_m[:, np.searchsorted(LAT, 61), np.searchsorted(LON, 9)]).all()
    wavelength_m = 9.81 * storm.tp_s**2 / (2 * np.pi)
    assert np.nanmax(storm.hs_m / wavelength_m) < 1 / 14


def test_the_sample_is_the_generators_storm_to_its_packing(storm, sample):
    lat, lon = np.meshgrid(LAT, LON, indexing="ij")
    sea = ~np.isnan(storm.hs_m[0])
    values = sample.sampler(lat[sea], lon[sea]).series(0).values.T
    np.testing.assert_allclose(values[series.HS], storm.hs_m[:, sea], atol=0.01)
    np.testing.assert_allclose(values[series.TP], storm.tp_s[:, sea], atol=0.1)
    np.testing.assert_allclose(values[series.WIND_V], storm.wind_v_ms[:, sea], atol=0.26)
    np.testing.assert_allclose(
        values[series.WAVE_EAST], np.sin(np.radians(storm.wave_from_deg[:, sea])), atol=0.04
    )


def test_the_sample_is_a_labelled_week_of_21_members(sample):
    info = sample.info
    assert info.synthetic
    assert "synthetic" in info.label
    assert ((info.end - info.start).days, info.members, info.estimated) == (7, 21, [])


def test_the_members_differ_about_a_cranes_limit(sample):
    sampler = sample.sampler(58.8, 2.3)
    peaks_m = [sampler.series(member).values[..., series.HS].max() for member in sample.members]
    assert len(set(peaks_m)) > 15
    assert 3 < np.median(peaks_m) < 6


def test_all_samples_together_are_under_11_mb():
    assert sum(path.stat().st_size for path in SAMPLES.rglob("*") if path.is_file()) < 11e6
