"""A map of a scenario's places alone, for when there is no plan to draw."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any
from zoneinfo import ZoneInfo

from components.map import features
from components.map.panel import scene
from components.map.view import View
from components.time_axis import TimeAxis
from routing.result import Site
from routing.scenario import Place


def places_scene(places: Sequence[Place]) -> dict[str, Any]:
    """The first and the last are the ends."""
    first, *middle, last = places
    sites = [
        Site(name=place.name, lat=place.lat, lon=place.lon, role="stop" if place in middle else "base")
        for place in dict.fromkeys([first, *middle, last])
    ]
    view = View.around([site.lat for site in sites], [site.lon for site in sites])
    times = TimeAxis(datetime.now(UTC), 1, ZoneInfo("UTC"))
    return scene(view, times, None, None, [], features.sites(sites, None, view))
