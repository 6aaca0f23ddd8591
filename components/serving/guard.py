"""Every request passes here before any page, and every response after."""

import base64
from collections.abc import Iterable, Sequence
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug import Request, Response
from werkzeug.exceptions import HTTPException

from components.serving import limits, login
from components.serving.access import SESSION_COOKIE, Access
from components.serving.guessing import TooSoonError
from components.serving.refusals import refusal, wants_a_page

BRIDGE_LINKS = "/bridge/link/"
"""Readable without the password: each address under it holds a token, which its page checks."""
HEALTH = "/healthz"
_READING = ("GET", "HEAD")
_POLICY = (
    "default-src 'self'; script-src {scripts}; "
    "style-src 'self' 'unsafe-inline'; "  # Dash and Plotly write their styles into the page
    "img-src 'self' data: blob:; font-src 'self' data:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


class Guard:
    """WSGI middleware. `script_hashes` name the inline scripts that may run."""

    def __init__(self, inner: WSGIApplication, access: Access, script_hashes: Sequence[str]) -> None:
        self._inner, self._access = inner, access
        self._headers = {
            "Content-Security-Policy": _POLICY.format(scripts=" ".join(["'self'", *script_hashes])),
            "X-Content-Type-Options": "nosniff",
            "X-Frame-Options": "DENY",
            "Referrer-Policy": "same-origin",
            "Cross-Origin-Resource-Policy": "same-origin",
            "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
        }

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        def start(status: str, headers: list[tuple[str, str]], *failure: Any) -> Any:
            own = {name.lower() for name, _ in headers}
            added = [pair for pair in self._headers.items() if pair[0].lower() not in own]
            return start_response(status, headers + added, *failure)

        request = Request(environ, populate_request=False)
        try:
            answer = self._instead(request)
        except HTTPException as error:
            answer = refusal(request, error.code or 400, error.description or error.name)
        return (answer or self._inner)(environ, start)

    def _instead(self, request: Request) -> Response | None:
        """The response to a request that is not to reach the pages."""
        if not self._access.answers_to(request.headers.get("Host", "")):
            words = "Seaward does not answer to this host name. Whoever runs it can add it with --allow-host."
            return refusal(request, 400, words)
        if request.method not in _READING and _is_cross_site(request):
            return refusal(request, 403, "Seaward takes no changes from other sites. Use its own pages.")
        request.max_content_length = most = limits.most_bytes(request.path)
        if (request.content_length or 0) > most:
            return refusal(request, 413, f"The request is over {most / 1e6:g} MB. Send a smaller one.")
        if request.path == login.PATH:
            return login.respond(self._access, request)
        if not self._access.has_password or _is_open_to_all(request):
            return None
        return self._unless_known(request)

    def _unless_known(self, request: Request) -> Response | None:
        if self._access.is_session(request.cookies.get(SESSION_COOKIE)):
            return None
        password = _password_in(request)
        try:
            if password is not None and login.is_right(self._access, request, password):
                return None
        except TooSoonError as error:
            answer = refusal(request, 429, str(error))
            answer.headers["Retry-After"] = str(error.wait_s)
            return answer
        if request.method in _READING and wants_a_page(request):
            return login.to_login(request)
        if request.path.startswith("/api/"):
            answer = refusal(request, 401, "Give the server's password, by HTTP Basic or as a Bearer token.")
            answer.headers["WWW-Authenticate"] = 'Basic realm="Seaward", charset="UTF-8"'
        else:  # to Basic, a browser would open a dialog of its own
            answer = refusal(
                request, 401, "You are logged out. Reload the page to log in; your work is kept."
            )
            answer.headers["WWW-Authenticate"] = 'Bearer realm="Seaward"'
        return answer


def _is_open_to_all(request: Request) -> bool:
    is_link = request.path.startswith(BRIDGE_LINKS) and ".." not in request.path.replace("\\", "/").split("/")
    return request.method in _READING and (is_link or request.path == HEALTH)


def _is_cross_site(request: Request) -> bool:
    """Browsers send one of these headers with every write. Other systems send neither."""
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    origin = request.origin
    return origin is not None and origin.partition("://")[2].lower() != request.headers["Host"].lower()


def _password_in(request: Request) -> bytes | None:
    scheme, _, given = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "basic":
        try:
            return base64.b64decode(given).partition(b":")[2]
        except ValueError:
            return b""
    return given.strip().encode("latin-1", "replace") if scheme.lower() == "bearer" else None
