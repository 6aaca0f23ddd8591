"""The stretch of sea that a map shows, and its place in Web Mercator."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from routing.exchange.mercator import latitude, northing
from routing.geo.sphere import NM_PER_DEG, Area
from routing.units import Floats

_FURTHEST_LAT = 84.0


@dataclass(frozen=True)
class View:
    """What must be in sight, and the wider area for which waves and land are drawn."""

    focus: Area
    drawn: Area

    @classmethod
    def around(cls, lat: ArrayLike, lon: ArrayLike) -> "View":
        """Drawn in whole quarter degrees, so that similar voyages share their frames."""
        focus = Area.around(lat, lon).widened(3.0)
        middle_lat = math.radians(focus.centre[0])
        size_deg = max(focus.north - focus.south, (focus.east - focus.west) * math.cos(middle_lat))
        wide = focus.widened(min(max(0.9 * size_deg * NM_PER_DEG, 40.0), 900.0))
        south, west = (math.floor(edge * 4) / 4 for edge in (max(wide.south, -_FURTHEST_LAT), wide.west))
        north, east = (math.ceil(edge * 4) / 4 for edge in (min(wide.north, _FURTHEST_LAT), wide.east))
        return cls(focus, Area(south, west, north, east))


def even_grid(area: Area, nodes: int, most_stretch: float) -> tuple[Floats, Floats]:
    """Latitudes and longitudes by (row, column), evenly spaced on the map from the north-west corner."""
    north, south = float(northing(area.north)), float(northing(area.south))
    shape = min(max((north - south) / (area.east - area.west), 1 / most_stretch), most_stretch)
    rows, columns = round((nodes * shape) ** 0.5), round((nodes / shape) ** 0.5)
    lon, lat = np.meshgrid(
        np.linspace(area.west, area.east, columns), latitude(np.linspace(north, south, rows))
    )
    return lat, lon


def corners(area: Area) -> list[list[float]]:
    """Bounds as Leaflet takes them."""
    return [[area.south, area.west], [area.north, area.east]]


def area_text(area: Area) -> str:
    """An area as part of an address."""
    return f"{area.south:g},{area.west:g},{area.north:g},{area.east:g}"


def parse_area(text: str) -> Area:
    """The inverse of `area_text`. Raises ValueError for what no View gives."""
    south, west, north, east = map(float, text.split(","))
    if not (-_FURTHEST_LAT <= south < north <= _FURTHEST_LAT and -540 <= west < east <= min(west + 361, 540)):
        raise ValueError(f"{text} is not an area")
    return Area(south, west, north, east)
