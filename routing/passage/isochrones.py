"""Least time by isochrones (Hagiwara 1989; Sasa et al. 2018).

From each point of an isochrone a fan of courses is sailed for one step of time, and each sector round the
origin keeps the point that got farthest. Sectors cannot see round a corner, so every turn of the shortest
sea path is a gate: once reached, it becomes the origin of sectors of its own.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.errors import InputError
from routing.geo.arcs import (
    Vector,
    apart_nm,
    blend,
    dot,
    east_and_north,
    heading_to,
    left_of,
    position_of,
    run_on,
)
from routing.geo.open_water import OpenWater, is_open
from routing.geo.sphere import NM_PER_DEG
from routing.passage.crossing import World, cross, lay_leg, point_of
from routing.passage.problem import Outcome, Problem
from routing.passage.route import FREE, Route
from routing.units import Floats, Ints

ISOCHRONES, MOST_ISOCHRONES = 32, 300
"""As many as a passage has unless its step is given, and the most that it may have."""
# At the far end a sector is then a fifth of a step wide. Wider ones let only a few courses survive.
_SECTORS_PER_ISOCHRONE, _MOST_SECTORS = 32, 3600
_FAN_RAD = np.radians([0, *(side * off for off in (2, 4, 7, 11, 16, 23, 32, 45, 62, 85) for side in (1, -1))])
_ALL_ROUND_RAD = np.radians(np.arange(0, 360, 2.0))
_X, _Y, _Z, TIME, _SPEED, _PARENT, GATE, ROUND, SECTOR, _REACH = range(10)
_COLUMNS = 10
_MOST_POINTS = 1_200_000
_CELLS = 1024
_SAME_ORIGIN_SHARE = 0.15  # gates closer together than this share of a point's distance are one origin to it


class _Sweep(NamedTuple):
    gates: Floats
    setting: float
    calm_kn: float
    top_kn: float
    step_h: float
    latest_h: float
    """The search need not look past this arrival."""
    points: Floats
    """The first rows are the gates', and the others come round by round."""
    holders: Ints
    """By gate and sector: the point that holds it in this round, if that is past the round's first."""
    first_round: Ints
    """By cell of the globe, folded: the round that first reached it."""
    steps: Floats


class Swept(NamedTuple):
    """The quickest route, and each stretch's points: a unit vector, TIME, GATE, ROUND and SECTOR."""

    outcome: Outcome
    points: Sequence[Floats]


def least_time(problem: Problem, depart_h: float) -> Swept | None:
    """Sweep from each place that must be passed to the next, at the highest setting."""
    guide = problem.shortest.at(problem.top_setting, depart_h)
    calm_kn = min(float(problem.pace_of(problem.top_setting)), problem.passage.vessel.max_speed_kn)
    calm_h = guide.length_nm / calm_kn
    step_h = problem.passage.isochrone_step_h or calm_h / (ISOCHRONES * math.sqrt(problem.passage.effort))
    if calm_h / step_h > MOST_ISOCHRONES:
        least_h = math.ceil(10 * calm_h / MOST_ISOCHRONES) / 10
        raise InputError(
            f"{problem.passage.name}: isochrone_step_h would draw {calm_h / step_h:,.0f} isochrones, and "
            f"the most is {MOST_ISOCHRONES}. Raise it to {least_h:g} or more."
        )
    sectors = min(max(round(_SECTORS_PER_ISOCHRONE * calm_h / step_h), 360), _MOST_SECTORS)
    ways, marks, swept, time_h = [guide.points[:1]], [0], [], depart_h
    for first, last in guide.stretches:
        part = slice(first, last + 1)
        direct = Route(guide.points[part], guide.marks[part], guide.settings[first:last], time_h)
        known = problem.sailed(direct)
        points = np.empty((_MOST_POINTS, _COLUMNS))
        points[: len(direct.points), :3], points[: len(direct.points), 3:] = direct.points, np.inf
        points[0, TIME] = time_h
        sweep = _Sweep(
            direct.points,
            problem.top_setting,
            calm_kn,
            min(1.1 * calm_kn, problem.passage.vessel.max_speed_kn) + problem.current_kn,
            step_h,
            known.times_h[-1] if known else problem.world.horizon_h,
            points,
            np.zeros((len(direct.points), sectors), dtype=np.int64),
            np.zeros((_CELLS, _CELLS), dtype=np.int32),
            problem.room(),
        )
        count, way = _sweep(problem.world, problem.water, sweep), [last - first]
        time_h = float(points[way[0], TIME])
        if time_h == math.inf:
            return None
        while way[-1]:
            way.append(int(points[way[-1], _PARENT]))
        ways.append(points[way[-2::-1], :3])
        marks += [*[FREE] * (len(way) - 2), int(guide.marks[last])]
        swept.append(points[len(direct.points) : count].copy())
    settings = np.full(len(marks) - 1, problem.top_setting)
    outcome = problem.sailed(Route(np.concatenate(ways), np.array(marks), settings, depart_h, "isochrone"))
    return outcome and Swept(outcome, swept)


@kernel
def _sweep(world: World, water: OpenWater, sweep: _Sweep) -> int:
    """Gives the number of points. The last gate's row then holds the arrival."""
    points, end = sweep.points, len(sweep.gates) - 1
    first = last = count = end + 1
    number, now_h = 0, points[0, TIME]
    while now_h < min(points[end, TIME], sweep.latest_h) and count < len(points) - sweep.holders.size:
        number, now_h = number + 1, now_h + sweep.step_h
        for point in range(first, last):
            _try_gates(world, water, sweep, point)
        is_waiting = False
        for gate in range(end):
            if points[gate, ROUND] == math.inf and points[gate, TIME] < now_h - sweep.step_h / 4:
                points[gate, GATE], points[gate, ROUND], points[gate, _SPEED] = gate, number, sweep.calm_kn
                _try_gates(world, water, sweep, gate)
                count = _fan_out(world, water, sweep, gate, number, now_h, last, count)
            is_waiting |= points[gate, ROUND] == math.inf and points[gate, TIME] < math.inf
        for point in range(first, last):
            count = _fan_out(world, water, sweep, point, number, now_h, last, count)
        first, last = last, count
        for point in range(first, last):
            row, column = _cell(sweep, point_of(points, point))
            sweep.first_round[row, column] = sweep.first_round[row, column] or number
        if first == last and not is_waiting:
            break
    return count


@kernel
def _try_gates(world: World, water: OpenWater, sweep: _Sweep, point: int) -> None:
    """Sail straight to the gates ahead that are near; and from a gate to the next, however far."""
    points = sweep.points
    here = point_of(points, point)
    for gate in range(int(points[point, GATE]) + 1, len(sweep.gates)):
        there, is_next = point_of(sweep.gates, gate), gate == point + 1
        distance_nm = apart_nm(here, there)
        is_worth_it = points[point, TIME] + distance_nm / sweep.top_kn < points[gate, TIME]
        is_near = distance_nm < 3 * sweep.step_h * sweep.calm_kn and points[gate, ROUND] == math.inf
        if is_next or (is_near and is_worth_it and is_open(water, here, there, water.margin_nm)):
            steps = sweep.steps[: lay_leg(world, here, there, sweep.steps)]
            time_h, _, fault = cross(world, steps, points[point, TIME], sweep.setting, steps[:0])
            if not fault and time_h < points[gate, TIME]:
                points[gate, TIME], points[gate, _PARENT] = time_h, point


@kernel
def _fan_out(
    world: World,
    water: OpenWater,
    sweep: _Sweep,
    point: int,
    number: int,
    until_h: float,
    first: int,
    count: int,
) -> int:
    """Offer each course's end to its sector. The round's points begin at `first`. Gives their new end."""
    points, is_gate, sectors = sweep.points, point < len(sweep.gates), sweep.holders.shape[1]
    here, goal, time_h = point_of(points, point), point_of(sweep.gates, -1), points[point, TIME]
    gate = _origin_for(sweep, point)
    origin = point_of(sweep.gates, gate)
    behind = point_of(sweep.gates, point + 1) if is_gate else point_of(points, int(points[point, _PARENT]))
    ahead = heading_to(here, behind)
    ahead = blend(ahead, 1.0 if is_gate else -1.0, ahead, 0.0)
    port, hours = left_of(here, ahead), max(until_h - time_h, sweep.step_h / 4)
    length_nm = points[point, _SPEED] * hours
    for turn in range(len(_ALL_ROUND_RAD) if is_gate else len(_FAN_RAD)):
        angle = _ALL_ROUND_RAD[turn] if is_gate else _FAN_RAD[turn]
        there, onward = run_on(here, blend(ahead, math.cos(angle), port, math.sin(angle)), length_nm)
        if until_h + apart_nm(there, goal) / sweep.top_kn > sweep.latest_h + sweep.step_h / 4:
            continue
        row, column = _cell(sweep, there)
        if 0 < sweep.first_round[row, column] < number - 2:
            continue  # the front passed here long ago
        east, north = east_and_north(origin, heading_to(origin, there))
        sector = min(int((math.atan2(east, north) / (2 * math.pi) + 0.5) * sectors), sectors - 1)
        holder, reach_nm = sweep.holders[gate, sector], apart_nm(origin, there)
        held_nm = points[holder, _REACH] if holder >= first else -math.inf
        outward = -dot(onward, heading_to(there, origin))
        if reach_nm + 0.15 * length_nm * abs(math.sin(angle)) + 0.05 * length_nm < held_nm:
            continue
        steps = sweep.steps[: lay_leg(world, here, there, sweep.steps)]
        arrive_h, _, fault = cross(world, steps, time_h, sweep.setting, steps[:0])
        speed_kn = length_nm / max(arrive_h - time_h, 1e-9)
        # A course ends a little before or after the round does; it is judged by where it would be then.
        reach_nm += (until_h - arrive_h) * speed_kn * outward
        if not fault and reach_nm > held_nm and is_open(water, here, there, water.margin_nm):
            if holder < first:
                holder, sweep.holders[gate, sector], count = count, count, count + 1
            new = points[holder]
            new[_X], new[_Y], new[_Z] = there
            new[TIME], new[_SPEED], new[_PARENT], new[_REACH] = arrive_h, speed_kn, point, reach_nm
            new[GATE], new[ROUND], new[SECTOR] = gate, number, sector
    return count


@kernel
def _origin_for(sweep: _Sweep, point: int) -> int:
    """A point's own gate, or a later one that looks the same from so far."""
    points, gate = sweep.points, int(sweep.points[point, GATE])
    own, here = point_of(sweep.gates, gate), point_of(points, point)
    for later in range(gate + 1, len(sweep.gates) - 1):
        other = point_of(sweep.gates, later)
        if points[later, ROUND] < math.inf and apart_nm(own, other) < _SAME_ORIGIN_SHARE * apart_nm(
            here, other
        ):
            gate = later
    return gate


@kernel
def _cell(sweep: _Sweep, at: Vector) -> tuple[int, int]:
    lat, lon = position_of(at)
    per_deg = 3 * NM_PER_DEG / (sweep.step_h * sweep.calm_kn)
    return int((lat + 90) * per_deg) % _CELLS, int((lon + 180) * per_deg) % _CELLS
