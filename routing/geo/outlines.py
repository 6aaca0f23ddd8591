"""Edges anywhere on the globe, indexed so that kernels can tell how far off they are."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy import ndimage

from routing.compiled import kernel
from routing.geo.arcs import Vector, apart_nm, heading_to, position_of, run_on, short_way_deg
from routing.geo.coast import Shapes, coast_edges
from routing.geo.sphere import NM_PER_DEG, wrap_lon
from routing.inlining import inlined
from routing.units import Floats, Ints

_COAST_CELL_DEG, _POLYGON_CELL_DEG = 0.125, 0.5
_PIECE_NM = 5.0  # a great circle this long lies within 5 m of a straight line on the local plane
_FARTHEST_DEG = 5.0


class Outline(NamedTuple):
    """Edges, sorted by the cells of latitude and longitude that they touch."""

    cell_deg: float
    first: Ints
    """Where each cell's edges begin in `edges`; one more entry ends the last cell."""
    edges: Floats
    """Rows of longitude, latitude, and the change of each."""
    free_nm: NDArray[np.uint8]
    """By (row, column): no edge is nearer than this to any point of the cell."""


@cache
def coast_outline() -> Outline:
    """The world's coast at the finest detail."""
    return _index(*coast_edges(), _COAST_CELL_DEG)


def outline_of(polygons: Shapes) -> Outline:
    """The edges of (lon, lat) polygons, of which there may be none."""
    rings = shapely.segmentize(shapely.get_rings(polygons), _POLYGON_CELL_DEG)
    lon_lat, ring = shapely.get_coordinates(rings, return_index=True)
    lon_lat[:, 0] = wrap_lon(lon_lat[:, 0])
    starts = np.flatnonzero(ring[:-1] == ring[1:])
    return _index(lon_lat.astype(np.float32), starts, _POLYGON_CELL_DEG if len(starts) else 5.0)


def _index(lon_lat: Floats, starts: Ints, cell_deg: float) -> Outline:
    rows, columns = round(180 / cell_deg), round(360 / cell_deg)
    lon_lat, ends = np.array(lon_lat), np.zeros(rows * columns + 1, dtype=np.int32)
    _file_edges(lon_lat, starts, cell_deg, ends, np.empty((0, 4), dtype=np.float32))
    is_empty = (ends[:-1] == 0).reshape(rows, columns)
    first = np.cumsum(ends, dtype=np.int32)
    edges = np.empty((first[-1], 4), dtype=np.float32)
    _file_edges(lon_lat, starts, cell_deg, first, edges)

    reach = round(_FARTHEST_DEG / cell_deg) + 1
    cells = np.full((rows, columns), reach)
    if not is_empty.all():
        round_the_globe = np.pad(is_empty, ((0, 0), (reach, reach)), mode="wrap")
        cells = np.clip(ndimage.distance_transform_cdt(round_the_globe)[:, reach:-reach], 1, reach)
    poleward_deg = np.abs((np.arange(rows) + 0.5) * cell_deg - 90) + _FARTHEST_DEG + cell_deg
    cell_nm = (cell_deg * NM_PER_DEG * np.cos(np.radians(np.minimum(poleward_deg, 90)))).astype(np.float32)
    free_nm = np.minimum((cells - 1).astype(np.float32) * cell_nm[:, None], 255).astype(np.uint8)
    return Outline(cell_deg, first, edges, free_nm)


@kernel
def _file_edges(lon_lat: Floats, starts: Ints, cell_deg: float, ends: Ints, edges: Floats) -> None:
    """Without room in `edges`, count each cell's in `ends`. With it, fill each cell from its end back."""
    rows, columns = round(180 / cell_deg), round(360 / cell_deg)
    for start in starts:
        lon, lat = float(lon_lat[start, 0]), float(lon_lat[start, 1])
        east, north = short_way_deg(lon_lat[start + 1, 0] - lon), lon_lat[start + 1, 1] - lat
        low, high = _cells(lat + 90, north, 0.0, cell_deg)
        left, right = _cells(lon + 180, east, 0.0, cell_deg)
        for row in range(max(low, 0), min(high, rows)):
            for column in range(left, right):
                cell = row * columns + column % columns
                ends[cell] += -1 if len(edges) else 1
                if len(edges):
                    edge = edges[ends[cell]]
                    edge[0], edge[1], edge[2], edge[3] = lon, lat, east, north


@inlined
@kernel
def _cells(start: float, change: float, margin: float, cell_deg: float) -> tuple[int, int]:
    low, high = start + min(change, 0.0) - margin, start + max(change, 0.0) + margin
    return math.floor(low / cell_deg), math.floor(high / cell_deg) + 1


@inlined
@kernel
def surely_free_nm(outline: Outline, lat: float, lon: float) -> float:
    """A quick lower bound on the distance to the nearest edge."""
    rows, columns = outline.free_nm.shape
    row, column = int((lat + 90) / outline.cell_deg), int((lon + 180) / outline.cell_deg)
    return float(outline.free_nm[min(row, rows - 1), min(column, columns - 1)])


@kernel
def nearest_nm(
    outline: Outline, lat: float, lon: float, north: float, east: float, within_nm: float
) -> float:
    """How near an edge comes to a short line, given by its start and change; `within_nm` at most."""
    rows, columns = outline.free_nm.shape
    nm_per_lon = NM_PER_DEG * max(math.cos(math.radians(lat + north / 2)), 0.05)
    x, y = east * nm_per_lon, north * NM_PER_DEG
    low, high = _cells(lat + 90, north, within_nm / NM_PER_DEG, outline.cell_deg)
    left, right = _cells(lon + 180, east, within_nm / nm_per_lon, outline.cell_deg)
    least_nm = within_nm
    for row in range(max(low, 0), min(high, rows)):
        for column in range(left, right):
            cell = row * columns + column % columns
            for edge in range(outline.first[cell], outline.first[cell + 1]):
                y1 = (outline.edges[edge, 1] - lat) * NM_PER_DEG
                y2 = y1 + outline.edges[edge, 3] * NM_PER_DEG
                if min(y1, y2) - least_nm > max(y, 0.0) or max(y1, y2) + least_nm < min(y, 0.0):
                    continue
                x1 = short_way_deg(outline.edges[edge, 0] - lon) * nm_per_lon
                x2 = x1 + outline.edges[edge, 2] * nm_per_lon
                if min(x1, x2) - least_nm <= max(x, 0.0) and max(x1, x2) + least_nm >= min(x, 0.0):
                    least_nm = min(least_nm, _between_lines(x, y, x1, y1, x2, y2))
    return least_nm


@kernel
def keeps_off(outline: Outline, start: Vector, end: Vector, margin_nm: float) -> bool:
    """Whether a great circle stays `margin_nm` from every edge. It strides where nothing is near."""
    if not len(outline.edges):
        return True
    length_nm, heading, done_nm = apart_nm(start, end), heading_to(start, end), 0.0
    lat, lon = position_of(start)
    while True:
        free_nm = surely_free_nm(outline, lat, lon) - margin_nm
        if done_nm + free_nm > length_nm:
            return True
        done_nm = min(done_nm + max(free_nm, _PIECE_NM), length_nm)
        next_lat, next_lon = position_of(run_on(start, heading, done_nm)[0])
        if free_nm < _PIECE_NM:
            east = short_way_deg(next_lon - lon)
            if nearest_nm(outline, lat, lon, next_lat - lat, east, margin_nm) < margin_nm:
                return False
        if done_nm >= length_nm:
            return True
        lat, lon = next_lat, next_lon


@inlined
@kernel
def _between_lines(x: float, y: float, x1: float, y1: float, x2: float, y2: float) -> float:
    """The distance between the line from the origin to (x, y) and another."""
    straddles = (x * y1 - y * x1 > 0) != (x * y2 - y * x2 > 0)
    if straddles and (x1 * y2 - y1 * x2 > 0) != ((x1 - x) * (y2 - y) - (y1 - y) * (x2 - x) > 0):
        return 0.0
    dx, dy = x2 - x1, y2 - y1
    own = min(_squared(x1, y1, x, y), _squared(x2, y2, x, y))
    return math.sqrt(min(own, _squared(-x1, -y1, dx, dy), _squared(x - x1, y - y1, dx, dy)))


@inlined
@kernel
def _squared(x: float, y: float, to_x: float, to_y: float) -> float:
    """The squared distance of a point from a line that starts at the origin."""
    share = min(max((x * to_x + y * to_y) / max(to_x * to_x + to_y * to_y, 1e-30), 0.0), 1.0)
    return (x - share * to_x) ** 2 + (y - share * to_y) ** 2
