"""Kernels that price one vessel's voyage through stops in a given order, and remember what they priced."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.fleet.tables import POLICIES, FleetTables
from routing.supply.search.step_tables import NEVER
from routing.units import Floats, Ints

_KEPT = 300_000
_SLOTS = 1 << 20
_ROUNDING = 1e-6


class Ledger(NamedTuple):
    """The voyages that one thread has priced, and its room to work in."""

    entries: Ints
    """One number."""
    slots: Ints
    """A hash table of entries, each plus one."""
    digest: Ints
    value: Floats
    vessel: Ints
    stops: Ints
    """By entry: the stops in order, and then zeros."""
    struck: Ints
    """Voyages that are not to be chosen, each as its set of stops times 8, plus its vessel."""
    leaving: Floats
    arriving: Floats


def new_ledger(tables: FleetTables, struck: Sequence[int] = (), room: int = _KEPT) -> Ledger:
    """An empty one."""
    return Ledger(
        np.zeros(1, dtype=np.int64),
        np.zeros(_SLOTS if room else 1, dtype=np.int32),
        np.empty(room, dtype=np.int64),
        np.empty(room),
        np.empty(room, dtype=np.int8),
        np.zeros((room, len(tables.duties.deliver) - 2), dtype=np.int8),
        np.array(struck, dtype=np.int64),
        *(np.empty(tables.sailing.shape[1], dtype=np.float32) for _ in range(2)),
    )


@kernel
def fits_deck(tables: FleetTables, vessel: int, stops: Ints) -> bool:
    """Whether the load stays within the deck."""
    duties, load, most = tables.duties, 0.0, 0.0
    for stop in stops:
        most = max(most + duties.deliver[stop], load + duties.pickup[stop])
        load += duties.pickup[stop]
    return bool(most <= tables.deck[vessel] + _ROUNDING)


@kernel
def keeps_rules(tables: FleetTables, vessel: int, stops: Ints) -> bool:
    """Whether the vessel may serve these stops, in this order."""
    duties, seen, closed, here = tables.duties, 0, 0, 0
    for stop in stops:
        if closed >> stop & 1 or not duties.vessels[stop] >> vessel & 1:
            return False
        if duties.in_one_visit and seen & duties.group[stop] and not duties.group[stop] >> here & 1:
            return False
        seen, closed, here = seen | 1 << stop, closed | duties.before[stop], stop
    return fits_deck(tables, vessel, stops)


@kernel
def rough_value(tables: FleetTables, vessel: int, stops: Ints) -> float:
    """The value of the first policy that is home in time: never less than the best. Infinite if none is."""
    row, home_step = tables.row[tables.kind[vessel]], tables.home_step[vessel]
    for policy in range(POLICIES if len(stops) else 0):
        here, step, value = 0, tables.first_step[vessel], 0.0
        for turn in range(len(stops) + 1):
            there = stops[turn] if turn < len(stops) else len(row) - 1
            leg = row[here, there]
            if leg < 0 or not NEVER < step <= home_step:
                step = NEVER
                break
            here, step, value = (
                there,
                tables.next_step[leg, step, policy],
                value + tables.next_value[leg, step, policy],
            )
        if NEVER < step <= home_step:
            return value
    return math.inf if len(stops) else 0.0


@kernel
def best_value(tables: FleetTables, ledger: Ledger, vessel: int, stops: Ints) -> float:
    """The least value over departure, speeds and waiting; infinite for a voyage that breaks a rule."""
    if not len(stops):
        return 0.0
    digest, key = np.int64(vessel + 1), np.int64(vessel)
    for stop in stops:
        digest = (digest ^ digest >> 29 ^ np.int64(stop) << 8) * 0x2545F4914F6CDD1D
        key |= 8 << np.int64(stop)
    for struck in ledger.struck:
        if struck == key:
            return math.inf
    slot = digest >> 33 & len(ledger.slots) - 1
    while ledger.slots[slot]:
        if ledger.digest[ledger.slots[slot] - 1] == digest:
            return float(ledger.value[ledger.slots[slot] - 1])
        slot = slot + 1 & len(ledger.slots) - 1
    value = _optimise(tables, ledger, vessel, stops) if keeps_rules(tables, vessel, stops) else math.inf
    entry = ledger.entries[0]
    if entry < len(ledger.value):
        ledger.entries[0] = ledger.slots[slot] = entry + 1
        ledger.digest[entry], ledger.value[entry], ledger.vessel[entry] = digest, value, vessel
        for turn in range(len(stops)):
            ledger.stops[entry, turn] = stops[turn]
    return value


@kernel
def _optimise(tables: FleetTables, ledger: Ledger, vessel: int, stops: Ints) -> float:
    """A dynamic programme over the steps at which each place is left."""
    kind, home_step, leaving, arriving = (
        tables.kind[vessel],
        tables.home_step[vessel],
        ledger.leaving,
        ledger.arriving,
    )
    row, ceiling = tables.row[kind], rough_value(tables, vessel, stops) * (1 + 1e-5)
    here, low, high = 0, tables.first_step[vessel], min(tables.last_step[vessel], home_step)
    leaving[low : high + 1] = 0.0
    for turn in range(len(stops) + 1):
        there = stops[turn] if turn < len(stops) else len(row) - 1
        leg = row[here, there]
        if leg < 0 or low > high:
            return math.inf
        options = tables.first[leg + 1] - tables.first[leg]
        soonest, latest = low + tables.fewest[leg], min(high + tables.fewest[leg] + options - 1, home_step)
        arriving[soonest : latest + 1] = math.inf
        for slower in range(min(options, latest - soonest + 1)):
            count = min(high - low, latest - soonest - slower) + 1
            into = arriving[soonest + slower : soonest + slower + count]
            _relax(into, leaving[low:], tables.sailing[tables.first[leg] + slower, low:])
        ready, stay, waiting = (
            tables.ready[kind, there],
            tables.stay[kind, there],
            tables.waiting[kind, there],
        )
        low, high = home_step + 1, -1
        for step in range(soonest, latest + 1):
            value, done = arriving[step] + stay[step], ready[step]
            if value <= ceiling and value < math.inf and NEVER < done <= home_step:
                if high < 0:
                    low, high = done, done - 1
                while high < done:
                    high += 1
                    leaving[high] = math.inf
                leaving[done] = min(leaving[done], value)
        # Staying on is worth a look only until it alone costs more than some whole voyage.
        step = low
        while step < home_step and waiting[step] < math.inf and (step < high or leaving[step] < ceiling):
            longer, step = leaving[step] + waiting[step], step + 1
            leaving[step] = min(leaving[step], longer) if step <= high else longer
        here, high = there, max(high, min(step, home_step)) if high >= 0 else high
    least = math.inf
    for step in range(low, high + 1):
        least = min(least, leaving[step])
    return least


@kernel
def _relax(arriving: Floats, leaving: Floats, sailing: Floats) -> None:
    for step in range(len(arriving)):
        value = leaving[step] + sailing[step]
        arriving[step] = value if value < arriving[step] else arriving[step]


@kernel
def price_all(tables: FleetTables, ledger: Ledger, voyages: Ints) -> None:
    """Enter rows of stops, each ended by zeros, in the ledger for every vessel."""
    for stops in voyages:
        length = 0
        while length < len(stops) and stops[length]:
            length += 1
        for vessel in range(len(tables.kind)):
            best_value(tables, ledger, vessel, stops[:length])
