"""The weather round a passage, on a grid that kernels can read anywhere."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from routing.compiled import kernel
from routing.geo.sphere import EARTH_RADIUS_NM, NM_PER_DEG, Area, to_position, to_vector
from routing.inlining import inlined
from routing.result import WeatherModel
from routing.sea import Sea, Weather, locate, make_sea, read
from routing.timeframe import Timeframe
from routing.units import S_PER_H, Flags, Floats, Ints
from routing.weather import series as channel
from routing.weather.forecast import Forecast
from routing.weather.grid import LatLonGrid, within
from routing.weather.series import Series

MOST_VALUES = 6e6
"""Nodes times forecast times. Past this the grid is thinned, which keeps it under 220 MB."""
_MOST_NODES = 150_000
_NO_NODE = -1


class Field(NamedTuple):
    """A grid of latitude and longitude, of which only the nodes near the passage have weather."""

    south: float
    west: float
    lat_step: float
    lon_step: float
    point: Ints
    """By (row, column): the node's point in `sea`."""
    sea: Sea


class Corners(NamedTuple):
    """The four points round a position, and their weights. These sum to zero where no weather is known."""

    points: tuple[int, int, int, int]
    weights: tuple[float, float, float, float]


@dataclass(frozen=True, eq=False)
class Mesh:
    """The axes of a field, and the nodes that are to be read."""

    lat: Floats
    lon: Floats
    wanted: Flags
    thinned: bool = False

    @classmethod
    def round(cls, way: Floats, width_nm: float, forecast: Forecast | None, frame: Timeframe) -> "Mesh":
        """Within `width_nm` of unit vectors; on the forecast's own nodes where those are regular."""
        if forecast is None or forecast.grid.is_point:
            return cls(np.array([-90.0, 90.0]), np.array([-180.0, 180.0]), np.ones((2, 2), dtype=bool))
        grid, (lat, lon) = forecast.grid, to_position(way)
        lon = np.unwrap(lon, period=360)
        area = Area(lat.min(), lon.min(), lat.max(), lon.max()).widened(width_nm)
        steps = np.full(2, grid.cell_nm / math.sqrt(2) / NM_PER_DEG)
        if isinstance(grid, LatLonGrid) and min(len(grid.lat), len(grid.lon)) > 1:
            steps = np.array([np.ptp(axis) / (len(axis) - 1) for axis in (grid.lat, grid.lon)])
        times = len(forecast.times_round(frame.origin_s, frame.origin_s + frame.horizon_h * S_PER_H))
        lat = _axis(
            max(area.south, grid.area.south), min(area.north, grid.area.north), grid.area.south, steps[0]
        )
        west = grid.area.west + 360 * round((area.centre[1] - grid.area.centre[1]) / 360)
        lon = _axis(area.west, area.east, west, steps[1])
        lon = lon[_is_covered(grid.area, lon, steps[1])]
        lon = _axis(lon.min(), lon.max(), west, steps[1]) if len(lon) else west + np.arange(2) * steps[1]
        stride = math.ceil(math.sqrt(len(lat) * len(lon) / min(MOST_VALUES / times, _MOST_NODES)))
        lat, lon = (
            np.append(axis[:-1:stride], axis[:-1:stride][-1] + step * stride)
            for axis, step in zip((lat, lon), steps, strict=True)
        )
        mesh = cls(lat, lon, np.ones((len(lat), len(lon)), dtype=bool), stride > 1)
        return mesh.near(way, width_nm)

    @property
    def cell_nm(self) -> float:
        """A cell's height."""
        return float(self.lat[1] - self.lat[0]) * NM_PER_DEG

    def near(self, way: Floats, width_nm: float) -> "Mesh":
        """Only the nodes that are needed within `width_nm` of unit vectors."""
        if self.wanted.size == 4:
            return self
        diagonal_nm = math.hypot(self.cell_nm, (self.lon[1] - self.lon[0]) * NM_PER_DEG)
        reach = (width_nm + diagonal_nm) / EARTH_RADIUS_NM
        away, _ = KDTree(way).query(to_vector(self.lat[:, None], self.lon), distance_upper_bound=reach)
        return Mesh(self.lat, self.lon, self.wanted & np.isfinite(away), self.thinned)

    def read(self, forecast: Forecast | None, frame: Timeframe, member: int = 0) -> Series:
        """A member's weather at the wanted nodes, row by row."""
        if forecast is None:
            values = np.zeros((self.wanted.sum(), 1, channel.CHANNELS), dtype=np.float32)
            values[..., channel.TP] = 8.0
            return Series(np.array([int(frame.origin_s)]), values)
        rows, columns = np.nonzero(self.wanted)
        # The middle comes first, as a sampler counts longitudes from the first.
        lat, lon = np.append(self.lat.mean(), self.lat[rows]), np.append(self.lon.mean(), self.lon[columns])
        sampler = forecast.sampler(lat, lon, frame.origin_s, frame.origin_s + frame.horizon_h * S_PER_H)
        series = (sampler.series_once if member else sampler.series)(forecast.members[member])
        return Series(series.times_s, series.values[1:], series.estimates)

    def field(self, series: Series, frame: Timeframe, model: WeatherModel) -> Field:
        """What `read` gave, for kernels."""
        point = np.full(self.wanted.shape, _NO_NODE, dtype=np.int32)
        at_sea = ~np.isnan(series.values[..., channel.HS]).all(axis=1)
        point[self.wanted] = np.where(at_sea, np.arange(at_sea.size), _NO_NODE)
        values = series.values if at_sea.size else np.zeros((1, *series.values.shape[1:]))
        sea = make_sea((series.times_s - frame.origin_s) / S_PER_H, values, model, 0)
        steps = (float(axis[1] - axis[0]) for axis in (self.lat, self.lon))
        return Field(float(self.lat[0]), float(self.lon[0]), next(steps), next(steps), point, sea)


def _axis(low: float, high: float, through: float, step: float) -> Floats:
    """Two or more even steps that span `low` to `high`, and would pass `through`."""
    first = math.floor((low - through) / step + 1e-6)
    return through + step * np.arange(first, max(math.ceil((high - through) / step - 1e-6), first + 1) + 1)


def _is_covered(area: Area, lon: Floats, step: float) -> Flags:
    wider = Area(-90, area.west - step / 2, 90, area.east + step / 2)
    return within(wider, np.zeros(len(lon)), lon)


@inlined
@kernel
def corners_of(field: Field, lat: float, lon: float) -> Corners:
    """Bilinear weights. As in a forecast, a node reaches half a cell towards one that has no weather."""
    rows, columns = field.point.shape
    y = (lat - field.south) / field.lat_step
    x = ((lon - field.west + field.lon_step / 2) % 360) / field.lon_step - 0.5
    inside = -0.5 <= y <= rows - 0.5 and x <= columns - 0.5
    row, column = min(max(int(y), 0), rows - 2), min(int(x), columns - 2)
    y, x = min(max(y - row, 0.0), 1.0), min(max(x - column, 0.0), 1.0)
    a, b = field.point[row, column], field.point[row, column + 1]
    c, d = field.point[row + 1, column], field.point[row + 1, column + 1]
    of_a, of_b = (1 - y) * (1 - x) * (a >= 0), (1 - y) * x * (b >= 0)
    of_c, of_d = y * (1 - x) * (c >= 0), y * x * (d >= 0)
    total = of_a + of_b + of_c + of_d
    scale = 1 / total if inside and total >= 0.25 else 0.0
    known = max(a, b, c, d, 0)
    return Corners(
        (a if a >= 0 else known, b if b >= 0 else known, c if c >= 0 else known, d if d >= 0 else known),
        (of_a * scale, of_b * scale, of_c * scale, of_d * scale),
    )


@inlined
@kernel
def weather_at(sea: Sea, corners: Corners, time_h: float) -> Weather:
    """The weather between four points."""
    slot, share = locate(sea, time_h)
    values = sea.values
    return Weather(
        _mixed(values, corners, slot, share, channel.HS),
        _mixed(values, corners, slot, share, channel.TP),
        _mixed(values, corners, slot, share, channel.WAVE_EAST),
        _mixed(values, corners, slot, share, channel.WAVE_NORTH),
        _mixed(values, corners, slot, share, channel.WIND_U),
        _mixed(values, corners, slot, share, channel.WIND_V),
        _mixed(values, corners, slot, share, channel.WIND_SPEED),
        _mixed(values, corners, slot, share, channel.CURRENT_U),
        _mixed(values, corners, slot, share, channel.CURRENT_V),
    )


@inlined
@kernel
def _mixed(values: Floats, corners: Corners, slot: int, share: float, which: int) -> float:
    points, weights = corners
    return (
        weights[0] * read(values, points[0], slot, share, which)
        + weights[1] * read(values, points[1], slot, share, which)
        + weights[2] * read(values, points[2], slot, share, which)
        + weights[3] * read(values, points[3], slot, share, which)
    )
