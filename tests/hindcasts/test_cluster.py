"""A real scheduler and real worker processes, all on loopback."""

import json
import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

import routing
from routing.errors import InputError
from routing.hindcasts import cluster
from tests.hindcasts.made import grids, short_run

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def start(tmp_path):
    """Starts a Dask process, and ends it after the test."""
    started = []

    def run(module, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.{module}", "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", *arguments]
        with (tmp_path / f"dask-{len(started)}.log").open("w") as log:
            environment = os.environ | {"PYTHONPATH": str(ROOT), "DASK_TEMPORARY_DIRECTORY": str(tmp_path)}
            started.append(subprocess.Popen(command, env=environment, stdout=log, stderr=log, cwd=tmp_path))
        return started[-1]

    yield run
    for process in started:
        process.kill()
        process.wait()


def until(look):
    deadline_s = time.monotonic() + 90
    while not (found := look()):
        assert time.monotonic() < deadline_s
        time.sleep(0.05)
    return found


def test_a_cluster_that_loses_a_worker_gives_the_local_result_and_names_what_it_lacks(start, tmp_path):
    distributed = pytest.importorskip("distributed")
    note = tmp_path / "scheduler.json"
    scheduler = start("dask_scheduler", "--port", "0", "--scheduler-file", str(note))
    alone = ("--scheduler-file", str(note), "--no-nanny", "--nthreads", "1")
    workers = {name: start("dask_worker", *alone, "--name", name) for name in ("doomed", "spared")}
    run, weather = short_run(speed_mode="optimal"), grids(tmp_path / "sea", 60, 10)
    asked = {"every_h": 12, "use_cache": False}
    local = routing.hindcast(run, weather, **asked)
    address = json.loads(until(lambda: note.exists() and note.read_text()))["address"]
    killed_at = []

    with distributed.Client(address, set_as_default=False) as onlooker:
        onlooker.wait_for_workers(2, timeout=90)
        doomed = next(
            at for at, one in onlooker.scheduler_info()["workers"].items() if one["name"] == "doomed"
        )

        def kill_midway(_stage, share):
            if not killed_at and share > 0.3 and onlooker.processing()[doomed]:
                workers["doomed"].kill()
                killed_at.append(share)

        remote = routing.hindcast(run, weather, scheduler=address, progress=kill_midway, **asked)
        assert doomed not in onlooker.nthreads()
    assert 0.3 < killed_at[0] < 1
    assert len(remote.voyages) > 100
    assert remote.model_dump(exclude={"solve_s"}) == local.model_dump(exclude={"solve_s"})

    def hide_a_file(stage, _share):
        if stage == "Finding the sea paths":  # the files have been looked through by then
            (weather / "0.nc").rename(tmp_path / "0.nc")

    with pytest.raises(InputError, match=r"A worker on .* cannot find .*0\.nc.*shared drive"):
        routing.hindcast(run, weather, scheduler=address, progress=hide_a_file, **asked)

    def end_the_scheduler(stage, _share):
        if stage.startswith("Sailing"):
            scheduler.kill()

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cluster, "CONNECT_S", 1)
        with pytest.raises(InputError, match="was lost"):
            routing.hindcast(run, weather, scheduler=address, progress=end_the_scheduler, **asked)


def test_a_scheduler_that_does_not_answer_is_named(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_S", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(InputError, match=f"No Dask scheduler answers at {address}"):
            routing.hindcast(short_run(), grids(tmp_path / "sea", 3, 3), scheduler=address)


def test_without_dask_the_message_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"pip install .*\[cluster\]"):
        routing.hindcast(short_run(), grids(tmp_path / "sea", 3, 3), scheduler="unused")
