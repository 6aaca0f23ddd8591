"""The stress test, against plans in forecasts that were altered by hand."""

import numpy as np
import pytest

import routing
from tests.supply.cases import LAT, LON, at, calm, drawn_fields, even_sea, hours_of, north, scenario
from tests.weather.made import netcdf

HOURS = np.arange(-6, 73)


@pytest.mark.parametrize("mode", ["constant_power", "constant_speed"])
def test_each_case_is_the_plan_sailed_in_the_altered_weather(tmp_path, mode):
    fields = drawn_fields(np.random.default_rng(4), HOURS, peak_h=12)
    case = scenario(north("A", 40, service_h=3), north("B", 70, service_h=2), speed_mode=mode, order="fixed")

    def planned(name, **changed):
        path = netcdf(tmp_path / f"{name}.nc", hours=HOURS, lat=LAT, lon=LON, **fields | changed)
        return routing.plan(case, routing.load_forecast(path))

    def shifted(late_h):
        return {name: np.roll(fields[name], late_h, axis=0) for name in fields.keys() - {"uo", "vo"}}

    result = planned("as forecast")
    grown = np.clip(HOURS / result.best.duration_h, 0, 1)[:, None, None]
    altered = {
        "Waves growing to 30% higher": {"swh": fields["swh"] * (1 + 0.3 * grown)},
        "Waves falling to 30% lower": {"swh": fields["swh"] * (1 - 0.3 * grown)},
        "Weather 3 h early": shifted(-3),
        "Weather 3 h late": shifted(3),
    }
    assert [each.name for each in result.stress] == list(altered)
    for number, each in enumerate(result.stress):
        expected = planned(number, **altered[each.name]).best
        assert (each.plan.duration_h, each.plan.fuel_t) == pytest.approx(
            (expected.duration_h, expected.fuel_t), rel=5e-4
        )
        assert each.plan.fuel_t != pytest.approx(result.best.fuel_t, rel=5e-3)


def test_the_error_reaches_its_full_size_by_the_arrival_however_far_apart_the_forecasts_times(tmp_path):
    # The service ends with the voyage, when 3.1 m has grown to 4.03 m.
    case = calm(north("A", 12, service_h=4), distances_nm=[[0, 12], [0, 0]])
    higher, lower, *_ = routing.plan(case, even_sea(tmp_path, (0, 24), (3.1, 3.1))).stress
    assert (higher.plan, higher.failure.reason, higher.failure.stop) == (None, "waves", "A")
    assert hours_of(lower.plan.arrive) == 5


def test_a_storm_that_comes_early_closes_a_window_and_one_that_comes_late_does_not(tmp_path):
    case = calm(north("A", 12, service_h=4, window=[at(0), at(10)]))
    *_, early, late = routing.plan(case, even_sea(tmp_path, (0, 6, 7, 24), (1, 1, 6, 6))).stress
    assert (early.plan, early.failure.reason) == (None, "waves")
    assert late.failure is None


def test_there_is_none_without_a_forecast():
    assert routing.plan(calm(north("A", 12))).stress == []
