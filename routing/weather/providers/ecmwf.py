"""ECMWF's open data. Its client finds each field; the service has only global ones, so they are cut here."""

import json
import logging
from collections.abc import Iterator
from datetime import datetime
from types import SimpleNamespace
from typing import Any

from routing.geo.sphere import Area
from routing.weather.providers.areas import whole_degrees
from routing.weather.providers.messages import cut, split
from routing.weather.providers.provider import DEFAULT_MEMBERS, Order, Provider
from routing.weather.providers.runs import fetch_newest, recent_runs, steps_to
from routing.weather.providers.web import BadAnswerError, NotPublishedError, Service, Web

SERVICE = Service(
    name="ECMWF",
    credit="Based on data from ECMWF (www.ecmwf.int), licensed under CC BY 4.0 "
    "(creativecommons.org/licenses/by/4.0).",
    address="https://data.ecmwf.int/forecasts",
    variable="SEAWARD_ECMWF_URL",
)
_WAVES, _WIND = ["swh", "pp1d", "mwd"], ["10u", "10v"]
_THREE_HOURLY_TO_H, _MOST_HOURS = 144, 240

# The client would log a missing field on standard error, beside our own message.
logging.getLogger("ecmwf.opendata").addHandler(logging.NullHandler())


def _fetch(web: Web, order: Order) -> str:
    client, area = _client(web), whole_degrees(order.area)
    # Since IFS cycle 50r1 the ensemble's files have no control: the single forecast is that.
    requests: list[dict[str, Any]] = [
        {"stream": stream, "type": "pf", "param": fields, "number": list(range(1, order.members))}
        for stream, fields in (("waef", _WAVES), ("enfo", _WIND))
        if order.members > 1
    ]
    requests += [
        {"stream": "wave", "type": "fc", "param": _WAVES},
        {"stream": "oper", "type": "fc", "param": _WIND},
    ]

    def download(run: datetime, step: int) -> Iterator[bytes]:
        when = {"date": f"{run:%Y%m%d}", "time": run.hour, "step": step}
        places = [place for request in requests for place in _locate(client, request | when)]
        return (_field(web, *place, area) for place in places)

    steps = steps_to(order.hours, 6 if order.members > 1 else 3, _THREE_HOURLY_TO_H)
    runs = [run for run in recent_runs(6) if run.hour % 12 == 0 or steps[-1] <= _THREE_HOURLY_TO_H]
    return fetch_newest(web, order, runs, steps, download, len(_WAVES + _WIND) * order.members)


def _client(web: Web) -> Any:
    """ECMWF's client, asking through `web`: alone it has no time-out, and retries for 17 hours."""
    from ecmwf.opendata import Client

    def get(url: str, **_: object) -> SimpleNamespace:
        lines = web.get(url, _check_index).body.splitlines()
        return SimpleNamespace(iter_lines=lambda: lines, raise_for_status=lambda: None)

    client = Client(source=web.address, maximum_retries=1)
    client.session = SimpleNamespace(get=get)
    return client


def _check_index(body: bytes) -> None:
    try:
        lengths = [json.loads(line)["_length"] for line in body.splitlines()]
    except (ValueError, KeyError, TypeError):
        lengths = []
    if not lengths:
        raise BadAnswerError("sent a web page or a cut-off file in place of an index")


def _locate(client: Any, request: dict[str, Any]) -> list[tuple[str, int, int]]:
    """The address, offset and length of each field."""
    try:
        # `retrieve` would go on to download: printing on standard output, and with no way to cancel.
        found = client._get_urls(request, use_index=True).urls
    except ValueError:  # none of the fields is in the index
        raise NotPublishedError from None
    places = [(url, offset, length) for url, parts in found for offset, length in parts]
    if len(places) < len(request["param"]) * len(request.get("number", [0])):
        raise NotPublishedError
    return places


def _field(web: Web, url: str, offset: int, length: int, area: Area | None) -> bytes:
    def read(body: bytes) -> bytes:
        return b"".join(cut(message, area) if area else message for message in split(body))

    part = {"Range": f"bytes={offset}-{offset + length - 1}", "Accept-Encoding": "identity"}
    return web.get(url, read, part).read


SINGLE = Provider(
    "ECMWF IFS",
    "Global, 0.25°, to 10 days. Five days are a download of about 170 MB, whatever the area.",
    SERVICE,
    _fetch,
    _MOST_HOURS,
)
ENSEMBLE = Provider(
    "ECMWF ensemble",
    f"Global, 0.25°, to 10 days, {DEFAULT_MEMBERS} of 51 members. "
    "Five days are a download of about 1 GB, whatever the area.",
    SERVICE,
    _fetch,
    _MOST_HOURS,
    most_members=51,
)
