"""A route as searches propose it, and the shortest one by sea."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from routing.geo.arcs import Vector
from routing.geo.sphere import along, arc_nm, to_position, to_vector
from routing.passage.result import Position, Source
from routing.units import Floats, Ints

FREE = -1
"""The mark of a waypoint that a search may move or drop. A scenario's places have their numbers."""
NARROWS = -2
"""The mark of one in narrows, which stays where it is."""


@dataclass(frozen=True, eq=False)
class Route:
    """What a master is told: when to leave, the waypoints, and how to run the engines on each leg."""

    points: Floats
    """Unit vectors."""
    marks: Ints
    settings: Floats
    """By leg: a speed through the water under `constant_speed`, or else a power."""
    depart_h: float = 0.0
    source: Source = "shortest"

    @classmethod
    def through(cls, positions: list[Position], marks: list[int]) -> "Route":
        """Waypoints that have no settings yet."""
        return cls(to_vector(*np.array(positions).T), np.array(marks), np.zeros(len(marks) - 1))

    def at(self, setting: float, depart_h: float | None = None) -> "Route":
        """The same waypoints at one setting throughout."""
        depart_h = self.depart_h if depart_h is None else depart_h
        return replace(self, settings=np.full(len(self.settings), setting), depart_h=depart_h)

    def vector(self, waypoint: int) -> Vector:
        """A waypoint as kernels take it."""
        x, y, z = self.points[waypoint].tolist()
        return x, y, z

    @cached_property
    def sailed_nm(self) -> Floats:
        """The distance to each waypoint."""
        return np.append(0.0, np.cumsum(arc_nm(self.points[:-1], self.points[1:])))

    @property
    def length_nm(self) -> float:
        """The whole distance."""
        return float(self.sailed_nm[-1])

    @property
    def positions(self) -> Floats:
        """Rows of (lat, lon)."""
        return np.column_stack(to_position(self.points))

    @property
    def stretches(self) -> list[tuple[int, int]]:
        """Pairs of waypoints that must stay, between which all are free."""
        return list(pairwise(np.flatnonzero(self.marks != FREE).tolist()))

    def leg_at(self, distance_nm: Floats) -> Ints:
        """The leg on which each of some distances along the route lies."""
        return np.asarray(np.searchsorted(self.sailed_nm[1:-1], distance_nm, side="right"))

    def points_at(self, distance_nm: Floats) -> Floats:
        """Unit vectors at distances along the route; the ends hold beyond."""
        leg = self.leg_at(distance_nm)
        share = (distance_nm - self.sailed_nm[leg]) / np.maximum(np.diff(self.sailed_nm)[leg], 1e-12)
        return along(self.points[leg], self.points[leg + 1], np.clip(share, 0, 1))

    def every(self, step_nm: float) -> Floats:
        """Unit vectors of the waypoints, and of points between that are at most `step_nm` apart."""
        return self.points_at(np.union1d(self.sailed_nm, np.arange(0, self.length_nm, step_nm)))


def as_positions(points: Floats) -> list[Position]:
    """Unit vectors as a result gives them."""
    lat, lon = np.round(to_position(points), 6).tolist()
    return list(zip(lat, lon, strict=True))
