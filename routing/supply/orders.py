"""Orders of visit, as rows of place numbers filled up with the end; and what holds whatever the weather."""

import itertools
import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from routing.supply.cranes import AFTER, DECK
from routing.supply.problem import Problem
from routing.supply.voyage import SAILED
from routing.units import Floats, Ints

Order = tuple[int, ...]
"""The stops visited, numbered from 1."""


def count_orders(problem: Problem) -> int:
    """How many orders the scenario leaves open."""
    stops = problem.scenario.stops
    optional = sum(stop.skip_cost is not None for stop in stops)
    if problem.scenario.order == "fixed":
        return int(2**optional)
    return sum(
        math.comb(optional, skipped) * math.factorial(len(stops) - skipped) for skipped in range(optional + 1)
    )


def every_order(problem: Problem) -> Ints:
    """All orders that the scenario leaves open, sorted so that neighbours begin alike."""
    stops = problem.scenario.stops
    return _every_order(
        tuple(stop.skip_cost is not None for stop in stops), problem.scenario.order == "fixed"
    )


@lru_cache(maxsize=8)
def _every_order(optional: tuple[bool, ...], fixed: bool) -> Ints:
    orders: list[Order] = []
    for kept in itertools.product(*[(True, False) if may_skip else (True,) for may_skip in optional]):
        visited = tuple(itertools.compress(itertools.count(1), kept))
        orders += [visited] if fixed else itertools.permutations(visited)
    return as_rows(sorted(orders), len(optional) + 1)


def as_rows(orders: Sequence[Order], end: int) -> Ints:
    """Orders as the rows that kernels take."""
    return np.array([(*order, *[end] * (end - len(order))) for order in orders], dtype=np.int64).reshape(
        -1, end
    )


def packed_rows(rows: Ints) -> NDArray[np.void]:
    """Each row as one value, for sorting and comparing."""
    return np.asarray(rows.astype(np.uint8).view(f"V{rows.shape[1]}").ravel())


def from_row(row: Ints) -> Order:
    """The order in a row."""
    return tuple(row[row < len(row)].tolist())


def distances_nm(problem: Problem, rows: Ints) -> Floats:
    """The length of each order."""
    starts = np.pad(rows[:, :-1], ((0, 0), (1, 0)))
    return np.asarray(problem.network.legs.distance_nm[starts, rows].sum(axis=1))


def skip_costs(problem: Problem, rows: Ints) -> Floats:
    """The price of the stops that each order leaves out."""
    prices = np.array([0.0, *(stop.skip_cost or 0.0 for stop in problem.scenario.stops), 0.0])
    visited = np.zeros((len(rows), len(prices)), dtype=bool)
    np.put_along_axis(visited, rows, True, axis=1)
    return np.asarray(~visited @ prices)


def rule_breaks(problem: Problem, rows: Ints) -> tuple[Ints, Ints]:
    """For each order SAILED, AFTER or DECK; and the place at which the rule is broken."""
    scenario = problem.scenario
    reasons, places = np.full(len(rows), SAILED), np.zeros(len(rows), dtype=np.int64)
    deliver_m2, pickup_m2 = np.array(
        [(0, 0), *((s.deliver_m2, s.pickup_m2) for s in scenario.stops), (0, 0)]
    ).T
    if deliver_m2.any() or pickup_m2.any():
        path = np.pad(rows, ((0, 0), (1, 0)))
        load_m2 = deliver_m2[rows].sum(axis=1)[:, None] + np.cumsum((pickup_m2 - deliver_m2)[path], axis=1)
        over = load_m2 > scenario.vessel.deck_m2 + 1e-9
        reasons[over.any(axis=1)] = DECK
        places = path[np.arange(len(rows)), over.argmax(axis=1)]
    turn = np.full((len(rows), problem.end + 1), -1)
    np.put_along_axis(turn, rows, np.arange(rows.shape[1]), axis=1)
    for earlier, later in precedences(problem):
        broken = (turn[:, later] >= 0) & (turn[:, earlier] > turn[:, later])
        reasons[broken], places[broken] = AFTER, later
    return reasons, places


def precedences(problem: Problem) -> list[tuple[int, int]]:
    """Pairs of stops of which, if both are visited, the first comes first."""
    number = {stop.name: number for number, stop in enumerate(problem.scenario.stops, start=1)}
    return [(number[name], number[stop.name]) for stop in problem.scenario.stops for name in stop.after]
