"""A picture of the waves at one time: filled contours in Web Mercator, as a small SVG."""

from dataclasses import dataclass
from functools import lru_cache

import contourpy
import numpy as np
import shapely

from components import theme
from components.map.storm_seas import StormSea
from components.map.view import even_grid
from routing.geo.sphere import Area, wrap_lon
from routing.units import Floats
from routing.weather.forecast import Forecast
from routing.weather.series import HS, WAVE_EAST, WAVE_NORTH, Series

_NODES = 10_000
_UNITS_PER_NODE = 12
_ARROW_EVERY = 4
_STRETCH_S = 4 * 86_400


@dataclass(frozen=True, eq=False)
class Frames:
    """One forecast over one area."""

    forecast: Forecast
    lat: Floats
    lon: Floats

    def svg(self, time_s: float, limit_m: float | None, sea: StormSea | None = None) -> str:
        """Wave height, the line of its limit, and arrows that point the way the waves go."""
        values = (
            _stretch(self, int(time_s // _STRETCH_S))
            .at(np.array([time_s]))[:, 0]
            .reshape(*self.lat.shape, -1)
        )
        if sea:
            values = sea.over(values, self.lat, self.lon, time_s)
        hs_m = np.ma.masked_invalid(values[..., 0])
        contours = contourpy.contour_generator(z=hs_m, fill_type="OuterOffset", line_type="Separate")
        parts = []
        # Each colour is painted over all the lower ones, so no seams show between them.
        for band, colour in enumerate(theme.WAVE_COLOURS):
            polygons = zip(*contours.filled(band * theme.WAVE_STEP_M - 1e-6, 1e3), strict=True)
            rings = [ring for points, offsets in polygons for ring in np.split(points, offsets[1:-1])]
            if rings:
                parts.append(f'<path fill="{colour}" d="{_path(rings)}"/>')
        thin = 'fill="none" vector-effect="non-scaling-stroke" stroke-linejoin="round"'
        if limit_m and (line := _path([np.asarray(points) for points in contours.lines(limit_m)])):
            parts.append(f'<path {thin} stroke="#fff" stroke-width="3.5" d="{line}"/>')
            parts.append(
                f'<path {thin} stroke="{theme.INK}" stroke-width="1.5" stroke-dasharray="5 3" d="{line}"/>'
            )
        for colour, opacity, where in ((theme.INK, 0.42, hs_m < 3.5), ("#fff", 0.75, hs_m >= 3.5)):
            arrows = _arrows(np.where(where.filled(False)[..., None], -values[..., 1:3], np.nan))
            parts.append(f'<path {thin} stroke="{colour}" stroke-opacity="{opacity}" d="{arrows}"/>')
        width, height = ((count - 1) * _UNITS_PER_NODE for count in self.lat.shape[::-1])
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
            f'preserveAspectRatio="none" fill-rule="evenodd">{"".join(parts)}</svg>'
        )


@lru_cache(maxsize=6)
def frames_of(forecast: Forecast, area: Area) -> Frames:
    """Sample the control member on a grid that is even on the map, from the north-west corner."""
    return Frames(forecast, *even_grid(area, _NODES, most_stretch=10))


@lru_cache(maxsize=12)
def _stretch(frames: Frames, number: int) -> Series:
    """Some days at a time, as a forecast may hold years."""
    forecast = frames.forecast
    start_s, end_s = np.clip(
        [number * _STRETCH_S, (number + 1) * _STRETCH_S], forecast.start_s, forecast.end_s
    )
    series = sample_grid(forecast, frames.lat, frames.lon, start_s, end_s)
    return Series(series.times_s, series.values[..., [HS, WAVE_EAST, WAVE_NORTH]])


def sample_grid(forecast: Forecast, lat: Floats, lon: Floats, start_s: float, end_s: float) -> Series:
    """The control member on a map's grid, which may span more than half the globe."""
    # The centre goes first, as the sampler takes every position to be within half the globe of that one.
    lats, lons = np.append(lat.mean(), lat), wrap_lon(np.append(lon.mean(), lon))
    series = forecast.sampler(lats, lons, start_s, end_s).series(forecast.members[0])
    return Series(series.times_s, series.values[1:])


def _path(lines: list[Floats]) -> str:
    path = ""
    for line in lines:
        simple = shapely.get_coordinates(shapely.simplify(shapely.linestrings(line), 0.04))
        steps = np.diff(np.round(simple * _UNITS_PER_NODE).astype(np.int64), axis=0, prepend=0)
        path += "M{} {}l".format(*steps[0]) + " ".join(map(str, steps[1:].ravel().tolist()))
    return path.replace(" -", "-")


def _arrows(east_north: Floats) -> str:
    path = ""
    for row in range(_ARROW_EVERY // 2, len(east_north), _ARROW_EVERY):
        for column in range(_ARROW_EVERY // 2, east_north.shape[1], _ARROW_EVERY):
            east, north = east_north[row, column].tolist()
            way = complex(east, -north)
            if abs(way) > 0.05:  # also false where the direction is unknown
                way /= abs(way)
                tail = complex(column, row) * _UNITS_PER_NODE - 9 * way
                moves = (tail, 18 * way, (-5 + 3j) * way, (5 - 3j) * way, (-5 - 3j) * way)
                path += "M{}l{}m{}l{} {}".format(*(f"{round(z.real)} {round(z.imag)}" for z in moves))
    return path.replace(" -", "-")
