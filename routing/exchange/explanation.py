"""Why a plan saves what it does and how sure it is, in words and rows of text."""

from typing import NamedTuple
from zoneinfo import ZoneInfo

from routing.clock import day_and_time
from routing.exchange.summary import RISK_NAMES, amount, doubt, percent_change, route_words
from routing.result import ON_TIME_H, Departure, Plan, Result
from routing.supply.cautions import failure_words

LEAST_SAVED_T = 0.05
STRESS_HEADINGS = ("If the forecast is off", "Outcome", "Time", "Fuel", "Cost")
DEPARTURE_HEADINGS = ("Departure", "Order", "Time", "Cost")


class Share(NamedTuple):
    """A part of the saving over the baseline."""

    name: str
    amount: str
    share: float
    """Of the baseline's value."""


def saving_parts(result: Result) -> list[Share]:
    """Order, speeds and departure; none without a baseline."""
    savings, settings = result.savings, result.settings
    if not (savings and result.baseline):
        return []
    usual = settings.score(result.baseline, settings.objective)
    parts = {"Order": savings.order, "Speeds": savings.speed, "Departure": savings.departure}
    return [
        Share(name, amount(value, settings.objective, settings), value / usual if usual else 0.0)
        for name, value in parts.items()
    ]


def no_later_words(result: Result) -> str:
    """The fuel that is saved by routing rather than by taking longer."""
    if not (result.savings and result.baseline):
        return ""
    saved_t, usual_t = (
        result.savings.fuel_at_no_later_return_t,
        result.settings.score(result.baseline, "fuel"),
    )
    if saved_t < LEAST_SAVED_T:
        return "No fuel can be saved without coming home later than the baseline."
    share = saved_t / usual_t
    return (
        f"Coming home no later than the baseline, {saved_t:.1f} t of fuel ({percent_change(share)[1:]}) can "
        f"be saved{doubt(share, 'fuel')}."
    )


def on_time_words(result: Result) -> str:
    """What counts as on time."""
    return "by arrive_by" if result.settings.arrive_by else f"within {ON_TIME_H:g} h of the plan"


def ensemble_words(plan: Plan, result: Result) -> list[str]:
    """How a plan fares over the members, and what trusting the control alone would have given."""
    ensemble, settings, rival = plan.ensemble, result.settings, result.control_best
    if ensemble is None:
        return []
    hours, cost = ensemble.duration_h, ensemble.cost
    arrives = "arrives" if result.kind == "passage" else "is home"
    said = [
        f"The plan succeeds in {_succeeding(plan)} members, and {arrives} {on_time_words(result)} in "
        f"{ensemble.on_time_share:.0%} of them. From P10 to P90 it takes {hours.p10:.1f} to "
        f"{hours.p90:.1f} h, burns {ensemble.fuel_t.p10:.1f} to {ensemble.fuel_t.p90:.1f} t and costs "
        f"{cost.p10:,.0f} to {amount(cost.p90, 'cost', settings)}."
    ]
    if rival and rival.legs == result.best.legs:
        said.append("The control member alone picks the same plan as the ensemble.")
    elif rival:
        measure = settings.objective
        which = "the same order at other speeds" if rival.order == result.best.order else route_words(rival)
        hoped = amount(rival.measure(measure), measure, settings)
        theirs, best = (amount(settings.score(p, measure), measure, settings) for p in (rival, result.best))
        said.append(
            f"The control member alone would pick {which}, at {hoped}. That succeeds in {_succeeding(rival)} "
            f"members, with a {RISK_NAMES[settings.risk]} of {theirs} against the best plan's {best}."
        )
    return said


def _succeeding(plan: Plan) -> str:
    members, share = (plan.ensemble.members, plan.ensemble.success_share) if plan.ensemble else (1, 1.0)
    return f"all {members}" if share == 1 else f"{round(share * members)} of {members}"


def stress_rows(result: Result) -> list[tuple[str, ...]]:
    """The best plan in each stress case, under STRESS_HEADINGS."""
    best, rows = result.best, list[tuple[str, ...]]()
    for case in result.stress:
        if case.plan is None:
            rows.append(
                (case.name, f"Fails: {failure_words(case.failure)}" if case.failure else "", "", "", "")
            )
            continue
        late_h = case.plan.duration_h - best.duration_h
        outcome = "On time" if late_h < 0.05 else f"{late_h:.1f} h late"
        figures = (amount(case.plan.measure(m), m, result.settings) for m in ("duration", "fuel", "cost"))
        rows.append((case.name, outcome, *figures))
    return rows


def departure_row(departure: Departure, result: Result) -> tuple[str, ...]:
    """The best voyage of one departure, under DEPARTURE_HEADINGS."""
    when = day_and_time(departure.depart, ZoneInfo(result.settings.timezone))
    if departure.order is None or departure.cost is None:
        return when, "no plan", "", ""
    cost = amount(departure.cost, "cost", result.settings)
    return when, " → ".join(departure.order), f"{departure.duration_h:.1f} h", cost
