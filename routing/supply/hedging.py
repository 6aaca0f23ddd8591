"""Speeds and departures that do well over a whole ensemble.

A member's own optimum is just in time for that member. Here the leading candidates have their speeds
moved, leg by leg, for as long as their rank over all members improves.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from routing.progress import Progress, silent, within
from routing.supply.batch import steered
from routing.supply.members import Members
from routing.supply.orders import packed_rows
from routing.supply.pool import Pool
from routing.supply.problem import Problem
from routing.supply.simulator import Itinerary

_LEADERS = 6
_CHANGES_KN = ((-3.0, -1.0, 1.0, 2.0, 4.0), (-1.0, -0.4, 0.4, 1.0))
"""What is tried on each leg in the first sweep, and in the second."""
_STAGE = "Tuning speeds to all members"


def hedged(pool: Pool, departures_h: Sequence[float], progress: Progress = silent) -> list[Itinerary]:
    """Tuned voyages: in each of the best orders, and for each of some departures."""
    members = pool.members
    ranked = pool.ranked(np.ones(len(pool), dtype=bool))
    firsts = np.sort(np.unique(packed_rows(pool.rows[ranked]), return_index=True)[1])
    leaders = _tuned(members, [pool.itinerary(index) for index in ranked[firsts[:_LEADERS]]], progress)
    if len(departures_h) < 2 or not leaders:
        return leaders
    at_each = (pool.best(np.abs(pool.depart_h - depart_h) < 1e-6) for depart_h in departures_h)
    winners = [pool.itinerary(index) for index in at_each if index is not None]
    # What wins at one departure is tried at all, before the tuning and after.
    winners = _tuned(members, _best_at(members, leaders + winners, departures_h, progress), progress)
    return leaders + _best_at(members, leaders + winners, departures_h, progress)


def _tuned(members: Members, itineraries: list[Itinerary], progress: Progress) -> list[Itinerary]:
    problem = members[0]
    tuned = [_with_targets(problem, each) for each in itineraries]
    moves = [(leg, changes_kn) for changes_kn in _CHANGES_KN for leg in range(problem.end)]
    for done, (leg, changes_kn) in enumerate(moves):
        trials = [_varied(problem, each, leg, changes_kn) for each in tuned]
        tuned = _best_of_each(members, trials, within(progress, _STAGE, done, len(moves)))
    return tuned


def _best_at(
    members: Members, itineraries: list[Itinerary], departures_h: Sequence[float], progress: Progress
) -> list[Itinerary]:
    problem = members[0]
    sources = [_with_targets(problem, each) for each in itineraries]
    trials = [[moved for each in sources for moved in _moved(problem, each, at_h)] for at_h in departures_h]
    return _best_of_each(members, trials, progress)


def _best_of_each(members: Members, groups: list[list[Itinerary]], progress: Progress) -> list[Itinerary]:
    """The winner of each group that has one."""
    trials = [each for group in groups for each in group]
    pool = Pool(members).joined_by([steered(members[0], trials)], progress, _STAGE)
    group_of = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    winners = (pool.best(group_of == group) for group in range(len(groups)))
    return [trials[index] for index in winners if index is not None]


def _with_targets(problem: Problem, itinerary: Itinerary) -> Itinerary:
    """A speed rule's voyage starts out at the rule's speed."""
    if itinerary.speed_mode == "optimal":
        return itinerary
    return Itinerary.by_rule(problem, itinerary.order, "optimal", itinerary.leave_h[0])


def _varied(problem: Problem, itinerary: Itinerary, leg: int, changes_kn: Sequence[float]) -> list[Itinerary]:
    """Itself; and with other speeds on a leg, more haste on the two before as well, or no lingering."""
    if leg >= len(itinerary.leave_h):
        return [itinerary]
    trials = [itinerary, *(_faster(problem, itinerary, slice(leg, leg + 1), kn) for kn in changes_kn)]
    if leg:
        run = slice(max(leg - 2, 0), leg + 1)
        trials += [_faster(problem, itinerary, run, kn) for kn in changes_kn if kn > 0]
        if itinerary.leave_h[leg] > itinerary.leave_h[0]:
            at_once = np.where(np.arange(len(itinerary.leave_h)) == leg, 0.0, itinerary.leave_h)
            trials += [replace(each, leave_h=at_once) for each in trials]
    return trials


def _moved(problem: Problem, itinerary: Itinerary, depart_h: float) -> list[Itinerary]:
    """Leaving at another time: at the same speeds, and so as to reach the first stop as before."""
    moved = replace(itinerary, leave_h=np.append(depart_h, itinerary.leave_h[1:]))
    legs, first = problem.network.legs, (*itinerary.order, problem.end)[0]
    speed_kn = float(itinerary.target_kn[0, : legs.sub_legs[0, first]].mean())
    hours = legs.distance_nm[0, first] / speed_kn + itinerary.leave_h[0] - depart_h
    if hours <= 0:
        return [moved]
    return [moved, _faster(problem, moved, slice(1), legs.distance_nm[0, first] / hours - speed_kn)]


def _faster(problem: Problem, itinerary: Itinerary, legs: slice, change_kn: float) -> Itinerary:
    vessel, target_kn = problem.scenario.vessel, itinerary.target_kn.copy()
    target_kn[legs] = (target_kn[legs] + change_kn).clip(vessel.min_speed_kn, vessel.max_speed_kn)
    return replace(itinerary, target_kn=target_kn)
