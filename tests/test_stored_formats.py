"""What users saved in format 1 opens whole. The files in tests/stored/ are never remade."""

import base64
import shutil
from datetime import UTC, datetime
from pathlib import Path

import pytest

import routing
from components.editor.draft import Draft
from routing.shelf import SCENARIOS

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
