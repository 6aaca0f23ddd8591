import tomllib

import numpy as np
import pytest

from routing.folders import SAMPLES
from routing.weather import library, series
from routing.weather.synthetic_grib import write_weather
from routing.weather.synthetic_seas import south_china_sea


@pytest.mark.parametrize(
    ("name", "days", "highest_m"),
    [
        ("tokyo-los-angeles", 14, (5, 12)),
        ("los-angeles-tokyo", 14, (5, 12)),
        ("marseille-cyprus", 11, (3, 8)),
        ("south-china-sea-typhoon", 7, (1, 2.5)),
    ],
)
def test_each_sample_passage_has_labelled_weather_at_both_ends(name, days, highest_m):
    tables = tomllib.loads((SAMPLES / "scenarios" / f"{name}.toml").read_text(encoding="utf-8"))
    forecast = library.open_forecast(library.sample_forecast_for(f"sample:{name}.toml"))
    info = forecast.info
    assert (info.synthetic, info.members, info.estimated, (info.end - info.start).days) == (True, 1, [], days)
    assert info.start <= tables.get("depart", info.start) <= tables.get("arrive_by", info.end) <= info.end
    lat, lon = (np.linspace(tables["from"][key] % 360, tables["to"][key] % 360, 30) for key in ("lat", "lon"))
    hs_m = forecast.sampler(lat, lon).series(0).values[..., series.HS]
    assert np.isfinite(hs_m[[0, -1]]).all()
    assert highest_m[0] < np.nanmax(hs_m) < highest_m[1]


def test_the_north_sea_storm_stays_the_first_sample_and_that_of_supply_runs():
    assert next(iter(library.entries())) == library.sample_forecast_for("mongstad-run") == library.SAMPLE_NAME


def test_the_pacific_has_a_current_that_sets_east_off_japan():
    values = (
        library.open_forecast("sample:synthetic-pacific.grib2").sampler([35, 25], [146, 146]).series(0).values
    )
    assert values[:, 0, series.CURRENT_U] == pytest.approx([1, 0], abs=0.1)


def test_thinned_weather_is_the_same_at_the_nodes_and_times_that_it_keeps(tmp_path):
    weather = south_china_sea()
    write_weather(tmp_path / "thin.grib2", weather.thinned(1.0, 12))
    thin = library.load_forecast(tmp_path / "thin.grib2").sampler(15, 114).series(0)
    full = library.open_forecast("sample:synthetic-south-china-sea.grib2").sampler(15, 114).series(0)
    assert thin.times_s.tolist() == full.times_s[::2].tolist()
    assert thin.values[0, :, series.HS] == pytest.approx(full.values[0, ::2, series.HS], abs=0.01)
    with pytest.raises(ValueError, match="multiples"):
        weather.thinned(0.75, 6)
