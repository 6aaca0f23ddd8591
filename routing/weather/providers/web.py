"""HTTP for every provider: identified, timed out, paced, and retried a few times."""

import os
import random
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from itertools import islice
from typing import Generic, Self, TypeVar

import requests

from routing.errors import InputError
from routing.progress import Progress
from routing.version import __version__

TIMEOUTS_S = (10.0, 60.0)
"""To connect, and for each further piece of an answer."""
RETRY_WAITS_S = (2.0, 8.0, 30.0)
LONGEST_WAIT_S = 300.0
LARGEST_ANSWER_BYTES = 500_000_000
_WORTH_RETRYING = (408, 500, 502, 503, 504)
_TICK_S = 0.25

T = TypeVar("T")


@dataclass(frozen=True)
class Service:
    """A weather service. `name` is how `ForecastInfo.source` calls it."""

    name: str
    credit: str
    address: str
    variable: str
    """The environment variable that replaces the address."""
    pause_s: float = 0.0
    """What it asks for between requests. A mirror is not paced."""
    too_early: bytes = b""
    """Lower-case words that mark a refusal as meaning only that a run has not begun."""
    limit_status: int = HTTPStatus.TOO_MANY_REQUESTS
    """Its own way to say that there are too many requests."""


@dataclass(frozen=True)
class Answer(Generic[T]):
    """A whole response, and what was read from its body."""

    status: int
    headers: Mapping[str, str]
    body: bytes
    read: T


class NotPublishedError(Exception):
    """The service does not have this, or not yet."""


class BadAnswerError(Exception):
    """A fault that may pass. Its text follows the service's name in a sentence."""

    def __init__(self, what: str, retry_after_s: float = 0.0) -> None:
        super().__init__(what)
        self.retry_after_s = retry_after_s


def seconds_until(http_date: str) -> float:
    """From now to the time in a header; 0 if that is past or unreadable."""
    try:
        when = parsedate_to_datetime(http_date)
    except ValueError:
        return 0.0
    return max((when.replace(tzinfo=when.tzinfo or UTC) - datetime.now(UTC)).total_seconds(), 0.0)


def user_agent() -> str:
    """The program, and how the service can reach whoever runs it."""
    contact = " ".join(os.environ.get("SEAWARD_CONTACT", "").split())
    contact = contact.encode("ascii", "backslashreplace").decode()
    return f"Seaward/{__version__} (weather routing for supply vessels) {contact}".strip()


class Web:
    """One fetch's requests to one service, one at a time. Progress is told throughout, so it can cancel."""

    def __init__(self, service: Service, progress: Progress) -> None:
        self.service, self._progress = service, progress
        self.address = (os.environ.get(service.variable, "").strip() or service.address).rstrip("/")
        if not self.address.startswith(("http://", "https://")):
            raise InputError(f"{service.variable} is not a web address. Begin it with https://, or unset it.")
        self._pause_s = service.pause_s if self.address == service.address else 0.0
        self._stage, self._share, self._next_s, self._reached = f"Asking {service.name}", 0.0, 0.0, False
        self._session = requests.Session()
        self._session.headers["User-Agent"] = user_agent()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._session.close()

    def report(self, stage: str, share: float) -> None:
        """Tell how far the fetch has come."""
        self._stage, self._share = stage, share
        self._progress(stage, share)

    def get(
        self,
        url: str,
        read: Callable[[bytes], T],
        headers: Mapping[str, str] | None = None,
        kept: bytes = b"",
    ) -> Answer[T]:
        """Ask until `read` takes the body without raising BadAnswerError, or the tries run out.

        `kept` is an earlier body, which stands if the service says that it has not changed.
        """
        name, waits_s = self.service.name, iter(RETRY_WAITS_S)
        while True:
            self._wait(self._next_s - time.monotonic(), self._stage)
            try:
                return self._ask(url, read, headers or {}, kept)
            except BadAnswerError as error:
                fault = error
            except requests.RequestException as error:
                fault = self._explain(error)
            finally:
                self._next_s = time.monotonic() + self._pause_s
            if fault.retry_after_s > LONGEST_WAIT_S:
                minutes = fault.retry_after_s / 60
                raise InputError(
                    f"{name} {fault}, and asks for a pause of {minutes:.0f} minutes. Fetch after that."
                )
            if (wait_s := next(waits_s, None)) is None:
                raise InputError(
                    f"{name} {fault}, at the last of {len(RETRY_WAITS_S) + 1} tries. Nothing was saved. "
                    "Try again later, or choose another provider."
                )
            wait_s = max(wait_s * random.uniform(1.0, 1.25), fault.retry_after_s)
            self._wait(wait_s, f"{name} {fault}; trying again after {wait_s:.0f} s")

    def _ask(
        self, url: str, read: Callable[[bytes], T], headers: Mapping[str, str], kept: bytes
    ) -> Answer[T]:
        with self._session.get(url, headers=headers, timeout=TIMEOUTS_S, stream=True) as response:
            self._reached = True
            self._check_status(response, headers)
            body = bytearray()
            for chunk in response.iter_content(1 << 16):
                body += chunk
                self._progress(self._stage, self._share)
                if len(body) > LARGEST_ANSWER_BYTES:
                    raise InputError(
                        f"{self.service.name} sent over {LARGEST_ANSWER_BYTES / 1e6:.0f} MB in one answer, "
                        f"which no forecast needs. Check the address {self.address}."
                    )
        whole = kept if response.status_code == HTTPStatus.NOT_MODIFIED else bytes(body)
        return Answer(response.status_code, response.headers, whole, read(whole))

    def _check_status(self, response: requests.Response, asked: Mapping[str, str]) -> None:
        status, name = response.status_code, self.service.name
        if status in (HTTPStatus.NOT_FOUND, HTTPStatus.NO_CONTENT) or self._is_too_early(response):
            raise NotPublishedError
        is_limited = status in (HTTPStatus.TOO_MANY_REQUESTS, self.service.limit_status)
        if is_limited or status in _WORTH_RETRYING:
            after = response.headers.get("Retry-After", "").strip()
            state = "is limiting requests" if is_limited else "is out of order"
            raise BadAnswerError(
                f"{state} (HTTP {status})", float(after) if after.isdecimal() else seconds_until(after)
            )
        if status >= 300 and not (status == HTTPStatus.NOT_MODIFIED and "If-Modified-Since" in asked):
            raise InputError(
                f"{name} refused the request (HTTP {status}). Check that SEAWARD_CONTACT holds your e-mail "
                f"address and that {self.address} is still in service, or choose another provider."
            )
        if "Range" in asked and status != HTTPStatus.PARTIAL_CONTENT:
            raise InputError(
                f"{self.address} sent something else than the part of a file that was asked for. Log in to "
                f"the network if it needs that, or set {self.service.variable} to a mirror with byte ranges."
            )

    def _is_too_early(self, response: requests.Response) -> bool:
        if response.status_code != HTTPStatus.FORBIDDEN or not self.service.too_early:
            return False
        return self.service.too_early in b"".join(islice(response.iter_content(4096), 16)).lower()

    def _explain(self, error: requests.RequestException) -> BadAnswerError:
        """A fault to try again after. One that waiting will not mend is raised."""
        where = f"{self.service.name} at {self.address}"
        if isinstance(error, requests.ReadTimeout):
            return BadAnswerError("did not answer in time")
        if isinstance(error, requests.exceptions.SSLError) and not self._reached:
            raise InputError(
                f"No secure connection could be made to {where}. Check the computer's clock; behind a "
                "company's proxy, set REQUESTS_CA_BUNDLE to its certificate."
            ) from None
        inner = (cause for wrapped in error.args for cause in getattr(wrapped, "args", ()))
        dropped = any(isinstance(cause, ConnectionResetError) for cause in inner)
        if self._reached or dropped:
            return BadAnswerError("broke off the download")
        raise InputError(
            f"{where} cannot be reached. Check the network connection, and HTTPS_PROXY if you need a proxy."
        ) from None

    def _wait(self, wait_s: float, stage: str) -> None:
        end_s = time.monotonic() + wait_s
        while (left_s := end_s - time.monotonic()) > 0:
            self._progress(stage, self._share)
            time.sleep(min(left_s, _TICK_S))
