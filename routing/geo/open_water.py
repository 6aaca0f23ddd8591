"""Where an ocean route may run: off the coast, outside forbidden zones, and between two latitudes."""

import math
from typing import NamedTuple

from routing.compiled import kernel
from routing.geo.arcs import Vector, heading_to, left_of
from routing.geo.outlines import Outline, keeps_off, nearest_nm, surely_free_nm
from routing.geo.sea_paths import HARBOUR_CLEARANCE_NM

LEAST_MARGIN_NM = 0.7 * HARBOUR_CLEARANCE_NM
"""Kept even in narrows. It is less than a place has once it is moved afloat."""


class OpenWater(NamedTuple):
    """Only edges are known, so a route is afloat if its start is."""

    coast: Outline
    fences: Outline
    margin_nm: float
    south: float
    north: float
    strait_nm: float = math.inf
    """The margin in a strait that saves a long way round; infinite if no strait may break `margin_nm`."""


@kernel
def is_open(water: OpenWater, start: Vector, end: Vector, margin_nm: float) -> bool:
    """Whether a great circle may be sailed, `margin_nm` off the coast."""
    low, high = min(start[2], end[2]), max(start[2], end[2])
    heading = heading_to(start, end)
    if heading[2] * heading_to(end, start)[2] > 0:  # it passes its vertex
        vertex = math.sqrt(max(1 - left_of(start, heading)[2] ** 2, 0.0))
        low, high = (low, vertex) if heading[2] > 0 else (-vertex, high)
    return (
        math.sin(math.radians(water.south)) <= low
        and high <= math.sin(math.radians(water.north))
        and keeps_off(water.coast, start, end, margin_nm)
        and keeps_off(water.fences, start, end, LEAST_MARGIN_NM)
    )


@kernel
def clearance_nm(outline: Outline, lat: float, lon: float, exact_to_nm: float) -> float:
    """The distance to the nearest edge; beyond `exact_to_nm`, a lower bound on it."""
    free_nm = surely_free_nm(outline, lat, lon)
    return free_nm if free_nm >= exact_to_nm else nearest_nm(outline, lat, lon, 0.0, 0.0, exact_to_nm)
