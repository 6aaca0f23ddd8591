"""Saving scenarios: whole, versioned, and never over someone else's work."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from routing.errors import InputError
from routing.shelf import SCENARIOS, ConflictError


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("SEAWARD_DATA_DIR", str(tmp_path))


def run(number):
    return {"format": 1, "name": f"Run {number}"}


def test_every_save_keeps_the_one_before_through_a_renaming():
    saved = SCENARIOS.save("Monday", run(1))
    saved = SCENARIOS.save("Monday", run(2), saved)
    saved = SCENARIOS.save("Tuesday", run(3), saved)
    assert "Monday.toml" not in SCENARIOS.entries()
    assert SCENARIOS.read("Tuesday.toml") == (run(3), saved)
    earlier = [SCENARIOS.read("Tuesday.toml", version)[0] for version in SCENARIOS.versions("Tuesday.toml")]
    assert earlier == [run(2), run(1)]


def test_of_many_who_opened_one_scenario_only_the_first_to_save_does():
    opened = SCENARIOS.save("Shared", run(0))

    def save(number):
        try:
            return SCENARIOS.save("Shared", run(number), opened) and number
        except ConflictError:
            return None

    with ThreadPoolExecutor(8) as pool:
        (winner,) = filter(None, pool.map(save, range(1, 9)))
    assert SCENARIOS.read("Shared.toml")[0] == run(winner)
    with pytest.raises(ConflictError, match="Someone else"):
        SCENARIOS.delete(opened)


def test_a_name_that_is_taken_is_refused_in_any_case():
    SCENARIOS.save("Monday", run(1))
    with pytest.raises(ConflictError, match="already"):
        SCENARIOS.save("MONDAY", run(2))
    assert SCENARIOS.read("Monday.toml")[0] == run(1)


def test_a_deleted_scenario_stays_among_the_versions():
    SCENARIOS.delete(SCENARIOS.save("Monday", run(1)))
    assert "Monday.toml" not in SCENARIOS.entries()
    assert len(SCENARIOS.versions("Monday.toml")) == 1


@pytest.mark.parametrize("title", ["../outside", "..\\outside", "/tmp/outside", ".hidden", "con"])
def test_no_title_leaves_the_folder_or_hides_in_it(title):
    saved = SCENARIOS.save(title, run(1))
    assert SCENARIOS.entries()[saved.name].parent == SCENARIOS.folder


def test_a_name_is_never_opened_as_a_path(tmp_path):
    (tmp_path / "secret.toml").write_text("format = 1")
    for name in ("../secret.toml", str(tmp_path / "secret.toml")):
        with pytest.raises(InputError, match="no longer in the library"):
            SCENARIOS.read(name)
