"""Fits a Dash app for the network."""

import gzip
import json
from functools import lru_cache

import flask
from dash import Dash
from werkzeug import Response
from werkzeug.exceptions import BadRequestKeyError, HTTPException, MethodNotAllowed

from components.serving.access import Access
from components.serving.guard import BRIDGE_LINKS, HEALTH, Guard
from components.serving.refusals import no_room, refusal

SCRIPTS = "/_dash-component-suites/"
_NOT_PAGES = ("/api/", "/editor/", "/map/", BRIDGE_LINKS)


def protect(app: Dash, access: Access) -> None:
    """Put the guard before it, and have it answer monitors and explain its refusals."""
    server: flask.Flask = app.server
    server.wsgi_app = Guard(server.wsgi_app, access, app.csp_hashes())  # type: ignore[method-assign]
    server.add_url_rule(HEALTH, "health", lambda: ({"status": "ok"}, {"Cache-Control": "no-store"}))
    server.before_request(_refuse_strays)
    server.register_error_handler(HTTPException, _explain)
    server.register_error_handler(json.JSONDecodeError, _explain_bad_json)
    server.register_error_handler(OSError, _explain_full_disk)
    server.after_request(_compress_scripts_once)


def _refuse_strays() -> None:
    """Dash answers any unknown address with its page, which is no answer to a program."""
    request = flask.request
    if request.path.startswith(_NOT_PAGES) and request.url_rule and request.url_rule.rule == "/<path:path>":
        rules = flask.current_app.url_map.iter_rules()
        if any(rule.rule == request.path for rule in rules):
            raise MethodNotAllowed(["POST"], "This address takes POST.")
        flask.abort(404, "There is nothing at this address.")


def _explain(error: HTTPException) -> Response:
    is_missing = isinstance(error, BadRequestKeyError) and error.args
    words = f"The request lacks {error.args[0]}." if is_missing else error.description or error.name
    answer = refusal(flask.request, error.code or 500, words)
    answer.headers.extend(pair for pair in error.get_headers() if pair[0] != "Content-Type")
    return answer


def _explain_bad_json(error: json.JSONDecodeError) -> Response:
    if error.doc not in flask.request.form.values():  # then the fault is the server's
        raise error
    return refusal(flask.request, 400, f"A field of the request is not valid JSON: {error}.")


def _explain_full_disk(error: OSError) -> Response:
    """Flask holds an upload in a temporary file before any of our code sees it."""
    if flask.request.mimetype != "multipart/form-data":
        raise error
    return _explain(no_room(error))


def _compress_scripts_once(response: flask.Response) -> flask.Response:
    """Compressing Plotly anew would cost each new visitor more than their plan does."""
    request = flask.request
    if request.path.startswith(SCRIPTS) and response.status_code == 200 and request.accept_encodings["gzip"]:
        response.set_data(_compressed(response.get_data()))
        response.headers["Content-Encoding"] = "gzip"
        response.vary.add("Accept-Encoding")
    return response


@lru_cache(maxsize=40)
def _compressed(content: bytes) -> bytes:
    return gzip.compress(content, 6, mtime=0)
