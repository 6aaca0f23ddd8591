import io
import json
import threading
import tomllib

import pytest

import routing
from components import jobs
from routing import planning
from routing.folders import SAMPLES
from routing.weather.library import SAMPLE_NAME, sample_forecast_for

FILE = SAMPLES / "scenarios" / "dusavik-circuit.toml"
TEXT = FILE.read_text(encoding="utf-8")
SOUND = {"scenario": "dusavik-circuit", "forecast": SAMPLE_NAME}


def test_every_form_of_request_gives_the_engines_plan(client):
    expected = routing.plan(
        routing.load_scenario(FILE), routing.load_forecast(SAMPLES / "forecasts" / "synthetic-storm.grib2")
    )
    (listed,) = (one for one in client.get("/api/forecasts").json["forecasts"] if one["name"] == SAMPLE_NAME)
    assert listed["id"] == expected.forecast.id
    tables, query = json.loads(json.dumps(tomllib.loads(TEXT), default=str)), {"forecast": SAMPLE_NAME}
    for request in (
        {"json": SOUND},
        {"json": {"scenario": TEXT, "forecast": listed["id"]}},
        {"json": {"scenario": tables, **query}},
        {"json": tables, "query_string": query},
        {"data": TEXT, "query_string": query, "content_type": "application/x-www-form-urlencoded"},
        {"data": SOUND},
        {"data": {"scenario": (io.BytesIO(TEXT.encode()), "run.toml"), **query}},
    ):
        assert client.post("/api/plan", **request).json["best"] == expected.model_dump(mode="json")["best"]
    for overrides in ({"objective": "fuel"}, ["objective=fuel"]):
        found = client.post("/api/plan", json=SOUND | {"overrides": overrides}).json
        assert found["settings"]["objective"] == "fuel"


def test_a_passage_comes_with_the_fields_of_its_kind(client):
    name = "south-china-sea-typhoon"
    found = client.post("/api/plan", json={"scenario": name, "forecast": sample_forecast_for(name)}).json
    assert (found["kind"], len(found["cyclones"])) == ("passage", 1)
    assert found["best"]["legs"][-1]["lon"] == pytest.approx(120.5)


@pytest.mark.parametrize(
    ("change", "status", "words"),
    [
        ({"forecast": "absent"}, 404, "/api/forecasts"),
        ({"scenario": "dusavik"}, 404, "dusavik-circuit"),
        ({"scenario": None}, 400, "Give scenario"),
        ({"forecast": None}, 400, "forecast"),
        ({"forcast": ""}, 400, "'forecast'"),
        ({"overrides": {"objectiv": "fuel"}}, 400, "'objective'"),
        ({"overrides": {"stops.0.hs_limit_m": 0.1}}, 422, "0.1"),
    ],
)
def test_failures_say_what_to_mend(client, change, status, words):
    found = client.post("/api/plan", json=SOUND | change)
    assert found.status_code == status
    assert words in found.json["error"]


def test_a_full_queue_refuses_heavy_calls_and_passes_light_ones(client, monkeypatch):
    monkeypatch.setattr(jobs, "LIGHT_S", -1.0)
    monkeypatch.setitem(jobs._turns, "solving", threading.Semaphore(0))
    monkeypatch.setitem(jobs._places, "solving", threading.Semaphore(1))
    queued = jobs.watch("queued", "e", lambda progress: progress("Working", 0.0) or "done")
    while queued.stage != jobs.QUEUED:
        assert not queued.finished.wait(0.01)
    found = client.post("/api/plan", json=SOUND | {"overrides": {"prices.fuel_per_t": 123}})
    assert (found.status_code, found.headers["Retry-After"]) == (503, "30")
    assert jobs.watch("light", "f", lambda _: 1, 10).value == 1
    jobs._turns["solving"].release()
    assert queued.finished.wait(10)
    assert queued.value == "done"


def test_a_fault_of_the_engine_is_not_told_to_the_caller(client, monkeypatch):
    monkeypatch.setattr(planning, "plan", lambda *_, **__: {}["secret"])
    found = client.post("/api/plan", json=SOUND)
    assert found.status_code == 500
    assert "secret" not in found.json["error"]
