"""One departure: its best voyage and the baseline, found as `plan` finds them, and where the time went."""

from datetime import datetime

import numpy as np

from routing.hindcasts.result import Baseline, LeftOut, Voyage
from routing.result import Failure, Plan
from routing.supply.baseline import baseline_batch
from routing.supply.candidates import search
from routing.supply.cranes import Cranes, make_cranes
from routing.supply.members import Members
from routing.supply.pool import Pool
from routing.supply.problem import Problem
from routing.supply.reporting import plan_of
from routing.supply.sailing import TIME_TOLERANCE_H


def sail_departure(problem: Problem) -> Voyage | LeftOut:
    """The voyage or its failure, unless either would rest on weather that is not known."""
    members, depart = Members(problem, control_only=True), problem.frame.moment(0.0)
    practice = Pool(members).joined_by([baseline_batch(problem)])
    found = search(members, practice)
    pool = Pool(members, [*found.pool.batches, *practice.batches], [*found.pool.sailed, *practice.sailed])
    best, usual = pool.best(), practice.best()
    if best is None:
        failures = pool.failures()
        if not _fails_whatever_follows(problem, failures):
            return LeftOut(depart=depart, reason="weather_ends")
        return Voyage(depart=depart, feasible=False, failure=failures[0], exact=found.exact)
    plan = plan_of(pool, best, with_track=True)
    if plan.beyond_forecast_h > TIME_TOLERANCE_H:
        return LeftOut(depart=depart, reason="weather_ends")
    baseline = None if usual is None else plan_of(practice, usual)
    return _voyage(problem, plan, baseline, found.exact)


def _fails_whatever_follows(problem: Problem, failures: list[Failure]) -> bool:
    frame = problem.frame
    if frame.horizon_h <= frame.forecast_end_h:
        return True
    closes_h = [each.window_h[0, 1] + each.stop.service_h for each in problem.demands if each.stop.window]
    return max(closes_h, default=0.0) <= frame.forecast_end_h and all(
        failure.reason in ("window", "after", "deck") for failure in failures
    )


def _voyage(problem: Problem, plan: Plan, baseline: Plan | None, exact: bool) -> Voyage:
    hours = problem.frame.hours
    on_dp_h = sum(hours(call.service_end) - hours(call.service_start) for call in plan.stops)
    on_weather_h = min(_waiting_on_weather_h(problem, plan), plan.waiting_h)
    hs_m = np.array([row.hs_m for row in plan.track])
    held_h = np.diff([hours(row.time) for row in plan.track])
    is_known = baseline is not None and baseline.beyond_forecast_h <= TIME_TOLERANCE_H
    return Voyage(
        depart=problem.frame.moment(0.0),
        feasible=True,
        transit_h=max(plan.duration_h - on_dp_h - plan.waiting_h, 0.0),
        on_dp_h=on_dp_h,
        waiting_on_weather_h=on_weather_h,
        waiting_for_hours_h=plan.waiting_h - on_weather_h,
        held_in_port_h=hours(plan.depart),
        hs_mean_m=np.average(hs_m[:-1], weights=held_h) if len(held_h) else hs_m[0],
        hs_max_m=hs_m.max(),
        exact=exact,
        baseline=Baseline.model_validate(baseline, from_attributes=True) if is_known else None,
        **plan.model_dump(
            include={"duration_h", "waiting_h", "fuel_t", "co2_t", "cost", "distance_nm", "order", "skipped"}
        ),
    )


def _waiting_on_weather_h(problem: Problem, plan: Plan) -> float:
    """How much sooner each service could have started in a flat calm, with the vessel there when it was."""
    hours, still = problem.frame.hours, np.zeros((len(problem.demands), 2))
    calm = make_cranes(problem.demands, np.array([0.0, problem.frame.horizon_h]), still, still, False)
    numbers = {stop.name: number for number, stop in enumerate(problem.scenario.stops, 1)}

    def first_start_h(cranes: Cranes, name: str, ready_h: float) -> float:
        periods = cranes.starts_h[numbers[name]]
        return max(float(periods[np.argmax(periods[:, 1] >= ready_h - 1e-3), 0]), ready_h)

    def between_h(start: datetime, end: datetime) -> float:
        return hours(end) - hours(start)

    total_h = lingered_h = 0.0
    for call in plan.stops:
        # Lying at the last stop, so as not to come too early, is waiting for this one.
        ready_h = hours(call.arrive) - lingered_h
        possible_h = min(first_start_h(problem.control.cranes, call.name, ready_h), hours(call.service_start))
        total_h += max(possible_h - first_start_h(calm, call.name, ready_h), 0.0)
        lingered_h = between_h(call.service_end, call.leave)
    return total_h
