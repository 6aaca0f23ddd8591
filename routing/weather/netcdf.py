"""NetCDF: which fields a file holds, at which times and levels and for which members."""

import warnings
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xarray as xr

from routing.errors import InputError
from routing.units import Floats, Ints
from routing.weather import netcdf_names
from routing.weather.grid import Grid
from routing.weather.inventory import Block, Field, Inventory
from routing.weather.netcdf_classic import check_whole
from routing.weather.netcdf_grids import Placed, UnusableError, place
from routing.weather.netcdf_levels import sea_level

_MEMBER_NAMES = ("number", "realization", "member", "ensemble_member", "ensemble", "ens")
_READ_ERRORS = (OSError, ValueError, RuntimeError, OverflowError)
_GAP_COLUMNS, _MOST_READS = 64, 4


class _Slab(NamedTuple):
    """Where one member's values are, and how to bring them to our units."""

    variable: str
    fixed: dict[str, int]
    axes: tuple[str, str, str]
    scale: float
    offset: float
    valid: tuple[float, float]
    """Values outside this range, in the file's units, are missing."""


def scan_netcdf(path: Path) -> Inventory:
    """List the variables of a NetCDF file without reading their values."""
    try:
        check_whole(path)
        with _open(path) as dataset:
            _decode_times(dataset)
            inventory = Inventory(sources={_source(dataset, path)})
            read: set[Field] = set()
            places: dict[object, Placed] = {}
            names = [(str(n), str(v.attrs.get("standard_name"))) for n, v in dataset.data_vars.items()]
            for name, standard_name in sorted(names, key=lambda both: netcdf_names.rank(*both)):
                meaning = netcdf_names.meaning(name, standard_name)
                if meaning is None or meaning.field in read:
                    if dataset[name].ndim and standard_name not in ("latitude", "longitude"):
                        inventory.ignored.add(name)
                    continue
                try:
                    inventory.blocks += _blocks(path, dataset, name, meaning, places)
                    read.add(meaning.field)
                except UnusableError as why:
                    inventory.ignored.add(f"{name} {why}")
            return inventory
    except _READ_ERRORS as error:
        raise _damaged(path, error) from None


def _open(path: Path) -> xr.Dataset:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", xr.SerializationWarning)
        return xr.open_dataset(
            path, engine="netcdf4", decode_times=False, decode_timedelta=False, cache=False
        )


def _decode_times(dataset: xr.Dataset) -> None:
    """One by one, so that an aside such as HYCOM's "hours since analysis" does not spoil the file."""
    for name, variable in list(dataset.variables.items()):
        if " since " in str(variable.attrs.get("units")):
            with suppress(ValueError, OverflowError):
                dataset[name] = _as_times(variable)


def _as_times(variable: xr.Variable) -> xr.Variable:
    with warnings.catch_warnings(action="ignore", category=xr.SerializationWarning):
        return xr.decode_cf(xr.Dataset({"(times)": variable.to_base_variable()})).variables["(times)"].load()


def _source(dataset: xr.Dataset, path: Path) -> str:
    if "grib_to_netcdf" in str(dataset.attrs.get("history", "")):
        return "ECMWF"
    return str(dataset.attrs.get("institution") or dataset.attrs.get("source") or path.name).strip()[:80]


def _blocks(
    path: Path, dataset: xr.Dataset, name: str, meaning: netcdf_names.Meaning, places: dict[object, Placed]
) -> list[Block]:
    """A block for each run and member. `places` keeps the grids that the file's variables share."""
    variable, (quantity, partition) = dataset[name], meaning.field
    scale = netcdf_names.scale(quantity, str(variable.attrs.get("units", "")))
    if scale is None:
        raise UnusableError(f"in units of {variable.attrs['units']}")
    time = _valid_time(dataset, variable)
    if not (variable.size and time.notnull().all()):
        raise UnusableError("with missing coordinates")
    time_dims = [str(dim) for dim in time.dims] or ["(time)"]
    key = variable.dims, variable.attrs.get("grid_mapping"), variable.encoding.get("coordinates")
    if key not in places:
        places[key] = place(dataset, variable, set(time_dims))
    grid, row_dim, column_dim = places[key]
    members = _members(dataset, variable)
    taken = {*time_dims, row_dim, column_dim, *next(iter(members.values()))}
    level = sea_level(variable, [str(dim) for dim in variable.dims if dim not in taken], quantity)
    axes = time_dims[-1], row_dim, column_dim
    slab = _Slab(name, level, axes, scale, 180.0 * meaning.reversed, _valid_range(variable))
    # Times by (run, step), as cfgrib writes several runs, give a block for each.
    runs = [dict(zip(time_dims, at, strict=False)) for at in np.ndindex(time.shape[:-1])]
    return [
        Block(
            quantity,
            member,
            grid,
            times_s,
            run_s,
            partial(_decode, path, slab._replace(fixed=level | run | where)),
            partition,
            name,
        )
        for run in runs
        for times_s, run_s in [(_unix_s(time.isel(run)), _run_s(dataset.isel(run)))]
        for member, where in members.items()
    ]


def _valid_range(variable: xr.DataArray) -> tuple[float, float]:
    """xarray masks only the fill values that are stated. CF's other marks apply to the values as packed."""
    attributes, encoding = variable.attrs, variable.encoding
    stored, ends = np.dtype(encoding.get("dtype", variable.dtype)), np.array([-np.inf, np.inf])
    if stored.kind not in "iuf" or "_Unsigned" in encoding:
        return -np.inf, np.inf
    is_integer = stored.kind != "f"
    stated = np.ravel(attributes.get("valid_range", []))
    limits = stated if len(stated) == 2 else [attributes.get("valid_min"), attributes.get("valid_max")]
    for end, limit in enumerate(map(np.asarray, limits)):
        # A limit of another type is left over from packing or unpacking, so its scale is not known.
        if limit.size == 1 and limit.dtype.kind in ("iu" if is_integer else "f"):
            ends[end] = limit.item()
    if ends[0] >= ends[1]:
        return -np.inf, np.inf
    if is_integer and stored.itemsize > 1 and "_FillValue" not in encoding:
        # What was never written holds the library's own fill value, at one end of the type.
        if stored.kind == "i":
            ends[0] = max(ends[0], np.iinfo(stored).min + 2)
        else:
            ends[1] = min(ends[1], np.iinfo(stored).max - 1)
    ends += np.array([-0.5, 0.5]) * is_integer  # room for the rounding of unpacked values
    low, high = np.sort(ends * encoding.get("scale_factor", 1) + encoding.get("add_offset", 0))
    return float(low), float(high)


def _valid_time(dataset: xr.Dataset, variable: xr.DataArray) -> xr.DataArray:
    times = [
        dataset[name]
        for name, time in dataset.variables.items()
        if time.dtype.kind == "M" and set(time.dims) <= set(variable.dims)
    ]
    if times and all(map(_is_run, times)) and (lead := _lead(dataset, variable)) is not None:
        return xr.DataArray(times[0].variable.to_base_variable() + lead)
    times = [time for time in times if time.ndim or not _is_run(time)]
    if not times:
        raise UnusableError("without times in the standard calendar")
    return max(
        times, key=lambda t: (t.name == "valid_time", t.size, not _is_run(t), t.name in variable.coords)
    )


def _lead(dataset: xr.Dataset, variable: xr.DataArray) -> xr.Variable | None:
    """The time since the run's start, where a file gives that in place of the valid time."""
    for name, lead in dataset.variables.items():
        is_lead = "forecast_period" in (name, lead.attrs.get("standard_name"))
        if is_lead and set(lead.dims) <= set(variable.dims):
            since = {"units": f"{lead.attrs.get('units')} since 1970-01-01"}
            try:
                return _as_times(xr.Variable(lead.dims, lead.values, since)) - np.datetime64(0, "s")
            except (ValueError, OverflowError, TypeError):
                raise UnusableError("with a forecast period that Seaward does not read") from None
    return None


def _is_run(variable: xr.DataArray) -> bool:
    return "forecast_reference_time" in (variable.name, variable.attrs.get("standard_name"))


def _run_s(dataset: xr.Dataset) -> int | None:
    for name, variable in dataset.variables.items():
        if variable.dtype.kind == "M" and variable.size == 1 and _is_run(dataset[name]):
            return int(_unix_s(dataset[name])[0])
    return None


def _unix_s(time: xr.DataArray) -> Ints:
    milliseconds = np.atleast_1d(time.values).astype("datetime64[ms]").astype(np.int64)
    return (milliseconds + 500) // 1000


def _members(dataset: xr.Dataset, variable: xr.DataArray) -> dict[int, dict[str, int]]:
    """Each member's number and index. The file of one member may give its number as a scalar."""
    for name in map(str, (*variable.dims, *dataset.variables)):
        numbers = dataset[name]
        if name.lower() not in _MEMBER_NAMES and numbers.attrs.get("standard_name") != "realization":
            continue
        counted = numbers.dtype.kind in "iuf" and bool((numbers >= 0).all())
        if name in variable.dims:
            labels = numbers.values if counted else range(numbers.size)
            return {int(label): {name: index} for index, label in enumerate(labels)}
        if counted and not numbers.ndim:
            return {int(numbers): {}}
    return {0: {}}


def _decode(path: Path, slab: _Slab, picks: Ints, window: Grid) -> Floats:
    # Boxes are read and then picked from: scattered reads of a file are very slow. A window across the
    # seam of a global grid is two boxes.
    columns, order = np.unique(window.columns, return_inverse=True)
    runs = np.split(columns, np.flatnonzero(np.diff(columns) > _GAP_COLUMNS) + 1)
    try:
        with _open(path) as dataset:
            variable = dataset[slab.variable].variable.isel(slab.fixed)
            boxes = [
                _read_box(variable, dict(zip(slab.axes, (picks, window.rows, run), strict=True)), *slab.valid)
                for run in (runs if len(runs) <= _MOST_READS else [columns])
            ]
    except _READ_ERRORS as error:
        raise _damaged(path, error) from None
    return np.asarray(np.concatenate(boxes, axis=2)[..., order] * slab.scale + slab.offset, dtype=np.float32)


def _read_box(variable: xr.Variable, wanted: dict[str, Ints], low: float, high: float) -> Floats:
    box = {axis: slice(at.min(), at.max() + 1) for axis, at in wanted.items() if axis in variable.dims}
    part = xr.DataArray(variable.isel(box).load())
    values = part.expand_dims([axis for axis in wanted if axis not in box]).transpose(*wanted, ...).values
    picked = values[np.ix_(*(at - at.min() for at in wanted.values()))]
    if (invalid := (picked < low) | (picked > high)).any():
        picked = np.where(invalid, np.nan, picked)
    return np.asarray(np.fmax.reduce(picked.reshape(*picked.shape[:3], -1), axis=3))


def _damaged(path: Path, cause: Exception) -> InputError:
    reason = cause.strerror if isinstance(cause, OSError) else str(cause).splitlines()[0]
    return InputError(f"{path.name}: this NetCDF file is cut off or damaged ({reason}). Download it again.")
