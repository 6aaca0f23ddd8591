"""A scenario as it stands in a form: text, which may be wrong. A link holds one."""

import base64
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, tzinfo
from typing import Any, Literal, Self

from pydantic import BaseModel, field_validator

from components.editor.fields import Field, Form
from components.editor.forms import FORMS
from routing.errors import InputError
from routing.scenario import find_zone
from routing.scenario_files import AnyScenario, build_scenario
from routing.shelf import SAMPLE, SCENARIOS, Saved
from routing.timeframe import make_timeframe
from routing.toml_files import InvalidKeysError
from routing.weather import library
from routing.weather.forecast import Forecast

NO_FORECAST = ":none"
Typed = dict[str, str]
_NAME_FILES, _NO_FILES = {"vessel", "fairway"}, "a file cannot be named here"
_FOR_A_FORM = {
    "this key is required; add it": "this must be filled in",
    "this is required; add [from] with lat and lon, or give a route": "give a position, or load a route",
    "this is required; add [to] with lat and lon, or give a route": "give a position, or load a route",
    "give either polygon = [[lat, lon], ...] or a GeoJSON file": "it has no corners; type or draw them, or "
    "remove it and load its GeoJSON file",
    "give hs_m, wind_kn or both": "give a wave height, a wind speed or both",
    "from_deg must be less than to_deg": "From must be less than To",
}
"""Words about a file, and what a form says instead."""
_NAMES_A_KEY = re.compile(r"(\w+)(?:\[(.+?)\])?(\.\w+)?[:,] ")


class Draft(BaseModel, frozen=True):
    """Links are kept by users, so these fields keep their meaning for as long as `format` is 1."""

    format: Literal[1] = 1
    kind: str = "supply"
    values: Typed = {}
    rows: dict[str, list[Typed]] = {}
    forecast: str = library.SAMPLE_NAME
    utc: bool = False
    """Whether times are typed and shown in UTC, and not in the scenario's zone."""
    pick: str = ""
    """The voyage shown, if not the best."""
    story: str = ""
    source: Saved | None = None

    @field_validator("kind")
    @classmethod
    def _has_a_form(cls, kind: str) -> str:
        if kind not in FORMS:
            raise ValueError(f"there is no form for {kind}")
        return kind

    @classmethod
    def of(cls, tables: Mapping[str, Any], label: str, **fields: Any) -> Self:
        """A file's tables, which must be sound but for the files that they name. Those are never opened."""
        tables = {"name": label.rpartition(":")[2].removesuffix(".toml"), **tables}
        try:
            build_scenario(tables, label.removeprefix("sample:"))
        except InvalidKeysError as error:
            if not all(_NAME_FILES & {*path} or _NO_FILES in words for path, words in error.by_key.items()):
                raise
        kind, zone = tables.get("kind", "supply"), find_zone(tables.get("timezone", "UTC"))
        shown_in, form = UTC if fields.get("utc") else zone, FORMS[kind]
        return cls(
            kind=kind,
            values=as_typed(form.fields, tables, zone, shown_in),
            rows={
                rows.key: [
                    as_typed(rows.fields, rows.table_of(entry), zone, shown_in)
                    for entry in _entries(tables, rows.key)
                ]
                for rows in form.lists
            },
            **fields,
        )

    @classmethod
    def opened(cls, name: str, version: str | None = None, **fields: Any) -> Self:
        """A scenario of the library. A sample of a passage comes with its own weather."""
        tables, saved = SCENARIOS.read(name, version)
        if name.startswith(SAMPLE) and tables.get("kind") == "passage":
            fields["forecast"] = library.sample_forecast_for(name)
        return cls.of(tables, name, source=saved, **fields)

    @property
    def form(self) -> Form:
        """The form that it fills."""
        return FORMS[self.kind]

    @property
    def zone(self) -> tzinfo:
        """The zone in which its times are typed and shown."""
        with suppress(ValueError):  # the zone's own field says so
            return UTC if self.utc else find_zone(self.values.get("timezone", "").strip() or "UTC")
        return UTC

    @property
    def link(self) -> str:
        """The address that reopens it."""
        packed = base64.urlsafe_b64encode(self.model_dump_json().encode()).decode()
        return f"{self.form.path}#{packed.rstrip('=')}"

    def tables(self) -> dict[str, Any]:
        """As a scenario file would have it. Raises InputError."""
        tables, unread = self._read()
        for path, words in unread.items():
            raise InputError(f"{path}: {words}.")
        return tables

    def scenario(self) -> AnyScenario:
        """What is to be planned. Raises InputError."""
        calm = {"weather_model": "calm"} if self.forecast == NO_FORECAST else {}
        return build_scenario(self.tables() | calm, "This scenario")

    def open_forecast(self) -> Forecast | None:
        """Raises InputError."""
        return None if self.forecast == NO_FORECAST else library.open_forecast(self.forecast)

    def key(self) -> tuple[object, ...]:
        """Changes whenever the plan may."""
        try:
            return self.forecast, library.state_of(self.forecast), self.scenario().model_dump_json()
        except InputError as error:  # the job will say so
            return (str(error),)

    def problems(self) -> Typed:
        """What is wrong, by the field's path, such as `stops.2.lat`; the empty path is for no one field."""
        tables, unread = self._read()
        found: Typed = {}
        try:
            scenario = build_scenario(tables, "This scenario")
            with suppress(InputError):  # planning will say what is wrong with the forecast
                forecast = self.open_forecast()
                try:
                    make_timeframe(scenario, forecast)
                except InputError as error:
                    found = self._by_named_key(str(error).removeprefix(f"{scenario.name}: "))
        except InvalidKeysError as error:
            for path, words in error.by_key.items():
                found |= {".".join(map(str, path)): words} if path else self._by_named_key(words)
        # What could not be read was left out, so it is missed too.
        found = {
            path: words
            for path, words in found.items()
            if not any(f"{key}.".startswith(f"{path}.") for key in unread)
        }
        return {path: _as_sentence(words) for path, words in (found | unread).items()}

    def switched(self) -> Self:
        """With its times in UTC if they were local, and the other way round."""
        other = self.model_copy(update={"utc": not self.utc}, deep=True)
        for _, field, typed in other._cells():
            if field.kind == "time":
                with suppress(ValueError):  # text that is no time stays as typed
                    moment = field.read(typed[field.key].strip(), self.zone)
                    typed[field.key] = field.typed(moment, self.zone, other.zone)
        return other

    def _cells(self) -> Iterator[tuple[str, Field, Typed]]:
        """Each field that is filled in: its path, itself, and what holds its text."""
        groups = [("", tuple(self.form.fields), self.values)] + [
            (f"{rows.key}.{number}.", rows.fields, row)
            for rows in self.form.lists
            for number, row in enumerate(self.rows.get(rows.key, []))
        ]
        for prefix, fields, typed in groups:
            yield from (
                (prefix + each.key, each, typed) for each in fields if typed.get(each.key, "").strip()
            )

    def _read(self) -> tuple[dict[str, Any], Typed]:
        tables: dict[str, Any] = {"format": 1} | ({} if self.kind == "supply" else {"kind": self.kind})
        tables |= {key: {str(at): {} for at in range(len(rows))} for key, rows in self.rows.items() if rows}
        unread = {}
        for path, field, typed in self._cells():
            try:
                value = field.read(typed[field.key].strip(), self.zone)
            except ValueError as error:
                unread[path] = str(error)
                continue
            *parents, last = path.split(".")
            table = tables
            for parent in parents:
                table = table.setdefault(parent, {})
            table[last] = value
        tables = _with_lists(tables)
        for rows in self.form.lists:
            if rows.key in tables:
                tables[rows.key] = [*map(rows.entry_of, tables[rows.key])]
        return tables, unread

    def _by_named_key(self, words: str) -> Typed:
        """Messages about keys that do not fit together begin with the key to mend."""
        named = _NAMES_A_KEY.match(words)
        if named is None:
            return {"": words}
        names = [row.get("name", "").strip() for row in self.rows.get(named[1], [])]
        row = f".{names.index(named[2])}" if named[2] in names else ""
        return {named[1] + row + (named[3] or ""): words[named.end() :] if named[0].endswith(": ") else words}


def as_typed(fields: Sequence[Field], table: Mapping[str, Any], zone: tzinfo, shown_in: tzinfo) -> Typed:
    """The text for each field that `table` has a value for."""
    typed = {}
    for field in fields:
        value: Any = table
        with suppress(KeyError):
            for part in field.key.split("."):
                value = value[int(part) if part.isdigit() else part]
            typed[field.key] = field.typed(value, zone, shown_in)
    return typed


def _entries(tables: Mapping[str, Any], key: str) -> list[Any]:
    """One text may stand for a list of them."""
    found = tables.get(key, [])
    return [found] if isinstance(found, str) else list(found)


def _with_lists(table: Any) -> Any:
    """Tables whose keys are numbers are lists."""
    if not isinstance(table, dict):
        return table
    values = {key: _with_lists(value) for key, value in table.items()}
    return (
        [values[key] for key in sorted(values, key=int)]
        if values and all(map(str.isdigit, values))
        else values
    )


def _as_sentence(words: str) -> str:
    for of_a_file, of_a_form in _FOR_A_FORM.items():
        words = words.replace(of_a_file, of_a_form)
    words = words.rstrip(".")
    return f"{words[0].upper()}{words[1:]}."
