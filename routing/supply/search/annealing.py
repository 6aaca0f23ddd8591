"""Improves an order that a beam search found, by simulated annealing over the tables."""

import math
from functools import partial

import numpy as np

from routing.compiled import kernel
from routing.parallel import in_parallel
from routing.progress import Progress, silent
from routing.supply.orders import Order
from routing.supply.search.moves import Costs, least_values, visit
from routing.supply.search.rearranging import DICE, nearest_places, rearrange
from routing.supply.search.rules import NO_DECK_LIMIT, Rules
from routing.supply.search.states import SLACK_H, skip_value
from routing.units import Floats, Ints

_START_HEAT, _END_HEAT = 0.25, 0.02  # as shares of the mean value of a visit
_ROUNDS, _RUNS_PER_ROUND, _FRUITLESS_ROUNDS = 5, 2, 2
_UNVISITED, _BARRED, _PEAK, _HOME = range(4)


def anneal(
    costs: Costs, rules: Rules, order: Order, depart_h: float, trials: int, progress: Progress = silent
) -> Order:
    """The best order met in some runs of so many moves. The same input gives the same order.

    Openings make for deep valleys, so several short runs from the best so far beat one long one.
    """
    nearest, least = nearest_places(rules.fastest_h), least_values(costs)

    def run(start: Ints, seed: int) -> tuple[float, float, Ints]:
        best, totals = start.copy(), np.zeros((len(start) + 1, 2))
        marks = np.zeros((len(start) + 1, 4), dtype=np.int64)
        totals[0, 0], marks[0, _UNVISITED] = depart_h, rules.allowed
        dice = np.random.default_rng(seed).random((trials, DICE + 1))
        values = _anneal(costs, rules, nearest, least, start.copy(), start.copy(), best, totals, marks, dice)
        return *values, best

    # The stops behind the end are those left out, so moving stops also skips and restores them.
    tour = np.array([*order, rules.end, *(stop for stop in range(1, rules.end) if stop not in order)])
    fruitless = 0
    for number in range(_ROUNDS):
        progress("Improving the best order", number / _ROUNDS)
        seeds = range(number * _RUNS_PER_ROUND, (number + 1) * _RUNS_PER_ROUND)
        after, before, tour = min(in_parallel(partial(run, tour), seeds), key=lambda found: found[0])
        fruitless = 0 if after < before * (1 - 1e-6) else fruitless + 1
        if fruitless == _FRUITLESS_ROUNDS:
            break
    return tuple(tour[: np.argmax(tour == rules.end)].tolist())


@kernel
def _anneal(
    costs: Costs,
    rules: Rules,
    nearest: Ints,
    least: Floats,
    tour: Ints,
    trial: Ints,
    best: Ints,
    totals: Floats,
    marks: Ints,
    dice: Floats,
) -> tuple[float, float]:
    """The values of the best tour and of the first."""
    size = len(tour)
    value = best_value = first_value = _walk(costs, rules, tour, 0, math.inf, totals, marks, True)
    heat, cooling = _START_HEAT * value / size, (_END_HEAT / _START_HEAT) ** (1 / len(dice))
    for throw in dice:
        heat *= cooling
        low, high = rearrange(trial, nearest, throw)
        if high - low < 2:
            continue
        bar = value - heat * math.log(throw[DICE] + 1e-12)
        if (
            marks[low, _UNVISITED] >= 0
            and totals[low, 1] + _least_from(least, trial, low) < bar
            and _walk(costs, rules, trial, low, bar, totals, marks, False) < bar
        ):
            value = _walk(costs, rules, trial, low, math.inf, totals, marks, True)
            _copy(trial, tour, low, high)
            if value < best_value:
                best_value = value
                _copy(tour, best, 0, size)
        else:
            _copy(tour, trial, low, high)
    return best_value, first_value


@kernel
def _least_from(least: Floats, tour: Ints, start: int) -> float:
    """A bound on what a tour spends from `start` on, at a fraction of the cost of walking it."""
    total, here = 0.0, tour[start - 1] if start else 0
    for stop in tour[start:]:
        total, here = total + least[here, stop], stop
        if stop == len(least) - 1:
            break
    return total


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
