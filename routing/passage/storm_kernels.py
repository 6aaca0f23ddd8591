"""Where cyclones forbid sailing, and the parametric sea round them, for the searches' inner loops."""

import math
from typing import NamedTuple

from routing.compiled import kernel
from routing.geo.sphere import NM_PER_DEG
from routing.inlining import inlined
from routing.units import MS_PER_KN, Floats
from routing.weather.cyclones.track import GALE_KN

# Columns of StormTables.rows. CORE and GALE are the first of four quadrants. A reach is 0 for nothing.
LAT, LON, DANGER_REACH, SEA_REACH, MARGIN, CORE = range(6)
APEX_LAT, APEX_LON, SECTOR_EAST, SECTOR_NORTH, WIND, PEAK_RADIUS, EAST, NORTH, HS, TP, GALE = range(9, 20)
COLUMNS = GALE + 4
SEA_FADES_NM = 400.0
"""How far beyond the gales the parametric sea has died away."""

_COS_SECTOR = math.cos(math.radians(40))
_COS_INFLOW, _SIN_INFLOW = math.cos(math.radians(22.6)), math.sin(math.radians(22.6))  # Zhang, Uhlhorn 2012
_COS_OUTRUN, _SIN_OUTRUN = math.cos(math.radians(30)), math.sin(math.radians(30))
_MOTION_SHARE, _OUTER_DECAY = 0.55, 0.5


class StormTables(NamedTuple):
    """Cyclones as kernels take them, in hours from the voyage's origin, nautical miles and knots."""

    spans_h: Floats
    """By (storm, first or last): when there is a track."""
    rows: Floats
    """By (storm, hour, column), with an hour to spare after the last of any span."""


@inlined
@kernel
def _between(rows: Floats, storm: int, time_h: float, column: int) -> float:
    hour = int(time_h)
    before = rows[storm, hour, column]
    return float(before + (rows[storm, hour + 1, column] - before) * (time_h - hour))


@inlined
@kernel
def _offset_nm(lat: float, lon: float, from_lat: float, from_lon: float) -> tuple[float, float]:
    """East and north, with the range and first bearing of the great circle to within 0.2% at 600 nm."""
    across = lon - from_lon
    across -= 360.0 * math.floor(across / 360.0 + 0.5)
    middle = math.radians(lat + from_lat) / 2
    east, north = across * math.cos(middle) * NM_PER_DEG, (lat - from_lat) * NM_PER_DEG
    turn = math.radians(across) * math.sin(middle) / 2  # the meridians converge
    scale = 1 / math.sqrt(1 + turn * turn)
    return (east - north * turn) * scale, (north + east * turn) * scale


@inlined
@kernel
def _is_near(tables: StormTables, storm: int, lat: float, lon: float, time_h: float, reach: int) -> bool:
    """A test without trigonometry that rejects most positions."""
    if not tables.spans_h[storm, 0] <= time_h <= tables.spans_h[storm, 1]:
        return False
    rows, hour = tables.rows, int(time_h)
    reach_deg = rows[storm, hour, reach]
    if abs(lat - rows[storm, hour, LAT]) >= reach_deg:
        return False
    across = lon - rows[storm, hour, LON]
    poleward = math.radians(abs(lat) + reach_deg)
    least_cos = 1 - poleward * poleward / 2
    return bool(abs(across - 360.0 * math.floor(across / 360.0 + 0.5)) * least_cos < reach_deg)


@kernel
def _is_in_danger(rows: Floats, storm: int, lat: float, lon: float, time_h: float) -> bool:
    east, north = _offset_nm(lat, lon, _between(rows, storm, time_h, LAT), _between(rows, storm, time_h, LON))
    margin_nm = _between(rows, storm, time_h, MARGIN)
    for quadrant in range(4):
        # The distance to a quarter disc, so that the margin also lies along its straight edges.
        x, y = east if quadrant < 2 else -east, north if quadrant in (0, 3) else -north
        radius_nm = _between(rows, storm, time_h, CORE + quadrant)
        beyond = max(math.sqrt(max(x, 0.0) ** 2 + max(y, 0.0) ** 2) - radius_nm, 0.0)
        if radius_nm + margin_nm > 0 and beyond**2 + min(x, 0.0) ** 2 + min(y, 0.0) ** 2 <= margin_nm**2:
            return True
    hour = int(time_h)
    run_east, run_north = rows[storm, hour, SECTOR_EAST], rows[storm, hour, SECTOR_NORTH]
    run_nm = math.sqrt(run_east**2 + run_north**2)
    if run_nm == 0:
        return False
    east, north = _offset_nm(lat, lon, rows[storm, hour, APEX_LAT], rows[storm, hour, APEX_LON])
    range_nm = math.sqrt(east**2 + north**2)
    return bool(range_nm <= run_nm and east * run_east + north * run_north >= _COS_SECTOR * range_nm * run_nm)


@inlined
@kernel
def danger_at(tables: StormTables, lat: float, lon: float, time_h: float) -> int:
    """The number of the first storm in whose danger area a position lies, or -1."""
    for storm in range(len(tables.spans_h)):
        if _is_near(tables, storm, lat, lon, time_h, DANGER_REACH) and _is_in_danger(
            tables.rows, storm, lat, lon, time_h
        ):
            return storm
    return -1


@inlined
@kernel
def _gale_toward_nm(rows: Floats, storm: int, time_h: float, east: float, north: float) -> float:
    """Each quadrant's radius holds along its middle, and runs linearly to the next."""
    place = math.atan2(east, north) * 2 / math.pi + 3.5
    before = _between(rows, storm, time_h, GALE + int(place) % 4)
    return before + (_between(rows, storm, time_h, GALE + (int(place) + 1) % 4) - before) * (place % 1)


@kernel
def _vortex(
    rows: Floats, storm: int, lat: float, lon: float, time_h: float
) -> tuple[float, float, float, float, float, float]:
    """A modified Rankine vortex through the peak wind and, on each bearing, 34 knots at their radius."""
    centre_lat = _between(rows, storm, time_h, LAT)
    east, north = _offset_nm(lat, lon, centre_lat, _between(rows, storm, time_h, LON))
    north = north if east or north else 1e-6
    range_nm, peak_nm = math.sqrt(east**2 + north**2), _between(rows, storm, time_h, PEAK_RADIUS)
    gale_nm = max(_gale_toward_nm(rows, storm, time_h, east, north), 1.2 * peak_nm)
    if range_nm >= gale_nm + SEA_FADES_NM:
        return 0.0, 0.0, 0.0, 0.0, 0.0, 0.0

    highest_kn, spin = _between(rows, storm, time_h, WIND), 1.0 if centre_lat >= 0 else -1.0
    ahead_u, ahead_v = _between(rows, storm, time_h, EAST), _between(rows, storm, time_h, NORTH)
    ahead_kn = max(math.sqrt(ahead_u**2 + ahead_v**2), 1e-9)
    carried_kn = min(_MOTION_SHARE * ahead_kn, highest_kn / 3)
    swirl = (highest_kn - carried_kn) / range_nm
    u = swirl * (-spin * north * _COS_INFLOW - east * _SIN_INFLOW) + ahead_u * carried_kn / ahead_kn
    v = swirl * (spin * east * _COS_INFLOW - north * _SIN_INFLOW) + ahead_v * carried_kn / ahead_kn
    peak_kn, edge_kn = math.sqrt(u**2 + v**2), min(highest_kn, GALE_KN)
    u, v, peak_kn = u / peak_kn, v / peak_kn, max(peak_kn, edge_kn)

    if range_nm <= peak_nm:  # the eye is calm, but its sea is not
        wind_kn = peak_kn * range_nm / peak_nm
        raising_kn = wind_kn + 0.8 * highest_kn * (1 - range_nm / peak_nm)
    elif range_nm <= gale_nm:
        decay = math.log(peak_kn / edge_kn) / math.log(gale_nm / peak_nm)
        wind_kn = raising_kn = peak_kn * (peak_nm / range_nm) ** decay
    else:
        fade = 1 - ((range_nm - gale_nm) / SEA_FADES_NM) ** 2
        wind_kn = raising_kn = edge_kn * (gale_nm / range_nm) ** _OUTER_DECAY * fade
    # Over one fetch, the height goes with the wind and the period with its cube root.
    share = raising_kn / highest_kn
    return (
        _between(rows, storm, time_h, HS) * share,
        _between(rows, storm, time_h, TP) * share ** (1 / 3),
        -(u * _COS_OUTRUN + spin * v * _SIN_OUTRUN),
        -(v * _COS_OUTRUN - spin * u * _SIN_OUTRUN),
        u * wind_kn * MS_PER_KN,
        v * wind_kn * MS_PER_KN,
    )


@inlined
@kernel
def storm_sea(
    tables: StormTables, lat: float, lon: float, time_h: float
) -> tuple[float, float, float, float, float, float]:
    """Hs, Tp, the unit vector to where the waves come from, and the wind in m/s; all 0 for no storm.

    Of two storms, the one with the higher sea counts.
    """
    highest = 0.0, 0.0, 0.0, 0.0, 0.0, 0.0
    for storm in range(len(tables.spans_h)):
        if _is_near(tables, storm, lat, lon, time_h, SEA_REACH):
            sea = _vortex(tables.rows, storm, lat, lon, time_h)
            if sea[0] > highest[0]:
                highest = sea
    return highest
