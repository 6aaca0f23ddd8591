"""A form's fields, and the way between what is typed in them and a scenario's values."""

import re
from dataclasses import dataclass, field
from datetime import tzinfo
from typing import Any, Literal

from routing.clock import parse_instant, typed_time
from routing.geo.position import parse_position

Kind = Literal[
    "text",
    "number",
    "degrees",
    "time",
    "choice",
    "flag",
    "hours",
    "names",
    "matrix",
    "points",
    "route",
    "outline",
    "deck",
]
_POSITIONS = ("points", "route", "outline")
_PLAIN = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?(e-[0-9]+)?")


@dataclass(frozen=True)
class Field:
    """One key, dotted. Left empty, the key is left out, and `default` says what then holds."""

    key: str
    label: str
    kind: Kind = "number"
    default: str = ""
    options: dict[str, str] = field(default_factory=dict)
    listed: str = ""
    """The server's list from which the options come, where they can change."""
    is_wide: bool = False

    def read(self, text: str, zone: tzinfo) -> Any:
        """The value of typed text. Raises ValueError with the mend."""
        lines = [line.strip() for line in text.splitlines() if line.strip()]
        match self.kind:
            case "number":
                return read_number(text)
            case "degrees":
                return float(text) if _PLAIN.fullmatch(text) else text
            case "time":
                return parse_instant(text, zone).astimezone(zone)
            case "flag":
                return True
            case "hours":
                return [span.strip() for span in re.split("[,;]", text) if span.strip()]
            case "names":
                return lines
            case "matrix":
                return [[read_number(cell) for cell in re.split(r"[\s;]+", line)] for line in lines]
            case kind if kind in _POSITIONS:
                return [list(parse_position(line)) for line in lines]
        return text

    def typed(self, value: Any, zone: tzinfo, shown_in: tzinfo) -> str:
        """A file's value as text. Its times are in `zone` unless they have an offset."""
        if self.kind == "time":
            return typed_time(parse_instant(value, zone), shown_in)
        if self.kind == "flag":
            return "yes" * bool(value)
        if not isinstance(value, list | tuple):
            return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
        between = ", " if self.kind in _POSITIONS else " " * (self.kind == "matrix")
        items = (
            between.join(map(str, item)) if between and not isinstance(item, str) else str(item)
            for item in value
        )
        return (", " if self.kind == "hours" else "\n").join(items)


@dataclass(frozen=True)
class Rows:
    """A list of tables, such as the stops."""

    key: str
    noun: str
    fields: tuple[Field, ...]
    brief: dict[str, str] = field(default_factory=dict)
    """The fields that a closed row shows, with their units."""
    are_stops: bool = False
    """Stops come from lists too, are ordered by dragging, and have a row each in `distances_nm`."""
    bare: str = ""
    """Where the entries are values and not tables: the one field that holds each."""
    implied: tuple[str, str] | None = None
    """A flag that has no field, and the key for want of which it is set."""

    def table_of(self, entry: Any) -> Any:
        """An entry of a scenario file, as the fields have it."""
        return {self.bare: entry} if self.bare else entry

    def entry_of(self, table: dict[str, Any]) -> Any:
        """The inverse of `table_of`."""
        if self.implied and self.implied[1] not in table:
            return table | {self.implied[0]: True}
        return table.get(self.bare, "") if self.bare else table


@dataclass(frozen=True)
class Section:
    """A part of the form that folds away."""

    title: str
    fields: tuple[Field, ...] = ()
    rows: Rows | None = None
    is_open: bool = False


@dataclass(frozen=True)
class Form:
    """Every key of one kind of scenario, and the page that plans it."""

    path: str
    sample: str
    sections: tuple[Section, ...]

    @property
    def fields(self) -> list[Field]:
        """Those that are in no list."""
        return [each for section in self.sections for each in section.fields]

    @property
    def lists(self) -> list[Rows]:
        """Its lists of tables."""
        return [section.rows for section in self.sections if section.rows]


def read_number(text: str) -> float:
    """With a decimal point or comma. Raises ValueError with the mend."""
    digits = "".join(text.split()).replace("−", "-")
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
        raise ValueError(
            f"{text!r} can be read in two ways; write {digits.replace(',', '')} or {digits.replace(',', '.')}"
        )
    digits = digits.replace(",", ".")
    if re.fullmatch(r"[-+]?[0-9]{1,15}", digits):
        return int(digits)
    if not re.fullmatch(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]{1,2})?", digits):
        raise ValueError(f"{text!r} is not a number; write digits alone, such as 4.5")
    return float(digits)
