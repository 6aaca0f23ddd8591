from datetime import timedelta

import numpy as np
import pytest

import routing
from routing.errors import InputError
from routing.exchange import hindcast_words
from routing.folders import SAMPLES
from routing.hindcasts.dates import moved
from routing.weather.synthetic_year import SAMPLE_YEAR
from tests.hindcasts.made import grids, series, short_run, swell_m
from tests.supply.cases import hours_of, north, scenario
from tests.weather.made import at

FIGURES = ("duration_h", "waiting_h", "fuel_t", "co2_t", "cost")


def figures(found, fields=FIGURES):
    return [getattr(found, field) for field in fields]


def test_each_voyage_and_baseline_is_what_plan_gives_for_that_departure():
    run = routing.load_scenario(SAMPLES / "scenarios" / "dusavik-circuit.toml")
    study, forecast = routing.hindcast(run, SAMPLE_YEAR, every_h=1399), routing.load_forecast(SAMPLE_YEAR)
    assert (len(study.voyages), study.weather.synthetic) == (7, True)
    for voyage in study.voyages:
        result = routing.plan(run.model_copy(update={"depart": voyage.depart}), forecast)
        assert figures(voyage) == pytest.approx(figures(result.best), rel=1e-9)
        assert voyage.baseline.cost == pytest.approx(result.baseline.cost, rel=1e-9)
        assert voyage.transit_h + voyage.on_dp_h + voyage.waiting_h == pytest.approx(voyage.duration_h)
    saved = np.mean([voyage.baseline.cost - voyage.cost for voyage in study.voyages])
    assert (study.summary.overall.saving.cost, study.summary.overall.saving.upper_bound) == (
        pytest.approx(saved),
        True,
    )


def test_files_of_a_day_a_month_or_all_give_plans_figures_across_the_slices(tmp_path):
    run, layouts = short_run(speed_mode="optimal"), {days: tmp_path / f"by-{days}" for days in (1, 31, 40)}
    first, *others = (
        routing.hindcast(run, grids(folder, 40, days), every_h=71.5) for days, folder in layouts.items()
    )
    forecast = routing.load_forecast(layouts[40])
    assert len(first.voyages) == 14
    assert all(other.voyages == first.voyages for other in others)
    for voyage in first.voyages[9:12]:
        best = routing.plan(moved(run, voyage.depart), forecast).best
        assert figures(voyage) == pytest.approx(figures(best), rel=1e-9)


def test_waiting_on_weather_is_told_from_waiting_for_opening_hours(tmp_path):
    hours = np.arange(24 * 5)
    weather = series(tmp_path / "sea.csv", hours, np.where(hours < 10, 5.0, np.where(hours == 10, 4.0, 1.0)))
    run = short_run(stop={"open": "08:00-19:00"}, speed_mode="constant_power", weather_model="calm")
    stormy, fair, *_ = routing.hindcast(run, weather).voyages
    # There at 01:00, open at 08:00, and workable at 10:00.
    fields = ("transit_h", "on_dp_h", "waiting_for_hours_h", "waiting_on_weather_h")
    assert figures(stormy, fields) == pytest.approx([2, 4, 7, 2], abs=0.01)
    assert figures(fair, fields) == pytest.approx([2, 4, 7, 0], abs=0.01)
    assert figures(fair, ("hs_mean_m", "hs_max_m")) == pytest.approx([1, 1])
    assert stormy.hs_max_m == 5


def test_opening_hours_follow_the_clock_into_summer_time(tmp_path):
    weather = series(tmp_path / "sea.csv", np.arange(0, 24 * 36, 3), 1.0)
    run = short_run(stop={"open": "08:00-19:00"}, timezone="Europe/Oslo", weather_model="calm")
    voyages = routing.hindcast(run, weather).voyages
    # Oslo's clocks go forward on 31 March 2024, so 08:00 comes at 06:00 UTC and not at 07:00.
    assert [voyage.duration_h for voyage in voyages[28:32]] == pytest.approx([12, 12, 11, 11], abs=0.01)


def test_dates_move_with_each_departure_and_failures_get_their_cause(tmp_path):
    hours = np.arange(24 * 6)
    weather = series(tmp_path / "sea.csv", hours, np.where(hours // 24 == 2, 6.0, 1.0))
    far = 24 * 400
    run = short_run(depart=at(far), arrive_by=at(far + 12), stop={"window": [at(far + 3), at(far + 5)]})
    study = routing.hindcast(run, weather)
    assert [voyage.feasible for voyage in study.voyages] == [True, True, False, True, True, True]
    assert [voyage.duration_h for voyage in study.voyages[3:]] == pytest.approx([8] * 3, abs=0.01)
    assert (study.voyages[2].cost, study.summary.overall.causes[0].words) == (None, "waves close Rig")
    with pytest.raises(InputError, match="Set depart"):
        routing.hindcast(run.model_copy(update={"depart": None}), weather)


@pytest.mark.parametrize("last_m", [1.0, 6.0], ids=["flattered by a calm", "failed by a storm"])
def test_a_departure_near_the_end_is_neither_sailed_nor_failed(tmp_path, last_m):
    hours = np.arange(51)
    weather = series(tmp_path / "sea.csv", hours, np.where(hours < 47, 1.0, last_m))
    study = routing.hindcast(short_run(), weather)
    assert [(hours_of(one.depart), one.reason) for one in study.left_out] == [(48, "weather_ends")]
    assert figures(study.summary.overall, ("departures", "failed", "left_out")) == [2, 0, 1]
    assert any("1 departure is left out" in warning for warning in study.warnings)


@pytest.mark.parametrize("kind", ["series", "grids"])
def test_holes_are_left_out_and_never_sailed_across(tmp_path, kind):
    hours = np.arange(0, 24 * 80, 6)
    hours = hours[(hours < 24 * 5) | (hours >= 24 * 75)]
    if kind == "series":
        weather = series(tmp_path / "sea.csv", hours, 1.0)
    else:
        weather = grids(tmp_path / "sea", 80, 5, without=range(5, 75))
    study = routing.hindcast(short_run(stop={"hs_limit_m": 9}), weather, first=at(15))
    assert [hours_of(one.depart) // 24 for one in study.voyages] == [0, 1, 2, 3, 75, 76, 77, 78]
    reasons = [one.reason for one in study.left_out]
    assert reasons == ["weather_ends", *["no_weather"] * 70, "weather_ends"]
    april = study.summary.months[1]
    assert (april.period, april.figures, april.workability, april.left_out) == ("2024-04", None, {}, 30)


def test_workability_is_that_of_a_count_by_the_minute(tmp_path):
    hours = np.arange(24 * 61 + 1)
    weather = series(tmp_path / "sea.csv", hours, swell_m(hours))
    run = scenario(
        north("Day", 5, open="06:00-18:00", hs_limit_m=3), north("Any", 9), speed_mode="constant_speed"
    )
    march, april = routing.hindcast(run, weather, every_h=24 * 20).summary.months[:2]
    for month, first_day, days in ((march, 0, 31), (april, 31, 30)):
        minutes_h = 24 * first_day + (np.arange(days * 1440) + 0.5) / 60
        hs_m, by_day = np.interp(minutes_h, hours, swell_m(hours)), abs(minutes_h % 24 - 12) < 6
        counted = {"Day": np.mean(hs_m[by_day] <= 3), "Any": np.mean(hs_m <= 4)}
        assert month.workability == pytest.approx(counted, abs=1e-3)


def test_months_of_several_years_are_pooled_with_their_percentiles(tmp_path):
    hours = np.arange(0, 24 * 400, 6)
    study = routing.hindcast(short_run(), series(tmp_path / "sea.csv", hours, swell_m(hours)), every_h=240)
    costs = [voyage.cost for voyage in study.voyages if voyage.depart.month == 3]
    march = study.summary.calendar_months[2]
    assert (len(study.summary.months), march.period, march.departures) == (13, "03", 7)
    assert figures(march.figures.cost, ("p10", "p50", "p90")) == pytest.approx(
        np.percentile(costs, [10, 50, 90])
    )


def test_weather_that_misses_the_run_or_is_too_short_is_refused(tmp_path):
    with pytest.raises(InputError, match="no wave heights for Far"):
        routing.hindcast(scenario(north("Far", 300)), grids(tmp_path / "sea", 3, 3))
    with pytest.raises(InputError, match="No departure can be judged"):
        routing.hindcast(short_run(), series(tmp_path / "sea.csv", [0, 1, 2], 1.0))


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("coastdat2_oneyear.csv", ("No position is stated", "averaged over all headings", "Wind at 90 m")),
        ("nora3_53.3N_1.3E_2000.csv", ("53.32°N 1.34°E, stands for the whole run", "as in NORA3")),
        ("era5_german_bight_2013_nov_dec.nc", ("stands for the whole run",)),
    ],
)
def test_real_series_are_sailed_with_a_word_on_what_they_lack(shared, name, said):
    study = routing.hindcast(short_run(), shared / "data" / "point_series" / name, every_h=24 * 29)
    assert study.voyages[1].depart - study.weather.start == timedelta(days=29)
    assert all(voyage.feasible for voyage in study.voyages)
    assert [words for words in said if words not in " ".join(study.warnings)] == []


def test_staying_in_port_is_no_voyage_and_a_hold_in_port_is_shown(tmp_path):
    hours = np.arange(0, 24 * 20, 3)
    sea = series(tmp_path / "sea.csv", hours, np.where((hours >= 45) & (hours < 90), 6.0, 1.0))
    asked = {"every_h": 48, "last": at(96)}
    optional = routing.hindcast(short_run(stop={"skip_cost": 15_000}), sea, **asked)
    overall = optional.summary.overall
    assert (overall.stayed, overall.failed, overall.postponed) == (1, 0, {"Rig": 1})
    assert overall.figures.duration_h.p10 == pytest.approx(6, abs=0.01)
    assert "stays in port for 1" in hindcast_words.sentence(optional)
    patient = routing.hindcast(short_run(depart=at(0), depart_latest=at(48), step_min=60), sea, **asked)
    headings, *_, last = hindcast_words.time_table(patient)
    assert (
        float(last[headings.index("Held in port h")]) == 42 / 3
    )  # one of three waits until the storm is over


def test_only_the_objectives_saving_is_called_a_bound(tmp_path):
    sea = series(tmp_path / "sea.csv", np.arange(0, 96, 3), 1.0)
    for objective, bounded in (("cost", ["Cost"]), ("fuel", ["Fuel"]), ("duration", [])):
        study = routing.hindcast(short_run(objective=objective), sea, every_h=200)
        assert [name[:4] for name in hindcast_words.cost_table(study)[0] if "at most" in name] == bounded


def test_a_variant_that_costs_the_others_a_departure_is_named(tmp_path):
    hours = np.arange(0, 96, 3)
    sea = series(tmp_path / "sea.csv", hours, np.where(hours < 40, 1.0, 3.0))
    runs = {"Low": short_run(stop={"hs_limit_m": 2}), "High": short_run()}
    assert any("above all Low" in words for words in routing.hindcast(runs, sea, every_h=48).warnings)
    with pytest.raises(routing.InputError, match="Give each path"):
        routing.hindcast(runs, routing.load_forecast(sea))
