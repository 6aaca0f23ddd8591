"""Wageningen B-series propellers: Oosterveld and van Oossanen (1975), at a Reynolds number of 2×10⁶.

wageningen_b.csv holds their published coefficients.
"""

import csv
from functools import cache
from pathlib import Path

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from routing.ship.vessel import Propellers
from routing.units import SEAWATER_KG_M3, Floats


@cache
def open_water(pitch_ratio: float, area_ratio: float, blades: int) -> tuple[Polynomial, Polynomial]:
    """The thrust and torque coefficients, KT and KQ, as polynomials in the advance ratio J."""
    terms = {"KT": np.zeros(4), "KQ": np.zeros(4)}
    with Path(__file__).with_name("wageningen_b.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            terms[row["quantity"]][int(row["exp_J"])] += (
                float(row["coefficient"])
                * pitch_ratio ** int(row["exp_PD"])
                * area_ratio ** int(row["exp_AEA0"])
                * blades ** int(row["exp_Z"])
            )
    return Polynomial(terms["KT"]), Polynomial(terms["KQ"])


def propulsion_kw(screws: Propellers, speed_ms: ArrayLike, resistance_n: ArrayLike) -> Floats:
    """Engine power that drives the hull against a resistance; a negative one needs no thrust."""
    kt, kq = open_water(screws.pitch_ratio, screws.area_ratio, screws.blades)
    thrust_n = np.maximum(resistance_n, 0) / (1 - screws.thrust_deduction) / screws.count
    advance_ms = np.asarray(speed_ms) * (1 - screws.wake_fraction)
    loading_ms = np.sqrt(thrust_n / SEAWATER_KG_M3) / screws.diameter_m
    # (advance, loading) is n·D times (J, √KT). Its angle fixes J and its length n, with no
    # division by zero at the bollard or at zero thrust, as solving KT/J² would have.
    ratios = np.linspace(0, 1.8, 1801)
    ratios = ratios[: np.argmax(kt(ratios) <= 0) + 1]
    angles = np.arctan2(ratios, np.sqrt(np.maximum(kt(ratios), 0)))
    ratio = np.interp(np.arctan2(advance_ms, loading_ms), angles, ratios)
    nd_ms = np.hypot(advance_ms, loading_ms) / np.sqrt(ratio**2 + np.maximum(kt(ratio), 0))
    delivered_w = 2 * np.pi * SEAWATER_KG_M3 * nd_ms**3 * screws.diameter_m**2 * np.maximum(kq(ratio), 0)
    losses = screws.rotative_efficiency * screws.transmission_efficiency
    return np.asarray(screws.count * delivered_w / losses / 1000)
