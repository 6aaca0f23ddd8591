"""The candidates of `speed_mode = "optimal"`: exact where that is within reach, and else bounded."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from routing.progress import Progress, silent
from routing.result import Plan
from routing.supply.objective import front_measure
from routing.supply.orders import Order
from routing.supply.pool import Pool
from routing.supply.problem import Problem
from routing.supply.search.leg_tables import ROUGH, Grain, LegTable, finest_grain, legs_of, tabulate
from routing.supply.search.optimiser import Optimiser
from routing.supply.search.rules import open_legs
from routing.supply.search.under_rule import EXACT_STOPS, search_under_rule
from routing.supply.simulator import Itinerary, sail

_SAMPLES, _MOST_SAMPLES = 1.2e6, 1.2e7
_WORK_UP_TO_EXACT, _WORK_BEYOND, _WORK_IN_MEMBER = 6e10, 2e9, 1.5e9
_ORDERS_TRIED = 6


@dataclass(frozen=True)
class Optimal:
    """Itineraries, and how far they can be trusted."""

    itineraries: list[Itinerary]
    exact: bool
    departures_h: list[float]
    remarks: tuple[str, ...] = ()


def optimal_candidates(pool: Pool, no_later_h: float | None, progress: Progress = silent) -> Optimal:
    """The best and the front in the control member. The pool holds the speed rules' voyages."""
    problem = pool.problem
    until_h = max(_worth_trying_h(pool, 0), no_later_h or 0.0)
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
        found = _optimise(problem, table, until_h, no_later_h, most_work, [None], progress)
    is_exact = found is not None and found.exact and grain.is_fine
    flat_out: list[Itinerary] = []
    if problem.scenario.objective == "duration" or not (found and found.itineraries):
        flat_out = _flat_out(problem, progress)
    if found is None:
        orders = _promising(pool, flat_out)
        wanted = legs_of(orders, problem.end)
        grain = finest_grain(problem, wanted, "optimal", until_h, _MOST_SAMPLES / 3)
        table = tabulate(problem, wanted, "optimal", until_h, grain, progress)
        found = _optimise(problem, table, until_h, no_later_h, math.inf, orders, progress)
    assert found is not None
    return replace(found, itineraries=found.itineraries + flat_out, exact=is_exact)


def own_optimum(pool: Pool, member: int) -> list[Itinerary]:
    """The best voyage if one member were sure to come true, from rough tables."""
    problem, until_h = pool.members[member], _worth_trying_h(pool, member)
    if len(problem.scenario.stops) <= EXACT_STOPS:
        table = tabulate(problem, open_legs(problem), "optimal", until_h, ROUGH)
        optimiser = Optimiser(problem, table, problem.scenario.objective, until_h, _quarter_hour(problem))
        if optima := optimiser.best(_WORK_IN_MEMBER):
            return optimiser.itineraries(optima.schedules)
    best = pool.best_in(member)
    return [] if best is None else best_speeds(problem, [pool.order(best)], until_h)


def best_speeds(
    problem: Problem, orders: Sequence[Order], until_h: float, grain: Grain = ROUGH
) -> list[Itinerary]:
    """The best voyage in each of some orders that has one."""
    table = tabulate(problem, legs_of(orders, problem.end), "optimal", until_h, grain)
    optimiser = Optimiser(problem, table, problem.scenario.objective, until_h, _quarter_hour(problem))
    found = (optimiser.best(only=order) for order in orders)
    return optimiser.itineraries([schedule for optima in found if optima for schedule in optima.schedules])


def _quarter_hour(problem: Problem) -> int:
    """Side searches gain nothing from a step of under 15 minutes."""
    return max(15 // problem.scenario.step_min, 1)


def _optimise(
    problem: Problem,
    table: LegTable,
    until_h: float,
    no_later_h: float | None,
    most_work: float,
    orders: Sequence[Order | None],
    progress: Progress,
) -> Optimal | None:
    """Within each of `orders`, where None leaves the order free. None if that is too much work."""
    scenario, itineraries, departures_h = problem.scenario, [], [0.0]
    for objective in dict.fromkeys((scenario.objective, front_measure(scenario.objective))):
        optimiser = Optimiser(problem, table, objective, until_h)
        for only in orders:
            optima = optimiser.front(most_work, only, progress)
            if optima is None:
                return None
            itineraries += optimiser.itineraries(optima.schedules)
            departures_h = optima.departures_h if objective == scenario.objective else departures_h
    if no_later_h is not None:
        thrifty = Optimiser(problem.serving_all(), table, "fuel", no_later_h, _quarter_hour(problem))
        for only in orders:
            if optima := thrifty.best(most_work, only, at_once=True):
                itineraries += thrifty.itineraries(optima.schedules)
    step_min = round(optimiser.step_h * 60)
    if step_min == scenario.step_min:
        return Optimal(itineraries, True, departures_h)
    remark = f"A step of {scenario.step_min} min is too fine for a run this long; {step_min} min was used."
    return Optimal(itineraries, False, departures_h, (remark,))


def _worth_trying_h(pool: Pool, member: int) -> float:
    """A voyage that ends later burns more on its hotel load alone than a speed rule's best does in all."""
    problem, frame = pool.problem, pool.problem.frame
    measure = front_measure(problem.scenario.objective)
    rates, vessel = problem.rates(measure), problem.scenario.vessel
    hotel_kw = vessel.engines.hotel_kw
    hotel_kg_h = hotel_kw * min(vessel.engines.sfc_g_kwh) / 1000
    per_hour = rates.hour + rates.fuel_kg * hotel_kg_h + rates.brake_kwh * hotel_kw
    known = pool.values(measure)[member, pool.succeeds[member]]
    if (
        not (per_hour and len(known))
        or len(frame.departures_h) > 1
        or problem.scenario.objective == "distance"
    ):
        return frame.horizon_h
    return min(float(known.min()) / per_hour + 2 * frame.step_h, frame.horizon_h)


def _flat_out(problem: Problem, progress: Progress) -> list[Itinerary]:
    """The soonest voyages, which no time step holds back: full speed unless that only means waiting."""
    fastest = problem.changed(speed_kn=problem.scenario.vessel.max_speed_kn, objective="duration")
    voyages = search_under_rule(fastest, "constant_speed", 0.5, progress).voyages[:_ORDERS_TRIED]
    plans = (
        sail(fastest, Itinerary.by_rule(fastest, order, "constant_speed", at_h)) for order, at_h in voyages
    )
    return [
        Itinerary.of(problem, p.model_copy(update={"speed_mode": "optimal"}))
        for p in plans
        if isinstance(p, Plan)
    ]


def _promising(pool: Pool, flat_out: list[Itinerary]) -> list[Order]:
    ranked = [pool.order(index) for index in pool.ranked(np.ones(len(pool), dtype=bool))[:50]]
    return list(
        dict.fromkeys([*list(dict.fromkeys(ranked))[:_ORDERS_TRIED], *(each.order for each in flat_out[:2])])
    )
