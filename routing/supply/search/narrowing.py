"""Which states a beam search keeps."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.supply.search.label_steps import VALUE, Labels
from routing.supply.search.moves import Costs, least_values
from routing.supply.search.rules import Rules
from routing.supply.search.states import LAST, OPEN, Layer
from routing.units import Floats, Ints

_CHEAPEST_SHARE = 0.75


class _Entries(NamedTuple):
    """By place: the places from which it can be entered, the cheapest first; and what each costs."""

    nearest: Ints
    price: Floats
    skip_price: Floats


class Narrower:
    """Keeps the cheapest states, and the earliest, which are the likeliest to get through."""

    def __init__(self, costs: Costs, rules: Rules) -> None:
        self._costs, self._rules = costs, rules

    def narrow(self, layer: Layer, labels: Labels, alive: Ints, width: int) -> None:
        """Give up all but `width` of the states that are `alive`, or fewer."""
        kept, cheapest = np.zeros(len(layer.keys), dtype=bool), int(_CHEAPEST_SHARE * width)
        for scores, entries, count in (
            (np.minimum.reduceat(labels.rows[:, VALUE], labels.first[alive]), self._by_value, cheapest),
            (layer.earliest_h[alive], self._by_time, width - cheapest),
        ):
            _add_bounds(self._rules, layer.keys, alive, entries, scores)
            kept[alive[np.argpartition(scores, count)[:count]]] = True
        layer.earliest_h[~kept] = np.inf

    @cached_property
    def _by_value(self) -> _Entries:
        return _entries(least_values(self._costs), self._rules.skip_value)

    @cached_property
    def _by_time(self) -> _Entries:
        service_h = np.append(self._rules.cranes.service_h, 0.0)
        return _entries(self._rules.fastest_h + service_h, np.zeros_like(service_h))


def _entries(price: Floats, skip_price: Floats) -> _Entries:
    return _Entries(np.argsort(price.T, axis=1).copy(), np.sort(price.T, axis=1).copy(), skip_price)


@kernel
def _add_bounds(rules: Rules, keys: Ints, alive: Ints, entries: _Entries, scores: Floats) -> None:
    """Every place still open must be entered from the last one or another open one, or else be skipped."""
    for number in range(len(alive)):
        key = keys[alive[number]]
        sources = key[OPEN] | 1 << key[LAST]
        for place in range(1, rules.end + 1 if key[LAST] != rules.end else 0):
            if place == rules.end or key[OPEN] >> place & 1:
                rank = 0
                while not sources >> entries.nearest[place, rank] & 1:
                    rank += 1
                price = entries.price[place, rank]
                is_optional = place != rules.end and not rules.mandatory >> place & 1
                scores[number] += min(price, entries.skip_price[place]) if is_optional else price
