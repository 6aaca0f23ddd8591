"""Published plans and links are stored data: they last, and nothing is overwritten unseen."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from routing import bridges
from routing.errors import InputError
from routing.exchange.exports import export
from tests.exchange.voyages import supply_run

STORED = Path(__file__).parent / "stored" / "format-1"
SHIP, TOKEN = "Nordsjø Trader", "an-example-token-that-opens-none"
OBJECTIVES = ["cost", "fuel", "co2", "brake_energy", "tow_energy", "duration", "distance"]
SPEED_MODES = ["optimal", "constant_power", "constant_speed"]
# What files of format 1 may hold besides the values in the stored one. Never take from this.
OTHER_VALUES = {
    "forecast": [None],
    "forecast.run": [None],
    "settings.objective": OBJECTIVES,
    "settings.front_measure": OBJECTIVES,
    "settings.speed_mode": SPEED_MODES,
    "settings.weather_model": ["full", "speed_loss", "speed_loss_fixed_point", "calm"],
    "settings.risk": ["mean", "p90"],
    "settings.arrive_by": [None],
    "plan.speed_mode": SPEED_MODES,
    "plan.ensemble": [None],
    "plan.ensemble.outcomes": [None],
    "plan.stops": [[]],
    "plan.stops.0.slack_h": [None, 1.5],
    "plan.track.0.activity": ["sail", "wait", "service"],
    "sites.0.role": ["base", "stop", "end"],
    "sites.1.periods.0.state": ["open", "near_limit", "closed_by_weather", "closed_by_hours"],
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The stored vessel's, in a data folder that has no cache and no forecast."""
    shutil.copytree(STORED, tmp_path / "data")
    monkeypatch.setenv("SEAWARD_DATA_DIR", str(tmp_path / "data"))
    return next((tmp_path / "data" / "bridges").iterdir())


def publish(vessel, cost=1.0, **options):
    return bridges.publish(
        vessel, supply_run(), supply_run().best.model_copy(update={"cost": cost}), **options
    )


def kept(folder):
    return [path.read_bytes() for path in (folder / "earlier").glob("*")]


def holds(read, stored):
    """Whether every stored value was read. New fields with defaults may have come."""
    if isinstance(stored, dict):
        return all(key in read and holds(read[key], value) for key, value in stored.items())
    if isinstance(stored, list):
        return len(read) == len(stored) and all(map(holds, read, stored))
    return read == stored


def test_format_1_opens_for_ever_with_nothing_lost(folder):
    """If this fails, give the new field a default, or convert old files. Never edit the stored ones."""
    publication = bridges.published(SHIP)
    assert holds(publication.model_dump(mode="json"), json.loads((folder / "plan.json").read_bytes()))
    assert (bridges.vessels(), bridges.vessel_of(TOKEN)) == ([SHIP], SHIP)
    for suffix in (".rtz", ".gpx", ".csv", ".geojson"):
        assert publication.plan.order[0].encode() in export(publication.as_result(), publication.plan, suffix)


@pytest.mark.parametrize("field", OTHER_VALUES)
def test_format_1_opens_with_every_other_value_that_it_allowed(folder, field):
    stored = inner = json.loads((folder / "plan.json").read_bytes())
    *steps, last = (int(step) if step.isdigit() else step for step in field.split("."))
    for step in steps:
        inner = inner[step]
    for value in OTHER_VALUES[field]:
        inner[last] = value
        (folder / "plan.json").write_text(json.dumps(stored))
        assert holds(bridges.published(SHIP).model_dump(mode="json"), stored)


def test_replaced_and_withdrawn_plans_are_kept_and_the_link_stays(folder):
    first = (folder / "plan.json").read_bytes()
    assert publish(SHIP) == bridges.published("  NORDSJØ   trader ")
    second = (folder / "plan.json").read_bytes()
    bridges.withdraw(SHIP)
    assert bridges.published(SHIP) is None
    assert sorted(kept(folder)) == sorted([first, second])
    assert (bridges.vessels(), bridges.vessel_of(TOKEN)) == ([SHIP], SHIP)


def test_a_link_opens_one_vessel_until_it_is_replaced_or_revoked():
    token, other = bridges.new_link(SHIP), bridges.new_link("Other")
    assert len(token) >= 32
    offered = [token, other, TOKEN, token[:-1], token.swapcase(), "", "ø\ud800", "None"]
    assert [*map(bridges.vessel_of, offered)] == [SHIP, "Other", *[None] * 6]
    for vessel in (SHIP, "Other", "Unknown"):
        bridges.revoke(vessel)
    assert not any(map(bridges.vessel_of, offered))
    assert bridges.vessels() == [SHIP]
    assert bridges.published(SHIP)


def test_any_text_names_a_vessel_of_its_own_inside_the_folder(folder):
    names = ["../up", "a/b", "a\\b", "a b", "CON", ".", "北海", "南海", "<b>", "ø" * 80]
    for cost, name in enumerate(names):
        publish(name, cost)
    assert [bridges.published(name).plan.cost for name in names] == list(range(len(names)))
    assert set(bridges.vessels()) == {SHIP, *names}
    assert len(list(folder.parent.glob("*/plan.json"))) == len(names) + 1


@pytest.mark.parametrize(("name", "words"), [(" \x00\n", "Give the vessel's name"), ("x" * 81, "Shorten")])
def test_a_useless_name_is_refused(name, words):
    with pytest.raises(InputError, match=words):
        publish(name)


def test_a_plan_without_a_track_is_refused():
    with pytest.raises(InputError, match="no track"):
        bridges.publish(SHIP, supply_run(), supply_run().best.model_copy(update={"track": []}))


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"", "damaged"), (b'{"format":1,"ves', "damaged"), (b"[\xff", "damaged"), (b'{"format":2}', "newer")],
)
@pytest.mark.parametrize(
    ("name", "write", "put_aside"),
    [("plan.json", publish, bridges.withdraw), ("link.json", bridges.new_link, bridges.revoke)],
)
def test_an_unreadable_file_says_so_and_is_never_overwritten(folder, content, words, name, write, put_aside):
    (folder / name).write_bytes(content)
    with pytest.raises(InputError, match=f"{SHIP} .*{words}"):
        write(SHIP)
    assert (folder / name).read_bytes() == content
    assert bridges.vessels() == [SHIP]
    assert bridges.vessel_of(TOKEN) == (SHIP if name == "plan.json" else None)
    put_aside(SHIP)
    assert write(SHIP)
    assert kept(folder) == [content]


def test_a_bridge_that_lost_its_name_is_still_listed_and_can_be_cleared(folder):
    for name in ("plan.json", "link.json"):
        (folder / name).write_bytes(b"")
    assert bridges.vessels() == [folder.name]
    bridges.withdraw(folder.name)
    bridges.revoke(folder.name)
    assert bridges.vessels() == []


def test_a_plan_that_changed_unseen_is_neither_replaced_nor_withdrawn():
    seen = bridges.revision(SHIP)
    theirs = publish(SHIP, replacing=seen)
    for change in (publish, bridges.withdraw):
        with pytest.raises(InputError, match="Someone else"):
            change(SHIP, replacing=seen)
    assert bridges.published(SHIP) == theirs


def test_of_plans_published_at_once_none_is_lost_or_read_in_part(folder):
    first = bridges.published(SHIP).plan.cost
    supply_run()
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(lambda cost: publish(SHIP, cost) and bridges.published(SHIP), range(8)))
    costs = [json.loads(content)["plan"]["cost"] for content in kept(folder)]
    assert sorted([*costs, bridges.published(SHIP).plan.cost]) == [*range(8), first]
