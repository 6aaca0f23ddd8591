"""`seaward plan`."""

import re
from pathlib import Path

import pytest

import routing

PLAN = "plan run.toml --forecast sea.nc"
TIMELESS = {"cached", "solve_s"}


def test_the_document_is_what_python_gets(seaward):
    found = seaward.json(PLAN)
    own = routing.plan(routing.load_scenario("run.toml"), routing.load_forecast("sea.nc"), use_cache=False)
    assert {key: found[key] for key in found.keys() - TIMELESS} == own.model_dump(
        mode="json", exclude=TIMELESS
    )
    assert found["forecast"] == seaward.json("forecast info sea.nc")
    assert sorted(found["best"]["order"]) == ["Grane", "Kvitebjørn"]


def test_every_time_is_given_in_utc(seaward):
    text = seaward.run(f"{PLAN} --set 'depart=2024-03-01 07:00' --json").stdout
    times = re.findall(r'"(\d{4}-\d\d-\d\d[^"]*)"', text)
    assert '"depart": "2024-03-01T06:00:00Z"' in text
    assert all(re.fullmatch(r"\S{10}T\d\d:\d\d:\d\dZ", time) for time in times)


def test_overrides_give_the_voyage_that_can_be_worked_out_by_hand(seaward):
    sets = [
        "weather_model=calm",
        "speed_mode=constant_speed",
        "speed_kn=14",
        "speed_kn=10",
        "depart=2024-03-01",
    ]
    sets += [
        "distances_nm=[[0,30,50],[30,0,20],[50,20,0]]",
        "stops.Grane.service_h=1",
        "prices.fuel_per_t=700",
    ]
    found = seaward.json("plan run.toml " + " ".join(f"--set {text}" for text in sets))
    best = found["best"]
    assert (found["forecast"], found["orders_evaluated"]) == (None, 2)
    assert (best["distance_nm"], best["duration_h"]) == pytest.approx((100, 100 / 10 + 1 + 4))
    assert best["brake_energy_mwh"] == pytest.approx(10 * 1.653 + 5 * 0.5, rel=1e-3)
    assert best["cost"] == pytest.approx(700 * best["fuel_t"] + 20000 * 15 / 24)


def test_the_report_has_the_documents_figures_in_local_time(seaward):
    best, report = seaward.json(PLAN)["best"], " ".join(seaward.run(PLAN).stdout.split())
    assert f"Leave Base Fri 1 Mar 01:00 CET, serve {' → '.join(best['order'])}" in report
    assert f"Fuel {best['fuel_t']:.1f} t" in report
    assert f"Cost {best['cost']:,.0f} USD" in report


def test_the_report_lists_departures_when_there_is_a_choice(seaward):
    report = seaward.run(f"{PLAN} --set depart_latest=2024-03-01T07:00").stdout
    assert re.search(r"^Departure +Order.*\nFri 1 Mar 01:00 CET", report, re.MULTILINE)


def test_warnings_go_to_standard_error_and_into_the_document(seaward):
    age, warning = seaward.json(PLAN)["warnings"]
    assert "years old" in age
    found = seaward.run(PLAN)
    assert "estimated" in warning
    assert f"Warning: {warning}" in found.stderr
    assert warning not in found.stdout


def test_no_cache_neither_reads_nor_writes(seaward, tmp_path, monkeypatch):
    monkeypatch.setenv("SEAWARD_DATA_DIR", str(tmp_path / "data"))
    assert not seaward.json(f"{PLAN} --no-cache")["cached"]
    assert not (tmp_path / "data").exists()
    cached = [seaward.json(f"{PLAN} {more}")["cached"] for more in ("", "", "--no-cache", "--set risk=p90")]
    assert cached == [False, True, False, False]
    assert (tmp_path / "data" / "cache").is_dir()


def test_a_data_folder_that_cannot_be_made_costs_only_the_cache(seaward, monkeypatch):
    monkeypatch.setenv("SEAWARD_DATA_DIR", "run.toml")
    assert [seaward.json(PLAN)["cached"] for _ in range(2)] == [False, False]


@pytest.mark.parametrize(
    "line",
    [
        f"{PLAN} --forecast wind.nc",
        f"{PLAN} wind.nc --set risk=mean",
        "plan --forecast wind.nc --forecast sea.nc run.toml",
        "plan run.toml --forecast .",
    ],
)
def test_several_files_make_one_forecast(seaward, line):
    found = seaward.json(line)
    assert (found["forecast"]["files"], found["forecast"]["estimated"]) == (["sea.nc", "wind.nc"], [])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("plan absent.toml", "absent.toml: No such file"),
        ("plan sea.nc", "sea.nc: this is not a TOML text file"),
        ("plan run.toml", "Give one with --forecast"),
        ("plan run.toml --forecast run.toml", "run.toml: this is not a GRIB or NetCDF forecast"),
        ("plan run.toml --forecast absent.nc", "absent.nc: No such file"),
        (f"plan run.toml --forecast {'x' * 400}", "Check the path"),
        ("plan run.toml --forecast wind.nc", "wind.nc has no total wave height"),
        (f"{PLAN} --set objective", "write it as KEY=VALUE"),
        (f"{PLAN} --set objectiv=fuel", "run.toml with its overrides: objectiv: unknown key"),
        (f"{PLAN} --set stops.Grane.lat=60.5", "sea.nc has no wave heights for Grane (60.50°N 2.00°E)"),
        (f"{PLAN} --set stops.Grane.lon=-4", "Grane (57.50°N 4.00°W) lies on land"),
        (f"{PLAN} --set depart=2024-02-29T23:00Z", "2024-02-29 23:00 UTC, is outside sea.nc"),
        (f"{PLAN} --set depart=2024-03-03T01:00Z", "runs from 2024-03-01 00:00 UTC to 2024-03-03 00:00 UTC"),
        (f"{PLAN} --set arrive_by=2024-02-01", "is before the departure"),
    ],
    ids=lambda text: text[-30:],
)
def test_bad_input_gets_exit_code_2_and_one_message(seaward, line, words):
    message = seaward.refusal(line)
    assert message.startswith("Error: ")
    assert words in message


def test_a_mistyped_scenario_gets_its_line(seaward):
    Path("run.toml").write_text("format = 1\nspeed_kn = 10,5\n")
    assert "run.toml: line 2, 'speed_kn = 10,5', is not valid TOML" in seaward.refusal(PLAN)


def test_no_plan_gets_exit_code_3_with_the_stop_the_limit_and_what_is_left(seaward):
    message = seaward.refusal(f"{PLAN} --set stops.Grane.hs_limit_m=1.1", 3)
    closes = "03:24 CET"  # the waves take 2.4 h to rise by 0.1 m
    for words in ("close Grane (limit 1.1 m)", closes, "hs_limit_m", "can still serve Kvitebjørn"):
        assert words in message
