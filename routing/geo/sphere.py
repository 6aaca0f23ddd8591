"""Great circles on a sphere of the Earth's mean radius. Angles are in degrees."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from routing.units import M_PER_NM, Floats

EARTH_RADIUS_NM = 6_371_008.8 / M_PER_NM
NM_PER_DEG = EARTH_RADIUS_NM * np.pi / 180


def wrap_lon(lon: ArrayLike, centre: float = 0.0) -> Floats:
    """The same longitudes within 180 degrees of `centre`; those already there stay bit for bit."""
    lon = np.asarray(lon, dtype=np.float64)
    return np.asarray(lon - 360 * np.round((lon - centre) / 360))


def to_vector(lat: ArrayLike, lon: ArrayLike) -> Floats:
    """Unit vectors from the Earth's centre, along a new last axis."""
    phi, lam = np.broadcast_arrays(np.radians(lat), np.radians(lon))
    return np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], axis=-1)


def to_position(vector: Floats) -> tuple[Floats, Floats]:
    """Latitude and longitude of vectors of any length."""
    x, y, z = vector[..., 0], vector[..., 1], vector[..., 2]
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def arc_nm(start: Floats, end: Floats) -> Floats:
    """The great-circle distance between unit vectors."""
    chord, span = np.linalg.norm(start - end, axis=-1), np.linalg.norm(start + end, axis=-1)
    return np.asarray(2 * EARTH_RADIUS_NM * np.arctan2(chord, span))


def distance_nm(lat1: ArrayLike, lon1: ArrayLike, lat2: ArrayLike, lon2: ArrayLike) -> Floats:
    """The great-circle distance between positions."""
    return arc_nm(to_vector(lat1, lon1), to_vector(lat2, lon2))


def along(start: Floats, end: Floats, share: Floats) -> Floats:
    """The unit vector at `share` of the great circle from `start` to `end`."""
    angle = np.maximum(arc_nm(start, end) / EARTH_RADIUS_NM, 1e-12)[..., None]
    share = share[..., None]
    return np.asarray((np.sin((1 - share) * angle) * start + np.sin(share * angle) * end) / np.sin(angle))


def local_axes(vector: Floats) -> tuple[Floats, Floats]:
    """The unit vectors that point east and north at a place."""
    lam = np.arctan2(vector[..., 1], vector[..., 0])
    east = np.stack([-np.sin(lam), np.cos(lam), np.zeros_like(lam)], axis=-1)
    return east, np.cross(vector, east)


@dataclass(frozen=True)
class Area:
    """A box of latitude and longitude. `east` passes 180 where it spans the date line."""

    south: float
    west: float
    north: float
    east: float

    @classmethod
    def around(cls, lat: ArrayLike, lon: ArrayLike) -> "Area":
        """The smallest box that holds positions less than half the globe apart."""
        lons = np.ravel(lon)
        lons = wrap_lon(lons, float(wrap_lon(lons[0])))
        lons = lons + (360 if lons.min() < -180 else 0)
        return cls(float(np.min(lat)), float(lons.min()), float(np.max(lat)), float(lons.max()))

    @property
    def centre(self) -> tuple[float, float]:
        """Latitude and longitude of the middle."""
        return (self.south + self.north) / 2, (self.west + self.east) / 2

    def widened(self, margin_nm: float) -> "Area":
        """This box with at least `margin_nm` added on every side."""
        margin_deg = margin_nm / NM_PER_DEG
        south, north = max(self.south - margin_deg, -90.0), min(self.north + margin_deg, 90.0)
        narrowest = max(float(np.cos(np.radians(max(-south, north)))), 1e-6)
        margin_deg = min(margin_deg / narrowest, (360 - self.east + self.west) / 2)
        return Area(south, self.west - margin_deg, north, self.east + margin_deg)


class Gnomonic:
    """A plane, in nautical miles from its centre, on which great circles are straight lines."""

    def __init__(self, lat: float, lon: float) -> None:
        self._centre = to_vector(lat, lon)
        self._axes = np.stack(local_axes(self._centre))

    def project(self, lon_lat: Floats) -> NDArray[np.float64]:
        """Rows of (lon, lat) to rows of (x, y)."""
        vector = to_vector(lon_lat[:, 1], lon_lat[:, 0])
        return np.asarray(EARTH_RADIUS_NM * (vector @ self._axes.T) / (vector @ self._centre)[:, None])

    def unproject(self, xy: Floats) -> Floats:
        """Rows of (x, y) to rows of (lon, lat)."""
        lat, lon = to_position(self._centre + xy @ self._axes / EARTH_RADIUS_NM)
        return np.column_stack([lon, lat])
