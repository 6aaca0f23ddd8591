"""Plans a supply run: search, sail what was found, and put the result together."""

import numpy as np

from routing.progress import Progress, silent
from routing.result import Failure, Plan, Result, Route, Settings
from routing.supply.baseline import find_baseline
from routing.supply.cautions import cautions, failure_words
from routing.supply.diagnosis import explain
from routing.supply.exhaustive import sail_every_order
from routing.supply.findings import Findings
from routing.supply.objective import front_measure, least, pareto_front
from routing.supply.problem import Problem
from routing.supply.simulator import Itinerary, sail
from routing.supply.sites import describe_sites

MAX_ROUTES = 8


def solve(problem: Problem, progress: Progress = silent) -> Result:
    """The best plan and all that goes with it. Raises NoPlanError."""
    scenario = problem.scenario
    findings = sail_every_order(problem, scenario.speed_mode, progress)
    plans = _sail_all(problem, findings)
    if not plans:
        progress("Finding out why there is no plan", 0.0)
        raise explain(problem, _best_plan)
    best = _tracked(problem, _choose(problem, plans))
    measure = front_measure(scenario.objective)
    on_front = pareto_front(*np.array([(plan.duration_h, plan.measure(measure)) for plan in plans]).T)
    front = [plans[index] for index in on_front]
    warnings = cautions(problem, best)
    practice = find_baseline(problem)
    baseline = practice if isinstance(practice, Failure) else sail(problem, practice, with_track=True)
    if isinstance(baseline, Failure):
        warnings.append(f"There is no baseline: on the shortest order, {failure_words(baseline)}.")
    ends_h = [problem.frame.hours(plan.arrive) for plan in (best, baseline, *front) if isinstance(plan, Plan)]
    if findings.orders:
        ends_h += np.add(findings.orders.depart_h, findings.orders.duration_h).tolist()
    return Result(
        settings=Settings(
            vessel=scenario.vessel.name,
            front_measure=measure,
            currency=scenario.prices.currency,
            depart=problem.frame.moment(0.0),
            **scenario.model_dump(
                include={"name", "objective", "speed_mode", "weather_model", "timezone", "arrive_by"}
            ),
        ),
        forecast=problem.forecast.info if problem.forecast else None,
        best=best,
        baseline=baseline if isinstance(baseline, Plan) else None,
        pareto=front,
        exact=findings.exact,
        orders_evaluated=findings.orders_evaluated,
        failures=findings.failures,
        warnings=warnings,
        routes=_routes(problem, best, front),
        sites=describe_sites(problem, max(ends_h) + 24),
        orders=findings.orders,
    )


def _sail_all(problem: Problem, findings: Findings) -> list[Plan]:
    sailed = (sail(problem, itinerary) for itinerary in findings.candidates)
    return [plan for plan in sailed if isinstance(plan, Plan)]


def _choose(problem: Problem, plans: list[Plan]) -> Plan:
    return plans[
        least(*np.array([(plan.measure(problem.scenario.objective), plan.cost) for plan in plans]).T)
    ]


def _best_plan(problem: Problem) -> Plan | None:
    plans = _sail_all(problem, sail_every_order(problem, problem.scenario.speed_mode))
    return _choose(problem, plans) if plans else None


def _tracked(problem: Problem, plan: Plan) -> Plan:
    tracked = sail(problem, Itinerary.of(problem, plan), with_track=True)
    assert isinstance(tracked, Plan)
    return tracked


def _routes(problem: Problem, best: Plan, front: list[Plan]) -> list[Route]:
    """The best plan's order and those of the front, each beside its reverse."""
    by_order: dict[tuple[str, ...], list[Plan]] = {}
    for plan in (best, *reversed(front)):
        by_order.setdefault(tuple(plan.order), []).append(plan)
    routes = []
    for plans in list(by_order.values())[:MAX_ROUTES]:
        forward = _choose(problem, plans).model_copy(update={"track": []})
        itinerary = Itinerary.of(problem, forward)
        reverse = sail(
            problem,
            Itinerary.by_rule(problem, itinerary.order[::-1], forward.speed_mode, itinerary.leave_h[0]),
        )
        if isinstance(reverse, Plan):
            routes.append(Route(forward=forward, reverse=reverse, reverse_failure=None))
        else:
            routes.append(Route(forward=forward, reverse=None, reverse_failure=reverse))
    return routes
