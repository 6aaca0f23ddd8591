"""Parametric seas, which belong to a plan and to no forecast. A frame's address names one by its key."""

import hashlib
import threading
from typing import NamedTuple

import numpy as np

from routing.geo.sphere import NM_PER_DEG, distance_nm
from routing.passage.storm_kernels import LAT, LON, SEA_REACH, StormTables, storm_sea
from routing.units import S_PER_H, Floats

_KEPT = 200
_seas: dict[str, "StormSea"] = {}
_lock = threading.Lock()


class StormSea(NamedTuple):
    """Cyclones, and the Unix time of their hour 0."""

    tables: StormTables
    origin_s: float

    def over(self, waves: Floats, lat: Floats, lon: Floats, time_s: float) -> Floats:
        """Height and direction on a grid, with this sea's where it is higher. Unknown stays unknown."""
        time_h, waves = (time_s - self.origin_s) / S_PER_H, waves.copy()
        if not 0 <= time_h < self.tables.rows.shape[1]:
            return waves
        is_near = np.zeros(lat.shape, dtype=bool)
        for storm in self.tables.rows[:, int(time_h)]:
            is_near |= distance_nm(lat, lon, storm[LAT], storm[LON]) < storm[SEA_REACH] * NM_PER_DEG
        for node in zip(*np.nonzero(is_near & np.isfinite(waves[..., 0])), strict=True):
            hs_m, _, east, north, _, _ = storm_sea(self.tables, lat[node], lon[node], time_h)
            if hs_m > waves[node][0]:
                waves[node] = hs_m, east, north
        return waves


def keep(sea: StormSea) -> str:
    """Gives its key, which stands for its content."""
    content = b"".join(np.asarray(part).tobytes() for part in (*sea.tables, sea.origin_s))
    key = hashlib.sha256(content).hexdigest()[:16]
    with _lock:
        _seas[key] = _seas.pop(key, sea)
        for old in list(_seas)[:-_KEPT]:
            del _seas[old]
    return key


def kept(key: str) -> StormSea:
    """Raises KeyError for one that no recent plan has."""
    return _seas[key]
