"""Files that are wrong, and the user's folder left as it was."""

import numpy as np
import pytest

from routing.errors import InputError
from routing.weather import limits
from routing.weather.forecast import load_forecast
from routing.weather.probe import probe
from tests.weather.made import at, dataset, grib, netcdf, written

SEA = [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"\n<!DOCTYPE html><title>No GRIB here</title>", "web page"),
        (b"<html><head><title>503 Service &amp; Unavailable</title>", "says “503 Service & Unavailable”"),
        ("<html><h1>Not Found</h1>".encode("utf-16"), "web page that says “Not Found”"),
        (
            b'<?xml version="1.0"?><Error><Message>No such key</Message>',
            "XML document that says “No such key",
        ),
        (b'{"error": true, "reason": "Too many requests"}', "JSON document that says “Too many requests"),
        (b"404 Not Found\n", "begins “404 Not Found”"),
        (bytes(9000), "unfinished download"),
        (b"GRIB", "cut off"),
        (b"\xfd7zXZ\0 and so on", "xz archives are not read"),
        (bytes(range(256)), "not a GRIB or NetCDF"),
        (b"lat,lon\n59,2\n", "not a GRIB or NetCDF"),
        (b"\x89HDF\r\n\x1a\n and no more", "cut off or damaged"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_file_that_is_no_forecast_gets_one_message_naming_it(tmp_path, capfd, content, message):
    with pytest.raises(InputError, match=f"waves.grb: .*{message}"):
        load_forecast(written(tmp_path / "waves.grb", content))
    assert capfd.readouterr() == ("", "")


def test_no_path_a_wrong_path_and_an_empty_folder_are_each_named(tmp_path):
    for paths, message in [
        ((), "No forecast"),
        ([tmp_path / "x.nc"], "x.nc.*path"),
        ([tmp_path], "holds no"),
        ([tmp_path / ("x" * 5000)], "^.{,200}Check the path"),
        (["a\0b"], "not a path"),
    ]:
        with pytest.raises(InputError, match=message):
            load_forecast(*paths)


@pytest.mark.parametrize("layout", ["NETCDF4", "NETCDF3_CLASSIC", "NETCDF3_64BIT", "NETCDF3_64BIT_DATA"])
@pytest.mark.parametrize("unlimited", [[], ["time"]], ids=["fixed", "records"])
def test_a_cut_off_netcdf_is_refused_and_not_read_as_calm(tmp_path, layout, unlimited):
    path = tmp_path / "a.nc"
    waves = dataset(hours=range(24), swh=3, mwd=10)
    waves.to_netcdf(path, format=layout, engine="netcdf4", unlimited_dims=unlimited)
    assert probe(load_forecast(path), 60, 3, at(23)).hs_m == 3
    whole = path.read_bytes()
    for kept in (20, len(whole) // 2, len(whole) - 4):
        with pytest.raises(InputError, match="cut off or damaged"):
            load_forecast(written(tmp_path / f"{kept}.nc", whole[:kept]))


def test_swell_alone_is_not_taken_for_the_sea(tmp_path):
    with pytest.raises(InputError, match=r"no total wave height.*only shts"):
        load_forecast(written(tmp_path / "a.grb", grib(SEA, paramId=140237)))


def test_the_format_is_told_by_content_and_not_by_name(tmp_path):
    assert probe(load_forecast(written(tmp_path / "a.nc", grib(SEA))), 60, 2, at(0)).hs_m == 2
    assert probe(load_forecast(netcdf(tmp_path / "b.grb", swh=3)), 60, 2, at(0)).hs_m == 3


def test_a_folder_is_read_past_its_notes_and_nothing_is_written_in_it(tmp_path):
    written(tmp_path / "waves.grb", grib(SEA))
    netcdf(tmp_path / "wind.nc", u10=4, v10=0)
    for name in ("README.md", "waves.grb.idx", ".DS_Store"):
        written(tmp_path / name, b"not a forecast")

    def listing():
        return {path: path.stat().st_mtime_ns for path in [tmp_path, *tmp_path.rglob("*")]}

    before = listing()
    found = probe(load_forecast(tmp_path), 60, 2, at(0))
    assert (found.hs_m, found.wind_u_ms) == (2, 4)
    assert listing() == before


@pytest.mark.parametrize("change", ["replace", "empty", "remove"])
@pytest.mark.parametrize("kind", ["grib", "netcdf"])
def test_a_file_changed_while_in_use_is_reported(tmp_path, kind, change):
    def write(size):
        if kind == "grib":
            return written(tmp_path / "a", grib(np.eye(size)))
        return netcdf(tmp_path / "a", hours=range(size), swh=size)

    path = write(3)
    forecast = load_forecast(path)
    {"replace": lambda: write(40), "empty": lambda: written(path), "remove": path.unlink}[change]()
    with pytest.raises(InputError, match="changed or removed while in use"):
        probe(forecast, 59, 2, at(0))


@pytest.mark.parametrize(
    ("limit", "allowed", "message"),
    [
        ("MAX_FILES", 3, "more than 2 files"),
        ("MAX_MEMBERS", 3, "3 members, and the limit is 2"),
        ("MAX_FILE_BYTES", None, "this file has .* MB, and the limit is"),
    ],
)
def test_a_forecast_is_read_at_a_limit_and_refused_past_it(tmp_path, monkeypatch, limit, allowed, message):
    for member in range(3):
        path = written(
            tmp_path / f"{member}.grb", grib(SEA, productDefinitionTemplateNumber=1, number=member)
        )
    allowed = allowed or path.stat().st_size
    monkeypatch.setattr(limits, limit, allowed)
    assert load_forecast(tmp_path).members == [0, 1, 2]
    monkeypatch.setattr(limits, limit, allowed - 1)
    with pytest.raises(InputError, match=message):
        load_forecast(tmp_path)
