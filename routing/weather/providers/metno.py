"""MET Norway's Gribfiles 1.1: the newest waves, wind and current, for fixed regions of the coast."""

import hashlib
import json
import logging
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from http import HTTPStatus
from typing import NamedTuple
from urllib.parse import urlencode

import numpy as np

from routing.errors import InputError
from routing.folders import data_dir
from routing.geo.sphere import Area
from routing.storage import write_whole
from routing.weather.providers.areas import in_words
from routing.weather.providers.messages import split
from routing.weather.providers.provider import Order, Provider
from routing.weather.providers.runs import store
from routing.weather.providers.web import BadAnswerError, NotPublishedError, Service, Web, seconds_until

SERVICE = Service(
    name="MET Norway",
    credit="Based on data from MET Norway (api.met.no), licensed under CC BY 4.0 "
    "(creativecommons.org/licenses/by/4.0).",
    address="https://api.met.no/weatherapi/gribfiles/1.1",
    variable="SEAWARD_METNO_URL",
)
_DEFAULT_REGION = "n-northsea"
_CONTENTS = ("waves", "weather", "current")
_KEPT_FORMAT = 1


class _Region(NamedTuple):
    name: str
    area: Area
    contents: list[str]


def _fetch(web: Web, order: Order) -> str:
    web.report("Asking MET Norway for its regions", 0.0)
    region = _choose(_regions(_get(web, "locations", _regions, "list of regions")), order.area)
    stage = f"Fetching MET Norway, {region.name}"
    files: dict[str, Iterable[bytes]] = {}
    for content in region.contents:
        web.report(stage, len(files) / len(region.contents))
        query = urlencode({"area": region.name, "content": content})
        files[f"{content}.grb"] = [_get(web, f"?{query}", split, f"{content} file for {region.name}")]
    web.report(stage, 1.0)
    return store(files, order, lambda start: f"MET Norway {start:%Y-%m-%d %H}Z {region.name}")


def _regions(body: bytes) -> list[_Region]:
    """Those that have an outline and waves, from the service's GeoJSON."""
    regions = []
    try:
        for feature in json.loads(body)["features"]:
            offered = feature["properties"].get("collection", _CONTENTS)
            if "waves" in offered and (feature.get("geometry") or {}).get("type") == "Polygon":
                lon, lat = np.array(feature["geometry"]["coordinates"][0], dtype=float).T[:2].tolist()
                area = Area(min(lat), min(lon), max(lat), max(lon))
                name = str(feature.get("id") or feature["properties"]["id"])
                regions.append(_Region(name, area, [content for content in _CONTENTS if content in offered]))
    except (ValueError, LookupError, TypeError, AttributeError):
        regions = []
    if not regions:
        raise BadAnswerError("sent something else than its list of regions")
    return regions


def _choose(regions: list[_Region], area: Area | None) -> _Region:
    """The smallest region that holds the area."""

    def serves(region: _Region) -> bool:
        if area is None:
            return region.name == _DEFAULT_REGION
        box = region.area
        return (
            box.south <= area.south <= area.north <= box.north
            and box.west <= area.west <= area.east <= box.east
        )

    if serving := list(filter(serves, regions)):
        return min(serving, key=lambda r: (r.area.north - r.area.south) * (r.area.east - r.area.west))
    wanted = f"holds all of {in_words(area)}" if area else f"is called {_DEFAULT_REGION}"
    offered = ", ".join(f"{region.name} ({in_words(region.area)})" for region in regions)
    raise InputError(
        f"No region of MET Norway's {wanted}. Choose a global provider, or an area within one of: {offered}."
    )


def _get(web: Web, path: str, check: Callable[[bytes], object], what: str) -> bytes:
    """As the terms demand: nothing is asked for again before it expires, nor sent again unless it is new."""
    url = f"{web.address}/{path}"
    copy = data_dir() / "cache" / "metno" / hashlib.sha256(url.encode()).hexdigest()[:24]
    body, modified = b"", ""
    with suppress(OSError, ValueError, KeyError, BadAnswerError):  # no copy, or a damaged one
        head, _, kept = copy.read_bytes().partition(b"\n")
        if (notes := json.loads(head))["format"] == _KEPT_FORMAT:
            check(kept)
            if time.time() < notes["expires_s"]:
                return kept
            body, modified = kept, notes["modified"]
    try:
        answer = web.get(url, check, {"If-Modified-Since": modified} if modified else {}, body)
    except NotPublishedError:
        raise InputError(
            f"{web.address} has no {what} at present. Try again later, or choose another provider."
        ) from None
    if answer.status == HTTPStatus.NON_AUTHORITATIVE_INFORMATION:
        logging.getLogger(__name__).warning("Warning: MET Norway will soon close %s. Update Seaward.", url)
    if answer.status != HTTPStatus.NOT_MODIFIED:
        modified = answer.headers.get("Last-Modified", "")
    expires_s = time.time() + seconds_until(answer.headers.get("Expires", ""))
    notes = {"format": _KEPT_FORMAT, "expires_s": expires_s, "modified": modified}
    write_whole(copy, json.dumps(notes).encode() + b"\n" + answer.body)
    return answer.body


GRIBFILES = Provider(
    "MET Norway",
    "Norwegian waters, with current, about 3 days. A few MB for a coastal region. "
    "Its terms need a person's approval before first use.",
    SERVICE,
    _fetch,
)
