"""The legs between a scenario's places, cut into segments short enough to have one weather."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from routing.geo.fairways import paths_by_fairways
from routing.geo.sphere import along, arc_nm, local_axes, to_position, to_vector
from routing.supply.scenario import Port, Scenario
from routing.units import Floats, Ints

SEGMENT_NM = 5.0
SUB_LEG_NM = 20.0
MAX_SUB_LEGS = 8


class Legs(NamedTuple):
    """What kernels know of the way. Places are the base (0), the stops (1 to n) and the end (n + 1)."""

    distance_nm: Floats
    first: Ints
    last: Ints
    """By (from, to): the leg's segments are those from `first` up to, but without, `last`."""
    sub_legs: Ints
    """By (from, to): into how many equal parts, each with its own speed, the leg falls."""
    length_nm: Floats
    share: Floats
    """How far along its leg a segment's middle lies, 0 to 1."""
    point: Ints
    """The weather point at that middle."""
    east: Floats
    north: Floats
    """The course, as a unit vector."""


@dataclass(frozen=True, eq=False)
class Network:
    """Legs, and the positions that go with them."""

    legs: Legs
    lat: Floats
    lon: Floats
    """The weather points: each place, the middle of the stops, and then the middles of segments."""
    ends: Floats
    """Unit vectors, by (segment, its start or its end)."""

    @property
    def middle_point(self) -> int:
        """The weather point amid the stops."""
        return len(self.legs.first)

    def among(self, stops: Sequence[int]) -> "Network":
        """The network of a run with only some of the stops."""
        legs, places = self.legs, np.array([0, *stops, len(self.legs.first) - 1])
        distance_nm, first, last, sub_legs = (by_leg[np.ix_(places, places)] for by_leg in legs[:4])
        segments = np.concatenate([np.arange(*span) for span in zip(first.flat, last.flat, strict=True)])
        points, renumbered = np.unique(legs.point[segments], return_inverse=True)
        point = np.zeros_like(legs.point)
        point[segments] = len(places) + 1 + renumbered
        kept = np.concatenate([places, [self.middle_point], points])
        own = legs._replace(distance_nm=distance_nm, first=first, last=last, sub_legs=sub_legs, point=point)
        return Network(own, self.lat[kept], self.lon[kept], self.ends)

    def positions(self, segments: Ints, shares: Floats) -> tuple[Floats, Floats]:
        """Latitude and longitude at a share of the way along each of some segments."""
        return to_position(along(self.ends[segments, 0], self.ends[segments, 1], shares))


def build_network(scenario: Scenario, use_cache: bool = True) -> Network:
    """Find the sea paths between all places, by way of their fairways, and cut them up."""
    size = len(scenario.stops) + 2
    distinct = scenario.places[: size if scenario.end else -1]
    fairways = [place.fairway if isinstance(place, Port) else None for place in distinct]
    paths = paths_by_fairways([place.charted for place in distinct], fairways, use_cache)
    ends, path_of = _cut(paths.between)
    middles = along(ends[:, 0], ends[:, 1], np.full(len(ends), 0.5))
    chords = ends[:, 1] - ends[:, 0]
    bearings = np.arctan2(*((chords * axis).sum(axis=1) for axis in local_axes(middles)))
    bounds = np.searchsorted(path_of, np.arange(len(paths.between) + 1))

    # A path of no length keeps its one segment, so that `distances_nm` has something to stretch.
    pair_of = {pair: path for path, pair in enumerate(itertools.combinations(range(len(distinct)), 2))}
    own = [place % len(distinct) for place in range(size)]
    runs: list[Ints] = []
    for start, end in itertools.product(own, repeat=2):
        path = pair_of.get((min(start, end), max(start, end)))
        run = np.arange(0) if path is None else np.arange(bounds[path], bounds[path + 1])
        runs.append(run if start < end else ~run[::-1])
    counts = np.array([len(run) for run in runs])
    signed, leg_of = np.concatenate(runs), np.repeat(np.arange(size * size), counts)
    backward, segment = signed < 0, np.where(signed < 0, ~signed, signed)

    length_nm = arc_nm(ends[:, 0], ends[:, 1])[segment]
    weights = np.maximum(length_nm, 1e-12)
    weights /= np.bincount(leg_of, weights, size * size)[leg_of]
    distance_nm: Floats = np.bincount(leg_of, length_nm, size * size).astype(np.float64)
    if scenario.distances_nm is not None:
        distance_nm = np.array(scenario.distances_nm, dtype=np.float64)[np.ix_(own, own)].ravel() * (
            counts > 0
        )
    last = np.cumsum(counts)
    sign = np.where(backward, -1.0, 1.0)
    legs = Legs(
        distance_nm=distance_nm.reshape(size, size),
        first=(last - counts).reshape(size, size),
        last=last.reshape(size, size),
        sub_legs=np.clip(np.round(distance_nm / SUB_LEG_NM), 1, MAX_SUB_LEGS)
        .astype(np.int64)
        .reshape(size, size),
        length_nm=weights * distance_nm[leg_of],
        share=np.clip((np.cumsum(weights) - weights / 2) - (np.cumsum(counts > 0) - 1)[leg_of], 0, 1 - 1e-9),
        point=size + 1 + segment,
        east=sign * np.sin(bearings)[segment],
        north=sign * np.cos(bearings)[segment],
    )
    places = to_vector(*np.array(paths.afloat)[own].T)
    lat, lon = to_position(np.concatenate([places, places[1:-1].mean(axis=0, keepdims=True), middles]))
    return Network(legs, lat, lon, np.where(backward[:, None, None], ends[segment, ::-1], ends[segment]))


def _cut(paths: list[list[tuple[float, float]]]) -> tuple[Floats, Ints]:
    """The two ends of each segment, and the path that it belongs to."""
    starts = to_vector(*np.array([point for path in paths for point in path[:-1]]).T)
    stops = to_vector(*np.array([point for path in paths for point in path[1:]]).T)
    path_of = np.repeat(np.arange(len(paths)), [len(path) - 1 for path in paths])
    pieces = np.maximum(np.ceil(arc_nm(starts, stops) / SEGMENT_NM), 1).astype(np.int64)
    line = np.repeat(np.arange(len(pieces)), pieces)
    piece = np.arange(len(line)) - (np.cumsum(pieces) - pieces)[line]
    ends = [along(starts[line], stops[line], (piece + end) / pieces[line]) for end in (0, 1)]
    return np.stack(ends, axis=1), path_of[line]
