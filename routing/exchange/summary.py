"""A plan in words and figures, alike on the page and in the terminal."""

from typing import NamedTuple
from zoneinfo import ZoneInfo

from routing.clock import day_and_time
from routing.passage.result import PassagePlan
from routing.result import Objective, Plan, Result, Risk, Settings, SpeedMode, WeatherModel
from routing.supply.cautions import failure_words

UNCERTAINTY_SHARE = 0.05
OBJECTIVE_NAMES: dict[Objective, str] = {
    "cost": "Cost",
    "fuel": "Fuel",
    "co2": "CO₂",
    "brake_energy": "Engine energy",
    "tow_energy": "Towing energy",
    "duration": "Time",
    "distance": "Distance",
}
SPEED_MODE_NAMES: dict[SpeedMode, str] = {
    "optimal": "Optimal speeds",
    "constant_power": "Constant power",
    "constant_speed": "Constant speed",
}
WEATHER_MODEL_NAMES: dict[WeatherModel, str] = {
    "full": "Full physics",
    "speed_loss": "Speed loss by local waves",
    "speed_loss_fixed_point": "Speed loss at one point",
    "calm": "Calm water",
}
RISK_NAMES: dict[Risk, str] = {"mean": "mean", "p90": "P90"}
_UNITS: dict[Objective, str] = {
    "fuel": "t",
    "co2": "t",
    "brake_energy": "MWh",
    "tow_energy": "MWh",
    "duration": "h",
    "distance": "nm",
}
USUAL_MEASURES: tuple[Objective, ...] = ("distance", "duration", "fuel", "co2", "cost")


class Comparison(NamedTuple):
    """One figure of a plan beside the baseline's."""

    measure: Objective
    name: str
    value: str
    baseline: str | None
    change: float | None
    """As a share of the baseline; below zero is a saving."""

    @property
    def is_uncertain(self) -> bool:
        """Whether the model cannot tell the two apart."""
        return bool(doubt(self.change or 0.0, self.measure))

    @property
    def change_words(self) -> str:
        """The change, such as `−12%`."""
        return "" if self.change is None else percent_change(self.change) if self.change else "same"


def percent_change(share: float) -> str:
    """A share with its sign, and a decimal where it is small."""
    return f"{share:+.{0 if abs(share) >= 0.0995 else 1}%}".replace("-", "−")


def unit_of(measure: Objective, settings: Settings) -> str:
    """The unit of a measure."""
    return _UNITS.get(measure, settings.currency)


def axis_words(measure: Objective, result: Result) -> str:
    """The name and unit of the figure that plans are ranked by."""
    over_members = f" ({RISK_NAMES[result.settings.risk]})" if result.best.ensemble else ""
    return f"{OBJECTIVE_NAMES[measure]}{over_members}, {unit_of(measure, result.settings)}"


def amount(value: float, measure: Objective, settings: Settings) -> str:
    """A figure with its unit, and no more digits than it deserves."""
    digits = 0 if measure in ("cost", "distance") else 1
    return f"{value:,.{digits}f} {unit_of(measure, settings)}"


def compare(plan: Plan, result: Result, measure: Objective) -> Comparison:
    """One figure against the baseline."""
    value, baseline, change = plan.measure(measure), None, None
    if result.baseline:
        usual = result.baseline.measure(measure)
        baseline = amount(usual, measure, result.settings)
        change = round(value / usual - 1, 3) if usual else None
    return Comparison(
        measure, OBJECTIVE_NAMES[measure], amount(value, measure, result.settings), baseline, change
    )


def shown_measures(settings: Settings) -> list[Objective]:
    """The usual ones, and the objective if it is none of them."""
    return list(dict.fromkeys((*USUAL_MEASURES, settings.objective)))


def comparisons(plan: Plan, result: Result) -> list[Comparison]:
    """One for each of the `shown_measures`."""
    return [compare(plan, result, measure) for measure in shown_measures(result.settings)]


def route_words(plan: Plan) -> str:
    """The stops in order."""
    return " → ".join(plan.order) or "no stop"


def sentence(plan: Plan, result: Result) -> str:
    """The answer: leave when, which order, back when."""
    zone, base, end = ZoneInfo(result.settings.timezone), result.sites[0], result.sites[-1]
    if result.kind == "passage":
        via = f" by {route_words(plan)}" if plan.order else ""
        return (
            f"Leave {base.name} {day_and_time(plan.depart, zone)}, sail {plan.distance_nm:,.0f} nm{via}, "
            f"and reach {end.name} {day_and_time(plan.arrive, zone)}."
        )
    if not plan.order and end.role != "end":
        return f"Stay at {base.name}: no stop is worth the voyage."
    arrival = f"reach {end.name}" if end.role == "end" else "be back"
    skipped = f", leaving out {', '.join(plan.skipped)}" if plan.skipped else ""
    return (
        f"Leave {base.name} {day_and_time(plan.depart, zone)}, serve {route_words(plan)}{skipped}, "
        f"and {arrival} {day_and_time(plan.arrive, zone)}."
    )


def verdict(plan: Plan, result: Result) -> str:
    """What the plan saves of the objective, and how sure that is."""
    practice = "shortest sea path" if result.kind == "passage" else "shortest order"
    if result.baseline is None:
        return f"The {practice} cannot be sailed, so there is no baseline to compare with."
    settings, measure = result.settings, result.settings.objective
    own, usual = (settings.score(each, measure) for each in (plan, result.baseline))
    subject = "That"
    if isinstance(plan, PassagePlan) and isinstance(result.baseline, PassagePlan):
        pair = (plan, result.baseline)
        if any(each.score > each.measure(measure) * (1 + 1e-6) for each in pair):
            subject = "With surcharges and penalties counted, that"
            own, usual = (own, usual) if plan.ensemble else (plan.score, result.baseline.score)
    change = round(own / usual - 1, 3) if usual else 0.0
    if plan.ensemble:
        how = "On average over" if settings.risk == "mean" else "At the P90 of"
        subject = f"{how} {plan.ensemble.members} members, that"
    if not change:
        return f"{subject} is as good as the {practice}, today's practice."
    gap = f"{amount(abs(own - usual), measure, settings)} ({percent_change(change)[1:]})"
    if change < 0:
        return f"{subject} saves {gap} on the {practice}, today's practice{doubt(change, measure)}."
    return f"{subject} takes {gap} more than the {practice}, today's practice{doubt(change, measure)}."


def doubt(share: float, measure: Objective) -> str:
    """A clause for a difference that the model cannot vouch for. Distance is no estimate."""
    is_small = measure != "distance" and 0 < abs(share) < UNCERTAINTY_SHARE
    return ", which is within the model's uncertainty" * is_small


def search_words(result: Result) -> str:
    """How far the search went, and what became of the orders that failed."""
    failed = sum(failure.orders for failure in result.failures)
    members = result.best.ensemble.members if result.best.ensemble else 1
    if result.orders_evaluated is not None:
        words = f"{result.orders_evaluated:,} order{'s' * (result.orders_evaluated != 1)} sailed"
        words += f" in each of {members} members." if members > 1 else "."
    elif members > 1:
        words = f"The candidates include each member's own optimum, and all are sailed in all {members}."
    else:
        words = "No better plan exists on the time step." if result.exact else "The search was bounded."
    if failed:
        reasons = "; ".join(f"{failure.orders:,} as {failure_words(failure)}" for failure in result.failures)
        words += f" {failed:,} failed: {reasons}."
    return words
