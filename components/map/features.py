"""Voyages and sites as the GeoJSON that assets/map.js draws. Times are Unix seconds."""

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from typing import Any, Protocol

import numpy as np

from components import theme
from components.map.view import View
from routing.exchange.mercator import northing
from routing.geo.sphere import wrap_lon
from routing.result import Plan, Site, TrackRow

Feature = dict[str, Any]


class Placed(Protocol):
    """Anything with a position."""

    @property
    def lat(self) -> float:
        """Degrees north."""

    @property
    def lon(self) -> float:
        """Degrees east."""


def collection(features: Iterable[Feature]) -> Feature:
    """Features as one layer's data."""
    return {"type": "FeatureCollection", "features": list(features)}


def feature(shape: str, coordinates: Sequence[Any], **properties: Any) -> Feature:
    """A geometry, and how to draw it."""
    return {
        "type": "Feature",
        "geometry": {"type": shape, "coordinates": coordinates},
        "properties": properties,
    }


def lon_lats(rows: Sequence[Placed], view: View) -> list[list[float]]:
    """Positions in the view's own longitudes, which run on across the date line."""
    lon = wrap_lon([row.lon for row in rows], view.drawn.centre[1])
    return list(np.column_stack([lon, [row.lat for row in rows]]).round(5).tolist())


def plain_track(rows: Sequence[TrackRow], view: View, **style: Any) -> Feature:
    """A track in one Leaflet style."""
    return feature("LineString", lon_lats(rows, view), style=style)


def baseline_track(rows: Sequence[TrackRow], view: View) -> Feature:
    """The track that is there for comparison."""
    return plain_track(rows, view, color=theme.INK, weight=1.5, dashArray="1 5")


def wave_track(rows: Sequence[TrackRow], view: View) -> list[Feature]:
    """A track in the colours of the waves that it meets, cased so that it shows on a sea of the same."""
    features = [plain_track(rows, view, color=theme.ACCENT, weight=7)]
    steps = zip(rows, pairwise(lon_lats(rows, view)), strict=False)
    moves = [(theme.wave_colour(row.hs_m), line) for row, line in steps if row.activity == "sail"]
    for colour, group in groupby(moves, key=lambda move: move[0]):
        lines = [line for _, line in group]
        features.append(
            feature(
                "LineString",
                [lines[0][0], *(end for _, end in lines)],
                style={"color": colour, "weight": 3.5},
            )
        )
    return features


def vessel(rows: Sequence[TrackRow], view: View, colour: str = theme.ACCENT) -> Feature:
    """The marker that moves along a track."""
    points = lon_lats(rows, view)
    path = [[row.time.timestamp(), *point] for row, point in zip(rows, points, strict=True)]
    return feature("Point", points[0], kind="vessel", path=path, colour=colour)


def sites(all_sites: Sequence[Site], plan: Plan | None, view: View) -> list[Feature]:
    """A marker for each site, with its turn in the plan and its cranes' states."""
    points = lon_lats(all_sites, view)
    order = plan.order if plan else []
    return [
        feature(
            "Point",
            point,
            kind=site.role,
            name=site.name,
            turn=order.index(site.name) + 1 if site.role == "stop" and site.name in order else None,
            side=side if len(points) <= 16 or site.role != "stop" else None,
            periods=[[period.end.timestamp(), period.state] for period in site.periods],
        )
        for site, point, side in zip(all_sites, points, _label_sides(points), strict=True)
    ]


def _label_sides(points: list[list[float]]) -> list[str]:
    """Turn each label away from its neighbours; beside the marker only where that is towards the middle."""
    lon, lat = np.array(points).T
    places = lon + 1j * northing(lat)
    apart = places[:, None] - places
    pushes = (apart / np.maximum(np.abs(apart), 1e-3) ** 3).sum(axis=1)
    inner = np.abs(lon - (lon.min() + lon.max()) / 2) < 0.3 * np.ptp(lon)
    return [
        ("right" if push.real > 0 else "left")
        if is_inner and abs(push.real) > abs(push.imag)
        else ("above" if push.imag > 0 else "below")
        for push, is_inner in zip(pushes, inner, strict=True)
    ]
