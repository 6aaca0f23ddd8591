"""Downloaded GRIB: is it whole, and the part of it that an area needs."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import eccodes
import numpy as np

from routing.geo.sphere import Area
from routing.weather import grib_sections
from routing.weather.files import library_lock
from routing.weather.grib_values import opened
from routing.weather.providers.web import BadAnswerError

_MISSING = 9999.0


def split(body: bytes) -> list[bytes]:
    """A message for each field. Raises BadAnswerError unless the body is whole GRIB from end to end."""
    if not body.startswith(b"GRIB"):
        what = "a web page" if b"<" in body[:16] else "something else" if body else "nothing"
        raise BadAnswerError(f"sent {what} in place of a forecast")
    with tempfile.TemporaryFile() as file:
        file.write(body)
        file.flush()
        try:
            fields = list(grib_sections.walk(file))
        except ValueError:
            fields = []
    if not fields or body[fields[-1][0].offset + fields[-1][0].length :].strip(b"\0"):
        raise BadAnswerError("sent a cut-off or damaged file")
    return [grib_sections.as_message(sections) for _, sections in fields]


def cut(message: bytes, area: Area) -> bytes:
    """The nodes within an area of a global GRIB2 field, whose rows run west to east."""
    with _editing(message) as handle:
        eccodes.codes_set(handle, "missingValue", _MISSING)
        first_lat, last_lat, first_lon = (
            eccodes.codes_get_double(handle, f"{corner}GridPointInDegrees")
            for corner in ("latitudeOfFirst", "latitudeOfLast", "longitudeOfFirst")
        )
        values = eccodes.codes_get_values(handle).reshape(eccodes.codes_get_long(handle, "Nj"), -1)
        lat = np.linspace(first_lat, last_lat, len(values))
        east_of_edge = (first_lon + np.linspace(0, 360, values.shape[1], endpoint=False) - area.west) % 360
        rows = np.flatnonzero((area.south <= lat) & (lat <= area.north))
        columns = np.argsort(east_of_edge)[: np.count_nonzero(east_of_edge <= area.east - area.west)]
        lon = (area.west + east_of_edge[columns]) % 360
        keys = {
            "Ni": len(columns),
            "Nj": len(rows),
            "latitudeOfFirstGridPointInDegrees": float(lat[rows[0]]),
            "latitudeOfLastGridPointInDegrees": float(lat[rows[-1]]),
            "longitudeOfFirstGridPointInDegrees": float(lon[0]),
            "longitudeOfLastGridPointInDegrees": float(lon[-1]),
            "bitmapPresent": 1,
        }
        for key, value in keys.items():
            eccodes.codes_set(handle, key, value)
        eccodes.codes_set_values(handle, values[np.ix_(rows, columns)].ravel())
        return bytes(eccodes.codes_get_message(handle))


def as_member(message: bytes, member: int) -> bytes:
    """A GRIB2 field that states its member, so that it no longer depends on its file's name for that."""
    with _editing(message) as handle:
        eccodes.codes_set(handle, "productDefinitionTemplateNumber", 1)
        eccodes.codes_set(handle, "perturbationNumber", member)
        return bytes(eccodes.codes_get_message(handle))


@contextmanager
def _editing(message: bytes) -> Iterator[Any]:
    with library_lock:
        try:
            with opened(message) as handle:
                yield handle
        except (eccodes.CodesInternalError, ValueError, IndexError):
            raise BadAnswerError("sent a field that cannot be decoded") from None
