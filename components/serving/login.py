"""The login page. It needs no script: browsers carry a #fragment through redirects and the form."""

import logging
import re
from pathlib import Path
from string import Template
from urllib.parse import quote, urlencode

from werkzeug import Request, Response
from werkzeug.utils import redirect

from components.serving.access import SESSION_COOKIE, SESSION_S, Access
from components.serving.guessing import TooSoonError

PATH = "/login"
_OWN_ADDRESS = re.compile(r"/(?!/)[!-\[\]-~]*")  # browsers read // and /\ as another host
_ASK = """<label for="password">Password</label>
<input id="password" name="password" type="password" autocomplete="current-password" aria-describedby="notice"
 required autofocus>
<p id="notice" role="alert">{notice}</p>
<button>Log in</button>
<p class="hint">Whoever runs this server has the password.</p>"""
_LEAVE = """<p>You are logged in. <a href="/">Go to the plans</a></p>
<button name="leave" value="1">Log out</button>"""

_log = logging.getLogger(__name__)


def to_login(request: Request) -> Response:
    """Send a browser to log in, and then back to where it was going."""
    back = quote(request.path) + (
        f"?{request.query_string.decode('latin-1')}" if request.query_string else ""
    )
    return redirect(PATH + ("" if back == "/" else f"?{urlencode({'next': back})}"), 303)


def is_right(access: Access, request: Request, password: bytes) -> bool:
    """Judge one guess. Raises TooSoonError."""
    found = access.guesses.attempt(request.remote_addr or "", lambda: access.is_password(password))
    if not found:
        _log.warning("Wrong password from %s", request.remote_addr)
    return found


def respond(access: Access, request: Request) -> Response:
    """Show the form, or act on it."""
    wanted = request.args.get("next", "")
    onward = redirect(wanted if _OWN_ADDRESS.fullmatch(wanted) else "/", 303)
    if not access.has_password:
        return onward
    if request.method != "POST":
        if not access.is_session(request.cookies.get(SESSION_COOKIE)):
            return _page(_ASK.format(notice=""))
        return onward if wanted else _page(_LEAVE)
    if "leave" in request.form:
        again = redirect(PATH, 303)
        again.delete_cookie(SESSION_COOKIE)
        return again
    try:
        if not is_right(access, request, request.form.get("password", "").encode()):
            return _page(_ASK.format(notice="That is not the password. Try again."), 403)
    except TooSoonError as error:
        page = _page(_ASK.format(notice=error), 429)
        page.headers["Retry-After"] = str(error.wait_s)
        return page
    is_secure = request.is_secure or (request.origin or "").startswith("https:")
    onward.set_cookie(
        SESSION_COOKIE, access.new_session(), SESSION_S, secure=is_secure, httponly=True, samesite="Lax"
    )
    return onward


def _page(form: str, status: int = 200) -> Response:
    """Whole in itself, as nothing else is served before logging in."""
    here = Path(__file__).resolve()
    mark = (here.parents[2] / "assets" / "favicon.svg").read_text(encoding="utf-8")
    text = Template(here.with_suffix(".html").read_text(encoding="utf-8")).substitute(
        form=form, mark=f"data:image/svg+xml,{quote(mark)}"
    )
    return Response(text, status, {"Cache-Control": "no-store"}, mimetype="text/html")
