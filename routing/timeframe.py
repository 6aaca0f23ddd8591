"""When a voyage may leave, and by when it must be over."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from routing.clock import from_unix, stamp
from routing.errors import InputError
from routing.scenario import CommonKeys
from routing.units import S_PER_H, Floats
from routing.weather.forecast import Forecast

Number = TypeVar("Number", bound=np.number[Any])
MAX_WAIT_DAYS = 60
LONGEST_STORM_H = 240.0


@dataclass(frozen=True, eq=False)
class Timeframe:
    """The engine counts hours from `origin_s`, the earliest departure."""

    origin_s: float
    step_h: float
    departures_h: Floats
    horizon_h: float
    bound_by: Literal["forecast_end", "arrive_by"]
    forecast_end_h: float

    def moment(self, time_h: float) -> datetime:
        """The UTC time of an hour of the engine's."""
        return from_unix(self.origin_s + time_h * S_PER_H)

    def hours(self, moment: datetime) -> float:
        """The engine's hour of a time."""
        return (moment.timestamp() - self.origin_s) / S_PER_H


def earliest_departure(scenario: CommonKeys, forecast: Forecast | None) -> datetime:
    """`depart`, or else the forecast's start, or else this minute."""
    if scenario.depart:
        return scenario.depart
    return from_unix(forecast.start_s) if forecast else datetime.now(UTC).replace(second=0, microsecond=0)


def make_timeframe(
    scenario: CommonKeys,
    forecast: Forecast | None,
    longest_h: float = 0.0,
    openings: Mapping[str, datetime] | None = None,
) -> Timeframe:
    """Check the scenario's times against each other and the forecast.

    No sensible voyage lasts more than `longest_h` past the last departure or the last of `openings`,
    which are times by their keys, unless a storm holds it up.
    """
    depart = earliest_departure(scenario, forecast)
    origin_s, step_h = depart.timestamp(), scenario.step_min / 60
    if forecast and not forecast.start_s <= origin_s <= forecast.end_s:
        raise InputError(
            f"{scenario.name}: depart, {stamp(depart)}, is outside {forecast.name}, which runs from "
            f"{forecast.span}. Depart within it, or use another forecast."
        )

    def hours(key: str, moment: datetime, may_be_past: bool = False) -> float:
        time_h = (moment.timestamp() - origin_s) / S_PER_H
        if time_h > MAX_WAIT_DAYS * 24 or (time_h < 0 and not may_be_past):
            when = "before" if time_h < 0 else f"more than {MAX_WAIT_DAYS} days after"
            raise InputError(
                f"{scenario.name}: {key}, {stamp(moment)}, is {when} the departure, {stamp(depart)}. "
                "Correct one of the two."
            )
        return time_h

    latest_h = hours("depart_latest", scenario.depart_latest or depart)
    opens_h = [hours(key, moment, True) for key, moment in (openings or {}).items()]
    horizon_h = max([latest_h, *opens_h]) + longest_h
    forecast_end_h = (forecast.end_s - origin_s) / S_PER_H if forecast else math.inf
    if forecast:
        horizon_h = min(horizon_h + LONGEST_STORM_H, forecast_end_h + scenario.forecast_overrun_h)
    deadline_h = (scenario.arrive_by.timestamp() - origin_s) / S_PER_H if scenario.arrive_by else math.inf
    if scenario.arrive_by and deadline_h < 0:
        hours("arrive_by", scenario.arrive_by)
    choices = math.floor(min(latest_h, forecast_end_h, deadline_h) / step_h + 1e-9) + 1
    return Timeframe(
        origin_s=origin_s,
        step_h=step_h,
        departures_h=np.arange(choices) * step_h,
        horizon_h=max(min(horizon_h, deadline_h), 1e-6),
        bound_by="arrive_by" if deadline_h <= horizon_h else "forecast_end",
        forecast_end_h=forecast_end_h,
    )


def thinned(choices: NDArray[Number], most: float) -> NDArray[Number]:
    """No more than `most` of some choices, evenly spread from the first to the last; at least one."""
    count = max(min(int(most), len(choices)), 1)
    return choices[np.linspace(0, len(choices) - 1, count).round().astype(np.int64)]
