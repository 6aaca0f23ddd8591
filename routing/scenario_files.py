"""From a scenario file, and changes to its keys, to a checked scenario of any kind."""

import copy
import os
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from routing.errors import InputError
from routing.fleet.scenario import Fleet
from routing.passage.scenario import Passage
from routing.scenario import Surroundings, find_zone
from routing.supply.scenario import Scenario
from routing.toml_files import InvalidKeysError, check, nearest, read_toml, shown, tidy_name

AnyScenario = Scenario | Passage | Fleet
Kind = TypeVar("Kind", bound=AnyScenario)
KINDS: dict[str, type[AnyScenario]] = {"supply": Scenario, "passage": Passage, "fleet": Fleet}


def load_scenario(path: str | os.PathLike[str], overrides: Mapping[str, object] | None = None) -> AnyScenario:
    """Read a scenario file. `overrides` replaces keys, dotted as in `{"prices.fuel_per_t": 700}`."""
    path = Path(path)
    return build_scenario(read_toml(path), path.name, path.parent, overrides)


def build_scenario(
    tables: Mapping[str, Any],
    label: str,
    folder: Path | None = None,
    overrides: Mapping[str, object] | None = None,
) -> AnyScenario:
    """Check a scenario's tables. Without a `folder`, no file that they name is opened."""
    tables = {"name": Path(label).stem[:120] or label, **copy.deepcopy(dict(tables))}
    for key, value in (overrides or {}).items():
        _override(tables, key, value)
    surroundings = Surroundings(folder)
    with suppress(ValueError):  # the check below reports it
        surroundings = Surroundings(folder, find_zone(tables.get("timezone", "UTC")))
    label += " with its overrides" if overrides else ""
    return check(_kind_of(tables, label), tables, label, surroundings)


def _kind_of(tables: Mapping[str, Any], label: str) -> type[AnyScenario]:
    kind = tables.get("kind", "supply")
    if "kind" not in tables and "base" not in tables and tables.keys() & {"from", "to", "route"}:
        problem = 'from, to and route belong to a passage; add kind = "passage" at the top'
    elif kind == "supply" and "vessels" in tables:
        problem = '[[vessels]] belong to a fleet; write kind = "fleet" at the top'
    elif kind == "passage" and "base" in tables:
        problem = 'a passage has [from] and [to], not [base]; use those, or write kind = "supply"'
    elif isinstance(kind, str) and kind in KINDS:
        return KINDS[kind]
    else:
        problem = f"{shown(kind)} is no kind of scenario; {nearest(str(kind), KINDS)}"
    raise InvalidKeysError(f"{label}: kind: {problem}.", {("kind",): problem})


def of_kind(kind: type[Kind], scenario: AnyScenario, use: str = "This") -> Kind:
    """The scenario, if it is of the one kind that `use` can take."""
    if not isinstance(scenario, kind):
        wanted = next(name for name, model in KINDS.items() if model is kind)
        raise InputError(
            f'{use} takes a scenario of kind = "{wanted}", and {scenario.name} is a {scenario.kind}. '
            "Choose another scenario."
        )
    return scenario


def parse_override(text: str) -> tuple[str, object]:
    """Split `KEY=VALUE`, where the value is TOML or else a bare word."""
    key, equals, value = text.partition("=")
    if not (equals and key.strip(" .")):
        raise InputError(f"--set {text}: write it as KEY=VALUE, as in --set objective=fuel.")
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except (ValueError, RecursionError):
        return key.strip(), value.strip()


def _override(tables: dict[str, Any], key: str, value: object) -> None:
    *path, last = key.split(".")
    if len(path) > 2 and path[0] in ("stops", "vessels"):  # a name may hold dots
        path = [path[0], ".".join(path[1:])]
    table: Any = tables
    for part in path:
        table = _entry(table, part, key) if isinstance(table, list) else table.setdefault(part, {})
        if not isinstance(table, dict | list):
            raise InputError(f"{key}: {part} is a single value with no keys under it. Set {part} itself.")
    if isinstance(table, list):
        raise InputError(f"{key}: name the entry and then its key, as in stops.Heimdal.service_h.")
    table[last] = value


def _entry(entries: list[Any], wanted: str, key: str) -> Any:
    by_name = {tidy_name(str(entry.get("name"))): entry for entry in entries if isinstance(entry, dict)}
    by_index = {str(index): entry for index, entry in enumerate(entries)}
    if (found := (by_index | by_name).get(tidy_name(wanted))) is None:
        raise InputError(f"{key}: no entry is named or numbered {wanted!r}; {nearest(wanted, by_name)}.")
    return found
