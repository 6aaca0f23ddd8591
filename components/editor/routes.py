"""What the form in the browser asks of the server. These addresses are not public."""

from functools import cache
from typing import Any
from zoneinfo import available_timezones

import tomli_w
from flask import Blueprint, abort, request
from pydantic import ValidationError

from components import widgets
from components.editor.draft import NO_FORECAST, Draft, as_typed
from components.editor.forms import STOPS
from components.editor.loading import cyclone_rows, zone_rows
from components.editor.saving import Reply, asked_to_save, problem_reply, versions_reply
from routing.errors import InputError
from routing.exchange import installations
from routing.exchange.stop_lists import read_stop_list
from routing.geo.route_files import SeveralRoutesError, read_route
from routing.scenario_files import build_scenario
from routing.shelf import SAMPLE, SCENARIOS
from routing.ship.vessel import named_vessels
from routing.storage import safe_name
from routing.toml_files import parse_toml
from routing.weather import library

blueprint = Blueprint("editor", __name__, url_prefix="/editor")
blueprint.register_error_handler(InputError, problem_reply)
_MOST_BYTES = 64_000_000


def forecast_options() -> dict[str, str]:
    """The forecasts to choose from."""
    return {name: widgets.library_label(name) for name in library.entries()} | {
        NO_FORECAST: "None: calm water"
    }


def scenario_options(kind: str) -> dict[str, str]:
    """The scenarios of a kind. One that cannot be read is listed too, and says why when opened."""

    options = {}
    for name in SCENARIOS.entries():
        try:
            tables = SCENARIOS.read(name)[0]
        except InputError:
            tables = {"kind": kind}
        if tables.get("kind", "supply") == kind:
            options[name] = (name.startswith(SAMPLE) and tables.get("name")) or widgets.library_label(name)
    return options


def lists(kind: str) -> dict[str, list[tuple[str, str]]]:
    """The options that change while the server runs, as (value, label)."""
    found = {
        "scenarios": scenario_options(kind),
        "forecasts": forecast_options(),
        "vessels": {name: name for name in named_vessels()},
    }
    return {name: list(options.items()) for name, options in found.items()}


@blueprint.errorhandler(ValidationError)
def _damaged(_error: ValidationError) -> tuple[Reply, int]:
    words = "This link is damaged, or from a newer Seaward. Ask for it again, or choose a scenario."
    return {"problem": words}, 400


@blueprint.post("/lists")
def _lists() -> Reply:
    return lists(_draft().kind)


@blueprint.post("/suggestions")
def _suggestions() -> Reply:
    return {"zones": _zones(), "installations": _stop_rows(installations.installations())}


@blueprint.post("/check")
def _check() -> Reply:
    return {"problems": _draft().problems()}


@blueprint.post("/switch-zone")
def _switch_zone() -> Reply:
    return _reply(_draft().switched())


@blueprint.post("/open")
def _open() -> Reply:
    kept = _draft().model_dump(include={"forecast", "utc"})
    return _reply(Draft.opened(request.form["name"], request.form.get("version"), **kept))


@blueprint.post("/upload")
def _upload() -> Reply:
    name, content = _file()
    present = _draft()
    draft = Draft.of(parse_toml(content, name), name, **present.model_dump(include={"forecast", "utc"}))
    is_of_other_waters = (draft.kind == "passage") != (present.kind == "passage")
    if is_of_other_waters and draft.forecast.startswith((SAMPLE, NO_FORECAST)):
        forecast = NO_FORECAST if draft.kind == "passage" else library.SAMPLE_NAME
        draft = draft.model_copy(update={"forecast": forecast})
    return _reply(draft)


@blueprint.post("/download")
def _download() -> Reply:
    tables = _sound_tables(_draft())
    return {"name": safe_name(f"{tables.get('name', 'scenario')}.toml"), "text": tomli_w.dumps(tables)}


@blueprint.post("/save")
def _save() -> Reply:
    draft = _draft()
    title, values, source = asked_to_save(draft.values, draft.source)
    draft = draft.model_copy(update={"values": values})
    return _reply(draft.model_copy(update={"source": SCENARIOS.save(title, _sound_tables(draft), source)}))


@blueprint.post("/delete")
def _delete() -> Reply:
    draft = _draft()
    if draft.source:
        SCENARIOS.delete(draft.source)
    return _reply(draft.model_copy(update={"source": None}))


@blueprint.post("/versions")
def _versions() -> Reply:
    return versions_reply(SCENARIOS, _draft().zone)


@blueprint.post("/stops")
def _stops() -> Reply:
    name, content = _file()
    if "keep" in request.form:
        installations.keep_list(name, content)
    found = read_stop_list(content, name)
    return {"rows": _stop_rows(found.stops), "notes": found.notes}


@blueprint.post("/points")
def _points() -> Reply:
    name, content = _file()
    try:
        route = read_route(content, name, request.form.get("choice"))
    except SeveralRoutesError as several:
        return {"choices": several.names}
    ends = [
        {"name": point.name[:120], "lat": f"{point.lat:.6f}", "lon": f"{point.lon:.6f}"}
        for point in (route.waypoints[0], route.waypoints[-1])
    ]
    return {"text": "\n".join(f"{point.lat:.6f}, {point.lon:.6f}" for point in route.waypoints), "ends": ends}


@blueprint.post("/outlines")
def _outlines() -> Reply:
    name, content = _file()
    rows, note = zone_rows(content, name)
    return {"rows": rows, "note": note}


@blueprint.post("/deck")
def _deck() -> Reply:
    name, content = _file()
    return {"rows": cyclone_rows(content, name)}


@blueprint.post("/forecasts")
def _add_forecast() -> Reply:
    if "file" not in request.files:
        abort(400, "The request lacks file.")
    return {
        "name": library.add_files(
            (file.filename or "", file.stream) for file in request.files.getlist("file")
        )
    }


def _draft() -> Draft:
    return Draft.model_validate_json(request.form["draft"])


def _reply(draft: Draft) -> Reply:
    return {"draft": draft.model_dump(), "path": draft.form.path}


def _file() -> tuple[str, bytes]:
    file = request.files["file"]
    content = file.read(_MOST_BYTES + 1)
    if len(content) > _MOST_BYTES:
        raise InputError(
            f"{file.filename} is over {_MOST_BYTES / 1e6:.0f} MB. Check that it is the right file."
        )
    return file.filename or "The file", content


def _sound_tables(draft: Draft) -> dict[str, Any]:
    try:
        tables = draft.tables()
        build_scenario(tables, "This scenario")
    except InputError as error:
        raise InputError(f"{error} Mend that first; the link keeps your work meanwhile.") from None
    return tables


def _stop_rows(stops: list[dict[str, object]]) -> list[dict[str, str]]:
    draft = _draft()
    zone = draft.model_copy(update={"utc": False}).zone
    rounded = ({key: round(v, 6) if isinstance(v, float) else v for key, v in stop.items()} for stop in stops)
    return [as_typed(STOPS.fields, stop, zone, draft.zone) for stop in rounded]


@cache
def _zones() -> list[str]:
    return sorted(available_timezones())
