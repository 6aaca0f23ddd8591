"""Wu et al. (2014): least cost at one speed, on a lattice across the direct line."""

import math

import numpy as np

from routing.geo.sphere import NM_PER_DEG
from routing.passage.dated_costs import Choices, cheapest
from routing.passage.graphs import Graph, Spread, graph_round
from routing.passage.problem import Outcome, Problem
from routing.timeframe import thinned
from routing.units import Floats

_SPACING_NM = 0.35 * NM_PER_DEG  # theirs, kept unless the passage is much longer or shorter than theirs
_STATIONS, _FEWEST_EACH_SIDE, _MOST_EACH_SIDE = 12, 12, 20
_SLOTS = 3  # they keep one cost a point, which loses the later arrival that a storm has left room for
_MOST_DEPARTURES = 12


def lattice_of(problem: Problem) -> Graph:
    """Even stations along the shortest sea path, which is the direct line unless land is in the way."""
    each_side = min(max(math.ceil(problem.width_nm / _SPACING_NM), _FEWEST_EACH_SIDE), _MOST_EACH_SIDE)
    station_nm = max(problem.shortest.length_nm / _STATIONS, 2 * problem.width_nm / each_side)
    station_nm = min(station_nm, problem.shortest.length_nm / 3)
    return graph_round(problem.shortest, problem.water, Spread(station_nm, problem.width_nm, each_side))


def on_lattice(problem: Problem, lattice: Graph, setting: float, departures_h: Floats) -> Outcome | None:
    """The cheapest route at one setting."""
    departures_h = thinned(departures_h, _MOST_DEPARTURES)
    choices = Choices(
        departures_h, np.full((len(lattice.points), 1), setting), _SLOTS + len(departures_h) - 1
    )
    return cheapest(problem, lattice, choices, "lattice")


def settings_to_try(problem: Problem) -> list[float]:
    """The rule's setting, and if the speed is free some others."""
    others = problem.setting_for(np.linspace(problem.paces_kn[0], problem.paces_kn[-1], 4)).tolist()
    return [problem.rule_setting, *(others if problem.is_free else [])]
