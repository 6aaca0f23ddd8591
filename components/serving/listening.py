"""Sets waitress up."""

import copy
import io
import ipaddress
from contextlib import suppress
from typing import Any, NoReturn
from wsgiref.types import WSGIApplication

from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import BaseWSGIServer, MultiSocketServer, create_server
from werkzeug.http import parse_cookie

from components.serving import limits
from components.serving.access import SESSION_COOKIE, Access
from components.serving.refusals import no_room
from routing.errors import InputError

_THREADS = 64  # most only wait for a job
_ANSWER_BYTES = 64 * 2**20  # held in memory, so that pages load from a server whose disk is full
_CONNECTIONS = 400  # a browser keeps six open, and Windows can watch 512


def listen(
    application: WSGIApplication, access: Access, host: str, port: int, proxy: str | None
) -> BaseWSGIServer | MultiSocketServer:
    """A server that is bound but not yet running. `proxy` is trusted to say who its clients are."""
    sockets: dict[int, Any] = {}
    trust = _trust_in(proxy) if proxy else {}
    try:
        server = create_server(
            application,
            sockets,
            host=host,
            port=port,
            threads=_THREADS,
            connection_limit=_CONNECTIONS,
            asyncore_use_poll=True,
            channel_request_lookahead=1,  # notices a caller that has hung up
            max_request_body_size=2 * limits.FILE_BYTES,  # below this, the guard refuses in better words
            outbuf_overflow=_ANSWER_BYTES,
            ident="Seaward",
            **trust,
        )
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot listen on {host}:{port}: {error}. Choose another with --host or --port."
        ) from None
    for listener in sockets.values():
        if isinstance(listener, BaseWSGIServer):
            listener.channel_class = _channel_for(access)
    return server


def _trust_in(proxy: str) -> dict[str, Any]:
    try:
        address = ipaddress.ip_address(proxy)
    except ValueError:
        raise InputError(f"--proxy {proxy}: give the proxy's IP address, such as 127.0.0.1.") from None
    return {"trusted_proxy": str(address), "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}


class _Lost(io.RawIOBase):
    def __init__(self, cause: OSError) -> None:
        self._cause = cause

    def readinto(self, _buffer: Any) -> NoReturn:
        raise no_room(self._cause)


class _Body(OverflowableBuffer):
    """If the disk refuses a body, the rest is passed over, so that its sender can be told why."""

    _failure: OSError | None = None

    def append(self, s: bytes) -> None:
        try:
            if self._failure is None:
                super().append(s)
        except OSError as error:
            self._failure = error

    def getfile(self) -> Any:
        try:
            return _Lost(self._failure) if self._failure else super().getfile()
        except OSError as error:
            return _Lost(error)

    def close(self) -> None:
        with suppress(OSError):  # closing tries once more to write
            super().close()


def _channel_for(access: Access) -> type[HTTPChannel]:
    """Waitress stores a whole body before the guard sees it, so only a user's forecast may be huge."""

    class Parser(HTTPRequestParser):
        def parse_header(self, header_plus: bytes) -> None:
            super().parse_header(header_plus)
            if self.body_rcv is not None:
                self.body_rcv.buf = _Body(self.adj.inbuf_overflow)
            if getattr(self, "path", "") == limits.FORECAST_UPLOAD:
                cookie = parse_cookie(self.headers.get("COOKIE")).get(SESSION_COOKIE)
                if not access.has_password or access.is_session(cookie):
                    self.adj = copy.copy(self.adj)
                    self.adj.max_request_body_size = limits.FORECAST_BYTES

    class Channel(HTTPChannel):
        parser_class = Parser

    return Channel
