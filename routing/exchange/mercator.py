"""The plane of a sea chart, on which rhumb lines are straight. Both axes are in degrees of longitude."""

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from routing.geo.coast import Detail, Shapes, land_in
from routing.geo.sphere import Area
from routing.units import Floats

_HIGHEST_LAT = 89.9


def project(lat: ArrayLike, lon: ArrayLike) -> NDArray[np.float64]:
    """Rows of (x, y)."""
    return np.column_stack(
        [lon, northing(np.clip(np.asarray(lat, dtype=np.float64), -_HIGHEST_LAT, _HIGHEST_LAT))]
    )


def northing(lat: ArrayLike) -> Floats:
    """The height on the plane of a latitude."""
    return np.asarray(np.degrees(np.arcsinh(np.tan(np.radians(lat)))))


def latitude(y: ArrayLike) -> Floats:
    """The latitude at a height on the plane."""
    return np.asarray(np.degrees(np.arctan(np.sinh(np.radians(y)))))


def land(area: Area, detail: Detail = "h") -> Shapes:
    """The polygons of the land in `area`."""
    return np.asarray(shapely.transform(land_in(area, detail), lambda at: project(at[:, 1], at[:, 0])))
