"""When each stop can be worked in one outlook, and how long the work then takes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.inlining import inlined
from routing.supply.periods import Periods, at_most, intersect, whole
from routing.supply.sailing import TIME_TOLERANCE_H
from routing.supply.scenario import Stop
from routing.units import MS_PER_KN, Floats

WAVES, WIND, HOURS, WINDOW, HORIZON, AFTER, DECK = range(7)
"""Why a voyage fails."""
_SLOWDOWN_ABOVE_M, _SLOWDOWN = (2.5, 3.5), np.array([1.0, 1.2, 1.3])  # Ormevik et al. (2023), Table 1


class Demand(NamedTuple):
    """What a stop asks, whatever the weather. Times are hours from the earliest departure."""

    stop: Stop
    open_h: Periods
    window_h: Periods


class Cranes(NamedTuple):
    """By place, and then in order of time. Rows are padded with infinity."""

    service_h: Floats
    starts_h: Floats
    """The periods in which service can start, and run to its end."""
    clock_h: Floats
    work_h: Floats
    """The hours of service that get done by each time of `clock_h`."""
    last_start_h: Floats
    """The last start that is left as each limit joins in: the window, the horizon, hours, waves."""


def make_cranes(
    demands: Sequence[Demand], times_h: Floats, hs_m: Floats, wind_ms: Floats, slowdown: bool
) -> Cranes:
    """From the weather by (stop, time), at times that run from zero to the horizon."""
    always = whole(times_h[-1])
    starts, clocks, last_starts = [always], [np.array([[0.0, 0.0], [1.0, 1.0]])], [[np.inf] * 4]
    for demand, hs, wind in zip(demands, hs_m, wind_ms, strict=True):
        stop = demand.stop
        clock = _work_clock(times_h, hs) if slowdown else np.repeat(times_h[[0, -1], None], 2, axis=1)
        workable = [always, demand.open_h, intersect(demand.open_h, at_most(times_h, hs, stop.hs_limit_m))]
        if stop.wind_limit_kn is not None:
            workable.append(intersect(workable[-1], at_most(times_h, wind, stop.wind_limit_kn * MS_PER_KN)))
        allowed = [
            intersect(_starts(periods, clock, stop.service_h), demand.window_h) for periods in workable
        ]
        starts.append(allowed[-1])
        clocks.append(clock)
        last_starts.append([demand.window_h[0, 1], *(p[-1, 1] if len(p) else -np.inf for p in allowed[:3])])
    by_time = _padded(clocks)
    return Cranes(
        service_h=np.array([0.0, *(demand.stop.service_h for demand in demands)]),
        starts_h=_padded(starts),
        clock_h=np.ascontiguousarray(by_time[..., 0]),
        work_h=np.ascontiguousarray(by_time[..., 1]),
        last_start_h=np.array(last_starts),
    )


def _work_clock(times_h: Floats, hs_m: Floats) -> Floats:
    """Rows of (time, work done): the work goes slower while the sea is high."""
    changes = [at_most(times_h, hs_m, limit).ravel() for limit in _SLOWDOWN_ABOVE_M]
    clock_h = np.unique(np.concatenate([times_h[[0, -1]], *changes]))
    midway_m = np.interp((clock_h[:-1] + clock_h[1:]) / 2, times_h, hs_m)
    work_h = np.diff(clock_h) / _SLOWDOWN[np.searchsorted(_SLOWDOWN_ABOVE_M, midway_m - 1e-5)]
    return np.column_stack([clock_h, np.append(0.0, np.cumsum(work_h))])


def _starts(workable: Periods, clock: Floats, service_h: float) -> Periods:
    work_h = np.interp(workable, clock[:, 0], clock[:, 1])
    fits = work_h[:, 1] - work_h[:, 0] >= service_h - TIME_TOLERANCE_H
    latest_h = np.interp(work_h[fits, 1] - service_h, clock[:, 1], clock[:, 0])
    return np.column_stack(
        [workable[fits, 0], np.maximum(latest_h + TIME_TOLERANCE_H / 4, workable[fits, 0])]
    )


def _padded(tables: Sequence[Floats]) -> Floats:
    padded = np.full((len(tables), max(map(len, tables)) + 1, 2), np.inf)
    for rows, table in zip(padded, tables, strict=True):
        rows[: len(table)] = table
    return padded


@inlined
@kernel
def next_start(cranes: Cranes, stop: int, time_h: float) -> tuple[float, float]:
    """When service can first start for a vessel there from `time_h`, and when that chance ends."""
    period = 0
    while cranes.starts_h[stop, period, 1] < time_h - TIME_TOLERANCE_H:
        period += 1
    return max(cranes.starts_h[stop, period, 0], time_h), cranes.starts_h[stop, period, 1]


@inlined
@kernel
def service_end_h(cranes: Cranes, stop: int, start_h: float) -> float:
    """When a service that starts at `start_h` is done."""
    clock_h, work_h = cranes.clock_h[stop], cranes.work_h[stop]
    done_h = _convert(_convert(start_h, clock_h, work_h) + cranes.service_h[stop], work_h, clock_h)
    return max(done_h, start_h) if cranes.service_h[stop] else start_h


@kernel
def why_closed(cranes: Cranes, stop: int, time_h: float) -> int:
    """The limit that leaves no start from `time_h` on."""
    for limit, reason in enumerate((WINDOW, HORIZON, HOURS, WAVES)):
        if time_h - TIME_TOLERANCE_H > cranes.last_start_h[stop, limit]:
            return reason
    return WIND


@inlined
@kernel
def _convert(value: float, source: Floats, target: Floats) -> float:
    knot = 1
    while source[knot] < value and source[knot + 1] < np.inf:
        knot += 1
    slope = (target[knot] - target[knot - 1]) / (source[knot] - source[knot - 1])
    return float(target[knot - 1] + (value - source[knot - 1]) * slope)
