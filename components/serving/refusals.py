"""Refusals, in the form that the asker reads."""

import json

from werkzeug import Request, Response
from werkzeug.exceptions import HTTPException


def refusal(request: Request, status: int, words: str, **more: object) -> Response:
    """Plain words for a person, and else JSON. The scenario form looks for `problem`."""
    if wants_a_page(request):
        return Response(words, status, mimetype="text/plain")
    key = "problem" if request.path.startswith("/editor/") else "error"
    return Response(json.dumps({key: words, **more}), status, mimetype="application/json")


def no_room(cause: OSError) -> HTTPException:
    """For a request that the server's disk would not take."""
    error = HTTPException(
        f"Nothing was saved, as the server's disk refused it: {cause.strerror}. Check free space and "
        "permissions in its data folder and its temporary folder."
    )
    error.code = 507
    return error


def wants_a_page(request: Request) -> bool:
    """Whether a browser is opening this address."""
    return "text/html" in request.headers.get("Accept", "") and not request.path.startswith("/api/")
