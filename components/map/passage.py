"""What a passage adds to a map: isochrones, other routes, zones, hazards and cyclones."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from components import theme
from components.map.features import Feature, feature, lon_lats, plain_track
from components.map.view import View, running_on
from routing.exchange.passage_words import HAZARD_NAMES
from routing.geo.sphere import along, arc_nm, to_position, to_vector
from routing.passage.result import CycloneTrack, Isochrone, PassagePlan, Position, ZoneOutline
from routing.units import Floats

_MOST_ISOCHRONES = 24
_ARC_NM = 30.0
_PIXELS = 20_000  # across the view, which leaves room to zoom in
SHORTEST = {"color": theme.INK, "weight": 2, "dashArray": "0.1 5"}
GIVEN = {"color": theme.GIVEN, "weight": 2, "dashArray": "8 5", "lineCap": "butt"}


def great_circles(waypoints: Sequence[Position]) -> Floats:
    """Rows of (lat, lon) close enough to be joined by straight lines on a map."""
    corners = to_vector(*np.array(waypoints).T)
    arcs = [
        along(start, end, np.linspace(0, 1, math.ceil(arc_nm(start, end) / _ARC_NM), endpoint=False))
        for start, end in pairwise(corners)
    ]
    return np.column_stack(to_position(np.concatenate([*arcs, corners[-1:]])))


def route(waypoints: Sequence[Position], view: View, style: dict[str, Any]) -> list[Feature]:
    """A route for comparison, if it has waypoints, on a pale line that lifts it off a dark sea."""
    if len(waypoints) < 2:
        return []
    line = _placed(great_circles(waypoints), view)
    pale = {"color": "#fff", "weight": 4, "opacity": 0.6}
    return [feature("LineString", line, style=each) for each in (pale, style)]


def thinned_isochrones(all_of_them: Sequence[Isochrone]) -> Sequence[Isochrone]:
    """As many as can be told apart."""
    every = math.ceil(len(all_of_them) / _MOST_ISOCHRONES) or 1
    return all_of_them[every - 1 :: every]


def isochrones(shown: Sequence[Isochrone], view: View) -> list[Feature]:
    """Dark on pale, so that they show on any sea."""
    lines = [_placed(line, view, 3000) for each in shown for line in each.lines if len(line) > 1]
    styles = (
        {"color": "#fff", "weight": 2.2, "opacity": 0.4},
        {"color": theme.INK, "weight": 0.8, "opacity": 0.5},
    )
    return [feature("MultiLineString", lines, style=style) for style in styles if lines]


def zones(outlines: Sequence[ZoneOutline], view: View) -> tuple[list[Feature], list[Feature]]:
    """The areas, and a label on the largest of each zone."""
    areas, labels = [], dict[str, list[shapely.Polygon]]()
    for zone in outlines:
        rings = [running_on(zone.rings[0], view.drawn.centre[1])]
        rings += [running_on(hole, rings[0][:, 1].mean()) for hole in zone.rings[1:]]
        # Edges are straight in latitude and longitude, which they are not on the map.
        polygon = shapely.Polygon(rings[0][:, ::-1], [hole[:, ::-1] for hole in rings[1:]]).segmentize(0.5)
        colour = theme.DEARER if zone.cost_factor else theme.DANGER
        style = {"color": colour, "weight": 1.5, "fillOpacity": 0.14 if zone.cost_factor else 0.3}
        style |= {"dashArray": "6 4"} if zone.cost_factor else {}
        corners = [shapely.get_coordinates(ring).round(4).tolist() for ring in shapely.get_rings(polygon)]
        areas.append(feature("Polygon", corners, style=style))
        cost = f"+{zone.cost_factor - 1:.0%}" if zone.cost_factor else "forbidden"
        labels.setdefault(f"{zone.name}, {cost}", []).append(polygon)
    return areas, [
        feature("Point", _top_of(max(polygons, key=shapely.area)), kind="label", name=words)
        for words, polygons in labels.items()
    ]


def hazards(plan: PassagePlan, view: View) -> list[Feature]:
    """A band under each stretch of the track that is warned of."""
    stretches = ([row for row in plan.track if each.start <= row.time <= each.end] for each in plan.hazards)
    return [plain_track(rows, view, color=theme.HAZARD, weight=15) for rows in stretches if rows]


def marks(plan: PassagePlan, view: View) -> list[Feature]:
    """The waypoints, and where each hazard begins. Each says what it is when pointed at."""
    turns = plan.legs[:-1]
    titles = [("waypoint", leg.to) for leg in turns] + [
        ("hazard", HAZARD_NAMES[h.kind]) for h in plan.hazards
    ]
    points = lon_lats([*turns, *plan.hazards], view)
    return [
        feature("Point", at, kind=kind, name=name) for (kind, name), at in zip(titles, points, strict=True)
    ]


def leaning_in(sites: list[Feature], view: View) -> list[Feature]:
    """The ends lie at the edges of the map, so their names are turned towards its middle."""
    for site in sites:
        off_centre = (site["geometry"]["coordinates"][0] - view.focus.centre[1]) / (
            view.focus.east - view.focus.west
        )
        if site["properties"]["side"] in ("above", "below") and abs(off_centre) > 0.3:
            site["properties"]["side"] += " westward" if off_centre > 0 else " eastward"
    return sites


def cyclone(storm: CycloneTrack, view: View) -> tuple[Feature, Feature]:
    """Its track, and the marker that moves along it with its areas."""
    track = _placed([(fix.lat, fix.lon) for fix in storm.fixes], view, None)
    path = [
        [fix.time.timestamp(), *point, *np.round([fix.wind_kn, *fix.gale_nm, *fix.danger_nm], 1).tolist()]
        for fix, point in zip(storm.fixes, track, strict=True)
    ]
    return (
        feature("LineString", track, style={"color": theme.DANGER, "weight": 1.5}),
        feature(
            "Point",
            track[0],
            kind="cyclone",
            name=storm.name,
            isParametric=storm.parametric,
            path=path,
            colour=theme.DANGER,
        ),
    )


def _placed(line: ArrayLike, view: View, pixels: int | None = _PIXELS) -> list[list[float]]:
    points = running_on(line, view.drawn.centre[1])[:, ::-1]
    if pixels:
        pixel_deg = (view.focus.east - view.focus.west) / pixels
        points = shapely.get_coordinates(shapely.LineString(points).simplify(pixel_deg))
    return list(points.round(4).tolist())


def _top_of(polygon: shapely.Polygon) -> list[float]:
    """Routes tend to cross the middle, so a label goes on the northern edge."""
    west, _, east, north = polygon.bounds
    nearest = shapely.shortest_line(polygon, shapely.Point((west + east) / 2, north))
    return list(shapely.get_coordinates(nearest)[0].tolist())
