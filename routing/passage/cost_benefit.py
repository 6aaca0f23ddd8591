"""Wu et al.'s (2014) Table 3: cost against safety over speeds and accepted risks, and the rule of thumb."""

import math

import numpy as np

from routing.objective import rates_of
from routing.parallel import in_parallel
from routing.passage.lattice import lattice_of, on_lattice
from routing.passage.problem import WU_ACCEPTED_INDEX, Problem, accepted_index, rate_of_index
from routing.passage.reduction import reduced
from routing.passage.result import RiskTrial
from routing.passage.simulator import Logged
from routing.progress import Progress

_SPEED_STEPS_KN = (-1.0, 0.0, 1.0)
_RISK_FACTORS = (0.01, 0.1, 1.0)


def risk_trials(problem: Problem, depart_h: float, progress: Progress) -> list[RiskTrial]:
    """The cheapest lattice route under each rule. None unless a risk is at stake, and the index is known."""
    passage, accepted = problem.passage, accepted_index(problem.passage)
    if not (problem.world.capsize_table.size and (accepted or passage.cyclones)):
        return []
    vessel, lattice = passage.vessel, lattice_of(problem)
    speeds_kn = np.add(passage.rule_speed_kn, _SPEED_STEPS_KN).clip(vessel.min_speed_kn, vessel.max_speed_kn)
    limits: list[float | None] = [(accepted or WU_ACCEPTED_INDEX) * factor for factor in _RISK_FACTORS]
    limits += [None] * bool(passage.cyclones)

    def trial(case: tuple[float, float | None]) -> RiskTrial:
        speed_kn, limit = case
        ruled = problem.changed(
            rates=rates_of(passage, "cost"),
            capsize_limit_per_h=rate_of_index(limit),
            storms=problem.storms.gale_tables if limit else problem.storms.sector_tables,
        )
        found = on_lattice(ruled, lattice, float(problem.setting_for(speed_kn)), np.array([depart_h]))
        plan = found and Logged.of(ruled, reduced(ruled, found).route).plan(False, problem.rule)
        return RiskTrial(
            rule="index" if limit else "sector",
            speed_kn=speed_kn,
            accepted_index=limit,
            plan=plan,
            lg_ratio=lg_ratio(plan.cost, plan.capsize_index or 0.0, passage.prices.ship_and_cargo)
            if plan
            else None,
        )

    cases = [(speed_kn, limit) for speed_kn in np.unique(speeds_kn).tolist() for limit in limits]
    return in_parallel(trial, cases, progress, "Weighing cost against risk")


def lg_ratio(cost: float, index: float, ship_and_cargo: float) -> float | None:
    """The logarithm of their eq. 3, with the voyage's index in the place of its probability of capsizing."""
    return math.log10(cost / (ship_and_cargo * (1 - index))) if cost > 0 and index < 1 else None
