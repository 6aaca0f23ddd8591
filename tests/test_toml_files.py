"""TOML as editors save it and as people mistype it."""

import codecs
from typing import Literal

import pytest
from pydantic import StrictBool

from routing.errors import InputError
from routing.toml_files import MAX_BYTES, Name, Positive, Table, Whole, check, parse_toml, read_toml

TEXT = '# Kårstø\nformat = 1\nname = "Kvitebjørn"\n\n[[parts]]\nname = "Bow"\nlength_m = 2.5\n'
TABLES = {"format": 1, "name": "Kvitebjørn", "parts": [{"name": "Bow", "length_m": 2.5}]}


class Part(Table):
    name: Name
    length_m: Positive


class Thing(Table):
    format: Literal[1]
    name: Name
    count: Whole = 1
    afloat: StrictBool = True
    parts: tuple[Part, ...] = ()


def refusal(text):
    with pytest.raises(InputError) as caught:
        check(Thing, parse_toml(text.encode() if isinstance(text, str) else text, "thing.toml"), "thing.toml")
    message = str(caught.value)
    assert message.startswith("thing.toml: ")
    assert len(message.splitlines()) == 1
    assert len(message) < 300
    return message


SAVED = {
    "plain": TEXT.encode(),
    "Notepad": TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
    "PowerShell": TEXT.replace("\n", "\r\n").encode("utf-16"),
    "big-endian": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "UTF-32": TEXT.encode("utf-32"),
    "old Mac": TEXT.replace("\n", "\r").encode(),
    "end-of-file mark": TEXT.encode() + b"\x1a",
    "no last line end": TEXT.rstrip().encode(),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_file_reads_alike_however_it_was_saved(tmp_path, how):
    (tmp_path / "thing.toml").write_bytes(SAVED[how])
    assert read_toml(tmp_path / "thing.toml") == TABLES


def test_a_code_page_is_not_guessed():
    assert "line 2 is not UTF-8" in refusal('format = 1\nname = "Kårstø"'.encode("cp1252"))
    assert "Save the file as UTF-8" in refusal("format = 1".encode("utf-16-le"))


@pytest.mark.parametrize("start", [b"GRIB\0\0", b"\x89HDF\r\n", b"PK\x03\x04", b"#"])
def test_another_kind_of_file_is_told_apart(start):
    assert "not a TOML text file" in refusal(start * (MAX_BYTES + 1) if start == b"#" else start)


def test_a_path_that_is_no_file_is_named(tmp_path):
    for path in (tmp_path, tmp_path / "absent.toml"):
        with pytest.raises(InputError, match="Check the path") as caught:
            read_toml(path)
        assert str(path) in str(caught.value)


@pytest.mark.parametrize(
    ("line", "mend"),
    [
        ("```toml", "code fence"),
        ("count\u00a0= 1", "no-break"),
        ("count =\u00a01", "no-break"),
        ("name = “Grane”", "curly quotes"),
        (r'name = "C:\Users\own.toml"', "backslash"),
        ("count = 2,5", "decimal point, and no mark"),
        ("name = 2026-02-30T06:00:00", "Check the date"),
        ('name = "58°49\'25.26" N"', "mark for seconds"),
        ("format = 1", "each key and [heading] once"),
        ("name = Grane", "text in straight quotes"),
    ],
)
@pytest.mark.parametrize("end", ["", "\n"], ids=["last", "not last"])
def test_a_slip_is_shown_with_its_line_and_its_mend(line, mend, end):
    message = refusal(f"format = 1\n\n{line}{end}")
    assert "line 3, '" in message
    assert mend in message


def test_a_list_left_open_or_nested_without_end_is_refused():
    assert "the end of the file is not valid TOML" in refusal("parts = [\n")
    assert "nest too deeply" in refusal("parts = " + "[" * 5000)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format = 1", "", "format is missing"),
        ("format = 1", "format = 2", "upgrade Seaward"),
        ("format = 1", 'format = "1"', "without quotes"),
        ("format = 1", "format = true", "format = true is not a number"),
        ("length_m", "lenght_m", "parts[Bow].lenght_m: unknown key; the nearest is 'length_m'"),
        ("length_m", "zzz", "use one of name, length_m"),
        ("length_m = 2.5", "", "parts[Bow].length_m: this key is required"),
        ('name = "Bow"', "", "parts[number 1].name: this key is required"),
        ("2.5", "2.5\ncount = 2", "parts[Bow].count: this key belongs at the top"),
        ("format = 1", "format = 1\nlength_m = 2", "length_m: this key belongs under parts"),
        ("2.5", '"2.5"', "'2.5' is not a number"),
        ("2.5", "true", "true is not a number"),
        ("2.5", "nan", "finite"),
        ("2.5", "-1", "greater than 0"),
        ("2.5", f'"{"9" * 999}"', "99… is not a number"),
        ('"Bow"', "34", "34 is not text; put it in quotes"),
        ('"Bow"', '"\u00a0"', "this is empty"),
        ("[[parts]]", "[parts]", "[[heading]]"),
        ("format = 1", "format = 1\ncount = 1.5", "whole number"),
        ("format = 1", 'format = 1\nafloat = "no"', "write true or false"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_wrong_key_or_value_is_named_with_its_mend(old, new, words):
    assert words in refusal(TEXT.replace(old, new))


def test_names_that_look_alike_are_alike():
    typed = ["Åsgard A", "A\u030asgard A", " Åsgard\u00a0A", "Åsgard  A\n"]
    assert {check(Thing, {"format": 1, "name": name}, "").name for name in typed} == {"Åsgard A"}
