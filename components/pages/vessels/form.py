"""A vessel as it stands in the form: text, which may be wrong. The fields come from the file's models."""

import re
from collections.abc import Mapping, Sequence
from datetime import UTC
from typing import Any, get_args, get_origin

from pydantic import BaseModel

from components.editor.draft import Typed, as_typed
from components.editor.fields import Field, Kind, Section
from routing.ship.vessel import Vessel
from routing.toml_files import InvalidKeysError, Model, check

_TITLES = {
    "": "Speeds and deck",
    "calm_water": "Calm-water curve",
    "speed_loss": "Speed-loss law (optional)",
    "roll": "Roll (optional)",
}
_LAWS = {"": "None: waves and wind act on the hull", "sasa": "Sasa et al.", "he_dong": "He and Dong"}
_OPTIONAL_TABLES = [key for key, info in Vessel.model_fields.items() if info.default is None]
_UNITS = {"_kn": "kn", "_m2": "m²", "_m": "m", "_kw": "kW", "_deg": "°", "_s": "s", "_t": "t"}
_LABELS = {
    "min_speed_kn": "Least speed, kn",
    "max_speed_kn": "Top speed, kn",
    "length_m": "Length p.p., m",
    "frontal_m2": "Frontal area, m²",
    "lateral_m2": "Lateral area, m²",
    "factor": "Calm-water factor",
    "transmission_efficiency": "Transmission eff.",
    "rotative_efficiency": "Rotative eff.",
    "rated_kw": "Each engine, kW",
    "hotel_kw": "Hotel load, kW",
    "load": "Load, 0 to 1",
    "sfc_g_kwh": "Fuel, g/kWh",
    "co2_t_per_t": "CO₂, t per t",
    "rise_kw_per_kn": "Power rise, kW/kn",
    "rise_kw_per_kn2": "Power rise, kW/kn²",
    "gm_m": "GM, m",
    "period_s": "Roll period, s",
    "inertia_kg_m2": "Inertia, kg m²",
    "damping_kg_m2_per_s": "Damping, kg m²/s",
    "cubic_damping_kg_m2_s": "Cubic, kg m² s",
}


def _label(key: str) -> str:
    suffix = next((suffix for suffix in _UNITS if key.endswith(suffix)), "")
    words = key.removesuffix(suffix).replace("_", " ").capitalize()
    return _LABELS.get(key) or (f"{words}, {_UNITS[suffix]}" if suffix else words)


def _sections(model: type[BaseModel], table: str = "") -> list[Section]:
    """A curve's column is a field with a number on each line."""
    fields, inner = [], []
    for key, info in model.model_fields.items():
        held = get_args(info.annotation)[0] if key in _OPTIONAL_TABLES else info.annotation
        if isinstance(held, type) and issubclass(held, BaseModel):
            inner += _sections(held, key)
        elif key == "law":
            fields.append(Field(f"{table}.{key}", _label(key), "choice", options=_LAWS, is_wide=True))
        elif key != "format":
            is_text, is_column = info.annotation is str, get_origin(info.annotation) is tuple
            kind: Kind = "text" if is_text else "names" if is_column else "number"
            default = "" if info.is_required() or info.default is None else f"{info.default:g}"
            fields.append(Field(f"{table}.{key}".lstrip("."), _label(key), kind, default, is_wide=is_text))
    fields.sort(key=lambda field: field.kind == "names")
    title = _TITLES.get(table, table.capitalize())
    return [Section(title, tuple(fields), is_open=table in ("", "hull")), *inner]


SECTIONS = _sections(Vessel)
FIELDS = [field for section in SECTIONS for field in section.fields]


class FieldsError(Exception):
    """What is wrong, by the field's key. The empty key is for no one field."""

    def __init__(self, problems: Typed) -> None:
        self.problems = {
            key: f"{words[0].upper()}{words[1:].rstrip('.')}." for key, words in problems.items()
        }


def typed_vessel(tables: Mapping[str, Any], label: str) -> Typed:
    """A file's tables as text. Wrong values come along, to be mended, but keys with no field are refused."""
    try:
        check(Vessel, tables, label)
    except InvalidKeysError as error:
        keys = {field.key for field in FIELDS}
        for path in filter(None, error.by_key):
            is_table = path[0] in Vessel.model_fields and isinstance(tables.get(str(path[0]), {}), dict)
            if ".".join(map(str, path[:2])) not in keys and not (len(path) == 1 and is_table):
                raise
    return as_typed(FIELDS, tables, UTC, UTC)


def read_form(model: type[Model], fields: Sequence[Field], values: Typed) -> tuple[Model, dict[str, Any]]:
    """What was typed, checked, and as a file would have it. Raises FieldsError."""
    tables: dict[str, Any] = {"format": 1}
    problems = {}
    for field in fields:
        parent, _, key = field.key.rpartition(".")
        table = tables.setdefault(parent, {}) if parent else tables
        try:
            if text := values.get(field.key, "").strip():
                table[key] = _column(text) if field.kind == "names" else field.read(text, UTC)
        except ValueError as error:
            problems[field.key] = str(error)
    tables = {key: value for key, value in tables.items() if value or key not in _OPTIONAL_TABLES}
    try:
        checked = check(model, tables, "This vessel")
    except InvalidKeysError as error:
        for path, words in error.by_key.items():
            line = f"number {path[2] + 1}: " if path[2:] and isinstance(path[2], int) else ""
            key, words = placed(fields, words, ".".join(map(str, path[:2])))
            problems.setdefault(key, line + words)
    if problems:
        raise FieldsError(problems)
    return checked, tables


def placed(fields: Sequence[Field], words: str, path: str = "") -> tuple[str, str]:
    """The field for a message, which is the first that it names; and the message with labels for keys."""
    words = words.replace("this key is required; add it", "this must be filled in")
    by_name = {field.key.rpartition(".")[2]: field for field in fields if field.key.startswith(path)}
    named = [by_name[word] for word in re.findall(r"\w+", words) if word in by_name]
    key = path if any(field.key == path for field in fields) else named[0].key if named else ""
    for name, field in by_name.items():
        words = words.replace(name, f"“{field.label}”") if "_" in name else words
    return key, words


def number(text: str) -> float:
    """As a field reads it. Raises ValueError with the mend."""
    return float(Field("", "").read(text, UTC))


def _column(text: str) -> list[float]:
    return [number(cell) for cell in re.split(r"[\n\t;]|, ", text) if cell.strip()]
