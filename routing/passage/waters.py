"""Where a passage may run, and its shortest sea path."""

from itertools import pairwise

import numpy as np
import shapely
from pydantic import TypeAdapter

from routing.cache import cache_key, remembered
from routing.errors import InputError, NoPlanError
from routing.geo import sea_paths
from routing.geo.arcs import apart_nm, vector_at
from routing.geo.ocean_paths import ShutInError, ocean_path
from routing.geo.open_water import OpenWater, is_open
from routing.geo.outlines import coast_outline, outline_of
from routing.geo.position import format_position
from routing.passage.result import Position
from routing.passage.route import FREE, NARROWS, Route
from routing.passage.scenario import Passage

_USUAL_SOUTH, _USUAL_NORTH = -60.0, 72.0  # round Cape Horn and the North Cape, but not through polar ice
_HIGHEST_LAT = 84.0
_SAME_PLACE_NM = 0.01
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
            lons = place.lon + np.array([[-360], [0], [360]])
            if shapely.intersects_xy(zone.polygons, lons, place.lat).any():
                raise NoPlanError(
                    f"No passage: {where} lies in the forbidden zone {zone.name}. Move one of them."
                )
    south = max(min(_USUAL_SOUTH, *(place.lat - 3 for place in places)), -_HIGHEST_LAT)
    north = min(max(_USUAL_NORTH, *(place.lat + 3 for place in places)), _HIGHEST_LAT)
    return OpenWater(
        coast_outline(),
        outline_of(np.array([polygon for zone in forbidden for polygon in zone.polygons], dtype=object)),
        max(passage.limits.land_margin_nm, sea_paths.HARBOUR_CLEARANCE_NM),
        -limit if limit else south,
        limit or north,
    )


def shortest_route(passage: Passage, water: OpenWater, use_cache: bool) -> Route:
    """The shortest sea path through the places. Raises NoPlanError where land allows none."""
    places = [(place.lat, place.lon) for place in passage.places]
    zones = (zone.model_dump_json() for zone in passage.zones if zone.forbid)
    key = cache_key("ocean paths", repr((places, water.margin_nm, water.south, water.north)), *zones)
    paths = (
        remembered(key, _STORED, lambda: _paths(passage, water))[0] if use_cache else _paths(passage, water)
    )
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


def _paths(passage: Passage, water: OpenWater) -> list[list[Position]]:
    places, paths = [place.charted for place in passage.places], []
    for (here, start), (there, end) in pairwise(zip(places, map(sea_paths.afloat, places), strict=True)):
        if apart_nm(vector_at(*start), vector_at(*end)) < _SAME_PLACE_NM:
            raise InputError(f"{passage.name}: {here.name} and {there.name} are one place. Move one of them.")
        try:
            paths.append(ocean_path(water, start, end))
        except ShutInError as error:
            barriers = "land or a forbidden zone" if len(water.fences.edges) else "land"
            raise NoPlanError(
                f"No passage: {barriers} bars every way between {sea_paths.describe(here)} and "
                f"{sea_paths.describe(there)}, within the latitudes {water.south:g}° to {water.north:g}°. "
                f"The way ends at {format_position(*error.nearest)}. Canals and locks are not known: move "
                "the place that lies behind one out to open water, or raise limits.max_lat_deg."
            ) from None
    return paths
