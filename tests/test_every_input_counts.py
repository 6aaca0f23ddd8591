"""Whichever input of a plan changes, the cache never gives the old answer."""

import os
import shutil
from datetime import datetime, timedelta

import pytest
from pydantic import BaseModel

import routing
from components.editor.draft import Draft
from routing.planning import plan_key
from routing.scenario_files import build_scenario
from routing.supply.scenario import Port, Stop
from routing.weather import library
from tests.supply.cases import BASE, even_sea, north
from tests.test_stored_formats import STORED
from tests.weather.made import at

RUN = {
    "format": 1,
    "vessel": "psv-93",
    "depart": at(1),
    "speed_mode": "constant_speed",
    "base": BASE,
    "stops": [north("A", 17), north("B", 29) | {"lon": 2.3}],
}
CHANGES = {
    "name": "Other", "timezone": "Asia/Tokyo", "depart": at(2), "depart_latest": at(3), "arrive_by": at(60),
    "forecast_overrun_h": 0, "objective": "fuel", "speed_mode": "constant_power", "speed_kn": 9,
    "weather_model": "calm", "risk": "p90", "step_min": 60, "vessel": "cargo-wu", "order": "fixed",
    "service_slowdown": True, "end": BASE | {"name": "End", "lon": 2.5},
    "distances_nm": [[0, 40, 40], [40, 0, 40], [40, 40, 0]],
    "prices.fuel_per_t": 1, "prices.charter_per_day": 1, "prices.co2_per_t": 99, "prices.currency": "NOK",
    "base.name": "Quay", "base.lat": 56.99, "base.lon": 2.01, "base.fairway": [[57, 2], [57.05, 1.8]],
    "stops.0.name": "C", "stops.0.lat": 57.3, "stops.0.lon": 1.9, "stops.0.service_h": 1,
    "stops.0.open": "12:00-20:00", "stops.0.hs_limit_m": 2.5, "stops.0.wind_limit_kn": 60,
    "stops.0.window": [at(20), at(30)], "stops.0.after": ["B"], "stops.0.skip_cost": 1,
    "stops.0.deliver_m2": 5, "stops.0.pickup_m2": 5,
}  # fmt: skip


def answer(result):
    return result.model_dump(exclude={"cached", "solve_s"})


def test_after_any_change_to_a_run_the_answer_is_that_of_an_empty_cache(tmp_path):
    keys = {*routing.Scenario.model_fields, *Stop.model_fields, *Port.model_fields}
    assert keys - {part for key in CHANGES for part in key.split(".")} == {"format", "kind", "fairway_route"}
    sea = even_sea(tmp_path, (0, 24, 48, 72), (3, 1, 2, 2))
    routing.plan(build_scenario(RUN, "run"), sea)
    for key, value in CHANGES.items():
        changed = build_scenario(RUN, "run", overrides={key: value})
        found = routing.plan(changed, sea)
        assert not found.cached, key
        assert answer(found) == answer(routing.plan(changed, sea, use_cache=False)), key


def changed_copies(value):
    """A copy for each value that it holds, however deep, with that one changed."""
    if isinstance(value, BaseModel):
        for name in type(value).model_fields:
            yield from (value.model_copy(update={name: new}) for new in changed_copies(getattr(value, name)))
    elif isinstance(value, tuple):
        for at_, item in enumerate(value[:3]):
            yield from ((*value[:at_], new, *value[at_ + 1 :]) for new in changed_copies(item))
    elif isinstance(value, bool):
        yield not value
    elif isinstance(value, float):
        yield value + 1e-7
    elif value is not None:
        yield value + (timedelta(seconds=1) if isinstance(value, datetime) else type(value)(1))


@pytest.mark.filterwarnings("ignore:Pydantic serializer")  # a changed keyword is none
@pytest.mark.parametrize("name", ["All", "Passage", "Fleet"])
def test_every_value_of_a_scenario_and_its_vessels_is_in_the_key(name, tmp_path, monkeypatch):
    monkeypatch.setenv("SEAWARD_DATA_DIR", str(shutil.copytree(STORED, tmp_path / "data")))
    scenario = routing.load_scenario(tmp_path / "data" / "scenarios" / f"{name}.toml")
    keys = [plan_key(each, None) for each in (scenario, *changed_copies(scenario))]
    assert len(set(keys)) == len(keys) > 60


def test_a_forecast_that_is_overwritten_with_its_size_and_date_kept_is_read_anew(tmp_path, monkeypatch):
    monkeypatch.setenv("SEAWARD_DATA_DIR", str(tmp_path))
    path, draft, heights_m = library.folder() / "sea.csv", Draft.of(RUN, "run", forecast="sea.csv"), []
    path.parent.mkdir()
    for hs_m in (1, 3):
        before = path.exists() and path.stat().st_ctime_ns
        while not path.exists() or path.stat().st_ctime_ns == before:  # some disks' clocks are coarse
            path.write_text("time,hs\n" + "".join(f"{at(h):%F %H:%M},{hs_m}\n" for h in range(0, 60, 3)))
            os.utime(path, (0, 0))
        heights_m.append(routing.plan(draft.scenario(), draft.open_forecast()).best.track[0].hs_m)
    assert heights_m == [1, 3]
