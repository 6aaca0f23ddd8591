"""A table of weather at one point, as the blocks of a forecast."""

import math
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from routing import sheets
from routing.errors import InputError
from routing.geo.sphere import distance_nm
from routing.units import S_PER_H, Floats, Ints
from routing.weather import limits
from routing.weather.grid import Grid
from routing.weather.inventory import SYNTHETIC_SOURCE, TP_PER_PERIOD, Block, Field, Inventory, Quantity
from routing.weather.point.fields import Fields
from routing.weather.point.headings import TIME_ROLES
from routing.weather.point.place import DRIFT_NM, read_position
from routing.weather.point.table import Table, find_table
from routing.weather.point.times import read_times

BRIDGED_H = 6.0
PIECE_BYTES = 2**20


class _Rows(NamedTuple):
    """A table as numbers: one row for each time, in order."""

    times_s: Ints
    values: dict[Field, Floats]
    position: tuple[float, float] | None
    is_synthetic: bool
    assumed: set[str]
    ignored: set[str]


def scan_series(path: Path) -> Inventory:
    """Read a CSV file or a workbook. As numbers it is small beside a grid, so its values are kept."""
    limits.check_size(path.name, path.stat().st_size, sheets.MAX_BYTES)
    rows = _read_in_pieces(path) or _read(find_table(path.read_bytes(), path.name))
    inventory = Inventory(
        sources={SYNTHETIC_SOURCE if rows.is_synthetic else path.name},
        ignored=rows.ignored,
        assumed=rows.assumed,
        is_placed=bool(rows.position),
    )
    grid = Grid.from_axes(*np.array(rows.position or (0.0, 0.0))[:, None])
    for (quantity, partition), values in rows.values.items():
        if not np.isnan(values).all():
            kept_s, kept = _with_gaps(rows.times_s, values)
            kept_s = rows.times_s if np.array_equal(kept_s, rows.times_s) else kept_s  # one copy for all
            inventory.blocks.append(Block(quantity, 0, grid, kept_s, None, partial(_decode, kept), partition))
    return inventory


def _read(table: Table) -> _Rows:
    times_s, has_zone = read_times(table)
    fields, position = Fields(table), read_position(table)
    assumed = set(fields.assumed)
    if not has_zone:
        assumed.add("No time zone is stated, so UTC is assumed.")
    if not position:
        assumed.add("No position is stated, so the series stands for everywhere.")
    found = {Field(quantity): values for quantity, values in fields.values.items()}
    found |= {Field(Quantity.HS, partition): values for partition, values in fields.partition_heights.items()}
    rows = _distinct_rows(table, times_s, list(found.values()))
    values = {field: column[rows].astype(np.float32) for field, column in found.items()}
    is_synthetic = any(SYNTHETIC_SOURCE in note for note in table.notes)
    return _Rows(times_s[rows], values, position, is_synthetic, assumed, fields.ignored)


def _read_in_pieces(path: Path) -> _Rows | None:
    """A long text file, a piece at a time under its header: as text, a table takes 15 times its size.

    None where the pieces are not read alike, or one is at fault. The whole table then has the last word.
    """
    size_bytes = path.stat().st_size
    count, pieces, head = math.ceil(size_bytes / PIECE_BYTES), [], b""
    with path.open("rb") as file:
        while count > 1 and (lines := file.readlines(size_bytes // count + 1)):
            content = head + b"".join(lines)
            if content.startswith(b"PK") or b"\0" in content:
                return None
            try:
                table = find_table(content, path.name)
                pieces.append(_read(table))
            except InputError:
                return None
            head = head or b"".join(lines[: table.row_numbers[0] - 1])
            del table
    return _joined(pieces) if pieces else None


def _joined(pieces: list[_Rows]) -> _Rows | None:
    def reading(piece: _Rows) -> object:
        # A lesser kind of period is read only where the best has gaps.
        return piece.assumed, {field for field in piece.values if field.quantity not in TP_PER_PERIOD}

    first, times_s = pieces[0], np.concatenate([piece.times_s for piece in pieces])
    if (np.diff(times_s) <= 0).any() or any(reading(piece) != reading(first) for piece in pieces):
        return None
    places = [piece.position for piece in pieces if piece.position]
    if any(distance_nm(*places[0], *place) > DRIFT_NM for place in places):
        return None
    values = {
        field: np.concatenate(
            [piece.values.get(field, np.full(len(piece.times_s), np.nan, np.float32)) for piece in pieces]
        )
        for field in dict.fromkeys(field for piece in pieces for field in piece.values)
    }
    ignored = set.intersection(*(piece.ignored for piece in pieces))
    return first._replace(times_s=times_s, values=values, ignored=ignored)


def _distinct_rows(table: Table, times_s: Ints, columns: list[Floats]) -> Ints:
    """One row for each time, in order. A time may come again only with the same weather."""
    _, rows, slot = np.unique(times_s, return_index=True, return_inverse=True)
    for values in columns:
        differs = ~np.isclose(values, values[rows[slot]], equal_nan=True)
        if differs.any():
            index = int(np.argmax(differs))
            raise table.fault(
                index,
                table.having(*TIME_ROLES)[0],
                f"row {table.row_numbers[rows[slot[index]]]} has this time too, with other weather. "
                "Give one row for each time, in UTC",
            )
    return rows


def _with_gaps(times_s: Ints, values: Floats) -> tuple[Ints, Floats]:
    """The known values, to be interpolated over short gaps, and a NaN every few hours of each long gap."""
    step_s = np.median(np.diff(times_s)) if len(times_s) > 1 else 0
    times_s, values = times_s[~np.isnan(values)], values[~np.isnan(values)]
    bridged_s = BRIDGED_H * S_PER_H
    marks = [
        np.arange(times_s[gap] + int(bridged_s), times_s[gap + 1], int(bridged_s))
        for gap in np.flatnonzero(np.diff(times_s) > max(bridged_s, 1.5 * step_s))
    ]
    all_s = np.concatenate([times_s, *marks])
    return all_s, np.append(values, np.full(len(all_s) - len(times_s), np.nan)).astype(np.float32)


def _decode(values: Floats, picks: Ints, _window: Grid) -> Floats:
    return values[picks, None, None]
