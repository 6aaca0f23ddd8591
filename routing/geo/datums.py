"""Positions in ED50, which the North Sea's oil industry still uses, moved to WGS84."""

import math

_RAD_PER_ARCSEC = math.radians(1 / 3600)
# Equatorial radius in metres, and flattening.
_INTERNATIONAL_1924 = 6378388.0, 1 / 297
_WGS84 = 6378137.0, 1 / 298.257223563
# From the EPSG dataset: shifts in metres, position-vector turns in arc seconds, and scale in ppm.
_NORWAY_NORTH_OF_62 = -116.641, -56.931, -110.559, 0.893, 0.921, -0.917, -3.52  # EPSG:1612
_NORTH_SEA = -89.5, -93.8, -123.1, 0.0, 0.0, -0.156, 1.2  # EPSG:1311
_WESTERN_EUROPE = -87.0, -98.0, -121.0, 0.0, 0.0, 0.0, 0.0  # EPSG:1133


def ed50_to_wgs84(lat: float, lon: float) -> tuple[float, float]:
    """Shift a position by the Helmert transformation for its area: to a few metres offshore, else 10."""
    if lat >= 62 and -3.35 <= lon <= 38.01:
        helmert = _NORWAY_NORTH_OF_62
    elif 47.42 <= lat <= 63.89 and -16.1 <= lon <= 10.86:
        helmert = _NORTH_SEA
    else:
        helmert = _WESTERN_EUROPE
    shift_x, shift_y, shift_z, *turns, ppm = helmert
    about_x, about_y, about_z = (turn * _RAD_PER_ARCSEC for turn in turns)
    x, y, z = (metres * (1 + ppm * 1e-6) for metres in _geocentric_m(lat, lon, *_INTERNATIONAL_1924))
    x, y, z = (
        shift_x + x - about_z * y + about_y * z,
        shift_y + y + about_z * x - about_x * z,
        shift_z + z - about_y * x + about_x * y,
    )
    # Exact on the ellipsoid, and within a metre for a point that the shift lifts 300 m off it.
    return math.degrees(math.atan2(z, math.hypot(x, y) * (1 - _WGS84[1]) ** 2)), math.degrees(
        math.atan2(y, x)
    )


def _geocentric_m(lat: float, lon: float, radius_m: float, flattening: float) -> tuple[float, float, float]:
    phi, lam, squash = math.radians(lat), math.radians(lon), (1 - flattening) ** 2
    normal_m = radius_m / math.sqrt(1 - (1 - squash) * math.sin(phi) ** 2)
    from_axis_m = normal_m * math.cos(phi)
    return from_axis_m * math.cos(lam), from_axis_m * math.sin(lam), normal_m * squash * math.sin(phi)
