"""A voyage as records of figures, and as spreadsheets. docs/exports.md describes the columns."""

import itertools
from collections.abc import Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from routing.exchange.spreadsheets import Cell, csv_bytes, table_of, xlsx_bytes
from routing.exchange.voyage import AUTHOR, NOTICE, Voyage
from routing.result import FIELD_OF, TrackRow
from routing.units import S_PER_H

Record = dict[str, Cell]


def summary(voyage: Voyage) -> Record:
    """What was planned, in which weather, and the totals."""
    plan, settings = voyage.plan, voyage.result.settings
    totals = (*FIELD_OF.values(), "waiting_h", "beyond_forecast_h")
    odds = plan.ensemble.model_dump(include={"members", "success_share"}) if plan.ensemble else {}
    return {
        "name": settings.name,
        "vessel": settings.vessel,
        "forecast": voyage.weather,
        "order": " → ".join(plan.order),
        "skipped": ", ".join(plan.skipped),
        "depart_utc": plan.depart,
        "arrive_utc": plan.arrive,
        "currency": settings.currency,
        **{name: round(getattr(plan, name), 3) for name in totals},
        **odds,
        "objective": settings.objective,
        "speed_mode": plan.speed_mode,
        "notice": NOTICE,
        "credit": voyage.credit,
        "author": AUTHOR,
    }


def schedule(voyage: Voyage) -> list[Record]:
    """A record for each waypoint, with the leg that leads to it and the stay there."""
    plan, points, records = voyage.plan, voyage.waypoints, list[Record]()
    for number, (before, point) in enumerate(zip([points[0], *points], points, strict=False), 1):
        left, came, leaves = (
            before.leave or plan.depart,
            point.arrive or plan.depart,
            point.leave or plan.arrive,
        )
        heights_m = [row.hs_m for row in plan.track if left <= row.time <= came]
        has_leg = point.arrive is not None
        records.append(
            {
                "waypoint": number,
                "name": point.name,
                "place": point.place,
                "lat": point.lat,
                "lon": point.lon,
                "arrive_utc": point.arrive,
                "service_start_utc": point.calls[0].service_start if point.calls else None,
                "service_end_utc": point.calls[-1].service_end if point.calls else None,
                "leave_utc": point.leave,
                "distance_nm": _rounded(point.distance_nm, 2),
                "course_deg": point.course_deg,
                "speed_kn": _rounded(point.speed_kn, 2),
                "highest_hs_m": round(max(heights_m), 2) if has_leg and voyage.result.forecast else None,
                "leg_fuel_t": _fuel_t(plan.track, left, came) if has_leg else None,
                "stay_fuel_t": _fuel_t(plan.track, came, leaves) if leaves > came else None,
            }
        )
    return records


def csv(voyage: Voyage) -> bytes:
    """The schedule. Having no room for a summary, it gives the forecast and warnings in its first row."""
    first, *others = _with_local_times(voyage)
    noted = [first | {"remarks": voyage.remarks}, *(record | {"remarks": None} for record in others)]
    return csv_bytes(table_of(noted))


def xlsx(voyage: Voyage) -> bytes:
    """The summary, the schedule and the track."""
    facts = [*summary(voyage).items(), *(("warning", warning) for warning in voyage.warnings)]
    unknown: Record = {} if voyage.result.forecast else {"hs_m": None}
    track = [{"time_utc": row.time} | row.model_dump(exclude={"time"}) | unknown for row in voyage.plan.track]
    return xlsx_bytes(
        {
            "Summary": [("item", "value"), *facts],
            "Schedule": table_of(_with_local_times(voyage)),
            "Track": table_of(track),
        }
    )


def _with_local_times(voyage: Voyage) -> list[Record]:
    zone = ZoneInfo(voyage.result.settings.timezone)

    def local(moment: datetime | None) -> datetime | None:
        return moment.astimezone(zone).replace(tzinfo=None) if moment else None

    return [
        record
        | {"arrive_local": local(point.arrive), "leave_local": local(point.leave), "timezone": zone.key}
        for record, point in zip(schedule(voyage), voyage.waypoints, strict=True)
    ]


def _fuel_t(track: Sequence[TrackRow], start: datetime, end: datetime) -> float:
    spans = (
        (row, after.time - row.time) for row, after in itertools.pairwise(track) if start <= row.time < end
    )
    return round(sum(row.fuel_kg_h * span.total_seconds() / S_PER_H for row, span in spans) / 1000, 3)


def _rounded(value: float | None, digits: int) -> float | None:
    return None if value is None else round(value, digits)
