"""Filling the gaps that a wave model leaves along the coast."""

import numpy as np
from scipy.spatial import KDTree

from routing.geo.sphere import EARTH_RADIUS_NM, to_vector
from routing.units import Flags, Floats, Ints
from routing.weather.grid import Grid


class GapFiller:
    """Gives each empty node of one grid the value of the nearest node within reach that has one."""

    def __init__(self, grid: Grid, reach_nm: float) -> None:
        self._grid, self._reach_nm = grid, reach_nm
        self._donors: dict[bytes, Ints] = {}

    def fill(self, fields: Floats) -> None:
        """Fill rows of (time, node) in place. A node out of reach stays NaN."""
        empty = np.isnan(fields)
        if (empty == empty[0]).all():
            fields[:] = fields[:, self._donors_for(empty[0])]
        else:
            for field, mask in zip(fields, empty, strict=True):
                field[:] = field[self._donors_for(mask)]

    def _donors_for(self, empty: Flags) -> Ints:
        key = np.packbits(empty).tobytes()
        if key not in self._donors:
            donors = np.arange(len(empty))
            gaps, filled = donors[empty], donors[~empty]
            if len(gaps) and len(filled):
                lat, lon = (np.asarray(axis, dtype=np.float64) for axis in self._grid.positions())
                # The nudge settles ties between equally near nodes the same way in every crop.
                distance, nearest = KDTree(to_vector(lat[filled], lon[filled])).query(
                    to_vector(lat[gaps] + 1e-7, lon[gaps] - 1e-6),
                    distance_upper_bound=self._reach_nm / EARTH_RADIUS_NM,
                )
                reached = np.isfinite(distance)
                donors[gaps[reached]] = filled[np.asarray(nearest)[reached]]
            self._donors[key] = donors
        return self._donors[key]
