"""The candidates of `speed_mode = "optimal"`: exact where that is within reach, and else bounded."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from routing.progress import Progress, silent
from routing.result import Objective, front_measure
from routing.supply.batch import steered
from routing.supply.haste import flat_out, hurried
from routing.supply.orders import Order
from routing.supply.pool import Pool
from routing.supply.problem import Problem
from routing.supply.reach import longest_useful_h
from routing.supply.search.leg_tables import ROUGH, Grain, LegTable, finest_grain, legs_of, tabulate
from routing.supply.search.optimiser import Optimiser
from routing.supply.search.rules import open_legs
from routing.supply.search.under_rule import EXACT_STOPS
from routing.supply.simulator import Itinerary

_SAMPLES, _MOST_SAMPLES = 1.2e6, 1.2e7
_WORK_UP_TO_EXACT, _WORK_BEYOND, _WORK_IN_MEMBER = 6e10, 2e9, 1.5e9
_ORDERS_TRIED = 6


@dataclass(frozen=True)
class Optimal:
    """Itineraries, and how far they can be trusted."""

    itineraries: list[Itinerary]
    exact: bool
    departures_h: list[float]
    quickest: list[Itinerary]
    """Where the objective is duration, the best of the itineraries."""
    remarks: tuple[str, ...] = ()


def optimal_candidates(pool: Pool, no_later_h: float | None, progress: Progress = silent) -> Optimal:
    """The best and the front in the control member. The pool holds the speed rules' voyages."""
    problem = pool.problem
    objectives = (problem.scenario.objective, front_measure(problem.scenario.objective))
    until_h = max(*(_worth_trying_h(pool, 0, objective) for objective in objectives), no_later_h or 0.0)
    wanted = open_legs(problem)
    grain = finest_grain(problem, wanted, "optimal", until_h, _SAMPLES)
    if grain.knot_h > 1:
        grain = max(
            finest_grain(problem, wanted, "optimal", until_h, _MOST_SAMPLES),
            Grain(1, 1),
            key=lambda g: g.knot_h + g.speed_step_kn,
        )
    is_small = len(problem.scenario.stops) <= EXACT_STOPS
    found = None
    if grain.is_fine or is_small:
        table = tabulate(problem, wanted, "optimal", until_h, grain, progress)
        most_work = _WORK_UP_TO_EXACT if is_small else _WORK_BEYOND
        found = _optimise(pool, table, until_h, no_later_h, most_work, [None], progress)
    is_exact = found is not None and found.exact and grain.is_fine
    soonest: list[Itinerary] = []
    if problem.scenario.objective == "duration" or not (found and found.itineraries):
        soonest = flat_out(pool.joined_by([steered(problem, found.quickest if found else [])]), progress)
    if found is None:
        orders = _promising(pool, soonest)
        wanted = legs_of(orders, problem.end)
        grain = finest_grain(problem, wanted, "optimal", until_h, _MOST_SAMPLES / 3)
        table = tabulate(problem, wanted, "optimal", until_h, grain, progress)
        found = _optimise(pool, table, until_h, no_later_h, math.inf, orders, progress)
    assert found is not None
    if problem.scenario.objective == "duration":
        # No time step holds these back. Each is as thrifty as a schedule of its order, up to its last wait.
        known = {each.order for each in found.quickest}
        thrifty = found.quickest + best_speeds(
            problem, [each.order for each in soonest[:1] if each.order not in known], until_h
        )
        soonest += [variant for each in thrifty for variant in hurried(problem, each)]
    return replace(found, itineraries=found.itineraries + soonest, exact=is_exact)


def own_optimum(pool: Pool, member: int) -> list[Itinerary]:
    """The best voyage if one member were sure to come true, from rough tables."""
    problem, until_h = pool.members[member], _worth_trying_h(pool, member, pool.problem.scenario.objective)
    if len(problem.scenario.stops) <= EXACT_STOPS:
        table = tabulate(problem, open_legs(problem), "optimal", until_h, ROUGH)
        optimiser = Optimiser(problem, table, problem.scenario.objective, until_h, _quarter_hour(problem))
        if (schedules := optimiser.best(_WORK_IN_MEMBER)) is not None:
            return optimiser.itineraries(schedules)
    best = pool.best_in(member)
    return [] if best is None else best_speeds(problem, [pool.order(best)], until_h)


def best_speeds(
    problem: Problem, orders: Sequence[Order], until_h: float, grain: Grain = ROUGH
) -> list[Itinerary]:
    """The best voyage in each of some orders that has one."""
    if not orders:
        return []
    table = tabulate(problem, legs_of(orders, problem.end), "optimal", until_h, grain)
    optimiser = Optimiser(problem, table, problem.scenario.objective, until_h, _quarter_hour(problem))
    found = (optimiser.best(only=order) for order in orders)
    return optimiser.itineraries([schedule for best in found for schedule in best or []])


def _quarter_hour(problem: Problem) -> float:
    """Side searches gain nothing from a step of under 15 minutes."""
    return max(15 // problem.scenario.step_min, 1) * problem.frame.step_h


def _optimise(
    pool: Pool,
    table: LegTable,
    until_h: float,
    no_later_h: float | None,
    most_work: float,
    orders: Sequence[Order | None],
    progress: Progress,
) -> Optimal | None:
    """Within each of `orders`, where None leaves the order free. None if that is too much work."""
    problem, scenario = pool.problem, pool.problem.scenario
    itineraries, quickest, departures_h = [], [], [0.0]
    for objective in dict.fromkeys((scenario.objective, front_measure(scenario.objective))):
        optimiser = Optimiser(
            problem, table, objective, min(until_h, _worth_trying_h(pool, 0, objective)), problem.frame.step_h
        )
        for only in orders:
            optima = optimiser.front(most_work, only, progress)
            if optima is None:
                return None
            itineraries += optimiser.itineraries(optima.best + optima.others)
            if objective == scenario.objective:
                departures_h = optima.departures_h
                itineraries += optimiser.refined(optima.best)
            if objective == "duration":
                quickest += optimiser.itineraries(optima.best[:1])
    if no_later_h is not None:
        thrifty = Optimiser(problem.serving_all(), table, "fuel", no_later_h, _quarter_hour(problem))
        for only in orders:
            schedules = thrifty.best(most_work, only, at_step=0) or []
            itineraries += thrifty.itineraries(schedules) + thrifty.refined(schedules)
    step_min = round(optimiser.step_h * 60)
    if step_min == scenario.step_min:
        return Optimal(itineraries, True, departures_h, quickest)
    remark = f"A step of {scenario.step_min} min is too fine for a run this long; {step_min} min was used."
    return Optimal(itineraries, False, departures_h, quickest, (remark,))


def _worth_trying_h(pool: Pool, member: int, objective: Objective) -> float:
    """When the last voyage worth a look ends. A schedule may lose a step at each stop."""
    problem, frame = pool.problem, pool.problem.frame
    if len(frame.departures_h) > 1:
        return frame.horizon_h  # a poor departure's best voyage is wanted too
    return min(longest_useful_h(pool, objective, member) + 2 * problem.end * frame.step_h, frame.horizon_h)


def _promising(pool: Pool, soonest: list[Itinerary]) -> list[Order]:
    ranked = [pool.order(index) for index in pool.ranked(np.ones(len(pool), dtype=bool))[:50]]
    return list(
        dict.fromkeys([*list(dict.fromkeys(ranked))[:_ORDERS_TRIED], *(each.order for each in soonest[:2])])
    )
