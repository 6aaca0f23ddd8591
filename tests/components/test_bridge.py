"""What the bridge's addresses give, and to whom."""

import gzip
from datetime import timedelta

import numpy as np
import pytest
from flask import Flask

import routing
from components.bridge.choice import forecast_for
from components.bridge.routes import blueprint
from routing import bridges
from routing.folders import SAMPLES
from routing.weather import library
from tests.weather import made


@pytest.fixture(scope="module")
def result():
    scenario = routing.load_scenario(SAMPLES / "scenarios" / "mongstad-run.toml")
    return routing.plan(scenario, library.open_forecast(library.SAMPLE_NAME))


@pytest.fixture
def client(tmp_path, monkeypatch):
    monkeypatch.setenv("SEAWARD_DATA_DIR", str(tmp_path))
    library.folder().mkdir()
    app = Flask(__name__, static_folder=None)
    app.register_blueprint(blueprint)
    return app.test_client()


def ask(client, what, **query):
    forecast = client.get("/bridge/state").json["state"]["forecast"]
    query = {"forecast": forecast["id"], "time": forecast["start"], **query}
    return client.get(f"/bridge/{what}", query_string=query, headers={"Accept-Encoding": "gzip"})


def test_a_link_shows_its_own_vessel_alone_until_it_is_revoked(result, client):
    for vessel in ("Alpha", "Bravo"):
        bridges.publish(vessel, result, result.best)
    link = f"/bridge/link/{bridges.new_link('Alpha')}"
    answer = client.get(f"{link}/state?vessel=Bravo")
    assert answer.json["state"]["plan"]["vessel"] == "Alpha"
    assert "Bravo" not in answer.text
    assert "state" not in client.get(f"{link}/state?have={answer.json['digest']}").json
    assert client.get("/bridge/state?vessel=Bravo").json["state"]["vessels"] == ["Alpha", "Bravo"]
    assert client.get(f"{link}/static/1/main.js").status_code == 200
    bridges.revoke("Alpha")
    for path in ("", "/state", "/frame", "/point", "/land", "/static/1/main.js"):
        refusal = client.get(link + path)
        assert refusal.status_code == 410
        assert "revoked" in refusal.text
        assert "background: #000" in refusal.text


def test_the_newest_forecast_with_waves_over_the_plan_is_chosen(result, client):
    publication, now = bridges.publish("Alpha", result, result.best), result.best.depart
    start_h = round((now - made.START) / timedelta(hours=1))

    def add(name, run_h, lat=(59, 62), **fields):
        hours = start_h + run_h + np.array([0, 12, 24])
        made.netcdf(library.folder() / name, hours=hours, run_h=hours[0], lat=lat, lon=(1, 6), **fields)

    add("long-gone.nc", -500, swh=1)
    assert forecast_for(publication, now).name == library.SAMPLE_NAME
    add("newer.nc", 6, swh=1)
    add("older.nc", -6, swh=1)
    add("elsewhere.nc", 12, lat=(50, 53), swh=1)
    add("wind.nc", 18, u10=1, v10=1)
    (library.folder() / "broken.grib2").write_bytes(b"GRIB")
    assert forecast_for(publication, now).name == "newer.nc"
    assert forecast_for(None, now).name == "elsewhere.nc"


def test_a_frame_holds_the_files_weather_across_the_date_line_and_no_calm_beyond_it(client):
    lon = np.arange(170, 191)
    fields = {"swh": 1.03 + (lon - 170) / 4, "mwd": 90, "u10": 0, "v10": 10.29}
    made.netcdf(library.folder() / "a.nc", lat=(-5, 0, 5), lon=lon, **fields)
    frame = gzip.decompress(ask(client, "frame", area="-4,171,4,199").data)
    rows, columns = frame[1:3]
    heights, arrows = np.split(np.frombuffer(frame[4:], np.uint8), [rows * columns])
    lons, middle = np.linspace(171, 199, columns), heights.reshape(rows, columns)[rows // 2]
    inside = lons < 190
    assert (middle[inside] + 0.5) / 16 == pytest.approx(1.03 + (lons[inside] - 170) / 4, abs=0.032)
    assert set(middle[lons > 193]) == {255}
    assert arrows.reshape(3, -1)[:, 0].tolist() == [90 / 2, 180 / 2, 20]


def test_no_sea_makes_a_frame_of_the_globe_too_large(client):
    noise = np.random.default_rng(1).uniform(size=(4, 161, 360))
    fields = {"swh": 15 * noise[0], "mwd": 360 * noise[1], "u10": 40 * noise[2], "v10": 40 * noise[3] - 20}
    made.netcdf(library.folder() / "a.nc", lat=np.arange(-80, 81), lon=np.arange(360), **fields)
    assert 8_000 < len(ask(client, "frame", area="-75,-179,75,179").data) < 14_000


@pytest.mark.parametrize(
    ("what", "query", "status"),
    [
        ("frame", {"area": "1,2,3"}, 400),
        ("frame", {"area": "58,1,59,2", "time": "noon"}, 400),
        ("frame", {"area": "58,1,59,2", "forecast": "replaced"}, 409),
        ("point", {"lat": "nan", "lon": 2}, 400),
        ("static/1/routes.py", {}, 404),
    ],
)
def test_bad_requests_are_refused(client, what, query, status):
    assert ask(client, what, **query).status_code == status
