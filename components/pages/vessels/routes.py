"""What the vessel form in the browser asks of the server. These addresses are not public."""

from contextlib import suppress
from typing import Any

import tomli_w
from flask import Blueprint, abort, request
from pydantic import BaseModel, TypeAdapter, ValidationError

from components.editor.draft import Typed
from components.editor.saving import Reply, asked_to_save, problem_reply, versions_reply
from components.pages.vessels.form import FIELDS, FieldsError, read_form, typed_vessel
from components.pages.vessels.starting import STARTS, start
from routing.errors import InputError
from routing.shelf import SAMPLE, SCENARIOS, Saved, file_name
from routing.ship.vessel import VESSELS, Vessel, built_in_vessels
from routing.toml_files import MAX_BYTES, parse_toml

blueprint = Blueprint("vessels", __name__, url_prefix="/editor/vessels")
blueprint.register_error_handler(InputError, problem_reply)
_TYPED, _TABLES = TypeAdapter(Typed), TypeAdapter(Reply)


class Draft(BaseModel, frozen=True):
    """What is typed, and the file that it was opened from."""

    values: Typed = {}
    source: Saved | None = None

    def tables(self) -> dict[str, Any]:
        """Raises FieldsError."""
        return read_form(Vessel, FIELDS, self.values)[1]


def opened(name: str, version: str | None = None) -> Reply:
    """The draft of a vessel of the library."""
    tables, saved = VESSELS.read(name, version)
    return {"values": typed_vessel(tables, name.removeprefix(SAMPLE)), "source": saved}


def options() -> list[tuple[str, str]]:
    """The vessels to choose from, as (value, label)."""
    return [
        (name, path.stem + " (built in)" * name.startswith(SAMPLE))
        for name, path in VESSELS.entries().items()
    ]


@blueprint.errorhandler(FieldsError)
def _problems(error: FieldsError) -> Reply:
    return {"problem": "Mend the marked fields first. What you typed is kept.", "problems": error.problems}


@blueprint.errorhandler(ValidationError)
def _damaged(_error: ValidationError) -> tuple[Reply, int]:
    return {"problem": "What this browser kept of the vessel is damaged. Choose a vessel from the list."}, 400


@blueprint.post("/list")
def _list() -> Reply:
    return {"options": options()}


@blueprint.post("/check")
def _check() -> Reply:
    return {"tables": _draft().tables()}


@blueprint.post("/open")
def _open() -> Reply:
    return {"draft": opened(request.form["name"], request.form.get("version"))}


@blueprint.post("/start")
def _start() -> Reply:
    if request.form["way"] not in STARTS:
        abort(400)
    made = start(request.form["way"], _TYPED.validate_json(request.form["values"]))
    values = typed_vessel(made.tables, "The new vessel")
    return {"draft": {"values": values, "source": None, "assumed": made.assumed, "warnings": made.warnings}}


@blueprint.post("/calibrated")
def _calibrated() -> Reply:
    return {
        "draft": {
            "values": typed_vessel(_TABLES.validate_json(request.form["tables"]), "The calibrated vessel")
        }
    }


@blueprint.post("/upload")
def _upload() -> Reply:
    file = request.files["file"]
    name = file.filename or "The file"
    return {
        "draft": {"values": typed_vessel(parse_toml(file.read(MAX_BYTES + 1), name), name), "source": None}
    }


@blueprint.post("/download")
def _download() -> Reply:
    tables = _draft().tables()
    return {"name": file_name(tables["name"]), "text": tomli_w.dumps(tables)}


@blueprint.post("/save")
def _save() -> Reply:
    draft = _draft()
    title, values, source = asked_to_save(draft.values, draft.source)
    if file_name(title).removesuffix(".toml").casefold() in built_in_vessels():
        raise InputError(f"{title} is the name of a built-in vessel. Choose another.")
    saved = VESSELS.save(title, Draft(values=values).tables(), source)
    return {"source": saved, "options": options()}


@blueprint.post("/delete")
def _delete() -> Reply:
    if source := _draft().source:
        VESSELS.delete(source)
    return {"source": None, "options": options()}


@blueprint.post("/versions")
def _versions() -> Reply:
    return versions_reply(VESSELS)


@blueprint.post("/users")
def _users() -> Reply:
    """The saved scenarios that name a vessel."""
    users = []
    for name, path in SCENARIOS.entries().items():
        with suppress(InputError):  # it will say so when it is opened
            if _names(SCENARIOS.read(name)[0], request.form["name"].removesuffix(".toml")):
                users.append(path.stem)
    return {"users": users}


def _names(value: object, vessel: str) -> bool:
    """Whether a `vessel` key at any depth has that name."""
    if isinstance(value, dict):
        return value.get("vessel") == vessel or _names(list(value.values()), vessel)
    return isinstance(value, list) and any(_names(item, vessel) for item in value)


def _draft() -> Draft:
    return Draft.model_validate_json(request.form["draft"])
