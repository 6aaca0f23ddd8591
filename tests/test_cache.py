"""The store on disk: what it remembers, and that nothing in it can do worse than cost time."""

import pickle
import random
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import diskcache
import pytest
from pydantic import TypeAdapter

from routing import cache
from routing.cache import cache_key, remembered

TEXT = TypeAdapter(str)
LARGE = random.Random(0).randbytes(100_000).hex()  # diskcache keeps this in a file of its own


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("SEAWARD_DATA_DIR", str(tmp_path))
    yield tmp_path / "cache"
    restart(tmp_path / "cache")


def restart(folder):
    if (store := cache._stores.pop(folder, None)) is not None:
        store.close()


def ask(value, key="key"):
    return remembered(key, TEXT, lambda: value)


def alter(folder, statement):
    with closing(sqlite3.connect(folder / "cache.db")) as database, database:
        database.execute(statement)


@pytest.mark.parametrize("value", ["small", LARGE], ids=["small", "large"])
def test_a_value_is_computed_once_and_outlives_the_process(folder, value):
    assert ask(value) == (value, False)
    restart(folder)
    assert ask("other") == (value, True)


def test_keys_follow_every_part_and_the_engines_source(monkeypatch):
    keys = {cache_key("a", "bc"), cache_key("ab", "c"), cache_key("bc", "a"), cache_key("a", "bc")}
    monkeypatch.setattr(cache, "source_fingerprint", lambda: "edited")
    assert len(keys | {cache_key("a", "bc")}) == 4


def test_a_value_of_another_shape_is_recomputed():
    ask("text")
    assert remembered("key", TypeAdapter(int), lambda: 5) == (5, False)


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE Cache SET value = substr(value, 1, 40)",
        "UPDATE Cache SET value = NULL",
        "UPDATE Cache SET value = (SELECT value FROM Cache WHERE key = 'neighbour')",
        "UPDATE Cache SET value = CAST(x'ff' AS TEXT)",
        "UPDATE Cache SET mode = 2",
        "DROP TABLE Cache",
    ],
)
def test_a_damaged_entry_is_recomputed_and_mended(folder, damage):
    ask("old"), ask("next door", "neighbour")
    alter(folder, damage)
    assert [ask("new"), ask("newer")] == [("new", False), ("new", True)]


@pytest.mark.parametrize(
    "damage", [lambda path: path.write_bytes(b"?"), lambda path: path.unlink()], ids=["cut", "lost"]
)
def test_a_damaged_value_file_is_recomputed(folder, damage):
    ask(LARGE)
    (path,) = folder.rglob("*.val")
    damage(path)
    assert [ask("new"), ask("newer")] == [("new", False), ("new", True)]


@pytest.mark.parametrize("kept", [0, 100, 5000])
def test_a_damaged_database_is_replaced(folder, kept):
    ask("old")
    restart(folder)
    whole = (folder / "cache.db").read_bytes()
    (folder / "cache.db").write_bytes(whole[:kept].ljust(len(whole), b"?"))
    assert [ask("new"), ask("newer")] == [("new", False), ("new", True)]


def test_a_folder_that_cannot_be_made_only_costs_time(folder):
    folder.write_text("a file is in the way")
    assert [ask("a"), ask("b")] == [("a", False), ("b", False)]


@pytest.mark.parametrize("value", [["small"], [LARGE]], ids=["in the row", "in a file"])
def test_a_pickle_in_the_store_is_never_loaded(folder, monkeypatch, value):
    loaded = []
    monkeypatch.setattr(pickle, "load", loaded.append)
    with diskcache.Cache(folder) as plain:
        plain["key"] = value
        assert ask("new") == ("new", False)
        assert not loaded
        plain["key"] = value
        plain.get("key")
    assert len(loaded) == 1  # as diskcache itself would have done


def test_the_store_keeps_to_its_size_by_dropping_the_oldest(folder, monkeypatch):
    monkeypatch.setattr(cache, "SIZE_LIMIT_BYTES", 2_000_000)
    for number in range(60):
        ask(LARGE, str(number))
    restart(folder)
    assert sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) < 2_100_000
    assert [ask("new", key)[1] for key in ("59", "0")] == [True, False]


def test_threads_share_the_store():
    keys = [str(number % 10) for number in range(100)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda key: ask(key, key)[0], keys)) == keys
    assert all(ask("new", key) == (key, True) for key in keys)


WORKER = """
import sys
from pydantic import TypeAdapter
from routing.cache import remembered
shape = TypeAdapter(str)
print(flush=True)
sys.stdin.read()
for number in range(40):
    for key in (str(number), f"{sys.argv[1]} {number}"):
        assert remembered(key, shape, lambda: key * 99)[0] == key * 99
"""


def test_processes_that_start_at_once_share_a_new_store():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    workers = [subprocess.Popen([sys.executable, "-c", WORKER, name], **pipes) for name in "abc"]
    for worker in workers:
        with worker.stdout:
            worker.stdout.readline()
    for worker in workers:
        worker.stdin.close()
    assert [worker.wait(60) for worker in workers] == [0, 0, 0]
    keys = [f"{name}{number}" for name in ("", "a ", "b ", "c ") for number in range(40)]
    assert [ask("new", key) for key in keys] == [(key * 99, True) for key in keys]
