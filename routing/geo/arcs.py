"""Great circles for kernels, on unit vectors held as tuples."""

import math

from routing.compiled import kernel
from routing.geo.sphere import EARTH_RADIUS_NM
from routing.inlining import inlined

Vector = tuple[float, float, float]


@inlined
@kernel
def vector_at(lat: float, lon: float) -> Vector:
    """The unit vector of a position."""
    phi, lam = math.radians(lat), math.radians(lon)
    return math.cos(phi) * math.cos(lam), math.cos(phi) * math.sin(lam), math.sin(phi)


@inlined
@kernel
def position_of(at: Vector) -> tuple[float, float]:
    """Latitude and longitude."""
    return math.degrees(math.asin(min(max(at[2], -1.0), 1.0))), math.degrees(math.atan2(at[1], at[0]))


@inlined
@kernel
def dot(first: Vector, second: Vector) -> float:
    """The scalar product."""
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]


@inlined
@kernel
def blend(first: Vector, of_first: float, second: Vector, of_second: float) -> Vector:
    """A weighted sum."""
    return (
        first[0] * of_first + second[0] * of_second,
        first[1] * of_first + second[1] * of_second,
        first[2] * of_first + second[2] * of_second,
    )


@inlined
@kernel
def left_of(at: Vector, heading: Vector) -> Vector:
    """The direction to port."""
    return (
        at[1] * heading[2] - at[2] * heading[1],
        at[2] * heading[0] - at[0] * heading[2],
        at[0] * heading[1] - at[1] * heading[0],
    )


@inlined
@kernel
def apart_nm(start: Vector, end: Vector) -> float:
    """The great-circle distance."""
    chord = blend(end, 1.0, start, -1.0)
    return 2 * EARTH_RADIUS_NM * math.asin(min(math.sqrt(dot(chord, chord)) / 2, 1.0))


@inlined
@kernel
def heading_to(start: Vector, end: Vector) -> Vector:
    """The unit tangent at `start` that points to `end`; zero where the two are one."""
    chord = blend(end, 1.0, start, -1.0)
    level = blend(chord, 1.0, start, -dot(chord, start))
    return blend(level, 1 / max(math.sqrt(dot(level, level)), 1e-300), level, 0.0)


@inlined
@kernel
def run_on(start: Vector, heading: Vector, distance_nm: float) -> tuple[Vector, Vector]:
    """The place and the heading after a distance on a great circle."""
    cos, sin = math.cos(distance_nm / EARTH_RADIUS_NM), math.sin(distance_nm / EARTH_RADIUS_NM)
    return blend(start, cos, heading, sin), blend(start, -sin, heading, cos)


@inlined
@kernel
def east_and_north(at: Vector, heading: Vector) -> tuple[float, float]:
    """A heading's components."""
    cos_lat = max(math.sqrt(at[0] * at[0] + at[1] * at[1]), 1e-12)
    return (at[0] * heading[1] - at[1] * heading[0]) / cos_lat, heading[2] / cos_lat


@inlined
@kernel
def short_way_deg(lon: float) -> float:
    """A difference of longitudes, of less than 540 degrees, brought within 180."""
    return lon - 360 if lon > 180 else lon + 360 if lon < -180 else lon
