"""The stretch of sea that a map shows, and its place in Web Mercator."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from routing.exchange.mercator import latitude, northing
from routing.geo.sphere import NM_PER_DEG, Area, wrap_lon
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
        return cls(focus, _rounded(focus.widened(min(max(0.9 * size_deg * NM_PER_DEG, 40.0), 900.0))))

    @classmethod
    def along(cls, *lines: ArrayLike) -> "View":
        """For a wide map of lines of (lat, lon), each of which may run more than half round the globe."""
        middle = float(wrap_lon(running_on(lines[0], 0.0)[:, 1].mean()))
        lat, lon = np.concatenate([running_on(line, middle) for line in lines]).T
        lat = lat.clip(-_FURTHEST_LAT + 1, _FURTHEST_LAT - 1)
        focus = Area(float(lat.min()), float(lon.min()), float(lat.max()), float(lon.max())).widened(3.0)
        low, high, width = float(northing(focus.south)), float(northing(focus.north)), focus.east - focus.west
        reach_x = min(max(0.75 * width, 1.7 * (high - low), 1.0), 179.0)
        reach_y = max(0.9 * (high - low), 0.42 * width, 0.6)
        south, north = (float(latitude((low + high) / 2 + side * reach_y)) for side in (-1, 1))
        middle = focus.centre[1]
        return cls(focus, _rounded(Area(south, middle - reach_x, north, middle + reach_x)))


def running_on(line: ArrayLike, near_lon: float) -> Floats:
    """Rows of (lat, lon) with no jump at the date line, on the turn of the globe nearest `near_lon`."""
    lat, lon = np.asarray(line, dtype=np.float64).T
    lon = np.unwrap(lon, period=360)
    return np.column_stack([lat, lon - 360 * round(((lon.min() + lon.max()) / 2 - near_lon) / 360)])


def _rounded(wide: Area) -> Area:
    south, west = (math.floor(edge * 4) / 4 for edge in (max(wide.south, -_FURTHEST_LAT), wide.west))
    north, east = (math.ceil(edge * 4) / 4 for edge in (min(wide.north, _FURTHEST_LAT), wide.east))
    return Area(south, west, north, east)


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
