"""Where a route first meets land, by GEOS on whole polygons. It shares no index or test with the searches."""

import threading
from itertools import pairwise

import numpy as np
import shapely

from routing.geo.coast import land_touching
from routing.geo.sphere import along, arc_nm, to_position, to_vector
from routing.units import Floats

_STEP_NM = 1.0
_STEPS_AT_ONCE = 200
_lock = threading.Lock()  # prepared polygons are shared, and build their indices on first use


def first_landfall(route: Floats) -> tuple[float, float] | None:
    """The first position on land along great circles between rows of (lat, lon), if there is one."""
    vectors = to_vector(route[:, 0], route[:, 1])
    legs = [
        along(start, end, np.linspace(0, 1, int(arc_nm(start, end) / _STEP_NM) + 2))
        for start, end in pairwise(vectors)
    ]
    lat, lon = to_position(np.concatenate(legs))
    lon_lat = np.column_stack([np.unwrap(lon, period=360), lat])
    for first in range(0, len(lon_lat) - 1, _STEPS_AT_ONCE):
        part = lon_lat[first : first + _STEPS_AT_ONCE + 1]
        steps = []
        for turns in set(np.round(part[[0, -1], 0] / 360)):
            moved = part - (360 * turns, 0)
            line = shapely.LineString(moved)
            with _lock:
                for land in land_touching(line.bounds):
                    if land.intersects(line):
                        pieces = shapely.linestrings(np.stack([moved[:-1], moved[1:]], axis=1))
                        steps.append(int(np.argmax(shapely.intersects(land, pieces))))
        if steps:
            return float(lat[first + min(steps)]), float(lon[first + min(steps)])
    return None
