"""Reduced grids, whose parallels have fewer nodes towards the poles."""

from dataclasses import dataclass

import numpy as np

from routing.geo.sphere import NM_PER_DEG, Area, wrap_lon
from routing.units import Floats, Ints
from routing.weather.grid import Grid, Weights, locate, neighbours, span

_ONE_ROW = np.zeros(1, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class ReducedGrid(Grid):
    """`lat` rises. Each parallel has `counts` nodes, `step_deg` apart and eastward from `lon`."""

    step_deg: Floats
    counts: Ints

    @staticmethod
    def from_parallels(lat: Floats, west: Floats, step_deg: Floats, counts: Ints) -> "ReducedGrid":
        """From the parallels in the file's order, of which some may be empty."""
        kept = np.array([row for row in np.argsort(lat) if counts[row]], dtype=np.int64)
        ends = np.cumsum(counts)
        columns = np.concatenate([np.arange(ends[row] - counts[row], ends[row], dtype="i4") for row in kept])
        return ReducedGrid(lat[kept], wrap_lon(west[kept]), _ONE_ROW, columns, step_deg[kept], counts[kept])

    @property
    def area(self) -> Area:
        west, east = float(self.lon.min()), float((self.lon + self.step_deg * (self.counts - 1)).max())
        if (self.step_deg * (self.counts + 0.5) > 360).all():
            west, east = -180.0, 180.0
        return Area(float(self.lat[0]), west, float(self.lat[-1]), east)

    @property
    def cell_nm(self) -> float:
        widest_deg = (self.step_deg * np.cos(np.radians(self.lat))).max()
        return float(np.hypot(np.diff(self.lat).max(initial=0), widest_deg) * NM_PER_DEG)

    @property
    def _starts(self) -> Ints:
        return np.cumsum(self.counts) - self.counts

    def positions(self) -> tuple[Floats, Floats]:
        row = np.repeat(np.arange(len(self.lat)), self.counts)
        return self.lat[row], self.lon[row] + self.step_deg[row] * (np.arange(len(row)) - self._starts[row])

    def window(self, area: Area) -> "ReducedGrid":
        area = self._with_margin(area)
        down = span(self.lat, area.south, area.north)
        step_deg, counts = self.step_deg[down], self.counts[down]
        half_deg = step_deg * (counts - 1) / 2
        west = wrap_lon(self.lon[down] + half_deg, area.centre[1]) - half_deg
        ends = np.array([np.floor((area.west - west) / step_deg), np.ceil((area.east - west) / step_deg)])
        circles_globe = step_deg * (counts + 0.5) > 360
        first, last = np.where(circles_globe, ends, np.clip(ends, 0, counts - 1)).astype(np.int64)
        picks = [
            start + np.arange(low, high + 1) % count
            for start, low, high, count in zip(self._starts[down], first, last, counts, strict=True)
        ]
        columns = self.columns[np.concatenate(picks)].astype(np.int64)
        return ReducedGrid(
            self.lat[down], west + first * step_deg, _ONE_ROW, columns, step_deg, last - first + 1
        )

    def weights(self, lat: Floats, lon: Floats) -> Weights:
        """Linear along the two nearest parallels, and then between them."""
        place, covered = locate(self.lat, lat)
        row, row_share = neighbours(place, len(self.lat))
        step_deg, counts = self.step_deg[row], self.counts[row]
        middle = (counts - 1) / 2
        off_middle = wrap_lon(lon[:, None] - self.lon[row] - middle * step_deg) / step_deg
        column, share = neighbours((middle + off_middle).round(5), counts)
        covered &= (np.abs(off_middle) <= counts / 2).any(axis=1)
        return self._matrix(self._starts[row][..., None] + column, row_share[..., None] * share), covered
