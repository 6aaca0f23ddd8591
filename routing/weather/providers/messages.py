"""Downloaded GRIB: is it whole, and the part of it that an area needs."""

import tempfile

import numpy as np

from routing.geo.sphere import Area
from routing.weather import grib_sections
from routing.weather.providers.web import BadAnswerError

_MISSING = 9999.0


def count_fields(body: bytes) -> int:
    """Raises BadAnswerError unless the body is whole GRIB messages from end to end."""
    if not body.startswith(b"GRIB"):
        what = "a web page" if b"<" in body[:16] else "something else" if body else "nothing"
        raise BadAnswerError(f"sent {what} in place of a forecast")
    with tempfile.TemporaryFile() as file:
        file.write(body)
        file.flush()
        try:
            places = [place for place, _ in grib_sections.walk(file)]
        except ValueError:
            places = []
    if not places or body[places[-1].offset + places[-1].length :].strip(b"\0"):
        raise BadAnswerError("sent a cut-off or damaged file")
    return len(places)


def cut(message: bytes, area: Area) -> bytes:
    """The nodes within an area of a global GRIB2 field, whose rows run west to east, from the north."""
    import eccodes  # slow to import, and the other providers do without

    from routing.weather.files import _library_lock

    with _library_lock:
        handle = eccodes.codes_new_from_message(message)
        try:
            eccodes.codes_set(handle, "missingValue", _MISSING)
            values = eccodes.codes_get_values(handle)
            lat = eccodes.codes_get_double_array(handle, "distinctLatitudes")
            first_lon = eccodes.codes_get_double(handle, "longitudeOfFirstGridPointInDegrees")
            values = values.reshape(len(lat), -1)
            east_of_edge = (first_lon + np.arange(values.shape[1]) * 360 / values.shape[1] - area.west) % 360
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
        except (eccodes.CodesInternalError, ValueError, IndexError):
            raise BadAnswerError("sent a field that is damaged, or not on a global grid") from None
        finally:
            eccodes.codes_release(handle)
