"""The addresses for other systems. They are public: docs/server.md describes them."""

import json
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from flask import Blueprint, abort, request
from werkzeug import Response
from werkzeug.exceptions import NotFound

from components import jobs
from components.serving.refusals import refusal
from routing import planning
from routing.errors import InputError, NoPlanError, SeawardError
from routing.progress import Progress
from routing.scenario_files import build_scenario, parse_override
from routing.shelf import SAMPLE, SCENARIOS
from routing.toml_files import nearest, parse_toml, shown
from routing.weather import library

blueprint = Blueprint("api", __name__, url_prefix="/api")
_KEYS = ("scenario", "forecast", "overrides")
_LABEL = "scenario"
_PROMPT_S = 2.0
_waiting = threading.BoundedSemaphore(24)  # each holds one of the threads that pages need too


@blueprint.errorhandler(SeawardError)
def _failed(error: SeawardError) -> Response:
    if isinstance(error, NoPlanError):
        return refusal(request, 422, str(error), servable=error.servable)
    if isinstance(error, jobs.QueueFullError):
        answer = refusal(request, 503, str(error))
        answer.headers["Retry-After"] = "30"
        return answer
    return refusal(request, 400 if isinstance(error, InputError) else 500, str(error))


@blueprint.get("/forecasts")
def _forecasts() -> dict[str, Any]:
    return {"format": 1, "forecasts": [_described(name) for name in library.entries()]}


@blueprint.post("/plan")
def _plan() -> Response:
    asked = _asked()
    tables, label = _tables(asked.get("scenario"))
    scenario = build_scenario(tables, label, overrides=_overrides(asked.get("overrides")))
    name = _forecast_name(asked.get("forecast"))

    def work(progress: Progress) -> planning.AnyResult:
        return planning.plan(scenario, library.open_forecast(name) if name else None, progress=progress)

    key = ("api", name, library.state_of(name or ""), scenario.model_dump_json())
    return Response(_in_turn(key, work).model_dump_json(), mimetype="application/json")


def _in_turn(key: tuple[object, ...], work: Callable[[Progress], planning.AnyResult]) -> planning.AnyResult:
    has_hung_up = request.environ.get("waitress.client_disconnected", lambda: False)
    with jobs.wanted(key, work) as (job, wait):
        if not wait(_PROMPT_S):
            if not _waiting.acquire(blocking=False):
                raise jobs.QueueFullError
            try:
                while not wait(1.0):
                    if has_hung_up():
                        abort(408)
            finally:
                _waiting.release()
    if job.value is None:
        raise job.error or SeawardError(job.problem)
    return job.value


def _asked() -> dict[str, Any]:
    """The request's keys, from JSON, a form, or a bare scenario with the rest in the address."""
    body = request.get_data()
    asked: dict[str, Any] = request.args.to_dict()
    if request.mimetype == "multipart/form-data" or body.startswith(tuple(f"{k}=".encode() for k in _KEYS)):
        asked |= request.form.to_dict()
        asked |= {key: parse_toml(file.read(), _LABEL) for key, file in request.files.items()}
    elif request.is_json or body.lstrip().startswith(b"{"):
        found = _json(body, "The body")
        asked |= {"scenario": found} if "format" in found and "scenario" not in found else found
    elif body.strip():
        asked["scenario"] = parse_toml(body, _LABEL)
    if unknown := sorted(asked.keys() - {*_KEYS, "format"}):
        raise InputError(f"{shown(unknown[0])} is not a key of the request; {nearest(unknown[0], _KEYS)}.")
    if asked.get("format", 1) not in (1, "1"):
        raise InputError("This Seaward takes requests of format 1. Leave format out, or upgrade Seaward.")
    return asked


def _json(text: str | bytes, label: str) -> dict[str, Any]:
    try:
        found = json.loads(text)
        json.dumps(found, ensure_ascii=False, allow_nan=False).encode()
    except (ValueError, RecursionError) as error:
        raise InputError(f"{label} is not valid JSON: {error}. Mend it there.") from None
    if not isinstance(found, dict) or _depth(found) > 20:
        raise InputError(f'{label} is not a plain JSON object. Send {{"scenario": …, "forecast": …}}.')
    return found


def _depth(value: object) -> int:
    depth, level = 0, [value]
    while level := [each for each in level if isinstance(each, dict | list)]:
        level = [inner for each in level for inner in (each.values() if isinstance(each, dict) else each)]
        depth += 1
    return depth


def _tables(scenario: object) -> tuple[dict[str, Any], str]:
    if isinstance(scenario, dict):
        return scenario, _LABEL
    if not (isinstance(scenario, str) and scenario.strip()):
        raise InputError("Give scenario: an object, TOML text, or the name of a saved scenario.")
    if scenario.lstrip().startswith("{"):
        return _json(scenario, _LABEL), _LABEL
    names = SCENARIOS.entries()
    for name in (start + scenario + end for start in ("", SAMPLE) for end in ("", ".toml")):
        if name in names:
            return SCENARIOS.read(name)[0], name.removeprefix(SAMPLE)
    if "=" not in scenario:
        abort(404, f"No saved scenario is named {shown(scenario)}; {nearest(scenario[:200], names)}.")
    return parse_toml(scenario.encode(), _LABEL), _LABEL


def _overrides(given: object) -> dict[str, object] | None:
    if isinstance(given, str):
        given = _json(given, "overrides") if given.lstrip().startswith("{") else [given]
    if isinstance(given, list) and all(isinstance(each, str) and "=" in each for each in given):
        return dict(map(parse_override, given))
    if given is None or isinstance(given, dict):
        return given
    raise InputError('overrides: give an object of dotted keys, such as {"prices.fuel_per_t": 700}.')


def _forecast_name(given: object) -> str | None:
    if given is None:
        return None
    if not isinstance(given, str):
        raise InputError("forecast: give a name or an id as text. GET /api/forecasts lists them.")
    names = library.entries()
    for name in (given, SAMPLE + given):
        if name in names:
            return name
    for name in names:
        with suppress(InputError):
            if library.summary(name)[1].id == given:
                return name
    raise NotFound(f"No forecast has the name or id {shown(given)}. GET /api/forecasts lists them.")


def _described(name: str) -> dict[str, Any]:
    try:
        return {"name": name, **library.summary(name)[1].model_dump(mode="json")}
    except InputError as error:
        return {"name": name, "error": str(error)}
