"""Plans a fleet: share the stops, and then plan each voyage as a supply run of its own."""

import math
from contextlib import suppress
from functools import partial
from itertools import accumulate, count

from routing.cautions import plan_cautions
from routing.errors import NoPlanError
from routing.fleet.problem import FleetProblem
from routing.fleet.reasons import why_unserved
from routing.fleet.result import FleetPlan, FleetResult, FleetVessel, FleetVoyage, Postponed, SearchEffort
from routing.fleet.search import Search
from routing.parallel import in_parallel
from routing.progress import SHARING, Progress, StopSearch, silent
from routing.result import FIELD_OF, Plan
from routing.supply.cautions import SKIPPING_IS_FREE, forecast_cautions
from routing.supply.given import sail_given
from routing.supply.members import Members
from routing.supply.planner import best_plan
from routing.supply.simulator import Itinerary
from routing.supply.sites import describe_sites

_MOST_FREE_STOPS = 9  # a longer voyage keeps the search's order, as proving the best takes seconds
_MOST_STRIKES = 12


def solve(problem: FleetProblem, progress: Progress = silent) -> FleetResult:
    """The best sharing found. Raises NoPlanError."""
    fleet, general = problem.fleet, problem.general
    tables, step_h = problem.tabulated(progress)
    search = Search(tables, fleet.seed)
    unit = (
        fleet.prices.currency if fleet.objective == "cost" else FIELD_OF[fleet.objective].rpartition("_")[2]
    )

    def watch(value: float | None, share: float) -> None:
        progress(SHARING + (f" ({value:,.0f} {unit} so far)" if value is not None else ""), share)

    search.run(fleet.time_limit_s, watch)
    voyages = _voyages(problem, search, partial(_unless_stopped, progress))
    served = {name for voyage in voyages for name in voyage.order}
    postponed = [
        Postponed(name=stop.name, skip_cost=stop.skip_cost or 0.0, reason=why.reason, why=why.words)
        for number, stop in enumerate(fleet.stops, 1)
        if stop.name not in served and (why := why_unserved(problem, search, number))
    ]
    latest_h = max((general.frame.hours(voyage.arrive) for voyage in voyages), default=0.0)
    settings = general.scenario.settings(general.frame.moment(0.0))
    return FleetResult(
        settings=settings.model_copy(
            update={"vessel": f"{len(problem.members)} vessel{'s' * (len(problem.members) > 1)}"}
        ),
        forecast=general.forecast.info if general.forecast else None,
        best=FleetPlan(
            cost=sum(voyage.cost for voyage in voyages) + sum(stop.skip_cost for stop in postponed),
            fuel_t=sum(voyage.fuel_t for voyage in voyages),
            co2_t=sum(voyage.co2_t for voyage in voyages),
            skipped=[stop.name for stop in postponed],
            voyages=voyages,
        ),
        warnings=_cautions(problem, search, voyages, step_h),
        vessels=[
            FleetVessel(
                name=member.name,
                model=run.vessel.name,
                deck_m2=run.vessel.deck_m2,
                charter_per_day=run.prices.charter_per_day,
                depart=run.depart or settings.depart,
                arrive_by=run.arrive_by,
                locked=[stop.name for stop in fleet.stops if stop.vessel == member.name],
            )
            for member, run in zip(problem.members, map(fleet.run_of, problem.members), strict=True)
        ],
        postponed=postponed,
        search=SearchEffort(
            ended_by=search.ended_by, rounds=search.rounds, voyages_tried=search.voyages_tried
        ),
        sites=describe_sites(Members(general, control_only=True), latest_h + 24),
    )


def _unless_stopped(progress: Progress, stage: str, share: float) -> None:
    """Once the search is over, a wish to stop it has been met."""
    with suppress(StopSearch):
        progress(stage, share)


def _voyages(problem: FleetProblem, search: Search, progress: Progress) -> list[FleetVoyage]:
    """A voyage that the simulator cannot sail is struck out, and the choice made again."""
    sailed: dict[tuple[int, tuple[int, ...]], FleetVoyage | None] = {}
    for strikes in count():
        _check_all_served(problem, search)
        chosen = [(vessel, order) for vessel, order in enumerate(search.orders) if order]
        new = [each for each in chosen if each not in sailed]
        found = in_parallel(lambda each: _voyage(problem, *each), new, progress, "Optimising each voyage")
        sailed |= dict(zip(new, found, strict=True))
        failed = [vessel for vessel, order in chosen if sailed[vessel, order] is None]
        if not failed:
            break
        if strikes == _MOST_STRIKES:
            raise NoPlanError(
                f"No plan: the voyages found for {problem.fleet.vessels[failed[0]].name} miss their times by "
                "minutes. Widen a window or arrive_by a little, or lower step_min."
            )
        search.strike(failed[0])
    return [*filter(None, map(sailed.get, chosen))]


def _voyage(problem: FleetProblem, vessel: int, order: tuple[int, ...]) -> FleetVoyage | None:
    run, stops = problem.of_vessel(vessel, order), problem.fleet.stops
    plan = best_plan(run, with_track=True) if len(order) <= _MOST_FREE_STOPS else None
    if plan is None:
        plan = best_plan(problem.of_vessel(vessel, order, in_order=True), with_track=True)
    if plan is None:
        return None
    if len(Members(run)) > 1:
        spread = sail_given(Members(run), Itinerary.of(run, plan))
        plan = plan.model_copy(update={"ensemble": spread.ensemble if isinstance(spread, Plan) else None})
    calls = [next(stop for stop in stops if stop.name == name) for name in plan.order]
    changes_m2 = (stop.pickup_m2 - stop.deliver_m2 for stop in calls)
    loads_m2 = accumulate(changes_m2, initial=sum(stop.deliver_m2 for stop in calls))
    return FleetVoyage(
        **dict(plan),
        vessel=problem.fleet.vessels[vessel].name,
        deck_load_m2=[round(m2, 6) + 0.0 for m2 in loads_m2],
    )


def _check_all_served(problem: FleetProblem, search: Search) -> None:
    stops, served = problem.fleet.stops, {stop for order in search.orders for stop in order}
    missed = [
        number for number, stop in enumerate(stops, 1) if number not in served and stop.skip_cost is None
    ]
    if not missed:
        return
    why, names = why_unserved(problem, search, missed[0]), [stops[number - 1].name for number in missed]
    others = f" (nor {', '.join(names[1:6])}{', …' * (len(names) > 6)})" if names[1:] else ""
    unlock = ", unlock it" * bool(stops[missed[0] - 1].vessel)
    words = "The search ended too soon." if why.reason == "price" else why.words
    raise NoPlanError(
        f"No plan was found that serves {names[0]}{others}. {words} {why.mend}{unlock}, or give "
        "it a skip_cost so that it may be postponed.",
        [stops[number - 1].name for order in search.orders for number in order],
    )


def _cautions(problem: FleetProblem, search: Search, voyages: list[FleetVoyage], step_h: float) -> list[str]:
    fleet, general = problem.fleet, problem.general
    said = forecast_cautions(general)
    said += [
        f"{member.name} is left out, as it is free only after the deadline or the forecast's end."
        for member in problem.members
        if member not in fleet.vessels
    ]
    if fleet.objective != "cost" and any(stop.skip_cost is not None for stop in fleet.stops):
        said.append(SKIPPING_IS_FREE)
    for voyage in voyages:
        said += [f"{voyage.vessel}: {words}" for words in plan_cautions(fleet, general.frame, voyage)]
    if len(Members(general)) > 1:
        said.append("The stops are shared in the control member. Each voyage is then sailed in all members.")
    if not math.isclose(step_h, general.frame.step_h):
        said.append(f"To save memory, the stops were shared on a step of {step_h * 60:.0f} min.")
    if search.ended_by == "stopped":
        said.append("The search was stopped, so this is its best so far.")
    if search.ended_by == "time_limit":
        said.append(
            f"The search reached its time limit, {fleet.time_limit_s:g} s. More time may find a better plan."
        )
    return said
