"""The time axis that a page's map and figures share."""

import math
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from routing.clock import day_and_time, from_unix
from routing.result import Settings
from routing.units import S_PER_H


@dataclass(frozen=True)
class TimeAxis:
    """Hours from `origin`, labelled by the wall clock of `zone`: a clock change leaves no gap."""

    origin: datetime
    span_h: float
    zone: ZoneInfo

    @classmethod
    def until(cls, last: datetime, settings: Settings) -> "TimeAxis":
        """From a scenario's departure to a little after `last`."""
        span_h = math.ceil((last - settings.depart).total_seconds() / S_PER_H * 1.02) + 1
        return cls(settings.depart, span_h, ZoneInfo(settings.timezone))

    def hours(self, moment: datetime) -> float:
        """Where a time lies on the axis."""
        return round((moment - self.origin).total_seconds() / S_PER_H, 4)

    def words(self, moment: datetime) -> str:
        """A time, with its zone."""
        return day_and_time(moment, self.zone)

    def span_words(self, start: datetime, end: datetime) -> str:
        """From one time to another."""
        return f"{self.words(start)} to {self.words(end)}"

    def ticks(self) -> dict[float, datetime]:
        """Round local times, about ten of them."""
        step_h = next((step for step in (1, 2, 3, 6, 12, 24, 48, 96) if self.span_h / step <= 11), 336)
        midnight = datetime.combine(self.origin.astimezone(self.zone).date(), time(), self.zone)
        moments = (midnight + timedelta(hours=hour) for hour in range(0, int(self.span_h) + 26, step_h))
        placed = {(moment.timestamp() - self.origin.timestamp()) / S_PER_H: moment for moment in moments}
        return {at_h: moment for at_h, moment in placed.items() if 0 <= at_h <= self.span_h}

    def zones(self) -> list[tuple[float, float, str]]:
        """From which Unix time each offset, in seconds, and its name hold."""
        found: dict[tuple[float, str], float] = {}
        for half_hour in range(
            int(self.origin.timestamp() // 1800), int(self.origin.timestamp() / 1800 + 2 * self.span_h) + 1
        ):
            local = from_unix(half_hour * 1800).astimezone(self.zone)
            found.setdefault(
                ((local.utcoffset() or timedelta()).total_seconds(), f"{local:%Z}"), half_hour * 1800
            )
        return [(from_s, *zone) for zone, from_s in found.items()]
