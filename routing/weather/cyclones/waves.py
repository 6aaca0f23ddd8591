"""A cyclone's highest sea, and whether a forecast holds it."""

import numpy as np

from routing.geo.sphere import NM_PER_DEG
from routing.units import GRAVITY_MS2, M_PER_NM, MS_PER_KN, Floats
from routing.weather.cyclones.course import Course, course_at
from routing.weather.cyclones.track import GALE_KN, Cyclone
from routing.weather.forecast import Forecast
from routing.weather.series import HS, WIND_SPEED

_TEN_MINUTE_SHARE = 0.93  # of the one-minute wind at sea: Harper, Kepert and Ginger (2010)
_FULL_SEA = 0.243  # g Hs / U² of a fully grown sea
_RESOLVED_SHARE = 0.75
# Global models blunt the core of a strong storm, and yet have the seas that a ship may meet round it.
_ENOUGH_KN, _ENOUGH_M = 60.0, 9.0
_MOST_TIMES = 40


def highest_sea(course: Course) -> tuple[Floats, Floats]:
    """Wave height and peak period by Young (1988): JONSWAP growth over a fetch that moves with the storm."""
    wind_ms = course.wind_kn * MS_PER_KN * _TEN_MINUTE_SHARE
    # The fit holds for winds of 20 to 60 m/s, and for storms that move at up to 12 m/s.
    peak = np.clip(wind_ms, 20, 60)
    ahead = np.minimum(np.hypot(course.east_kn, course.north_kn) * MS_PER_KN, 12)
    at_rest = -2.175e-3 * peak**2 + 0.2190 * peak + 0.7980
    by_moving = 1.506e-2 * peak * ahead - 0.1223 * ahead**2 + 0.6737 * ahead
    scale_m = 22.5e3 * np.log10(np.maximum(course.peak_radius_nm * M_PER_NM, 10e3)) - 70.8e3
    fetch = GRAVITY_MS2 * scale_m * (at_rest + np.maximum(by_moving, 0)) / wind_ms**2
    fetch = np.minimum(fetch, (_FULL_SEA / 0.0016) ** 2)
    return (
        0.0016 * np.sqrt(fetch) * wind_ms**2 / GRAVITY_MS2,
        2 * np.pi * 0.045 * fetch**0.33 * wind_ms / GRAVITY_MS2,
    )


def is_resolved(cyclone: Cyclone, forecast: Forecast, start_s: float, end_s: float) -> bool:
    """Whether the forecast has most of the storm's wind or waves round its track, most of the time."""
    start_s = max(start_s, forecast.start_s, cyclone.fixes[0].time.timestamp())
    end_s = min(end_s, forecast.end_s, cyclone.fixes[-1].time.timestamp())
    if start_s > end_s:
        return False
    times_s = np.linspace(start_s, end_s, _MOST_TIMES)
    winds_kn = course_at(cyclone, times_s).wind_kn
    times_s = times_s[winds_kn >= min(GALE_KN, winds_kn.max())]
    course = course_at(cyclone, times_s)
    ring = np.outer([1 / 3, 2 / 3, 1], np.exp(2j * np.pi * np.arange(8) / 8)).ravel()
    round_deg = np.outer(np.maximum(course.gale_nm.max(axis=1), 60) / NM_PER_DEG, ring)
    lat = np.clip(course.lat[:, None] + round_deg.imag, -89, 89)
    lon = course.lon[:, None] + round_deg.real / np.cos(np.radians(lat))
    values = forecast.sampler(lat, lon, start_s, end_s).series(forecast.members[0]).at(times_s)
    each = np.arange(len(times_s))
    highest = np.fmax.reduce(values.reshape(*lat.shape, *values.shape[1:])[each, :, each], axis=1)
    share = np.fmax(
        highest[:, WIND_SPEED] / (np.minimum(course.wind_kn, _ENOUGH_KN) * MS_PER_KN),
        highest[:, HS] / np.minimum(highest_sea(course)[0], _ENOUGH_M),
    )
    share = share[~np.isnan(share)]
    return bool(len(share) and np.median(share) >= _RESOLVED_SHARE)
