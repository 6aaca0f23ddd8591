"""Where the nodes of a NetCDF variable lie: by axes, 2-D coordinates, a CF grid mapping or stations."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from routing.geo.sphere import wrap_lon
from routing.weather.grid import Grid
from routing.weather.grid_curved import CurvedGrid
from routing.weather.grid_scattered import ScatteredGrid
from routing.weather.unit_names import DEGREES, KILOMETRES, METRES, factor

_NAMES = {"latitude": ("latitude", "lat", "nav_lat"), "longitude": ("longitude", "lon", "nav_lon")}
_UNITS = {
    name: [degrees + side for degrees in ("degree", "degrees") for side in sides]
    for name, sides in {"latitude": ("_north", "_N", "N"), "longitude": ("_east", "_E", "E")}.items()
}
_X = ("x", "rlon", "projection_x_coordinate", "grid_longitude")
_Y = ("y", "rlat", "projection_y_coordinate", "grid_latitude")
_AXIS_UNITS = METRES | KILOMETRES | DEGREES | {"1": 1.0}
_MOORING_DEG = 0.1  # how far a buoy may swing and still be one place


class UnusableError(Exception):
    """Why one variable is left out."""


class Placed(NamedTuple):
    """A grid, and the dimensions of its rows and columns. A variable need not have those of one node."""

    grid: Grid
    row_dim: str = "(row)"
    column_dim: str = "(column)"


def place(dataset: xr.Dataset, variable: xr.DataArray, time_dims: set[str]) -> Placed:
    """The grid of a variable. Raises UnusableError."""
    lat, lon = (_coordinate(dataset, variable, name, time_dims) for name in _NAMES)
    if lat is None or lon is None:
        return _by_mapping(dataset, variable)
    if not ((np.abs(lat.values) <= 90.001).all() and np.isfinite(lon.values).all()):
        raise UnusableError("with missing coordinates")
    dims = [str(dim) for dim in variable.dims if dim in (*lat.dims, *lon.dims)]
    if lat.ndim <= 1 and lon.ndim <= 1 and len(dims) == lat.ndim + lon.ndim:
        grid = Grid.from_axes(np.atleast_1d(lat.values), np.atleast_1d(lon.values))
        return Placed(grid, str((*lat.dims, "(row)")[0]), str((*lon.dims, "(column)")[0]))
    if len(dims) == 1:
        return Placed(ScatteredGrid.from_nodes(lat.values, lon.values), column_dim=dims[0])
    if len(dims) > 2 or lat.ndim != lon.ndim:
        raise UnusableError("on a grid that Seaward does not read")
    if _is_axis(dataset, dims[0], _X) or _is_axis(dataset, dims[1], _Y):
        dims.reverse()
    x = dataset[dims[1]].values
    nodes = lat.transpose(*dims).values, lon.transpose(*dims).values
    return Placed(CurvedGrid.from_nodes(*nodes, x_falls=bool(x[0] > x[1])), *dims)


def _coordinate(
    dataset: xr.Dataset, variable: xr.DataArray, name: str, time_dims: set[str]
) -> xr.Variable | None:
    """The variable's true latitude or longitude, with only the dimensions along which it changes."""
    found = [
        (str(key), candidate)
        for key, candidate in dataset.variables.items()
        if candidate.dtype.kind in "fiu"
        and str(key).lower() not in _X + _Y
        and candidate.attrs.get("standard_name") not in _X + _Y
        and (
            str(key).lower() in _NAMES[name]
            or candidate.attrs.get("standard_name") == name
            or candidate.attrs.get("units") in _UNITS[name]
        )
    ] or [(name, dataset.variables[key]) for key in dataset.variables if _is_degrees(dataset, str(key), name)]
    if not found:
        return None
    stated = str(variable.encoding.get("coordinates", "")).split()
    _, best = max(found, key=lambda one: (set(one[1].dims) <= set(variable.dims), one[0] in stated))
    if not best.size:
        raise UnusableError("with missing coordinates")
    best = best.to_base_variable().isel({dim: 0 for dim, size in best.sizes.items() if size == 1})
    if (to_degrees := factor(str(best.attrs.get("units", "")), DEGREES) or 1) != 1:
        best = best.astype(np.float64) * to_degrees
    apart = [dim for dim in best.dims if dim in time_dims or dim not in variable.dims]
    first = best.isel(dict.fromkeys(apart, 0))
    if apart and (np.abs(wrap_lon((best - first).values)) > _MOORING_DEG).any():
        raise UnusableError("without a fixed latitude and longitude")
    return first


def _is_degrees(dataset: xr.Dataset, key: str, name: str) -> bool:
    """Whether an axis named x or y is, after all, the latitude or longitude."""
    attributes = dataset.variables[key].attrs
    return key.lower() in ("x", "y") and (
        attributes.get("standard_name") == name
        or ("standard_name" not in attributes and attributes.get("units") in _UNITS[name])
    )


def _is_axis(dataset: xr.Dataset, dim: str, names: tuple[str, ...]) -> bool:
    attributes = dataset[dim].attrs
    said = dim, attributes.get("standard_name"), attributes.get("axis")
    return any(str(word).lower() in names for word in said)


def _by_mapping(dataset: xr.Dataset, variable: xr.DataArray) -> Placed:
    mapping = dataset.variables.get(str(variable.attrs.get("grid_mapping")))
    x, y = (
        next(
            (dataset[d] for d in variable.dims if d in dataset.coords and _is_axis(dataset, str(d), n)), None
        )
        for n in (_X, _Y)
    )
    if mapping is None or x is None or y is None or min(x.size, y.size) < 2:
        raise UnusableError("without latitude and longitude")
    import pyproj

    attributes, axes = dict(mapping.attrs), []
    try:
        for axis, offset in ((x, "false_easting"), (y, "false_northing")):
            if (scale := factor(str(axis.attrs.get("units", "")), _AXIS_UNITS)) is None:
                raise UnusableError(f"with {axis.name} in units of {axis.attrs['units']}")
            axes.append(axis.values.astype(np.float64) * scale)
            if offset in attributes:  # CF gives it in the axis's unit, and pyproj takes it for metres
                attributes[offset] = float(attributes[offset]) * scale
        known = {"grid_mapping_name", "crs_wkt", "spatial_ref"} & set(attributes)
        crs = pyproj.CRS.from_cf(attributes) if known else attributes["proj4"]
        return Placed(CurvedGrid.from_projection(crs, *axes), str(y.name), str(x.name))
    except (pyproj.exceptions.ProjError, KeyError, TypeError, ValueError):
        raise UnusableError("with a grid mapping that Seaward does not read") from None
