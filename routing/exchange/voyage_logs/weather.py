"""The weather of a log's rows, as the vessel met it."""

import numpy as np

from routing.errors import InputError
from routing.exchange.voyage_logs.columns import LogColumns
from routing.exchange.voyage_logs.headings import Kind
from routing.ship.motion import Encounter
from routing.units import Floats
from routing.weather.estimates import complete
from routing.weather.inventory import TP_PER_PERIOD, Quantity
from routing.weather.point.fields import Fields
from routing.weather.point.headings import WEATHER_ROLES, Role
from routing.weather.series import HS, TP, WAVE_EAST, WAVE_NORTH, WIND_SPEED, WIND_U, WIND_V

_CHANNELS = (HS, TP, WAVE_EAST, WAVE_NORTH, WIND_U, WIND_V, WIND_SPEED)
_BEAUFORT_MS = 0.836  # times the force to the power of 1.5


def encounters(log: LogColumns) -> list[Encounter]:
    """One for each row; its height is NaN where the row has none. Gaps are filled as a forecast's are."""
    table = log.table
    for column in table.having(Role.WIND_SPEED):
        if not column.unit:
            raise log.fault(column, "it has no unit. End the heading in (kn), (m/s) or (Bft)")
    fields = Fields(table)
    log.assumed += fields.assumed
    ignored = fields.ignored
    for column in table.having(*WEATHER_ROLES):
        is_ignored = any(name.startswith(column.heading[:80]) for name in ignored)
        if not is_ignored and "current" not in str(column.role).lower():
            log.used.add(column)
    gaps = np.full(len(table.rows), np.nan)
    given = dict.fromkeys(Quantity, gaps) | fields.values
    if fields.partition_heights:
        given[Quantity.HS] = np.hypot(*fields.partition_heights.values())
    if np.isnan(given[Quantity.HS]).all():
        raise InputError(f"{table.label}: no column gives the wave height. Add one called Hs (m).")

    # North is turned to the bow.
    course = np.radians(_degrees(log, Kind.COURSE, gaps))
    off_bow = np.radians(_degrees(log, Kind.OFF_BOW, gaps))
    if not np.isnan(off_bow).all():
        log.assumed.append("A relative heading of 0° is taken as head seas.")
    off_bow = np.where(np.isnan(off_bow), np.radians(given[Quantity.WAVE_FROM]) - course, off_bow)
    east, north = given[Quantity.WIND_U], given[Quantity.WIND_V]
    values = np.full((len(gaps), max(_CHANNELS) + 1), np.nan)
    values[:, HS] = given[Quantity.HS]
    for kind, ratio in TP_PER_PERIOD.items():
        values[:, TP] = np.where(np.isnan(values[:, TP]), given[kind] * ratio, values[:, TP])
    values[:, WAVE_EAST], values[:, WAVE_NORTH] = np.sin(off_bow), np.cos(off_bow)
    values[:, WIND_U] = east * np.cos(course) - north * np.sin(course)
    values[:, WIND_V] = east * np.sin(course) + north * np.cos(course)
    values[:, WIND_SPEED] = np.fmax(given[Quantity.WIND_SPEED], np.hypot(east, north))
    if np.isnan(values[:, WIND_SPEED]).all():
        _add_beaufort(log, values, course)
    log.assumed += _estimates(values)
    complete(values)

    hs, tp, starboard, ahead, wind_u, wind_v, wind_ms = values[:, _CHANNELS].T
    heading = np.where(np.hypot(starboard, ahead) > 0, abs(np.arctan2(starboard, ahead)), np.nan)
    rows = np.array([hs, tp, heading, np.where(np.isnan(wind_u), wind_ms, -wind_v), abs(wind_u)]).T
    return [Encounter._make([*row, 0.0, 0.0]) for row in rows.tolist()]


def _within(log: LogColumns, kind: Kind, low: float, high: float, what: str) -> Floats | None:
    if not (column := log.find(kind)):
        return None
    values = log.numbers(column)
    for index in np.flatnonzero((values < low) | (values > high))[:1]:
        raise log.table.fault(index, column, f"{values[index]:g} is no {what}. Mend or empty the cell")
    return values


def _degrees(log: LogColumns, kind: Kind, gaps: Floats) -> Floats:
    values = _within(log, kind, -180, 360, "direction in degrees")
    return gaps if values is None else values


def _add_beaufort(log: LogColumns, values: Floats, course: Floats) -> None:
    if (force := _within(log, Kind.BEAUFORT, 0, 12, "Beaufort force")) is None:
        return
    values[:, WIND_SPEED] = speed_ms = _BEAUFORT_MS * force**1.5
    for column in log.table.having(Role.WIND_DIRECTION)[:1]:
        from_deg = log.table.numbers(column) * (column.scale or np.nan) + 180 * (column.sense == "to")
        off_bow = np.radians(from_deg) - course
        log.used.add(column)
        values[:, WIND_U], values[:, WIND_V] = -speed_ms * np.sin(off_bow), -speed_ms * np.cos(off_bow)


def _estimates(values: Floats) -> list[str]:
    lacks = np.isnan(values[~np.isnan(values[:, HS])])
    cases = {
        "no wave period, so it is estimated from the height": lacks[:, TP],
        "no wind, so it is estimated from the waves": lacks[:, WIND_SPEED],
        "no wave direction, so the wind's is taken": lacks[:, WAVE_EAST] & ~lacks[:, WIND_U],
        "no wind direction off the bow, so the waves' is taken": (
            lacks[:, WIND_U] & ~lacks[:, WIND_SPEED] & ~lacks[:, WAVE_EAST]
        ),
        "no heading to the waves, so the mean of all headings is taken": lacks[:, WAVE_EAST]
        & lacks[:, WIND_U],
    }
    return [f"In {rows.sum():,} of the rows there is {words}." for words, rows in cases.items() if rows.any()]
