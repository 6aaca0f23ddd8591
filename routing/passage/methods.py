"""Runs the method that was asked for, or under `auto` all of them, each helped by what the others found."""

from functools import partial
from typing import NamedTuple

import numpy as np

from routing.parallel import in_parallel
from routing.passage import refine
from routing.passage.isochrones import Swept, least_time
from routing.passage.lattice import lattice_of, on_lattice, settings_to_try
from routing.passage.problem import Outcome, Problem, best_of
from routing.progress import Progress
from routing.timeframe import thinned

_MOST_SWEEPS = 4


class Found(NamedTuple):
    """Each method's best route, and the isochrones if any were drawn."""

    outcomes: list[Outcome]
    swept: Swept | None


def search(problem: Problem, known: list[Outcome], progress: Progress) -> Found:
    """`known` are routes that can be sailed: the shortest path, the one given, and one round dearer zones."""
    method, swept, found = problem.passage.method, None, []
    if method in ("auto", "isochrone"):
        departures_h = thinned(
            problem.frame.departures_h, _MOST_SWEEPS if method == "isochrone" else 1
        ).tolist()
        sweeps = in_parallel(partial(least_time, problem), departures_h, progress, "Drawing isochrones")
        swept = min(filter(None, sweeps), key=lambda sweep: sweep.outcome.score, default=None)
        found.append(refine.paced(problem, swept.outcome if swept else None))
    if method == "lattice" or (method == "auto" and (problem.world.has_storms or not swept)):
        one = partial(on_lattice, problem, lattice_of(problem), departures_h=problem.frame.departures_h)
        routes = in_parallel(one, settings_to_try(problem), progress, "Searching the lattice")
        found.append(refine.paced(problem, best_of(*routes)))
    if method in ("auto", "refine"):
        found.append(_refined(problem, best_of(*found, *known), progress))
    return Found([*filter(None, found)], swept)


def _refined(problem: Problem, rival: Outcome | None, progress: Progress) -> Outcome | None:
    """Independent series of runs; and where a route from elsewhere is still better, one more round that."""
    chains, stage = refine.chains(problem.passage.effort), "Refining the route"
    *rngs, last_rng = np.random.default_rng(problem.passage.seed).spawn(chains + 1)
    best = best_of(*in_parallel(partial(refine.refine, problem), rngs, progress, stage))
    if rival and best_of(best, rival) is rival:
        progress(stage, 1.0)
        better = refine.narrowed(problem, rival, last_rng, range(2, refine.RUNS))
        return better if better.route.source == "refine" else best
    return best
