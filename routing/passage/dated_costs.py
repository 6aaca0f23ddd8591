"""The least-cost route on a graph, by Grandcolas' (2022) dated costs.

A dated cost says that some route reaches a vertex at a time, for a cost. A vertex's window of time is cut
into slots, and each keeps its most promising one. With a single slot this is Wu et al.'s (2014) search.
"""

import math
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.inlining import inlined
from routing.passage.crossing import World, cross, lay_leg, point_of
from routing.passage.graphs import Graph
from routing.passage.problem import WAYPOINT_SHARE, Outcome, Problem
from routing.passage.result import Source
from routing.passage.route import Route
from routing.ship.motion import Encounter, fuel_rate_kg_h, settle
from routing.units import MS_PER_KN, Floats, Ints

_TIME, _COST, _PROMISE, _SETTING, _BEFORE = range(5)
_SPEEDS = 64
_FAIR_WIND_SHARE = 0.7  # of the calm-water cost, which following weather is taken never to go below


class Choices(NamedTuple):
    """What a search may choose from."""

    departures_h: Floats
    settings: Floats
    """By vertex: those of the legs that leave it."""
    slots: int
    expected_h: Floats | None = None
    slack_h: float = math.inf
    """How far from `expected_h` each vertex may be reached."""


class _Outlook(NamedTuple):
    """What is left to pay in calm water."""

    per_nm: Floats
    """The least cost of a mile at each speed or faster, evenly from none to `top_kn`."""
    top_kn: float
    bound_share: float
    """Of that cost, which is sure to be paid."""


def cheapest(
    problem: Problem, graph: Graph, choices: Choices, source: Source, ceiling: float = math.inf
) -> Outcome | None:
    """The best route found that costs no more than about `ceiling`."""
    departures_h, slowest_kn = choices.departures_h, float(problem.pace_of(choices.settings.min()))
    earliest_h = departures_h.min() + graph.from_start_nm / problem.top_kn
    latest_h = problem.world.horizon_h - graph.to_end_nm / problem.top_kn
    # Later than this is allowed, but shares the last slot.
    likely_h = np.minimum(latest_h, departures_h.max() + 1.3 * graph.from_start_nm / slowest_kn)
    if choices.expected_h is not None:
        earliest_h = np.maximum(earliest_h, choices.expected_h - choices.slack_h)
        latest_h = likely_h = np.minimum(latest_h, choices.expected_h + choices.slack_h)
    windows_h = np.nan_to_num(np.column_stack([earliest_h, likely_h, latest_h]), posinf=1e9, neginf=-1e9)

    slots = max(choices.slots, len(departures_h))
    dated = np.full((len(graph.points), slots, 5), np.inf)
    dated[0, : len(departures_h), _TIME], dated[0, : len(departures_h), _COST] = departures_h, 0.0
    outlook = _outlook(problem)
    toll = WAYPOINT_SHARE * float(outlook.per_nm[0] * graph.to_end_nm[0])
    steps = problem.room()
    _propagate(problem.world, graph, choices.settings, windows_h, outlook, toll, ceiling * 1.01, steps, dated)

    vertex, slot = len(dated) - 1, int(np.argmin(dated[-1, :, _COST]))
    if dated[vertex, slot, _COST] == np.inf:
        return None
    vertices, settings = [vertex], []
    while vertex:
        settings.append(dated[vertex, slot, _SETTING])
        vertex, slot = divmod(int(dated[vertex, slot, _BEFORE]), slots)
        vertices.append(vertex)
    way: Ints = np.array(vertices[::-1])
    route = Route(
        graph.points[way], graph.marks[way], np.array(settings[::-1]), float(departures_h[slot]), source
    )
    return problem.sailed(route)


def calm_rates(problem: Problem, speeds_kn: Floats) -> Floats:
    """What an hour adds to the score at speeds in calm water."""
    return np.array([_calm_rate(problem.world, speed_kn) for speed_kn in speeds_kn.tolist()])


def _outlook(problem: Problem) -> _Outlook:
    vessel, passage = problem.passage.vessel, problem.passage
    low_kn, high_kn = (
        (vessel.min_speed_kn, vessel.max_speed_kn) if problem.is_free else [passage.rule_speed_kn] * 2
    )
    per_nm = np.empty(_SPEEDS)
    _tabulate(problem.world, float(low_kn), float(high_kn), per_nm)
    return _Outlook(per_nm, float(high_kn), _FAIR_WIND_SHARE * (low_kn / (low_kn + problem.current_kn)) ** 3)


@kernel
def _calm_rate(world: World, speed_kn: float) -> float:
    ship, rates = world.ship, world.rates
    motion = settle(ship, Encounter(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0), speed_kn, ship.installed_kw, speed_kn)
    return (
        rates.fuel_kg * fuel_rate_kg_h(ship, motion.power_kw)
        + rates.brake_kwh * motion.power_kw
        + rates.tow_kwh * motion.resistance_n * motion.water_kn * (MS_PER_KN / 1000)
        + rates.hour
        + rates.nm * speed_kn
    )


@kernel
def _tabulate(world: World, low_kn: float, high_kn: float, per_nm: Floats) -> None:
    least = math.inf
    for row in range(len(per_nm) - 1, -1, -1):
        speed_kn = max(high_kn * row / (len(per_nm) - 1), low_kn)
        least = per_nm[row] = min(least, _calm_rate(world, speed_kn) / speed_kn)


@kernel
def _propagate(
    world: World,
    graph: Graph,
    settings: Floats,
    windows_h: Floats,
    outlook: _Outlook,
    toll: float,
    ceiling: float,
    steps: Floats,
    dated: Floats,
) -> None:
    no_log, slots = steps[:0], dated.shape[1]
    for vertex in range(len(graph.points) - 1):
        is_reached = False
        for slot in range(slots):
            is_reached |= dated[vertex, slot, _COST] < math.inf
        for leg in range(graph.first[vertex], graph.first[vertex + 1] if is_reached else 0):
            to = graph.to[leg]
            count = lay_leg(world, point_of(graph.points, vertex), point_of(graph.points, to), steps)
            earliest_h, likely_h, latest_h = windows_h[to, 0], windows_h[to, 1], windows_h[to, 2]
            for slot in range(slots):
                time_h, cost = dated[vertex, slot, _TIME], dated[vertex, slot, _COST]
                for choice in range(settings.shape[1] - 1 if cost < math.inf else -1, -1, -1):
                    setting = settings[vertex, choice]
                    if choice and setting == settings[vertex, choice - 1]:
                        continue
                    arrive_h, spent, fault = cross(world, steps[:count], time_h, setting, no_log)
                    if arrive_h > latest_h:
                        break  # and so is every slower one
                    rest, sure = _rest(outlook, graph.to_end_nm[to], world.horizon_h - arrive_h)
                    spent += cost + toll
                    if fault or arrive_h < earliest_h - 1e-9 or spent + sure > ceiling:
                        continue
                    share = (arrive_h - earliest_h) / max(likely_h - earliest_h, 1e-9)
                    kept = dated[to, min(int(share * slots), slots - 1)]
                    if spent + rest < kept[_PROMISE]:
                        kept[_TIME], kept[_COST], kept[_PROMISE] = arrive_h, spent, spent + rest
                        kept[_SETTING], kept[_BEFORE] = setting, vertex * slots + slot


@inlined
@kernel
def _rest(outlook: _Outlook, left_nm: float, left_h: float) -> tuple[float, float]:
    """What the rest of the way is likely to cost, and what it is sure to."""
    last = len(outlook.per_nm) - 1
    # Weather takes some of the speed, so the deadline begins to press a little early.
    place = 1.05 * left_nm / max(left_h, 1e-9) / outlook.top_kn * last
    row = min(int(min(place, last)), last - 1)
    per_nm = outlook.per_nm[row] + (outlook.per_nm[row + 1] - outlook.per_nm[row]) * (min(place, last) - row)
    return left_nm * per_nm * max(place / last, 1.0) ** 6, left_nm * per_nm * outlook.bound_share
