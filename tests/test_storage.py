"""Users' files get safe names, and are stored whole or not at all."""

import errno
import itertools
import os
import random
from pathlib import PurePosixPath, PureWindowsPath

import pytest

from routing.errors import InputError
from routing.storage import numbered, safe_name, staging, write_whole


@pytest.mark.parametrize(
    ("wanted", "name"),
    [
        ("Kårstø (2).toml", "Kårstø (2).toml"),
        ("A\u030asgard.nc", "Åsgard.nc"),
        ("../../run.toml", "run.toml"),
        (r"C:\Users\Kari\run.toml", "run.toml"),
        ("waves 06:00?.grb", "waves 06_00_.grb"),
        (".hidden.nc", "hidden.nc"),
        ("..", "unnamed"),
        ("NUL.toml", "_NUL.toml"),
        ("con .toml", "_con.toml"),
        ("control.toml", "control.toml"),
        ("ø" * 300 + ".grib2", "ø" * 60 + ".grib2"),
        ("x" * 119 + " " + "y" * 20, "x" * 119),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_name_stays_as_like_its_own_as_is_safe(wanted, name):
    assert safe_name(wanted) == name


def test_any_name_becomes_one_that_every_system_allows():
    rng = random.Random(1)
    pieces = [*'./\\: <>"|?*\0\n\udc80ø海a', "..", "aux", "COM1", ".toml", "x" * 119]
    for _ in range(2000):
        name = safe_name("".join(rng.choices(pieces, k=rng.randrange(8))))
        assert PureWindowsPath(name).parts == PurePosixPath(name).parts == (name,)
        assert name.split(".")[0].rstrip().upper() not in ("AUX", "COM1")
        assert not set(name) & set('<>:"|?*\0\n')
        assert name == name.strip(" .")
        assert len(name.encode()) <= 200


def test_numbers_go_before_the_suffix():
    assert [*itertools.islice(numbered("v1.2.toml"), 3)] == ["v1.2.toml", "v1.2 (2).toml", "v1.2 (3).toml"]


def test_a_file_is_made_or_replaced_with_nothing_left_beside_it(tmp_path):
    path = tmp_path / "new" / "run.toml"
    for content in (b"first", b"second"):
        write_whole(path, content)
        assert path.read_bytes() == content
    assert [*path.parent.iterdir()] == [path]


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "run.toml"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="Nothing was saved: No space left"):
        write_whole(path, b"new")
    assert (path.read_bytes(), [*tmp_path.iterdir()]) == (b"old", [path])


def test_a_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "taken").touch()
    with pytest.raises(InputError, match=r"permissions in .*taken"):
        write_whole(tmp_path / "taken" / "run.toml", b"")


def test_what_is_staged_and_then_refused_is_not_kept(tmp_path):
    def upload():
        with staging(tmp_path) as hidden:
            (hidden / "half").touch()
            raise InputError("no forecast")

    with pytest.raises(InputError, match="no forecast"):
        upload()
    assert not [*tmp_path.iterdir()]
