"""A route that the planner brought: sailed as it is, and where it may be, offered to the searches."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from routing.geo.landfall import first_landfall
from routing.geo.open_water import LEAST_MARGIN_NM, is_open
from routing.geo.position import format_position
from routing.geo.sphere import arc_nm
from routing.passage.diagnosis import fault_words
from routing.passage.problem import Outcome, Problem
from routing.passage.route import FREE, Route
from routing.passage.simulator import Logged
from routing.passage.waters import with_narrows_marked

_SAME_END_NM = 1.1  # an end may have been moved a mile, to be afloat


class Given(NamedTuple):
    """`route` is None where it cannot be sailed, and `outcome` also where it is no rival of the others."""

    route: Route | None = None
    outcome: Outcome | None = None
    warnings: tuple[str, ...] = ()


def given_route(problem: Problem) -> Given:
    """At the baseline's setting and departure."""
    passage, water, ends = problem.passage, problem.water, problem.shortest.points[[0, -1]]
    if passage.route is None:
        return Given()
    marks = [0, *[FREE] * (len(passage.route) - 2), len(passage.places) - 1]
    route = replace(Route.through(list(passage.route), marks).at(problem.rule_setting), source="given")
    shares_ends = arc_nm(route.points[[0, -1]], ends).max() < _SAME_END_NM
    if shares_ends:
        route.points[[0, -1]] = ends
    is_new = np.append(arc_nm(route.points[:-1], route.points[1:]) > 1e-4, True)
    is_new[0] = True
    route = replace(
        route, points=route.points[is_new], marks=route.marks[is_new], settings=route.settings[is_new[:-1]]
    )
    sailed = Logged.of(problem, route)
    if sailed.first_fault is not None:
        return Given(warnings=(f"The given route cannot be sailed: {fault_words(sailed)}.",))
    if landfall := first_landfall(route.positions):
        return Given(route, warnings=(f"The given route crosses land at {format_position(*landfall)}.",))
    for leg in range(len(route.settings)):
        if not is_open(water, route.vector(leg), route.vector(leg + 1), LEAST_MARGIN_NM):
            words = "touches the shore, enters a forbidden zone or passes the highest latitude"
            return Given(
                route, warnings=(f"The given route {words} after {format_position(*route.positions[leg])}.",)
            )
    if not shares_ends or passage.via:
        return Given(route, warnings=("The given route is only shown, as from, to or via are not its own.",))
    return Given(route, problem.sailed(with_narrows_marked(route, water)))
