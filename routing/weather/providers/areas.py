"""The area of a fetch: as typed, as asked of a service, and as named in the library."""

import math

from routing.errors import InputError
from routing.geo.position import parse_degrees
from routing.geo.sphere import Area, wrap_lon

_MEND = "Give south,west,north,east in degrees, as in 56,-2,63,8"


def parse_area(text: str) -> Area:
    """Read `S,W,N,E`. With semicolons between them, the four may have decimal commas."""
    parts = text.split(";" if ";" in text else ",")
    if len(parts) != 4:
        raise InputError(f"The area {text!r} is not four numbers. {_MEND}.")
    try:
        south, north = (parse_degrees(part, "latitude") for part in parts[::2])
        west, east = (parse_degrees(part, "longitude") for part in parts[1::2])
    except ValueError as error:
        raise InputError(f"In the area, {error}.") from None
    if south >= north:
        raise InputError(f"The area {text!r} does not have its south below its north. {_MEND}.")
    if west == east:
        raise InputError(f"The area {text!r} has no width. {_MEND}, or no area for the whole globe.")
    if 0 < west - east < 90:  # across the date line it would be most of the globe: a slip, not a wish
        raise InputError(f"The area {text!r} has its west to the east of its east. {_MEND}.")
    return Area(south, west, north, east + 360 * (east < west))


def whole_degrees(area: Area | None) -> Area | None:
    """The area widened to whole degrees, with its west from -180 to 180."""
    if area is None:
        return None
    west = math.floor(area.west)
    width = min(max(math.ceil(area.east) - west, 1), 360)
    west, south = int(wrap_lon(west)), min(math.floor(area.south), 89)
    return Area(south, west, max(math.ceil(area.north), south + 1), west + width)


def in_words(area: Area | None) -> str:
    """As in `56N-63N 2W-8E`, which a file's name can hold."""
    if area is None:
        return "global"
    lats = (f"{abs(lat):g}{'NS'[lat < 0]}" for lat in (area.south, area.north))
    wrapped = (float(wrap_lon(lon)) for lon in (area.west, area.east))
    lons = (f"{abs(lon):g}{'EW'[lon < 0]}" for lon in wrapped)
    return f"{'-'.join(lats)} {'-'.join(lons)}"
