"""What an order must obey, in the form that the dynamic programmes read. A set of stops is a bit mask."""

from typing import NamedTuple

import numpy as np

from routing.objective import Rates
from routing.supply.cranes import Cranes
from routing.supply.orders import Order, precedences
from routing.supply.problem import Problem
from routing.units import Flags, Floats, Ints

NO_DECK_LIMIT = -1
_PER_M2 = 10**6  # loads are whole numbers, so that equal loads are equal states


class Rules(NamedTuple):
    """Arrays are by place. Bit j of a mask is stop j."""

    end: int
    allowed: int
    mandatory: int
    before: Ints
    """The stops that cannot follow this one."""
    skip_value: Floats
    deliver: Ints
    pickup: Ints
    deck: int
    fastest_h: Floats
    shortest_h: Floats
    """By (from, to): no leg is faster than the one, and no chain of legs faster than the other."""
    entry_h: Floats
    """The least time in which a place can be reached from another and served."""
    last_start_h: Floats
    cranes: Cranes


def open_legs(problem: Problem) -> Flags:
    """By (from, to): the legs that some order could use, by `after`, `order` and the windows."""
    end, cranes = problem.end, problem.control.cranes
    sequence = _sequence(problem, None)
    mandatory = np.array([False, *(stop.skip_cost is None for stop in problem.scenario.stops), False])
    first_end_h = np.append(cranes.starts_h[:, 0, 0] + cranes.service_h, np.inf)
    sequence |= first_end_h[None, :] > _last_starts_h(cranes, problem.frame.horizon_h)[:, None] + 1e-6
    sequence[0], sequence[:, 0], sequence[:, end], sequence[end] = True, False, True, False
    np.fill_diagonal(sequence, False)
    has_one_between = (sequence * mandatory) @ sequence
    wanted = ~sequence.T & ~has_one_between & ~np.eye(end + 1, dtype=bool)
    return np.asarray(wanted)


def make_rules(
    problem: Problem,
    rates: Rates,
    fastest_h: Floats,
    cranes: Cranes,
    until_h: float,
    only: Order | None = None,
) -> Rules:
    """The scenario's rules, for voyages that end by `until_h`; or those that leave `only` one order."""
    scenario, end = problem.scenario, problem.end
    bits = 1 << np.arange(end + 1, dtype=np.int64)
    shortest_h = np.where(np.eye(end + 1, dtype=bool), 0.0, fastest_h)
    for stop in range(1, end):
        shortest_h = np.minimum(shortest_h, shortest_h[:, [stop]] + cranes.service_h[stop] + shortest_h[stop])
    last_start_h = _last_starts_h(cranes, until_h)
    first_end_h = np.append(np.maximum(cranes.starts_h[:, 0, 0], shortest_h[0, :end]) + cranes.service_h, 0.0)
    sequence = _sequence(problem, only) | (first_end_h[:, None] + shortest_h > last_start_h + 1e-6).T
    np.fill_diagonal(sequence, False)
    stops = np.arange(1, end)
    must = [number for number, stop in enumerate(scenario.stops, start=1) if stop.skip_cost is None]
    loads = np.array(
        [(0, 0), *((stop.deliver_m2, stop.pickup_m2) for stop in scenario.stops), (0, 0)], dtype=float
    )
    deliver, pickup = np.round(np.minimum(loads.T, 1e9) * _PER_M2).astype(np.int64).copy()
    deck = round(min(scenario.vessel.deck_m2, 1e8) * _PER_M2)
    return Rules(
        end=end,
        allowed=int(bits[stops if only is None else list(only)].sum()),
        mandatory=int(bits[must if only is None else list(only)].sum()),
        before=bits[stops] @ sequence[stops],
        skip_value=rates.skip_cost
        * np.array([0.0, *(stop.skip_cost or 0.0 for stop in scenario.stops), 0.0]),
        deliver=deliver,
        pickup=pickup,
        deck=deck if np.maximum(deliver, pickup).sum() > deck else NO_DECK_LIMIT,
        fastest_h=fastest_h,
        shortest_h=shortest_h,
        entry_h=fastest_h.min(axis=0) + np.append(cranes.service_h, 0.0),
        last_start_h=last_start_h,
        cranes=cranes,
    )


def _sequence(problem: Problem, only: Order | None) -> Flags:
    """By (i, j): whether i cannot follow j."""
    sequence = np.zeros((problem.end + 1,) * 2, dtype=bool)
    if only is None and problem.scenario.order == "fixed":
        only = tuple(range(1, problem.end))
    for turn, stop in enumerate(only or ()):
        sequence[list((only or ())[:turn]), stop] = True
    for earlier, later in precedences(problem):
        sequence[earlier, later] = True
    return sequence


def _last_starts_h(cranes: Cranes, until_h: float) -> Floats:
    closes_h = cranes.starts_h[..., 1]
    last_h = np.where(np.isfinite(closes_h), closes_h, -np.inf).max(axis=1)
    return np.asarray(np.minimum(np.append(last_h, np.inf), until_h))
