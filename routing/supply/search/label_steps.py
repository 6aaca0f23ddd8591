"""From the labels of one layer of states to those of the next.

A label is one way to be done at a state. Those of state s are the rows from `first[s]` up to
`first[s + 1]`, by rising time. They carry their true time, so no rounding builds up from leg to leg.
"""

import math
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.inlining import inlined
from routing.supply.search.moves import Costs, visit
from routing.supply.search.states import FIRST_LINK, LAST, NO_LINK, SLACK_H, Layer
from routing.units import Floats, Ints

TIME, VALUE, PARENT, PLACE = range(4)


class Labels(NamedTuple):
    """The labels of a layer."""

    rows: Floats
    first: Ints


def undominated(costs: Costs, layer: Layer, earlier: Labels, waiting_rate: float) -> Labels:
    """A label goes if an earlier one could wait at this price an hour, and be no dearer."""
    made = _room(layer, np.diff(earlier.first)[layer.source].sum())
    merged = np.empty((len(earlier.rows) + 1, 4))  # for one state, which no label reaches twice
    _extend_undominated(costs, layer, earlier, made, merged, float(waiting_rate))
    return Labels(made.rows[: made.first[-1]], made.first)


def cheapest_by_cell(costs: Costs, layer: Layer, earlier: Labels, cell_h: float) -> Labels:
    """The cheapest label in each cell of time, as a later one may meet better weather; and the earliest."""
    cells = ((layer.latest_h - layer.earliest_h) / cell_h + 4).sum()
    made = _room(layer, min(np.diff(earlier.first)[layer.source].sum(), cells))
    scratch = np.full((int(layer.latest_h.max(initial=0) / cell_h) + 3, 3), np.inf)
    _extend_by_cell(costs, layer, earlier, made, scratch, cell_h)
    return Labels(made.rows[: made.first[-1]], made.first)


def _room(layer: Layer, count: float) -> Labels:
    return Labels(np.empty((int(count) + 1, 4)), np.zeros(len(layer.keys) + 1, dtype=np.int64))


@kernel
def _extend_undominated(
    costs: Costs, layer: Layer, earlier: Labels, made: Labels, merged: Floats, waiting_rate: float
) -> None:
    for state in range(len(layer.keys)):
        stop, link = layer.keys[state, LAST], layer.keys[state, FIRST_LINK]
        own, count = made.rows[made.first[state] :], 0
        while link != NO_LINK:
            taken = size = 0
            for parent in range(earlier.first[layer.source[link]], earlier.first[layer.source[link] + 1]):
                label = earlier.rows[parent]
                time_h, value = visit(costs, int(label[PLACE]), stop, label[TIME])
                if time_h > layer.latest_h[state] + SLACK_H:
                    break  # who leaves later is never done sooner
                while taken < count and own[taken, TIME] <= time_h:
                    old, taken = own[taken], taken + 1
                    size = _append(merged, size, old[TIME], old[VALUE], old[PARENT], waiting_rate)
                value += label[VALUE] + layer.skip_value[link]
                size = _append(merged, size, time_h, value, float(parent), waiting_rate)
            for old in own[taken:count]:
                size = _append(merged, size, old[TIME], old[VALUE], old[PARENT], waiting_rate)
            for row in range(size):
                _write(own[row], merged[row, TIME], merged[row, VALUE], merged[row, PARENT], stop)
            count, link = size, layer.next_link[link]
        _close(layer, made, state, count)


@inlined
@kernel
def _append(rows: Floats, size: int, time_h: float, value: float, parent: float, waiting_rate: float) -> int:
    """Put a label after earlier ones, unless the last of them dominates it. Returns their new number."""
    if size:
        last = rows[size - 1]
        if last[VALUE] + waiting_rate * (time_h - last[TIME]) <= value + 1e-11 * (1 + abs(value)):
            return size
        size -= time_h <= last[TIME] + 1e-9
    rows[size, TIME], rows[size, VALUE], rows[size, PARENT] = time_h, value, parent
    return size + 1


@kernel
def _extend_by_cell(
    costs: Costs, layer: Layer, earlier: Labels, made: Labels, cells: Floats, cell_h: float
) -> None:
    for state in range(len(layer.keys)):
        stop, link = layer.keys[state, LAST], layer.keys[state, FIRST_LINK]
        own, count, low, high = made.rows[made.first[state] :], 0, len(cells), -1
        own[0, TIME] = math.inf
        while link != NO_LINK:
            for parent in range(earlier.first[layer.source[link]], earlier.first[layer.source[link] + 1]):
                label = earlier.rows[parent]
                time_h, value = visit(costs, int(label[PLACE]), stop, label[TIME])
                if time_h > layer.latest_h[state] + SLACK_H:
                    break
                value += label[VALUE] + layer.skip_value[link]
                number = math.ceil((time_h - SLACK_H) / cell_h)
                cell = cells[number]
                if value < cell[VALUE] or (value == cell[VALUE] and time_h < cell[TIME]):
                    cell[TIME], cell[VALUE], cell[PARENT] = time_h, value, parent
                    low, high = min(low, number), max(high, number)
                if time_h < own[0, TIME] or (time_h == own[0, TIME] and value < own[0, VALUE]):
                    _write(own[0], time_h, value, float(parent), stop)
            link = layer.next_link[link]
        # The earliest keeps every window within reach that any way could reach.
        count += high >= 0 and own[0, TIME] < cells[low, TIME]
        for cell in cells[low : high + 1]:
            if cell[VALUE] < math.inf:
                _write(own[count], cell[TIME], cell[VALUE], cell[PARENT], stop)
                cell[VALUE] = math.inf
                count += 1
        _close(layer, made, state, count)


@inlined
@kernel
def _write(label: Floats, time_h: float, value: float, parent: float, place: int) -> None:
    label[TIME], label[VALUE], label[PARENT], label[PLACE] = time_h, value, parent, place


@inlined
@kernel
def _close(layer: Layer, made: Labels, state: int, count: int) -> None:
    layer.earliest_h[state] = made.rows[made.first[state], TIME] if count else math.inf
    made.first[state + 1] = made.first[state] + count
