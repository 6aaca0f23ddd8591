"""Ruin and recreate under simulated annealing, after Christiaens and Vanden Berghe (2020).

Some stops are taken out, and put back one by one. Places for a stop are ranked roughly, and the best few
are priced exactly. Every voyage that is priced stays in the ledger, for the set partitioning to choose from.
"""

import math
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.fleet.tables import FleetTables
from routing.fleet.voyages import Ledger, best_value, keeps_rules, rough_value
from routing.units import Floats, Ints

_PRICED = 3
_MOST_REMOVED = 14
_BLINK_SHARE = 0.03
_EAGER_SHARE = 0.2


class Sharing(NamedTuple):
    """By vessel: its stops in order, how many there are, and their value."""

    stops: Ints
    length: Ints
    value: Floats


class Chain(NamedTuple):
    """One thread's walk."""

    current: Sharing
    trial: Sharing
    best: Sharing
    skip_value: Floats
    """As the duties', but finite."""
    nearest: Ints
    """By place: the stops, the nearest first."""
    random: Ints
    """One number: the generator's state."""
    waiting: Ints
    keys: Floats
    scratch: Ints
    offers: Floats


def no_voyages(tables: FleetTables) -> Sharing:
    """Every vessel stays at the base."""
    vessels, stops = len(tables.kind), len(tables.duties.deliver) - 2
    return Sharing(
        np.zeros((vessels, stops), dtype=np.int8), np.zeros(vessels, dtype=np.int64), np.zeros(vessels)
    )


def new_chain(tables: FleetTables, start: Sharing, skip_value: Floats, seed: int) -> Chain:
    """A walk from `start`."""
    places = len(skip_value)
    current, trial, best = (Sharing._make(array.copy() for array in start) for _ in range(3))
    return Chain(
        current,
        trial,
        best,
        skip_value,
        1 + np.argsort(tables.duties.apart[:, 1:-1], axis=1, kind="stable"),
        np.array([seed | 1], dtype=np.int64),
        np.zeros(places, dtype=np.int64),
        np.zeros(places),
        np.zeros(places, dtype=np.int8),
        np.zeros((_PRICED + 1, 3)),
    )


@kernel
def walk(tables: FleetTables, ledger: Ledger, chain: Chain, temperatures: Floats) -> None:
    """One ruin and recreation at each temperature."""
    current, best = total(chain.current, chain.skip_value), total(chain.best, chain.skip_value)
    for temperature in temperatures:
        _copy(chain.current, chain.trial)
        _ruin(tables, ledger, chain)
        _recreate(tables, ledger, chain)
        value = total(chain.trial, chain.skip_value)
        if value < current - temperature * math.log(_uniform(chain)):
            current = value
            _copy(chain.trial, chain.current)
        if value < best:
            best = value
            _copy(chain.trial, chain.best)


@kernel
def total(sharing: Sharing, skip_value: Floats) -> float:
    """The voyages' value, and the price of the stops that none serves."""
    served, value = _served(sharing), 0.0
    for vessel in range(len(sharing.length)):
        value += sharing.value[vessel]
    for stop in range(1, len(skip_value) - 1):
        value += 0.0 if served >> stop & 1 else skip_value[stop]
    return value


@kernel
def _ruin(tables: FleetTables, ledger: Ledger, chain: Chain) -> None:
    trial, stops, vessels = chain.trial, len(chain.skip_value) - 2, len(tables.kind)
    way, count, gone = _uniform(chain), 1 + _below(chain, min(stops, _MOST_REMOVED)), 0
    centre, vessel, other = 1 + _below(chain, stops), _below(chain, vessels), _below(chain, vessels)
    if way < 0.35:  # stops near each other
        for rank in range(count):
            gone |= 1 << chain.nearest[centre, rank]
    elif way < 0.7:  # a string from each of the voyages that pass near a stop
        cut = 0
        for near in chain.nearest[centre]:
            vessel, turn = _find(trial, near)
            if vessel >= 0 and not cut >> vessel & 1 and count > 0:
                length = 1 + _below(chain, min(trial.length[vessel], count))
                first = min(max(turn - _below(chain, length), 0), trial.length[vessel] - length)
                gone |= _set_of(trial.stops[vessel, first : first + length])
                cut, count = cut | 1 << vessel, count - length
    elif way < 0.85:
        for _ in range(1 + count // 2):
            gone |= 1 << 1 + _below(chain, stops)
    elif way < 0.9:
        gone = _set_of(trial.stops[vessel, : trial.length[vessel]])
    else:  # two vessels swap voyages; or one sails its own the other way round
        _swap(trial, vessel, other, chain.scratch)
        gone = 1 << centre
        trial.value[vessel] = trial.value[other] = math.nan
    for stop in range(1, stops + 1):
        gone |= tables.duties.group[stop] if gone >> stop & 1 else 0
    for vessel in range(vessels):
        own, length = trial.stops[vessel], 0
        for turn in range(trial.length[vessel]):
            own[length] = own[turn]
            length += not gone >> own[turn] & 1 and tables.duties.vessels[own[turn]] >> vessel & 1 == 1
        if length < trial.length[vessel] or math.isnan(trial.value[vessel]):
            value = best_value(tables, ledger, vessel, own[:length])
            trial.length[vessel], trial.value[vessel] = (length, value) if value < math.inf else (0, 0.0)


@kernel
def _recreate(tables: FleetTables, ledger: Ledger, chain: Chain) -> None:
    duties, served, way, count = tables.duties, _served(chain.trial), _uniform(chain), 0
    musts_first, keys = _uniform(chain) < 0.6, chain.keys
    for stop in range(1, len(keys) - 1):
        if not served >> stop & 1:
            size, far = max(duties.deliver[stop], duties.pickup[stop]), duties.apart[0, stop]
            weight = 1.0 if way < 0.5 else size if way < 0.7 else far if way < 0.9 else 1 / (far + 1e-9)
            key = (0.2 + _uniform(chain)) * (weight + 1e-9)
            key = -1 / key if musts_first and duties.skip_value[stop] < math.inf else key
            place, count = count, count + 1
            while place and keys[place - 1] < key:
                keys[place], chain.waiting[place], place = (
                    keys[place - 1],
                    chain.waiting[place - 1],
                    place - 1,
                )
            keys[place], chain.waiting[place] = key, stop
    # Stops that are too dear one by one may pay together, so now and then their price is ignored.
    is_eager = _uniform(chain) < _EAGER_SHARE
    for stop in chain.waiting[:count]:
        _insert(tables, ledger, chain, stop, math.inf if is_eager else chain.skip_value[stop])


@kernel
def _insert(tables: FleetTables, ledger: Ledger, chain: Chain, stop: int, most: float) -> None:
    """Put a stop where it adds least, if that is less than `most`."""
    trial, offers, scratch, kept, holder = chain.trial, chain.offers, chain.scratch, 0, -1
    for vessel in range(len(tables.kind) if tables.duties.group[stop] != 1 << stop else 0):
        if _set_of(trial.stops[vessel, : trial.length[vessel]]) & tables.duties.group[stop]:
            holder = vessel
    for vessel in range(len(tables.kind)):
        if holder not in (-1, vessel) or not tables.duties.vessels[stop] >> vessel & 1:
            continue
        before = min(rough_value(tables, vessel, trial.stops[vessel, : trial.length[vessel]]), 1e30)
        for turn in range(trial.length[vessel] + 1):
            longer = scratch[: _with(trial, vessel, turn, stop, scratch)]
            if _uniform(chain) < _BLINK_SHARE or not keeps_rules(tables, vessel, longer):
                continue
            added, place = rough_value(tables, vessel, longer) - before, kept
            if added < math.inf:
                while place and offers[place - 1, 0] > added:
                    for column in range(3):
                        offers[place, column] = offers[place - 1, column]
                    place -= 1
                offers[place, 0], offers[place, 1], offers[place, 2] = added, vessel, turn
                kept = min(kept + 1, _PRICED)
    chosen, chosen_value = -1, 0.0
    for offer in range(kept):
        vessel = int(offers[offer, 1])
        longer = scratch[: _with(trial, vessel, int(offers[offer, 2]), stop, scratch)]
        value = best_value(tables, ledger, vessel, longer)
        if value - trial.value[vessel] < most:
            chosen, chosen_value, most = offer, value, value - trial.value[vessel]
    if chosen >= 0:
        vessel = int(offers[chosen, 1])
        longer = scratch[: _with(trial, vessel, int(offers[chosen, 2]), stop, scratch)]
        for turn in range(len(longer)):
            trial.stops[vessel, turn] = longer[turn]
        trial.length[vessel], trial.value[vessel] = len(longer), chosen_value


@kernel
def _with(sharing: Sharing, vessel: int, turn: int, stop: int, scratch: Ints) -> int:
    """Write a voyage with one more stop into `scratch`, and give its length."""
    for other in range(sharing.length[vessel]):
        scratch[other + (other >= turn)] = sharing.stops[vessel, other]
    scratch[turn] = stop
    return int(sharing.length[vessel] + 1)


@kernel
def _swap(sharing: Sharing, vessel: int, other: int, scratch: Ints) -> None:
    stops, length = sharing.stops, sharing.length[vessel]
    for turn in range(length):
        scratch[turn] = stops[vessel, turn if vessel != other else length - 1 - turn]
    for turn in range(sharing.length[other]):
        stops[vessel, turn] = stops[other, turn]
    for turn in range(length):
        stops[other, turn] = scratch[turn]
    sharing.length[vessel] = sharing.length[other]
    sharing.length[other] = length


@kernel
def _copy(source: Sharing, target: Sharing) -> None:
    for vessel in range(len(source.length)):
        target.length[vessel], target.value[vessel] = source.length[vessel], source.value[vessel]
        for turn in range(source.length[vessel]):
            target.stops[vessel, turn] = source.stops[vessel, turn]


@kernel
def _find(sharing: Sharing, stop: int) -> tuple[int, int]:
    """The vessel that serves a stop and its turn, or -1."""
    for vessel in range(len(sharing.length)):
        for turn in range(sharing.length[vessel]):
            if sharing.stops[vessel, turn] == stop:
                return vessel, turn
    return -1, -1


@kernel
def _served(sharing: Sharing) -> int:
    served = 0
    for vessel in range(len(sharing.length)):
        served |= _set_of(sharing.stops[vessel, : sharing.length[vessel]])
    return served


@kernel
def _set_of(stops: Ints) -> int:
    members = 0
    for stop in stops:
        members |= 1 << int(stop)
    return members


@kernel
def _uniform(chain: Chain) -> float:
    """Between 0 and 1, by Knuth's linear congruence. Each chain has its own, whichever thread runs it."""
    chain.random[0] = chain.random[0] * 6364136223846793005 + 1442695040888963407
    return float(((chain.random[0] >> 32 & 0xFFFFFFFF) + 0.5) / 2**32)


@kernel
def _below(chain: Chain, count: int) -> int:
    return int(_uniform(chain) * count)
