"""A route for the bridge: RTZ 1.2 (IEC PAS 61174-1) for an ECDIS, and GPX 1.1 for other plotters."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from routing.exchange.plain_text import plain
from routing.exchange.voyage import AUTHOR, Voyage, iso, stop_words
from routing.exchange.waypoints import Waypoint


def rtz(voyage: Voyage) -> bytes:
    """The waypoints and their schedule. A waypoint's leg and speed are those that lead to it."""
    route = Element("route", xmlns="http://www.cirm.org/RTZ/1/2", version="1.2")
    _add(
        route,
        "routeInfo",
        routeName=voyage.route_name,
        routeAuthor=AUTHOR,
        routeStatus="Not for navigation",
        vesselName=voyage.result.settings.vessel,
        routeChangesHistory=voyage.remarks,
    )
    waypoints = _add(route, "waypoints")
    schedule = _add(_add(route, "schedules"), "schedule", id="1", name="Plan")
    # An ECDIS works out its own `calculated` times from the `manual` ones, which are therefore the plan's.
    manual = _add(schedule, "manual")
    for number, point in enumerate(voyage.waypoints, 1):
        waypoint = _add(waypoints, "waypoint", id=str(number), revision="0", name=point.name)
        _add(waypoint, "position", **_position(point))
        if point.arrive:
            _add(waypoint, "leg", geometryType="Orthodrome")
        stay_s = round((point.leave - point.arrive).total_seconds()) if point.arrive and point.leave else 0
        _add(
            manual,
            "scheduleElement",
            waypointId=str(number),
            eta=iso(point.arrive) if point.arrive else "",
            etd=iso(point.leave) if point.leave and (stay_s or not point.arrive) else "",
            stay=f"PT{stay_s // 3600}H{stay_s // 60 % 60}M{stay_s % 60}S" if stay_s else "",
            speed=f"{point.speed_kn:.2f}" if point.speed_kn else "",
            Note=stop_words(point),
        )
    return _document(route)


def gpx(voyage: Voyage) -> bytes:
    """One route. A point's time is the arrival there, and the first one's the departure."""
    root = Element("gpx", xmlns="http://www.topografix.com/GPX/1/1", version="1.1", creator=AUTHOR)
    _add_texts(_add(root, "metadata"), name=voyage.result.settings.name)
    route = _add(root, "rte")
    _add_texts(route, name=voyage.route_name, desc=voyage.remarks)
    for point in voyage.waypoints:
        _add_texts(
            _add(route, "rtept", **_position(point)),
            time=iso(point.arrive or voyage.plan.depart),
            name=point.name,
            cmt=f"{point.speed_kn:.1f} kn to here" if point.speed_kn else "",
            desc=stop_words(point),
        )
    return _document(root)


def _position(point: Waypoint) -> dict[str, str]:
    return {"lat": f"{point.lat:.6f}", "lon": f"{point.lon:.6f}"}


def _add(parent: Element, tag: str, /, **attributes: str) -> Element:
    """A child with those attributes that are not empty."""
    return SubElement(parent, tag, {key: plain(value) for key, value in attributes.items() if value})


def _add_texts(parent: Element, /, **texts: str) -> None:
    """A child for each text that is not empty."""
    for tag, text in texts.items():
        if text:
            SubElement(parent, tag).text = plain(text)


def _document(root: Element) -> bytes:
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'.encode()
