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
    | {"−": "-", "–": "-", "`": "'", "*": "°"}
)
_WORDS = {
    r"\b(?:LAT(?:ITUDE)?|LON(?:G|GITUDE)?|LNG)(?![A-Z])\.? ?[:=]? ?": "",
    r"(?<![A-ZØ])(N|S|E|W|Ø|V)(?:ORTH|ORD|OUTH|ØR|YD|AST|EST|ST)(?![A-ZØ])": r"\1",
    r"(?<=\d) ?(?:DEG(?:REES)?|GR(?:ADER)?|D|O(?= ?\d))\.?(?![A-DF-MO-RT-U])": "°",
    r"(?<=\d) ?SE[CK](?:ONDS|UNDER)?\.?|''": '"',
    r"(?<=\d) ?M(?:IN(?:UTES|UTTER)?\.?)?": "'",
    # The mark may stand over the decimal point, as on charts.
    r"""(?<![\d.,])(\d+)(?:([°'"])\.|\.([°'"])|(['"]),(?=\d+ ?[NSEWØV]))(\d+)""": r"\1.\5\2\3\4",
    r"""^'|(?<=[NSEWØV])\.(?!\d)""": "",
}
# Degrees, minutes and seconds run together, as in NMEA sentences and navigational warnings.
_RUN_TOGETHER = {
    "latitude": re.compile(r"(\d\d)(\d\d)(\d\d)?(\.\d+)?"),
    "longitude": re.compile(r"(\d\d\d|\d\d(?=\d\d(?!\d)))(\d\d)(\d\d)?(\.\d+)?"),
}
_LONGEST = 100
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_POSITION = re.compile(
    rf"(?P<before>[A-ZØ+-])? ?(?P<degrees>{_NUMBER})"
    rf"(?:(?: ?[°:-] ?| )(?P<minutes>{_NUMBER})"
    rf"(?:(?: ?[':-] ?| )(?P<seconds>{_NUMBER})(?: ?(?:\"|''))?| ?')?| ?°)?"
    r" ?(?P<after>[A-ZØ])?"
)
_GAP = re.compile(r"\s*[,;/]\s*|\s+|(?<=[NSEWØV])-?(?=[0-9])|(?<=[^\sA-Z])(?=[EWØV])")


def parse_degrees(value: object, axis: Axis) -> float:
    """Signed decimal degrees from a number or text. Raises ValueError with the mend."""
    if isinstance(value, str):
        degrees = _parse_text(value, axis)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        degrees = value
    else:
        raise ValueError(f"{_quoted(value)} is not a {axis}; write it like {_EXAMPLES[axis]}")
    low, high = (-90, 90) if axis == "latitude" else (-180, 360)
    if not low <= degrees <= high:
        raise ValueError(
            f"{_quoted(value)} is not a {axis}, which runs from {low} to {-low}; "
            f"write it like {_EXAMPLES[axis]}"
        )
    return float(degrees - 360 if degrees > 180 else degrees)


def _tidy(text: str) -> str:
    """In capitals, and with one spelling of each mark and hemisphere."""
    if len(text) > _LONGEST:
        return ""
    text = text.translate(_MARKS)
    text = re.sub(r"(\d ?m ?[\d.,]+)s|(\d ?M ?[\d.,]+)S(?= ?[NSEW])", r'\1\2"', text)  # seconds, not south
    text = " ".join(unicodedata.normalize("NFKC", text).upper().split())
    for pattern, plain in _WORDS.items():
        text = re.sub(pattern, plain, text)
    return text.strip()


def _parse_text(text: str, axis: Axis) -> float:
    def wrong(cause: str) -> ValueError:
        return ValueError(f"{_quoted(text)} {cause}; write it like {_EXAMPLES[axis]}")

    if re.fullmatch(r"-?0[0-9]{3,}([.,][0-9]+)?", text):
        raise wrong("may be degrees and minutes run together, but has no hemisphere")
    if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?|-?[0-9](\.[0-9]+)?[eE][-+][0-9]{2}", text):
        return float(text)
    tidy = _tidy(text).replace(",", ".")
    tidy = re.sub(r"^(\d+) ?°? ?([NSEWØV]) ?(\d.*)", r"\2 \1 \3", tidy)  # 58N49.42
    tidy = re.sub(r"^(\D*\d+)\.(\d\d)\.(\d\d(?:\.\d+)?\D*)$", r"\1 \2 \3", tidy)  # 58.49.25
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
    if letter.isalpha() and len(parts) == 1 and (run := _RUN_TOGETHER[axis].fullmatch(parts[0])):
        parts = [part for part in run.groups()[:3] if part]
        parts[-1] += run[4] or ""
    if any("." in part for part in parts[:-1]):
        raise wrong("has decimals before its last number")
    if any(float(part) >= 60 for part in parts[1:]):
        raise wrong("has 60 or more minutes or seconds")
    degrees = math.fsum(float(part) / 60**place for place, part in enumerate(parts))
    if letter.isalpha() and degrees > 180:
        raise wrong(f"is too large for a {axis}")
    return signs[letter] * degrees


def parse_position(text: str, lon_first: bool = False) -> tuple[float, float]:
    """Latitude and longitude from one text. Their letters give the order, and else `lon_first`."""
    tidy, readings = _tidy(text).strip("()[] "), dict[tuple[float, float], bool]()
    lon_first = lon_first or bool(re.match(r"(?i)\W*l(on|ng)", text))
    for gap in _GAP.finditer(tidy):
        first, second = tidy[: gap.start()], tidy[gap.end() :]
        if gap[0] == "," and (first + second).lstrip("+-").isdigit():  # one number with a decimal comma
            continue
        first_side, second_side = (re.findall("[A-ZØ]", half) for half in (first, second))
        if first_side[1:] or second_side[1:]:
            continue
        swapped = first_side[0] in _SIGNS["longitude"] if first_side and second_side else lon_first
        lat, lon = (second, first) if swapped else (first, second)
        with suppress(ValueError):
            position = parse_degrees(lat, "latitude"), parse_degrees(lon, "longitude")
            readings[position] = len({len(re.findall("[0-9]+(?:[.,][0-9]+)?", t)) for t in (lat, lon)}) == 1
    # Without letters, only the split that writes both halves alike is meant.
    found = [*readings] if len(readings) == 1 else [one for one, is_even in readings.items() if is_even]
    if len(found) != 1:
        cause = "can be read in several ways" if readings else "is not a latitude and a longitude"
        raise ValueError(f"{_quoted(text)} {cause}; write it like 58 49.42 N 2 36.91 E, or 58.8237, 2.6152")
    return found[0]


def _quoted(value: object) -> str:
    return repr(value if not isinstance(value, str) or len(value) <= 60 else f"{value[:59]}…")


def format_position(lat: float, lon: float, digits: int = 2) -> str:
    """A position for messages: `58.82°N 2.62°E`."""
    lon = (lon + 180) % 360 - 180 if abs(lon) > 180 else lon
    return (
        f"{abs(lat):.{digits}f}°{'N' if lat >= 0 else 'S'} {abs(lon):.{digits}f}°{'E' if lon >= 0 else 'W'}"
    )
