"""Today's practice: the shortest order in its better direction, leaving at once."""

import numpy as np

from routing.result import Failure
from routing.supply.batch import Batch
from routing.supply.objective import least
from routing.supply.orders import as_rows, distances_nm, every_order, from_row, rule_breaks
from routing.supply.problem import Problem
from routing.supply.simulator import Itinerary
from routing.supply.voyage import SAILED


def find_baseline(problem: Problem) -> Itinerary | Failure:
    """The baseline, or why it cannot be sailed. It serves every stop, optional ones too."""
    scenario = problem.scenario
    mandatory = problem.changed(stops=tuple(s.model_copy(update={"skip_cost": None}) for s in scenario.stops))
    rows = every_order(mandatory)
    allowed = rule_breaks(problem, rows)[0] == SAILED
    shortest = from_row(rows[np.argmin(np.where(allowed, distances_nm(problem, rows), np.inf))])
    reversible = scenario.order == "free" and scenario.end is None
    batch = Batch(
        problem, as_rows([shortest, shortest[::-1]][: 1 + reversible], problem.end), scenario.speed_mode
    )
    outcomes = batch.sail()
    value = batch.measure(scenario.objective, outcomes)
    if np.isinf(value).all():
        return batch.failures(outcomes[:1])[0]
    better = least(value, batch.measure("cost", outcomes))
    return Itinerary.by_rule(problem, from_row(batch.rows[better]), batch.speed_mode)
