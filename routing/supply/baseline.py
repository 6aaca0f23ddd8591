"""Today's practice: the shortest order in its better direction, leaving at once."""

import numpy as np

from routing.result import SpeedMode
from routing.supply.batch import Batch
from routing.supply.orders import as_rows, count_orders, distances_nm, every_order, from_row, rule_breaks
from routing.supply.problem import Problem
from routing.supply.search.under_rule import shortest_order
from routing.supply.voyage import SAILED

_MOST_MEASURED = 5040


def baseline_mode(problem: Problem) -> SpeedMode:
    """The speed rule of today's practice."""
    return "constant_power" if problem.scenario.speed_mode == "optimal" else problem.scenario.speed_mode


def baseline_batch(problem: Problem) -> Batch:
    """The shortest order through every stop, optional ones too, in each direction that is open."""
    scenario, full = problem.scenario, problem.serving_all()
    if count_orders(full) <= _MOST_MEASURED:
        rows = every_order(full)
        allowed = rule_breaks(full, rows)[0] == SAILED
        shortest = from_row(rows[np.argmin(np.where(allowed, distances_nm(full, rows), np.inf))])
    else:
        shortest = shortest_order(full) or tuple(range(1, problem.end))
    reversible = scenario.order == "free" and scenario.end is None
    return Batch(
        problem, as_rows([shortest, shortest[::-1]][: 1 + reversible], problem.end), baseline_mode(problem)
    )
