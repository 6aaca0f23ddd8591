"""Finding a series in a sheet: the notes above it, its header and units, and its numbers."""

import math
import re
import unicodedata
from dataclasses import dataclass
from itertools import islice, pairwise

import numpy as np

from routing.errors import InputError
from routing.sheets import read_sheet
from routing.units import Floats
from routing.weather.formats import not_a_forecast
from routing.weather.point.headings import (
    DIRECTIONS,
    TIME_ROLES,
    WEATHER_ROLES,
    Column,
    Role,
    read_headings,
    sense_of,
)

_HEADER_WITHIN_ROWS = 200
_COMMENT = ("#", "%", "//")
_GAPS = {"", "-", "--", "---", "?", ".", "na", "n/a", "#n/a", "#i/t", "nan", "null", "none", "mm", "missing"}
_COMPASS = (
    "n",
    "nne",
    "ne",
    "ene",
    "e",
    "ese",
    "se",
    "sse",
    "s",
    "ssw",
    "sw",
    "wsw",
    "w",
    "wnw",
    "nw",
    "nnw",
)
_SUMMARY = re.compile(r"(totals?|totalt|sum|mean|average|max(imum)?|min(imum)?|(gjennom)?snitt)\W*", re.I)
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?")
_VALUE = re.compile(r"^\W?\d|\d{4}")
_PROSE = re.compile(r"[^\W\d] [^\W\d]+ [^\W\d]|[^\W\d]{2}[.!?]$")  # three words, or a sentence's end
_ROWS_TO_A_VALUE = 5


@dataclass(frozen=True, eq=False)
class Table:
    """The rows of a series, each as wide as its header."""

    label: str
    notes: list[str]
    """The lines above the header."""
    columns: list[Column]
    rows: list[list[str]]
    row_numbers: list[int]

    def having(self, *roles: Role) -> list[Column]:
        """The columns in any of these roles, from the left."""
        return [column for column in self.columns if column.role in roles]

    def cells(self, column: Column) -> list[str]:
        """A column's text."""
        return [row[column.place] for row in self.rows]

    def fault(self, index: int, column: Column, problem: str) -> InputError:
        """The message for one cell."""
        where = f"row {self.row_numbers[index]}, column {column.place + 1} ({column.heading[:60]})"
        return InputError(f"{self.label}, {where}: {problem}.")

    def numbers(self, column: Column) -> Floats:
        """A column's values in the file's own unit, NaN for gaps."""
        cells = self.cells(column)
        distinct = dict.fromkeys(cells)
        has_points = any(re.search(r"\.\d", cell) for cell in distinct)
        values = {}
        for cell in distinct:
            try:
                values[cell] = _number(cell, column, has_points)
            except ValueError as error:
                raise self.fault(cells.index(cell), column, f"{cell[:40]!r} {error}") from None
        return np.array([values[cell] for cell in cells])


def find_table(content: bytes, label: str) -> Table:
    """The series in a CSV file or a workbook."""
    rows = read_sheet(content, label)
    top, columns = _header(rows, label)
    if len(rows[top]) < len(columns):
        rows = rows[:top] + [_split_at_spaces(row, len(columns)) for row in rows[top:]]
    notes = _notes(rows[:top])
    body = [(number, row) for number, row in enumerate(rows[top + 1 :], top + 2) if row and row != rows[top]]
    if body and not any(re.match(r"[-+.,]?\d", cell) for cell in body[0][1]):
        units = body[0][1]
        if len(units) > 1 and not any(re.search(r"\d{4}", cell) for cell in units):
            columns = [_with_unit(column, "".join(units[column.place :][:1])) for column in columns]
            body = [(number, row) for number, row in body if row != units]
    body = [(number, row) for number, row in body if not row[0].startswith(_COMMENT)]
    while body and _is_footer(body[-1][1]):
        body.pop()
    if not body:
        raise InputError(f"{label}: there are no rows below the header in row {top + 1}. Export it again.")
    _check_widths(body, columns, label, is_text=not content.startswith(b"PK"))
    width = len(columns)
    return Table(
        label,
        notes,
        [_described(column, notes) for column in columns],
        [row if len(row) >= width else row + [""] * (width - len(row)) for _, row in body],
        [number for number, _ in body],
    )


def _header(rows: list[list[str]], label: str) -> tuple[int, list[Column]]:
    """The row with the most headings that are known."""

    def merit(columns: list[Column]) -> tuple[bool, bool, int]:
        roles = [column.role for column in columns if column.role and column.heading]
        timed = any(column.role in TIME_ROLES for column in columns)
        has_weather = any(role in WEATHER_ROLES for role in roles)
        return timed and has_weather, len(columns) > 1 and (has_weather or Role.STAMP in roles), len(roles)

    candidates = [
        (index, read_headings(row if len(row) > 1 else _split_at_spaces(row)))
        for index, row in enumerate(rows[:_HEADER_WITHIN_ROWS])
        if row and len(row) <= 1000 and sum(bool(_NUMBER.fullmatch(cell)) for cell in row) <= len(row) / 2
    ]
    # Of equals, a row of cells goes before a sentence, and both before a comment.
    top, columns = max(
        candidates,
        key=lambda one: (merit(one[1]), len(rows[one[0]]) > 1, not rows[one[0]][0].startswith(_COMMENT)),
        default=(0, []),
    )
    is_whole, is_near, _ = merit(columns)
    if not (is_whole or (is_near and len(rows[top]) > 1)) or _is_prose(rows[top:], columns):
        raise not_a_forecast(label, " ".join(",".join(row) for row in rows[:5]))
    if is_whole:
        return top, columns
    lacking, mend = "the time", "time, or year, month, day and hour"
    if any(column.role in TIME_ROLES for column in columns):
        lacking, mend = "wave height, wind or current", "hs (m), wind speed (m/s) or current speed (m/s)"
    headings = ", ".join(column.heading[:40] for column in columns[:12])
    raise InputError(f"{label}, row {top + 1}: no heading is known as {lacking}, of {headings}. Use {mend}.")


def _is_prose(rows: list[list[str]], columns: list[Column]) -> bool:
    """Whether what looks like a header only names the columns in passing: words follow it, and no values."""
    filled = (row for row in islice(rows, 1, None) if row and not row[0].startswith(_COMMENT))
    below = list(islice(filled, _ROWS_TO_A_VALUE))
    is_lined_up = len(rows[0]) < len(columns)
    known = [column.place for column in columns if column.role]
    for row in below:
        cells = _split_at_spaces(row, len(columns)) if is_lined_up else row
        if any(_VALUE.search(cells[at]) and not _PROSE.search(cells[at]) for at in known if at < len(cells)):
            return False
    others = [column.heading for column in columns if not column.role]
    texts = [*(rows[0] if is_lined_up and others else others), *(cell for row in below for cell in row)]
    return any(map(_PROSE.search, texts))


def _split_at_spaces(row: list[str], width: int | None = None) -> list[str]:
    """Columns that are only lined up. A unit stays with its heading, and a clock with its date."""
    line = re.sub(r"^([#%]+) +", r"\1", ",".join(row))
    cells = line.split() if width else re.split(r"\s+(?![\s(\[])", line)
    if width and len(cells) == width + 1 and ":" in cells[1]:
        cells[:2] = [" ".join(cells[:2])]
    return cells if cells != [""] else []


def _is_footer(row: list[str]) -> bool:
    """A remark or a summary below the series."""
    first = next(filter(None, row))
    is_remark = sum(map(bool, row)) == 1 and not re.match(r"\d", first)
    return is_remark or bool(_SUMMARY.fullmatch(first))


def _notes(rows: list[list[str]]) -> list[str]:
    """Lines of text. A row of names over a row of values becomes a line for each name."""
    rows = [row for row in rows if row]
    notes = [" ; ".join(filter(None, row))[:1000] for row in rows]
    for names, values in pairwise(rows):
        if len(names) == len(values) > 1 and not re.search(r"\d", "".join(names)):
            notes += [f"{name}: {value}"[:1000] for name, value in zip(names, values, strict=True) if name]
    return notes


def _with_unit(column: Column, unit: str) -> Column:
    if column.role in TIME_ROLES:
        return column._replace(heading=f"{column.heading} {unit}".strip())
    return column if column.unit or unit == "-" else column._replace(unit=unit)


def _described(column: Column, notes: list[str]) -> Column:
    """A note that begins with a direction's heading may say whether it is from or to."""
    if column.role not in DIRECTIONS or column.sense:
        return column
    about = (note for note in notes if re.match(rf"[#% ]*{re.escape(column.heading)}\s*[;:=,]", note))
    return column._replace(sense=next(filter(None, map(sense_of, about)), None))


def _check_widths(
    body: list[tuple[int, list[str]]], columns: list[Column], label: str, is_text: bool
) -> None:
    width = max(column.place for column in columns if column.heading) + 1
    for number, row in body:
        if len(row) > width and any(row[width:]):
            raise InputError(
                f"{label}, row {number}: there are {len(row)} cells under {width} headings. "
                "Give each column a heading, and write decimals with a point if commas part the cells."
            )
    # Some programs leave out empty cells at the end of every row; a lone short row has lost some.
    short = [(number, row) for number, row in body if len(row) < width]
    if is_text and len(short) == 1 < len(body):
        number, row = short[0]
        raise InputError(
            f"{label}, row {number}: there are only {len(row)} of {width} cells, so it may be cut off. "
            "Download the file again, or mend or remove that row."
        )


def _number(cell: str, column: Column, has_points: bool) -> float:
    text = unicodedata.normalize("NFKC", cell).lower().replace("−", "-").replace("–", "-").removeprefix("'")
    if text in _GAPS:
        return math.nan
    if column.role in DIRECTIONS:
        text = text.removesuffix("°")
        if text in _COMPASS:
            return _COMPASS.index(text) * 22.5
    found = _NUMBER.match(text)
    unit = text[found.end() :] if found else ""
    if not found or (unit and not column._replace(unit=unit).scale):
        raise ValueError("is not a number. Write one such as 2.5, or leave the cell empty")
    if unit and column._replace(unit=unit).scale != column.scale:
        raise ValueError("is in another unit than its heading. Put one unit in the heading, in brackets")
    text = found[0]
    if has_points and re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):
        raise ValueError("may have a decimal comma or a thousands mark. Write it with a point, like the rest")
    return float(text.replace(",", "."))
