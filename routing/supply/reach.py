"""How long a voyage can last and still beat one that is known. No search need look further."""

import math
from dataclasses import replace

from routing.result import Objective
from routing.supply.pool import Pool
from routing.supply.problem import Problem


def longest_useful_h(pool: Pool, objective: Objective, member: int = 0) -> float:
    """A voyage that takes longer spends more on time and hotel load alone than the pool's best in all."""
    rates, engines = pool.problem.rates(objective), pool.problem.scenario.vessel.engines
    hotel_kg_h = engines.hotel_kw * min(engines.sfc_g_kwh) / 1000
    per_hour = rates.hour + rates.fuel_kg * hotel_kg_h + rates.brake_kwh * engines.hotel_kw
    known = pool.values(objective)[member, pool.succeeds[member]]
    return float(known.min()) / per_hour if per_hour and len(known) else math.inf


def lasting_at_most(problem: Problem, duration_h: float) -> Problem:
    """The problem with its horizon drawn in, as far as voyages of this duration allow."""
    frame = problem.frame
    horizon_h = float(frame.departures_h[-1]) + duration_h + frame.step_h
    return (
        problem
        if horizon_h >= frame.horizon_h
        else replace(problem, frame=replace(frame, horizon_h=horizon_h))
    )
