"""Weather through time at some points: all that the rest of the engine sees of a forecast."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from routing.units import Floats, Ints

HS, TP, WAVE_EAST, WAVE_NORTH, WIND_U, WIND_V, WIND_SPEED, CURRENT_U, CURRENT_V = range(9)
CHANNELS = 9


class Estimate(Enum):
    """Something that the files lack: the fields that stand in for it, and the words that say so."""

    HEIGHT_FROM_PARTITIONS = ("hs_m",), "total wave height from wind sea and swell"
    PERIOD_FROM_PARTITIONS = ("tp_s",), "peak period from the higher of wind sea and swell"
    DIRECTION_FROM_PARTITIONS = ("wave_from_deg",), "wave direction from wind sea and swell"
    PERIOD_FROM_MEAN = ("tp_s",), "peak period from the mean period"
    PERIOD_FROM_HEIGHT = ("tp_s",), "wave period from the wave height"
    DIRECTION_FROM_WIND = ("wave_from_deg",), "wave direction from the wind"
    WIND_FROM_WAVES = ("wind_u_ms", "wind_v_ms"), "wind from the waves"
    WIND_DIRECTION_FROM_WAVES = ("wind_u_ms", "wind_v_ms"), "wind direction from the waves"
    ALL_HEADINGS = (), "resistance averaged over all headings"
    NO_DIRECTION = (), "wind speed from the wave height, with resistance averaged over all headings"

    def __init__(self, fields: tuple[str, ...], words: str) -> None:
        self.fields, self.words = fields, words


@dataclass(frozen=True, eq=False)
class Series:
    """Values by (point, time, channel), in metres and seconds; NaN where nothing is known.

    WAVE_EAST and WAVE_NORTH point to where the waves come from. Wind and current point the way
    they flow. Between two times every channel runs linearly.
    """

    times_s: Ints
    values: Floats
    estimates: frozenset[Estimate] = frozenset()

    def at(self, times_s: Floats) -> Floats:
        """Values at other times; the first and last hold before and after."""
        return resample(self.values, self.times_s, np.clip(times_s, self.times_s[0], self.times_s[-1]))


def resample(values: Floats, times_s: Ints, new_times_s: Floats | Ints) -> Floats:
    """Interpolate along the second axis. NaN outside the times given."""
    if np.array_equal(times_s, new_times_s):
        return values
    place = np.interp(new_times_s, times_s, np.arange(len(times_s)))
    before, after = np.floor(place).astype(np.int64), np.ceil(place).astype(np.int64)
    share = np.where((new_times_s < times_s[0]) | (new_times_s > times_s[-1]), np.nan, place - before)
    share = share.astype(values.dtype).reshape(-1, *[1] * (values.ndim - 2))
    return np.asarray(values[:, before] + (values[:, after] - values[:, before]) * share)


def from_direction_deg(east: Floats, north: Floats) -> Floats:
    """The compass bearing of a vector."""
    return np.asarray(np.degrees(np.arctan2(east, north)) % 360)
