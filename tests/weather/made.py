"""Small forecast files with known values, written by xarray and ecCodes."""

from datetime import UTC, datetime, timedelta

import eccodes
import numpy as np
import xarray as xr

START = datetime(2024, 3, 1, tzinfo=UTC)


def at(hours):
    return START + timedelta(hours=hours)


def dataset(hours=(0, 6), lat=(58.0, 59.0, 60.0), lon=(1.0, 2.0, 3.0), run_h=None, **fields):
    """Each field is broadcast to (time, lat, lon), and may come with its attributes."""
    start = np.datetime64(START.replace(tzinfo=None), "ns")
    axes = {
        "time": start + np.array(hours) * np.timedelta64(1, "h"),
        "latitude": np.array(lat, dtype=float),
        "longitude": np.array(lon, dtype=float),
    }
    shape = [len(axis) for axis in axes.values()]
    made = xr.Dataset(coords=axes)
    for name, field in fields.items():
        values, attributes = field if isinstance(field, tuple) else (field, {})
        made[name] = (list(axes), np.broadcast_to(values, shape).astype("f4"), attributes)
    if run_h is not None:
        made["forecast_reference_time"] = start + np.timedelta64(run_h, "h")
    return made


def netcdf(path, **contents):
    dataset(**contents).to_netcdf(path)
    return path


def by_time(*values):
    return np.array(values, dtype=float)[:, None, None]


def grib(values, edition=2, **keys):
    """A message of wave height, unless `keys` differ, on whole degrees south and east from 60°N 1°E."""
    values = np.array(values, dtype=float)
    rows, columns = values.shape
    handle = eccodes.codes_grib_new_from_samples(f"regular_ll_sfc_grib{edition}")
    settings = {
        "paramId": 140229,
        "dataDate": 20240301,
        "dataTime": 0,
        "Nj": rows,
        "Ni": columns,
        "latitudeOfFirstGridPointInDegrees": 60.0,
        "latitudeOfLastGridPointInDegrees": 61.0 - rows,
        "longitudeOfFirstGridPointInDegrees": 1.0,
        "longitudeOfLastGridPointInDegrees": float(columns),
        "iDirectionIncrementInDegrees": 1.0,
        "jDirectionIncrementInDegrees": 1.0,
        "bitmapPresent": int(np.isnan(values).any()),
        "bitsPerValue": 16,
    }
    for key, value in (settings | keys).items():
        eccodes.codes_set(handle, key, value)
    order = "F" if keys.get("jPointsAreConsecutive") else "C"
    eccodes.codes_set_values(handle, np.nan_to_num(values, nan=9999).ravel(order))
    message = eccodes.codes_get_message(handle)
    eccodes.codes_release(handle)
    return message


def written(path, *parts):
    path.write_bytes(b"".join(parts))
    return path
