"""Fairways: drawn routes that a vessel follows between its quay and the open sea.

A fairway is trusted over the coastline, which is too coarse for harbours and sounds.
"""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from routing.errors import InputError
from routing.geo.coast import land_in
from routing.geo.position import format_position
from routing.geo.sea_paths import MAX_SPREAD_NM, Place, SeaPaths, find_sea_paths
from routing.geo.sphere import Area, arc_nm, distance_nm, to_position, to_vector
from routing.units import Floats

Point = tuple[float, float]
"""Latitude and longitude."""

MAX_WAYPOINTS = 500
MAX_BESIDE_NM = 5.0
MAX_JOIN_NM = 10.0
ON_FAIRWAY_NM = 1.0
_ALONGSIDE_NM = 0.1  # so near, the quay is joined in a straight line
_SAME_NM = 0.005
_AT_END_NM = 1.0
_LOOKOUT_NM = 10.0
_MORE_LAND = 0.05


class _Split(NamedTuple):
    """A line cut where it passes nearest to a position. Both parts start at the cut."""

    off_nm: float
    back: list[Point]
    ahead: list[Point]


def miles_along(line: Sequence[Point]) -> Floats:
    """The distance from the first point to each, by great circles."""
    vectors = to_vector(*np.array(line).T)
    return np.concatenate([[0.0], np.cumsum(arc_nm(vectors[:-1], vectors[1:]))])


def check_fairway(fairway: Sequence[Point], port: Place) -> None:
    """Raises ValueError with the mend, unless `fairway` can lead from `port` to sea."""
    if len(_distinct(fairway)) < 2:
        raise ValueError("a fairway needs at least 2 waypoints, in different places; add what is missing")
    split = _split(fairway, port)
    if split.off_nm > MAX_BESIDE_NM:
        raise ValueError(
            f"the fairway comes no nearer to {port.name} than {split.off_nm:.1f} nm, at "
            f"{format_position(*split.ahead[0])}; choose one that passes within {MAX_BESIDE_NM:g} nm, "
            "and check that lat and lon are not swapped"
        )
    reach_nm = distance_nm(port.lat, port.lon, *np.array(fairway).T)
    if reach_nm.max() > MAX_SPREAD_NM:
        raise ValueError(
            f"waypoint {reach_nm.argmax() + 1} of the fairway is {reach_nm.max():.0f} nm from {port.name}, "
            f"and a supply run reaches {MAX_SPREAD_NM:.0f} nm; correct or remove it"
        )
    if distance_nm(*fairway[0], *fairway[-1]) < min(_AT_END_NM, miles_along(fairway)[-1] / 10):
        raise ValueError("the fairway ends where it starts, so it has no seaward end; give one way only")


def way_out(port: Place, fairway: Sequence[Point], use_cache: bool = True) -> list[Point]:
    """From the port to the nearest point of its fairway, and along that to the seaward end."""
    split = _split(min(list(fairway), list(fairway)[::-1]), port)  # the same, whichever way it was drawn
    onward = _seaward(split)
    if split.off_nm <= _ALONGSIDE_NM:
        return _distinct([(port.lat, port.lon), *onward])
    nearest = Place(f"the fairway of {port.name}", *onward[0])
    (join,) = find_sea_paths([port, nearest], use_cache).between
    if (join_nm := miles_along(join)[-1]) > MAX_JOIN_NM:
        raise InputError(
            f"Land lies between {port.name} and its fairway: the nearest point, "
            f"{format_position(*onward[0])}, is {join_nm:.0f} nm away by sea. Choose a fairway that "
            "passes the quay, or draw this one on to it."
        )
    return _distinct([*join, *onward])


def rest_of_way(way: Sequence[Point], vessel: Place) -> list[Point] | None:
    """What is ahead of a vessel on its way out; None if it is not on that way."""
    off_nm, _, ahead = _split(way, vessel)
    # The margin narrows towards the end, so that a vessel which has turned off there is not called back.
    is_on_it = len(ahead) > 1 and off_nm <= min(ON_FAIRWAY_NM, miles_along(ahead)[-1] / 4)
    return ahead if is_on_it else None


def paths_by_fairways(
    places: Sequence[Place], fairways: Sequence[Sequence[Point] | None], use_cache: bool = True
) -> SeaPaths:
    """As `find_sea_paths`, but a place with a fairway is left and reached along it."""
    ways = [
        way_out(place, fairway, use_cache) if fairway else []
        for place, fairway in zip(places, fairways, strict=True)
    ]
    at_sea = [
        Place(f"the seaward end of the fairway of {place.name}", *way[-1]) if way else place
        for place, way in zip(places, ways, strict=True)
    ]
    paths = find_sea_paths(at_sea, use_cache)
    return SeaPaths(
        afloat=[way[0] if way else afloat for way, afloat in zip(ways, paths.afloat, strict=True)],
        between=[
            _joined(out, path, home[::-1])
            for (out, home), path in zip(itertools.combinations(ways, 2), paths.between, strict=True)
        ],
    )


def _joined(out: list[Point], path: list[Point], home: list[Point]) -> list[Point]:
    if out and out[-1] == path[0]:
        out = out[:-1]
    if home and home[0] == path[-1]:
        home = home[1:]
    return [*out, *path, *home]


def _split(line: Sequence[Point], place: Place) -> _Split:
    vectors, here = to_vector(*np.array(line).T), to_vector(place.lat, place.lon)
    starts, chords = vectors[:-1], np.diff(vectors, axis=0)
    shares = ((here - starts) * chords).sum(axis=1) / np.maximum((chords**2).sum(axis=1), 1e-30)
    lat, lon = to_position(starts + np.clip(shares, 0, 1)[:, None] * chords)
    off_nm = distance_nm(lat, lon, place.lat, place.lon)
    leg = int(off_nm.argmin())
    cut = float(lat[leg]), float(lon[leg])
    cut = next((end for end in line[leg : leg + 2] if distance_nm(*end, *cut) < _SAME_NM), cut)
    return _Split(float(off_nm[leg]), _distinct([cut, *line[leg::-1]]), _distinct([cut, *line[leg + 1 :]]))


def _seaward(split: _Split) -> list[Point]:
    """The longer part, unless the port lies well along the line and the shorter ends in more open sea."""
    shorter, longer = sorted((split.back, split.ahead), key=lambda part: miles_along(part)[-1])
    if miles_along(shorter)[-1] < _AT_END_NM:
        return longer
    return shorter if _land_share(shorter[-1]) + _MORE_LAND < _land_share(longer[-1]) else longer


def _land_share(point: Point) -> float:
    area = Area.around(*point).widened(_LOOKOUT_NM)
    return float(shapely.area(land_in(area)).sum() / ((area.north - area.south) * (area.east - area.west)))


def _distinct(line: Sequence[Point]) -> list[Point]:
    """Without points that repeat the one before."""
    kept = list(line[:1])
    for point in line[1:]:
        if distance_nm(*kept[-1], *point) >= _SAME_NM:
            kept.append(point)
    return kept
