"""Zones that are forbidden or dearer, as a scenario gives them."""

import json
from typing import Annotated, Any, Self

import numpy as np
import shapely
from pydantic import Field, StrictBool, ValidationInfo, model_validator
from shapely.errors import ShapelyError

from routing.geo.coast import Shapes, polygons_of
from routing.scenario import Latitude, Longitude, named_file
from routing.toml_files import Name, Number, Table

MAX_CORNERS = 50_000
_MAX_FILE_BYTES = 20 * 2**20
Ring = Annotated[tuple[tuple[Latitude, Longitude], ...], Field(min_length=3, max_length=MAX_CORNERS)]
CostFactor = Annotated[Number, Field(ge=1, le=1000)]


class Zone(Table):
    """An area, with its file read in. Its edges run straight in latitude and longitude, the short way."""

    name: Name = "Zone"
    polygon: Ring | None = None
    file: Annotated[tuple[str, ...], Field(min_length=1)] | None = None
    """Once read: each polygon of the file, as hexadecimal WKB."""
    forbid: StrictBool = False
    cost_factor: CostFactor | None = None

    @property
    def polygons(self) -> Shapes:
        """In (lon, lat). Longitudes pass 180 where one spans the date line."""
        if self.file:
            return np.asarray(shapely.from_wkb(self.file))
        lat, lon = np.array(self.polygon).T
        return np.array([shapely.Polygon(np.column_stack([np.unwrap(lon, period=360), lat]))])

    @model_validator(mode="before")
    @classmethod
    def _read_file(cls, keys: Any, info: ValidationInfo) -> Any:
        if not isinstance(keys, dict) or "file" not in keys:
            return keys
        if not isinstance(keys["file"], str):
            raise ValueError('name one GeoJSON file, as in file = "area.geojson"')
        path = named_file(keys["file"], info, "list the corners as polygon = [[lat, lon], ...]")
        try:
            with path.open("rb") as file:
                polygons = read_polygons(file.read(_MAX_FILE_BYTES + 1), path.name)
        except OSError as error:
            raise ValueError(f"{path}: {error.strerror}; check the path") from None
        return {"name": path.stem[:120], **keys, "file": tuple(shapely.to_wkb(polygons, hex=True))}

    @model_validator(mode="after")
    def _is_one_area(self) -> Self:
        if (self.polygon is None) == (self.file is None):
            raise ValueError("give either polygon = [[lat, lon], ...] or a GeoJSON file")
        if self.forbid == (self.cost_factor is not None):
            raise ValueError("give either forbid = true or a cost_factor, such as 1.2 for 20% dearer")
        if not shapely.is_valid(self.polygons).all():
            raise ValueError("its edges cross or enclose nothing; list the corners in order round the area")
        return self


def read_polygons(content: bytes, label: str) -> Shapes:
    """The polygons of a GeoJSON file. Raises ValueError with the mend."""
    if len(content) > _MAX_FILE_BYTES:
        raise ValueError(f"{label} is larger than 20 MB; simplify its outline")
    try:
        # Only positions are read, so names in a legacy code page do no harm.
        text = content.decode(json.detect_encoding(content), errors="replace")
        shapes = shapely.from_geojson(json.dumps(json.loads(text)))
    except json.JSONDecodeError as error:
        raise ValueError(
            f"{label} is not GeoJSON at line {error.lineno} ({error.msg}); export the area as GeoJSON again"
        ) from None
    except (ValueError, ShapelyError, RecursionError):
        raise ValueError(f"{label} is not GeoJSON; export the area as GeoJSON in WGS84") from None
    valid = shapely.make_valid(
        polygons_of(shapely.force_2d(shapes)), method="structure", keep_collapsed=False
    )
    polygons = polygons_of(valid)
    corners = shapely.get_coordinates(polygons)
    if not len(corners):
        raise ValueError(f"{label} holds no polygon; export the area as a Polygon, not as lines or points")
    if (np.abs(corners) > (360, 90)).any():
        raise ValueError(f"{label} is not in degrees of longitude and latitude; export it in WGS84")
    if len(corners) > MAX_CORNERS:
        raise ValueError(f"{label} has {len(corners):,} corners; simplify it to at most {MAX_CORNERS:,}")
    return polygons
