"""Old forecasts are flagged, whenever their plan was cached."""

from datetime import timedelta

import routing
from routing.folders import SAMPLES
from routing.weather.age import age_cautions


def test_a_forecast_is_old_a_day_after_its_run_unless_it_is_synthetic():
    made_up = routing.load_forecast(SAMPLES / "forecasts" / "synthetic-storm.grib2").info
    real = made_up.model_copy(update={"synthetic": False})
    assert not age_cautions(real, real.run + timedelta(hours=23))
    assert "25 h old" in age_cautions(real, real.run + timedelta(hours=25))[0]
    assert "3 days old" in age_cautions(real, real.run + timedelta(days=3))[0]
    assert not age_cautions(made_up, real.run + timedelta(days=3))


def test_a_cached_plan_is_flagged_once(shared):
    scenario = routing.load_scenario(shared / "scenarios" / "mongstad.toml", {"speed_mode": "constant_power"})
    forecast = routing.load_forecast(shared / "data/waves_northsea/metno_wam4_n-northsea_20191106.grb")
    for _ in range(2):
        result = routing.plan(scenario, forecast)
        assert sum("years old" in warning for warning in result.warnings) == 1
    assert result.cached
