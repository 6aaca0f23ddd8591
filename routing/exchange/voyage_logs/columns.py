"""Finding a log in a sheet, and reading its columns in Seaward's units."""

import re
from dataclasses import replace
from functools import cached_property

import numpy as np

from routing.errors import InputError
from routing.exchange.voyage_logs.headings import Heading, Kind, read_heading
from routing.sheets import read_sheets
from routing.units import Floats
from routing.weather.point.headings import WEATHER_ROLES, Column, Role, read_headings
from routing.weather.point.table import Table

MOST_ROWS = 20_000
_HEADER_WITHIN_ROWS = 50
_SUMMARY = re.compile(r"((grand |sub-?)?totals?|sum|mean|average)\b.*", re.IGNORECASE)
_WAVES = re.compile(r"^(waves|seas?)(?=[ _](height|period|dir|from|to))", re.IGNORECASE)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_DOUBT = "may have a decimal mark or a thousands mark. Write all decimals with a point, and no other mark"
_CLOCK = re.compile(r"(\d+):([0-5]\d)(:[0-5]\d)?")
_SEAS_DEG = {"head": 0, "ahead": 0, "bow": 45, "beam": 90, "abeam": 90, "quartering": 135, "following": 180}
_NEEDS_NO_UNIT = (Kind.HOURS, Kind.COURSE, Kind.OFF_BOW, Kind.BEAUFORT)
_USUAL_UNITS = dict.fromkeys((Kind.WATER_SPEED, Kind.SPEED, Kind.GROUND_SPEED), "kn") | {Kind.DISTANCE: "nm"}


class LogColumns:
    """A log's `table`, the `headings` that speak of the vessel, and what was `assumed` in reading them."""

    def __init__(self, content: bytes, label: str) -> None:
        self.table = _find_table(content, label)
        self.headings = {one: found for one in self.table.columns if (found := read_heading(one.heading))}
        self.assumed: list[str] = []
        self.used: set[Column] = set()

    def find(self, *kinds: Kind) -> Column | None:
        """The filled column of the first kind that has one. Of fuel columns, a rate goes first."""
        for kind in kinds:
            found = [one for one in self.having(kind) if any(self.table.cells(one))]
            found = [one for one in found if self.headings[one].is_rate] or found
            # The same quantity in a second unit is no rival.
            for other in found[1:]:
                is_rival = self.headings[other].unit == self.headings[found[0]].unit
                if is_rival and self.table.cells(other) != self.table.cells(found[0]):
                    raise self.fault(
                        other, f"{found[0].heading[:60]} says the same thing. Keep one of the two"
                    )
            if found:
                self.used.add(found[0])
                return found[0]
        return None

    def having(self, kind: Kind) -> list[Column]:
        """All columns of a kind."""
        return [column for column, heading in self.headings.items() if heading.kind is kind]

    def fault(self, column: Column, problem: str) -> InputError:
        """The message for a heading."""
        return InputError(
            f"{self.table.label}, column {column.place + 1} ({column.heading[:60]}): {problem}."
        )

    def numbers(self, column: Column) -> Floats:
        """NaN for gaps."""
        heading = self.headings[column]
        if not heading.unit and heading.kind in _USUAL_UNITS:
            heading = heading._replace(unit=_USUAL_UNITS[heading.kind])
            self.assumed.append(f"{column.heading} is taken to be in {heading.unit}.")
        scale = self._scale(column, heading)
        cells = [_plain(cell, heading) for cell in self._ungrouped(column)]
        plain = [[*[""] * column.place, cell] for cell in cells]
        role = Role.WAVE_DIRECTION if heading.kind is Kind.COURSE else None  # reads NNE and 270°
        return np.asarray(scale * replace(self.table, rows=plain).numbers(column._replace(role=role)))

    def _scale(self, column: Column, heading: Heading) -> float:
        if heading.scale:
            return heading.scale
        if heading.kind is Kind.BEAUFORT and heading.unit in ("bf", "bft", "beaufort"):
            return 1.0
        if heading.unit or heading.kind not in _NEEDS_NO_UNIT:
            examples = _USUAL_UNITS | dict.fromkeys(_NEEDS_NO_UNIT, "deg")
            examples |= {Kind.FUEL: "kg/h), (t/day) or (t", Kind.HOURS: "h", Kind.BEAUFORT: "Bft"}
            problem = "its unit is not known" if heading.unit else "it has no unit"
            raise self.fault(
                column, f"{problem}. End the heading in one such as ({examples.get(heading.kind, 'kW')})"
            )
        return 1.0

    def _ungrouped(self, column: Column) -> list[str]:
        """1,250 is a thousand times more in London than in Oslo, so the log's other numbers must tell."""
        cells, marks = self.table.cells(column), self._decimal_marks
        for index, cell in enumerate(cells):
            if mixed := re.fullmatch(r"\d{1,3}([.,])\d{3}(?!\1)[.,]\d+", cell):
                cells[index] = cell.replace(mixed[1], "")
            elif (found := _GROUPED.fullmatch(cell)) and marks:
                if len(marks) > 1:
                    raise self.table.fault(index, column, f"{cell!r} {_DOUBT}")
                cells[index] = cell if found[1] in marks else cell.replace(found[1], "")
            elif found and found[1] == ",":
                raise self.table.fault(index, column, f"{cell!r} {_DOUBT}")
        return cells

    @cached_property
    def _decimal_marks(self) -> set[str]:
        columns = [one for one, heading in self.headings.items() if heading.kind is not Kind.VOYAGE]
        cells = {
            cell for one in columns + self.table.having(*WEATHER_ROLES) for cell in self.table.cells(one)
        }
        certain = (re.fullmatch(r"\d+([.,])\d+", cell) for cell in cells if not _GROUPED.fullmatch(cell))
        return {found[1] for found in certain if found}


def _plain(cell: str, heading: Heading) -> str:
    """A cell as a bare number, where it has the heading's unit, or is a span or a word for a heading."""
    if cell.startswith("#"):  # a spreadsheet's error, such as the speed of no miles in no hours
        return ""
    if heading.kind is Kind.HOURS and (clock := _CLOCK.fullmatch(cell)):
        return str((int(clock[1]) + int(clock[2]) / 60) / (heading.scale or 1))
    if heading.kind is Kind.OFF_BOW:
        return str(_SEAS_DEG.get(re.sub(r" seas?$", "", cell.lower()), cell.removesuffix("°")))
    cell = re.sub(r"(?<=\d)[\s'’](?=\d{3}\b)", "", cell)
    found = re.fullmatch(r"([\d.,]+)\s*(\D\S*)", cell)
    if found and heading.scale and heading._replace(unit=found[2].lower()).scale == heading.scale:
        return found[1]
    return cell


def _columns(cells: list[str]) -> list[Column]:
    """The weather's columns have a role, and the vessel's have none."""
    as_forecast = read_headings([_WAVES.sub("wave", cell) for cell in cells])
    return [
        Column(one.place, cell, None) if read_heading(cell) else one._replace(heading=cell)
        for one, cell in zip(as_forecast, (cell.lstrip("#% ") for cell in cells), strict=True)
    ]


def _known(row: list[str]) -> int:
    if not 1 < len(row) <= 500 or sum(cell[:1].isdigit() for cell in row) > len(row) / 2:
        return 0
    return sum(bool(one.heading and (one.role or read_heading(one.heading))) for one in _columns(row))


def _find_table(content: bytes, label: str) -> Table:
    sheets = read_sheets(content, label, most_rows=MOST_ROWS + _HEADER_WITHIN_ROWS + 1)
    rows, top = max(
        ((sheet.rows, top) for sheet in sheets for top in range(min(len(sheet.rows), _HEADER_WITHIN_ROWS))),
        key=lambda place: _known(place[0][place[1]]),
    )
    header = rows[top]
    if _known(header) < 2:
        raise InputError(
            f"{label}: no row holds a log's headings. "
            "Name the columns like Speed (kn), Fuel (kg/h) and Hs (m)."
        )
    body = [
        (number, row + [""] * (len(header) - len(row)))
        for number, row in enumerate(rows[top + 1 :], top + 2)
        if sum(map(bool, row)) > 1
        and row != header
        and not row[0].startswith("#")
        and not _SUMMARY.fullmatch(next(filter(None, row)))
    ]
    if body and not any(re.match(r"[-+.,]?\d", cell) for cell in body[0][1]):
        units = (unit.strip("()[]-") for unit in body.pop(0)[1])
        header = [
            f"{name} ({unit})" if unit and f"({unit})" not in name else name
            for name, unit in zip(header, units, strict=False)
        ]
    if not body:
        raise InputError(f"{label}: there are no rows below the header in row {top + 1}. Export it again.")
    if len(body) > MOST_ROWS:
        raise InputError(f"{label}: a log may have at most {MOST_ROWS:,} rows. Average it by the hour.")
    width = max(place for place, name in enumerate(header) if name) + 1
    for number, row in body:
        if any(row[width:]):
            raise InputError(
                f"{label}, row {number}: there are more cells than the {width} headings. Give each column "
                "a heading, and write decimals with a point if commas part the cells."
            )
    return Table(label, [], _columns(header), [row for _, row in body], [number for number, _ in body])
