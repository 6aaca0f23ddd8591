"""The position in a row of an installation list."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress

from routing.exchange.stop_lists.headings import AXES, PARTS, Column, datums_in
from routing.exchange.stop_lists.layout import CellError, Layout
from routing.geo.position import Axis, parse_degrees, parse_position
from routing.toml_files import shown

Cells = Mapping[int, str]
"""A row's filled cells, by their column's number."""

_AXES: dict[str, Axis] = {"lat": "latitude", "lon": "longitude"}
_SAME_DEG = 0.01  # two spellings of one position may be rounded differently
_NUMBER = r"[-+]?\d+(?:\.\d+)?(?:E[-+]\d+)?"
_SRID = r"(?:(SRID=\d+); ?)?"
_POINT = re.compile(
    rf"{_SRID}(?:MULTI)?POINT ?Z?M? ?\(+ ?({_NUMBER}) +({_NUMBER})(?: +{_NUMBER}){{0,2}} ?\)+", re.IGNORECASE
)
_SHAPE = re.compile(rf"{_SRID}(?:(?:MULTI)?(?:LINESTRING|POLYGON|POINT)|GEOMETRYCOLLECTION)\b", re.IGNORECASE)


class LeftOutError(Exception):
    """Why a row is no installation, though nothing in it is wrong."""


def position_in(cells: Cells, layout: Layout) -> tuple[float, float, str]:
    """Latitude, longitude and datum. Where several columns give the position, they must agree."""
    readings = {axis: [*_readings(cells, layout.of(axis))] for axis in AXES}
    datums = [(cells[column.number], column) for column in layout.of("datum") if column.number in cells]
    for column in layout.of("position", "lon_lat"):
        if text := cells.get(column.number):
            for axis, degrees in zip(AXES, _pair(text, column), strict=True):
                readings[axis].append((degrees, [column]))
            datums += [(srid, column) for srid in re.findall(r"(?i)^SRID=\d+", text)]
    if not any(readings.values()):
        raise LeftOutError("it has no position")
    for axis, found in readings.items():
        if not found:
            raise CellError(f"the {_AXES[axis]} is missing; fill it in, or delete the row", *layout.of(axis))
        if max(found)[0] - min(found)[0] > _SAME_DEG:
            raise CellError(
                f"they give different {_AXES[axis]}s; mend or delete one", *min(found)[1], *max(found)[1]
            )
    datum = layout.datum
    for text, column in datums:
        if len(named := datums_in(text)) == 1:
            datum = named.pop()
        elif not re.match(r"\d+[./-]\d+[./-]\d", text):  # `Datum` is a date in several languages
            raise CellError(f"{shown(text)} is not a known datum; give the position in WGS84 or ED50", column)
    return readings["lat"][0][0], readings["lon"][0][0], datum


def _readings(cells: Cells, columns: list[Column]) -> Iterator[tuple[float, list[Column]]]:
    """The degrees on one axis: by each column that has them whole, and by those that share them."""
    groups: list[list[Column]] = []
    for column in columns:
        goes_on = column.detail in PARTS[1:3] or (column.detail == "side" and groups)
        if groups and (goes_on or [part.detail for part in groups[-1]] == ["side"]):
            groups[-1].append(column)
        else:
            groups.append([column])
    for group in groups:
        numbers = [column for column in group if column.detail != "side"]
        sides = [cells.get(column.number, "") for column in group if column.detail == "side"]
        texts = [cells.get(column.number, "") for column in numbers or group]
        if not any(texts) or (not numbers and texts[0].isalpha()):
            continue
        axis, text = _AXES[group[0].key], " ".join([*texts, *(sides if numbers else [])]).strip()
        if len(numbers) > 1 and (
            [column.detail or "degrees" for column in numbers] != [*PARTS[: len(numbers)]]
            or not all(texts[: len([*filter(None, texts)])])
        ):
            raise CellError(
                f"the {axis} needs its degrees, then minutes, then any seconds; fill them in", *numbers
            )
        try:
            degrees = parse_degrees(text, axis)
        except ValueError as error:
            hint = "; grid coordinates such as UTM are not read" * bool(
                re.fullmatch(r"\d{6,7}([.,]\d+)?", text)
            )
            raise CellError(f"{error}{hint}", *group) from None
        if group[0].side in ("S", "W") and not re.search(r"(?i)[NSEWØV]", text):
            if degrees < 0:
                raise CellError(
                    f"{shown(text)} has a minus under a heading that says {group[0].side}; remove one",
                    group[0],
                )
            degrees = -degrees
        yield degrees, group


def _pair(text: str, column: Column) -> tuple[float, float]:
    try:
        if point := _POINT.fullmatch(text):
            return parse_degrees(point[3], "latitude"), parse_degrees(point[2], "longitude")
        if _SHAPE.match(text) and not re.match(rf"(?i){_SRID}POINT ?Z?M? ?\(", text):
            raise LeftOutError("it is not a single point")
        return parse_position(text, lon_first=column.key == "lon_lat")
    except ValueError as error:
        raise CellError(error, column) from None


def unheaded_position(cells: Cells) -> tuple[float, float, list[int]]:
    """From the cells after the name in a row without headings; with the numbers of the cells used."""
    numbers, texts = [*cells], [*cells.values()]
    if not texts:
        raise LeftOutError("it has no position")
    columns = [Column(number, "") for number in numbers]
    sides = [count for count, text in enumerate(texts[:8], 1) if re.fullmatch(r"(?i)[NSEWØV]", text)]
    if len(sides) == 2:  # split in parts, with the letters before or after them
        count = sides[1] if sides[0] > 1 else 2 * (sides[1] - 1)
        return *_pair(" ".join(texts[:count]), columns[0]), numbers[:count]
    if (
        len(texts) > 2
        and all(re.fullmatch(r"-?\d+([.,]\d+)?", text) for text in texts[:3])
        and texts[0].lstrip("-").isdigit()
    ):
        raise CellError(
            "these numbers can be read in several ways; add headings such as Name, Latitude, Longitude",
            *columns[:3],
        )
    if len(texts) > 1:
        with suppress(ValueError):
            return parse_degrees(texts[0], "latitude"), parse_degrees(texts[1], "longitude"), numbers[:2]
        with suppress(ValueError):
            return *_pair(texts[0], columns[0]), numbers[:1]
        if all(re.search(r"(?i)[NSEWØV]", text) for text in texts[:2]):  # the longitude may be first
            with suppress(ValueError):
                return *parse_position("; ".join(texts[:2])), numbers[:2]
        for axis, column in zip(AXES, columns, strict=False):
            next(_readings(cells, [column._replace(key=axis)]))  # raises with the cause
    return *_pair(texts[0], columns[0]), numbers[:1]
