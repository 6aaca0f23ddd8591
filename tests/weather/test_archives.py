"""Packed forecasts read as the plain ones do, and leave nothing behind."""

import bz2
import gc
import gzip
import io
import os
import random
import tarfile
import tempfile
import zipfile

import pytest

from routing.errors import InputError
from routing.weather import archives, limits
from routing.weather.forecast import load_forecast
from routing.weather.probe import probe
from tests.weather.made import at, grib, netcdf, written

WAVES = grib([[1, 2], [3, 4]])


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def tarred(content):
    packed, entry = io.BytesIO(), tarfile.TarInfo("./run/waves.grb")
    entry.size = len(content)
    with tarfile.open(fileobj=packed, mode="w") as archive:
        archive.addfile(entry, io.BytesIO(content))
    return packed.getvalue()


PACKERS = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "zip": lambda content: zipped({"waves.grb": content}),
    "tar.gz": lambda content: gzip.compress(tarred(content)),
    "bz2 in zip": lambda content: zipped({"waves.grb.bz2": bz2.compress(content)}),
}


@pytest.fixture(autouse=True)
def temporary(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("temporary")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.mark.parametrize("packer", PACKERS)
@pytest.mark.parametrize("kind", ["grib", "netcdf"])
def test_a_packed_file_is_the_same_forecast_whatever_its_name(tmp_path, temporary, packer, kind):
    plain = written(tmp_path / "plain", WAVES) if kind == "grib" else netcdf(tmp_path / "plain", swh=2)
    forecast = load_forecast(written(tmp_path / "download", PACKERS[packer](plain.read_bytes())))
    gc.collect()
    assert probe(forecast, 60, 2, at(0)).hs_m == 2
    assert forecast.info.id == load_forecast(plain).info.id
    assert sorted(path.name for path in tmp_path.iterdir()) == ["download", "plain"]
    assert list(temporary.iterdir())
    del forecast
    gc.collect()
    assert not list(temporary.iterdir())


def test_the_files_of_a_zip_are_merged_past_its_notes_and_stay_in_their_folder(tmp_path, temporary):
    wind = netcdf(tmp_path / "wind.nc", u10=4, v10=0).read_bytes()
    files = {"../../data": WAVES, "b/data": wind, "b/": "", "README.txt": "Hi", "__MACOSX/b/._data": "x"}
    forecast = load_forecast(written(tmp_path / "both.zip", zipped(files)))
    found = probe(forecast, 60, 2, at(0))
    assert (found.hs_m, found.wind_u_ms) == (2, 4)
    assert len(list(temporary.glob("*/*/data"))) == 2


@pytest.mark.parametrize("packer", PACKERS)
def test_a_cut_off_archive_is_refused_wherever_it_is_cut(tmp_path, temporary, packer):
    whole = PACKERS[packer](WAVES)
    for kept in range(4, len(whole), 7):
        with pytest.raises(InputError, match=r"^waves: .*cut off"):
            load_forecast(written(tmp_path / "waves", whole[:kept]))
    assert not list(temporary.iterdir())


def test_a_tar_that_is_cut_between_two_files_is_refused(tmp_path):
    with pytest.raises(InputError, match="cut off"):
        load_forecast(written(tmp_path / "a.tar", tarred(WAVES)[:1024]))


@pytest.mark.parametrize("packer", PACKERS)
def test_a_damaged_archive_gives_the_true_values_or_a_message(tmp_path, packer):
    whole, chance, outcomes = PACKERS[packer](WAVES), random.Random(1), set()
    for _ in range(120):
        damaged = bytearray(whole)
        damaged[chance.randrange(len(whole))] ^= 1 << chance.randrange(8)
        try:
            outcomes.add(probe(load_forecast(written(tmp_path / "a", damaged)), 60, 2, at(0)).hs_m)
        except InputError:
            outcomes.add("refused")
    assert outcomes - {2} == {"refused"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped({}), "holds no forecast"),
        (zipped({"README.md": "Hi"}), "holds no forecast"),
        (zipped({"a.grb": WAVES, "b.grb": "<html><title>404</title>"}), "b.grb: this is a web page"),
        (zipped({"b.grb": WAVES[:-9]}), "b.grb: this GRIB file is cut off"),
        (gzip.compress(b""), "the file is empty"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(WAVES)))), "more than 3 deep"),
    ],
    ids=["empty", "notes", "page", "cut", "nothing", "deep"],
)
def test_a_fault_within_an_archive_names_both(tmp_path, content, message):
    with pytest.raises(InputError, match=f"^packed: .*{message}"):
        load_forecast(written(tmp_path / "packed", content))


@pytest.mark.parametrize("packer", PACKERS)
def test_unpacking_stops_at_the_limit(tmp_path, temporary, monkeypatch, packer):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 10**5)
    with pytest.raises(InputError, match=r"unpacks to more than 0\.1 MB"):
        load_forecast(written(tmp_path / "a", PACKERS[packer](WAVES + bytes(10**5))))
    assert not list(temporary.iterdir())


def test_a_small_archive_may_unpack_to_less_than_a_large_one():
    allowed = [limits.unpacked_limit_bytes(packed) for packed in (1e3, 1e7, 1e10)]
    assert allowed == [500e6, 2e9, 20e9]


def test_a_zip_of_too_many_files_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILES", 2)
    with pytest.raises(InputError, match="more than 2 files"):
        load_forecast(written(tmp_path / "a", zipped(dict.fromkeys("abc", WAVES))))


def test_copies_that_a_killed_process_left_long_ago_are_removed(tmp_path, temporary):
    old, recent, foreign = (temporary / name for name in ("seaward-unpacked-a", "seaward-unpacked-b", "c"))
    for folder in (old, recent, foreign):
        folder.mkdir()
    for folder in (old, foreign):
        os.utime(folder, (1e9, 1e9))
    archives._remove_abandoned.cache_clear()
    load_forecast(written(tmp_path / "a", gzip.compress(WAVES)))
    assert [folder.exists() for folder in (old, recent, foreign)] == [False, True, True]
