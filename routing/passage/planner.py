"""Plans a passage: search, check against the coast, sail what was found, and put the result together."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from routing.errors import NoPlanError
from routing.geo.landfall import first_landfall
from routing.geo.position import format_position
from routing.objective import pareto_front
from routing.parallel import in_parallel
from routing.passage import refine
from routing.passage.cautions import cautions
from routing.passage.cost_benefit import risk_trials
from routing.passage.diagnosis import explain, fault_words
from routing.passage.drawing import isochrones_of, outlines_of
from routing.passage.front import other_paces
from routing.passage.given import given_route
from routing.passage.methods import search
from routing.passage.problem import Outcome, Problem, best_of
from routing.passage.reduction import reduced
from routing.passage.result import PassagePlan, PassageResult
from routing.passage.route import Route, as_positions
from routing.passage.simulator import Logged
from routing.passage.spread import spreads
from routing.progress import Progress, silent
from routing.result import Objective, Site, front_measure


def solve(problem: Problem, progress: Progress = silent) -> PassageResult:
    """The best passage and all that goes with it. Raises NoPlanError."""
    passage, practice = problem.passage, problem.shortest.at(problem.rule_setting)
    baseline, given = problem.sailed(practice), given_route(problem)
    known = [*filter(None, [baseline, given.outcome])]
    # Paced, the shortest path may be in time, or miss the weather, where the baseline is not.
    guides = [baseline or problem.sailed(practice.at(problem.top_setting)), given.outcome]
    paced = [*filter(None, (refine.paced(problem, guide) for guide in guides))]
    detour = (
        None
        if problem.detour is None
        else problem.sailed(replace(problem.detour, source="refine").at(problem.top_setting))
    )
    found = search(problem, [*known, *paced, *filter(None, [refine.paced(problem, detour)])], progress)
    by_method = _finished(problem, [*paced, *found.outcomes], progress)
    leader = best_of(*known, *by_method)
    if leader is None:
        progress("Finding out why there is no passage", 0.0)
        raise explain(problem)
    progress("Weighing arrival against fuel", 0.0)
    others = _finished(problem, other_paces(problem, leader), progress)

    rivals = [outcome.route for outcome in (*by_method, *others, *known)]
    routes = list(dict.fromkeys([*rivals, *filter(None, [given.route])]))
    plans = {
        route: Logged.of(problem, route)
        .plan(speed_mode=problem.rule if route in (practice, given.route) else None)
        .model_copy(update={"ensemble": ensemble})
        for route, ensemble in zip(routes, spreads(problem, routes, progress), strict=True)
    }
    best = _best(problem, rivals, plans)
    plan, warnings = plans[best], [*given.warnings]
    if baseline is None:
        words = fault_words(Logged.of(problem, practice))
        warnings.append(f"There is no baseline, as the shortest sea path cannot be sailed: {words}.")
    choices = [plans[route] for route in dict.fromkeys([best, *rivals])]
    return PassageResult(
        settings=passage.settings(problem.frame.moment(0.0)),
        forecast=problem.forecast.info if problem.forecast else None,
        best=plan,
        baseline=plans[practice] if baseline else None,
        pareto=_without_tracks(_front(problem, choices, front_measure(passage.objective))),
        warnings=[*warnings, *cautions(problem, best, plan)],
        sites=_sites(problem),
        method=passage.method,
        shortest=as_positions(practice.points),
        given=plans[given.route] if given.route else None,
        given_route=list(passage.route or ()),
        by_method=_without_tracks([plans[outcome.route] for outcome in by_method]),
        front=_front(problem, [choice for choice in choices if choice.depart == plan.depart], "fuel"),
        isochrones=isochrones_of(problem, found.swept) if found.swept else [],
        zones=outlines_of(passage),
        cyclones=problem.storms.shown(max(problem.frame.hours(each.arrive) for each in plans.values())),
        cost_benefit=risk_trials(problem, best.depart_h, progress),
        ship_and_cargo=passage.prices.ship_and_cargo,
    )


def _finished(problem: Problem, outcomes: list[Outcome], progress: Progress) -> list[Outcome]:
    """With no waypoint to spare."""
    return in_parallel(lambda outcome: reduced(problem, outcome), outcomes, progress, "Dropping waypoints")


def _best(problem: Problem, rivals: list[Route], plans: dict[Route, PassagePlan]) -> Route:
    """The best that passes the last check against the coast. Any that fails it leaves `rivals`."""

    def rank(route: Route) -> tuple[float, float, float]:
        plan, risk = plans[route], problem.passage.risk
        score = float(getattr(plan.ensemble.objective, risk)) if plan.ensemble else plan.score
        return -(plan.ensemble.success_share if plan.ensemble else 1), float(f"{score:.10g}"), plan.cost

    landfalls = {route: first_landfall(route.positions) for route in rivals}
    rivals[:] = [route for route in rivals if landfalls[route] is None]
    if not rivals:
        where = format_position(*next(filter(None, landfalls.values())))
        raise NoPlanError(f"No passage: every route found touches land at {where}. Add a via point off it.")
    return min(rivals, key=rank)


def _front(problem: Problem, plans: list[PassagePlan], measure: Objective) -> list[PassagePlan]:
    settings = problem.passage.settings(problem.frame.moment(0.0))
    duration_h, value = (
        np.array([settings.score(plan, name) for plan in plans]) for name in ("duration", measure)
    )
    return [plans[index] for index in pareto_front(duration_h, value).tolist()]


def _without_tracks(plans: Sequence[PassagePlan]) -> list[PassagePlan]:
    return [plan.model_copy(update={"track": []}) for plan in plans]


def _sites(problem: Problem) -> list[Site]:
    first, *via, last = problem.passage.places
    roles = [(first, "base"), *((place, "via") for place in via), (last, "end")]
    return [Site.model_validate(place.model_dump() | {"role": role}) for place, role in roles]
