"""Acyclic graphs of legs round a guiding route."""

import math
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.geo.arcs import apart_nm
from routing.geo.open_water import OpenWater, is_open
from routing.geo.sphere import EARTH_RADIUS_NM
from routing.passage.crossing import point_of
from routing.passage.route import FREE, Route
from routing.units import Flags, Floats, Ints

_STEEPEST = 1.25  # sideways for each mile ahead


class Spread(NamedTuple):
    """How vertices are laid: on stations along the guide, and abreast of each to `width_nm` either side."""

    station_nm: float
    width_nm: float
    each_side: int


class Graph(NamedTuple):
    """Vertices from the start to the end. Every leg leads to a later one, and is clear of land."""

    points: Floats
    marks: Ints
    along_nm: Floats
    """How far along the guide each lies abreast."""
    first: Ints
    """Where each vertex's legs begin in `to`; one more entry ends the last."""
    to: Ints
    from_start_nm: Floats
    to_end_nm: Floats
    """Shortest distances on the graph; infinite where there is no way."""


def graph_round(
    guide: Route, water: OpenWater, spread: Spread, rng: np.random.Generator | None = None
) -> Graph:
    """A graph that holds the guide. With `rng` its other vertices are scattered; without, a lattice."""
    counts = np.ceil(np.diff(guide.sailed_nm) / spread.station_nm - 0.25).clip(1).astype(np.int64)
    leg = np.repeat(np.arange(len(counts)), counts)
    part = np.arange(len(leg)) - (np.cumsum(counts) - counts)[leg]
    shifts = rng.uniform(-0.3, 0.3, len(leg)) * (part > 0) if rng else 0
    stations_nm = guide.sailed_nm[leg] + (part + shifts) / counts[leg] * np.diff(guide.sailed_nm)[leg]
    stations_nm, is_own = np.append(stations_nm, guide.length_nm), np.append(part == 0, True)
    marks = np.full(len(stations_nm), FREE)
    marks[is_own] = guide.marks
    points = guide.points_at(stations_nm)
    points[is_own] = guide.points

    beside_nm, off_nm = _offsets(stations_nm[marks == FREE], spread, rng)
    along_nm, off_nm = np.append(stations_nm, beside_nm), np.append(np.zeros(len(points)), off_nm)
    order = np.argsort(along_nm, kind="stable")
    points = np.concatenate([points, _abreast(guide, beside_nm, off_nm[len(points) :], spread)])[order]
    along_nm, off_nm = along_nm[order], off_nm[order]
    marks = np.append(marks, np.full(len(beside_nm), FREE))[order]
    on_guide = np.flatnonzero(order < len(stations_nm))
    own = on_guide[is_own[order[on_guide]]]

    ahead_nm, stretch = along_nm - along_nm[:, None], np.cumsum(marks != FREE)
    aside_nm = np.minimum(_STEEPEST * ahead_nm, 2 * spread.station_nm)
    is_leg = (
        (ahead_nm > 0)
        & (ahead_nm <= 2.3 * spread.station_nm)
        & (np.abs(off_nm - off_nm[:, None]) <= aside_nm)
    )
    is_leg &= stretch[:, None] == stretch - (marks != FREE)
    is_known = np.zeros_like(is_leg)
    is_known[on_guide[:-1], on_guide[1:]] = is_known[own[:-1], own[1:]] = True
    start, to = np.nonzero(is_leg | is_known)
    is_clear, distances_nm = is_known[start, to], np.full((2, len(points)), np.inf)
    _survey(water, points, start.copy(), to.copy(), is_clear, distances_nm)
    first = np.searchsorted(start[is_clear], np.arange(len(points) + 1))
    return Graph(points, marks, along_nm, first, to[is_clear], distances_nm[0], distances_nm[1])


def _offsets(stations_nm: Floats, spread: Spread, rng: np.random.Generator | None) -> tuple[Floats, Floats]:
    """Places beside the guide, as distances along and off it. Stations that crowd each other share theirs."""
    kept: list[float] = []
    for station_nm in stations_nm.tolist():
        if not kept or station_nm - kept[-1] >= min(spread.station_nm / 2, spread.width_nm):
            kept.append(station_nm)
    sides = np.delete(np.arange(-spread.each_side, spread.each_side + 1.0), spread.each_side)
    places = np.tile(sides, len(kept))
    places += rng.uniform(-0.5, 0.5, len(places)) if rng else 0
    return np.repeat(kept, len(sides)), places * spread.width_nm / max(spread.each_side, 1)


def _abreast(guide: Route, along_nm: Floats, off_nm: Floats, spread: Spread) -> Floats:
    """Square to the guide's course, which is smoothed further off, so that stations do not cross."""
    reach_nm = np.maximum(np.abs(off_nm), min(spread.station_nm, spread.width_nm) / 2)
    here = guide.points_at(along_nm)
    port = np.cross(here, guide.points_at(along_nm + reach_nm) - guide.points_at(along_nm - reach_nm))
    port /= np.maximum(np.linalg.norm(port, axis=1, keepdims=True), 1e-300)
    points = here + port * np.tan(off_nm / EARTH_RADIUS_NM)[:, None]
    return np.asarray(points / np.linalg.norm(points, axis=1, keepdims=True))


@kernel
def _survey(
    water: OpenWater, points: Floats, start: Ints, to: Ints, is_clear: Flags, distances_nm: Floats
) -> None:
    """Test the legs that can be reached, and measure the graph from both ends."""
    from_start_nm, to_end_nm = distances_nm[0], distances_nm[1]
    from_start_nm[0] = to_end_nm[-1] = 0.0
    for leg in range(len(start)):
        here, there = point_of(points, start[leg]), point_of(points, to[leg])
        if from_start_nm[start[leg]] < math.inf and (
            is_clear[leg] or is_open(water, here, there, water.margin_nm)
        ):
            is_clear[leg] = True
            from_start_nm[to[leg]] = min(
                from_start_nm[to[leg]], from_start_nm[start[leg]] + apart_nm(here, there)
            )
    for leg in range(len(start) - 1, -1, -1):
        is_clear[leg] &= to_end_nm[to[leg]] < math.inf
        if is_clear[leg]:
            length_nm = apart_nm(point_of(points, start[leg]), point_of(points, to[leg]))
            to_end_nm[start[leg]] = min(to_end_nm[start[leg]], to_end_nm[to[leg]] + length_nm)
