import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from routing.ship.pchip import pchip


def test_the_curve_is_scipys_through_peaks_and_plateaus():
    rng = np.random.default_rng(0)
    for count in [2, 3, 4, 9] * 20:
        knots, values = np.cumsum(rng.uniform(0.1, 2, count)), rng.integers(-3, 4, count)
        at = np.linspace(knots[0], knots[-1], 50)
        assert pchip(at, knots, values) == pytest.approx(PchipInterpolator(knots, values)(at), abs=1e-12)
