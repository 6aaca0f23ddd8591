"""Holding position head to weather, after the level 1 formulas of DNV-ST-0111 (2021).

These are mean loads, as fuel needs: the standard's factor of 1.25 for dynamics is left out.
"""

import numpy as np
from numpy.typing import ArrayLike

from routing.ship.vessel import Propellers, Vessel
from routing.units import AIR_KG_M3, GRAVITY_MS2, Floats

_WATER_KG_M3 = 1026.0
_TP_PER_TZ = 1.4049
_OPEN_AZIMUTH_FACTOR = 800.0
_THRUST_LOSS = 0.9
_MECHANICAL_EFFICIENCY = 0.93


def head_load_n(
    vessel: Vessel, hs_m: ArrayLike, tp_s: ArrayLike, wind_ms: ArrayLike, current_ms: ArrayLike
) -> Floats:
    """The force astern when waves, wind and current all come from ahead."""
    hull = vessel.hull
    wind = 0.7 * AIR_KG_M3 / 2 * np.square(wind_ms) * vessel.windage.frontal_m2
    current = 0.07 * _WATER_KG_M3 / 2 * np.square(current_ms) * hull.beam_m * hull.draught_m
    bow = 0.8 * np.radians(hull.bow_half_angle_deg) ** 0.45 * -(0.05 + 0.95 * np.arctan(1.45 * -1.75))
    shortness = np.maximum(np.asarray(tp_s) / _TP_PER_TZ / (0.9 * hull.length_m**0.33), 1.0) ** -3
    pressure = _WATER_KG_M3 * GRAVITY_MS2 / 2 * np.square(hs_m)
    waves = 0.09 * pressure * hull.beam_m * bow * shortness * np.exp(1 - shortness)
    return np.asarray(wind + current + waves)


def thruster_kw(screws: Propellers, load_n: ArrayLike) -> Floats:
    """Engine power for the main propellers, taken as open azimuths, to share a load."""
    each_n = np.asarray(load_n) / screws.count
    each_kw = (each_n / (_THRUST_LOSS * _OPEN_AZIMUTH_FACTOR)) ** 1.5
    return np.asarray(screws.count * each_kw / (screws.diameter_m * _MECHANICAL_EFFICIENCY))
