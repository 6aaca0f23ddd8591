import pytest

import routing
from tests.supply.cases import calm, even_sea, north, scenario
from tests.weather.made import at


def refusal(case, forecast=None):
    with pytest.raises(routing.NoPlanError) as raised:
        routing.plan(case, forecast)
    return raised.value


def test_waves_are_named_with_their_stop_their_time_and_what_is_left(tmp_path):
    sea = even_sea(tmp_path, (0, 4, 24), (1, 3, 3))
    error = refusal(calm(north("Sturdy", 12), north("Tender", 48, hs_limit_m=2)), sea)
    assert "Waves of up to 3.0 m close Tender (limit 2 m) from 2024-03-01 02:00 UTC" in str(error)
    assert "hs_limit_m" in str(error)
    assert error.servable == ["Sturdy"]


def test_wind_is_told_from_waves(tmp_path):
    sea = even_sea(tmp_path, (0, 24), (1, 1), u10=15.0, v10=0.0)
    assert "Wind of up to 29 kn closes A (limit 20 kn)" in str(
        refusal(calm(north("A", 12, wind_limit_kn=20)), sea)
    )


def test_a_storm_that_outlasts_the_deadline_is_the_cause_and_not_the_deadline(tmp_path):
    sea = even_sea(tmp_path, (0, 20, 22, 40), (6, 6, 2, 2))
    assert "Waves of up to 6.0 m close A" in str(refusal(calm(north("A", 60), arrive_by=at(24)), sea))


@pytest.mark.parametrize(
    ("stops", "keys", "words"),
    [
        ([north("A", 60, window=[at(0), at(2)])], {}, "before its window closes at 2024-03-01 02:00 UTC"),
        (
            [north("A", 6, service_h=5, open="08:00-12:00")],
            {},
            "needs 5 h in one go, but is open only 08:00-12:00",
        ),
        ([north("A", 60)], {"arrive_by": at(7)}, "cannot end by arrive_by, 2024-03-01 07:00 UTC"),
        ([north("A", 6, deliver_m2=700), north("B", 9, deliver_m2=700)], {}, "overloads the 1091 m² deck"),
    ],
)
def test_each_limit_is_named(stops, keys, words):
    assert words in str(refusal(calm(*stops, **keys)))


def test_two_windows_that_exclude_each_other_leave_one_stop():
    error = refusal(calm(north("A", 30, window=[at(2), at(3)]), north("B", -30, window=[at(2), at(3)])))
    assert "cannot be reached with the other stops" in str(error)
    assert len(error.servable) == 1


def test_the_forecasts_end_is_not_reported_as_weather(tmp_path):
    message = str(refusal(calm(north("A", 60), forecast_overrun_h=1), even_sea(tmp_path, (0, 6), (1, 1))))
    assert "forecast_overrun_h" in message
    assert "Waves" not in message


def test_failed_orders_are_counted_by_reason():
    result = routing.plan(
        calm(north("A", 12, window=[at(0), at(1.5)]), north("B", 24), north("C", 36, after="B"))
    )
    assert {(f.reason, f.stop, f.orders) for f in result.failures} == {("after", "C", 3), ("window", "A", 2)}
    assert result.orders_evaluated == 6


def test_a_baseline_that_cannot_be_sailed_is_null_and_a_warning_says_why():
    corner = {"name": "B", "lat": 57.3, "lon": 2.6, "service_h": 0, "window": [at(0), at(2.3)]}
    result = routing.plan(
        calm(
            north("A", 18, service_h=2),
            corner,
            corner | {"name": "C", "lat": 57.0, "window": None, "service_h": 2},
        )
    )
    assert result.baseline is None
    assert "the window at B is missed" in result.warnings[-1]


@pytest.mark.parametrize(
    ("stop", "keys", "words"),
    [
        (north("Far", 400), {}, r"no wave heights for Far \(63.66°N 2.00°E\)"),
        (north("A", 6), {"depart": at(100)}, "depart, 2024-03-05 04:00 UTC, is outside"),
        (north("A", 6), {"depart": at(3), "arrive_by": at(1)}, "arrive_by.*is before the departure"),
        (north("A", 6), {"depart": at(3), "depart_latest": at(1)}, "depart_latest.*is before the departure"),
    ],
)
def test_a_scenario_that_does_not_fit_its_forecast_is_bad_input(tmp_path, stop, keys, words):
    with pytest.raises(routing.InputError, match=words):
        routing.plan(scenario(stop, **keys), even_sea(tmp_path, (0, 24), (1, 1)))


def test_no_forecast_is_not_taken_for_calm_weather():
    with pytest.raises(routing.InputError, match="needs a forecast"):
        routing.plan(scenario(north("A", 6)))
