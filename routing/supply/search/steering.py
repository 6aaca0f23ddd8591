"""From a schedule on the time step to speeds that keep it, varied along long legs where that pays."""

import math

import numpy as np

from routing.compiled import kernel
from routing.objective import Rates
from routing.supply.cranes import next_start, service_end_h
from routing.supply.network import MAX_SUB_LEGS
from routing.supply.problem import Problem
from routing.supply.sailing import TIME_TOLERANCE_H, Helm, Tally, Waters, sail_leg, shift_to_arrive
from routing.supply.search.leg_tables import price
from routing.supply.search.schedules import ARRIVE, LEAVE, LINGERS, PLACE
from routing.supply.simulator import Itinerary
from routing.supply.voyage import NO_LOG, World
from routing.units import Floats, Ints

_WORTH_VARYING = 0.002  # of the leg's value: less is not worth a change of speed
_QUICK_KN, _THOROUGH_KN = np.array([1.0]), np.array([2.0, 2.0, 1.0, 1.0, 0.5, 0.5, 0.25])
"""The change that is tried on each sub-leg, sweep by sweep. Large ones get past the start of an engine."""


def steer(
    problem: Problem,
    rates: Rates,
    schedule: Ints,
    step_h: float,
    spare_h: float = 0.0,
    thorough: bool = False,
) -> Itinerary:
    """The itinerary that keeps a schedule in the problem's weather, but is home `spare_h` later."""
    target_kn, leave_h = np.zeros((len(schedule) + 1, MAX_SUB_LEGS)), np.zeros(len(schedule))
    changes_kn = _THOROUGH_KN if thorough else _QUICK_KN
    _steer(problem.control, rates, schedule, step_h, spare_h, changes_kn, target_kn, leave_h, NO_LOG)
    return Itinerary(tuple(schedule[:-1, PLACE].tolist()), "optimal", target_kn[:-1], leave_h)


@kernel
def _steer(
    world: World,
    rates: Rates,
    schedule: Ints,
    step_h: float,
    spare_h: float,
    changes_kn: Floats,
    target_kn: Floats,
    leave_h: Floats,
    no_log: Floats,
) -> None:
    waters, ship, here, time_h = world.waters, world.waters.ship, 0, 0.0
    for leg in range(len(schedule)):
        there, arrive_h = schedule[leg, PLACE], schedule[leg, ARRIVE] * step_h
        # Unless it means to linger, the vessel leaves when it is done rather than on the next step.
        if leg == 0 or schedule[leg, LINGERS]:
            leave_h[leg] = schedule[leg, LEAVE] * step_h
        time_h, is_stop = max(time_h, leave_h[leg]), leg < len(schedule) - 1
        start_h = next_start(world.cranes, there, arrive_h)[0] if is_stop else arrive_h + spare_h
        arrive_h = start_h if start_h < arrive_h + step_h else arrive_h
        even_kn = waters.legs.distance_nm[here, there] / max(arrive_h - time_h, 1e-9)
        helm = Helm(here, there, target_kn[leg], ship.installed_kw)
        for part in range(MAX_SUB_LEGS):
            helm.target_kn[part] = min(max(even_kn, ship.min_speed_kn), ship.max_speed_kn)
        if even_kn > 0:
            _keep_time(waters, helm, time_h, arrive_h, no_log)
        if waters.legs.sub_legs[here, there] > 1:
            _vary(waters, rates, helm, time_h, arrive_h, changes_kn, target_kn[-1], no_log)
        # A member in which the schedule slips is still to get speeds for its later legs.
        time_h = min(_sail(waters, rates, helm, time_h, no_log)[0], arrive_h + step_h)
        if is_stop and next_start(world.cranes, there, time_h)[0] < math.inf:
            time_h = service_end_h(world.cranes, there, next_start(world.cranes, there, time_h)[0])
        here = there


@kernel
def _keep_time(waters: Waters, helm: Helm, leave_h: float, arrive_h: float, no_log: Floats) -> None:
    shift_kn = shift_to_arrive(waters, helm, leave_h, arrive_h, no_log)
    for part in range(MAX_SUB_LEGS):
        helm.target_kn[part] = min(
            max(helm.target_kn[part] + shift_kn, waters.ship.min_speed_kn), waters.ship.max_speed_kn
        )


@kernel
def _vary(
    waters: Waters,
    rates: Rates,
    helm: Helm,
    leave_h: float,
    arrive_h: float,
    changes_kn: Floats,
    scratch: Floats,
    no_log: Floats,
) -> None:
    """Change one sub-leg's speed at a time, make up the time on all, and keep what pays."""
    ship, trial = waters.ship, Helm(helm.start, helm.end, scratch, helm.limit_kw)
    even_kn, (even_h, even_value) = helm.target_kn[0], _sail(waters, rates, helm, leave_h, no_log)
    by_h, least = max(arrive_h + TIME_TOLERANCE_H / 2, even_h), even_value
    for change_kn in changes_kn:
        for part in range(waters.legs.sub_legs[helm.start, helm.end]):
            for sign in (1, -1):
                if helm.target_kn[part] == (ship.max_speed_kn if sign > 0 else ship.min_speed_kn):
                    continue
                _copy(helm.target_kn, scratch)
                scratch[part] += sign * change_kn
                _keep_time(waters, trial, leave_h, arrive_h, no_log)
                time_h, value = _sail(waters, rates, trial, leave_h, no_log)
                if time_h <= by_h < math.inf and value < least * (1 - 1e-4):
                    least = value
                    _copy(scratch, helm.target_kn)
                    break
    if least > even_value * (1 - _WORTH_VARYING):
        for part in range(MAX_SUB_LEGS):
            helm.target_kn[part] = even_kn


@kernel
def _copy(source: Floats, target: Floats) -> None:
    for part in range(MAX_SUB_LEGS):
        target[part] = source[part]


@kernel
def _sail(waters: Waters, rates: Rates, helm: Helm, leave_h: float, no_log: Floats) -> tuple[float, float]:
    tally = sail_leg(waters, helm, 0.0, Tally(leave_h, 0.0, 0.0, 0.0), no_log)
    return tally.time_h, price(rates, tally.fuel_kg, tally.brake_kwh, tally.tow_kwh)
