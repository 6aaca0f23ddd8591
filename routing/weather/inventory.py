"""What a reader reports of a file: which quantities it holds, and how to decode them later."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

from routing.units import Floats, Ints
from routing.weather.grid import Grid


class Quantity(Enum):
    """What a file can give, in metres, seconds, degrees and metres per second."""

    HS = auto()
    PEAK_PERIOD = auto()
    ENERGY_PERIOD = auto()
    MEAN_PERIOD = auto()
    ZERO_CROSSING_PERIOD = auto()
    WAVE_FROM = auto()
    WIND_U = auto()
    WIND_V = auto()
    CURRENT_U = auto()
    CURRENT_V = auto()


TP_PER_PERIOD = {
    Quantity.PEAK_PERIOD: 1.0,
    Quantity.ENERGY_PERIOD: 1 / 0.903,
    Quantity.MEAN_PERIOD: 1 / 0.834,
    Quantity.ZERO_CROSSING_PERIOD: 1 / 0.777,
}
"""The best kind of period first. The ratios are those of a JONSWAP spectrum of peakedness 3.3."""

PLAUSIBLE = {
    Quantity.HS: (0.0, 30.0),
    Quantity.WAVE_FROM: (-360.0, 541.0),
    **dict.fromkeys(TP_PER_PERIOD, (0.1, 40.0)),
    **dict.fromkeys((Quantity.WIND_U, Quantity.WIND_V), (-98.0, 98.0)),
    **dict.fromkeys((Quantity.CURRENT_U, Quantity.CURRENT_V), (-8.0, 8.0)),
}
"""A value outside its range is some provider's mark for missing."""


@dataclass(frozen=True, eq=False)
class Block:
    """One quantity of one member of one run, at some times."""

    quantity: Quantity
    member: int
    grid: Grid
    times_s: Ints
    """Unix times, in any order."""
    run_s: int | None
    decode: Callable[[Ints, Grid], Floats]
    """Takes indices into `times_s` and a window of `grid`; gives (time, lat, lon), NaN where missing."""


@dataclass
class Inventory:
    """One file's contents."""

    sources: set[str] = field(default_factory=set)
    blocks: list[Block] = field(default_factory=list)
    ignored: set[str] = field(default_factory=set)


SYNTHETIC_SOURCE = "Seaward synthetic weather"
