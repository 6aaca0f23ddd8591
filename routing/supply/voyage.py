"""Kernels that sail whole voyages: leg, wait, service, and on."""

import math
from typing import NamedTuple

import numpy as np

from routing import objective
from routing.compiled import kernel
from routing.supply.cranes import HORIZON, Cranes, next_start, service_end_h, why_closed
from routing.supply.on_station import ON_DP_KG, WAITING_KG, hold
from routing.supply.sailing import (
    LOG_COLUMNS,
    TIME_TOLERANCE_H,
    Helm,
    Tally,
    Waters,
    sail_leg,
    shift_to_arrive,
)
from routing.units import Floats, Ints

NO_LOG = np.zeros((0, LOG_COLUMNS))
SAILED = -1
TIME, FUEL, BRAKE, TOW = objective.TIME, objective.FUEL, objective.BRAKE, objective.TOW
REASON, FAILED_AT = 4, 5
OUTCOME_COLUMNS = 6
"""An outcome is the tally at the end, or where it failed; SAILED or the reason; and the place."""
LEAVE, ARRIVE, START, END, CLOSES, LEG_FUEL, SHIFT = range(7)
CALL_COLUMNS = 7


class World(NamedTuple):
    """All that kernels know of one outlook."""

    waters: Waters
    cranes: Cranes
    station_totals: Floats


class Throttle(NamedTuple):
    """How the engines are run on every leg."""

    limit_kw: float
    slows_for_windows: bool


@kernel
def sail_voyage(
    world: World,
    throttle: Throttle,
    order: Ints,
    target_kn: Floats,
    leave_h: Floats,
    outcome: Floats,
    calls: Floats,
    log: Floats,
) -> None:
    """Sail `order`, which closes with the end, leaving each place no sooner than `leave_h`.

    `target_kn` and `calls` have a row for each leg.
    """
    tally, here, reason = Tally(leave_h[0], 0.0, 0.0, 0.0), 0, SAILED
    for leg in range(len(order)):
        if leg:
            tally = hold(world.station_totals, here, tally, leave_h[leg], WAITING_KG)
        helm = Helm(here, order[leg], target_kn[leg], throttle.limit_kw)
        here = order[leg]
        tally, reason = _visit(world, helm, throttle.slows_for_windows, tally, calls[leg], log)
        if reason != SAILED or here == len(world.cranes.service_h):
            break
    _write(outcome, tally, reason, here)


@kernel
def sail_voyages(
    world: World,
    throttle: Throttle,
    orders: Ints,
    target_kn: Floats,
    leave_h: Floats,
    outcomes: Floats,
    calls: Floats,
    no_log: Floats,
) -> None:
    """`sail_voyage` for each row. `calls` is scratch."""
    for row in range(len(orders)):
        sail_voyage(world, throttle, orders[row], target_kn[row], leave_h[row], outcomes[row], calls, no_log)


@kernel
def sail_orders(
    world: World,
    throttle: Throttle,
    orders: Ints,
    target_kn: Floats,
    depart_h: float,
    outcomes: Floats,
    stack: Floats,
    memo: Floats,
    no_log: Floats,
) -> None:
    """Sail each row of `orders` at one speed. What a row shares with the one before is not sailed again.

    `stack` is scratch, with a row for each leg and two more. `memo`, by (from, to, slot), starts as NaN:
    orders that waited for the same opening leave at the same time, and so share their next leg too.
    """
    end, call = len(world.cranes.service_h), stack[-1]
    _write(stack[0], Tally(depart_h, 0.0, 0.0, 0.0), SAILED, 0)
    depth = 0
    for row in range(len(orders)):
        shared = 0
        while shared < depth and orders[row, shared] == orders[row - 1, shared]:
            shared += 1
        depth = shared
        while stack[depth, REASON] == SAILED and stack[depth, FAILED_AT] != end:
            before = stack[depth]
            helm = Helm(int(before[FAILED_AT]), orders[row, depth], target_kn, throttle.limit_kw)
            known = memo[helm.start, helm.end, int(before[TIME] * 3607) % memo.shape[2]]
            if known[OUTCOME_COLUMNS] != before[TIME]:
                tally = Tally(before[TIME], 0.0, 0.0, 0.0)
                tally, reason = _visit(world, helm, throttle.slows_for_windows, tally, call, no_log)
                _write(known, tally, reason, helm.end)
                known[OUTCOME_COLUMNS] = before[TIME]
            spent = Tally(
                known[TIME],
                before[FUEL] + known[FUEL],
                before[BRAKE] + known[BRAKE],
                before[TOW] + known[TOW],
            )
            depth += 1
            _write(stack[depth], spent, int(known[REASON]), helm.end)
        for column in range(OUTCOME_COLUMNS):
            outcomes[row, column] = stack[depth, column]


@kernel
def _visit(
    world: World, helm: Helm, slows: bool, tally: Tally, call: Floats, log: Floats
) -> tuple[Tally, int]:
    """Sail to the next place and serve it as soon as its cranes allow."""
    waters, cranes, stop = world.waters, world.cranes, helm.end
    arrived = sail_leg(waters, helm, 0.0, tally, log[:0])
    if math.isinf(arrived.time_h):
        return Tally(waters.horizon_h, arrived.fuel_kg, arrived.brake_kwh, arrived.tow_kwh), HORIZON
    is_stop = stop < len(cranes.service_h)
    start_h, closes_h = next_start(cranes, stop, arrived.time_h) if is_stop else (arrived.time_h, math.inf)
    if math.isinf(start_h):
        return arrived, why_closed(cranes, stop, arrived.time_h)
    shift_kn = 0.0
    if slows and start_h > arrived.time_h + TIME_TOLERANCE_H and arrived.time_h > tally.time_h:
        shift_kn = min(shift_to_arrive(waters, helm, tally.time_h, start_h, log[:0]), 0.0)
    if shift_kn or len(log):
        arrived = sail_leg(waters, helm, shift_kn, tally, log)
    end_h = service_end_h(cranes, stop, start_h) if is_stop else start_h
    call[LEAVE], call[ARRIVE], call[START], call[END] = tally.time_h, arrived.time_h, start_h, end_h
    call[CLOSES], call[LEG_FUEL], call[SHIFT] = closes_h, arrived.fuel_kg - tally.fuel_kg, shift_kn
    waited = hold(world.station_totals, stop, arrived, start_h, WAITING_KG)
    return hold(world.station_totals, stop, waited, end_h, ON_DP_KG), SAILED


@kernel
def _write(outcome: Floats, tally: Tally, reason: int, place: int) -> None:
    outcome[TIME], outcome[FUEL], outcome[BRAKE], outcome[TOW] = tally
    outcome[REASON], outcome[FAILED_AT] = reason, place
