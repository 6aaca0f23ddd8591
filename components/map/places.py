"""A map of a scenario's places alone, for when there is no plan to draw."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any
from zoneinfo import ZoneInfo

from components.map import features
from components.map.panel import scene
from components.map.passage import leaning_in
from components.map.view import View
from components.time_axis import TimeAxis
from routing.result import Site
from routing.scenario import Place


def places_scene(
    places: Sequence[Place],
    view: View | None = None,
    lines: Sequence[features.Feature] = (),
    labels: Sequence[features.Feature] = (),
) -> dict[str, Any]:
    """The first and the last are the ends. Without a `view` there must be some."""
    sites = [
        Site(name=place.name, lat=place.lat, lon=place.lon, role="stop" if place in places[1:-1] else "base")
        for place in dict.fromkeys(places)
    ]
    view = view or View.around([site.lat for site in sites], [site.lon for site in sites])
    times = TimeAxis(datetime.now(UTC), 1, ZoneInfo("UTC"))
    pins = leaning_in(features.sites(sites, None, view), view) if sites else []
    return scene(view, times, None, None, [*lines], [*labels, *pins])
