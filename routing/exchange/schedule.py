"""A plan's legs and stops as one table of text."""

from datetime import datetime
from zoneinfo import ZoneInfo

from routing.clock import day_and_time
from routing.result import Leg, Plan, Result
from routing.units import S_PER_H

HEADINGS = ("To", "Arrive", "Service", "Distance", "Speed", "Highest Hs", "Leg fuel", "Wait", "Slack")
TEXT_COLUMNS = 3


def schedule_rows(plan: Plan, result: Result) -> list[tuple[str, ...]]:
    """A row for each leg and the stop that it leads to, under HEADINGS."""
    zone = ZoneInfo(result.settings.timezone)
    rows: list[tuple[str, ...]] = []
    for number, leg in enumerate(plan.legs):
        hours = _hours(leg.depart, leg.arrive)
        heights_m = [row.hs_m for row in plan.track if leg.depart <= row.time <= leg.arrive]
        service = wait = slack = ""
        if number < len(plan.stops):
            call = plan.stops[number]
            start, end = (day_and_time(time, zone).split() for time in (call.service_start, call.service_end))
            service = f"{start[0]} {start[3]}–{' '.join(end[3:])}"
            waited_h = _hours(call.arrive, call.service_start) + _hours(call.service_end, call.leave)
            wait = f"{waited_h:.1f} h" if waited_h >= 0.05 else ""
            slack = "open" if call.slack_h is None else f"{call.slack_h:.1f} h"
        rows.append(
            (
                leg.to,
                day_and_time(leg.arrive, zone),
                service,
                f"{leg.distance_nm:.1f} nm",
                _speed_words(leg, hours),
                f"{max(heights_m):.1f} m" if heights_m and result.forecast else "",
                f"{leg.fuel_t:.2f} t",
                wait,
                slack,
            )
        )
    return rows


def _speed_words(leg: Leg, hours: float) -> str:
    """The mean over ground, and the range through the water where that is to vary."""
    mean = f"{leg.distance_nm / hours:.1f} kn" if hours else ""
    low_kn, high_kn = min(leg.target_kn, default=0.0), max(leg.target_kn, default=0.0)
    return f"({low_kn:.1f}–{high_kn:.1f}) {mean}" if high_kn - low_kn > 0.2 else mean


def _hours(start: datetime, end: datetime) -> float:
    return (end - start).total_seconds() / S_PER_H
