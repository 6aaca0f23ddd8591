"""Stations, or the nodes of an unstructured mesh: each place takes the nearest."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from routing.geo.sphere import EARTH_RADIUS_NM, Area, to_vector
from routing.units import Floats
from routing.weather.grid import Grid, Weights, extent, within


@dataclass(frozen=True, eq=False)
class ScatteredGrid(Grid):
    """`lat` and `lon` are by node."""

    spacing_nm: float
    """The median distance from a node to its nearest neighbour."""

    @staticmethod
    def from_nodes(lat: Floats, lon: Floats) -> Grid:
        """From a file's positions."""
        if len(lat) == 1:
            return Grid.from_axes(lat, lon)
        lat, lon = lat.astype(np.float64), lon.astype(np.float64)
        vectors = to_vector(lat, lon)
        chords = np.asarray(KDTree(vectors).query(vectors, k=2)[0])[:, 1]
        spacing_nm = float(np.median(chords)) * EARTH_RADIUS_NM
        return ScatteredGrid(lat, lon, np.zeros(1, dtype=np.int64), np.arange(len(lat)), spacing_nm)

    @property
    def area(self) -> Area:
        return extent(self.lat, self.lon)

    @property
    def cell_nm(self) -> float:
        return self.spacing_nm / 2  # so that a node reaches as far as its neighbours

    def window(self, area: Area) -> "ScatteredGrid":
        kept = within(area.widened(2 * self.reach_nm), self.lat, self.lon)
        kept[0] |= not kept.any()
        return ScatteredGrid(self.lat[kept], self.lon[kept], self.rows, self.columns[kept], self.spacing_nm)

    def weights(self, lat: Floats, lon: Floats) -> Weights:
        chord, nearest = map(np.asarray, KDTree(to_vector(self.lat, self.lon)).query(to_vector(lat, lon)))
        return self._matrix(nearest, np.ones(len(lat))), chord * EARTH_RADIUS_NM <= self.reach_nm
