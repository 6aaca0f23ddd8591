"""A plan's track as the few waypoints that a bridge needs: its stops, turns and changes of speed."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np
import shapely

from routing.exchange import mercator
from routing.exchange.plain_text import short_names
from routing.geo.sphere import (
    EARTH_RADIUS_NM,
    NM_PER_DEG,
    Area,
    along,
    arc_nm,
    local_axes,
    to_position,
    to_vector,
    wrap_lon,
)
from routing.result import Call, Plan, Result
from routing.units import M_PER_NM, S_PER_H

OFF_TRACK_NM = 5 / M_PER_NM
"""How far the great circle between two waypoints may lie from the track. Fairways are kept by this too."""
OFF_RHUMB_NM = 2.0
"""How far it may lie from the rhumb line, which is what many plotters steer."""
OFF_TIME_H, OFF_TIME_SHARE = 5 / 60, 0.002
"""How far a steady speed may be off the plan's clock: this long, or this share of a long voyage."""
_ROUNDING_NM = 0.5 / M_PER_NM


@dataclass(frozen=True)
class Waypoint:
    """A point of the route, and the leg that leads to it. The first has no arrival and no leg."""

    name: str
    """Short and unique."""
    place: str
    """The full name of what lies here; empty at sea."""
    lat: float
    lon: float
    """From -180 up to, but without, 180."""
    arrive: datetime | None
    leave: datetime | None
    calls: list[Call]
    """More than one where stops share a position."""
    distance_nm: float | None = None
    course_deg: float | None = None
    """At the leg's start."""
    speed_kn: float | None = None
    """The mean over ground."""


def waypoints_of(result: Result, plan: Plan) -> list[Waypoint]:
    """The route of a plan that has its track. There are two waypoints at least."""
    line = _Line(plan)
    last = len(line.lat) - 1
    calls: dict[int, list[Call]] = {}
    for call in plan.stops:
        calls.setdefault(line.point_at(call.arrive), []).append(call)
    # A passage's turns keep the names that its legs have on the page and on the bridge.
    turns = {line.point_at(leg.arrive): leg.to for leg in plan.legs[:-1] if result.kind == "passage"}
    fixed = sorted({0, last, *calls, *turns, *np.flatnonzero(line.leave_h > line.arrive_h).tolist()})
    kept = sorted({*fixed, *(at for ends in itertools.pairwise(fixed) for at in line.needed_between(*ends))})

    start = result.sites[0].name
    ends = {0: [start], last: [plan.legs[-1].to if plan.legs else start]}
    ends |= {at: [name] for at, name in turns.items() if name in plan.order}
    places = [[*ends.get(at, []), *(call.name for call in calls.get(at, []))] for at in kept]
    # A position that stands for a name would lose its hemispheres in shortening.
    wanted = [here[0] if here and "°" not in here[0] else "" for here in places]
    if result.kind == "passage":
        wanted = _numbered_by_leg(wanted, [at in (0, last, *turns) for at in kept])
    names = short_names(wanted)
    return [
        Waypoint(
            name,
            ", ".join(here),
            float(line.lat[at]),
            -180.0 if (lon := round(float(wrap_lon(line.lon[at])), 6)) == 180 else lon,
            line.arrive[at] if at else None,
            line.leave[at] if at < last else None,
            calls.get(at, []),
            *(line.leg(before, at) if at else ()),
        )
        for name, here, before, at in zip(names, places, [0, *kept], kept, strict=False)
    ]


def _numbered_by_leg(wanted: list[str], is_turn: list[bool]) -> list[str]:
    """`WP02` for a turn that has no name, and `WP02.1` and so on for the points that follow it."""
    names, turn, between = [], 0, 0
    for name, turns_here in zip(wanted, is_turn, strict=True):
        turn, between = (turn + 1, 0) if turns_here else (turn, between + 1)
        names.append(name or f"WP{turn:02}" + f".{between}" * bool(between))
    return names


class _Line:
    """The track's positions, each with the times of reaching and leaving it."""

    def __init__(self, plan: Plan) -> None:
        places = to_vector([row.lat for row in plan.track], [row.lon for row in plan.track])
        moves = (1 + np.flatnonzero(arc_nm(places[:-1], places[1:]) > _ROUNDING_NM)).tolist()
        halts = [plan.track[first:last] for first, last in itertools.pairwise([0, *moves, len(places)])]
        if len(halts) == 1:  # the vessel stays where it is
            halts.append(halts[0][-1:])
        self.arrive, self.leave = [rows[0].time for rows in halts], [rows[-1].time for rows in halts]
        self.arrive_h, self.leave_h = (
            np.array([(time - plan.depart).total_seconds() / S_PER_H for time in times])
            for times in (self.arrive, self.leave)
        )
        self.lat = np.array([rows[0].lat for rows in halts])
        self.lon = np.unwrap([rows[0].lon for rows in halts], period=360)
        self._vectors = to_vector(self.lat, self.lon)
        self._off_time_h = max(OFF_TIME_H, OFF_TIME_SHARE * plan.duration_h)

    def point_at(self, moment: datetime) -> int:
        """The position that is nearest in time."""
        gaps = [max(came - moment, moment - went) for came, went in zip(self.arrive, self.leave, strict=True)]
        return gaps.index(min(gaps))

    def leg(self, first: int, last: int) -> tuple[float, float, float]:
        """Distance, first course and mean speed of the great circle between two positions."""
        start, end = self._vectors[[first, last]]
        distance_nm, hours = float(arc_nm(start, end)), float(self.arrive_h[last] - self.leave_h[first])
        east, north = (float((end - start) @ axis) for axis in local_axes(start))
        course_deg = round(float(np.degrees(np.arctan2(east, north))), 1) % 360
        return distance_nm, course_deg, distance_nm / hours if hours else 0.0

    def needed_between(self, first: int, last: int) -> Iterator[int]:
        """Douglas and Peucker's method: split each leg at its worst position until all will do."""
        legs = [(first, last)]
        while legs:
            first, last = legs.pop()
            if last - first > 1 and (split := self._worst(first, last)) is not None:
                yield split
                legs += [(first, split), (split, last)]

    def _worst(self, first: int, last: int) -> int | None:
        """The position that a single leg from `first` to `last` could least do without, if any."""
        start, between, end = self._vectors[first], self._vectors[first + 1 : last], self._vectors[last]
        normal, length_nm = np.cross(start, end), float(arc_nm(start, end))
        if length_nm < OFF_TRACK_NM:
            return first + 1 + int(arc_nm(start, between).argmax())
        ahead = np.cross(normal / np.linalg.norm(normal), start)
        shares = np.clip(np.arctan2(between @ ahead, between @ start) * EARTH_RADIUS_NM / length_nm, 0, 1)
        off_nm = arc_nm(between, along(start, end, shares))
        if off_nm.max() > OFF_TRACK_NM:
            return first + 1 + int(off_nm.argmax())
        steady_h = self.leave_h[first] + shares * (self.arrive_h[last] - self.leave_h[first])
        off_h = np.abs(self.arrive_h[first + 1 : last] - steady_h)
        if off_h.max() > self._off_time_h:
            return first + 1 + int(off_h.argmax())
        return None if self._is_clear(first, last) else first + 1 + int(np.abs(shares - 0.5).argmin())

    def _is_clear(self, first: int, last: int) -> bool:
        """Whether the great circle and the rhumb line are close, with no land on or between them."""
        lat, lon = to_position(along(self._vectors[first], self._vectors[last], np.linspace(0, 1, 65)))
        arc = mercator.project(lat, wrap_lon(lon, float(self.lon[[first, last]].mean())))
        apart = shapely.distance(shapely.points(arc), shapely.LineString(arc[[0, -1]]))
        if (apart * NM_PER_DEG * np.cos(np.radians(lat))).max() > OFF_RHUMB_NM:
            return False
        return not len(self._land.query(shapely.MultiPoint(arc).convex_hull, "intersects"))

    @cached_property
    def _land(self) -> shapely.STRtree:
        area = Area(self.lat.min(), self.lon.min(), self.lat.max(), self.lon.max())
        return shapely.STRtree(mercator.land(area.widened(2 * OFF_RHUMB_NM)))
