"""Latitudes and longitudes as mariners write them."""

import math
import re
import unicodedata
from contextlib import suppress
from typing import Literal

Axis = Literal["latitude", "longitude"]

_SIGNS: dict[Axis, dict[str, int]] = {
    "latitude": {"N": 1, "S": -1},
    "longitude": {"E": 1, "Ø": 1, "W": -1, "V": -1},  # Ø and V are Norwegian
}
_EXAMPLES = {"latitude": "58.8237 or 58 49.42 N", "longitude": "2.6152 or 2 36.91 E"}
_MARKS = str.maketrans(
    {"º": "°", "˚": "°", "′": "'", "’": "'", "‘": "'", "´": "'", "″": '"', "”": '"', "“": '"'}
    | {"−": "-", "–": "-", ",": "."}
)
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_POSITION = re.compile(
    rf"(?P<before>[A-ZØ+-])? ?(?P<degrees>{_NUMBER})"
    rf"(?:(?: ?[°:-] ?| )(?P<minutes>{_NUMBER})"
    rf"(?:(?: ?[':-] ?| )(?P<seconds>{_NUMBER})(?: ?(?:\"|''))?| ?')?| ?°)?"
    r" ?(?P<after>[A-ZØ])?"
)
_GAP = re.compile(r"\s*[,;/]\s*|\s+|(?<=[NSEWnsew])(?=[0-9])|(?<=[^\sA-Za-z])(?=[EWew])")


def parse_degrees(value: object, axis: Axis) -> float:
    """Signed decimal degrees from a number or text. Raises ValueError with the mend."""
    if isinstance(value, str):
        degrees = _parse_text(value, axis)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        degrees = value
    else:
        raise ValueError(f"{value!r} is not a {axis}; write it like {_EXAMPLES[axis]}")
    low, high = (-90, 90) if axis == "latitude" else (-180, 360)
    if not low <= degrees <= high:
        raise ValueError(
            f"{value!r} is not a {axis}, which runs from {low} to {-low}; write it like {_EXAMPLES[axis]}"
        )
    return float(degrees - 360 if degrees > 180 else degrees)


def _parse_text(text: str, axis: Axis) -> float:
    def wrong(cause: str) -> ValueError:
        return ValueError(f"{text!r} {cause}; write it like {_EXAMPLES[axis]}")

    tidy = " ".join(unicodedata.normalize("NFKC", text.translate(_MARKS)).upper().split())
    found = _POSITION.fullmatch(tidy)
    if not found:
        raise wrong(f"is not a {axis}")
    if found["before"] and found["after"]:
        raise wrong("gives its hemisphere twice")
    letter = found["before"] or found["after"] or "+"
    signs = _SIGNS[axis] | {"+": 1, "-": -1}
    if letter not in signs:
        raise wrong(f"is not a {axis}, as {letter} is no side of one (are lat and lon swapped?)")
    parts = [part for part in (found["degrees"], found["minutes"], found["seconds"]) if part]
    if any("." in part for part in parts[:-1]):
        raise wrong("has decimals before its last number")
    if any(float(part) >= 60 for part in parts[1:]):
        raise wrong("has 60 or more minutes or seconds")
    degrees = math.fsum(float(part) / 60**place for place, part in enumerate(parts))
    if letter.isalpha() and degrees > 180:
        raise wrong(f"is too large for a {axis}")
    return signs[letter] * degrees


def parse_position(text: str) -> tuple[float, float]:
    """Latitude and longitude from one text: in that order, unless their letters say otherwise."""
    text, readings = text.strip().strip("()[]"), dict[tuple[float, float], bool]()
    for gap in _GAP.finditer(text if len(text) < 100 else ""):
        first, second = text[: gap.start()], text[gap.end() :]
        if gap[0] == "," and (first + second).isdigit():  # one number with a decimal comma
            continue
        has_letters = all(re.search("[A-ZØa-zø]", half) for half in (first, second))
        for lat, lon in ((first, second), (second, first))[: 1 + has_letters]:
            with suppress(ValueError):
                position = parse_degrees(lat, "latitude"), parse_degrees(lon, "longitude")
                readings[position] = (
                    len({len(re.findall("[0-9]+(?:[.,][0-9]+)?", t)) for t in (lat, lon)}) == 1
                )
    # Without letters, only the split that writes both halves alike is meant.
    found = [*readings] if len(readings) == 1 else [one for one, is_even in readings.items() if is_even]
    if len(found) != 1:
        cause = "can be read in several ways" if readings else "is not a latitude and a longitude"
        raise ValueError(f"{text!r} {cause}; write it like 58 49.42 N 2 36.91 E, or 58.8237, 2.6152")
    return found[0]


def format_position(lat: float, lon: float, digits: int = 2) -> str:
    """A position for messages: `58.82°N 2.62°E`."""
    lon = (lon + 180) % 360 - 180 if abs(lon) > 180 else lon
    return (
        f"{abs(lat):.{digits}f}°{'N' if lat >= 0 else 'S'} {abs(lon):.{digits}f}°{'E' if lon >= 0 else 'W'}"
    )
