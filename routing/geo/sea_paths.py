"""The shortest ways by sea between places. Depths, canals and traffic schemes are not known."""

import itertools
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from pydantic import TypeAdapter
from shapely.geometry.base import BaseGeometry

from routing.cache import cache_key, remembered
from routing.errors import InputError
from routing.geo.coast import Shapes, land_in, polygons_of
from routing.geo.position import format_position
from routing.geo.sphere import Area, Gnomonic, distance_nm
from routing.geo.visibility import VisibilityGraph
from routing.units import M_PER_NM, Floats

MAX_INLAND_NM = 1.0
MAX_SPREAD_NM = 1000.0
CLEARANCE_NM = 300 / M_PER_NM
HARBOUR_CLEARANCE_NM = 30 / M_PER_NM
HARBOUR_RADIUS_NM = 1.5
_MARGINS_NM = (20.0, 70.0, 180.0, 400.0)  # how far round the places to look for a way; widened on need


class Place(NamedTuple):
    """A named position."""

    name: str
    lat: float
    lon: float


class SeaPaths(NamedTuple):
    """Waypoints as (lat, lon), joined by great circles."""

    afloat: list[tuple[float, float]]
    """Each place, or the nearest water to it."""
    between: list[list[tuple[float, float]]]
    """A path for each pair of places, in the order of `itertools.combinations`."""


_STORED = TypeAdapter(SeaPaths)


def find_sea_paths(places: Sequence[Place], use_cache: bool = True) -> SeaPaths:
    """Paths between all `places`. Raises InputError for one that is inland or cut off."""
    if not use_cache:
        return _find(places)
    key = cache_key("sea paths", repr([(place.lat, place.lon) for place in places]))
    return remembered(key, _STORED, lambda: _find(places))[0]


def afloat(place: Place) -> tuple[float, float]:
    """The place itself, or the nearest water to it. Raises InputError for one that is inland."""
    return _Chart([place], 2 * MAX_INLAND_NM).snap(place)


def _find(places: Sequence[Place]) -> SeaPaths:
    for place in places[1:]:
        spread_nm = float(distance_nm(places[0].lat, places[0].lon, place.lat, place.lon))
        if spread_nm > MAX_SPREAD_NM:
            raise InputError(
                f"{describe(place)} is {spread_nm:.0f} nm from {places[0].name}; a supply run reaches "
                f"{MAX_SPREAD_NM:.0f} nm. Check that lat and lon are not swapped, and their signs."
            )
    charts = [_Chart(places, margin_nm) for margin_nm in _MARGINS_NM]
    afloat = [charts[0].snap(place) for place in places]
    between = []
    for first, second in itertools.combinations(range(len(places)), 2):
        paths = (chart.path(afloat[first], afloat[second]) for chart in charts)
        path = next((path for path in paths if path is not None), None)
        if path is None:
            raise InputError(
                f"There is no way by sea between {describe(places[first])} and "
                f"{describe(places[second])}. Move the one that lies behind a lock, a canal or a "
                "very narrow sound out to open water."
            )
        between.append(path)
    return SeaPaths(afloat, between)


def describe(place: Place) -> str:
    """Its name, and its position unless that is its name."""
    position = format_position(place.lat, place.lon)
    return position if place.name == position else f"{place.name} ({position})"


class _Chart:
    """The land round some places, on a plane. Each layer is made when first needed."""

    def __init__(self, places: Sequence[Place], margin_nm: float) -> None:
        self._lon_lat = np.array([(place.lon, place.lat) for place in places])
        tight = Area.around(self._lon_lat[:, 1], self._lon_lat[:, 0])
        self._plane = Gnomonic(*tight.centre)
        # Paths turn inside a convex region, so they stay inside it, where all land is known.
        self._limits = shapely.MultiPoint(self._plane.project(self._lon_lat)).convex_hull.buffer(margin_nm)

    @cached_property
    def _land(self) -> Shapes:
        known = self._limits.buffer(2.0)
        edge = self._plane.unproject(shapely.get_coordinates(known.segmentize(10.0)))
        area = Area.around(edge[:, 1], edge[:, 0]).widened(1.0)
        # A cut along a parallel is no straight line on the plane.
        land = shapely.transform(shapely.segmentize(land_in(area), 0.2), self._plane.project)
        land = shapely.make_valid(land[shapely.intersects(known, land)], method="structure")
        return polygons_of(shapely.intersection(land, known))

    @cached_property
    def _close_shore(self) -> BaseGeometry:
        return _grown(self._land, HARBOUR_CLEARANCE_NM)

    @cached_property
    def _open_water(self) -> VisibilityGraph:
        shore = _grown(self._land, CLEARANCE_NM)
        points = np.asarray(shapely.points(self._plane.project(self._lon_lat)))
        near_land = points[shapely.dwithin(shore, points, CLEARANCE_NM)]
        harbours = shapely.union_all(shapely.buffer(near_land, HARBOUR_RADIUS_NM, quad_segs=4))
        quays = self._close_shore.intersection(harbours.buffer(0.01))
        return VisibilityGraph(shore.difference(harbours).union(quays), self._limits)

    @cached_property
    def _narrow_water(self) -> VisibilityGraph:
        return VisibilityGraph(self._close_shore, self._limits)

    def snap(self, place: Place) -> tuple[float, float]:
        """The place itself where it is afloat, or else the nearest water."""
        point = shapely.Point(self._plane.project(np.array([[place.lon, place.lat]]))[0])
        nearby = self._close_shore.intersection(point.buffer(2 * MAX_INLAND_NM)).buffer(0.002)
        if not nearby.intersects(point):
            return place.lat, place.lon
        water = point.buffer(MAX_INLAND_NM).difference(nearby)
        if water.is_empty:
            raise InputError(
                f"{describe(place)} lies on land, more than {MAX_INLAND_NM:g} nm from the sea. Check that "
                "lat and lon are not swapped, and their signs, or move it to the quay. Lakes count as land."
            )
        return self._positions(shapely.get_coordinates(shapely.shortest_line(water, point)))[0]

    def path(self, start: tuple[float, float], end: tuple[float, float]) -> list[tuple[float, float]] | None:
        """The shortest path that keeps its clearance, or else one through narrows."""
        ends = self._plane.project(np.array([start[::-1], end[::-1]]))
        path = self._open_water.shortest_path(ends[0], ends[1])
        if path is None:
            path = self._narrow_water.shortest_path(ends[0], ends[1])
        return None if path is None else [start, *self._positions(path[1:-1]), end]

    def _positions(self, xy: Floats) -> list[tuple[float, float]]:
        return [(lat, lon) for lon, lat in self._plane.unproject(xy).tolist()]


def _grown(land: Shapes, clearance_nm: float) -> BaseGeometry:
    """The land and about `clearance_nm` of water round it, with few corners and no ponds."""
    grown = shapely.buffer(land, 1.25 * clearance_nm, join_style="mitre", mitre_limit=1.5)
    merged = polygons_of(shapely.union_all(shapely.simplify(grown, 0.25 * clearance_nm)))
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(merged)))
