"""What the forms of scenarios and vessels share on the server. assets/editor/1-shelf.js is the other side."""

from datetime import UTC, tzinfo
from typing import Any

from flask import request

from routing.clock import stamp
from routing.errors import InputError
from routing.shelf import SAMPLE, ConflictError, Saved, Shelf

Reply = dict[str, Any]


def problem_reply(error: InputError) -> Reply:
    """A failure, as the forms show it."""
    return {"problem": str(error), "isConflict": isinstance(error, ConflictError)}


def asked_to_save(values: dict[str, str], source: Saved | None) -> tuple[str, dict[str, str], Saved | None]:
    """The title, the values and the file to replace. Without a new title, it saves in place."""
    replacing = None if "copy" in request.form else source
    if title := request.form.get("title", "").strip():
        return title, values | {"name": title}, replacing
    if "title" in request.form or replacing is None or replacing.name.startswith(SAMPLE):
        raise InputError("Nothing was saved, as the name is empty. Give one.")
    return replacing.name.removesuffix(".toml"), values, replacing


def versions_reply(shelf: Shelf, zone: tzinfo = UTC) -> Reply:
    """The earlier versions of the file that the request names."""
    found = shelf.versions(request.form["name"])
    return {"versions": [(version, stamp(moment, zone)) for version, moment in found.items()]}
