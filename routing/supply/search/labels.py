"""The dynamic programme under a speed rule.

A state keeps, for each time step, the cheapest way to be done there: a label. Labels carry their true
time, so no rounding builds up from leg to leg. Where a layer has too many states, the most promising
are kept: a beam search.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.progress import Progress, silent
from routing.supply.objective import pareto_front
from routing.supply.orders import Order
from routing.supply.search.leg_tables import FUEL_KG, HOURS
from routing.supply.search.moves import Costs, visit
from routing.supply.search.rules import Rules
from routing.supply.search.states import (
    FIRST_LINK,
    LAST,
    NO_LINK,
    OPEN,
    SLACK_H,
    Layer,
    first_layer,
    next_layer,
)
from routing.units import Floats, Ints

KEEP_ALL = math.nan
TIME, VALUE, PARENT, PLACE = range(4)
_FINALISTS = 12


class Beam(NamedTuple):
    """How much a search keeps."""

    width: int
    """States in a layer."""
    waiting_rate: float
    """A label goes if an earlier one could wait at this price an hour and be no dearer; or KEEP_ALL."""
    gives_up: bool = False
    """Whether to stop rather than to drop a state."""


@dataclass(frozen=True)
class Proposals:
    """Orders with their departures, the best first."""

    voyages: list[tuple[Order, float]]
    is_complete: bool
    work: int
    """The labels made."""


def search_labels(
    costs: Costs, rules: Rules, departures_h: Floats, step_h: float, beam: Beam, progress: Progress = silent
) -> Proposals:
    """The best voyages, and the front of duration against value."""
    layer = first_layer(rules, departures_h[0], departures_h[-1])
    labels: Floats = np.zeros((len(departures_h), 4))
    labels[:, TIME] = departures_h
    first, history, finished, is_complete = np.array([0, len(labels)]), [labels], [], True
    cells = np.full((int(rules.last_start_h[-1] / step_h) + 3, 3), np.inf)
    for depth in range(1, rules.end + 1):
        progress("Searching the orders", depth / rules.end)
        layer, earlier, earlier_first = next_layer(rules, layer), labels, first
        most = min(
            np.diff(first)[layer.source].sum(), ((layer.latest_h - layer.earliest_h) / step_h + 3).sum()
        )
        labels, first = np.empty((int(most) + 1, 4)), np.empty(len(layer.keys) + 1, dtype=np.int64)
        _extend(costs, layer, earlier, earlier_first, labels, first, cells, step_h, beam.waiting_rate)
        labels = labels[: first[-1]].copy()
        history.append(labels)
        finished += [(depth, label) for label in np.flatnonzero(labels[:, PLACE] == rules.end).tolist()]
        alive = np.flatnonzero(np.isfinite(layer.earliest_h))
        if len(alive) > beam.width:
            if beam.gives_up:
                return Proposals([], False, sum(map(len, history)))
            is_complete = False
            _narrow(costs, rules, layer, labels, first, alive, beam.width)
    voyages = [_trace(history, *end) for end in finished]
    arrive_h, value = np.array([history[depth][label, :2] for depth, label in finished]).reshape(-1, 2).T
    duration_h = arrive_h - [depart_h for _, depart_h in voyages]
    chosen = [*np.argsort(value, kind="stable")[:_FINALISTS], *pareto_front(duration_h, value)]
    return Proposals(list(dict.fromkeys(voyages[end] for end in chosen)), is_complete, sum(map(len, history)))


def _trace(history: list[Floats], depth: int, label: int) -> tuple[Order, float]:
    places = []
    for labels in history[depth:0:-1]:
        places.append(int(labels[label, PLACE]))
        label = int(labels[label, PARENT])
    return tuple(places[:0:-1]), float(history[0][label, TIME])


def _narrow(
    costs: Costs, rules: Rules, layer: Layer, labels: Floats, first: Ints, alive: Ints, width: int
) -> None:
    """Give up all but the cheapest states, and the earliest, which are the likeliest to get through."""
    rates, spent = costs.rates, costs.table.spent
    by_leg = (spent[..., FUEL_KG:] @ np.array(rates[:3]) + rates.hour * spent[..., HOURS]).min(axis=(1, 2))
    values = np.append(by_leg + rates.nm * costs.table.distance_nm, np.inf)[costs.table.row]
    service_h = np.append(rules.cranes.service_h, 0.0)
    kept = np.zeros(len(layer.keys), dtype=bool)
    for so_far, entry, unless, share in (
        (
            np.minimum.reduceat(labels[:, VALUE], first[alive]),
            values + rates.hour * service_h,
            rules.skip_value,
            0.75,
        ),
        (layer.earliest_h[alive], rules.fastest_h + service_h, 0 * service_h, 0.25),
    ):
        nearest = np.argsort(entry.T, axis=1).copy()
        _add_bounds(
            rules,
            layer.keys,
            alive,
            nearest,
            np.take_along_axis(entry.T, nearest, axis=1).copy(),
            unless,
            so_far,
        )
        count = int(share * width)
        kept[alive[np.argpartition(so_far, count)[:count]]] = True
    layer.earliest_h[~kept] = np.inf


@kernel
def _add_bounds(
    rules: Rules, keys: Ints, alive: Ints, nearest: Ints, entry: Floats, skip_value: Floats, scores: Floats
) -> None:
    """Every place still open must be entered from the last one or another open one, or else be skipped."""
    for number in range(len(alive)):
        key = keys[alive[number]]
        sources = key[OPEN] | 1 << key[LAST]
        for place in range(1, rules.end + 1 if key[LAST] != rules.end else 0):
            if place == rules.end or key[OPEN] >> place & 1:
                rank = 0
                while not sources >> nearest[place, rank] & 1:
                    rank += 1
                is_optional = place != rules.end and not rules.mandatory >> place & 1
                scores[number] += (
                    min(entry[place, rank], skip_value[place]) if is_optional else entry[place, rank]
                )


@kernel
def _extend(
    costs: Costs,
    layer: Layer,
    earlier: Floats,
    earlier_first: Ints,
    labels: Floats,
    first: Ints,
    cells: Floats,
    step_h: float,
    waiting_rate: float,
) -> None:
    count = 0
    for state in range(len(layer.keys)):
        stop, link = layer.keys[state, LAST], layer.keys[state, FIRST_LINK]
        low, high = len(cells), -1
        while link != NO_LINK:
            for parent in range(earlier_first[layer.source[link]], earlier_first[layer.source[link] + 1]):
                label = earlier[parent]
                time_h, value = visit(costs, int(label[PLACE]), stop, label[TIME])
                if time_h > layer.latest_h[state] + SLACK_H:
                    break  # who leaves later is never done sooner
                value += label[VALUE] + layer.skip_value[link]
                step = math.ceil((time_h - SLACK_H) / step_h)
                cell = cells[step]
                if value < cell[VALUE] or (value == cell[VALUE] and time_h < cell[TIME]):
                    cell[TIME], cell[VALUE], cell[PARENT] = time_h, value, parent
                    low, high = min(low, step), max(high, step)
            link = layer.next_link[link]
        first[state], bar = count, math.inf
        for step in range(low, high + 1):
            cell = cells[step]
            if cell[VALUE] < math.inf and not cell[VALUE] - waiting_rate * cell[TIME] >= bar:
                label = labels[count]
                label[TIME], label[VALUE], label[PARENT], label[PLACE] = (
                    cell[TIME],
                    cell[VALUE],
                    cell[PARENT],
                    stop,
                )
                bar = cell[VALUE] - waiting_rate * cell[TIME] - 1e-11 * (1 + abs(cell[VALUE]))
                count += 1
            cell[VALUE] = math.inf
        layer.earliest_h[state] = labels[first[state], TIME] if count > first[state] else math.inf
    first[len(layer.keys)] = count
