"""Improves an order that a beam search found, by simulated annealing over the tables."""

import math

import numpy as np

from routing.compiled import kernel
from routing.supply.orders import Order
from routing.supply.search.moves import Costs, visit
from routing.supply.search.rules import NO_DECK_LIMIT, Rules
from routing.supply.search.states import SLACK_H, skip_value
from routing.units import Floats, Ints

_SEED = 1
_START_HEAT, _END_HEAT = 0.25, 0.004  # as shares of the mean value of a visit
_UNVISITED, _BARRED, _PEAK, _HOME = range(4)


def anneal(costs: Costs, rules: Rules, order: Order, depart_h: float, trials: int) -> Order:
    """The best order met in so many random moves. The same input gives the same order."""
    # The stops behind the end are those left out, so moving stops also skips and restores them.
    tour = np.array([*order, rules.end, *(stop for stop in range(1, rules.end) if stop not in order)])
    best, totals, marks = (
        tour.copy(),
        np.zeros((len(tour) + 1, 2)),
        np.zeros((len(tour) + 1, 4), dtype=np.int64),
    )
    totals[0, 0], marks[0, _UNVISITED] = depart_h, rules.allowed
    _anneal(
        costs, rules, tour, tour.copy(), best, totals, marks, np.random.default_rng(_SEED).random((trials, 4))
    )
    return tuple(best[: np.argmax(best == rules.end)].tolist())


@kernel
def _anneal(
    costs: Costs, rules: Rules, tour: Ints, trial: Ints, best: Ints, totals: Floats, marks: Ints, dice: Floats
) -> None:
    size = len(tour)
    value = best_value = _walk(costs, rules, tour, 0, math.inf, totals, marks, True)
    heat, cooling = _START_HEAT * value / size, (_END_HEAT / _START_HEAT) ** (1 / len(dice))
    for throw in dice:
        heat *= cooling
        length = 2 + int(throw[0] ** 2 * (size - 1))
        low = int(throw[1] * (size - length + 1))
        kind = int(throw[2] * 8)
        for offset in range(length):
            if kind < 2:
                trial[low + offset] = tour[low + length - 1 - offset]
            else:  # one to three stops go from one end of the stretch to the other
                turn = (1, -1, 1, -1, 2, -3)[kind - 2]
                trial[low + offset] = tour[low + (offset + turn) % length]
        bar = value - heat * math.log(throw[3] + 1e-12)
        if marks[low, _UNVISITED] >= 0 and _walk(costs, rules, trial, low, bar, totals, marks, False) < bar:
            value = _walk(costs, rules, trial, low, math.inf, totals, marks, True)
            _copy(trial, tour, low, low + length)
            if value < best_value:
                best_value = value
                _copy(tour, best, 0, size)
        else:
            _copy(tour, trial, low, low + length)


@kernel
def _walk(
    costs: Costs, rules: Rules, tour: Ints, start: int, bar: float, totals: Floats, marks: Ints, keep: bool
) -> float:
    """The value of a tour, or infinity from `bar` up. What it spends before `start` is known."""
    time_h, value = totals[start, 0], totals[start, 1]
    unvisited, barred, peak, home = marks[start, 0], marks[start, 1], marks[start, 2], marks[start, 3]
    for turn in range(start, len(tour)):
        stop = tour[turn]
        needed = unvisited if stop == rules.end else unvisited & rules.before[stop]
        if barred >> stop & 1 or needed & rules.mandatory:
            return math.inf
        time_h, added = visit(costs, tour[turn - 1] if turn else 0, stop, time_h)
        value += added
        home += rules.pickup[stop]
        peak = max(peak + rules.deliver[stop], home)
        if (
            time_h > rules.last_start_h[rules.end] + SLACK_H
            or value >= bar
            or NO_DECK_LIMIT < rules.deck < peak
        ):
            return math.inf
        if stop == rules.end:
            for later in range(turn + 1, len(tour) if keep else 0):
                marks[later, _UNVISITED] = -1
            return float(value + skip_value(rules, unvisited))
        unvisited, barred = unvisited & ~(1 << stop), barred | rules.before[stop]
        if keep:
            totals[turn + 1, 0], totals[turn + 1, 1] = time_h, value
            mark = marks[turn + 1]
            mark[_UNVISITED], mark[_BARRED], mark[_PEAK], mark[_HOME] = unvisited, barred, peak, home
    return math.inf


@kernel
def _copy(source: Ints, target: Ints, low: int, high: int) -> None:
    for turn in range(low, high):
        target[turn] = source[turn]
