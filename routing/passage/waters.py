"""Where a passage may run, and its shortest sea path."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np
import shapely
from pydantic import TypeAdapter

from routing.cache import cache_key, remembered
from routing.errors import InputError, NoPlanError
from routing.geo import sea_paths
from routing.geo.arcs import apart_nm, vector_at
from routing.geo.ocean_paths import ShutInError, is_long_way, ocean_path
from routing.geo.open_water import OpenWater, is_open
from routing.geo.outlines import Outline, coast_outline, outline_of
from routing.geo.position import format_position
from routing.geo.sphere import distance_nm
from routing.passage.result import Position
from routing.passage.route import FREE, NARROWS, Route, as_positions
from routing.passage.scenario import Passage
from routing.passage.zones import Zone

_USUAL_SOUTH, _USUAL_NORTH = -60.0, 72.0  # round Cape Horn and the North Cape, but not through polar ice
_HIGHEST_LAT = 84.0
_SAME_PLACE_NM = 0.01
_USUAL_MARGIN_NM, _STRAIT_MARGIN_NM = 1.0, 0.4
_STORED = TypeAdapter(list[list[Position]])


def open_water(passage: Passage) -> OpenWater:
    """Raises InputError for a place beyond the latitudes or in a forbidden zone."""
    limit, places = passage.limits.max_lat_deg, passage.places
    forbidden = [zone for zone in passage.zones if zone.forbid]
    for place in places:
        where = sea_paths.describe(place.charted)
        if abs(place.lat) > (limit or _HIGHEST_LAT):
            mend = (
                "Raise limits.max_lat_deg, or move it" if limit else "Check that lat and lon are not swapped"
            )
            raise InputError(f"{where} lies beyond latitude {limit or _HIGHEST_LAT:g}°. {mend}.")
        for zone in forbidden:
            if _holds_any(zone, [(place.lat, place.lon)]):
                raise NoPlanError(
                    f"No passage: {where} lies in the forbidden zone {zone.name}. Move one of them."
                )
    south = max(min(_USUAL_SOUTH, *(place.lat - 3 for place in places)), -_HIGHEST_LAT)
    north = min(max(_USUAL_NORTH, *(place.lat + 3 for place in places)), _HIGHEST_LAT)
    margin_nm = passage.limits.land_margin_nm
    return OpenWater(
        coast_outline(),
        _fences(forbidden),
        _USUAL_MARGIN_NM if margin_nm is None else max(margin_nm, sea_paths.HARBOUR_CLEARANCE_NM),
        -limit if limit else south,
        limit or north,
        _STRAIT_MARGIN_NM if margin_nm is None else math.inf,
    )


def round_dearer_zones(
    passage: Passage, water: OpenWater, shortest: Route, reach_nm: float, use_cache: bool
) -> Route | None:
    """The shortest path round the dearer zones that `shortest` crosses, if one reaches past `reach_nm`."""
    places, way = [(place.lat, place.lon) for place in passage.places], as_positions(shortest.every(5.0))
    crossed = [
        zone
        for zone in passage.zones
        if zone.cost_factor and _holds_any(zone, way) and not _holds_any(zone, places)
    ]

    def farthest_nm(zone: Zone) -> float:
        lon, lat = shapely.get_coordinates(shapely.convex_hull(shapely.multipolygons(zone.polygons))).T
        return float(distance_nm(lat[:, None], lon[:, None], *np.array(way).T).min(axis=1).max())

    if max(map(farthest_nm, crossed), default=0.0) < reach_nm:
        return None
    fences = _fences([*crossed, *(zone for zone in passage.zones if zone.forbid)])
    return _if_easily_found(passage, water._replace(fences=fences), use_cache)


def long_way_words(passage: Passage, water: OpenWater, shortest: Route, use_cache: bool) -> str:
    """Why the shortest path is far longer than a master may expect; nothing if it is not."""
    direct_nm = Route.through(
        [(at.lat, at.lon) for at in passage.places], [0] * len(passage.places)
    ).length_nm
    if not is_long_way(shortest.length_nm, direct_nm):
        return ""
    if water.strait_nm == math.inf and water.margin_nm > _STRAIT_MARGIN_NM:
        usual = water._replace(margin_nm=min(water.margin_nm, _USUAL_MARGIN_NM), strait_nm=_STRAIT_MARGIN_NM)
        other = _if_easily_found(passage, usual, use_cache)
        if other and is_long_way(shortest.length_nm, other.length_nm):
            return (
                f"Keeping {water.margin_nm:g} nm off land closes a way that is "
                f"{shortest.length_nm - other.length_nm:,.0f} nm shorter. To open it, lower "
                "limits.land_margin_nm or leave it out."
            )
    if shortest.length_nm > 3 * direct_nm + 500:
        return (
            f"The way by sea is {shortest.length_nm:,.0f} nm, for a direct distance of {direct_nm:,.0f} nm. "
            "If a canal is meant, plan a passage to each of its ends."
        )
    return ""


def _if_easily_found(passage: Passage, water: OpenWater, use_cache: bool) -> Route | None:
    try:
        return shortest_route(passage, water, use_cache, in_haste=True)
    except NoPlanError:
        return None


def _fences(zones: Sequence[Zone]) -> Outline:
    return outline_of(np.array([polygon for zone in zones for polygon in zone.polygons], dtype=object))


def _holds_any(zone: Zone, positions: Sequence[Position]) -> bool:
    lat, lon = np.array(positions).T
    lons = lon + np.array([[-360], [0], [360]])
    return any(shapely.intersects_xy(polygon, lons, lat).any() for polygon in zone.polygons)


def shortest_route(passage: Passage, water: OpenWater, use_cache: bool, in_haste: bool = False) -> Route:
    """The shortest sea path through the places. Raises NoPlanError where land allows none."""
    places = [(place.lat, place.lon) for place in passage.places]
    key = cache_key("ocean paths", repr((places, water[2:], in_haste)), water.fences.edges.tobytes().hex())
    find = partial(_paths, passage, water, in_haste)
    paths = remembered(key, _STORED, find)[0] if use_cache else find()
    positions, marks = [paths[0][0]], [0]
    for number, path in enumerate(paths, 1):
        positions += path[1:]
        marks += [*[FREE] * (len(path) - 2), number]
    return with_narrows_marked(Route.through(positions, marks), water)


def with_narrows_marked(route: Route, water: OpenWater) -> Route:
    """Hold the waypoints at both ends of each leg that is within the margin."""
    for leg in range(len(route.settings)):
        if not is_open(water, route.vector(leg), route.vector(leg + 1), water.margin_nm * 0.999):
            ends = route.marks[leg : leg + 2]
            ends[ends == FREE] = NARROWS
    return route


def _paths(passage: Passage, water: OpenWater, in_haste: bool) -> list[list[Position]]:
    places, paths = [place.charted for place in passage.places], []
    for (here, start), (there, end) in pairwise(zip(places, map(sea_paths.afloat, places), strict=True)):
        if apart_nm(vector_at(*start), vector_at(*end)) < _SAME_PLACE_NM:
            raise InputError(f"{passage.name}: {here.name} and {there.name} are one place. Move one of them.")
        try:
            paths.append(ocean_path(water, start, end, in_haste))
        except ShutInError as error:
            ends = f"{sea_paths.describe(here)} and {sea_paths.describe(there)}"
            raise NoPlanError(_shut_in_words(passage, water, ends, error)) from None
    return paths


def _shut_in_words(passage: Passage, water: OpenWater, ends: str, error: ShutInError) -> str:
    nearest = format_position(*error.nearest)
    if not error.is_sure:
        return (
            f"No passage: the search round land between {ends} gave up at {nearest}. Add via points in the "
            "straits and off the capes that the vessel is to pass."
        )
    if error.unfenced:
        way = as_positions(Route.through(error.unfenced, [0] * len(error.unfenced)).every(0.5))
        names = [zone.name for zone in passage.zones if zone.forbid and _holds_any(zone, way)]
        zone = f"the forbidden zone {' and '.join(names)}" if names else "a forbidden zone"
        return (
            f"No passage: {zone} bars every way between {ends}. The way ends at {nearest}. Leave a gap in "
            "it, or give it a cost_factor instead."
        )
    barriers = "land or a forbidden zone" if len(water.fences.edges) else "land"
    return (
        f"No passage: {barriers} bars every way between {ends}, within the latitudes {water.south:g}° to "
        f"{water.north:g}°. The way ends at {nearest}. Canals and locks are not known: move the place that "
        "lies behind one out to open water, or raise limits.max_lat_deg."
    )
