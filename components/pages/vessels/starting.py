"""The form that starts a new vessel, from its main dimensions or from a pasted table."""

import re

from components.editor.draft import Typed
from components.editor.fields import Field
from components.pages.vessels.form import FIELDS, FieldsError, number, placed, read_form
from routing.errors import InputError
from routing.ship.estimating import KG_H_PER_UNIT, Estimate, Particulars, from_consumption, from_dimensions

_REQUIRED = [
    field for field in FIELDS if field.key == "name" or (field.key.startswith("hull.") and not field.default)
]
_PLANT = (
    Field("hotel_kw", "Hotel load, kW", default="Estimated"),
    Field("engine_count", "Engines", default="4"),
    Field("propeller_count", "Propellers", default="2"),
)
_UNIT = Field(
    "unit", "Consumption in", "choice", "t/day", {unit: unit for unit in KG_H_PER_UNIT}, is_wide=True
)
_TABLE = Field(
    "table",
    "Speed in knots and all fuel burnt, in calm water: type rows, or paste them from a spreadsheet",
    "matrix",
    "10  8.0\n12  12.8\n14  20.1",
    is_wide=True,
)
STARTS = {
    "dimensions": [*_REQUIRED, Field("installed_kw", "Installed power, kW"), *_PLANT],
    "table": [
        *_REQUIRED,
        Field("installed_kw", "Installed power, kW", default="Estimated"),
        *_PLANT,
        _UNIT,
        _TABLE,
    ],
}
_UNIT_IN_HEADING = {"kg/h": r"kg\s*(/|per)\s*h", "t/day": r"(\bm?t|tonn?e?s?)\s*(/|per)\s*(d|24)"}


def start(way: str, values: Typed) -> Estimate:
    """Raises FieldsError."""
    fields = [field for field in STARTS[way] if field not in (_UNIT, _TABLE)]
    known, _ = read_form(Particulars, fields, values)
    unit = values.get("unit") or _UNIT.default
    try:
        if way == "dimensions":
            return from_dimensions(known)
        return from_consumption(known, read_rows(values.get("table", ""), unit), unit)
    except (InputError, ValueError) as error:
        key, words = placed(fields, str(error))
        raise FieldsError({key or ("table" if way == "table" else ""): words}) from None


def read_rows(text: str, unit: str) -> list[tuple[float, float]]:
    """Two columns or two rows, with or without headings. Raises ValueError with the mend."""
    for other, pattern in _UNIT_IN_HEADING.items():
        if other != unit and re.search(pattern, text, re.IGNORECASE):
            raise ValueError(f"the heading says {other}, but {unit} is chosen; correct one")
    rows = [_cells(line.strip()) for line in text.splitlines() if line.strip(" \t;,")]
    if len(rows) == 2 and len(rows[0]) == len(rows[1]) > 2:
        rows = [list(pair) for pair in zip(*rows, strict=True)]
    while rows and not re.match(r"[-+.]?\d", rows[0][0]):
        del rows[0]
    for row in rows:
        if len(row) != 2:
            raise ValueError(
                f"the row {' '.join(row)!r} is not two numbers; keep a speed and its consumption"
            )
    return [(number(speed), number(burnt)) for speed, burnt in rows]


def _cells(line: str) -> list[str]:
    """A comma parts cells only where nothing else does, as it may be a decimal one."""
    separator = next((mark for mark in (r"[\t;]", r",?\s+") if re.search(mark, line)), ",")
    return [cell.strip(' "') for cell in re.split(separator, line) if cell.strip(' "')]
