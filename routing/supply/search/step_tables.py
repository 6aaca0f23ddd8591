"""Legs and stays on the time step: all that the optimiser sees of ship and weather."""

import math
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.parallel import in_parallel, slices
from routing.supply.cranes import next_start, service_end_h
from routing.supply.search.leg_tables import HOURS, LegTable, at_speed, between_speeds
from routing.supply.search.moves import Costs, stay_value
from routing.units import Floats, Ints

NEVER = -1
_ROUNDING = 1e-6
_SAFETY = 2e-4  # of a leg's least time in weather, for the error of interpolating it


class Steps(NamedTuple):
    """Values hold the price of the hours too."""

    step_h: float
    row: Ints
    fewest: Ints
    """By the leg's row: the least number of steps that it can take."""
    first: Ints
    """By the leg's row: where its durations begin in `sailing`; one more entry ends the last leg."""
    sailing: Floats
    """By (leg and duration, step of leaving). In a sea that never changes, one step stands for all."""
    ready: Ints
    stay: Floats
    """By (place, step of arriving): the step from which it can be left, or NEVER; and the value till then."""
    waiting: Floats
    """By (place, step): the value of staying one step longer."""


def durations(table: LegTable, step_h: float, until_h: float) -> tuple[Ints, Ints]:
    """By leg: the least number of steps, and how many durations there are."""
    fastest_h, slowest_h = table.spent[:, :, -1, HOURS].min(axis=1), table.spent[:, :, 0, HOURS].max(axis=1)
    fewest, most = (np.ceil(hours / step_h - _ROUNDING).astype(np.int64) for hours in (fastest_h, slowest_h))
    return fewest, np.maximum(np.minimum(most, int(until_h / step_h) + 1) - fewest + 1, 0)


def entries(table: LegTable, step_h: float, until_h: float) -> float:
    """How large `sailing` would be."""
    return float(durations(table, step_h, until_h)[1].sum()) * (
        until_h / step_h if table.spent.shape[1] > 1 else 1
    )


def make_steps(costs: Costs, step_h: float, until_h: float) -> Steps:
    """Put the tables on a time step."""
    table, count = costs.table, int(until_h / step_h + _ROUNDING) + 1
    fewest, options = durations(table, step_h, until_h)
    shape = (len(table.row), count)
    steps = Steps(
        step_h=step_h,
        row=table.row,
        fewest=fewest,
        first=np.append(0, np.cumsum(options)),
        sailing=np.empty((options.sum(), count if table.spent.shape[1] > 1 else 1)),
        ready=np.broadcast_to(np.arange(count), shape).copy(),
        stay=np.zeros(shape),
        waiting=np.full(shape, np.inf),
    )
    _fill_stays(costs, steps)
    goals = np.nonzero(table.row >= 0)[1].copy()
    parts = slices(len(goals), steps.sailing.size, 3e5)
    in_parallel(lambda part: _fill_legs(costs, steps, goals, part.start, part.stop), parts)
    return steps


@kernel
def _fill_stays(costs: Costs, steps: Steps) -> None:
    step_h, count = steps.step_h, steps.ready.shape[1]
    for stop in range(1, len(steps.ready) - 1):
        for step in range(count):
            time_h = step * step_h
            steps.waiting[stop, step] = (
                stay_value(costs, stop, time_h, time_h + step_h, 0.0) + costs.rates.hour * step_h
            )
            start_h = next_start(costs.cranes, stop, time_h)[0]
            steps.ready[stop, step] = NEVER
            if start_h < math.inf:
                end_h = service_end_h(costs.cranes, stop, start_h)
                ready = math.ceil(end_h / step_h - _ROUNDING)
                if ready < count:
                    steps.ready[stop, step] = ready
                    steps.stay[stop, step] = (
                        stay_value(costs, stop, time_h, start_h, end_h)
                        + stay_value(costs, stop, end_h, ready * step_h, 0.0)
                        + costs.rates.hour * (ready - step) * step_h
                    )


@kernel
def _fill_legs(costs: Costs, steps: Steps, goals: Ints, first_leg: int, last_leg: int) -> None:
    table, rates, step_h = costs.table, costs.rates, steps.step_h
    safety = 1 + _SAFETY * (table.spent.shape[1] > 1)
    for leg in range(first_leg, last_leg):
        is_end = goals[leg] == len(steps.ready) - 1
        for step in range(steps.sailing.shape[1]):
            speed = table.spent.shape[2] - 1
            fast = slow = at_speed(table, rates, leg, step * step_h, speed)
            least_h = fast[0] * safety - _ROUNDING * step_h
            for option in range(steps.first[leg], steps.first[leg + 1]):
                taken = steps.fewest[leg] + option - steps.first[leg]
                hours = taken * step_h
                while speed and slow[0] < hours:
                    speed -= 1
                    fast, slow = slow, at_speed(table, rates, leg, step * step_h, speed)
                value = math.inf
                if least_h <= hours < max(slow[0], least_h) + step_h:
                    value = between_speeds(hours, fast, slow) + rates.hour * hours
                    if hours > slow[0] and not is_end:  # even the least speed is there early
                        waiting = steps.waiting[goals[leg], min(step + taken, steps.ready.shape[1] - 1)]
                        value += (waiting / step_h - rates.hour) * (hours - slow[0])
                steps.sailing[option, step] = value
