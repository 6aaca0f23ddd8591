"""Routes from RTZ (1.0 to 1.2), RTZP and GPX files, which are told apart by their content."""

import re
from collections.abc import Sequence
from pathlib import Path, PurePath
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pydantic import BaseModel, ConfigDict

from routing.errors import InputError
from routing.geo.position import Axis, parse_degrees
from routing.geo.route_bundles import is_zip, unpack_routes
from routing.geo.xml_files import XmlReader
from routing.toml_files import shown, tidy_name

MAX_BYTES = 20 * 2**20
MAX_WAYPOINTS = 50_000
_MOST_LISTED = 40
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")


class Waypoint(BaseModel):
    """A position of a route. Its name is empty where the file gives none."""

    model_config = ConfigDict(frozen=True)
    name: str
    lat: float
    lon: float


class Route(BaseModel):
    """Waypoints in the order in which they were drawn."""

    model_config = ConfigDict(frozen=True)
    name: str
    waypoints: tuple[Waypoint, ...]


class SeveralRoutesError(InputError):
    """A file holds several routes, and not exactly one was chosen."""

    def __init__(self, message: str, names: Sequence[str]) -> None:
        super().__init__(message)
        self.names = list(names)
        """Every route, in the order by which they are numbered from 1."""


class _Listed(NamedTuple):
    """A route whose points are yet to be read."""

    name: str
    label: str
    points: list[Element]


def load_route(path: Path, choice: str | None = None, chooser: str = "--route") -> Route:
    """The route in the file at `path`, as `read_route` gives it."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the path.") from None
    return read_route(content, path.name, choice, chooser)


def read_route(content: bytes, label: str, choice: str | None = None, chooser: str = "--route") -> Route:
    """The one route in a file's content.

    Of several, `choice` gives the name, the number, or a part of the name; messages call it `chooser`.
    """
    if len(content) > MAX_BYTES:
        raise InputError(f"{label}: a route file is at most {MAX_BYTES // 2**20} MB. Export one route alone.")
    reader = XmlReader()
    documents = [(label, label, content)]
    if is_zip(content):
        documents = [(name, f"{name} in {label}", inner) for name, inner in unpack_routes(content, label)]
    routes = [
        route._replace(name=tidy_name(route.name) or PurePath(name).stem)
        for name, where, inner in documents
        for route in _routes_in(reader.read(inner, where), where)
    ]
    route = _choose(routes, label, choice, chooser)
    if len(route.points) > MAX_WAYPOINTS:
        raise InputError(
            f"{route.label}: it has {len(route.points):,} waypoints, and a route has at most "
            f"{MAX_WAYPOINTS:,}. Export it with fewer."
        )
    waypoints = (_waypoint(point, number, route.label) for number, point in enumerate(route.points, 1))
    return Route(name=route.name, waypoints=tuple(waypoints))


def _routes_in(root: Element, label: str) -> list[_Listed]:
    if root.tag == "route":
        name = next((info.get("routeName", "") for info in root.findall("routeInfo")), "")
        kinds = [[_Listed(name, label, root.findall("waypoints/waypoint"))]]
    elif root.tag == "gpx":
        name = root.findtext("metadata/name") or root.findtext("name", "")  # GPX 1.1, 1.0
        kinds = [
            [_Listed(line.findtext("name", ""), label, line.findall(points)) for line in root.findall(tag)]
            for tag, points in (("rte", "rtept"), ("trk", "trkseg/trkpt"))
        ] + [[_Listed(name, label, root.findall("wpt"))]]
    else:
        raise InputError(
            f"{label}: this XML file holds a {shown(root.tag)}, and is neither RTZ nor GPX. Export the "
            "route as one of those."
        )
    for kind in kinds:
        if routes := [route for route in kind if route.points]:
            return routes
    raise InputError(f"{label}: it holds no waypoints. Export the route again.")


def _choose(routes: list[_Listed], label: str, choice: str | None, chooser: str) -> _Listed:
    wanted = tidy_name(choice or "").casefold()
    fitting = (
        [route for route in routes if route.name.casefold() == wanted]
        or [route for number, route in enumerate(routes, 1) if wanted == str(number)]
        or [route for route in routes if wanted in route.name.casefold() and not wanted.isdigit()]
    )
    if len(fitting) == 1:
        return fitting[0]
    names = [route.name for route in routes]
    listing = "; ".join(f"{number} {shown(name)}" for number, name in enumerate(names[:_MOST_LISTED], 1))
    if len(names) > _MOST_LISTED:
        listing += f"; and {len(names) - _MOST_LISTED} more"
    cause = f"it holds {len(routes)} routes"
    if wanted:
        cause = f"{shown(choice)} fits {len(fitting) or 'none'} of its routes"
    raise SeveralRoutesError(
        f"{label}: {cause}: {listing}. Choose one with {chooser}, by its number or a part of its name.", names
    )


def _waypoint(point: Element, number: int, label: str) -> Waypoint:
    is_rtz = point.tag == "waypoint"
    name = tidy_name(point.get("name", "") if is_rtz else point.findtext("name", ""))
    position = point.find("position") if is_rtz else point
    keys = {} if position is None else position.attrib
    try:
        lat, lon = _degrees(keys.get("lat"), "latitude"), _degrees(keys.get("lon"), "longitude")
    except ValueError as error:
        which = f"waypoint {number}" + (f", {shown(name)}" if name else "")
        raise InputError(f"{label}: {which}: {error}.") from None
    return Waypoint(name=name, lat=lat, lon=lon)


def _degrees(text: str | None, axis: Axis) -> float:
    if text is None:
        raise ValueError(f"its {axis} is missing; add it, or export the route again")
    text = text.strip()
    if len(text) > 100:
        raise ValueError(f"{shown(text)} is not a {axis}; write it in decimal degrees")
    return parse_degrees(float(text) if _NUMBER.fullmatch(text) else text, axis)
