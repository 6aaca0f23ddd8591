"""Who may use the server: the names it answers to, its password, and the sessions that prove it."""

import hashlib
import hmac
import ipaddress
import os
import re
import socket
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from itsdangerous import BadData, TimestampSigner

from components.serving.guessing import Guesses
from routing.errors import InputError

SESSION_COOKIE = "seaward-session-1"
SESSION_S = 30 * 86400
_SHORTEST_PASSWORD = 8
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d{1,5})?", re.ASCII)


class Access:
    """The rules of one server. It cannot be made for an address that others reach, without a password."""

    def __init__(
        self, host: str = "127.0.0.1", password: str | None = None, allowed_hosts: Sequence[str] = ()
    ) -> None:
        self._is_private = _is_loopback(host)
        if password is None and not self._is_private:
            raise InputError(
                f"--host {host} lets other machines in, so it needs a password. Set SEAWARD_PASSWORD or give "
                "--password-file; or leave out --host to serve this machine alone."
            )
        if password is not None and len(password) < _SHORTEST_PASSWORD:
            raise InputError(f"The password is too short. Use at least {_SHORTEST_PASSWORD} characters.")
        self._password = None if password is None else password.encode(errors="surrogateescape")
        self._names = {host.lower(), *map(_allowed_name, allowed_hosts)}
        if not self._is_private:
            self._names.add(socket.gethostname().lower())
        self.guesses = Guesses()

    @property
    def has_password(self) -> bool:
        """Whether users must log in."""
        return self._password is not None

    def answers_to(self, host_header: str) -> bool:
        """A foreign site can point its own name at this server, but cannot make a bare address its name."""
        name = _host_name(host_header)
        return name is not None and (
            name in self._names or _is_loopback(name) or (not self._is_private and _address(name) is not None)
        )

    def is_password(self, given: bytes) -> bool:
        """Compares digests, so that the time taken tells nothing, not even the length."""
        return self._password is not None and hmac.compare_digest(
            hashlib.sha256(given).digest(), hashlib.sha256(self._password).digest()
        )

    def new_session(self) -> str:
        """The cookie for one who gave the password."""
        return self._signer.sign(os.urandom(12).hex()).decode()

    def is_session(self, cookie: str | None) -> bool:
        """Whether a cookie came from `new_session`, under this password, and has not run out."""
        with suppress(BadData):
            return bool(cookie and self.has_password and self._signer.unsign(cookie, SESSION_S))
        return False

    @cached_property
    def _signer(self) -> TimestampSigner:
        """Keyed by the password, so that sessions outlive a restart and end with a new password."""
        key = hashlib.pbkdf2_hmac("sha256", self._password or b"", SESSION_COOKIE.encode(), 600_000)
        return TimestampSigner(key, digest_method=hashlib.sha256)


def read_password(file: Path | None) -> str | None:
    """The first line of the file, or else SEAWARD_PASSWORD. Never an argument, which other users can list."""
    if file is None:
        return os.environ.get("SEAWARD_PASSWORD") or None
    try:
        return file.read_text(encoding="utf-8-sig").partition("\n")[0].strip()
    except OSError as error:
        raise InputError(f"--password-file {file}: {error.strerror}. Check the path.") from None
    except UnicodeDecodeError:
        raise InputError(f"--password-file {file} is not UTF-8 text. Save it as UTF-8.") from None


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    with suppress(ValueError):
        return ipaddress.ip_address(name)
    return None


def _is_loopback(name: str) -> bool:
    address = _address(name)
    return address.is_loopback if address else name.lower() == "localhost"


def _host_name(header: str) -> str | None:
    found = _HOST.fullmatch(header.lower())
    return (found[1] or found[2]).removesuffix(".") if found else None


def _allowed_name(text: str) -> str:
    name = text.lower() if _address(text) else _host_name(text)
    if name is None:
        raise InputError(f"--allow-host {text}: give one host's name alone, such as seaward.example.com.")
    return name
