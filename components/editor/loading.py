"""Files of zones and cyclones as rows of a form. Those live in the page's address, so they are kept short."""

from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import shapely

from components.editor.draft import Typed
from routing.errors import InputError
from routing.geo.coast import polygons_of
from routing.geo.sphere import NM_PER_DEG, wrap_lon
from routing.passage.zones import read_polygons
from routing.storage import safe_name
from routing.weather.cyclones.atcf import BEST, Line, read_deck
from routing.weather.cyclones.track import cyclones_of

MOST_CORNERS = 2000
_MOST_ZONES = 50
_MOST_LETTERS = 120_000
_OF_THE_CENTRES = (BEST, "CARQ", "OFCL", "JTWC")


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
    rows = [{"name": Path(label).stem[:100], "polygon": _corners(piece)} for piece in pieces]
    notes = [
        f"{label} is forbidden until you give it a cost factor.",
        f"It is in {len(rows)} parts." * (len(rows) > 1),
        f"Its outline was simplified, by up to {tolerance_deg * NM_PER_DEG:.2g} nm." * bool(tolerance_deg),
    ]
    return rows, " ".join(filter(None, notes))


def cyclone_rows(content: bytes, label: str) -> list[Typed]:
    """A row for each storm of an ATCF file, less the advisories and models that planning passes over."""
    with TemporaryDirectory() as folder:
        path = Path(folder) / safe_name(label)
        path.write_bytes(content)
        lines = read_deck(path)
    storms = [[line for line in lines if line.storm == code] for code in sorted({it.storm for it in lines})]
    texts = ["\n".join(line.text.rstrip(" ,") for line in _needed(storm)) for storm in storms]
    if sum(map(len, texts)) > _MOST_LETTERS:
        raise InputError(
            f"{label} is too long for the form. Keep only the storms near the passage, or plan it with "
            "seaward plan."
        )
    return [{"lines": text} for text in texts]


def _needed(lines: list[Line]) -> list[Line]:
    """The fewest of these choices that gives the same track as all the lines do."""
    tracks = [(cyclone.issued, cyclone.fixes) for cyclone in cyclones_of(lines)]
    advisories = {issued for issued, _ in tracks}
    newest = [line for line in lines if line.technique == BEST or line.issued in advisories]
    for fewer in ([line for line in newest if line.technique in _OF_THE_CENTRES], newest):
        with suppress(InputError):
            if [(cyclone.issued, cyclone.fixes) for cyclone in cyclones_of(fewer)] == tracks:
                return fewer
    return lines


def _without_holes(polygon: shapely.Polygon) -> list[shapely.Polygon]:
    """A form's zone is one ring, so the polygon is cut through each hole."""
    if not polygon.interiors:
        return [polygon]
    west, south, east, north = polygon.bounds
    cut = shapely.Polygon(polygon.interiors[0]).representative_point().x
    halves = shapely.intersection(
        polygon, [shapely.box(west, south, cut, north), shapely.box(cut, south, east, north)]
    )
    return [piece for half in polygons_of(halves) for piece in _without_holes(half)]


def _corners(polygon: shapely.Polygon) -> str:
    """An edge is read the short way round, so none may be long."""
    lon, lat = shapely.get_coordinates(polygon.segmentize(90))[:-1].T
    return "\n".join(f"{a:.6f}, {b:.6f}" for a, b in np.column_stack([lat, wrap_lon(lon)]))
