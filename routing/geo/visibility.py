"""Shortest paths among polygons in a plane, by A* on their visibility graph."""

import heapq
import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from routing.compiled import kernel
from routing.geo.coast import polygons_of
from routing.geo.sightlines import EdgeGrid, index_edges, is_clear
from routing.units import Floats, Ints

_CORNER_OFFSET = 1e-4  # corners stand this far outside, so that a line between two touches nothing
_START = -1


class VisibilityGraph:
    """The corners that a taut string round `obstacles` can touch, and which of them see each other.

    What a corner sees is worked out when a search first reaches it, and kept for later searches.
    """

    def __init__(self, obstacles: BaseGeometry, limits: BaseGeometry) -> None:
        """`limits` is a convex region in which the obstacles are known; paths stay inside it."""
        self._waters = polygons_of(limits.difference(obstacles))
        shapely.prepare(self._waters)
        rings = shapely.get_rings(shapely.orient_polygons(polygons_of(obstacles)))
        self._grid = index_edges(rings, limits.bounds)
        loops = [shapely.get_coordinates(ring)[:-1] for ring in rings] or [np.empty((0, 2))]
        here = np.concatenate(loops)
        back = _unit(np.concatenate([np.roll(loop, 1, axis=0) for loop in loops]) - here)
        ahead = _unit(np.concatenate([np.roll(loop, -1, axis=0) for loop in loops]) - here)
        outward = _unit((ahead - back)[:, ::-1] * (1, -1) - back - ahead)
        corners = np.hstack([here + _CORNER_OFFSET * outward, back, ahead])
        convex = ahead[:, 0] * back[:, 1] - ahead[:, 1] * back[:, 0] > 1e-9
        self._corners = corners[convex & shapely.contains_xy(limits, corners[:, 0], corners[:, 1])]
        self._seen_from: dict[bytes, Ints] = {}

    def shortest_path(self, start: Floats, end: Floats) -> Floats | None:
        """Rows of (x, y) from `start` to `end`, or None where no path exists."""
        if not (shapely.contains_xy(self._waters, *start) & shapely.contains_xy(self._waters, *end)).any():
            return None
        if is_clear(self._grid, start[0], start[1], end[0], end[1]):
            return np.stack([start, end])
        points = self._corners[:, :2]
        to_end = np.linalg.norm(points - end, axis=1)
        sees_end = set(self._seen(np.pad(end, (0, 4))).tolist())
        sailed = np.full(len(points), np.inf)
        came_from = np.full(len(points), _START)
        queue = [(0.0, 0.0, _START)]
        while queue:
            _, distance, corner = heapq.heappop(queue)
            if corner != _START and distance > sailed[corner]:
                continue
            if corner in sees_end:
                turns = []
                while corner != _START:
                    turns.append(points[corner])
                    corner = came_from[corner]
                return np.stack([start, *reversed(turns), end])
            here = np.pad(start, (0, 4)) if corner == _START else self._corners[corner]
            seen = self._seen(here)
            reach = distance + np.linalg.norm(points[seen] - here[:2], axis=1)
            better = reach < sailed[seen]
            sailed[seen[better]], came_from[seen[better]] = reach[better], corner
            for other in seen[better].tolist():
                heapq.heappush(queue, (sailed[other] + to_end[other], sailed[other], other))
        return None

    def _seen(self, corner: Floats) -> Ints:
        key = corner.tobytes()
        if key not in self._seen_from:
            seen = np.empty(len(self._corners), dtype=np.int32)
            self._seen_from[key] = seen[: _list_seen(self._grid, self._corners, corner, seen)].copy()
        return self._seen_from[key]


@kernel
def _list_seen(grid: EdgeGrid, corners: Floats, here: Floats, seen: Ints) -> int:
    """List the corners that a taut string reaches straight from `here`, and count them.

    A corner is x, y and the unit vectors along its two edges; a free point has zeros for those.
    """
    count = 0
    for other in range(len(corners)):
        there = corners[other]
        dx, dy = there[0] - here[0], there[1] - here[1]
        if (
            _grazes(dx, dy, here)
            and _grazes(dx, dy, there)
            and is_clear(grid, here[0], here[1], there[0], there[1])
        ):
            seen[count] = other
            count += 1
    return count


@kernel
def _grazes(dx: float, dy: float, corner: Floats) -> bool:
    """Whether a line leaves both edges of a corner on one side, give or take the corner's offset."""
    back, ahead = dx * corner[3] - dy * corner[2], dx * corner[5] - dy * corner[4]
    return bool(back * ahead >= 0 or min(math.fabs(back), math.fabs(ahead)) < 4 * _CORNER_OFFSET)


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300))
