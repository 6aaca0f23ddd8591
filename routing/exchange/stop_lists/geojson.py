"""GeoJSON features, or a JSON list of stops, laid out as a table."""

import json
from typing import Any

from routing.errors import InputError
from routing.exchange.stop_lists.headings import Column, datums_in, read_headings
from routing.exchange.stop_lists.layout import MAX_COLUMNS, POSITION_KEYS
from routing.toml_files import shown


def read_features(text: str, label: str, most: int) -> tuple[list[Column], list[list[str]], str]:
    """The columns, a row for each of the first `most` features, and the datum if the file names one."""
    try:
        document = json.loads(text)
    except RecursionError:
        raise InputError(f"{label}: its lists nest too deeply. Choose the right GeoJSON file.") from None
    except ValueError as error:
        raise InputError(f"{label}: this JSON is not valid, or cut off ({error}). Export it again.") from None
    whole = _table(document)
    features = [whole] if whole.get("type") == "Feature" else whole.get("features", document)
    if not isinstance(features, list) or not features or not all(isinstance(one, dict) for one in features):
        raise InputError(f"{label}: it has no GeoJSON features. Export the installations as named points.")
    crs = str(_table(_table(whole.get("crs")).get("properties")).get("name", "WGS84"))
    if not datums_in(crs):
        raise InputError(f"{label}: its coordinates are in {shown(crs)}. Export it in WGS84 (EPSG:4326).")
    has_shapes = any("geometry" in feature for feature in features)
    records = [_table(feature.get("properties")) if has_shapes else feature for feature in features[:most]]
    headings = [*dict.fromkeys(key for record in records for key in record)][:MAX_COLUMNS]
    columns = read_headings(headings)
    rows = [[_as_text(record.get(key)) for key in headings] for record in records]
    if has_shapes:
        # Properties that repeat the position may be in another datum than the geometry.
        unused = (*POSITION_KEYS, "datum")
        columns = [column._replace(key="") if column.key in unused else column for column in columns]
        columns.append(Column(len(columns), "geometry", "position"))
        for row, feature in zip(rows, features, strict=False):
            row.append(_as_wkt(_table(feature.get("geometry"))))
    return columns, rows, crs if "crs" in whole else ""


def _table(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _as_text(value: object) -> str:
    parts = value if isinstance(value, list) else [value]
    text = "; ".join(str(part) for part in parts if isinstance(part, str | int | float))
    return text.encode(errors="replace").decode().strip()  # JSON allows half a surrogate pair


def _as_wkt(geometry: dict[str, Any]) -> str:
    kind, numbers = _as_text(geometry.get("type")), geometry.get("coordinates")
    if kind == "MultiPoint" and isinstance(numbers, list) and len(numbers) == 1:
        kind, numbers = "Point", numbers[0]
    if kind != "Point":
        return kind
    return f"POINT({_as_text(numbers).replace(';', '')})" if numbers else ""
