"""Where the nodes of a GRIB message lie. ecCodes cannot place them all, such as NCEP's polar grid."""

from functools import lru_cache, partial
from typing import Any, NamedTuple

import eccodes
import numpy as np

from routing.units import Floats
from routing.weather.grid import Grid
from routing.weather.grid_curved import CurvedGrid
from routing.weather.grid_reduced import ReducedGrid

_REDUCED = ("reduced_ll", "reduced_gg")
_PROJECTED = ("lambert", "polar_stereographic", "mercator")
_ALONG_GRID, _SOUTH_POLE = 0x08, 0x80
_TO_AND_FRO, _STAGGERED = 0x10, 0x0E  # of the scanning mode
_FINEST_GAUSSIAN = 8000  # about a kilometre; the time to find the latitudes grows with its square
_ROUNDING_DEG = 2e-3  # edition 1 counts in thousandths of a degree


class Layout(NamedTuple):
    """A grid, and how a message's values run over it."""

    grid: Grid
    shape: tuple[int, int]
    by_column: bool = False
    vectors_along_grid: bool = False


class _Corners(NamedTuple):
    first_lat: float
    last_lat: float
    first_lon: float
    last_lon: float


def layout(handle: Any) -> Layout | None:
    """None for a kind of grid that is not read. Raises ValueError for one that is malformed."""
    number, real = partial(eccodes.codes_get_long, handle), partial(eccodes.codes_get_double, handle)
    kind = eccodes.codes_get_string(handle, "gridType")
    if kind not in ("regular_ll", "regular_gg", "rotated_ll", *_REDUCED, *_PROJECTED):
        return None
    if number("scanningMode") & (_TO_AND_FRO | _STAGGERED):
        return None
    if kind == "rotated_ll" and real("angleOfRotationInDegrees"):
        return None  # turned about its pole
    size, westward = number("numberOfDataPoints"), bool(number("iScansNegatively"))
    gaussian = number("N") if kind.endswith("_gg") else 0
    if kind in _REDUCED:
        counts = tuple(eccodes.codes_get_array(handle, "pl").tolist())
        return None if westward else Layout(_reduced(counts, size, _corners(handle), gaussian), (1, size))
    shape, by_column = (number("Nj"), number("Ni")), bool(number("jPointsAreConsecutive"))
    if shape[0] * shape[1] != size or not all(shape):
        raise ValueError("a grid's size does not match its rows and columns")
    if kind.startswith("regular"):
        return Layout(_regular(shape, westward, _corners(handle), gaussian), shape, by_column)
    if min(shape) < 2:
        return None
    if kind == "rotated_ll":
        pole = real("latitudeOfSouthernPoleInDegrees"), real("longitudeOfSouthernPoleInDegrees")
        grid = _rotated(shape, westward, _corners(handle), *pole)
    else:
        dx_m, dy_m = (real(f"D{axis}InMetres") for axis in ("ij" if kind == "mercator" else "xy"))
        steps_m = -dx_m if westward else dx_m, dy_m if number("jScansPositively") else -dy_m
        first = real("longitudeOfFirstGridPointInDegrees"), real("latitudeOfFirstGridPointInDegrees")
        grid = _projected(shape, _projection(handle, kind), first, steps_m)
    return Layout(grid, shape, by_column, bool(number("resolutionAndComponentFlags") & _ALONG_GRID))


def _corners(handle: Any) -> _Corners:
    keys = (f"{axis}itudeOf{end}GridPointInDegrees" for axis in ("lat", "long") for end in ("First", "Last"))
    return _Corners(*(eccodes.codes_get_double(handle, key) for key in keys))


def _latitudes(count: int, corners: _Corners, gaussian: int = 0) -> Floats:
    """`gaussian` is the number of parallels from pole to equator, or 0 for even spacing."""
    if not gaussian:
        return np.linspace(corners.first_lat, corners.last_lat, count)
    if gaussian > _FINEST_GAUSSIAN:
        raise ValueError("a Gaussian grid is finer than any model's")
    every = np.array(list(eccodes.codes_get_gaussian_latitudes(gaussian)))
    first, last = (int(np.abs(every - lat).argmin()) for lat in corners[:2])
    if abs(last - first) + 1 != count:
        raise ValueError("a Gaussian grid's corners do not match its rows")
    return every[first : last + 1] if first <= last else every[last : first + 1][::-1]


def _longitudes(count: int, westward: bool, corners: _Corners) -> Floats:
    sign = -1 if westward else 1
    width_deg = sign * (corners.last_lon - corners.first_lon) % 360 or 360.0
    return np.linspace(corners.first_lon, corners.first_lon + sign * width_deg, count)


@lru_cache(maxsize=64)
def _regular(shape: tuple[int, int], westward: bool, corners: _Corners, gaussian: int) -> Grid:
    return Grid.from_axes(_latitudes(shape[0], corners, gaussian), _longitudes(shape[1], westward, corners))


@lru_cache(maxsize=4)
def _reduced(listed: tuple[int, ...], size: int, corners: _Corners, gaussian: int) -> Grid:
    counts, west = np.array(listed), np.full(len(listed), corners.first_lon)
    width_deg = (corners.last_lon - corners.first_lon) % 360 or 360.0
    step_deg = 360 / np.maximum(counts, 1)
    if gaussian and counts.sum() != size:
        # A cut of a Gaussian grid lists whole parallels, and holds the nodes that fall inside it.
        first = np.ceil((west - _ROUNDING_DEG / 2) / step_deg)
        last = np.floor((west + width_deg + _ROUNDING_DEG / 2) / step_deg)
        west, counts = first * step_deg, np.minimum(last - first + 1, counts).astype(np.int64)
    elif not gaussian and width_deg + 1.5 * step_deg.min() < 360:
        step_deg = width_deg / np.maximum(counts - 1, 1)
    if counts.sum() != size or not size:
        raise ValueError("a reduced grid's size does not match its rows")
    return ReducedGrid.from_parallels(_latitudes(len(counts), corners, gaussian), west, step_deg, counts)


@lru_cache(maxsize=4)
def _rotated(
    shape: tuple[int, int], westward: bool, corners: _Corners, pole_lat: float, pole_lon: float
) -> Grid:
    crs = f"+proj=ob_tran +o_proj=longlat +o_lat_p={-pole_lat} +o_lon_p=0 +lon_0={pole_lon} +R=6371229"
    x, y = _longitudes(shape[1], westward, corners), _latitudes(shape[0], corners)
    return CurvedGrid.from_projection(crs, x, y)


def _projection(handle: Any, kind: str) -> str:
    real = partial(eccodes.codes_get_double, handle)
    if real("earthIsOblate"):
        earth = f"+a={real('earthMajorAxisInMetres')} +b={real('earthMinorAxisInMetres')}"
    else:
        earth = f"+R={real('radius')}"
    if kind == "lambert":
        parallels = f"+lat_1={real('Latin1InDegrees')} +lat_2={real('Latin2InDegrees')}"
        return f"+proj=lcc {parallels} +lon_0={real('LoVInDegrees')} {earth}"
    if kind == "mercator":
        west = real("longitudeOfFirstGridPointInDegrees")
        return f"+proj=merc +lat_ts={real('LaDInDegrees')} +lon_0={west} {earth}"
    sign = -1 if int(real("projectionCentreFlag")) & _SOUTH_POLE else 1
    pole = f"+lat_0={90 * sign} +lat_ts={abs(real('LaDInDegrees')) * sign}"
    return f"+proj=stere {pole} +lon_0={real('orientationOfTheGridInDegrees')} {earth}"


@lru_cache(maxsize=4)
def _projected(
    shape: tuple[int, int], crs: str, first_lon_lat: tuple[float, float], steps_m: tuple[float, float]
) -> Grid:
    import pyproj

    try:
        x_m, y_m = pyproj.Proj(crs)(*first_lon_lat)
    except pyproj.exceptions.ProjError:
        raise ValueError("a grid's projection is invalid") from None
    x, y = x_m + steps_m[0] * np.arange(shape[1]), y_m + steps_m[1] * np.arange(shape[0])
    return CurvedGrid.from_projection(crs, x, y)
