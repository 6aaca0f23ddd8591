"""The one Forecast type."""

import copy
import hashlib
import os
import threading
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from routing.clock import from_unix, stamp
from routing.errors import InputError
from routing.geo.position import format_position
from routing.geo.sphere import Area, wrap_lon
from routing.units import S_PER_H, Ints
from routing.weather.crop import Crop, Sampler
from routing.weather.derived import resolve
from routing.weather.files import ForecastFile, scan_files
from routing.weather.grid import Grid
from routing.weather.info import ForecastInfo
from routing.weather.inventory import SYNTHETIC_SOURCE, TP_PER_PERIOD, Field, Quantity
from routing.weather.timeline import Offers

MAX_HOLE_H = 24.0
_CROPS_KEPT = 3
_FIELD_NAMES = {
    Quantity.HS: "hs_m",
    Quantity.PEAK_PERIOD: "tp_s",
    Quantity.WAVE_FROM: "wave_from_deg",
    Quantity.WIND_U: "wind_u_ms",
    Quantity.WIND_V: "wind_v_ms",
    Quantity.CURRENT_U: "current_u_ms",
    Quantity.CURRENT_V: "current_v_ms",
}


class Forecast:
    """Waves, wind and current from some files. Make one with `load_forecast`; `info` describes it.

    It holds the files' tables of contents, and decodes only what a voyage touches.
    """

    def __init__(self, files: Sequence[ForecastFile], *, may_have_holes: bool = False) -> None:
        self._files = sorted({file.digest: file for file in files}.values(), key=lambda file: file.path.name)
        self.name = ", ".join(file.path.name for file in self._files[:2]) + (", …" * (len(self._files) > 2))
        self._offers = Offers(self._files)
        self._timelines = resolve(self._offers)
        if not self._timelines:
            found = ", ".join(self._ignored[:6]) or "no data"
            raise InputError(
                f"{self.name}: there is no total wave height, wind or current here, only {found}. "
                "Download the total significant wave height, or both wind sea and swell; "
                "wind and current need both components, or speed and direction."
            )
        # Wave height sets the forecast's extent; other fields fill in where they reach.
        self._leading = self._timelines.get(Quantity.HS) or next(iter(self._timelines.values()))
        self.start_s = max(int(timeline.times_s[0]) for timeline in self._leading.values())
        self.end_s = min(int(timeline.times_s[-1]) for timeline in self._leading.values())
        most_members = max(self._timelines.values(), key=len)
        self.members = sorted(self._leading if len(self._leading) > 1 else most_members)
        if self.start_s > self.end_s:
            raise InputError(f"{self.name}: the members share no time. Give the files of one ensemble run.")
        if not may_have_holes:
            self._check_unbroken()
        self._crops: list[Crop] = []
        self._lock = threading.Lock()

    @property
    def grid(self) -> Grid:
        """The grid of the wave heights, or without them that of another field."""
        return next(iter(self._leading.values())).grid

    @property
    def has_waves(self) -> bool:
        """Whether there is a total wave height, without which nothing can be planned."""
        return Quantity.HS in self._timelines

    @property
    def is_placed(self) -> bool:
        """False for a series that does not say where it was taken."""
        return all(file.inventory.is_placed for file, _ in next(iter(self._leading.values())).parts)

    @property
    def has_overlaps(self) -> bool:
        """Whether two runs offered the same field at the same time."""
        return any(line.overlaps for members in self._timelines.values() for line in members.values())

    @property
    def coverage(self) -> str:
        """The area, in words for messages."""
        area = self.grid.area
        if self.grid.is_point:
            return f"one point, {format_position(*area.centre)}" if self.is_placed else "everywhere"
        return f"{format_position(area.south, area.west)} to {format_position(area.north, area.east)}"

    @property
    def span(self) -> str:
        """The first and last time, in words for messages."""
        return f"{stamp(from_unix(self.start_s))} to {stamp(from_unix(self.end_s))}"

    @property
    def holes_s(self) -> list[tuple[int, int]]:
        """The times on either side of each span that is too long to interpolate waves or wind across."""
        return [
            (int(line.times_s[before]), int(line.times_s[before + 1]))
            for quantity in (Quantity.HS, Quantity.WIND_U)
            for line in self._timelines.get(quantity, {}).values()
            for before in np.flatnonzero(np.diff(line.times_s) > MAX_HOLE_H * S_PER_H)
        ]

    def between(self, start_s: int, end_s: int) -> "Forecast":
        """This forecast from one of its times to another, with what it has decoded so far."""
        part = copy.copy(self)
        part.start_s, part.end_s = start_s, end_s
        for cached in ("info", "_times_s"):
            vars(part).pop(cached, None)
        return part

    def times_round(self, start_s: float, end_s: float) -> Ints:
        """The forecast's times that are needed to interpolate over a span of Unix time."""
        first = max(int(np.searchsorted(self._times_s, start_s, side="right")) - 1, 0)
        return self._times_s[first : int(np.searchsorted(self._times_s, end_s)) + 1]

    def sampler(
        self, lat: ArrayLike, lon: ArrayLike, start_s: float = -np.inf, end_s: float = np.inf
    ) -> Sampler:
        """Prepare to interpolate at some positions, at the forecast's times round a span of Unix time."""
        lat, lon = np.ravel(lat).astype(np.float64), np.ravel(lon).astype(np.float64)
        times_s = self.times_round(start_s, end_s)
        needed = (Area.around(lat, lon), float(times_s[0]), float(times_s[-1]))
        with self._lock:
            crop = next((crop for crop in self._crops if crop.holds(*needed)), None)
            crop = crop or Crop(self._timelines, needed[0].widened(1.0), *needed[1:])
            self._crops = [crop, *(other for other in self._crops if other is not crop)][:_CROPS_KEPT]
        return Sampler(crop, lat, lon, times_s)

    @cached_property
    def info(self) -> ForecastInfo:
        """Source, extent, and which fields are read, estimated and ignored."""
        sources = sorted({source for file in self._files for source in file.inventory.sources})
        runs = [block.run_s for line in self._leading.values() for _, block in line.parts if block.run_s]
        area = self.grid.area
        bounds = np.array([area.south, area.west, area.north, wrap_lon(area.east)])
        digests = "".join(sorted(file.digest for file in self._files))
        return ForecastInfo(
            id=hashlib.sha256(digests.encode()).hexdigest()[:24],
            source=" + ".join(sources),
            synthetic=SYNTHETIC_SOURCE in sources,
            run=from_unix(max(runs)) if runs else None,
            start=from_unix(self.start_s),
            end=from_unix(self.end_s),
            members=len(self.members),
            bounds=tuple(np.round(bounds, 5)) if self.is_placed else (-90, -180, 90, 180),
            fields=[name for quantity, name in _FIELD_NAMES.items() if quantity in self._timelines],
            estimated=self._estimated(),
            ignored=self._ignored,
            assumed=sorted({line for file in self._files for line in file.inventory.assumed}),
            files=[file.path.name for file in self._files],
        )

    @cached_property
    def _times_s(self) -> Ints:
        every = [line.times_s for members in self._timelines.values() for line in members.values()]
        times_s = np.unique(np.concatenate(every))
        return times_s[(times_s >= self.start_s) & (times_s <= self.end_s)]

    @property
    def _ignored(self) -> list[str]:
        ignored = {name for file in self._files for name in file.inventory.ignored}
        periods = [quantity for quantity in TP_PER_PERIOD if quantity in self._timelines]
        unused = (set(self._offers) - self._offers.used) | set(map(Field, periods[1:]))
        return sorted(ignored | set(map(self._offers.describe, unused)))

    def _estimated(self) -> list[str]:
        """The fields that are stand-ins for some or all of the time."""

        def lacks(quantity: Quantity) -> bool:
            lines = self._timelines.get(quantity, {}).values()
            return not lines or any(t.times_s[0] > self.start_s or t.times_s[-1] < self.end_s for t in lines)

        if not self.has_waves:
            return []
        estimated = {
            quantity
            for quantity, members in self._timelines.items()
            if any(line.estimate for line in members.values())
        }
        if lacks(Quantity.PEAK_PERIOD):
            estimated.add(Quantity.PEAK_PERIOD)
        if lacks(Quantity.WAVE_FROM) and Quantity.WIND_U in self._timelines:
            estimated.add(Quantity.WAVE_FROM)
        if (lacks(Quantity.WIND_U) or lacks(Quantity.WIND_V)) and Quantity.WAVE_FROM in self._timelines:
            estimated |= {Quantity.WIND_U, Quantity.WIND_V}
        return [name for quantity, name in _FIELD_NAMES.items() if quantity in estimated]

    def _check_unbroken(self) -> None:
        for timeline in self._timelines.get(Quantity.HS, {}).values():
            holes = np.flatnonzero(np.diff(timeline.times_s) > MAX_HOLE_H * S_PER_H)
            if len(holes):
                before, after = (stamp(from_unix(time)) for time in timeline.times_s[holes[0] :][:2].tolist())
                raise InputError(
                    f"{self.name}: there are no wave heights between {before} and {after}. "
                    "Add the missing files, or leave out those on one side of the hole."
                )


def load_forecast(*paths: str | os.PathLike[str]) -> Forecast:
    """Read files, folders and archives as one forecast: joined in time and members, fields merged."""
    if not paths:
        raise InputError("No forecast was given. Name at least one GRIB, NetCDF or CSV file.")
    return Forecast(scan_files(paths))
