"""A long table is read in pieces, and must come out as if it were read whole."""

import numpy as np
import pytest

import routing
from routing.errors import InputError
from routing.weather.point import reading
from routing.weather.synthetic_year import SAMPLE_YEAR, year_csv


def read(path, piece_bytes, monkeypatch):
    monkeypatch.setattr(reading, "PIECE_BYTES", piece_bytes)
    forecast = routing.load_forecast(path)
    return forecast.info, forecast.sampler([59.0], [2.0]).series(0).values


def assert_read_alike(path, monkeypatch):
    (info, values), (pieced_info, pieced) = (read(path, size, monkeypatch) for size in (10**9, 30_000))
    assert pieced_info == info
    np.testing.assert_array_equal(pieced, values)


def test_the_sample_year_is_what_its_generator_writes_and_is_labelled():
    assert SAMPLE_YEAR.read_text(encoding="utf-8") == year_csv()
    assert routing.load_forecast(SAMPLE_YEAR).info.synthetic


@pytest.mark.parametrize("name", ["coastdat2_oneyear.csv", "nora3_53.3N_1.3E_2000.csv"])
def test_a_real_series_is_the_same_in_pieces(shared, name, monkeypatch):
    path = shared / "data" / "point_series" / name
    assert_read_alike(path, monkeypatch)
    assert reading._read_in_pieces(path) is not None


def test_rows_out_of_order_and_a_column_that_stops_are_read_whole(tmp_path, monkeypatch):
    lines, path = year_csv().splitlines(), tmp_path / "year.csv"
    for rows in (lines[:3:-1], [*lines[4:900], *(line.rsplit(",", 2)[0] + ",," for line in lines[900:])]):
        path.write_text("\n".join(lines[:4] + rows), encoding="utf-8")
        assert_read_alike(path, monkeypatch)


def test_a_fault_in_a_late_piece_is_named_by_its_row_in_the_file(tmp_path, monkeypatch):
    lines = year_csv().splitlines()
    lines[2499] = lines[2499].replace("Z,", "Z,high")
    (tmp_path / "year.csv").write_text("\n".join(lines), encoding="utf-8")
    with pytest.raises(InputError, match="row 2500, column 2"):
        read(tmp_path / "year.csv", 30_000, monkeypatch)
