"""Which level of a NetCDF variable is read: the surface, or for wind the one nearest to 10 m."""

import re

import numpy as np
import xarray as xr

from routing.weather.inventory import Quantity
from routing.weather.netcdf_grids import UnusableError
from routing.weather.unit_names import KILOMETRES, METRES, factor

_HEIGHTS = ("height", "altitude")
_PRESSURES = ("isobaric", "pressure", "plev", "air_pressure")
_PRESSURE_UNITS = re.compile(r"[hk]?pa|(hecto)?pascals?|mb|(m|milli)?bars?", re.I)
_WIND_HEIGHT_M, _HIGHEST_WIND_M = 10, 20


def sea_level(variable: xr.DataArray, dims: list[str], quantity: Quantity) -> dict[str, int]:
    """The level's index along `dims`. Any left out are merged when read. Raises UnusableError."""
    is_wind, fixed = quantity.name.startswith("WIND"), {}
    if is_wind and _is_stated_aloft(variable):
        raise UnusableError("aloft")
    for dim in dims:
        axis = variable[dim]
        has_values = dim in variable.coords and axis.dtype.kind in "iuf"
        is_depth = _is_named(axis, "depth")
        if _is_pressure(axis):
            raise UnusableError("aloft")
        if has_values and (is_depth or _is_height(axis)):
            levels_m = axis.values * (_m_per_unit(axis) or 1)
            fixed[dim] = int(np.argmin(np.abs(levels_m - _WIND_HEIGHT_M * (is_wind and not is_depth))))
            if is_wind and levels_m[fixed[dim]] > _HIGHEST_WIND_M:
                raise UnusableError("aloft")
        elif axis.size == 1 or (is_depth and quantity.name.startswith("CURRENT")):
            fixed[dim] = 0
        # ERA5's final and preliminary data take turns along expver; a buoy's sensor has one of its depths.
        elif dim != "expver" and not is_depth:
            raise UnusableError(f"with an axis {dim} that Seaward does not know")
    return fixed


def _is_stated_aloft(wind: xr.DataArray) -> bool:
    """By its name, or else by its scalar coordinates.

    A merged file gives every variable the scalars of all, so they count only where nothing gainsays them.
    """
    if named := re.search(r"(?:^[uv]|^ws|_)(\d+)m?$", str(wind.name)):
        return int(named[1]) > _HIGHEST_WIND_M
    if re.search(rf"(?<!\d){_WIND_HEIGHT_M}(?!\d)|surface|sfc", str(wind.name), re.I):
        return False
    stated = str(wind.encoding.get("coordinates", "")).split()
    levels = [
        level
        for name, level in wind.coords.items()
        if name in (*stated, *wind.dims)
        and level.dtype.kind in "iuf"
        and (_is_pressure(level) or _is_height(level))
    ]
    return bool(levels) and all(
        not level.ndim and (_is_pressure(level) or float(level) * (_m_per_unit(level) or 1) > _HIGHEST_WIND_M)
        for level in levels
    )


def _is_named(axis: xr.DataArray, starts: str | tuple[str, ...]) -> bool:
    return any(str(name).lower().startswith(starts) for name in (axis.name, axis.attrs.get("standard_name")))


def _is_pressure(axis: xr.DataArray) -> bool:
    return _is_named(axis, _PRESSURES) or bool(_PRESSURE_UNITS.fullmatch(str(axis.attrs.get("units"))))


def _is_height(axis: xr.DataArray) -> bool:
    """CF tells one of any name by `positive`. A model's numbered levels have that too, but no length."""
    is_up = str(axis.attrs.get("positive")).lower() == "up"
    return _is_named(axis, _HEIGHTS) or (is_up and _m_per_unit(axis) is not None)


def _m_per_unit(axis: xr.DataArray) -> float | None:
    units = axis.attrs.get("units")
    return factor(str(units), METRES | KILOMETRES) if str(units or "").strip() else None
