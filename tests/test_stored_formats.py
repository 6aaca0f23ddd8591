"""What users saved in format 1 opens whole. The files in tests/stored/ are never remade."""

import base64
import json
import shutil
from datetime import UTC, datetime
from pathlib import Path

import pytest

import routing
from components.editor.draft import Draft
from components.pages.supply.pins import Pin
from routing import bridges
from routing.exchange.installations import installations
from routing.folders import data_dir
from routing.hindcasts.journal import Journal
from routing.shelf import SCENARIOS
from routing.weather import library
from tests.supply.cases import calm, north
from tests.test_bridges import holds

STORED = Path(__file__).parent / "stored" / "format-1"


@pytest.fixture
def scenario(tmp_path, monkeypatch):
    monkeypatch.setenv("SEAWARD_DATA_DIR", str(shutil.copytree(STORED, tmp_path / "data")))
    return routing.load_scenario(SCENARIOS.entries()["All.toml"])


def test_a_saved_scenario_opens_with_its_own_vessel_and_its_earlier_version(scenario):
    assert (scenario.vessel.name, scenario.vessel.calm_water.factor) == ("Own vessel", 1.1)
    assert scenario.depart == datetime(2026, 1, 12, 5, tzinfo=UTC)
    assert (scenario.objective, scenario.prices.currency, len(scenario.base.fairway)) == ("fuel", "NOK", 2)
    assert scenario.stops[1].open == ("07:00-12:00", "22:00-02:00")
    (version,) = SCENARIOS.versions("All.toml")
    assert Draft.opened("All.toml", version).scenario() == scenario.model_copy(update={"objective": "cost"})


def test_a_link_opens_as_the_scenario_that_it_was_made_from(scenario):
    packed = (STORED / "link.txt").read_text().strip().removeprefix("/#")
    assert Draft.model_validate_json(base64.urlsafe_b64decode(packed + "==")).scenario() == scenario


def test_a_passage_opens_with_its_route_zones_and_cyclone(scenario):
    passage = routing.load_scenario(SCENARIOS.entries()["Passage.toml"])
    assert (passage.origin.name, len(passage.via), len(passage.route), passage.method) == (
        "West",
        1,
        3,
        "refine",
    )
    assert [(zone.forbid, zone.cost_factor) for zone in passage.zones] == [(True, None), (False, 1.2)]
    assert (passage.limits.land_margin_nm, passage.weather_limits[0].to_deg) == (2, 45)
    assert [fix.wind_kn for fix in passage.cyclones[0].fixes] == [70, 70]


def test_a_fleet_opens_with_its_vessels_and_locks(scenario):
    fleet = routing.load_scenario(SCENARIOS.entries()["Fleet.toml"])
    assert [(one.name, one.vessel.name, one.charter_per_day) for one in fleet.vessels] == [
        ("Own", "Own vessel", None),
        ("Spot", "PSV 93 m", 38_000),
    ]
    assert ([stop.vessel for stop in fleet.stops], fleet.seed, fleet.time_limit_s) == (["Own", None], 7, 30)


@pytest.mark.parametrize("name", ["Passage", "Fleet"])
def test_their_links_open_as_they_do(scenario, name):
    packed = (STORED / f"{name.lower()}-link.txt").read_text().strip().partition("#")[2]
    opened = Draft.model_validate_json(base64.urlsafe_b64decode(packed + "==")).scenario()
    assert opened == routing.load_scenario(SCENARIOS.entries()[f"{name}.toml"])


@pytest.mark.parametrize(("name", "last_place"), [("passage", "East"), ("fleet", "Base")])
def test_their_published_plans_open(scenario, name, last_place):
    (folder,) = (STORED / "other-bridges").glob(f"{name}_*")
    shutil.copytree(folder, data_dir() / "bridges" / folder.name)
    found = bridges.published(name)
    assert holds(found.model_dump(mode="json"), json.loads((folder / "plan.json").read_bytes()))
    assert found.plan.legs[-1].to == last_place


def test_the_forecast_library_and_a_list_of_installations_open(scenario):
    heights_m = {
        name: routing.plan(calm(north("Rig", 5)), library.open_forecast(name)).best.track[0].hs_m
        for name in library.entries()
        if not name.startswith("sample:")
    }
    assert heights_m == {"buoy.csv": 1.5, "two files": pytest.approx(2.5, abs=0.01)}
    assert {"name": "Own rig", "lat": 57.5, "lon": 2.25}.items() <= installations()[-1].items()


def test_a_pin_and_a_line_of_a_hindcasts_journal_open(scenario):
    stored = json.loads((STORED / "pin.json").read_bytes())
    assert holds(Pin.model_validate(stored).model_dump(mode="json"), stored)
    (outcome,) = Journal("0" * 32).voyages.values()
    assert (outcome.depart, outcome.order) == (datetime(2024, 3, 1, tzinfo=UTC), ("Rig",))
