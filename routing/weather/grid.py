"""What every grid can do, and the commonest kind: latitude by longitude."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from routing.geo.sphere import NM_PER_DEG, Area, wrap_lon
from routing.units import Flags, Floats, Ints

_MIN_REACH_NM = 30.0
_REACH_CELLS = 2.0
_SAME_DEG = 2e-3  # the precision of a file's coordinates
_WIDEST_SEAM_DEG = 5.0

Weights = tuple[sparse.csr_array, Flags]


@dataclass(frozen=True, eq=False)
class Grid(ABC):
    """Nodes, counted row by row. `rows` and `columns` say where each lies in the file's own order.

    A grid that is no rectangle has one row. `lat` and `lon` mean what each kind says.
    """

    lat: Floats
    lon: Floats
    rows: Ints
    columns: Ints

    @staticmethod
    def from_axes(lat: Floats, lon: Floats) -> "LatLonGrid":
        """From a file's axes, in any direction and longitude convention."""
        lat, rows = np.unique(lat.astype(np.float64), return_index=True)
        lon, columns = np.unique(lon.astype(np.float64).round(6) % 360, return_index=True)
        gaps = np.diff(lon, append=lon[0] + 360)
        circles_globe = len(lon) > 8 and gaps.max() < 1.5 * np.median(gaps)
        first = (int(np.searchsorted(lon, 180)) if circles_globe else int(np.argmax(gaps)) + 1) % len(lon)
        west = lon[first] - (360 if lon[first] >= 180 else 0)
        lon = west + (np.roll(lon, -first) - lon[first]) % 360
        return LatLonGrid(lat, lon, rows, np.roll(columns, -first), bool(circles_globe))

    @property
    @abstractmethod
    def area(self) -> Area:
        """The box of the outermost nodes."""

    @property
    @abstractmethod
    def cell_nm(self) -> float:
        """An upper bound on a cell's diagonal."""

    @abstractmethod
    def window(self, area: Area) -> "Grid":
        """The nodes needed to interpolate anywhere in `area`, with those that their gaps borrow from."""

    @abstractmethod
    def weights(self, lat: Floats, lon: Floats) -> Weights:
        """The weights of a window's nodes for each position; and which positions are covered."""

    def positions(self) -> tuple[Floats, Floats]:
        """The latitude and longitude of every node."""
        return self.lat.ravel(), self.lon.ravel()

    def x_axis_rad(self) -> Floats:
        """How far the grid's x axis is turned anticlockwise from east, at every node."""
        return np.zeros(self.size)

    def same_as(self, other: "Grid") -> bool:
        """Whether the nodes are the same."""
        return other is self or (
            type(other) is type(self)
            and (self.size, self.lat.shape, self.lon.shape) == (other.size, other.lat.shape, other.lon.shape)
            and bool(np.abs(self.lat - other.lat).max() <= _SAME_DEG)
            and bool(np.abs(wrap_lon(self.lon - other.lon)).max() <= _SAME_DEG)
        )

    def stored_as(self, other: "Grid") -> "Grid":
        """These nodes, in the order of another file that has the same."""
        if np.array_equal(self.rows, other.rows) and np.array_equal(self.columns, other.columns):
            return self
        return replace(self, rows=other.rows, columns=other.columns)

    @property
    def size(self) -> int:
        """The number of nodes."""
        return len(self.rows) * len(self.columns)

    @property
    def is_point(self) -> bool:
        """A single node, which stands for everywhere."""
        return self.size == 1

    @property
    def reach_nm(self) -> float:
        """How far a gap may borrow from the nearest node that has a value."""
        return max(_MIN_REACH_NM, _REACH_CELLS * self.cell_nm)

    def _with_margin(self, area: Area) -> Area:
        return area.widened(self.reach_nm + self.cell_nm)

    def _matrix(self, nodes: Ints, shares: Floats) -> sparse.csr_array:
        """From each position's nodes and their shares."""
        starts = np.arange(len(nodes) + 1) * int(np.prod(nodes.shape[1:]))
        entries = shares.ravel().astype(np.float32), nodes.ravel(), starts
        matrix = sparse.csr_array(entries, shape=(len(nodes), self.size))
        matrix.eliminate_zeros()  # or a missing node that has no weight would still spoil the sum
        return matrix

    def _bilinear(self, row: tuple[Ints, Floats], column: tuple[Ints, Floats]) -> sparse.csr_array:
        nodes = row[0][:, :, None] * len(self.columns) + column[0][:, None, :]
        return self._matrix(nodes, row[1][:, :, None] * column[1][:, None, :])


@dataclass(frozen=True, eq=False)
class LatLonGrid(Grid):
    """`lat` and `lon` are rising axes."""

    circles_globe: bool = False

    @property
    def area(self) -> Area:
        west, east = (-180.0, 180.0) if self.circles_globe else (float(self.lon[0]), float(self.lon[-1]))
        return Area(float(self.lat[0]), west, float(self.lat[-1]), east)

    @property
    def cell_nm(self) -> float:
        return float(np.hypot(*(np.diff(axis).max(initial=0) for axis in (self.lat, self.lon))) * NM_PER_DEG)

    def positions(self) -> tuple[Floats, Floats]:
        return np.repeat(self.lat, len(self.lon)), np.tile(self.lon, len(self.lat))

    def window(self, area: Area) -> "LatLonGrid":
        area = self._with_margin(area)
        middle = (self.lon[0] + self.lon[-1]) / 2
        lon, columns = self.lon + (wrap_lon(middle, area.centre[1]) - middle), self.columns
        if self.circles_globe:
            lon, columns = np.concatenate([lon - 360, lon, lon + 360]), np.tile(columns, 3)
        down, across = span(self.lat, area.south, area.north), span(lon, area.west, area.east)
        return LatLonGrid(self.lat[down], lon[across], self.rows[down], columns[across])

    def weights(self, lat: Floats, lon: Floats) -> Weights:
        row, row_inside = locate(self.lat, lat)
        column, column_inside = locate(self.lon, wrap_lon(lon, self.area.centre[1]))
        matrix = self._bilinear(neighbours(row, len(self.lat)), neighbours(column, len(self.lon)))
        return matrix, (row_inside & column_inside) | self.is_point


def span(axis: Floats, low: float, high: float) -> slice:
    """The part of a rising axis that encloses `low` to `high`; at least two nodes, if it has them."""
    first = min(max(int(np.searchsorted(axis, low)) - 1, 0), max(len(axis) - 2, 0))
    return slice(first, max(int(np.searchsorted(axis, high)) + 1, first + 2))


def locate(axis: Floats, values: Floats) -> tuple[Floats, Flags]:
    """Each value's fractional index, and whether it is covered. An edge node covers half a cell beyond it."""
    overhang = (axis[1] - axis[0], axis[-1] - axis[-2]) if len(axis) > 1 else (1e-3, 1e-3)
    inside = (values >= axis[0] - overhang[0] / 2) & (values <= axis[-1] + overhang[1] / 2)
    return np.interp(values, axis, np.arange(len(axis))), inside


def neighbours(place: Floats, count: int | Ints) -> tuple[Ints, Floats]:
    """The two of `count` nodes round each fractional index, and their shares, along a new last axis."""
    place = np.clip(place, 0, count - 1)
    lower = place.astype(np.int64)
    share = place - lower
    return np.stack([lower, np.minimum(lower + 1, count - 1)], -1), np.stack([1 - share, share], -1)


def extent(lat: Floats, lon: Floats) -> Area:
    """The smallest box round any nodes."""
    lon = np.sort(wrap_lon(lon), axis=None)
    gaps = np.diff(lon, append=lon[0] + 360)
    last = int(np.argmax(gaps))
    west, width = float(lon[(last + 1) % len(lon)]), 360 - float(gaps[last])
    if gaps[last] < _WIDEST_SEAM_DEG:
        west, width = -180.0, 360.0
    return Area(float(lat.min()), west, float(lat.max()), west + width)


def within(area: Area, lat: Floats, lon: Floats) -> Flags:
    """Which positions lie in a box."""
    inside: Flags = (lat >= area.south) & (lat <= area.north)
    inside[inside] = (lon[inside] - area.west) % 360 <= area.east - area.west
    return inside
