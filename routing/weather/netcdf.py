"""NetCDF, by CF standard names and the usual short names."""

import warnings
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xarray as xr

from routing.errors import InputError
from routing.units import MS_PER_KN, Floats, Ints
from routing.weather.grid import Grid
from routing.weather.inventory import TP_PER_PERIOD, Block, Inventory, Quantity
from routing.weather.netcdf_classic import check_whole

_WAVE = "sea_surface_wave_"
_MOMENT = _WAVE + "mean_period_from_variance_spectral_density_"
_TOWARDS = _WAVE + "to_direction"
_NAMES = {
    Quantity.HS: (_WAVE + "significant_height", "swh", "vhm0", "hs", "hm0"),
    Quantity.PEAK_PERIOD: (_WAVE + "period_at_variance_spectral_density_maximum", "pp1d", "vtpk", "tp"),
    Quantity.ENERGY_PERIOD: (_MOMENT + "inverse_frequency_moment", "mwp", "vtm10"),
    Quantity.MEAN_PERIOD: (_MOMENT + "first_frequency_moment", "mp1", "vtm01"),
    Quantity.ZERO_CROSSING_PERIOD: (_MOMENT + "second_frequency_moment", "mp2", "vtm02"),
    Quantity.WAVE_FROM: (_WAVE + "from_direction", _TOWARDS, "mwd", "vmdr"),
    Quantity.WIND_U: ("u10", "eastward_wind", "u-component_of_wind_height_above_ground"),
    Quantity.WIND_V: ("v10", "northward_wind", "v-component_of_wind_height_above_ground"),
    Quantity.CURRENT_U: ("utotal", "eastward_sea_water_velocity", "uo"),
    Quantity.CURRENT_V: ("vtotal", "northward_sea_water_velocity", "vo"),
}
_METRES = dict.fromkeys(("m", "meter", "meters", "metre", "metres"), 1.0) | {"cm": 0.01, "ft": 0.3048}
_SECONDS = dict.fromkeys(("s", "sec", "second", "seconds"), 1.0)
_DEGREES = dict.fromkeys(("degree", "degrees", "deg", "degreetrue", "degreestrue"), 1.0) | {
    "rad": 180 / np.pi
}
_SPEEDS = (
    dict.fromkeys(("m/s", "ms-1", "meter/second", "metersecond-1"), 1.0)
    | dict.fromkeys(("cm/s", "cms-1"), 0.01)
    | dict.fromkeys(("kn", "kt", "knot", "knots"), MS_PER_KN)
)
_UNITS = {Quantity.HS: _METRES, Quantity.WAVE_FROM: _DEGREES} | dict.fromkeys(TP_PER_PERIOD, _SECONDS)
_MEMBER_NAMES = ("number", "realization", "member", "ensemble_member")
_READ_ERRORS = (OSError, ValueError, RuntimeError, OverflowError)


class _UnusableError(Exception):
    """Why one variable is left out."""


class _Slab(NamedTuple):
    """Where one member's values are, and how to bring them to our units."""

    variable: str
    fixed: dict[str, int]
    axes: tuple[str, str, str]
    scale: float
    offset: float


def scan_netcdf(path: Path) -> Inventory:
    """List the variables of a NetCDF file without reading their values."""
    try:
        check_whole(path)
        with _open(path) as dataset:
            inventory = Inventory(sources={_source(dataset, path)})
            unused = {str(name) for name, variable in dataset.data_vars.items() if variable.ndim}
            for quantity in _NAMES:
                for name in _candidates(dataset, quantity):
                    unused.discard(name)
                    try:
                        inventory.blocks += _blocks(path, dataset, name, quantity)
                        break
                    except _UnusableError as why:
                        inventory.ignored.add(f"{name} {why}")
            inventory.ignored |= unused
            return inventory
    except _READ_ERRORS as error:
        raise _damaged(path, error) from None


def _open(path: Path) -> xr.Dataset:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", xr.SerializationWarning)
        return xr.open_dataset(path, engine="netcdf4", decode_timedelta=False, cache=False)


def _source(dataset: xr.Dataset, path: Path) -> str:
    if "grib_to_netcdf" in str(dataset.attrs.get("history", "")):
        return "ECMWF"
    return str(dataset.attrs.get("institution") or dataset.attrs.get("source") or path.name).strip()[:80]


def _candidates(dataset: xr.Dataset, quantity: Quantity) -> list[str]:
    return list(
        dict.fromkeys(
            str(name)
            for wanted in _NAMES[quantity]
            for name, variable in dataset.data_vars.items()
            if wanted in (str(name).lower(), variable.attrs.get("standard_name"))
        )
    )


def _blocks(path: Path, dataset: xr.Dataset, name: str, quantity: Quantity) -> list[Block]:
    variable = dataset[name]
    lat = _coordinate(dataset, ("latitude", "lat"))
    lon = _coordinate(dataset, ("longitude", "lon"))
    time = _valid_time(variable)
    axes = (_axis_name(time), _axis_name(lat), _axis_name(lon))
    if len(set(axes)) < 3 or any(axis.ndim > 1 for axis in (time, lat, lon)):
        raise _UnusableError("on a grid that is not latitude by longitude, which Seaward does not read")
    if any(axis.size > 1 and axis.dims[0] not in variable.dims for axis in (lat, lon)):
        raise _UnusableError("without latitude and longitude")
    if not (variable.size and np.isfinite(lat).all() and np.isfinite(lon).all() and time.notnull().all()):
        raise _UnusableError("with missing coordinates")
    others = [str(dim) for dim in variable.dims if dim not in axes]
    member_dim = next((dim for dim in others if dim in _MEMBER_NAMES), None)
    fixed = {dim: _sea_level_index(variable, dim) for dim in others if dim != member_dim}
    members = {0: fixed}
    if member_dim:
        members = {int(n): fixed | {member_dim: i} for i, n in enumerate(variable[member_dim].values)}
    grid = Grid.from_axes(np.atleast_1d(lat.values), np.atleast_1d(lon.values))
    offset = 180.0 if variable.attrs.get("standard_name") == _TOWARDS else 0.0
    slab = _Slab(name, fixed, axes, _scale(variable, quantity), offset)
    times_s, run_s = _unix_s(time), _run_s(dataset)
    return [
        Block(quantity, member, grid, times_s, run_s, partial(_decode, path, slab._replace(fixed=where)))
        for member, where in members.items()
    ]


def _coordinate(dataset: xr.Dataset, names: tuple[str, str]) -> xr.DataArray:
    for name, variable in dataset.variables.items():
        if str(name).lower() in names or variable.attrs.get("standard_name") == names[0]:
            return dataset[name]
    raise _UnusableError(f"without {names[0]}")


def _valid_time(variable: xr.DataArray) -> xr.DataArray:
    times: list[xr.DataArray] = [
        coordinate
        for coordinate in variable.coords.values()
        if coordinate.dtype.kind == "M" and not (_is_run(coordinate) and coordinate.ndim == 0)
    ]
    if not times:
        raise _UnusableError("without times in the standard calendar")
    return max(times, key=lambda time: (time.name == "valid_time", time.size))


def _is_run(variable: xr.DataArray) -> bool:
    return "forecast_reference_time" in (variable.name, variable.attrs.get("standard_name"))


def _run_s(dataset: xr.Dataset) -> int | None:
    for name in dataset.variables:
        if _is_run(dataset[name]) and dataset[name].size == 1 and dataset[name].dtype.kind == "M":
            return int(_unix_s(dataset[name])[0])
    return None


def _unix_s(time: xr.DataArray) -> Ints:
    milliseconds = np.atleast_1d(time.values).astype("datetime64[ms]").astype(np.int64)
    return (milliseconds + 500) // 1000


def _axis_name(coordinate: xr.DataArray) -> str:
    return str(coordinate.dims[0] if coordinate.ndim else coordinate.name)


def _sea_level_index(variable: xr.DataArray, dim: str) -> int:
    if variable.sizes[dim] == 1:
        return 0
    if dim in variable.coords and dim.startswith(("height", "depth")):
        return int(np.argmin(np.abs(variable[dim].values - (10 if dim.startswith("height") else 0))))
    raise _UnusableError(f"with an axis {dim} that Seaward does not know")


def _scale(variable: xr.DataArray, quantity: Quantity) -> float:
    written = str(variable.attrs.get("units", ""))
    units = "".join(letter for letter in written.lower() if letter not in " *^_.")
    scale = _UNITS.get(quantity, _SPEEDS).get(units) if units else 1.0
    if scale is None:
        raise _UnusableError(f"in units of {written}")
    return scale


def _decode(path: Path, slab: _Slab, picks: Ints, window: Grid) -> Floats:
    wanted = dict(zip(slab.axes, (picks, window.rows, window.columns), strict=True))
    try:
        with _open(path) as dataset:
            variable = dataset[slab.variable].variable
            # One box is read and then picked from: scattered reads of a file are very slow.
            box = {
                axis: slice(at.min(), at.max() + 1) for axis, at in wanted.items() if axis in variable.dims
            }
            part = xr.DataArray(variable.isel({**slab.fixed, **box}).load())
            lacking = [axis for axis in slab.axes if axis not in part.dims]
            values = part.expand_dims(lacking).transpose(*slab.axes).values
    except _READ_ERRORS as error:
        raise _damaged(path, error) from None
    picked = values[np.ix_(*(at - at.min() for at in wanted.values()))]
    return np.asarray(picked * slab.scale + slab.offset, dtype=np.float32)


def _damaged(path: Path, cause: Exception) -> InputError:
    reason = cause.strerror if isinstance(cause, OSError) else str(cause).splitlines()[0]
    return InputError(f"{path.name}: this NetCDF file is cut off or damaged ({reason}). Download it again.")
