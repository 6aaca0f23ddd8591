"""A vessel's logged voyages, from a CSV file or a workbook."""

import re
from itertools import compress
from typing import Literal

import numpy as np

from routing.errors import InputError
from routing.exchange.voyage_logs.columns import LogColumns
from routing.exchange.voyage_logs.headings import FUEL_KG_L, Kind
from routing.exchange.voyage_logs.weather import encounters
from routing.ship.calibration import FEWEST_ROWS
from routing.ship.engines import fuel_kg_h
from routing.ship.vessel import Vessel
from routing.ship.voyage_log import Measure, VoyageLog
from routing.units import Flags, Floats
from routing.weather.point.headings import TIME_ROLES, Role

_SLOWEST_KN = 3.0
_OVERLOAD = 1.25
_POWERS: dict[Kind, Measure] = {
    Kind.TOTAL_POWER: "total power",
    Kind.PROPULSION_POWER: "propulsion power",
    Kind.SHAFT_POWER: "shaft power",
}
_SAILING = re.compile(r"transit|sail|steam|passage|under ?way|en ?route|cruis")
_NOT_SAILING = re.compile(
    r"\b(dp\d?|dynamic pos|port\b|harbou?r|quay|berth|alongside|moor|anchor|stand.?by|wait|wow\b|idle|drift"
    r"|man(oe|e)uv|tow|cargo|loading|discharg|dock|(at|on) (rig|installation|platform|location|field|base))"
)
_NO = re.compile(r"[0.,:]*|-+|no?|false|off|n/?a")
_TIME_OF_DAY = re.compile(r"[t ,]*\d\d?:\d\d.*|(?<=\d{4}) \d\d\.\d\d.*", re.IGNORECASE)


def read_log(content: bytes, label: str, vessel: Vessel) -> VoyageLog:
    """The rows in which `vessel` was under way, with a reason for each of the others."""
    log = LogColumns(content, label)
    speed_kn, (measure, logged), weather = _speed_kn(log), _measured(log), encounters(log)
    engines = vessel.engines
    most = fuel_kg_h(engines, engines.installed_kw) if measure == "fuel" else engines.installed_kw
    reasons = {
        "In port, on DP or otherwise not in transit": _not_in_transit(log),
        "No speed": np.isnan(speed_kn),
        f"Slower than {_SLOWEST_KN:g} kn": speed_kn < _SLOWEST_KN,
        f"Faster than the vessel's {vessel.max_speed_kn:g} kn": speed_kn > vessel.max_speed_kn,
        f"No {measure}": ~(logged > 0),
        f"More {measure} than the engines allow": logged > _OVERLOAD * most,
        "No plausible wave height": np.isnan([met.hs_m for met in weather]),
    }
    numbers, kept, unused = np.array(log.table.row_numbers), np.ones(len(weather), bool), {}
    for reason, rows in reasons.items():
        if (rows & kept).any():
            unused[reason] = numbers[rows & kept].tolist()
        kept &= ~rows
    if unused and kept.sum() < FEWEST_ROWS:
        counts = " ".join(f"{reason}: {len(rows):,}." for reason, rows in unused.items())
        raise InputError(
            f"{label}: only {kept.sum()} of {len(kept):,} rows can be used, and {FEWEST_ROWS} are needed. "
            f"{counts} Check the units, or add voyages."
        )
    groups, grouped_by = _groups(log)
    others = [one for one in log.table.columns if one not in log.used and one.role not in TIME_ROLES]
    if names := [column.heading[:40] for column in others if column.heading]:
        log.assumed.append(f"Columns not used: {', '.join(names[:20])}{', …' * (len(names) > 20)}.")
    return VoyageLog(
        row_numbers=numbers[kept].tolist(),
        water_kn=speed_kn[kept],
        weather=[*compress(weather, kept)],
        measure=measure,
        logged=logged[kept],
        groups=[*compress(groups, kept)],
        grouped_by=grouped_by,
        unused=unused,
        notes=log.assumed,
    )


def _per_hour(log: LogColumns, amounts: Floats) -> Floats | None:
    if not (column := log.find(Kind.HOURS)):
        return None
    hours = log.numbers(column)
    return amounts / np.where(hours > 0, hours, np.nan)


def _speed_kn(log: LogColumns) -> Floats:
    speed_kn = None
    if column := log.find(Kind.WATER_SPEED, Kind.SPEED, Kind.GROUND_SPEED):
        speed_kn = log.numbers(column)
    elif column := log.find(Kind.DISTANCE):
        speed_kn = _per_hour(log, log.numbers(column))
    if column is None or speed_kn is None:
        raise InputError(
            f"{log.table.label}: no column gives the speed. Add Speed (kn), or both Distance (nm) and Hours."
        )
    if log.headings[column].kind is not Kind.WATER_SPEED:
        log.assumed.append(f"{column.heading} is taken as through the water: currents are not allowed for.")
    return speed_kn


def _measured(log: LogColumns) -> tuple[Measure, Floats]:
    if column := log.find(Kind.FUEL):
        heading, fuel = log.headings[column], log.numbers(column)
        if heading.is_volume:
            log.assumed.append(f"Fuel is taken to weigh {FUEL_KG_L} kg a litre.")
        if (rate := fuel if heading.is_rate else _per_hour(log, fuel)) is None:
            raise log.fault(
                column, "an amount needs a column of Hours. Add one, or give a rate such as (t/day)"
            )
        return "fuel", rate
    if column := log.find(*_POWERS):
        return _POWERS[log.headings[column].kind], log.numbers(column)
    if column := log.find(Kind.SOME_POWER):
        raise log.fault(
            column,
            "it may or may not hold the hotel load. Call it Total power, Propulsion power or Shaft power",
        )
    raise InputError(
        f"{log.table.label}: no column gives fuel or power. Add one such as Fuel (kg/h) or Total power (kW)."
    )


def _not_in_transit(log: LogColumns) -> Flags:
    """By the row's activity, or by any time that it spent on DP or in port."""
    stopped = np.zeros(len(log.table.rows), bool)
    for column in log.having(Kind.ACTIVITY):
        words = [cell.lower().replace("_", " ") for cell in log.table.cells(column)]
        # "Transit to port" is sailing; "Transit and DP" is not all sailing.
        stopped |= [bool(_NOT_SAILING.search(re.sub(r"\b(to|from)\b.*", "", cell))) for cell in words]
        unknown = {cell[:30] for cell in compress(words, ~stopped) if cell and not _SAILING.search(cell)}
        if unknown:
            log.assumed.append(f"Taken as transit, where the speed allows: {', '.join(sorted(unknown)[:8])}.")
        log.used.add(column)
    for column in log.having(Kind.STOPPED):
        cells = [cell.lower() for cell in log.table.cells(column)]
        # A column called Port may as well hold the names of ports.
        if all(_NO.fullmatch(cell) or re.fullmatch(r"[\d.,:]+|y(es)?|true|on|x", cell) for cell in cells):
            stopped |= [not _NO.fullmatch(cell) for cell in cells]
            log.used.add(column)
    return stopped


def _groups(log: LogColumns) -> tuple[list[str], Literal["voyages", "days", "rows"]]:
    """A name that is written only on the first of its rows holds for the rest."""

    def filled(cells: list[str]) -> list[str]:
        above = ""
        return [above := cell or above for cell in cells]

    if column := log.find(Kind.VOYAGE):
        return filled([cell.lower() for cell in log.table.cells(column)]), "voyages"
    for column in log.table.having(Role.STAMP):
        days = filled([_TIME_OF_DAY.sub("", cell) for cell in log.table.cells(column)])
        if column.heading and any(days):
            return days, "days"
    return [], "rows"
