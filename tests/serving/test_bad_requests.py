import io
import json
import shutil
import sys

import pytest
import tomli_w

from components.editor.draft import Draft
from components.map.routes import frame_url
from components.pages.supply.answer import SupplyAnswer
from routing.errors import InputError
from routing.folders import SAMPLES
from routing.geo.sphere import Area
from routing.progress import silent
from routing.shelf import SCENARIOS
from routing.weather import library

NAME = "sample:dusavik-circuit.toml"
ODD = [None, True, -1, 10**400, "", "\0", "\ud800", "x" * 300, [], [[1]], {}, {"0": {"a": []}}]


def editor_paths(client):
    rules = client.application.url_map.iter_rules()
    return [rule.rule for rule in rules if rule.rule.startswith("/editor/") and not rule.arguments]


@pytest.fixture(autouse=True)
def own_data(tmp_path, monkeypatch):
    monkeypatch.setenv("SEAWARD_DATA_DIR", str(tmp_path / "data"))


def test_no_path_in_a_request_is_opened(client, tmp_path):
    outside, touched = tmp_path / "outside", []
    outside.mkdir()
    for sample in (
        "vessels/psv-93.toml",
        "scenarios/dusavik-circuit.toml",
        "forecasts/synthetic-storm.grib2",
    ):
        shutil.copy(SAMPLES / sample, outside)
    (outside / "way.gpx").write_text('<gpx><rte><rtept lat="59" lon="5.6"/></rte></gpx>')
    files, (tables, _) = sorted(outside.iterdir()), SCENARIOS.read(NAME)
    watched = [f"{outside.name}{slash}{file.name}" for file in files for slash in "/\\"]
    sys.addaudithook(
        lambda event, args: (
            event == "open" and str(args[0]).endswith(tuple(watched)) and touched.append(args[0])
        )
    )
    sound = Draft.opened(NAME)
    for path in (text for file in files for text in (str(file), f"../../outside/{file.name}")):
        named = [tables | {"vessel": path}, tables | {"base": tables["base"] | {"fairway": path}}]
        for asked in (*({"scenario": each} for each in map(tomli_w.dumps, named)), {"scenario": path}):
            assert client.post("/api/plan", json=asked).status_code in (400, 404)
        assert client.post("/api/plan", json={"scenario": NAME, "forecast": path}).status_code == 404
        assert client.get(frame_url(path, "", Area(58, 1, 60, 5), None) + "0").status_code == 404
        for each in named:
            file = io.BytesIO(tomli_w.dumps(each).encode()), path
            client.post("/editor/upload", data={"draft": "{}", "file": file})
        for change in (
            {"values": sound.values | {"vessel": path}},
            {"values": sound.values | {"base.fairway": path}},
            {"forecast": path, "source": (path, "0")},
        ):
            draft = json.dumps(sound.model_dump() | change)
            with pytest.raises(InputError):
                SupplyAnswer.task(Draft.model_validate_json(draft)).work(silent)
            for address in ("check", "open", "save", "delete", "versions", "download"):
                client.post(f"/editor/{address}", data={"draft": draft, "name": path, "version": path})
    assert touched == []
    assert sorted(outside.iterdir()) == files
    files[0].read_bytes()
    assert touched  # the watch does see a read
    watched.clear()


def test_malformed_requests_to_the_form_are_refused(client):
    for path in editor_paths(client):
        assert client.get(path).status_code == 405
    for path in (f"/editor/{name}" for name in ("check", "open", "upload", "save", "stops", "forecasts")):
        for data in ({}, {"draft": "{"}, {"draft": '{"kind": 1}'}):
            found = client.post(path, data=data)
            assert (found.status_code, [*found.json]) == (400, ["problem"]), (path, data)
    assert client.post("/editor/vessels/calibrated", data={"tables": "{"}).status_code == 400
    assert client.get("/editor/absent").status_code == 404


def test_odd_drafts_and_files_never_fail_the_server(client):
    sound, failed = Draft.opened(NAME).model_dump(), []
    changes = [{key: odd} for key in sound for odd in ODD]
    changes += [{"rows": {key: [{}]}} for key in ("stops", "format", "base", "name", "vessel", "²", "")]
    changes += [{"values": dict.fromkeys(sound["values"], odd)} for odd in ODD]
    changes += [{"source": [odd, ""]} for odd in ODD]
    for at, path in enumerate(editor_paths(client)):
        for change in changes if path == "/editor/check" else changes[at % 10 :: 10]:
            data = {"draft": json.dumps(sound | change), "name": "\0", "file": (io.BytesIO(b"\xff"), "a")}
            if "forecasts" not in path and client.post(path, data=data).status_code >= 500:
                failed.append((path, change))
    assert failed == []


def test_malformed_requests_for_maps_and_plans_are_refused(client):
    bodies = [json.dumps({key: odd}) for key in ("scenario", "format") for odd in ODD]
    keys = ("timezone", "stops", "stops.0", "base.lat", "base.fairway", "depart", "vessel", "kind", "", "a..")
    bodies += [json.dumps({"scenario": NAME, "overrides": {key: odd}}) for key in keys for odd in ODD]
    bodies += [json.dumps({"scenario": NAME, key: odd}) for key in ("forecast", "overrides") for odd in ODD]
    for body in (*bodies, "", "{", "[1]", b"\xff", '{"a":' * 5000, '{"scenario": NaN}'):
        found = client.post("/api/plan", data=body)
        assert found.status_code in (400, 404), body
        assert found.json["error"]
    forecast_id = library.summary(library.SAMPLE_NAME)[1].id
    sound = {"forecast": library.SAMPLE_NAME, "id": forecast_id, "area": "58,1,60,5", "time": "0"}
    for odd in ("", "nan", "1,2,3", "nan,0,1,1", "1e999", "\0", "9" * 400):
        for key in sound:
            assert client.get("/map/waves.svg", query_string=sound | {key: odd}).status_code in (400, 404)
        assert client.get("/map/waves.svg", query_string=sound | {"limit": odd}).status_code < 500
        assert client.get("/map/land.json", query_string={"area": odd}).status_code == 400
    for area in ("0,0,1e-300,1e-300", "58,539,60,540"):
        for path in ("/map/waves.svg", "/map/land.json"):
            assert client.get(path, query_string=sound | {"area": area}).status_code < 500
