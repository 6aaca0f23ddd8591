"""Where a series was taken: from its columns, the notes above it, or its file's name."""

import re
from contextlib import suppress

from routing.errors import InputError
from routing.geo.position import Axis, parse_degrees, parse_position
from routing.geo.sphere import distance_nm
from routing.weather.point.headings import Column, Role
from routing.weather.point.table import Table

DRIFT_NM = 3.0  # a moored buoy's reports wander
_DEGREES = r"(?:[NSEWØV] ?)?[-+−]?\d[\d.,°º'′’\"″ ]*(?:[NSEWØV](?![^\W\d]))?"
_KEYS: dict[Axis, str] = {"latitude": "lat|latitude|breddegrad", "longitude": "lon|long|longitude|lengdegrad"}
_DECIMAL = r"\d{1,3}(?:\.\d+)?"


def read_position(table: Table) -> tuple[float, float] | None:
    """Latitude and longitude, or None if the file gives none."""
    return _in_columns(table) or _in_notes(table) or _in_name(table.label)


def _in_columns(table: Table) -> tuple[float, float] | None:
    lats, lons = table.having(Role.LAT), table.having(Role.LON)
    if not (lats and lons):
        return None
    cells = list(zip(table.cells(lats[0]), table.cells(lons[0]), strict=True))

    def degrees(pair: tuple[str, str], text: str, column: Column, axis: Axis) -> float:
        try:
            return parse_degrees(text, axis)
        except ValueError as error:
            raise table.fault(cells.index(pair), column, str(error)) from None

    first = None
    for pair in filter(all, dict.fromkeys(cells)):
        here = degrees(pair, pair[0], lats[0], "latitude"), degrees(pair, pair[1], lons[0], "longitude")
        first = first or here
        if distance_nm(*first, *here) > DRIFT_NM:
            problem = "the position changes. A table gives the weather at one point: keep that point's rows"
            raise table.fault(cells.index(pair), lats[0], problem)
    return first


def _in_notes(table: Table) -> tuple[float, float] | None:
    text = "\n".join(table.notes)
    found = {
        axis: match[1].strip(" ,.")
        for axis, keys in _KEYS.items()
        if (match := re.search(rf"\b(?:{keys})\b(?: ?[(\[][^)\]]*.)?[.:=; ]*({_DEGREES})", text, re.I))
    }
    if len(found) == 2:
        try:
            return parse_degrees(found["latitude"], "latitude"), parse_degrees(
                found["longitude"], "longitude"
            )
        except ValueError as error:
            raise InputError(f"{table.label}, above the header: {error}.") from None
    labelled = re.findall(r"(?im)\b(?:position|posisjon|location|coordinates)\b[:=; ]+(.*)", text)
    lettered = re.findall(r"\d[\d.,°º'′\"″ ]*[NS][,; ]+\d[\d.,°º'′\"″ ]*[EWØV]\b", text)
    for candidate in (*labelled, *lettered):
        with suppress(ValueError):
            return parse_position(candidate)
    return None


def _in_name(name: str) -> tuple[float, float] | None:
    """As in 53.3N_1.3E, or lon1.32_lat53.324."""
    pair = re.search(rf"(?<![\d.])({_DECIMAL}[NS])[-_, ]*({_DECIMAL}[EW])(?![a-z])", name, re.I)
    keyed = [
        re.search(rf"(?<![a-z])(?:{keys})[_= ]?(-?{_DECIMAL}[NSEW]?)", name, re.I) for keys in _KEYS.values()
    ]
    texts = pair.groups() if pair else [found[1] for found in keyed if found]
    with suppress(ValueError):
        lat, lon = texts
        return parse_degrees(lat, "latitude"), parse_degrees(lon, "longitude")
    return None
