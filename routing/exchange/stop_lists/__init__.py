"""Installation lists: CSV, XLSX, GeoJSON and pasted rows. docs/stop-lists.md describes them."""

import re
from dataclasses import dataclass

from routing.errors import InputError
from routing.exchange.stop_lists.geojson import read_features
from routing.exchange.stop_lists.headings import AXES, datums_in, read_headings
from routing.exchange.stop_lists.layout import (
    MAX_COLUMNS,
    POSITION_KEYS,
    CellError,
    Layout,
    find_headings,
    settle,
)
from routing.exchange.stop_lists.rows import RowReader
from routing.sheets import Sheet, decode, read_sheets
from routing.toml_files import shown

MAX_BYTES = 16 * 2**20
MAX_ROWS = 20_000


@dataclass(frozen=True)
class StopList:
    """A list as read."""

    stops: list[dict[str, object]]
    """Each is a scenario's `[[stops]]` table, in WGS84 and with a name of its own."""
    notes: list[str]
    """Sentences on all that was left out, ignored, assumed or changed."""


def read_stop_list(content: bytes, label: str) -> StopList:
    """Read a file's content. Raises InputError, with row and column, for what is wrong or ambiguous."""
    if len(content) > MAX_BYTES:
        raise InputError(
            f"{label}: a list may take at most {MAX_BYTES >> 20} MB. Keep the installations you need."
        )
    text, code_page = (
        ("", "") if content.startswith(b"PK") and content[2:3] < b"\x06" else decode(content, label)
    )
    is_json = re.match(r'\s*(?:(?://|```).*\n\s*)?(\{\s*("|\}|$)|\[\s*[\[\]{])', text)
    reader = _read_json(text, label) if is_json else _read_table(content, label)
    if not reader.stops:
        why = f" {reader.notes[0]}" if reader.notes else ""
        raise InputError(
            f"{label}: it lists no installation.{why} Give each a row with its name and position."
        )
    if code_page and (
        name := next((stop["name"] for stop in reader.stops if not str(stop["name"]).isascii()), "")
    ):
        reader.notes.append(
            f"The text is not Unicode, and was read as {code_page}. "
            f"If {shown(name)} is misspelt, save it as CSV UTF-8."
        )
    return StopList(reader.stops, reader.notes)


def _read_json(text: str, label: str) -> RowReader:
    columns, rows, crs = read_features(text, label, MAX_ROWS + 1)
    _check_length(rows, label)
    reader = RowReader(label, typed=True, as_features=True)
    try:
        layout = settle(columns, 0, crs)
    except CellError as error:
        raise reader.refusal(error, None) from None
    reader.read(rows, layout)
    return reader


def _read_table(content: bytes, label: str) -> RowReader:
    sheets = read_sheets(content, label, most_rows=MAX_ROWS + 1)
    sheet = next((sheet for sheet in sheets if find_headings(sheet.rows)), sheets[0])
    _check_length(sheet.rows, label)
    reader = RowReader(f"{label}, sheet {shown(sheet.name)}" if sheets[1:] else label, typed=bool(sheet.name))
    if others := [shown(other.name) for other in sheets if other is not sheet]:
        reader.notes.append(f"Sheet {shown(sheet.name)} is read, and not {', '.join(others)}.")
    reader.read(sheet.rows, _layout(sheet, reader))
    return reader


def _layout(sheet: Sheet, reader: RowReader) -> Layout:
    found = find_headings(sheet.rows)
    start = (
        found[0] if found else next((at for at, row in enumerate(sheet.rows) if sum(map(bool, row)) > 1), 0)
    )
    title = " ".join(cell for row in sheet.rows[:start] for cell in row)
    try:
        if not found:
            _refuse_unknown_headings(sheet.rows[start])
            reader.notes.append("There are no headings, so each row is read as a name and then a position.")
            return Layout(0, [], "ED50" if datums_in(title) == {"ED50"} else "")
        layout = settle(found[2], found[1], title)
    except CellError as error:
        raise reader.refusal(error, start + 1) from None
    if {column.heading.lower() for column in layout.of(*AXES)} == {"x", "y"}:
        reader.notes.append("X is read as the longitude and Y as the latitude.")
    if not layout.datum and any(
        column.heading.lower().startswith("fcl") for column in layout.of(*POSITION_KEYS)
    ):
        return Layout(layout.first_row, layout.columns, "ED50")  # as all the Norwegian facility tables are
    return layout


def _refuse_unknown_headings(row: list[str]) -> None:
    cells = [*filter(None, row[:MAX_COLUMNS])]
    keys = {column.key for column in read_headings(cells) if len(column.heading) > 1}  # N may be a hemisphere
    if len(cells) < 2:
        raise CellError(
            f"{shown(''.join(cells))} is not a row of a table; "
            "put tabs, semicolons or commas between a name and its position"
        )
    if not any(re.match(r"(?i)[^\d\s]{0,14}\s?\(?-?\d", cell) for cell in cells[1:]) or len(keys - {""}) > 1:
        lacking = "longitude" if "lat" in keys else "latitude" if "lon" in keys else "position"
        raise CellError(
            f"no heading among {shown(', '.join(cells))} names the {lacking}; "
            "call the columns Name, Latitude and Longitude, or Name and Position"
        )


def _check_length(rows: list[list[str]], label: str) -> None:
    if sum(map(bool, rows)) > MAX_ROWS:
        raise InputError(
            f"{label}: a list may have at most {MAX_ROWS:,} rows. Keep the installations you need."
        )
