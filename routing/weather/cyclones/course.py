"""A cyclone between its fixes."""

from typing import NamedTuple

import numpy as np

from routing.geo.sphere import NM_PER_DEG
from routing.units import S_PER_H, Floats
from routing.weather.cyclones.track import Cyclone

_MOTION_H = 6.0


class Course(NamedTuple):
    """A cyclone at some times. Longitudes run on across the date line."""

    lat: Floats
    lon: Floats
    wind_kn: Floats
    peak_radius_nm: Floats
    gale_nm: Floats
    """By (time, quadrant)."""
    east_kn: Floats
    north_kn: Floats


def course_at(cyclone: Cyclone, times_s: Floats) -> Course:
    """Linear between the fixes; the first and last hold beyond them. Motion is that of the past 6 hours."""
    fixes_s = np.array([fix.time.timestamp() for fix in cyclone.fixes])
    known = np.array([(it.lat, it.lon, it.wind_kn, it.peak_radius_nm, *it.gale_nm) for it in cyclone.fixes]).T
    known[1] = np.unwrap(known[1], period=360)
    lat, lon, wind_kn, peak_nm, *gale_nm = (np.interp(times_s, fixes_s, column) for column in known)
    span_s = min(_MOTION_H * S_PER_H, fixes_s[-1] - fixes_s[0])
    until_s = np.clip(times_s, fixes_s[0] + span_s, fixes_s[-1])
    north_kn, along_equator_kn = (
        (np.interp(until_s, fixes_s, column) - np.interp(until_s - span_s, fixes_s, column))
        * (NM_PER_DEG * S_PER_H / max(span_s, 1.0))
        for column in known[:2]
    )
    east_kn = along_equator_kn * np.cos(np.radians(lat))
    return Course(lat, lon, wind_kn, peak_nm, np.column_stack(gale_nm), east_kn, north_kn)
