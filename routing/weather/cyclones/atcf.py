"""Reads the lines of ATCF a-decks, b-decks and forecast files."""

import gzip
import re
import zlib
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from routing.byte_order_marks import WIDE_MARKS
from routing.errors import InputError
from routing.geo.sphere import wrap_lon
from routing.toml_files import shown

BEST = "BEST"
_MAX_BYTES = 100 * 2**20
_START = re.compile(r"\s*([A-Z]{2})\s*,\s*(\d{1,2})\s*,\s*(\d+)\s*,[^,]*,\s*(\w+)\s*,", re.I | re.A)
_MINUTES, _TAU, _LAT, _LON, _WIND, _THRESHOLD, _CODE, _RADII, _PEAK_RADIUS, _NAME = (
    3, 5, 6, 7, 8, 11, 12, 13, 19, 27,
)  # fmt: skip
_FIRST_QUADRANTS = ("NEQ", "SEQ", "SWQ", "NWQ")
_MISSING = ("", "-9", "-99", "-999", "-9999")
_EXAMPLE = "WP, 10, 2011072800, , BEST, 0, 178N, 1165E, 50"

Quadrants = tuple[float, float, float, float]


class Report(NamedTuple):
    """What one line says. What it leaves out is None."""

    time: datetime
    lat: float
    lon: float
    wind_kn: float | None
    gale_nm: Quadrants | None
    peak_radius_nm: float | None


class Line(NamedTuple):
    """A line, read only as far as is needed to choose among the many thousands of an a-deck."""

    storm: str
    issued: datetime
    technique: str
    text: str
    label: str
    number: int

    @property
    def name(self) -> str:
        """The storm's name, where the line has one."""
        return "".join(self.text.split(",")[_NAME : _NAME + 1]).strip()[:40]

    def report(self) -> Report | None:
        """The line's values, or None if it has no position."""
        fields = [field.strip().upper() for field in self.text.split(",")]
        try:
            if len(fields) <= _LON:
                raise ValueError("it ends before the position")
            return _report(fields + [""] * _NAME, self.issued, self.technique == BEST)
        except ValueError as error:
            raise InputError(
                f"{self.label}, line {self.number}: {error}. Correct the line, or fetch the deck again."
            ) from None


def is_atcf(text: str) -> bool:
    """Whether a text holds lines of a deck, sound or not, rather than a file's name."""
    return "\n" in text.strip() or text.count(",") >= _TAU


def read_deck(path: Path) -> list[Line]:
    """The lines of a file, which may be gzipped."""
    try:
        with path.open("rb") as file:
            is_packed = file.peek(2).startswith(b"\x1f\x8b")
            content = (gzip.GzipFile(fileobj=file) if is_packed else file).read(_MAX_BYTES + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(f"{path.name}: the gzip file is cut short or damaged. Fetch it again.") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the path.") from None
    if len(content) > _MAX_BYTES:
        raise InputError(f"{path.name} holds more than 100 MB. Keep only the lines of the storm's advisory.")
    encoding = next((name for mark, name in WIDE_MARKS.items() if content.startswith(mark)), "utf-8")
    return parse_deck(content.decode(encoding, "replace"), path.name)


def parse_deck(text: str, label: str) -> list[Line]:
    """The lines of a deck. Blank lines, and those that begin with #, are passed over."""
    lines = list(_lines(text, label))
    if not lines:
        raise InputError(f"{label}: there is no ATCF line here. Give an a-deck, b-deck or forecast file.")
    return lines


def _lines(text: str, label: str) -> Iterator[Line]:
    for number, line in enumerate(re.sub('[\ufeff\x1a"]', "", text).splitlines(), 1):
        if not line.strip(" \t\xa0,") or line.lstrip().startswith("#"):
            continue
        found = _START.match(line.replace("\xa0", " "))
        if not found:
            raise InputError(
                f"{label}, line {number}: {shown(line.strip())} is not ATCF. "
                f"Give a deck whose lines begin like {_EXAMPLE}."
            )
        try:
            issued = _hour(found[3])
        except ValueError:
            raise InputError(
                f"{label}, line {number}: {shown(found[3])} is not a time. Write it as YYYYMMDDHH, in UTC."
            ) from None
        yield Line(f"{found[1].upper()}{int(found[2]):02}", issued, found[4].upper(), line, label, number)


@lru_cache(maxsize=256)
def _hour(digits: str) -> datetime:
    if len(digits) != 10 or not "1800" <= digits[:4] <= "2200":
        raise ValueError(digits)
    return datetime(int(digits[:4]), int(digits[4:6]), int(digits[6:8]), int(digits[8:]), tzinfo=UTC)


def _report(fields: list[str], issued: datetime, is_best: bool) -> Report | None:
    if all(re.fullmatch(r"0*[NSEW]?", field) for field in fields[_LAT : _LON + 1]):
        return None  # how a tracker says that it lost the storm
    lead = timedelta(
        hours=_whole(fields[_TAU], "forecast hour", -240, 1000),
        minutes=_whole(fields[_MINUTES] or "0", "minute", 0, 59) if is_best else 0,
    )
    return Report(
        issued + lead,
        _degrees(fields[_LAT], "latitude", "NS", 90),
        float(wrap_lon(_degrees(fields[_LON], "longitude", "EW", 360))),
        _measure(fields[_WIND], "wind in knots", 300),
        _gale_nm(fields),
        _measure(fields[_PEAK_RADIUS], "radius of maximum wind", 999),
    )


def _gale_nm(fields: list[str]) -> Quadrants | None:
    if _measure(fields[_THRESHOLD], "wind of the radii", 300) not in (34, 35):  # 35 in older decks
        return None
    given = fields[_RADII : _RADII + 4]
    radii = [_measure(field, "radius in nautical miles", 1200) or 0.0 for field in given]
    if not (widest := max(radii)):
        return None
    if fields[_CODE] not in _FIRST_QUADRANTS:  # a full circle, or the semicircles of old decks
        return widest, widest, widest, widest
    radii = [widest if field in _MISSING else radius for field, radius in zip(given, radii, strict=True)]
    first = _FIRST_QUADRANTS.index(fields[_CODE])
    return radii[-first], radii[1 - first], radii[2 - first], radii[3 - first]


def _whole(field: str, what: str, least: int, most: int) -> int:
    if not re.fullmatch(r"[-+]?[0-9]{1,6}", field) or not least <= int(field) <= most:
        raise ValueError(f"the {what} is {shown(field)}, not a whole number from {least} to {most}")
    return int(field)


def _measure(field: str, what: str, most: int) -> float | None:
    """Decks write 0 for a value that is not known."""
    return None if field in _MISSING else float(_whole(field, what, 0, most)) or None


def _degrees(field: str, what: str, sides: str, most: int) -> float:
    found = re.fullmatch(rf"([0-9]{{1,4}}) ?([{sides}])", field)
    if not found or int(found[1]) > most * 10:
        raise ValueError(f"the {what} is {shown(field)}, not tenths of a degree such as 178{sides[0]}")
    return int(found[1]) / (10 if found[2] == sides[0] else -10)
