"""The dynamic programme under a speed rule.

A state keeps several ways to be done there, as the cheapest may be too late: its labels. Where a layer has
too many states or labels, the most promising states are kept: a beam search.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from routing.objective import pareto_front
from routing.progress import Progress, silent
from routing.supply.orders import Order
from routing.supply.search.label_steps import PARENT, PLACE, TIME, VALUE, Labels
from routing.supply.search.moves import Costs
from routing.supply.search.narrowing import Narrower
from routing.supply.search.rules import Rules
from routing.supply.search.states import Layer, first_layer, next_layer
from routing.units import Floats, Ints

_FINALISTS = 12


class Beam(NamedTuple):
    """How much a search keeps."""

    extend: Callable[[Costs, Layer, Labels], Labels]
    """Makes the labels of a layer from those before it."""
    states: int
    labels: int
    """The most in a layer."""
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
    costs: Costs, rules: Rules, departures_h: Floats, beam: Beam, progress: Progress = silent
) -> Proposals:
    """The best voyages, and the front of duration against value."""
    layer, narrower = first_layer(rules, departures_h[0], departures_h[-1]), Narrower(costs, rules)
    labels = Labels(np.zeros((len(departures_h), 4)), np.array([0, len(departures_h)]))
    labels.rows[:, TIME] = departures_h
    history: list[Ints] = []
    voyages, ends, is_complete = [], [], True
    for depth in range(1, rules.end + 1):
        progress("Searching the orders", depth / rules.end)
        layer = next_layer(rules, layer)
        labels = beam.extend(costs, layer, labels)
        history.append(labels.rows[:, PARENT : PLACE + 1].astype(np.int32))
        for label in np.flatnonzero(labels.rows[:, PLACE] == rules.end).tolist():
            order, departure = _trace(history, label)
            voyages.append((order, float(departures_h[departure])))
            ends.append(labels.rows[label, : VALUE + 1].tolist())
        alive = np.flatnonzero(np.isfinite(layer.earliest_h))
        width = max(min(beam.states, len(alive) * beam.labels // max(len(labels.rows), 1)), 2)
        if len(alive) > width:
            if beam.gives_up:
                return Proposals([], False, sum(map(len, history)))
            is_complete = False
            narrower.narrow(layer, labels, alive, width)
    arrive_h, value = np.reshape(ends, (-1, 2)).T
    duration_h = arrive_h - [depart_h for _, depart_h in voyages]
    chosen = [*np.argsort(value, kind="stable")[:_FINALISTS], *pareto_front(duration_h, value)]
    return Proposals(list(dict.fromkeys(voyages[end] for end in chosen)), is_complete, sum(map(len, history)))


def _trace(history: list[Ints], label: int) -> tuple[Order, int]:
    """The order that led to a label of the last layer, and the number of its departure."""
    places = []
    for layer in reversed(history):
        label, place = layer[label].tolist()
        places.append(place)
    return tuple(places[:0:-1]), label
