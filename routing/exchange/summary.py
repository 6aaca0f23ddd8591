"""A plan in words and figures, alike on the page and in the terminal."""

from typing import NamedTuple
from zoneinfo import ZoneInfo

from routing.clock import day_and_time
from routing.result import Objective, Plan, Result, SpeedMode, WeatherModel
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
_UNITS: dict[Objective, str] = {
    "fuel": "t",
    "co2": "t",
    "brake_energy": "MWh",
    "tow_energy": "MWh",
    "duration": "h",
    "distance": "nm",
}
_SHOWN: tuple[Objective, ...] = ("distance", "duration", "fuel", "co2", "cost")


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
        """Whether the model cannot tell the two apart. Distance is no estimate."""
        return self.measure != "distance" and bool(self.change) and abs(self.change or 0) < UNCERTAINTY_SHARE

    @property
    def change_words(self) -> str:
        """The change, such as `−12%`."""
        return "" if self.change is None else percent_change(self.change) if self.change else "same"


def percent_change(share: float) -> str:
    """A share with its sign, and a decimal where it is small."""
    return f"{share:+.{0 if abs(share) >= 0.0995 else 1}%}".replace("-", "−")


def unit_of(measure: Objective, result: Result) -> str:
    """The unit of a measure."""
    return _UNITS.get(measure, result.settings.currency)


def amount(value: float, measure: Objective, result: Result) -> str:
    """A figure with its unit, and no more digits than it deserves."""
    digits = 0 if measure in ("cost", "distance") else 1
    return f"{value:,.{digits}f} {unit_of(measure, result)}"


def compare(plan: Plan, result: Result, measure: Objective) -> Comparison:
    """One figure against the baseline."""
    value, baseline, change = plan.measure(measure), None, None
    if result.baseline:
        usual = result.baseline.measure(measure)
        baseline = amount(usual, measure, result)
        change = round(value / usual - 1, 3) if usual else None
    return Comparison(measure, OBJECTIVE_NAMES[measure], amount(value, measure, result), baseline, change)


def comparisons(plan: Plan, result: Result) -> list[Comparison]:
    """The usual figures, and the objective if it is none of them."""
    return [compare(plan, result, measure) for measure in dict.fromkeys((*_SHOWN, result.settings.objective))]


def route_words(plan: Plan) -> str:
    """The stops in order."""
    return " → ".join(plan.order) or "no stop"


def sentence(plan: Plan, result: Result) -> str:
    """The answer: leave when, which order, back when."""
    zone, base, end = ZoneInfo(result.settings.timezone), result.sites[0], result.sites[-1]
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
    if result.baseline is None:
        return "The shortest order cannot be sailed, so there is no baseline to compare with."
    measure = result.settings.objective
    found = compare(plan, result, measure)
    if not found.change:
        return "That is as good as the shortest order, today's practice."
    gap = amount(abs(plan.measure(measure) - result.baseline.measure(measure)), measure, result)
    share = percent_change(found.change)[1:]
    doubt = ", which is within the model's uncertainty" if found.is_uncertain else ""
    if found.change < 0:
        return f"That saves {gap} ({share}) on the shortest order, today's practice{doubt}."
    return f"That takes {gap} ({share}) more than the shortest order, today's practice{doubt}."


def search_words(result: Result) -> str:
    """How far the search went, and what became of the orders that failed."""
    failed = sum(failure.orders for failure in result.failures)
    if result.orders_evaluated is None:
        words = "No better plan exists on the time step." if result.exact else "The search was bounded."
    else:
        words = f"{result.orders_evaluated:,} order{'s' * (result.orders_evaluated != 1)} sailed."
    if failed:
        reasons = "; ".join(f"{failure.orders:,} as {failure_words(failure)}" for failure in result.failures)
        words += f" {failed:,} failed: {reasons}."
    return words
