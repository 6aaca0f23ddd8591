import numpy as np
import pytest
import shapely

import routing
from routing.geo.coast import land_in
from routing.geo.sphere import Area
from routing.result import FIELD_OF
from tests.supply.audit import audit

CASES = {
    "dusavik-storm": "gfs_ww3_natlantic_northsea_20230312.grb",
    "mongstad": "metno_wam4_n-northsea_20191106.grb",
    "den-helder-storm": "era5_southern_northsea_storm_20171027.nc",
}


def load(shared, name, **overrides):
    scenario = routing.load_scenario(shared / "scenarios" / f"{name}.toml", overrides)
    return scenario, routing.load_forecast(shared / "data" / "waves_northsea" / CASES[name])


@pytest.mark.parametrize("mode", ["constant_power", "constant_speed"])
@pytest.mark.parametrize("name", CASES)
def test_plans_are_valid_stay_off_land_and_beat_the_baseline(shared, name, mode):
    scenario, forecast = load(shared, name, speed_mode=mode)
    result = routing.plan(scenario, forecast)
    for plan in (result.best, result.baseline):
        audit(plan, scenario, forecast)
        lon, lat = np.array([(row.lon, row.lat) for row in plan.track]).T
        assert not shapely.intersects(
            shapely.linestrings(lon, lat), land_in(Area.around(lat, lon).widened(5))
        ).any()
    assert result.best.cost <= result.baseline.cost
    assert any("estimated" in warning for warning in result.warnings)


def test_the_race_against_the_storm_of_march_2023_is_won_south_first(shared):
    """A rough check made apart from Seaward: some 30 of 720 orders are home in time, the fastest in 45 h."""
    result = routing.plan(*load(shared, "dusavik-storm", speed_mode="constant_speed", objective="duration"))
    assert result.orders_evaluated == 720
    assert result.best.duration_h == pytest.approx(45, abs=1.5)
    assert result.best.order[0] in ("Draupner S", "Sleipner A")
    assert 15 <= sum(hours < 60 for hours in result.orders.duration_h) <= 60


def test_each_objective_is_least_under_itself(shared):
    plans = {
        objective: routing.plan(
            *load(shared, "mongstad", speed_mode="constant_speed", objective=objective)
        ).best
        for objective in FIELD_OF
    }
    for objective, plan in plans.items():
        assert plan.measure(objective) <= min(other.measure(objective) for other in plans.values()) * (
            1 + 1e-6
        )
    assert len({tuple(plan.order) for plan in plans.values()}) > 1


def test_currents_of_another_month_are_not_silently_left_out(shared):
    scenario = routing.load_scenario(
        shared / "scenarios" / "dusavik-storm.toml", {"speed_mode": "constant_power"}
    )
    waves = shared / "data/waves_northsea/gfs_ww3_natlantic_northsea_20230312.grb"
    currents = shared / "data/currents/ncep_currents_natlantic_20230215.grb"
    for files, count in (([waves], 0), ([waves, currents], 1)):
        warnings = routing.plan(scenario, routing.load_forecast(*files)).warnings
        assert sum("currents given do not cover this run" in warning for warning in warnings) == count
