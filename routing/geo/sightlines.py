"""Whether straight lines cross any edge of a set of polygons, found through a grid of cells."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from routing.compiled import kernel
from routing.geo.coast import Shapes
from routing.units import Floats, Ints

_CELLS_ACROSS = 512


class EdgeGrid(NamedTuple):
    """Edges, sorted by the square cell that they touch."""

    left: float
    bottom: float
    cell_size: float
    first: Ints
    """Where each cell's edges begin in `edges`; one more entry ends the last cell."""
    edges: Floats
    """Rows of x1, y1, x2, y2."""


def index_edges(rings: Shapes, bounds: tuple[float, float, float, float]) -> EdgeGrid:
    """Sort the edges of `rings` into cells. Lines are to be tested within `bounds` only."""
    left, bottom, right, top = bounds
    cell_size = max(right - left, top - bottom) / (_CELLS_ACROSS - 1)
    # Cut no longer than a cell, an edge touches only cells at the corners of its own box.
    points, ring = shapely.get_coordinates(shapely.segmentize(rings, 0.99 * cell_size), return_index=True)
    edges = np.hstack([points[:-1], points[1:]])[ring[:-1] == ring[1:]]
    cell = np.clip((edges - (left, bottom, left, bottom)) // cell_size, 0, _CELLS_ACROSS - 1).astype(np.int64)
    touched = cell[:, [0, 0, 2, 2]] * _CELLS_ACROSS + cell[:, [1, 3, 1, 3]]
    count = max(len(edges), 1)
    cell_of, edge_of = np.divmod(np.unique(touched * count + np.arange(len(edges))[:, None]), count)
    first = np.searchsorted(cell_of, np.arange(_CELLS_ACROSS**2 + 1))
    return EdgeGrid(left, bottom, cell_size, first, edges[edge_of])


@kernel
def is_clear(grid: EdgeGrid, x: float, y: float, to_x: float, to_y: float) -> bool:
    """Walk the cells under the line from its start, and stop at the first edge that it crosses."""
    dx, dy = to_x - x, to_y - y
    grid_x, grid_y = (x - grid.left) / grid.cell_size, (y - grid.bottom) / grid.cell_size
    column, row = int(grid_x), int(grid_y)
    per_column, per_row = grid.cell_size / max(abs(dx), 1e-30), grid.cell_size / max(abs(dy), 1e-30)
    next_column = per_column * (column + 1 - grid_x if dx >= 0 else grid_x - column)
    next_row = per_row * (row + 1 - grid_y if dy >= 0 else grid_y - row)
    while 0 <= column < _CELLS_ACROSS and 0 <= row < _CELLS_ACROSS:
        cell = column * _CELLS_ACROSS + row
        for edge in range(grid.first[cell], grid.first[cell + 1]):
            x1, y1 = grid.edges[edge, 0] - x, grid.edges[edge, 1] - y
            x2, y2 = grid.edges[edge, 2] - x, grid.edges[edge, 3] - y
            straddles = (dx * y1 - dy * x1 > 0) != (dx * y2 - dy * x2 > 0)
            if straddles and (x1 * y2 - y1 * x2 > 0) != ((x1 - dx) * (y2 - dy) - (y1 - dy) * (x2 - dx) > 0):
                return False
        if min(next_column, next_row) > 1:
            break
        if next_column < next_row:
            column += int(math.copysign(1, dx))
            next_column += per_column
        else:
            row += int(math.copysign(1, dy))
            next_row += per_row
    return True
