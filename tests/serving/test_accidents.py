"""Real server processes that are killed, run out of disk, or share a data folder."""

import itertools
import json
import os
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest
import requests

import routing
from components.editor.draft import Draft
from routing.folders import SAMPLES
from routing.shelf import SCENARIOS
from routing.weather import library

ROOT = Path(__file__).resolve().parents[2]
STORM = SAMPLES / "forecasts" / "synthetic-storm.grib2"
RUN = {"scenario": "mongstad-run", "overrides": {"speed_mode": "constant_speed"}}


class Server:
    def __init__(self, prelude=""):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        script = f"{prelude}\nimport app\napp.main()"
        command = [sys.executable, "-c", script, "serve", "--no-browser", "--port", str(self.port)]
        self.process = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL)

    def ready(self):
        def is_up():
            with suppress(requests.ConnectionError):
                return self.call("get", "/healthz").ok

        until(is_up)
        return self

    def call(self, method, path, **contents):
        with requests.Session() as session:
            session.trust_env = False
            return session.request(method, f"http://127.0.0.1:{self.port}{path}", timeout=400, **contents)

    def save(self, draft, **fields):
        return self.call("post", "/editor/save", data={"draft": draft.model_dump_json(), **fields}).json()

    def upload(self, name, content):
        return self.call("post", "/editor/forecasts", files={"file": (name, content)}).json()

    def plan(self, forecast):
        return self.call("post", "/api/plan", json=RUN | {"forecast": forecast})

    def kill(self):
        self.process.kill()
        self.process.wait()


def until(look):
    deadline_s = time.monotonic() + 120
    while not look():
        assert time.monotonic() < deadline_s
        time.sleep(0.002)


def is_uploading():
    """os.walk bears with folders that vanish under it."""
    return any(files and Path(folder).name == "files" for folder, _, files in os.walk(library.folder()))


def priced(draft, price):
    return draft.model_copy(update={"values": draft.values | {"prices.fuel_per_t": str(price)}})


def prices_kept():
    versions = [None, *SCENARIOS.versions("Ours.toml")]
    return [SCENARIOS.read("Ours.toml", version)[0]["prices"]["fuel_per_t"] for version in versions]


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.setenv("SEAWARD_DATA_DIR", str(tmp_path / "data"))
    started = []
    yield lambda prelude="": started.append(Server(prelude)) or started[-1]
    for server in started:
        server.kill()


@pytest.fixture
def draft(start):
    SCENARIOS.save("Ours", priced(Draft.opened("sample:mongstad-run.toml"), 0).tables())
    return Draft.opened("Ours.toml")


def test_of_two_servers_on_one_folder_one_is_killed_while_it_saves_uploads_and_solves(start, draft):
    doomed, spared = (server.ready() for server in (start(), start()))
    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(lambda n: (doomed, spared)[n % 2].save(priced(draft, n)), range(1, 9)))
    (winner,) = (n for n, reply in enumerate(replies, 1) if "draft" in reply)
    assert prices_kept() == [winner, 0]
    assert sum(bool(reply.get("isConflict")) for reply in replies) == 7

    saved = []

    def keep_saving():
        for price in itertools.islice(itertools.count(100), 5000):
            assert "draft" in doomed.save(priced(Draft.opened("Ours.toml"), price))
            saved.append(price)

    def keep_uploading():
        for number in range(200):
            doomed.upload(f"{number}.grib2", STORM.read_bytes())

    with ThreadPoolExecutor(3) as pool:
        works = [pool.submit(work) for work in (keep_saving, keep_uploading)]
        pool.submit(
            doomed.call, "post", "/api/plan", json={"scenario": "mongstad-fleet", "forecast": STORM.name}
        )
        until(lambda: len(saved) > 3 and is_uploading())
        doomed.kill()
    assert all(isinstance(work.exception(), requests.RequestException) for work in works)

    assert set(saved) <= set(prices_kept())
    assert "draft" in spared.save(priced(Draft.opened("Ours.toml"), 1))  # no lock outlives its holder
    listed = spared.call("get", "/api/forecasts").json()["forecasts"]
    assert [one for one in listed if "error" in one] == []
    name = spared.upload("storm.grib2", STORM.read_bytes())["name"]
    run = routing.load_scenario(SAMPLES / "scenarios" / "mongstad-run.toml", RUN["overrides"])
    expected = routing.plan(run, routing.load_forecast(STORM), use_cache=False).best
    assert spared.plan(name).json()["best"] == json.loads(expected.model_dump_json())

    library.delete(name)
    assert spared.plan(name).status_code == 404


@pytest.mark.skipif(os.name == "nt", reason="limits on the size of files are POSIX's")
def test_a_server_that_can_write_nothing_still_plans_and_says_what_was_not_saved(start, draft):
    server = start("import resource\nresource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))").ready()
    assert "Nothing was saved" in server.save(priced(draft, 1))["problem"]
    for size in (2_000, 400_000, 3_000_000):  # held in memory, or spooled by Flask or by waitress
        assert "Check free space" in server.upload("sea.grib2", STORM.read_bytes()[:size])["problem"]
    assert prices_kept() == [0]
    assert len(server.call("get", "/_dash-component-suites/plotly/package_data/plotly.min.js").content) > 2e6
    assert len(server.plan(library.SAMPLE_NAME).json()["best"]["order"]) == 6


def test_what_a_killed_process_left_is_swept_up_after_a_day(start):
    left = [library.folder() / f".seaward-staging-{days}" for days in (0, 2)]
    for days, path in zip((0, 2), left, strict=True):
        path.mkdir(parents=True)
        os.utime(path, (0, time.time() - days * 86_400))
    library.add_files([("storm.grib2", STORM.read_bytes())])
    assert [path.exists() for path in left] == [True, False]
