"""The states of the dynamic programmes, a layer for each number of visits.

A state is the stops still open, the last place, and two figures of deck load. Only states that can
be reached in time, and from which every mandatory stop can still be reached, are made.
"""

import math
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from routing.compiled import kernel
from routing.inlining import inlined
from routing.supply.cranes import next_start
from routing.supply.search.rules import NO_DECK_LIMIT, Rules
from routing.units import Floats, Ints

OPEN, LAST, PEAK, HOME, FIRST_LINK = range(5)
"""PEAK is the highest load so far if nothing more were delivered, and HOME the pickups on board."""
NO_LINK = -1
SLACK_H = 1e-6


class Layer(NamedTuple):
    """States, and the links by which each is reached from the layer before."""

    keys: Ints
    earliest_h: Floats
    """When the state's place can first be left. Infinite for a state that is given up."""
    latest_h: Floats
    source: Ints
    next_link: Ints
    skip_value: Floats
    """By link: the price of the stops that it leaves out for good."""


def first_layer(rules: Rules, earliest_h: float, latest_h: float) -> Layer:
    """The base, which may be left between two times."""
    keys, no_links = (
        np.array([[rules.allowed, 0, 0, 0, NO_LINK]], dtype=np.int64),
        np.zeros(0, dtype=np.int64),
    )
    return Layer(keys, np.array([earliest_h]), np.array([latest_h]), no_links, no_links, np.zeros(0))


def next_layer(rules: Rules, layer: Layer) -> Layer:
    """The states one visit on. The end counts as a visit, after which none follows."""
    alive = np.flatnonzero(np.isfinite(layer.earliest_h) & (layer.keys[:, LAST] != rules.end))
    successors = np.empty_like(alive)
    most = _find_successors(rules, layer, alive, successors)
    made = Layer(
        np.empty((most, 5), dtype=np.int64),
        *(np.empty(most, dtype=kind) for kind in (float, float, np.int64, np.int64, float)),
    )
    slots = np.full(1 << (most + most // 2).bit_length(), -1, dtype=np.int32)
    states, links = _expand(rules, layer, alive, successors, made, slots)
    kept = np.flatnonzero(made.keys[:states, FIRST_LINK] != NO_LINK)
    return Layer._make([*(array[kept] for array in made[:3]), *(array[:links] for array in made[3:])])


@kernel
def _find_successors(rules: Rules, layer: Layer, alive: Ints, successors: Ints) -> int:
    """For each state that is alive, the places that may come next; and their number in all.

    Windows rule most out, and counting first keeps the hash table small enough for the processor's cache.
    """
    count = 0
    for number, source in enumerate(alive):
        key, chosen = layer.keys[source], 0
        urgent, left = _most_urgent(rules, key[OPEN]), key[OPEN] | 1 << rules.end
        while left:
            stop, left = _lowest(left)
            if _dropped(rules, key, stop) & rules.mandatory:
                continue
            ready_h = layer.earliest_h[source] + rules.fastest_h[key[LAST], stop]
            if ready_h > rules.last_start_h[stop] + SLACK_H:
                continue
            if stop != rules.end and urgent not in (0, stop):
                ready_h = _done_h(rules, stop, ready_h) + rules.shortest_h[stop, urgent]
                if ready_h > rules.last_start_h[urgent] + SLACK_H:
                    continue
            chosen, count = chosen | 1 << stop, count + 1
        successors[number] = chosen
    return count


@kernel
def _expand(
    rules: Rules, layer: Layer, alive: Ints, successors: Ints, made: Layer, slots: Ints
) -> tuple[int, int]:
    states = links = 0
    for number, source in enumerate(alive):
        key, left = layer.keys[source], successors[number]
        while left:
            stop, left = _lowest(left)
            dropped = _dropped(rules, key, stop)
            ready_h = layer.earliest_h[source] + rules.fastest_h[key[LAST], stop]
            still_open = key[OPEN] & ~dropped & ~(1 << stop)
            peak = home = 0
            if stop != rules.end:
                ready_h = _done_h(rules, stop, ready_h)
                peak, home = _load_after(rules, key, stop, still_open)
                if peak < 0:
                    continue
            state = _find(made.keys, slots, still_open, stop, peak, home, states)
            if state == states:
                states += 1
                made.earliest_h[state], made.latest_h[state] = math.inf, _latest_h(rules, still_open, stop)
            if ready_h <= made.latest_h[state] + SLACK_H:
                made.earliest_h[state] = min(made.earliest_h[state], ready_h)
                made.source[links], made.next_link[links] = source, made.keys[state, FIRST_LINK]
                made.skip_value[links] = skip_value(rules, dropped)
                made.keys[state, FIRST_LINK] = links
                links += 1
    return states, links


@inlined
@kernel
def skip_value(rules: Rules, stops: int) -> float:
    """The price of leaving out some stops."""
    total = 0.0
    while stops:
        stop, stops = _lowest(stops)
        total += rules.skip_value[stop]
    return total


@inlined
@kernel
def _lowest(stops: int) -> tuple[int, int]:
    """The first of a set of stops, and the rest."""
    return trailing_zeros(stops), stops & stops - 1


@inlined
@kernel
def _dropped(rules: Rules, key: Ints, stop: int) -> int:
    """The open stops that going to `stop` leaves out for good."""
    return int(key[OPEN] if stop == rules.end else key[OPEN] & rules.before[stop])


@inlined
@kernel
def _done_h(rules: Rules, stop: int, arrive_h: float) -> float:
    return float(next_start(rules.cranes, stop, arrive_h - SLACK_H)[0] + rules.cranes.service_h[stop])


@inlined
@kernel
def _most_urgent(rules: Rules, still_open: int) -> int:
    urgent, last_start_h, left = 0, math.inf, still_open & rules.mandatory
    while left:
        stop, left = _lowest(left)
        if rules.last_start_h[stop] < last_start_h:
            urgent, last_start_h = stop, rules.last_start_h[stop]
    return urgent


@inlined
@kernel
def _latest_h(rules: Rules, still_open: int, here: int) -> float:
    until_h = rules.last_start_h[rules.end]
    if here == rules.end:
        return float(until_h)
    latest_h, needed_h = until_h - rules.shortest_h[here, rules.end], rules.entry_h[rules.end]
    left = still_open & rules.mandatory
    while left:
        stop, left = _lowest(left)
        latest_h = min(latest_h, rules.last_start_h[stop] - rules.shortest_h[here, stop])
        needed_h += rules.entry_h[stop]
    return float(min(latest_h, until_h - needed_h))


@inlined
@kernel
def _load_after(rules: Rules, key: Ints, stop: int, still_open: int) -> tuple[int, int]:
    """PEAK and HOME after a visit, or -1. Loads too low ever to matter are raised to one value."""
    if rules.deck == NO_DECK_LIMIT:
        return 0, 0
    home = key[HOME] + rules.pickup[stop]
    peak = max(key[PEAK] + rules.deliver[stop], home)
    must_deliver = may_deliver = may_pick_up = 0
    for other in range(1, rules.end):
        if still_open >> other & 1:
            must_deliver += rules.deliver[other] * (rules.mandatory >> other & 1)
            may_deliver += rules.deliver[other]
            may_pick_up += rules.pickup[other]
    if peak + must_deliver > rules.deck:
        return -1, -1
    return max(peak, rules.deck - may_deliver), max(home, rules.deck - may_deliver - may_pick_up)


@inlined
@kernel
def _find(keys: Ints, slots: Ints, still_open: int, last: int, peak: int, home: int, count: int) -> int:
    """The number of a state in an open-addressed hash table; a new one gets `count`."""
    mixed = ((still_open << 6 | last) + peak * 1_000_003 + home * 998_244_353) * 0x2545F4914F6CDD1D
    slot = (mixed >> 32 ^ mixed >> 47) & len(slots) - 1
    while slots[slot] >= 0:
        key = keys[slots[slot]]
        if key[OPEN] == still_open and key[LAST] == last and key[PEAK] == peak and key[HOME] == home:
            return int(slots[slot])
        slot = slot + 1 & len(slots) - 1
    slots[slot] = count
    key = keys[count]
    key[OPEN], key[LAST], key[PEAK], key[HOME], key[FIRST_LINK] = still_open, last, peak, home, NO_LINK
    return count
