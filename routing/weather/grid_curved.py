"""Grids whose rows are no parallels: rotated, Lambert, polar stereographic, or any with 2-D coordinates."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakValueDictionary

import numpy as np
from scipy.spatial import KDTree

from routing.geo.sphere import Area, arc_nm, local_axes, to_vector
from routing.units import Floats
from routing.weather.grid import Grid, Weights, extent, neighbours, within

_NEWTON_STEPS = 5
_CELLS_MEASURED = 64  # along each axis; cell sizes change slowly
_shared: "WeakValueDictionary[bytes, CurvedGrid]" = WeakValueDictionary()


@dataclass(frozen=True, eq=False)
class CurvedGrid(Grid):
    """`lat` and `lon` are by (row, column), at least two of each, and x rises along a row."""

    @staticmethod
    def from_nodes(lat: Floats, lon: Floats, x_falls: bool = False) -> "CurvedGrid":
        """From a file's coordinates. Files with the same share one copy."""
        order = slice(None, None, -1 if x_falls else 1)
        lat, lon = np.ascontiguousarray(lat[:, order]), np.ascontiguousarray(lon[:, order])
        digest = hashlib.sha256(repr((lat.shape, x_falls)).encode())
        digest.update(lat.data)
        digest.update(lon.data)
        grid = CurvedGrid(lat, lon, np.arange(lat.shape[0]), np.arange(lat.shape[1])[order])
        return _shared.setdefault(digest.digest(), grid)

    @staticmethod
    def from_projection(crs: object, x: Floats, y: Floats) -> "CurvedGrid":
        """From axes in anything that pyproj takes for a reference system. Raises ValueError."""
        import pyproj

        try:
            system = pyproj.CRS(crs)
            globe = system.source_crs or system.geodetic_crs
            to_globe = pyproj.Transformer.from_crs(system, globe, always_xy=True)
            lon, lat = to_globe.transform(*np.meshgrid(x, y))
        except pyproj.exceptions.ProjError:
            raise ValueError("a grid's projection is invalid") from None
        if not (np.isfinite(lat).all() and np.isfinite(lon).all()):
            raise ValueError("a grid lies off the globe")
        return CurvedGrid.from_nodes(lat, lon, x_falls=bool(x[0] > x[-1]))

    @cached_property
    def area(self) -> Area:
        return extent(self.lat, self.lon)

    @cached_property
    def cell_nm(self) -> float:
        row, column = np.ix_(*(np.linspace(0, n - 2, _CELLS_MEASURED).astype(int) for n in self.lat.shape))

        def corner(down: int, across: int) -> Floats:
            at = row + down, column + across
            return to_vector(self.lat[at].astype(np.float64), self.lon[at].astype(np.float64))

        return float(max(arc_nm(corner(0, 0), corner(1, 1)).max(), arc_nm(corner(0, 1), corner(1, 0)).max()))

    @cached_property
    def _vectors(self) -> Floats:
        return to_vector(self.lat.astype(np.float64), self.lon.astype(np.float64))

    def window(self, area: Area) -> "CurvedGrid":
        inside = within(self._with_margin(area), self.lat, self.lon)
        down, across = (
            slice(max(hit[0] - 1, 0), hit[-1] + 2) if len(hit) else slice(2)
            for hit in (np.flatnonzero(inside.any(axis=1)), np.flatnonzero(inside.any(axis=0)))
        )
        box = down, across
        return CurvedGrid(self.lat[box], self.lon[box], self.rows[down], self.columns[across])

    def x_axis_rad(self) -> Floats:
        along = np.gradient(self._vectors, axis=1, edge_order=2 if len(self.columns) > 2 else 1)
        east, north = local_axes(self._vectors)
        return np.asarray(np.arctan2((along * north).sum(-1), (along * east).sum(-1)).ravel())

    def weights(self, lat: Floats, lon: Floats) -> Weights:
        """Bilinear in the grid's own rows and columns, which Newton's method finds from the nearest node."""
        points, shape = to_vector(lat, lon), np.array(self.lat.shape)
        chord, nearest = KDTree(self._vectors.reshape(-1, 3)).query(points)
        start = np.column_stack(np.divmod(nearest, shape[1])).astype(np.float64)
        plane, place = np.stack(local_axes(points), axis=-1), start
        for _ in range(_NEWTON_STEPS):
            place = np.clip(place - self._overshoot(place, plane), start - 2, start + 2)
        # The far side of the globe falls on the same plane, hence the test of the chord.
        covered = (np.abs(place - (shape - 1) / 2) <= shape / 2).all(axis=1) & (np.asarray(chord) < 1)
        row, column = place.round(5).T
        return self._bilinear(neighbours(row, shape[0]), neighbours(column, shape[1])), covered

    def _overshoot(self, place: Floats, plane: Floats) -> Floats:
        """By how many rows and columns each place misses the point at which its plane touches the globe."""
        cell = np.clip(np.floor(place), 0, np.array(self.lat.shape) - 2).astype(np.int64)
        first, right, below, last = (
            np.einsum("pk,pkj->pj", self._vectors[cell[:, 0] + down, cell[:, 1] + across], plane) @ [1, 1j]
            for down, across in ((0, 0), (0, 1), (1, 0), (1, 1))
        )
        row, column = (place - cell).T
        twist = first - right - below + last
        per_row, per_column = below - first + twist * column, right - first + twist * row
        miss = first + (right - first) * column + per_row * row
        # With east + i north as one number, the imaginary part of conj(a) b is the cross product.
        cell_area = (per_row.conj() * per_column).imag
        steps = np.column_stack([(miss.conj() * per_column).imag, (per_row.conj() * miss).imag])
        return np.asarray(steps / np.where(cell_area == 0, np.inf, cell_area)[:, None])
