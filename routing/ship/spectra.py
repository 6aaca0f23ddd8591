"""How a sea's energy spreads over frequency and direction."""

import numpy as np
from numpy.typing import ArrayLike

from routing.units import Floats


def jonswap(omega_rad_s: ArrayLike, hs_m: float, tp_s: ArrayLike, peakedness: float = 3.3) -> Floats:
    """The JONSWAP spectrum, in m² s. A peakedness of 1 gives Bretschneider's (ISSC)."""
    omega, peak = np.asarray(omega_rad_s), 2 * np.pi / np.asarray(tp_s)
    bretschneider = 5 / 16 * hs_m**2 * peak**4 / omega**5 * np.exp(-1.25 * (peak / omega) ** 4)
    width = np.where(omega <= peak, 0.07, 0.09)
    enhancement = peakedness ** np.exp(-((omega - peak) ** 2) / (2 * (width * peak) ** 2))
    return np.asarray(bretschneider * (1 - 0.287 * np.log(peakedness)) * enhancement)


def cosine_squared(off_mean_rad: ArrayLike) -> Floats:
    """The share of energy per radian, at an angle off the mean direction."""
    return np.asarray(2 / np.pi * np.maximum(np.cos(off_mean_rad), 0) ** 2)
