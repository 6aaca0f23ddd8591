"""Files of zones and cyclones as rows of a form. Those live in the page's address, so they are kept short."""

from pathlib import PurePath

import numpy as np
import shapely

from components.editor.draft import Typed
from routing.errors import InputError
from routing.geo.coast import polygons_of
from routing.geo.sphere import NM_PER_DEG, wrap_lon
from routing.passage.zones import read_polygons

MOST_CORNERS = 2000
_MOST_ZONES = 50


def zone_rows(content: bytes, label: str) -> tuple[list[Typed], str]:
    """A zone for each polygon of a GeoJSON file, and what to tell of them. Raises InputError."""
    try:
        exact = read_polygons(content, label)
    except ValueError as error:
        raise InputError(f"{error}.") from None
    if (count := len(exact) + int(shapely.get_num_interior_rings(exact).sum())) > _MOST_ZONES:
        raise InputError(
            f"{label} has {count} polygons and holes, and the form takes {_MOST_ZONES}. Leave out the "
            "islands, as land is avoided anyway, or plan it with seaward plan."
        )
    polygons, tolerance_deg = exact, 0.0
    while shapely.get_num_coordinates(polygons).sum() > MOST_CORNERS:
        tolerance_deg = 1.5 * tolerance_deg or 1e-4
        polygons = shapely.simplify(exact, tolerance_deg)
    pieces = [piece for polygon in polygons for piece in _without_holes(polygon)]
    rows = [{"name": PurePath(label).stem[:100], "polygon": _corners(piece)} for piece in pieces]
    notes = [
        f"{label} is forbidden until you give it a cost factor.",
        f"It is in {len(rows)} parts." * (len(rows) > 1),
        f"Its outline was simplified, by up to {tolerance_deg * NM_PER_DEG:.2g} nm." * bool(tolerance_deg),
    ]
    return rows, " ".join(filter(None, notes))


def cyclone_rows(content: bytes, label: str) -> list[Typed]:
    """The lines of an ATCF file that planning reads. Raises InputError."""
    return [{"lines": content.decode(errors="replace")}]


def _without_holes(polygon: shapely.Polygon) -> list[shapely.Polygon]:
    """A form's zone is one ring, so the polygon is cut through each hole."""
    if not polygon.interiors:
        return [polygon]
    west, south, east, north = polygon.bounds
    cut = shapely.Polygon(polygon.interiors[0]).representative_point().x
    halves = shapely.intersection(polygon, shapely.box([west, cut], south, [cut, east], north))
    return [piece for half in polygons_of(halves) for piece in _without_holes(half)]


def _corners(polygon: shapely.Polygon) -> str:
    """An edge is read the short way round, so none may be long."""
    lon, lat = shapely.get_coordinates(polygon.segmentize(90))[:-1].T
    return "\n".join(f"{a:.6f}, {b:.6f}" for a, b in np.column_stack([lat, wrap_lon(lon)]))
