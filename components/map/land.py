"""Land to draw, as GeoJSON."""

from functools import lru_cache

import numpy as np
import shapely

from routing.geo.coast import Detail, land_in, polygons_of
from routing.geo.sphere import Area


@lru_cache(maxsize=16)
def land_geojson(area: Area, pixels_across: int = 4000) -> str:
    """The land in `area`, less the detail that a map of that many pixels would not show."""
    height_deg = area.north - area.south
    detail: Detail = "h" if height_deg < 9 else "i" if height_deg < 30 else "l"
    pixel_deg = height_deg / pixels_across
    land = land_in(area, detail)
    land = polygons_of(shapely.simplify(land[shapely.area(land) > 12 * pixel_deg**2], pixel_deg))
    digits = int(np.ceil(-np.log10(pixel_deg)))
    rounded = shapely.transform(shapely.multipolygons(land), lambda points: points.round(digits))
    return (
        f'{{"type":"Feature","properties":{{}},"geometry":{shapely.to_geojson(rounded)}}}'
        if len(land)
        else '{"type":"FeatureCollection","features":[]}'
    )
