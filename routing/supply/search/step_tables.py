"""Legs and stays on the time step: all that the optimiser sees of ship and weather."""

import math
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.objective import Rates
from routing.parallel import in_parallel, slices
from routing.supply.cranes import next_start, service_end_h
from routing.supply.network import MAX_SUB_LEGS
from routing.supply.sailing import TIME_TOLERANCE_H, Helm, Tally, Waters, sail_leg
from routing.supply.search.leg_tables import HOURS, LegTable, at_speed, between_speeds
from routing.supply.search.moves import Costs, stay_value
from routing.supply.voyage import NO_LOG
from routing.units import Floats, Ints

NEVER = -1
_ROUNDING = 1e-6
_DOUBT = 5e-4  # of a leg's least time, for what the weather does between two knots unseen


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

    def fastest_h(self) -> Floats:
        """By (from, to): the least time that the leg ever takes."""
        return np.append(self.fewest * self.step_h, np.inf)[self.row]


def durations(table: LegTable, step_h: float, until_h: float) -> tuple[Ints, Ints]:
    """By leg: the least number of steps, and how many durations there are."""
    fastest_h = np.maximum(table.spent[:, :, -1, HOURS] - _doubt_h(table), 0).min(axis=1)
    slowest_h = table.spent[:, :, 0, HOURS].max(axis=1)
    fewest, most = (np.ceil(hours / step_h - _ROUNDING).astype(np.int64) for hours in (fastest_h, slowest_h))
    return fewest, np.maximum(np.minimum(most, int(until_h / step_h) + 1) - fewest + 1, 0)


def _doubt_h(table: LegTable) -> Floats:
    """By (leg, knot): how far off its least time may be, if interpolated up to the next knot."""
    least_h = table.spent[:, :, -1, HOURS]
    if least_h.shape[1] == 1:
        return np.zeros_like(least_h)
    bend_h = np.abs(np.diff(np.pad(least_h, ((0, 0), (1, 2)), mode="edge"), 2))
    return np.asarray(np.maximum(bend_h[:, :-1], bend_h[:, 1:]) / 2 + _DOUBT * least_h)


def entries(table: LegTable, step_h: float, until_h: float) -> float:
    """How large `sailing` would be."""
    return float(durations(table, step_h, until_h)[1].sum()) * (
        until_h / step_h if table.spent.shape[1] > 1 else 1
    )


def make_steps(
    costs: Costs, waters: Waters, step_h: float, until_h: float, most: tuple[float, float] | None = None
) -> Steps:
    """Put the tables on a time step. `most` is the speed and the power that a speed rule allows."""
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
    pairs, doubt_h = np.argwhere(table.row >= 0).copy(), _doubt_h(table)
    most_kn, most_kw = most or (waters.ship.max_speed_kn, waters.ship.installed_kw)
    flat_out = Helm(0, 0, np.full(MAX_SUB_LEGS, most_kn), most_kw)

    def fill(part: slice) -> None:
        least_h = np.empty((len(pairs[part]), steps.sailing.shape[1]))
        _least_times(table, waters, flat_out, pairs[part], doubt_h, step_h, least_h, NO_LOG)
        _fill_legs(costs, steps, pairs[part], least_h)

    in_parallel(fill, slices(len(pairs), steps.sailing.size, 3e5))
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
def _least_times(
    table: LegTable,
    waters: Waters,
    flat_out: Helm,
    pairs: Ints,
    doubt_h: Floats,
    step_h: float,
    least_h: Floats,
    no_log: Floats,
) -> None:
    """By (pair, step). Where the table leaves in doubt which step a leg can reach, the leg is sailed."""
    for pair in range(len(pairs)):
        helm = Helm(pairs[pair, 0], pairs[pair, 1], flat_out.target_kn, flat_out.limit_kw)
        leg = table.row[helm.start, helm.end]
        for step in range(least_h.shape[1]):
            time_h = step * step_h
            hours = at_speed(table, Rates(0.0, 0.0, 0.0, 0.0, 0.0, 0.0), leg, time_h, -1)[0]
            doubt = doubt_h[leg, min(int(time_h / table.knot_h), doubt_h.shape[1] - 1)]
            if math.ceil((hours - doubt) / step_h) != math.ceil((hours + doubt) / step_h):
                hours = sail_leg(waters, helm, 0.0, Tally(time_h, 0.0, 0.0, 0.0), no_log).time_h - time_h
            least_h[pair, step] = hours


@kernel
def _fill_legs(costs: Costs, steps: Steps, pairs: Ints, least_times_h: Floats) -> None:
    table, rates, step_h = costs.table, costs.rates, steps.step_h
    for pair in range(len(pairs)):
        goal = pairs[pair, 1]
        leg, is_end = table.row[pairs[pair, 0], goal], goal == len(steps.ready) - 1
        for step in range(steps.sailing.shape[1]):
            speed = table.spent.shape[2] - 1
            fast = slow = at_speed(table, rates, leg, step * step_h, speed)
            least_h = least_times_h[pair, step] - TIME_TOLERANCE_H / 2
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
                        waiting = steps.waiting[goal, min(step + taken, steps.ready.shape[1] - 1)]
                        value += (waiting / step_h - rates.hour) * (hours - slow[0])
                steps.sailing[option, step] = value
