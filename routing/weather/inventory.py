"""What a reader reports of a file: which quantities it holds, and how to decode them later."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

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
    # The rest serve to work out those above. X and Y run along the grid's axes.
    PEAK_FREQUENCY = auto()
    WIND_X = auto()
    WIND_Y = auto()
    WIND_SPEED = auto()
    WIND_FROM = auto()
    CURRENT_X = auto()
    CURRENT_Y = auto()
    CURRENT_SPEED = auto()
    CURRENT_TOWARDS = auto()

    @property
    def is_flow(self) -> bool:
        """Whether it is of the wind or the current, which change with height and depth."""
        return self.name.startswith(("WIND", "CURRENT"))


WHOLE_SEA, WIND_SEA, ALL_SWELL = 0, -1, -2
"""Partitions of the waves. The single swells count from 1."""

ENSEMBLE_MEAN = -1
"""In place of a member's number."""


class Field(NamedTuple):
    """A quantity, and for waves the partition that it describes."""

    quantity: Quantity
    partition: int = WHOLE_SEA

    @property
    def words(self) -> str:
        """Its name in messages."""
        seas = {WHOLE_SEA: "", WIND_SEA: "wind sea ", ALL_SWELL: "swell "}
        name = {Quantity.HS: "height", Quantity.WAVE_FROM: "direction", Quantity.WIND_FROM: "wind direction"}
        own = name.get(self.quantity, self.quantity.name.lower().replace("_", " "))
        return seas.get(self.partition, f"swell {self.partition} ") + own


TP_PER_PERIOD = {
    Quantity.PEAK_PERIOD: 1.0,
    Quantity.ENERGY_PERIOD: 1 / 0.903,
    Quantity.MEAN_PERIOD: 1 / 0.834,
    Quantity.ZERO_CROSSING_PERIOD: 1 / 0.777,
}
"""The best kind of period first. The ratios are those of a JONSWAP spectrum of peakedness 3.3."""

PLAUSIBLE = {
    Quantity.HS: (0.0, 30.0),
    **dict.fromkeys((Quantity.WAVE_FROM, Quantity.WIND_FROM, Quantity.CURRENT_TOWARDS), (-360.0, 541.0)),
    **dict.fromkeys(TP_PER_PERIOD, (0.1, 40.0)),
    Quantity.PEAK_FREQUENCY: (0.025, 10.0),
    **dict.fromkeys((Quantity.WIND_U, Quantity.WIND_V, Quantity.WIND_X, Quantity.WIND_Y), (-98.0, 98.0)),
    Quantity.WIND_SPEED: (0.0, 98.0),
    **dict.fromkeys(
        (Quantity.CURRENT_U, Quantity.CURRENT_V, Quantity.CURRENT_X, Quantity.CURRENT_Y), (-8.0, 8.0)
    ),
    Quantity.CURRENT_SPEED: (0.0, 8.0),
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
    """Takes indices into `times_s` and a window of `grid`; gives (time, row, column), NaN where missing."""
    partition: int = WHOLE_SEA
    name: str = ""
    """What the file calls it."""


@dataclass
class Inventory:
    """One file's contents."""

    sources: set[str] = field(default_factory=set)
    blocks: list[Block] = field(default_factory=list)
    ignored: set[str] = field(default_factory=set)
    assumed: set[str] = field(default_factory=set)
    """Sentences on what the file leaves unsaid."""
    is_placed: bool = True
    """False for a series that gives no position, whose one node lies at 0°N 0°E."""


SYNTHETIC_SOURCE = "Seaward synthetic weather"
