"""What `plan` returns. docs/results.md describes the fields."""

from collections.abc import Sequence
from datetime import datetime
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict

from routing.weather.info import ForecastInfo

Objective = Literal["cost", "fuel", "co2", "brake_energy", "tow_energy", "duration", "distance"]
SpeedMode = Literal["optimal", "constant_power", "constant_speed"]
WeatherModel = Literal["full", "speed_loss", "speed_loss_fixed_point", "calm"]
Risk = Literal["mean", "p90"]
Activity = Literal["sail", "wait", "service"]
CraneState = Literal["open", "near_limit", "closed_by_weather", "closed_by_hours"]
Reason = Literal["waves", "wind", "hours", "window", "forecast_end", "arrive_by", "after", "deck"]

ON_TIME_H = 1.0
"""Without a deadline, a member is on time if it arrives no more than this after the control."""
FIELD_OF: dict[Objective, str] = {
    "cost": "cost",
    "fuel": "fuel_t",
    "co2": "co2_t",
    "brake_energy": "brake_energy_mwh",
    "tow_energy": "tow_energy_mwh",
    "duration": "duration_h",
    "distance": "distance_nm",
}
"""The field of a Plan that each objective minimises."""


def front_measure(objective: Objective) -> Objective:
    """What the Pareto front sets against duration."""
    return "fuel" if objective in ("duration", "distance") else objective


class Record(BaseModel):
    """Frozen, and free of NaN."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class TrackRow(Record):
    """Holds from its time until the next row's."""

    time: datetime
    lat: float
    lon: float
    activity: Activity
    speed_kn: float
    power_kw: float
    fuel_kg_h: float
    hs_m: float


class Call(Record):
    """A visit to a stop."""

    name: str
    arrive: datetime
    service_start: datetime
    service_end: datetime
    leave: datetime
    slack_h: float | None


class Leg(Record):
    """The way from one place to the next."""

    to: str
    depart: datetime
    arrive: datetime
    distance_nm: float
    fuel_t: float
    target_kn: list[float]


class Spread(Record):
    """A figure over all members, the failed ones too."""

    mean: float
    p10: float
    p90: float


class MemberOutcomes(Record):
    """By member, the control first."""

    succeeds: list[bool]
    duration_h: list[float]
    objective: list[float]


class Ensemble(Record):
    """How a plan fares over the members."""

    members: int
    success_share: float
    on_time_share: float
    duration_h: Spread
    cost: Spread
    fuel_t: Spread
    objective: Spread
    outcomes: MemberOutcomes | None = None


class Plan(Record):
    """One voyage, as the simulator sailed it."""

    order: list[str]
    skipped: list[str]
    speed_mode: SpeedMode
    depart: datetime
    arrive: datetime
    duration_h: float
    distance_nm: float
    fuel_t: float
    co2_t: float
    cost: float
    brake_energy_mwh: float
    tow_energy_mwh: float
    waiting_h: float
    beyond_forecast_h: float
    stops: list[Call]
    legs: Sequence[Leg]
    track: Sequence[TrackRow] = []
    ensemble: Ensemble | None = None

    def measure(self, objective: Objective) -> float:
        """The figure that `objective` minimises."""
        return float(getattr(self, FIELD_OF[objective]))


class Failure(Record):
    """Why some orders could not be sailed."""

    reason: Reason
    stop: str | None
    orders: int


class Route(Record):
    """An order of the front, beside the same stops sailed the other way round."""

    forward: Plan
    reverse: Plan | None
    reverse_failure: Failure | None


class Orders(Record):
    """Every order that could be sailed, as columns."""

    speed_mode: SpeedMode
    stops: list[list[int]]
    depart_h: list[float]
    duration_h: list[float]
    value: list[float]
    success_share: list[float]


class Savings(Record):
    """The saving of the objective over the baseline, and where it comes from."""

    total: float
    order: float
    speed: float
    departure: float
    fuel_at_no_later_return_t: float
    no_later_return: Plan


class Departure(Record):
    """The best voyage that leaves at one time. None where there is none."""

    depart: datetime
    order: list[str] | None
    value: float | None
    cost: float | None
    duration_h: float | None
    success_share: float


class StressCase(Record):
    """The best plan, sailed in weather other than the forecast's."""

    name: str
    plan: Plan | None
    failure: Failure | None


class CranePeriod(Record):
    """A stretch of time in which a stop's cranes are in one state."""

    start: datetime
    end: datetime
    state: CraneState


class Site(Record):
    """A place of the scenario, and for a stop when it can be worked."""

    name: str
    role: Literal["base", "stop", "via", "end"]
    lat: float
    lon: float
    hs_limit_m: float | None = None
    window: tuple[datetime, datetime] | None = None
    periods: list[CranePeriod] = []
    workable_share: list[float] = []


class Settings(Record):
    """What was asked for, with the defaults filled in."""

    name: str
    vessel: str
    objective: Objective
    front_measure: Objective
    speed_mode: SpeedMode
    weather_model: WeatherModel
    risk: Risk
    timezone: str
    currency: str
    depart: datetime
    arrive_by: datetime | None

    def spread(self, plan: Plan, measure: Objective) -> Spread | None:
        """A plan's spread of the objective, duration, cost or fuel, if it has one."""
        name = "objective" if measure == self.objective else FIELD_OF[measure]
        return getattr(plan.ensemble, name, None)

    def score(self, plan: Plan, measure: Objective) -> float:
        """What plans are ranked by: the figure itself, or its mean or P90 over the members."""
        spread = self.spread(plan, measure)
        return float(getattr(spread, self.risk)) if spread else plan.measure(measure)


class Result(Record):
    """The best plan, and what it was chosen from."""

    format: Literal[1] = 1
    kind: Literal["supply", "passage"] = "supply"
    settings: Settings
    forecast: ForecastInfo | None
    best: Plan
    baseline: Plan | None
    pareto: Sequence[Plan]
    exact: bool
    orders_evaluated: int | None
    failures: list[Failure]
    warnings: list[str]
    cached: bool = False
    solve_s: float = 0.0
    savings: Savings | None
    departures: list[Departure]
    control_best: Plan | None
    stress: list[StressCase]
    routes: list[Route]
    sites: list[Site]
    orders: Orders | None

    def shown_in(self, timezone: str) -> Self:
        """The same result, for words and figures that give their times in another zone."""
        return self.model_copy(update={"settings": self.settings.model_copy(update={"timezone": timezone})})


class ModelTrial(Record):
    """A plan made under one weather model, and what becomes of it under the full one."""

    weather_model: WeatherModel
    planned: Plan | None
    sailed: Plan | None = None
    failure: Failure | None = None
    imp: float | None = None
    re: float | None = None
    fuel_imp: float | None = None
    fuel_re: float | None = None


class ModelComparison(Record):
    """The weather models side by side, the full one first."""

    format: Literal[1] = 1
    settings: Settings
    forecast: ForecastInfo
    models: list[ModelTrial]
    warnings: list[str]


class Replan(Record):
    """Under way: the present plan in a newer forecast, against the best from here on."""

    format: Literal[1] = 1
    advice: Literal["keep", "change"]
    gain: float | None
    gain_share: float | None
    keep: Plan | None
    keep_failure: Failure | None
    change: Result
