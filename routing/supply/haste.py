"""Voyages at full speed, which no time step holds back."""

import numpy as np

from routing.progress import Progress
from routing.result import Plan
from routing.supply.batch import Batch, by_departure
from routing.supply.members import Members
from routing.supply.orders import count_orders, every_order
from routing.supply.pool import Pool
from routing.supply.problem import Problem
from routing.supply.reach import lasting_at_most, longest_useful_h
from routing.supply.search.under_rule import search_under_rule
from routing.supply.simulator import Itinerary, sail

_FEW_ORDERS = 5040  # are quicker to sail than to search
_KEPT = 6


def flat_out(known: Pool, progress: Progress) -> list[Itinerary]:
    """The soonest voyages, the best first: full speed unless that only means waiting."""
    problem = known.problem
    fastest = lasting_at_most(problem, longest_useful_h(known, "duration")).changed(
        speed_kn=problem.scenario.vessel.max_speed_kn, objective="duration"
    )
    if count_orders(problem) <= _FEW_ORDERS and len(problem.frame.departures_h) == 1:
        batches = [Batch(fastest, every_order(fastest), "constant_speed")]
    else:
        voyages = search_under_rule(fastest, "constant_speed", 0.5, progress).voyages
        batches = by_departure(fastest, voyages, "constant_speed")
    pool = Pool(Members(fastest, control_only=True)).joined_by(batches, progress)
    best = pool.ranked(np.ones(len(pool), dtype=bool))[:_KEPT]
    return _as_sailed(problem, [pool.itinerary(index) for index in best.tolist()])


def hurried(problem: Problem, itinerary: Itinerary) -> list[Itinerary]:
    """The itinerary, flat out from each of its legs on. Haste before the last wait only burns fuel."""
    variants = []
    for leg in range(len(itinerary.leave_h)):
        target_kn, leave_h = itinerary.target_kn.copy(), itinerary.leave_h.copy()
        target_kn[leg:], leave_h[max(leg, 1) :] = problem.scenario.vessel.max_speed_kn, 0.0
        variants.append(Itinerary(itinerary.order, "constant_speed", target_kn, leave_h))
    return _as_sailed(problem, variants)


def _as_sailed(problem: Problem, itineraries: list[Itinerary]) -> list[Itinerary]:
    """With the speeds to which the rule slows down as their own targets."""
    plans = (sail(problem, itinerary) for itinerary in itineraries)
    return [
        Itinerary.of(problem, plan.model_copy(update={"speed_mode": "optimal"}))
        for plan in plans
        if isinstance(plan, Plan)
    ]
