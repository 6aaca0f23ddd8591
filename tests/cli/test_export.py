"""`seaward plan --export`."""

import errno
import os

import pytest

from routing import planning
from routing.exchange.exports import FORMATS

PLAN = "plan run.toml --forecast sea.nc"


def test_each_file_is_written_and_the_json_stays_one_document(seaward, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "Week 9.RTZ").write_text("old")
    names = sorted(f"Week 9{suffix.upper()}" for suffix in FORMATS)
    found = seaward.json(PLAN + "".join(f" --export 'out/{name}'" for name in names))
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == names
    route = (tmp_path / "out" / "Week 9.RTZ").read_text(encoding="utf-8")
    assert 'routeName="Week 9"' in route
    assert f'eta="{found["best"]["arrive"]}"' in route


@pytest.mark.parametrize(
    ("name", "cause"),
    [("a.pdf", ".rtz, .gpx"), ("a", ".rtz, .gpx"), ("no/a.rtz", "no folder no"), ("in.gpx", "is a folder")],
)
def test_a_bad_destination_is_refused_before_solving(seaward, tmp_path, monkeypatch, name, cause):
    (tmp_path / "in.gpx").mkdir()
    monkeypatch.setattr(planning, "plan", lambda *_, **__: pytest.fail("solved"))
    assert cause in seaward.refusal(f"{PLAN} --export good.csv --export {name}")
    assert not (tmp_path / "good.csv").exists()


def test_a_full_disk_leaves_the_old_file_and_nothing_else(seaward, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "a.csv").write_text("old")
    before = set(tmp_path.iterdir())
    monkeypatch.setattr(os, "fsync", full)
    message = seaward.refusal(f"{PLAN} --export a.csv")
    assert "a.csv" in message
    assert "No space left" in message
    assert ((tmp_path / "a.csv").read_text(), set(tmp_path.iterdir())) == ("old", before)
