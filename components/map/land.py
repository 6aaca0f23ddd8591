"""Land to draw, as GeoJSON."""

from functools import cache, lru_cache

import numpy as np
import shapely

from routing.geo.coast import Detail, Shapes, land_in, polygons_of
from routing.geo.sphere import Area

_WORLD_PIXEL_DEG = 0.12


@lru_cache(maxsize=16)
def land_geojson(area: Area, pixels_across: int = 4000) -> str:
    """The land in `area`, less the detail that a map of that many pixels would not show."""
    height_deg = area.north - area.south
    detail: Detail = "h" if height_deg < 9 else "i" if height_deg < 30 else "l"
    pixel_deg = height_deg / pixels_across
    return _geojson(_thinned(land_in(area, detail), pixel_deg), pixel_deg)


@lru_cache(maxsize=16)
def world_geojson(area: Area) -> str:
    """Coarse land for half the globe each way from `area`, and none within it."""
    middle = area.centre[1]
    beyond = shapely.box(middle - 180, -90, middle + 180, 90).difference(
        shapely.box(area.west, area.south, area.east, area.north)
    )
    turns = [shapely.transform(_world(), np.array([turn, 0.0]).__add__) for turn in (-360, 0, 360)]
    return _geojson(polygons_of(shapely.intersection(np.concatenate(turns), beyond)), _WORLD_PIXEL_DEG)


@cache
def _world() -> Shapes:
    return _thinned(land_in(Area(-80, -180, 84, 180), "l"), _WORLD_PIXEL_DEG)


def _thinned(land: Shapes, pixel_deg: float) -> Shapes:
    return polygons_of(shapely.simplify(land[shapely.area(land) > 12 * pixel_deg**2], pixel_deg))


def _geojson(land: Shapes, pixel_deg: float) -> str:
    digits = int(np.ceil(-np.log10(pixel_deg)))
    rounded = shapely.transform(shapely.multipolygons(land), lambda points: points.round(digits))
    return (
        f'{{"type":"Feature","properties":{{}},"geometry":{shapely.to_geojson(rounded)}}}'
        if len(land)
        else '{"type":"FeatureCollection","features":[]}'
    )
