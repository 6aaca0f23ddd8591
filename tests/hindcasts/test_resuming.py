import numpy as np
import pytest

import routing
from routing.hindcasts import jobs
from tests.hindcasts.made import series, short_run, swell_m

HOURS = np.arange(0, 24 * 40, 3)


@pytest.fixture
def weather(tmp_path, monkeypatch):
    monkeypatch.setenv("SEAWARD_DATA_DIR", str(tmp_path / "data"))
    return series(tmp_path / "sea.csv", HOURS, swell_m(HOURS))


def test_an_interrupted_study_sails_only_what_is_missing_or_torn(weather, tmp_path, monkeypatch):
    whole = routing.hindcast(short_run(), weather, use_cache=False)
    assert not (tmp_path / "data" / "hindcasts").exists()

    def interrupt(stage, share):
        if stage.startswith("Sailing") and share > 0.3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        routing.hindcast(short_run(), weather, progress=interrupt)
    (journal,) = (tmp_path / "data" / "hindcasts").iterdir()
    first, *lines, last = [line for line in journal.read_bytes().split(b"\n") if b'"depart"' in line]
    journal.write_bytes(b"\n".join([first.replace(b'"cost":', b'"cost":1'), *lines, last[:-40]]))
    sailed, sail = [], jobs.sail_departure
    monkeypatch.setattr(jobs, "sail_departure", lambda problem: sailed.append(1) or sail(problem))
    resumed = routing.hindcast(short_run(), weather)
    assert 10 <= resumed.resumed == len(lines) == 40 - len(sailed)
    assert (resumed.voyages, resumed.summary, resumed.warnings) == (
        whole.voyages,
        whole.summary,
        whole.warnings,
    )
    assert routing.hindcast(short_run(), weather).resumed == 40


def test_voyages_serve_other_intervals_but_no_other_scenario_or_weather(weather):
    routing.hindcast(short_run(), weather, every_h=192)
    assert routing.hindcast(short_run(), weather, every_h=96).resumed == 5
    assert routing.hindcast(short_run(stop={"hs_limit_m": 3}), weather, every_h=192).resumed == 0
    assert routing.hindcast(short_run(), weather, every_h=192, within_h=20).resumed == 0
    assert routing.hindcast(short_run(), series(weather, HOURS, 1.0), every_h=192).resumed == 0


def test_a_folder_that_cannot_be_written_costs_only_the_resuming(weather, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "hindcasts").touch()
    study = routing.hindcast(short_run(), weather, every_h=192)
    assert len(study.voyages) == 5
    assert any("cannot be resumed" in warning for warning in study.warnings)
