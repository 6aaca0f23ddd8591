"""The shortest way by sea between two places, however far apart. Depths, canals and ice are not known."""

import math
from itertools import pairwise, product

import numpy as np

from routing.geo import arcs
from routing.geo.arcs import Vector
from routing.geo.open_water import LEAST_MARGIN_NM, OpenWater, clearance_nm, is_open
from routing.geo.outlines import outline_of
from routing.geo.sphere import EARTH_RADIUS_NM
from routing.geo.wayfinding import FOUND, OUT_OF_ROOM, SHUT_IN, Trial, find_way

Position = tuple[float, float]
_NARROWS_NM = (30.0, 150.0, math.inf)
_NODES = (10_000, 300_000, 3_000_000)
_HASTY_NODES = _NODES[:2]
_LONG_WAY_SHARE, _LONG_WAY_NM = 1.1, 25.0
_OFF_CHORD_SHARE = 0.3  # of its clearance, by which a point in narrows may move when it is dropped


class ShutInError(Exception):
    """No way was found. `nearest` is where the search from one end came closest to the other."""

    def __init__(self, nearest: Position, is_sure: bool, unfenced: list[Position] | None = None) -> None:
        self.nearest = nearest
        self.is_sure = is_sure
        """False if the search ran out of room."""
        self.unfenced = unfenced
        """A way that only the fences bar, if they are to blame."""


def ocean_path(water: OpenWater, start: Position, end: Position, in_haste: bool = False) -> list[Position]:
    """Waypoints between two places that are afloat. The margin is broken only where nothing else leads on.

    `in_haste` gives up where the way is hard to find.
    """
    ends = [arcs.vector_at(*start), arcs.vector_at(*end)]
    length_nm = arcs.apart_nm(*ends)
    if length_nm < 3 * EARTH_RADIUS_NM and is_open(water, ends[0], ends[1], water.margin_nm):
        return [start, end]
    way = [arcs.vector_at(lat, lon) for lat, lon in _rough_way(water, start, end, length_nm, in_haste)]
    is_narrow = [not is_open(water, here, there, water.margin_nm) for here, there in pairwise(way)]
    cuts = [0, *(np.flatnonzero(np.diff(is_narrow)) + 1).tolist(), len(is_narrow)]
    turns = [
        turn
        for first, last in pairwise(cuts)
        for turn in (_in_mid_channel if is_narrow[first] else _pulled_taut)(water, way[first : last + 1])[1:]
    ]
    return [start, *map(arcs.position_of, turns[:-1]), end]


def is_long_way(length_nm: float, other_nm: float) -> bool:
    """Whether a way is so much longer than another that a strait is worth a look."""
    return length_nm > _LONG_WAY_SHARE * other_nm + _LONG_WAY_NM


def _rough_way(
    water: OpenWater, start: Position, end: Position, length_nm: float, in_haste: bool
) -> list[Position]:
    """Narrows are searched ever farther from the ends, until a way is found."""
    finest_nm = max(water.margin_nm / 2, 0.5 if length_nm < 2500 else 1.0)
    inshore = [
        clearance_nm(water.coast, *at, water.margin_nm + 1) < water.margin_nm + 1 for at in (start, end)
    ]
    reaches = [(_NARROWS_NM[0] * inshore[0], _NARROWS_NM[0] * inshore[1]), *((nm, nm) for nm in _NARROWS_NM)]
    for reach in dict.fromkeys(reaches):
        trial = Trial(start, end, reach, finest_nm)
        wide = water._replace(strait_nm=math.inf)
        ending, way = _from_each_end(wide, trial, _HASTY_NODES if in_haste else _NODES)
        way_nm = _length_nm([arcs.vector_at(*at) for at in way]) if ending == FOUND else math.inf
        # Straits make a search far larger, so they get a second and smaller one.
        if water.strait_nm < math.inf and is_long_way(way_nm, length_nm):
            through, shorter = _from_each_end(water, trial, _HASTY_NODES)
            if through == FOUND and _length_nm([arcs.vector_at(*at) for at in shorter]) < way_nm:
                return shorter
        if ending == FOUND:
            return way
        if len(water.fences.edges) and not in_haste:
            open_sea = water._replace(fences=outline_of(np.empty(0, dtype=object)))
            otherwise, unfenced = _from_each_end(open_sea, trial, _HASTY_NODES)
            if otherwise == FOUND:
                raise ShutInError(way[0], ending == SHUT_IN, unfenced)
        if in_haste or ending != SHUT_IN:
            break
    raise ShutInError(way[0], ending == SHUT_IN)


def _from_each_end(water: OpenWater, forth: Trial, rooms: tuple[int, ...]) -> tuple[int, list[Position]]:
    """In turn, with ever more room: an end that is shut in shows that quickly."""
    back = Trial(forth.goal, forth.start, forth.narrows_nm[::-1], forth.finest_nm)
    for most_nodes, trial in product(rooms, (forth, back)):
        ending, way = find_way(water, trial, most_nodes)
        if ending != OUT_OF_ROOM:
            break
    return ending, [(lat, lon) for lat, lon in way[:: 1 if trial is forth else -1].tolist()]


def _in_mid_channel(water: OpenWater, way: list[Vector]) -> list[Vector]:
    """Fewer points, none of which leaves the middle of the narrows by much."""
    slack_nm = [
        _OFF_CHORD_SHARE * clearance_nm(water.coast, *arcs.position_of(at), water.margin_nm) for at in way
    ]
    points, kept = np.array(way), [0]
    for last in range(2, len(way)):
        first = kept[-1]
        port = arcs.left_of(way[first], arcs.heading_to(way[first], way[last]))
        off_nm = np.abs(points[first + 1 : last] @ port) * EARTH_RADIUS_NM
        strays = (off_nm > np.maximum(slack_nm[first + 1 : last], 0.03)).any()
        if strays or not is_open(water, way[first], way[last], LEAST_MARGIN_NM):
            kept.append(last - 1)
    return [way[at] for at in [*kept, len(way) - 1]]


def _pulled_taut(water: OpenWater, way: list[Vector]) -> list[Vector]:
    """Drop, slide and cut corners for as long as that shortens the way."""

    def is_clear(*points: Vector) -> bool:
        # A little to spare, so that a leg still passes once its ends are rounded.
        return all(is_open(water, *leg, water.margin_nm * 1.002) for leg in pairwise(points))

    for _ in range(12):
        before_nm, taut = _length_nm(way), way[:1]
        worth_nm = max(2e-4 * before_nm, 0.1)  # what a waypoint must save
        for corner, after in pairwise(way[1:]):
            if is_clear(taut[-1], after):
                continue
            before = taut[-1]
            for aim in (_toward(before, after, 0.5), before, after):
                for share in 0.5 ** np.arange(1, 10):
                    if is_clear(before, moved := _toward(corner, aim, share), after):
                        corner = moved
            cuts = ([_toward(corner, before, s), _toward(corner, after, s)] for s in 0.7 ** np.arange(1, 14))
            cut = next((cut for cut in cuts if is_clear(before, *cut, after)), [corner])
            saved_nm = _length_nm([before, corner, after]) - _length_nm([before, *cut, after])
            taut += cut if saved_nm > worth_nm else [corner]
        way = [*taut, way[-1]]
        if before_nm - _length_nm(way) < 1e-5 * before_nm:
            break
    return way


def _toward(start: Vector, end: Vector, share: float) -> Vector:
    return arcs.run_on(start, arcs.heading_to(start, end), share * arcs.apart_nm(start, end))[0]


def _length_nm(way: list[Vector]) -> float:
    return sum(arcs.apart_nm(*leg) for leg in pairwise(way))
