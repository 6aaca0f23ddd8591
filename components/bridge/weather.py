"""The control member's weather, packed for a slow link: frames of a map, and series at a point.

A frame is numbers, which the page paints in its own palette, so no sea state can make it larger:
a byte each for FORMAT, rows, columns and _ARROW_EVERY; wave heights by row from the north-west
corner; then wave direction, wind direction and wind speed at every _ARROW_EVERY-th node each way.
"""

import gzip
from functools import lru_cache

import numpy as np

from components.map.frames import sample_grid
from components.map.land import land_geojson
from components.map.view import even_grid
from routing.geo.sphere import Area, wrap_lon
from routing.units import MS_PER_KN, S_PER_H, Floats
from routing.weather import library, series
from routing.weather.series import from_direction_deg

FORMAT = 1
UNKNOWN = 255
HS_STEP_M, DIRECTION_STEP_DEG = 0.0625, 2.0
_NODES, _ARROW_EVERY = 10_000, 4
_HOUR_S = int(S_PER_H)
_BLOCK_H = 12  # sampled at once: few enough to hold for an ocean, and enough to play smoothly
_LAND_BYTES = 60_000


def frame(name: str, forecast_id: str, area: Area, time_s: int) -> bytes:
    """The frame a whole number of hours into a library forecast; the nearest, for other times."""
    forecast = library.open_forecast(name)
    hour = round((min(max(time_s, forecast.start_s), forecast.end_s) - forecast.start_s) / _HOUR_S)
    return _block(name, forecast_id, area, hour // _BLOCK_H)[hour % _BLOCK_H]


def point(name: str, lat: float, lon: float) -> dict[str, list[float | None]]:
    """Hour by hour at one position. None stands for what is not known."""
    forecast = library.open_forecast(name)
    times_s = np.arange(forecast.start_s, forecast.end_s + 1, _HOUR_S, dtype=np.float64)
    values = forecast.sampler(lat, wrap_lon(lon)).series(forecast.members[0]).at(times_s)[0]
    wave_from_deg, wind_from_deg, wind_kn = _arrows(values)
    columns = {
        "time": (times_s, 0),
        "hs_m": (values[:, series.HS], 2),
        "tp_s": (values[:, series.TP], 1),
        "wave_from_deg": (wave_from_deg, 0),
        "wind_from_deg": (wind_from_deg, 0),
        "wind_kn": (wind_kn, 1),
    }
    return {
        key: [None if np.isnan(value) else round(value, digits) for value in column.tolist()]
        for key, (column, digits) in columns.items()
    }


@lru_cache(maxsize=16)
def land(area: Area) -> str:
    """GeoJSON, as fine as a few seconds of the link allow."""
    pixels = 900
    while len(gzip.compress((text := land_geojson(area, pixels)).encode())) > _LAND_BYTES and pixels > 100:
        pixels = pixels * 2 // 3
    return text


@lru_cache(maxsize=96)
def _block(name: str, _forecast_id: str, area: Area, number: int) -> list[bytes]:
    lat, lon = even_grid(area, _NODES, most_stretch=5)
    rows, columns = lat.shape
    forecast = library.open_forecast(name)
    times_s = forecast.start_s + S_PER_H * np.arange(number * _BLOCK_H, (number + 1) * _BLOCK_H)
    sampled = sample_grid(forecast, lat, lon, times_s[0], times_s[-1])
    frames = []
    for values in sampled.at(times_s).reshape(rows, columns, _BLOCK_H, -1).transpose(2, 0, 1, 3):
        wave_from_deg, wind_from_deg, wind_kn = _arrows(values[::_ARROW_EVERY, ::_ARROW_EVERY])
        fields = (
            np.floor(values[..., series.HS] / HS_STEP_M),  # so that no height changes its colour
            wave_from_deg / DIRECTION_STEP_DEG,
            wind_from_deg / DIRECTION_STEP_DEG,
            wind_kn,
        )
        frames.append(bytes([FORMAT, rows, columns, _ARROW_EVERY]) + b"".join(map(_as_bytes, fields)))
    return frames


def _arrows(values: Floats) -> tuple[Floats, Floats, Floats]:
    """Where the waves and the wind come from, and the wind's knots."""
    return (
        from_direction_deg(values[..., series.WAVE_EAST], values[..., series.WAVE_NORTH]),
        from_direction_deg(-values[..., series.WIND_U], -values[..., series.WIND_V]),
        values[..., series.WIND_SPEED] / MS_PER_KN,
    )


def _as_bytes(field: Floats) -> bytes:
    return bytes(np.nan_to_num(field.round().clip(0, UNKNOWN - 1), nan=UNKNOWN).astype(np.uint8).tobytes())
