"""The part of a forecast that a voyage needs, decoded, and sampled at points."""

import threading
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from routing.geo.sphere import Area, wrap_lon
from routing.units import Floats, Ints
from routing.weather import series
from routing.weather.estimates import complete
from routing.weather.gaps import GapFiller
from routing.weather.inventory import TP_PER_PERIOD, Quantity
from routing.weather.series import Estimate, Series, resample
from routing.weather.timeline import Timeline

Timelines = Mapping[Quantity, Mapping[int, Timeline]]
_CHANNEL_OF: dict[Quantity, int | slice] = {
    Quantity.HS: series.HS,
    Quantity.WAVE_FROM: slice(series.WAVE_EAST, series.WAVE_NORTH + 1),
    Quantity.WIND_U: series.WIND_U,
    Quantity.WIND_V: series.WIND_V,
    Quantity.WIND_SPEED: series.WIND_SPEED,
    Quantity.CURRENT_U: series.CURRENT_U,
    Quantity.CURRENT_V: series.CURRENT_V,
}


class _Cube(NamedTuple):
    times_s: Ints
    values: Floats
    """By (node, time), and for a direction also by (east, north)."""
    estimate: Estimate | None


class Crop:
    """An area and a span of time. Each field keeps its own grid, and is decoded when first sampled."""

    def __init__(self, timelines: Timelines, area: Area, start_s: float, end_s: float) -> None:
        self.timelines, self.area, self.start_s, self.end_s = timelines, area, start_s, end_s
        grids = {quantity: next(iter(members.values())).grid for quantity, members in timelines.items()}
        windows = {grid: grid.window(area) for grid in set(grids.values())}
        self._grids, self.windows = grids, {quantity: windows[grid] for quantity, grid in grids.items()}
        fillers = {grid: GapFiller(self.windows[quantity], grid.reach_nm) for quantity, grid in grids.items()}
        self._fillers = {quantity: fillers[grid] for quantity, grid in grids.items()}
        self._cubes: dict[Timeline, _Cube] = {}
        self._lock = threading.Lock()

    def holds(self, area: Area, start_s: float, end_s: float) -> bool:
        """Whether this crop can serve in place of a smaller one."""
        mine, west = self.area, float(wrap_lon(area.west, self.area.centre[1]))
        return (
            mine.south <= area.south
            and area.north <= mine.north
            and mine.west <= west
            and west + area.east - area.west <= mine.east
            and self.start_s <= start_s
            and end_s <= self.end_s
        )

    def cube(self, quantity: Quantity, member: int) -> _Cube | None:
        """A field with its coastal gaps filled. One that has no members serves every member."""
        members = self.timelines.get(quantity, {})
        timeline = next(iter(members.values())) if len(members) == 1 else members.get(member)
        if timeline is None:
            return None
        with self._lock:
            if timeline not in self._cubes:
                times = timeline.covering(self.start_s, self.end_s)
                values = timeline.decode(times, self.area, self._grids[quantity])
                self._fillers[quantity].fill(values)
                values = np.ascontiguousarray(values.T)
                if quantity is Quantity.WAVE_FROM:
                    values = np.stack([np.sin(np.radians(values)), np.cos(np.radians(values))], axis=-1)
                self._cubes[timeline] = _Cube(timeline.times_s[times], values, timeline.estimate)
            return self._cubes[timeline]

    def forget(self, member: int) -> None:
        """Free what was decoded for this member alone."""
        with self._lock:
            for members in self.timelines.values():
                if len(members) > 1 and member in members:
                    self._cubes.pop(members[member], None)


class Sampler:
    """Interpolates any member at one set of points and times."""

    def __init__(self, crop: Crop, lat: Floats, lon: Floats, times_s: Ints) -> None:
        self._crop, self._count, self._times_s = crop, len(lat), times_s
        weights = {window: window.weights(lat, lon) for window in set(crop.windows.values())}
        self._weights = {quantity: weights[window] for quantity, window in crop.windows.items()}
        self._needed: set[Quantity] = set()

    def series(self, member: int) -> Series:
        """The weather at the points, with estimates in place of what the files lack."""
        values = np.full((self._count, len(self._times_s), series.CHANNELS), np.nan, dtype=np.float32)
        estimates: set[Estimate] = set()
        for quantity, channel in _CHANNEL_OF.items():
            if (sampled := self._sample(quantity, member, estimates)) is not None:
                values[..., channel] = sampled
        tp = values[..., series.TP]
        for quantity, tp_per_period in TP_PER_PERIOD.items():
            lacking = np.isnan(tp) & ~np.isnan(values[..., series.HS])
            if lacking.any() and (sampled := self._sample(quantity, member, estimates)) is not None:
                np.copyto(tp, sampled * tp_per_period, where=lacking)
                if quantity is not Quantity.PEAK_PERIOD and not np.isnan(tp[lacking]).all():
                    estimates.add(Estimate.PERIOD_FROM_MEAN)
        return Series(self._times_s, values, frozenset(estimates | complete(values)))

    def series_once(self, member: int) -> Series:
        """As `series`, but nothing stays decoded: an ocean's ensemble would not fit in memory."""
        try:
            return self.series(member)
        finally:
            self._crop.forget(member)

    def decode(self, member: int) -> None:
        """Read a member's share of the files now: the fields that `series` has needed so far."""
        for quantity in tuple(self._needed):
            self._crop.cube(quantity, member)

    def _sample(self, quantity: Quantity, member: int, estimates: set[Estimate]) -> Floats | None:
        self._needed.add(quantity)
        cube = self._crop.cube(quantity, member)
        if cube is None:
            return None
        if cube.estimate:
            estimates.add(cube.estimate)
        weights, covered = self._weights[quantity]
        flat = weights @ cube.values.reshape(len(cube.values), -1)
        flat[~covered] = np.nan
        return resample(flat.reshape(self._count, *cube.values.shape[1:]), cube.times_s, self._times_s)
