"""What `hindcast` returns. docs/hindcasts.md describes the fields."""

from datetime import datetime
from typing import Literal

from routing.result import Failure, Record, Settings

Lack = Literal["no_weather", "weather_ends"]
"""Why a departure cannot be judged: it lies in a hole, or the voyage reaches one, or the weather's end."""


class Baseline(Record):
    """Today's practice, from the same departure."""

    duration_h: float
    fuel_t: float
    co2_t: float
    cost: float


class Voyage(Record):
    """The best voyage from one departure. One that fails has its cause, and no figures."""

    depart: datetime
    feasible: bool
    duration_h: float | None = None
    waiting_h: float | None = None
    fuel_t: float | None = None
    cost: float | None = None
    co2_t: float | None = None
    distance_nm: float | None = None
    transit_h: float | None = None
    on_dp_h: float | None = None
    waiting_on_weather_h: float | None = None
    waiting_for_hours_h: float | None = None
    held_in_port_h: float | None = None
    hs_mean_m: float | None = None
    hs_max_m: float | None = None
    order: tuple[str, ...] = ()
    skipped: tuple[str, ...] = ()
    exact: bool = True
    baseline: Baseline | None = None
    failure: Failure | None = None


class LeftOut(Record):
    """A departure that the weather given cannot judge."""

    depart: datetime
    reason: Lack


class CraneHours(Record):
    """A stop's opening hours in a month, as far as the weather is known, and those within its limits."""

    month: str
    stop: str
    open_h: float
    workable_h: float


class Distribution(Record):
    """A figure over the voyages that were sailed."""

    mean: float
    p10: float
    p50: float
    p90: float
    max: float


class Figures(Record):
    """Each is the voyage's field of the same name."""

    duration_h: Distribution
    transit_h: Distribution
    on_dp_h: Distribution
    waiting_on_weather_h: Distribution
    waiting_for_hours_h: Distribution
    held_in_port_h: Distribution
    hs_mean_m: Distribution
    hs_max_m: Distribution
    fuel_t: Distribution
    co2_t: Distribution
    cost: Distribution


class Saving(Record):
    """The baseline less the plan, as a mean over the voyages that have both."""

    upper_bound: Literal[True] = True
    voyages: int
    duration_h: float
    fuel_t: float
    co2_t: float
    cost: float
    fuel_share: float
    cost_share: float


class Cause(Record):
    """Why some voyages failed."""

    words: str
    voyages: int


class Period(Record):
    """The departures of a month, of one month in every year, or of the whole study."""

    period: str
    departures: int
    failed: int
    left_out: int
    stayed: int
    postponed: dict[str, int]
    causes: list[Cause]
    figures: Figures | None
    saving: Saving | None
    workability: dict[str, float]


class Summary(Record):
    """The voyages, summed up."""

    overall: Period
    months: list[Period]
    calendar_months: list[Period]


class Variant(Record):
    """One scenario through all of the weather."""

    name: str
    settings: Settings
    voyages: list[Voyage]
    summary: Summary


class WeatherSpan(Record):
    """What was sailed in."""

    source: str
    synthetic: bool
    start: datetime
    end: datetime
    files: int


class Hindcast(Variant):
    """The first variant, the others, and what they share."""

    format: Literal[1] = 1
    weather: WeatherSpan
    every_h: float
    left_out: list[LeftOut]
    compared: list[Variant]
    warnings: list[str]
    resumed: int
    solve_s: float

    @property
    def variants(self) -> list[Variant]:
        """All, side by side."""
        return [self, *self.compared]
