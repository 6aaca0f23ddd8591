"""What each leg takes, by the time of leaving and the speed. The simulator's own kernel sails them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.inlining import inlined
from routing.objective import Rates
from routing.parallel import in_parallel, slices
from routing.progress import Progress, silent
from routing.result import SpeedMode
from routing.supply.network import MAX_SUB_LEGS
from routing.supply.problem import Problem
from routing.supply.sailing import Helm, Tally, Waters, sail_leg
from routing.supply.voyage import NO_LOG
from routing.units import Flags, Floats, Ints

HOURS, FUEL_KG, BRAKE_KWH, TOW_KWH = range(4)
_BEYOND_H = 96.0  # legs are sailed on past the horizon, so that those just inside it can be interpolated


class Grain(NamedTuple):
    """How finely legs are tabulated."""

    knot_h: float
    speed_step_kn: float

    @property
    def is_fine(self) -> bool:
        """Whether a search on such tables may call itself exact."""
        return self.knot_h <= 2


GRAINS = (Grain(1, 0.5), Grain(1, 1), Grain(2, 1), Grain(3, 1.5), Grain(6, 3), Grain(12, 5))
ROUGH = GRAINS[3]


class LegTable(NamedTuple):
    """Between two knots of time, and between two speeds, all runs linearly."""

    row: Ints
    """By (from, to); -1 for a leg that is not tabulated."""
    spent: Floats
    """By (row, knot, speed, what), the slowest speed first."""
    knot_h: float
    distance_nm: Floats
    """By row."""

    def fastest_h(self) -> Floats:
        """By (from, to): the least time that the leg ever takes."""
        return np.append(self.spent[:, :, -1, HOURS].min(axis=1), np.inf)[self.row]


def finest_grain(
    problem: Problem, wanted: Flags, mode: SpeedMode, until_h: float, most_samples: float
) -> Grain:
    """The finest grain at which tabulating looks at the weather no more often than this."""
    legs = problem.network.legs
    segments = (legs.last - legs.first)[wanted].sum()
    fitting = (
        grain
        for grain in GRAINS
        if segments * _knots(problem, grain, until_h) * len(_speeds_kn(problem, mode, grain)) <= most_samples
    )
    return GRAINS[0] if problem.scenario.weather_model == "calm" else next(fitting, GRAINS[-1])


def tabulate(
    problem: Problem,
    wanted: Flags,
    mode: SpeedMode,
    until_h: float,
    grain: Grain,
    progress: Progress = silent,
    one_speed: bool = False,
) -> LegTable:
    """Tabulate the `wanted` legs, by (from, to), for leaving up to `until_h`."""
    if problem.scenario.weather_model.startswith("speed_loss") and grain.is_fine:
        grain = grain._replace(knot_h=grain.knot_h / 4)  # its speeds change in jumps
    pairs, legs = np.argwhere(wanted).copy(), problem.network.legs
    row = np.full(wanted.shape, -1)
    row[wanted] = np.arange(len(pairs))
    speeds_kn = _speeds_kn(problem, mode, grain)[-1 if one_speed else 0 :]
    knots = _knots(problem, grain, until_h)
    spent = np.empty((len(pairs), knots, len(speeds_kn), 4))
    from_base = min(math.ceil(problem.frame.departures_h[-1] / grain.knot_h) + 1, knots)
    waters = problem.control.waters._replace(horizon_h=problem.frame.horizon_h + _BEYOND_H)
    limit_kw = problem.throttle(mode)[0].limit_kw

    def fill(part: slice) -> None:
        scratch = np.zeros(MAX_SUB_LEGS)
        _fill(
            waters,
            pairs[part],
            speeds_kn,
            limit_kw,
            float(grain.knot_h),
            from_base,
            spent[part],
            scratch,
            NO_LOG,
        )

    samples = (legs.last - legs.first)[wanted].sum() * knots * len(speeds_kn)
    in_parallel(fill, slices(len(pairs), samples, 1e5), progress, "Tabulating the legs")
    return LegTable(row, spent, float(grain.knot_h), legs.distance_nm[wanted])


def legs_of(orders: Sequence[Sequence[int]], end: int) -> Flags:
    """By (from, to): the legs that some orders use."""
    wanted = np.zeros((end + 1, end + 1), dtype=bool)
    for order in orders:
        wanted[[0, *order], [*order, end]] = True
    return wanted


def _knots(problem: Problem, grain: Grain, until_h: float) -> int:
    return 1 if problem.scenario.weather_model == "calm" else math.ceil(until_h / grain.knot_h) + 1


def _speeds_kn(problem: Problem, mode: SpeedMode, grain: Grain) -> Floats:
    vessel = problem.scenario.vessel
    top_kn = vessel.max_speed_kn if mode == "optimal" else problem.throttle(mode)[1]
    if mode == "constant_power":
        return np.array([top_kn])
    step_kn = grain.speed_step_kn * (1 if mode == "optimal" else 2)
    return np.linspace(vessel.min_speed_kn, top_kn, math.ceil((top_kn - vessel.min_speed_kn) / step_kn) + 1)


@kernel
def _fill(
    waters: Waters,
    pairs: Ints,
    speeds_kn: Floats,
    limit_kw: float,
    knot_h: float,
    from_base: int,
    spent: Floats,
    zeros: Floats,
    no_log: Floats,
) -> None:
    for leg in range(len(pairs)):
        helm = Helm(pairs[leg, 0], pairs[leg, 1], zeros, limit_kw)
        for knot in range(spent.shape[1]):
            own, is_capped = spent[leg, knot], False
            for speed in range(len(speeds_kn)):
                if helm.start == 0 and knot >= from_base:
                    for what in range(4):
                        own[speed, what] = spent[leg, knot - 1, speed, what]
                    continue
                if not is_capped:  # once the engines give their all, a higher target changes nothing
                    tally = sail_leg(
                        waters, helm, speeds_kn[speed], Tally(knot * knot_h, 0.0, 0.0, 0.0), no_log
                    )
                    hours = min(tally.time_h, waters.horizon_h) - knot * knot_h
                    is_capped = tally.brake_kwh >= hours * limit_kw * (1 - 1e-9)
                own[speed, HOURS], own[speed, FUEL_KG] = hours, tally.fuel_kg
                own[speed, BRAKE_KWH], own[speed, TOW_KWH] = tally.brake_kwh, tally.tow_kwh


@kernel
def price(rates: Rates, fuel_kg: float, brake_kwh: float, tow_kwh: float) -> float:
    """What some fuel and energy add to an objective."""
    return rates.fuel_kg * fuel_kg + rates.brake_kwh * brake_kwh + rates.tow_kwh * tow_kwh


@inlined
@kernel
def at_speed(table: LegTable, rates: Rates, leg: int, time_h: float, speed: int) -> tuple[float, float]:
    """The hours that a leg takes at one of the table's speeds, and its value without those hours."""
    place = time_h / table.knot_h
    knot = min(int(place), table.spent.shape[1] - 1)
    before, after = (
        table.spent[leg, knot, speed],
        table.spent[leg, min(knot + 1, table.spent.shape[1] - 1), speed],
    )
    value = price(rates, before[FUEL_KG], before[BRAKE_KWH], before[TOW_KWH])
    value += (price(rates, after[FUEL_KG], after[BRAKE_KWH], after[TOW_KWH]) - value) * (place - knot)
    return before[HOURS] + (after[HOURS] - before[HOURS]) * (
        place - knot
    ), value + rates.nm * table.distance_nm[leg]


@kernel
def between_speeds(hours: float, fast: tuple[float, float], slow: tuple[float, float]) -> float:
    """The value of taking `hours`, from the (hours, value) of two speeds: linear in the mean speed."""
    if hours >= slow[0]:
        return slow[1]
    if hours <= fast[0]:
        return fast[1]
    return fast[1] + (slow[1] - fast[1]) * (hours - fast[0]) / (slow[0] - fast[0]) * slow[0] / hours
