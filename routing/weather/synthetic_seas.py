"""Made-up weather for passages: the North Pacific, the Mediterranean and the South China Sea."""

from collections.abc import Sequence
from datetime import UTC, datetime
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from routing.geo.sphere import Area
from routing.units import Floats
from routing.weather.synthetic import Basin, Wind, land_mask, raise_sea, round_low

_EARTH_TURN_PER_S = 7.292e-5
_WINTER, _SUMMER = datetime(2026, 1, 5, tzinfo=UTC), datetime(2025, 7, 28, tzinfo=UTC)
# Longitude, latitude and speed in m/s along the axis of a current like the Kuroshio and its extension.
_KUROSHIO = np.array(
    [
        (135, 32.5, 1.3), (138, 33.0, 1.3), (140, 34.0, 1.3), (142, 36.0, 1.2), (146, 35.0, 1.0),
        (150, 36.0, 0.8), (160, 35.0, 0.5), (180, 38.0, 0.25), (220, 42.0, 0.1), (235, 42.0, 0.0),
    ]
)  # fmt: skip


class Weather(NamedTuple):
    """The fields of synthetic.Fields, and then the current's two if there is one."""

    basin: Basin
    run: datetime
    fields: Sequence[Floats]

    def thinned(self, step_deg: float, step_h: int) -> "Weather":
        """The same weather at fewer of its nodes and times."""
        lat, lon, own_h, _ = self.basin
        nodes, times = step_deg / (lat[1] - lat[0]), step_h / own_h
        if min(nodes, times) < 1 or nodes % 1 or times % 1:
            raise ValueError(f"the steps must be multiples of {lat[1] - lat[0]:g}° and {own_h} h")
        kept = slice(None, None, int(nodes))
        basin = self.basin._replace(lat=lat[kept], lon=lon[kept], output_step_h=step_h)
        return Weather(basin, self.run, [field[:: int(times), kept, kept] for field in self.fields])


class _Low(NamedTuple):
    """A low that deepens and fills on its way from one latitude and longitude to another."""

    born_h: float
    life_h: float
    start: tuple[float, float]
    end: tuple[float, float]
    depth_hpa: float
    radius_km: float


def _with_lows(basin: Basin, wind: Wind, lows: Sequence[_Low], hour: float) -> Wind:
    wind_u, wind_v = (part * np.ones((len(basin.lat), len(basin.lon))) for part in wind)
    for low in lows:
        if 0 < (age := (hour - low.born_h) / low.life_h) < 1:
            lat, lon = (first + (last - first) * age for first, last in zip(low.start, low.end, strict=True))
            depth_hpa = low.depth_hpa * np.sin(np.pi * age)
            coriolis_per_s = 2 * _EARTH_TURN_PER_S * np.sin(np.radians(lat))
            more_u, more_v = round_low(*basin.metres_from(lat, lon), depth_hpa, low.radius_km, coriolis_per_s)
            wind_u, wind_v = wind_u + more_u, wind_v + more_v
    return wind_u, wind_v


def _bell(offset: Floats | float, width: Floats | float) -> Floats:
    return np.asarray(np.exp(-((offset / width) ** 2)))


@lru_cache(maxsize=1)
def pacific(seed: int) -> Weather:
    """14 days at 0.5° and 6 h: winter lows from Japan to the Gulf of Alaska, westerlies and trades."""
    basin, hours = Basin.over(Area(15.0, 135.0, 62.0, 245.0), 0.5, 0.5, 6, 1.0), 14 * 24
    uniform = np.random.default_rng(seed).uniform
    lows = [
        _Low(
            born_h=born_h + uniform(-15, 15),
            life_h=uniform(130, 170),
            start=(uniform(32, 39), uniform(138, 160)),
            end=(uniform(47, 57), uniform(200, 225)),
            depth_hpa=uniform(24, 38),
            radius_km=uniform(520, 700),
        )
        for born_h in range(-150, hours, 60)
    ]
    lat = basin.lat[:, None]
    trades = _bell(lat - 16, 9)
    belts = 7 * _bell(lat - 40, 11) - 7 * trades, -2.5 * trades
    land = land_mask(basin)
    fields = raise_sea(basin, lambda hour: _with_lows(basin, belts, lows, hour), 1.8, land, hours)
    axis_lat, axis_ms = (np.interp(basin.lon, _KUROSHIO[:, 0], _KUROSHIO[:, column]) for column in (1, 2))
    course = np.arctan(np.gradient(axis_lat, basin.lon) / np.cos(np.radians(axis_lat)))
    width_deg = np.interp(basin.lon, (145, 200), (1.2, 4.0))
    speed_ms = np.where(land, np.nan, axis_ms * _bell(lat - axis_lat, width_deg))
    current = (np.broadcast_to(speed_ms * part(course), fields.hs_m.shape) for part in (np.cos, np.sin))
    return Weather(basin, _WINTER, [*fields, *current])


def mediterranean() -> Weather:
    """11 days at 0.5° and 6 h: a mistral that dies away, a low in the Ionian Sea, and one off Cyprus."""
    basin = Basin.over(Area(30.0, 0.0, 46.0, 37.0), 0.5, 0.5, 6, 0.5)
    lows = [
        _Low(-30, 75, (44.0, 8.5), (41.5, 13.0), 7, 260),
        _Low(35, 110, (35.0, 13.0), (38.5, 25.0), 13, 320),
        _Low(150, 110, (34.0, 25.0), (36.0, 36.0), 11, 300),
    ]
    east_m, north_m = basin.metres_from(43.3, 4.3)
    down_km, across_km = (0.6 * east_m - 0.8 * north_m) / 1000, (0.8 * east_m + 0.6 * north_m) / 1000
    jet = _bell(down_km - 150, 420) * _bell(across_km, 130 + 0.2 * np.abs(down_km))

    def wind_at(hour: float) -> Wind:
        mistral_ms = 10 * jet * _bell(hour - 2, 22)
        return _with_lows(basin, (5 + 0.6 * mistral_ms, -2.5 - 0.8 * mistral_ms), lows, hour)

    return Weather(basin, _WINTER, raise_sea(basin, wind_at, 0.4, land_mask(basin), 11 * 24))


def south_china_sea() -> Weather:
    """7 days at 0.5° and 6 h of a mild south-west monsoon. It holds no typhoon."""
    basin = Basin.over(Area(8.0, 105.0, 26.0, 125.0), 0.5, 0.5, 6, 1.0)
    jet = _bell(basin.lat[:, None] - 12, 7) * _bell(basin.lon[None, :] - 112, 9)

    def wind_at(hour: float) -> Wind:
        speed_ms = (5.5 + 3.5 * jet) * (1 + 0.12 * np.sin(2 * np.pi * hour / 110))
        return 0.75 * speed_ms, 0.66 * speed_ms

    return Weather(basin, _SUMMER, raise_sea(basin, wind_at, 0.3, land_mask(basin), 7 * 24))
