"""The keys of a stop other than its name and position, from cells as people fill them in."""

import re
from collections.abc import Container

from pydantic import ValidationError

from routing.exchange.stop_lists.headings import UNITS, Column
from routing.exchange.stop_lists.layout import CellError, Layout
from routing.exchange.stop_lists.positions import Cells
from routing.supply.hours import parse_hours
from routing.supply.scenario import Stop
from routing.toml_files import shown, tidy_name

_PAIRS = {"open": ("opens", "closes"), "window": ("earliest", "latest")}
_ALWAYS = re.compile(
    r"24/7|24 ?(h|t|hrs|hours|timer)?|h24|always|alltid|døgnåpen?t?|hele døgnet", re.IGNORECASE
)
_CAN_BE_THOUSANDS = ("skip_cost", "deliver_m2", "pickup_m2")


def values_in(cells: Cells, layout: Layout, names: Container[str], typed: bool) -> dict[str, object]:
    """As a scenario has them. `typed` says that the file marks its numbers, as a workbook does."""
    values: dict[str, object] = {}
    for key in Stop.model_fields:
        columns = [column for column in layout.of(key) if column.number in cells]
        ends = [column for end in _PAIRS.get(key, ()) for column in layout.of(end) if column.number in cells]
        if key in ("name", "lat", "lon") or not (columns or ends):
            continue
        texts = [cells[column.number] for column in columns + ends]
        try:
            if ends and (columns or len(ends) == 1):
                raise ValueError(f"give the {key} times in one column, or both start and end in two")
            if key == "open":
                values[key] = _hours("-".join(texts))
            elif key == "window":
                values[key] = _window(";".join(texts))
            elif key == "after":
                before = texts if tidy_name(texts[0]) in names else re.split("[;,\n]", texts[0])
                values[key] = [*filter(None, map(tidy_name, before))]
            else:
                values[key] = _number(texts[0], columns[0], typed)
            Stop.model_validate({"name": "Any", "lat": 0, "lon": 0, key: values[key]})
        except ValidationError as invalid:
            fault = invalid.errors()[0]
            cause = (
                fault.get("ctx", {}).get("error")
                or f"{shown(texts[0])} is not allowed; {fault['msg'].lower()}"
            )
            raise CellError(str(cause).replace("; input ", "; it "), *columns, *ends) from None
        except ValueError as error:
            raise CellError(error, *columns, *ends) from None
    return values


def _hours(text: str) -> str | list[str]:
    if _ALWAYS.fullmatch(text):
        return "always"
    text = re.sub(r"(?i)\bkl\.? ?", "", re.sub(r"(:\d\d):00\b", r"\1", text))
    spans = re.split(r"[;,/&\n]| and | og ", re.sub(" (to|til) |−", "-", text))
    hours = parse_hours([span.strip() for span in spans])
    return hours[0] if len(hours) == 1 else [*hours]


def _window(text: str) -> list[str]:
    """Left as text, since a time without an offset is in the zone of whichever scenario takes the stop."""
    text = re.sub(r"\b(\d\d?)\.(\d\d?)\.(\d{4})\b", lambda day: f"{day[3]}-{day[2]:0>2}-{day[1]:0>2}", text)
    times = [time.strip() for time in re.split(r"[;,\n–]| (?:-|/|to|til) |/(?=\d{4}-)", text)]
    if len(times) != 2:
        raise ValueError(
            f"{shown(text)} is not two times; write it like 2026-01-12 06:00 to 2026-01-12 18:00"
        )
    return times


def _number(text: str, column: Column, typed: bool) -> float:
    units = UNITS[column.key]
    clock = re.fullmatch(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?", text)
    if clock and column.key == "service_h" and units.get(column.detail, 1) == 1:
        return sum(int(part) / 60**place for place, part in enumerate(clock.groups("0")))
    tidy = re.sub(r"(?<=\d)[\s'’](?=\d{3}\b)", "", text[:60].lower().replace("²", "2").replace("m/s", "ms"))
    found = re.fullmatch(r"[$€£]?\s*([-+]?[\d.,]*\d(?:e[-+]\d+)?)\s*([a-z]+2?)?", tidy)
    if not found or (found[2] and found[2] not in units):
        unit = "" if column.key == "skip_cost" else f" in {next(iter(units))}"
        raise ValueError(f"{shown(text)} is not a number{unit}; write it like 4 or 4.5")
    digits, unit = found[1], found[2] or column.detail
    if column.key == "wind_limit_kn" and not unit:
        raise ValueError(f"{shown(text)} could be knots or m/s; add (kn) or (m/s) to the heading")
    if grouped := re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", digits):
        if grouped[2] or grouped[3]:
            digits = digits.replace(grouped[1], "")
        elif column.key in _CAN_BE_THOUSANDS and not (typed and grouped[1] == "."):
            raise ValueError(
                f"{shown(text)} could have decimals or thousands; "
                f"write {digits.replace(grouped[1], '')} or {digits}0"
            )
    try:
        return round(float(digits.replace(",", ".")) * units.get(unit, 1), 9)
    except ValueError:
        raise ValueError(f"{shown(text)} is not a number; write it like 4 or 4.5") from None
