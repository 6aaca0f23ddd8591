"""Sets of closed periods of time, as sorted rows of (start, end) in hours."""

import numpy as np

from routing.units import Flags, Floats

Periods = Floats
_LIMIT_TOLERANCE = 1e-5  # weather is float32: a sea exactly at a limit is within it


def whole(horizon_h: float) -> Periods:
    """All the time there is."""
    return np.array([[0.0, horizon_h]])


def merge(periods: Periods) -> Periods:
    """Sort periods, and join those that touch."""
    periods = periods[np.argsort(periods[:, 0])]
    reach = np.maximum.accumulate(periods[:, 1])
    apart = periods[1:, 0] > reach[:-1]
    return np.column_stack([periods[np.append(True, apart), 0], reach[np.append(apart, True)]])


def intersect(first: Periods, second: Periods) -> Periods:
    """The times that lie in both."""
    starts, ends = np.maximum(first[:, :1], second[:, 0]), np.minimum(first[:, 1:], second[:, 1])
    keep = starts <= ends
    return np.column_stack([starts[keep], ends[keep]])


def at_most(times_h: Floats, values: Floats, limit: float) -> Periods:
    """When a value that runs linearly between `times_h` is at or under `limit`."""
    excess = values - (limit + _LIMIT_TOLERANCE)
    within = excess <= 0
    turn = np.flatnonzero(within[:-1] != within[1:])
    share = excess[turn] / (excess[turn] - excess[turn + 1])
    crossings_h = times_h[turn] + share * (times_h[turn + 1] - times_h[turn])
    return np.concatenate([times_h[:1][within[:1]], crossings_h, times_h[-1:][within[-1:]]]).reshape(-1, 2)


def contains(periods: Periods, times_h: Floats) -> Flags:
    """Which of `times_h` lie in a period."""
    return np.asarray(((periods[:, :1] <= times_h) & (times_h <= periods[:, 1:])).any(axis=0))
