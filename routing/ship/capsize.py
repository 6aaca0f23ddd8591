"""An index of capsize risk for ranking routes, from the roll equation of Wu et al. (2014).

The equation is linearised, and the index is the rate at which roll passes the angle whose energy is that
of the vanishing angle. Speed is left out, and head and following seas give none.
"""

import math
from functools import lru_cache

import numpy as np

from routing.compiled import kernel
from routing.inlining import inlined
from routing.ship.vessel import RollEquation, Vessel
from routing.units import GRAVITY_MS2, S_PER_H, Floats

HS_STEP_M, _HS_COUNT = 0.25, 65
_HEADING_COUNT = 91
_WAVE_SLOPE = 0.729
_LOWEST_RAD_S, _HIGHEST_RAD_S = 0.1, 4.5
_ERROR_EDGES_M = np.linspace(-2, 2, 9)
_ERROR_MEAN_M, _ERROR_DEVIATION_M = 0.02, 0.48
_NEGLIGIBLE = 1e-100  # stands for zero, which has no logarithm


def error_bins() -> tuple[Floats, Floats]:
    """The errors of a forecast wave height, in metres, and the weight of each: Wu et al., Table 1."""
    scores = (_ERROR_EDGES_M - _ERROR_MEAN_M) / (_ERROR_DEVIATION_M * math.sqrt(2))
    weights = np.diff([math.erf(score) for score in scores])
    return (_ERROR_EDGES_M[:-1] + _ERROR_EDGES_M[1:]) / 2, weights / weights.sum()


def rolling(roll: RollEquation, hs_m: Floats, heading_rad: Floats) -> tuple[Floats, Floats]:
    """Roll's standard deviation in radians, and the index per hour, by true wave height and heading."""
    natural = roll.natural_rad_s
    # Frequencies crowd round the resonance, however narrow it is.
    ends = np.arcsinh((np.array([_LOWEST_RAD_S, _HIGHEST_RAD_S]) - natural) / roll.damping_per_s)
    stretched, step = np.linspace(ends[0], ends[1], 160, retstep=True)
    omega = natural + roll.damping_per_s * np.sinh(stretched)
    widths = roll.damping_per_s * np.cosh(stretched) * step
    waves = 0.0081 * GRAVITY_MS2**2 / omega**5 * np.exp(-3.11 / (hs_m[:, None, None] ** 2 * omega**4))
    slopes = (_WAVE_SLOPE * np.sin(heading_rad)[:, None] * omega**2 / GRAVITY_MS2) ** 2
    forcing = slopes * waves * natural**4 * widths
    damping = np.full(forcing.shape[:2], roll.damping_per_s)
    for _ in range(14):  # each round at least halves the error
        spectrum = forcing / ((natural**2 - omega**2) ** 2 + (damping[..., None] * omega) ** 2)
        rate_variance = spectrum @ omega**2
        damping = np.sqrt(damping * (roll.damping_per_s + 3 * roll.cubic_damping_s * rate_variance))
    variance = np.maximum(spectrum.sum(axis=-1), _NEGLIGIBLE)
    per_s = np.sqrt(rate_variance / variance) / np.pi * np.exp(-(roll.vanishing_rad**2) / (4 * variance))
    return np.sqrt(variance), per_s * S_PER_H


@lru_cache(maxsize=16)
def rate_table(vessel: Vessel) -> Floats:
    """The index per hour by forecast height and heading, weighted over the forecast's errors (eq. 20).

    It is empty for a vessel without a roll equation.
    """
    roll = vessel.roll.equation if vessel.roll else None
    if roll is None:
        return np.zeros((0, 0))
    errors_m, weights = error_bins()
    rows = np.maximum(np.arange(_HS_COUNT)[:, None] + np.round(errors_m / HS_STEP_M).astype(int), 0)
    to_beam_rad = np.linspace(0, np.pi / 2, _HEADING_COUNT // 2 + 1)
    rates = rolling(roll, HS_STEP_M * np.arange(1.0, rows.max() + 1), to_beam_rad)[1]
    half = np.maximum(weights @ np.vstack([np.zeros_like(to_beam_rad), rates])[rows], _NEGLIGIBLE)
    return np.ascontiguousarray(np.hstack([half, half[:, -2::-1]]))


@inlined
@kernel
def capsize_rate_per_h(table: Floats, hs_m: float, heading_rad: float) -> float:
    """The index per hour from `rate_table`. An unknown heading counts as beam seas."""
    rows, columns = table.shape
    if rows == 0:
        return 0.0
    if math.isnan(hs_m):
        return math.nan
    height = min(max(hs_m / HS_STEP_M, 0.0), rows - 1.0)
    heading = (columns - 1) * (0.5 if math.isnan(heading_rad) else min(abs(heading_rad) / math.pi, 1.0))
    row, column = min(int(height), rows - 2), min(int(heading), columns - 2)
    up, aft = height - row, heading - column
    lower = (1 - aft) * math.log(table[row, column]) + aft * math.log(table[row, column + 1])
    higher = (1 - aft) * math.log(table[row + 1, column]) + aft * math.log(table[row + 1, column + 1])
    rate = math.exp(lower + (higher - lower) * up)
    return rate if rate > 2 * _NEGLIGIBLE else 0.0
