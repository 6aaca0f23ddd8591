"""A table of weather at one point, as the blocks of a forecast."""

from functools import partial
from pathlib import Path

import numpy as np

from routing import sheets
from routing.units import S_PER_H, Floats, Ints
from routing.weather import limits
from routing.weather.grid import Grid
from routing.weather.inventory import Block, Field, Inventory, Quantity
from routing.weather.point.fields import Fields
from routing.weather.point.headings import TIME_ROLES
from routing.weather.point.place import read_position
from routing.weather.point.table import Table, find_table
from routing.weather.point.times import read_times

BRIDGED_H = 6.0


def scan_series(path: Path) -> Inventory:
    """Read a CSV file or a workbook. It is small beside a grid, so its values are kept."""
    limits.check_size(path.name, path.stat().st_size, sheets.MAX_BYTES)
    table = find_table(path.read_bytes(), path.name)
    times_s, has_zone = read_times(table)
    fields, position = Fields(table), read_position(table)
    inventory = Inventory(
        sources={path.name}, ignored=fields.ignored, assumed=set(fields.assumed), is_placed=bool(position)
    )
    if not has_zone:
        inventory.assumed.add("No time zone is stated, so UTC is assumed.")
    if not position:
        inventory.assumed.add("No position is stated, so the series stands for everywhere.")
    grid = Grid.from_axes(*np.array(position or (0.0, 0.0))[:, None])
    found = {Field(quantity): values for quantity, values in fields.values.items()}
    found |= {Field(Quantity.HS, partition): values for partition, values in fields.partition_heights.items()}
    rows = _distinct_rows(table, times_s, list(found.values()))
    for (quantity, partition), values in found.items():
        if not np.isnan(values).all():
            kept_s, kept = _with_gaps(times_s[rows], values[rows])
            inventory.blocks.append(Block(quantity, 0, grid, kept_s, None, partial(_decode, kept), partition))
    return inventory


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
