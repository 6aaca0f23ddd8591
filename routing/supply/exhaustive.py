"""The search that sails every order under a speed rule: Kjølleberg's (2015) method."""

import numpy as np

from routing.progress import Progress, silent
from routing.result import Orders, SpeedMode
from routing.supply.batch import Batch
from routing.supply.findings import Findings
from routing.supply.objective import front_measure, least, pareto_front
from routing.supply.orders import every_order, from_row
from routing.supply.problem import Problem
from routing.supply.simulator import Itinerary
from routing.supply.voyage import TIME


def sail_every_order(problem: Problem, mode: SpeedMode, progress: Progress = silent) -> Findings:
    """Sail every order from every departure."""
    batch, objective = Batch(problem, every_order(problem), mode), problem.scenario.objective
    departures_h = problem.frame.departures_h
    picks: list[tuple[int, float]] = []
    # Each order at its best departure so far; one that always fails keeps its first failure.
    kept, kept_depart_h = batch.sail(), np.zeros(len(batch.rows))
    for number, depart_h in enumerate(departures_h.tolist()):
        progress("Sailing every order", number / len(departures_h))
        outcomes = batch.sail(depart_h) if number else kept
        value = batch.measure(objective, outcomes, depart_h)
        sailed = np.flatnonzero(np.isfinite(value))
        if len(sailed):
            measure = batch.measure(front_measure(objective), outcomes, depart_h)
            front = sailed[pareto_front(outcomes[sailed, TIME], measure[sailed])]
            best = least(value, batch.measure("cost", outcomes, depart_h))
            picks += [(row, depart_h) for row in {best, *front.tolist()}]
        better = value < batch.measure(objective, kept, kept_depart_h) - 1e-9
        kept[better], kept_depart_h[better] = outcomes[better], depart_h
    measure = batch.measure(front_measure(objective), kept, kept_depart_h)
    sailed = np.flatnonzero(np.isfinite(measure))
    return Findings(
        candidates=[Itinerary.by_rule(problem, from_row(batch.rows[row]), mode, at_h) for row, at_h in picks],
        exact=True,
        orders_evaluated=len(batch.rows),
        failures=batch.failures(kept),
        orders=Orders(
            speed_mode=mode,
            stops=[[stop - 1 for stop in row if stop < problem.end] for row in batch.rows[sailed].tolist()],
            depart_h=kept_depart_h[sailed].tolist(),
            duration_h=(kept[sailed, TIME] - kept_depart_h[sailed]).round(4).tolist(),
            value=measure[sailed].round(4).tolist(),
        ),
    )
