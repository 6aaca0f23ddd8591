"""Routes in every member of an ensemble."""

from dataclasses import replace

import numpy as np

from routing.parallel import in_parallel
from routing.passage.crossing import LOG_FUEL
from routing.passage.problem import Problem
from routing.passage.route import Route
from routing.passage.simulator import Logged
from routing.progress import Progress
from routing.result import ON_TIME_H, Ensemble, MemberOutcomes, Spread
from routing.units import Floats


def spreads(problem: Problem, routes: list[Route], progress: Progress) -> list[Ensemble | None]:
    """How each route fares under its own orders. A member in which it breaks a rule still has its figures."""
    forecast, frame = problem.forecast, problem.frame
    if forecast is None or len(forecast.members) == 1:
        return [None] * len(routes)
    step_nm = problem.world.step_nm
    mesh = problem.mesh.near(np.concatenate([route.every(step_nm) for route in routes]), step_nm)

    def figures(member: int) -> list[tuple[float, ...]]:
        field = mesh.field(mesh.read(forecast, frame, member), frame, problem.passage.weather_model)
        under = replace(problem, world=problem.world._replace(field=field, middle=problem.middle_of(field)))
        return [
            (
                sailed.first_fault is None,
                sailed.arrive_h - sailed.route.depart_h,
                sailed.costs()[0],
                sailed.total(LOG_FUEL) / 1000,
                sailed.score,
            )
            for sailed in (Logged.of(under, route) for route in routes)
        ]

    by_member = in_parallel(figures, range(len(forecast.members)), progress, "Sailing the ensemble's members")
    return [_ensemble(problem, *columns) for columns in np.array(by_member).transpose(1, 2, 0)]


def _ensemble(
    problem: Problem, succeeds: Floats, duration_h: Floats, cost: Floats, fuel_t: Floats, score: Floats
) -> Ensemble:
    on_time = succeeds if problem.passage.arrive_by else succeeds * (duration_h <= duration_h[0] + ON_TIME_H)
    return Ensemble(
        members=len(succeeds),
        success_share=succeeds.mean(),
        on_time_share=on_time.mean(),
        duration_h=_spread(duration_h),
        cost=_spread(cost),
        fuel_t=_spread(fuel_t),
        objective=_spread(score),
        outcomes=MemberOutcomes(
            succeeds=(succeeds > 0).tolist(),
            duration_h=duration_h.round(4).tolist(),
            objective=score.round(4).tolist(),
        ),
    )


def _spread(values: Floats) -> Spread:
    p10, p90 = np.percentile(values, [10, 90])
    return Spread(mean=values.mean(), p10=p10, p90=p90)
