"""Grandcolas' (2022) Weather Routing Metaheuristic: many small searches, each closer round the best route."""

import math

import numpy as np

from routing.passage.dated_costs import Choices, cheapest
from routing.passage.graphs import Graph, Spread, graph_round
from routing.passage.problem import Outcome, Problem, best_of
from routing.timeframe import thinned
from routing.units import Floats

RUNS = 9
_NARROWING = 0.55
_STATIONS, _EACH_SIDE, _SLOTS, _LEVELS = 20, 7, 20, 6
_NEAR_EACH_SIDE, _NEAR_SLOTS, _NEAR_LEVELS = 3, 13, 5
_FRESH_STARTS = 3


def chains(effort: float) -> int:
    """How many independent series of runs an effort buys."""
    return max(round(2 * effort**0.25), 1)


def refine(problem: Problem, rng: np.random.Generator) -> Outcome | None:
    """One series of runs, of which the first is free to go anywhere."""
    for attempt in range(_FRESH_STARTS):
        finer = problem.passage.effort**0.25 * 1.4**attempt
        spread = Spread(_station_nm(problem), problem.width_nm, math.ceil(_EACH_SIDE * finer))
        graph = graph_round(problem.shortest, problem.water, spread, rng)
        found = cheapest(problem, graph, open_choices(problem, graph, math.ceil(_SLOTS * finer)), "refine")
        if found:
            return narrowed(problem, found, rng, range(1, RUNS))
    return None


def narrowed(problem: Problem, best: Outcome, rng: np.random.Generator, runs: range) -> Outcome:
    """Runs round `best`: the later in the series, the narrower the graph, the windows and the power steps."""
    finer = problem.passage.effort**0.25
    for run in runs:
        share = _NARROWING**run
        spread = Spread(
            _station_nm(problem), problem.width_nm * share * 0.7, math.ceil(_NEAR_EACH_SIDE * finer)
        )
        graph = graph_round(best.route, problem.water, spread, rng)
        choices = _near_choices(problem, graph, best, share, math.ceil(_NEAR_SLOTS * finer))
        found = cheapest(problem, graph, choices, "refine", best.score)
        best = found if found and found.score < best.score and found.with_tolls < best.with_tolls else best
    return best


def paced(problem: Problem, guide: Outcome | None) -> Outcome | None:
    """The best departure and settings on one path."""
    if guide is None or not (problem.is_free or len(problem.frame.departures_h) > 1):
        return guide
    source, best = guide.route.source, guide
    for run in range(6):
        graph = graph_round(best.route, problem.water, Spread(_station_nm(problem), 0.0, 0))
        choices = (
            _near_choices(problem, graph, best, 0.45**run, 2 * _NEAR_SLOTS)
            if run
            else open_choices(problem, graph, 2 * _SLOTS)
        )
        best = best_of(best, cheapest(problem, graph, choices, source, best.score)) or best
    return best


def open_choices(problem: Problem, graph: Graph, slots: int) -> Choices:
    """Any departure, and settings from the least to the most."""
    levels = _within(problem, np.linspace(problem.paces_kn[0], problem.paces_kn[-1], _LEVELS))
    return Choices(thinned(problem.frame.departures_h, slots), np.tile(levels, (len(graph.points), 1)), slots)


def _near_choices(problem: Problem, graph: Graph, best: Outcome, share: float, slots: int) -> Choices:
    route, departures_h = best.route, problem.frame.departures_h
    steps_kn = np.linspace(-0.5, 0.5, _NEAR_LEVELS) * np.ptp(problem.paces_kn) * share
    paces_kn = problem.pace_of(route.settings)[route.leg_at(graph.along_nm + 1e-6)]
    slack_h = share * max(0.25 * (best.times_h[-1] - route.depart_h), departures_h[-1] / 2)
    near_h = thinned(departures_h[np.abs(departures_h - route.depart_h) <= slack_h], slots - 1)
    return Choices(
        np.union1d(near_h, route.depart_h),
        _within(problem, paces_kn[:, None] + steps_kn),
        slots | 1,  # so that the route so far lies in the middle of one
        np.interp(graph.along_nm, route.sailed_nm, best.times_h),
        slack_h,
    )


def _within(problem: Problem, paces_kn: Floats) -> Floats:
    """The settings for speeds along the last axis, as far as the speed mode allows them."""
    if problem.is_free:
        return problem.setting_for(paces_kn)
    return np.full((*paces_kn.shape[:-1], 1), problem.rule_setting)


def _station_nm(problem: Problem) -> float:
    return max(problem.shortest.length_nm, 3 * problem.width_nm / 2) / _STATIONS
