"""The bridge's addresses. Each is there twice: under /bridge, and under a vessel's own link."""

import gzip
import hashlib
import json
import logging
from collections.abc import Callable
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, g, render_template, request
from werkzeug.exceptions import HTTPException

from components.bridge import weather
from components.bridge.choice import Choice, forecast_for
from components.bridge.state import describe
from components.map.view import parse_area
from routing import bridges
from routing.errors import InputError
from routing.geo.sphere import Area

blueprint = Blueprint("bridge", __name__, url_prefix="/bridge", template_folder="templates")

_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_KEEP = "private, max-age=31536000, immutable"
_REVOKED = "This link has been revoked, or was never valid. Ask the planners for a new one."
_View = Callable[..., Response]


def _route(rule: str) -> Callable[[_View], _View]:
    return lambda view: blueprint.get(rule)(blueprint.get(f"/link/<token>{rule}")(view))


@blueprint.url_value_preprocessor
def _take_token(_endpoint: str | None, values: dict[str, Any] | None) -> None:
    g.token = (values or {}).pop("token", None)


@blueprint.before_request
def _find_vessel() -> None:
    """A link decides its vessel alone, whatever else the address says."""
    g.vessel = (request.args.get("vessel") or None) if g.token is None else bridges.vessel_of(g.token)
    if g.token is not None and g.vessel is None:
        abort(410, _REVOKED)


@blueprint.errorhandler(Exception)
def _dark_error(error: Exception) -> tuple[str, int, dict[str, str]]:
    """The usual error pages are white."""
    status, words = 500, "Seaward could not answer. This screen tries again by itself."
    if isinstance(error, HTTPException):
        status, words = error.code or 500, error.description or words
    else:
        logging.getLogger(__name__).error("The bridge could not be answered", exc_info=error)
    return render_template("bridge_error.html", words=words), status, {"Cache-Control": "no-store"}


@_route("")
@_route("/")
def _page() -> Response:
    base = request.script_root + ("/bridge" if g.token is None else f"/bridge/link/{g.token}")
    page = render_template("bridge.html", base=base, version=_version(), is_link=g.token is not None)
    return _packed(page, "text/html", "no-store")


@_route("/static/<_version>/<name>")
def _static(_version: str, name: str) -> Response:
    if name not in _files():
        abort(404)
    response = _packed(_files()[name], _TYPES[Path(name).suffix], _KEEP)
    if name == "worker.js":
        response.headers["Service-Worker-Allowed"] = request.script_root + request.path.split("/static/")[0]
    return response


@_route("/state")
def _state() -> Response:
    """The clock, and the rest only if it differs from what the page has."""
    now, publication = datetime.now(UTC), _publication()
    state = describe(forecast_for(publication, now).info, publication)
    state |= {"vessel": g.vessel, "vessels": bridges.vessels() if g.token is None else []}
    digest = hashlib.sha256(json.dumps(state).encode()).hexdigest()[:16]
    answer = {"now": now.timestamp(), "version": _version(), "digest": digest}
    return _json(answer if request.args.get("have") == digest else answer | {"state": state}, "no-store")


@_route("/frame")
def _frame() -> Response:
    time_s = request.args.get("time", type=int)
    if time_s is None:
        abort(400, "Give the time in Unix seconds.")
    name, info = _forecast()
    return _packed(weather.frame(name, info.id, _area(), time_s), "application/octet-stream", _KEEP)


@_route("/point")
def _point() -> Response:
    lat, lon = (request.args.get(key, float("nan"), type=float) for key in ("lat", "lon"))
    if not (abs(lat) <= 90 and abs(lon) <= 720):
        abort(400, "Give lat and lon in degrees.")
    return _json(weather.point(_forecast().name, lat, lon), _KEEP)


@_route("/land")
def _land() -> Response:
    return _packed(weather.land(_area()), "application/json", _KEEP)


def _publication() -> bridges.Publication | None:
    try:
        return bridges.published(g.vessel) if g.vessel else None
    except InputError:  # its message may name files, which are not a link's business
        logging.getLogger(__name__).exception("The plan of %s could not be read", g.vessel)
        abort(503, "The published plan cannot be read. Ask the planners to publish it again.")


def _forecast() -> Choice:
    choice = forecast_for(_publication(), datetime.now(UTC))
    if choice.info.id != request.args.get("forecast"):
        abort(409, "Another forecast has taken this one's place.")
    return choice


def _area() -> Area:
    try:
        return parse_area(request.args.get("area", ""))
    except ValueError:
        abort(400, "Give the area as south,west,north,east.")


@cache
def _files() -> dict[str, bytes]:
    folder = Path(__file__).with_name("static")
    return {path.name: path.read_bytes() for path in sorted(folder.iterdir()) if path.suffix in _TYPES}


@cache
def _version() -> str:
    return hashlib.sha256(b"".join(_files().values())).hexdigest()[:10]


def _json(content: object, cache_control: str) -> Response:
    return _packed(json.dumps(content, separators=(",", ":")), "application/json", cache_control)


def _packed(content: str | bytes, mimetype: str, cache_control: str) -> Response:
    """Compressed here, as the app's own compression passes over frames."""
    body = content.encode() if isinstance(content, str) else content
    headers = {"Cache-Control": cache_control, "Vary": "Accept-Encoding", "Referrer-Policy": "no-referrer"}
    if request.accept_encodings["gzip"]:
        body, headers["Content-Encoding"] = gzip.compress(body), "gzip"
    return Response(body, mimetype=mimetype, headers=headers)
