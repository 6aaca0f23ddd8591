"""The zones that are dearer, as kernels read them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from routing.compiled import kernel
from routing.passage.zones import Zone
from routing.units import Floats, Ints

_BANDS = 64
_WEST, _SOUTH, _EAST, _NORTH, _FACTOR = range(5)


class Surcharges(NamedTuple):
    """Each polygon's edges, sorted into bands of latitude."""

    boxes: Floats
    first: Ints
    """By polygon and band: where its edges begin. One more entry ends the last."""
    edges: Floats


def surcharges_of(zones: Sequence[Zone]) -> Surcharges:
    """Index the zones that have a `cost_factor`."""
    boxes, bands = [], [np.empty((0, 4))]
    for zone in zones:
        for polygon in zone.polygons if zone.cost_factor else ():
            boxes.append([*polygon.bounds, zone.cost_factor])
            points, ring = shapely.get_coordinates(shapely.get_rings(polygon), return_index=True)
            edges = np.hstack([points[:-1], points[1:]])[ring[:-1] == ring[1:]]
            low, high = np.sort(edges[:, 1::2], axis=1).T
            lats = np.linspace(polygon.bounds[1], polygon.bounds[3], _BANDS + 1)
            bands += [
                edges[(high >= lats[band] - 1e-9) & (low <= lats[band + 1] + 1e-9)] for band in range(_BANDS)
            ]
    first = np.cumsum([len(band) for band in bands])
    return Surcharges(np.array(boxes, dtype=np.float64).reshape(-1, 5), first, np.concatenate(bands))


@kernel
def is_near_zone(zones: Surcharges, lat: float, lon: float, within_deg: float) -> bool:
    """A quick test against the zones' boxes."""
    for number in range(len(zones.boxes)):
        box = zones.boxes[number]
        is_abreast = box[_SOUTH] - within_deg <= lat <= box[_NORTH] + within_deg
        if is_abreast and (lon - box[_WEST] + within_deg) % 360 <= box[_EAST] - box[_WEST] + 2 * within_deg:
            return True
    return False


@kernel
def factor_at(zones: Surcharges, lat: float, lon: float) -> float:
    """The highest factor of the zones that hold a position, or 1."""
    factor = 1.0
    for number in range(len(zones.boxes)):
        box = zones.boxes[number]
        x = box[_WEST] + (lon - box[_WEST]) % 360
        if box[_SOUTH] <= lat < box[_NORTH] and x <= box[_EAST]:
            band = number * _BANDS + int((lat - box[_SOUTH]) / (box[_NORTH] - box[_SOUTH]) * _BANDS)
            inside = False
            for row in range(zones.first[band], zones.first[band + 1]):
                edge = zones.edges[row]
                if (edge[1] > lat) != (edge[3] > lat):
                    inside ^= x < edge[0] + (lat - edge[1]) / (edge[3] - edge[1]) * (edge[2] - edge[0])
            factor = max(factor, box[_FACTOR]) if inside else factor
    return factor
