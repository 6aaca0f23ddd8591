"""Tables as spreadsheets save them."""

import csv
import io
import random
import zipfile
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from routing import sheets
from routing.errors import InputError
from routing.sheets import read_sheet, read_sheets

ROWS = [["Navn", "Bredde", "Merknad"], [], ["Kvitebjørn", "61°04,8'", 'a; "b", c'], ["Åsgard A", "65,06", ""]]


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def workbook(hidden=(), **tabs):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, rows in tabs.items():
        tab = book.create_sheet(name)
        tab.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            tab.append(row)
    book.save(file)
    return file.getvalue()


def zipped(name, content=b""):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"],
)
def test_every_encoding_separator_and_line_end_gives_the_same_cells(encoding, separator):
    for end in ("\n", "\r\n", "\r", "\r\r\n"):
        assert read_sheet(as_csv(ROWS, delimiter=separator, lineterminator=end).encode(encoding), "f") == ROWS


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("sep=:\na:b\n1,5:2;5", ["1,5", "2;5"]),
        ("Rigs, north, 2026\nBy us, for us, all\na;b\n1,5;2,5", ["1,5", "2,5"]),
        ("a,b\n1,x;y\n2,x;y", ["2", "x;y"]),
        ("A\t58,5\t2,5\t4\nB\t58,5\t2,5", ["B", "58,5", "2,5"]),
        ('"a,b"\n"1,2"', ["1", "2"]),
        ('a, b\n"x, y", "two\nlines"', ["x, y", "two\nlines"]),
    ],
)
def test_the_separator_is_the_one_that_makes_a_table(text, last):
    assert read_sheet(text.encode(), "f")[-1] == last


def test_a_sep_line_keeps_its_row_number():
    assert read_sheet(b"sep=;\r\na;b\r\n", "f") == [[], ["a", "b"]]


def test_a_workbook_gives_its_first_visible_sheet_as_text():
    cells = [0.1 + 0.2, 4, " a ", datetime.fromisoformat("2026-01-12T06:00"), time(7), timedelta(hours=58.5)]
    content = workbook(hidden=["old"], old=[["x"]], new=[[], cells], more=[["y", "z"]])
    assert read_sheet(content, "f") == [[], ["0.3", "4", "a", "2026-01-12T06:00:00", "07:00:00", "58:30:00"]]
    assert [sheet.name for sheet in read_sheets(content, "f")] == ["new", "more"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" \n,,\n", "empty"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old Excel"),
        (zipped("content.xml"), "OpenDocument"),
        (zipped("list.csv"), "ZIP archive"),
        (workbook(a=ROWS)[:-100], "damaged or cut off"),
        ("\n<!DOCTYPE html><p>404".encode("utf-16"), "web page"),
        (b"a,b\n\0\0\1\2,3", "line 2 has a zero byte"),
        ("a,b\nø,1\n".encode() + "ø,2".encode("cp1252"), "line 3 .* another encoding"),
        (b'a,b\n"x,1\ny,2\n', "line 2 opens a quote"),
        (b'a,b\n"x,1\ny,2"N\nz,3', "line 2 opens a quote"),
        (b'a,b\nx,"1', "line 2 opens a quote"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_table_is_refused_with_its_cause(content, cause):
    with pytest.raises(InputError, match=f"^f: .*{cause}"):
        read_sheet(content, "f")


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_UNPACKED_BYTES", "MAX_ROWS", "MAX_CELLS"])
def test_each_limit_is_kept(limit, monkeypatch):
    monkeypatch.setattr(sheets, limit, 5)
    with pytest.raises(InputError, match="at most"):
        read_sheet(workbook(a=ROWS * 3), "f")


def test_too_many_lines_are_refused_and_a_caller_may_stop_sooner():
    with pytest.raises(InputError, match="at most 1,048,576 rows"):
        read_sheet(b"1,2\n" * (2**20 + 2), "f")
    assert read_sheets(as_csv(ROWS).encode(), "f", most_rows=2)[0].rows == ROWS[:3]


def test_any_cells_under_plain_headings_read_back():
    draw = random.Random(1)
    for _ in range(500):
        width = draw.randint(2, 6)
        rows = [[f"h{column}" for column in range(width)]] + [
            ["".join(draw.choices('ab1ø ,;|\t"\n', k=draw.randrange(5))).strip() + "x" for _ in range(width)]
            for _ in range(draw.randint(1, 8))
        ]
        text = as_csv(
            rows, delimiter=draw.choice(",;\t|"), quoting=draw.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
        )
        assert read_sheet(text.encode(draw.choice(["utf-8", "utf-16"])), "f") == rows, text
