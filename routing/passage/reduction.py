"""Fewer waypoints at no added cost: Wu et al. (2014), section 3.2."""

from dataclasses import replace

import numpy as np

from routing.geo.open_water import is_open
from routing.passage.problem import Outcome, Problem
from routing.passage.route import FREE, Route

_ROUNDING = 1e-9
_FARTHEST = 24  # waypoints that one pass may replace by a leg


def reduced(problem: Problem, outcome: Outcome) -> Outcome:
    """From each waypoint, sail straight to the farthest that costs no more, until none can go."""
    ceiling, count = outcome.score * (1 + _ROUNDING), 0
    while count != (count := len(outcome.route.points)):
        first = 0
        while first < len(outcome.route.points) - 2:
            held = first + 1 + int(np.argmax(outcome.route.marks[first + 1 :] != FREE))
            lasts = range(min(held, first + _FARTHEST), first + 1, -1)
            cuts = (_short_cut(problem, outcome, first, last, ceiling) for last in lasts)
            outcome, first = next(filter(None, cuts), outcome), first + 1
    return outcome


def _short_cut(problem: Problem, outcome: Outcome, first: int, last: int, ceiling: float) -> Outcome | None:
    """The route without the waypoints between two, if it keeps the rules and the ceiling."""
    route, water, times_h = outcome.route, problem.water, outcome.times_h
    if not is_open(water, route.vector(first), route.vector(last), water.margin_nm):
        return None
    settings, ends = route.settings[first:last], [first, last]
    leg = Route(route.points[ends], route.marks[ends], settings[:1], float(times_h[first]))
    if np.ptp(settings):
        # One setting stands for several: the one that is there at the same time.
        hours = np.diff(times_h[first : last + 1])
        pace_kn = float(np.average(problem.pace_of(settings), weights=hours + 1e-12))
        trial = problem.sailed(leg.at(float(problem.setting_for(pace_kn))))
        pace_kn *= 1.0002 * (trial.times_h[1] - times_h[first]) / hours.sum() if trial else 1
        leg = leg.at(float(problem.setting_for(pace_kn)))
    alone = problem.sailed(leg)
    if alone is None or outcome.score + alone.score - np.ptp(outcome.scores[ends]) > ceiling:
        return None
    dropped = slice(first + 1, last)
    shorter = replace(
        route,
        points=np.delete(route.points, dropped, axis=0),
        marks=np.delete(route.marks, dropped),
        settings=np.concatenate([route.settings[:first], leg.settings, route.settings[last:]]),
    )
    whole = problem.sailed(shorter)
    return whole if whole and whole.score <= ceiling else None
