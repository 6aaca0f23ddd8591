"""A voyage as GeoJSON (RFC 7946)."""

import itertools
import json
import math
from collections.abc import Sequence

import numpy as np

from routing.exchange import voyage_tables
from routing.exchange.plain_text import plain
from routing.exchange.spreadsheets import Cell
from routing.exchange.voyage import Voyage, iso
from routing.result import TrackRow

Position = tuple[float, float]


def geojson(voyage: Voyage) -> bytes:
    """The track with the summary as its properties, and a point for each waypoint with its schedule."""
    lines = _cut_at_date_line(voyage.plan.track)
    shape, coordinates = ("LineString", lines[0]) if len(lines) == 1 else ("MultiLineString", lines)
    summary = voyage_tables.summary(voyage) | {"warnings": " ".join(voyage.warnings)}
    features = [_feature(shape, coordinates, {"kind": "track"} | summary)]
    for row in voyage_tables.schedule(voyage):
        own = {key: value for key, value in row.items() if key not in ("lat", "lon")}
        features.append(_feature("Point", [row["lon"], row["lat"]], {"kind": "waypoint"} | own))
    collection = {"type": "FeatureCollection", "format": 1, "features": features}
    return json.dumps(collection, ensure_ascii=False, allow_nan=False, default=iso).encode()


def _feature(shape: str, coordinates: object, properties: dict[str, Cell]) -> dict[str, object]:
    return {
        "type": "Feature",
        "geometry": {"type": shape, "coordinates": coordinates},
        "properties": {key: plain(one) if isinstance(one, str) else one for key, one in properties.items()},
    }


def _cut_at_date_line(track: Sequence[TrackRow]) -> list[list[Position]]:
    """Lines of (lon, lat), none of which crosses longitude 180."""
    lons = np.unwrap([row.lon for row in track], period=360).round(6).tolist()
    points = [point for point, _ in itertools.groupby(zip(lons, (row.lat for row in track), strict=True))]
    pieces: list[tuple[Position, Position]] = []
    for start, end in itertools.pairwise(points if len(points) > 1 else points * 2):
        low, high = sorted((start[0], end[0]))
        if low < (edge := 360.0 * _turns(high) - 180) < high:
            crossing = edge, start[1] + (end[1] - start[1]) * (edge - start[0]) / (end[0] - start[0])
            pieces += [(start, crossing), (crossing, end)]
        else:
            pieces.append((start, end))
    lines = []
    for turns, group in itertools.groupby(pieces, lambda piece: _turns((piece[0][0] + piece[1][0]) / 2)):
        starts, ends = zip(*group, strict=True)
        lines.append([(round(lon - 360 * turns, 6), round(lat, 6)) for lon, lat in (*starts, ends[-1])])
    return lines


def _turns(lon: float) -> int:
    """How many times round the globe a longitude lies past -180..180."""
    return math.floor((lon + 180) / 360)
