import csv
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from routing.folders import SAMPLES
from tests.hindcasts.made import series, swell_m

LINE = "hindcast run.toml --forecast weeks.csv --every-h 96 --set speed_mode=constant_speed"


@pytest.fixture(autouse=True)
def _weeks(seaward):
    series(Path("weeks.csv"), np.arange(0, 1080, 3), swell_m(np.arange(0, 1080, 3)))


def test_the_json_has_a_voyage_for_each_departure(seaward):
    found = seaward.json(f"{LINE} --first 2024-03-02 --last 2024-03-11")
    departures = [voyage["depart"] for voyage in found["voyages"]]
    assert departures == [f"2024-03-{day:02}T00:00:00Z" for day in (2, 6, 10)]
    assert {"feasible", "duration_h", "waiting_h", "fuel_t", "cost"} < found["voyages"][0].keys()
    assert (found["format"], found["summary"]["overall"]["departures"]) == (1, 3)


def test_crane_limits_are_compared_and_exported(seaward):
    line = f"{LINE} --within-h 24 --vary hs_limit_m=0.5,3,9"
    report = " ".join(seaward.run(f"{line} --export a.csv --export a.xlsx").stdout.split())
    for words in (
        "All 11 voyages fail, most often because waves close",
        "due home within 24 h",
        "upper bound",
    ):
        assert words in report
    with Path("a.csv").open(encoding="utf-8-sig") as file:
        low, middle, high = (row for row in csv.DictReader(file) if row["month"] == "all")
    assert (low["failed"], low["cost_p90"], low["workability Grane"]) == ("11", "", "0.0")
    assert (high["variant"], high["failed"], high["workability Grane"]) == ("Crane limit 9 m", "0", "1.0")
    assert 0 < int(middle["failed"]) < 11
    headings, *rows = openpyxl.load_workbook("a.xlsx")["Voyages"].values
    costs = [voyage["cost"] for voyage in seaward.json(line)["compared"][1]["voyages"]]
    assert [row[headings.index("cost")] for row in rows[22:]] == pytest.approx(costs)


def test_vessels_are_compared(seaward):
    vessel = (SAMPLES / "vessels" / "psv-93.toml").read_text(encoding="utf-8")
    foul_hull = vessel.replace("PSV 93 m", "Foul").replace("[calm_water]\n", "[calm_water]\nfactor = 1.3\n")
    Path("foul.toml").write_text(foul_hull, "utf-8")
    found = seaward.json(f"{LINE} --vary vessel=psv-93,foul.toml")
    clean, foul = (
        one["summary"]["overall"]["figures"]["fuel_t"]["mean"] for one in (found, *found["compared"])
    )
    assert (found["compared"][0]["settings"]["vessel"], clean < foul) == ("Foul", True)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("hindcast run.toml", "needs weather"),
        (f"{LINE} --vary hs_limit_m=3,4 --vary service_h=1,2", "one key at a time"),
        ("hindcast run.toml --forecast wind.nc", "no wave heights"),
        ("hindcast run.toml --forecast gone.nc", "gone.nc"),
        (f"{LINE} --every-h 0", "cannot be 0 h apart"),
        (f"{LINE} --every-h nan", "apart"),
        (f"{LINE} --within-h -3", "due in -3 h"),
        (f"{LINE} --first 2023-01-01", "The weather runs from 2024-03-01"),
        (f"{LINE} --last soon", "--last"),
        (f"{LINE} --vary vessel", "KEY=A,B"),
        (f"{LINE} --vary vesel=a,b", "vessel"),
        (f"{LINE} --vary hs_limit_m=1,2,3,4,5,6,7", "1 to 6"),
        (f"{LINE} --export a.gpx", ".csv or .xlsx"),
        (f"hindcast '{SAMPLES}/scenarios/marseille-cyprus.toml' --forecast weeks.csv", "is a passage"),
    ],
)
def test_bad_input_gets_one_message(seaward, line, words):
    assert words in seaward.refusal(line)
