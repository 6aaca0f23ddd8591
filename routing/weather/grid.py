"""Latitude-longitude grids: cropping them, and interpolating on them."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from routing.geo.sphere import NM_PER_DEG, Area, wrap_lon
from routing.units import Flags, Floats, Ints

_MIN_REACH_NM = 30.0
_REACH_CELLS = 2.0


@dataclass(frozen=True, eq=False)
class Grid:
    """Nodes on rising axes, and where each lies in the file's own order."""

    lat: Floats
    lon: Floats
    rows: Ints
    columns: Ints
    circles_globe: bool = False

    @classmethod
    def from_axes(cls, lat: Floats, lon: Floats) -> "Grid":
        """From a file's axes, in any direction and longitude convention."""
        lat, rows = np.unique(lat.astype(np.float64), return_index=True)
        lon, columns = np.unique(lon.astype(np.float64).round(6) % 360, return_index=True)
        gaps = np.diff(lon, append=lon[0] + 360)
        circles_globe = len(lon) > 8 and gaps.max() < 1.5 * np.median(gaps)
        first = (int(np.searchsorted(lon, 180)) if circles_globe else int(np.argmax(gaps)) + 1) % len(lon)
        west = lon[first] - (360 if lon[first] >= 180 else 0)
        lon = west + (np.roll(lon, -first) - lon[first]) % 360
        return cls(lat, lon, rows, np.roll(columns, -first), bool(circles_globe))

    def same_as(self, other: "Grid") -> bool:
        """Whether the nodes are the same, to the precision of a file's coordinates."""
        return all(
            mine.shape == theirs.shape and np.allclose(mine, theirs, rtol=0, atol=2e-3)
            for mine, theirs in ((self.lat, other.lat), (self.lon, other.lon))
        )

    @property
    def area(self) -> Area:
        """The box of the outermost nodes."""
        west, east = (-180.0, 180.0) if self.circles_globe else (float(self.lon[0]), float(self.lon[-1]))
        return Area(float(self.lat[0]), west, float(self.lat[-1]), east)

    @property
    def is_point(self) -> bool:
        """A single node, which stands for everywhere."""
        return len(self.lat) == len(self.lon) == 1

    @property
    def cell_nm(self) -> float:
        """An upper bound on a cell's diagonal."""
        return float(np.hypot(*(np.diff(axis).max(initial=0) for axis in (self.lat, self.lon))) * NM_PER_DEG)

    @property
    def reach_nm(self) -> float:
        """How far a gap may borrow from the nearest node that has a value."""
        return max(_MIN_REACH_NM, _REACH_CELLS * self.cell_nm)

    def window(self, area: Area) -> "Grid":
        """The nodes needed to interpolate anywhere in `area`, with those that their gaps borrow from."""
        area = area.widened(self.reach_nm + self.cell_nm)
        middle = (self.lon[0] + self.lon[-1]) / 2
        lon, columns = self.lon + (wrap_lon(middle, area.centre[1]) - middle), self.columns
        if self.circles_globe:
            lon, columns = np.concatenate([lon - 360, lon, lon + 360]), np.tile(columns, 3)
        rows, span = _span(self.lat, area.south, area.north), _span(lon, area.west, area.east)
        return Grid(self.lat[rows], lon[span], self.rows[rows], columns[span])

    def weights(self, lat: Floats, lon: Floats) -> tuple[sparse.csr_array, Flags]:
        """Bilinear weights of the nodes, row by row, for each position; and which positions are covered."""
        row, row_share, row_inside = _locate(self.lat, lat)
        column, column_share, column_inside = _locate(self.lon, wrap_lon(lon, self.area.centre[1]))
        nodes = (row[:, :, None] * len(self.lon) + column[:, None, :]).ravel()
        shares = (row_share[:, :, None] * column_share[:, None, :]).ravel().astype(np.float32)
        starts = np.arange(0, len(nodes) + 1, 4)
        matrix = sparse.csr_array((shares, nodes, starts), shape=(len(lat), len(self.lat) * len(self.lon)))
        matrix.eliminate_zeros()  # or a missing node that has no weight would still spoil the sum
        return matrix, (row_inside & column_inside) | self.is_point


def _span(axis: Floats, low: float, high: float) -> slice:
    first = min(max(int(np.searchsorted(axis, low)) - 1, 0), max(len(axis) - 2, 0))
    return slice(first, max(int(np.searchsorted(axis, high)) + 1, first + 2))


def _locate(axis: Floats, values: Floats) -> tuple[Ints, Floats, Flags]:
    """The two neighbours of each value and their weights. An edge node covers half a cell beyond it."""
    place = np.interp(values, axis, np.arange(len(axis)))
    lower = place.astype(np.int64)
    overhang = (axis[1] - axis[0], axis[-1] - axis[-2]) if len(axis) > 1 else (1e-3, 1e-3)
    inside = (values >= axis[0] - overhang[0] / 2) & (values <= axis[-1] + overhang[1] / 2)
    neighbours = np.column_stack([lower, np.minimum(lower + 1, len(axis) - 1)])
    return neighbours, np.column_stack([1 - (place - lower), place - lower]), inside
