"""Stand-ins for a period, direction or wind that a forecast lacks."""

import numpy as np

from routing.units import Floats
from routing.weather.series import HS, TP, WAVE_EAST, WAVE_NORTH, WIND_SPEED, WIND_U, WIND_V, Estimate

# The weather scale of DNV-ST-0111, Beaufort 2 to 10, with calm before it.
_SCALE_HS_M = (0.0, 0.4, 0.8, 1.3, 2.1, 3.1, 4.2, 5.7, 7.4, 9.5)
_SCALE_TP_S = (4.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.0, 10.0, 10.5, 11.5)
_SCALE_WIND_MS = (0.0, 3.4, 5.4, 7.9, 10.7, 13.8, 17.1, 20.7, 24.4, 28.4)


def complete(values: Floats) -> set[Estimate]:
    """Fill the channels of `values` in place wherever there are waves, and say what was estimated."""
    hs, tp, east, north, wind_u, wind_v, wind_speed = (
        values[..., channel] for channel in (HS, TP, WAVE_EAST, WAVE_NORTH, WIND_U, WIND_V, WIND_SPEED)
    )
    np.fmax(wind_speed, np.sqrt(wind_u * wind_u + wind_v * wind_v), out=wind_speed)  # a file gives only one
    at_sea = ~np.isnan(hs)
    no_period, no_direction, no_wind = (at_sea & np.isnan(channel) for channel in (tp, east, wind_u + wind_v))
    made = set()
    if no_period.any():
        tp[no_period] = np.interp(hs[no_period], _SCALE_HS_M, _SCALE_TP_S)
        made.add(Estimate.PERIOD_FROM_HEIGHT)
    if (where := no_direction & ~no_wind).any():
        speed = np.maximum(wind_speed[where], 1e-6)
        east[where], north[where] = -wind_u[where] / speed, -wind_v[where] / speed
        made.add(Estimate.DIRECTION_FROM_WIND)
    if no_wind.any():
        no_speed = no_wind & np.isnan(wind_speed)
        wind_speed[no_speed] = np.interp(hs[no_speed], _SCALE_HS_M, _SCALE_WIND_MS)
        per_unit = wind_speed[no_wind] / np.maximum(np.hypot(east[no_wind], north[no_wind]), 1e-6)
        wind_u[no_wind], wind_v[no_wind] = -east[no_wind] * per_unit, -north[no_wind] * per_unit
        cases = {
            Estimate.WIND_FROM_WAVES: no_speed & ~no_direction,
            Estimate.NO_DIRECTION: no_speed & no_direction,
            Estimate.WIND_DIRECTION_FROM_WAVES: no_wind & ~no_speed & ~no_direction,
            Estimate.ALL_HEADINGS: no_wind & ~no_speed & no_direction,
        }
        made |= {estimate for estimate, where in cases.items() if where.any()}
    return made
