"""Calm-water resistance from main dimensions: Holtrop (1984), for Froude numbers up to 0.4."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from routing.units import GRAVITY_MS2, SEAWATER_KG_M3, Floats

MAX_FROUDE = 0.4
_VISCOSITY_M2_S = 1.1883e-6


@dataclass(frozen=True)
class HullForm:
    """A hull on even keel. Its length, and so its coefficients, are those of the waterline."""

    length_m: float
    beam_m: float
    draught_m: float
    volume_m3: float
    midship_coefficient: float
    waterplane_coefficient: float
    buoyancy_forward_percent: float = 0.0
    """The centre of buoyancy, forward of midships, in percent of the length."""
    bulb_m2: float = 0.0
    bulb_height_m: float = 0.0
    transom_m2: float = 0.0
    stern_shape: float = 0.0
    """-10 for V-shaped sections, 0 for normal ones, 10 for U-shaped."""
    appendages_m2: float = 0.0
    appendage_factor: float = 1.5

    @property
    def block(self) -> float:
        """The block coefficient."""
        return self.volume_m3 / (self.length_m * self.beam_m * self.draught_m)

    @property
    def prismatic(self) -> float:
        """The prismatic coefficient."""
        return self.block / self.midship_coefficient

    @property
    def run_m(self) -> float:
        """The length of the run."""
        cp = self.prismatic
        return self.length_m * (1 - cp + 0.06 * cp * self.buoyancy_forward_percent / (4 * cp - 1))

    @property
    def wetted_m2(self) -> float:
        """The bare hull's wetted area."""
        cm, beam, draught = self.midship_coefficient, self.beam_m, self.draught_m
        shape = 0.453 + 0.4425 * self.block - 0.2862 * cm - 0.003467 * beam / draught
        shape += 0.3696 * self.waterplane_coefficient
        return self.length_m * (2 * draught + beam) * math.sqrt(cm) * shape + 2.38 * self.bulb_m2 / self.block

    @property
    def form_factor(self) -> float:
        """1 + k₁, by which the hull's viscous resistance exceeds a flat plate's."""
        length = self.length_m
        return 0.93 + 0.487118 * (1 + 0.011 * self.stern_shape) * float(
            (self.beam_m / length) ** 1.06806
            * (self.draught_m / length) ** 0.46106
            * (length / self.run_m) ** 0.121563
            * (length**3 / self.volume_m3) ** 0.36486
            * (1 - self.prismatic) ** -0.604247
        )

    @property
    def entrance_deg(self) -> float:
        """The waterline's half angle at the bow."""
        return 1 + 89 * math.exp(
            -((self.length_m / self.beam_m) ** 0.80856)
            * (1 - self.waterplane_coefficient) ** 0.30484
            * (1 - self.prismatic - 0.0225 * self.buoyancy_forward_percent) ** 0.6367
            * (self.run_m / self.beam_m) ** 0.34574
            * (100 * self.volume_m3 / self.length_m**3) ** 0.16302
        )


class Resistance(NamedTuple):
    """The parts, in newtons. Their sum is the whole."""

    viscous: Floats
    appendages: Floats
    waves: Floats
    bulb: Floats
    transom: Floats
    correlation: Floats


def resistance_n(form: HullForm, speed_ms: ArrayLike) -> Resistance:
    """The resistance at speeds above zero, in deep, calm water and with no air."""
    speed, length = np.asarray(speed_ms, dtype=float), form.length_m
    pressure_pa = 0.5 * SEAWATER_KG_M3 * speed**2
    friction_pa = pressure_pa * 0.075 / (np.log10(speed * length / _VISCOSITY_M2_S) - 2) ** 2
    shallow = 0.04 - min(form.draught_m / length, 0.04)
    allowance = 0.006 * (length + 100) ** -0.16 - 0.00205
    allowance += 0.003 * math.sqrt(length / 7.5) * form.block**4 * _bulb_relief(form) * shallow
    return Resistance(
        viscous=friction_pa * form.wetted_m2 * form.form_factor,
        appendages=friction_pa * form.appendages_m2 * form.appendage_factor,
        waves=_waves_n(form, speed / math.sqrt(GRAVITY_MS2 * length)),
        bulb=_bulb_n(form, speed),
        transom=pressure_pa * form.transom_m2 * _transom_drag(form, speed),
        correlation=pressure_pa * form.wetted_m2 * allowance,
    )


def outside_range(form: HullForm) -> list[str]:
    """A phrase for each proportion that lies outside those of the hulls behind the regression."""
    ranges = {
        "length over beam": (form.length_m / form.beam_m, 3.9, 9.5),
        "beam over draught": (form.beam_m / form.draught_m, 2.1, 4.0),
        "the prismatic coefficient": (form.prismatic, 0.55, 0.85),
    }
    return [
        f"{name} is {value:.2f}, not {least:g} to {most:g}"
        for name, (value, least, most) in ranges.items()
        if not least <= value <= most
    ]


def _waves_n(form: HullForm, froude: Floats) -> Floats:
    """The names are the paper's."""
    length, beam, draught, cp = form.length_m, form.beam_m, form.draught_m, form.prismatic
    width, slenderness = beam / length, length / form.volume_m3 ** (1 / 3)
    c7 = 0.229577 * width ** (1 / 3) if width < 0.11 else width if width <= 0.25 else 0.5 - 0.0625 / width
    c1 = 2223105 * c7**3.78613 * (draught / beam) ** 1.07961 * (90 - form.entrance_deg) ** -1.37565
    c5 = 1 - 0.8 * form.transom_m2 / (beam * draught * form.midship_coefficient)
    c15 = min(-1.69385 + max(slenderness - 8, 0) / 2.36, 0)
    c16 = 8.07981 * cp - 13.8673 * cp**2 + 6.984388 * cp**3 if cp < 0.8 else 1.73014 - 0.7067 * cp
    m1 = 0.0140407 * length / draught - 1.75254 / slenderness - 4.79323 * width - c16
    m4 = 0.4 * c15 * np.exp(-0.034 * froude**-3.29)
    humps = np.cos((1.446 * cp - 0.03 * min(1 / width, 12)) / froude**2)
    weight_n = SEAWATER_KG_M3 * GRAVITY_MS2 * form.volume_m3
    return np.asarray(c1 * _bulb_relief(form) * c5 * weight_n * np.exp(m1 * froude**-0.9 + m4 * humps))


def _bulb_relief(form: HullForm) -> float:
    depth_m = 0.31 * math.sqrt(form.bulb_m2) + form.draught_m - form.bulb_height_m
    return math.exp(-1.89 * math.sqrt(0.56 * form.bulb_m2**1.5 / (form.beam_m * form.draught_m * depth_m)))


def _bulb_n(form: HullForm, speed_ms: Floats) -> Floats:
    if not form.bulb_m2:
        return np.zeros_like(speed_ms)
    size_m = math.sqrt(form.bulb_m2)
    submergence = (form.draught_m - 1.5 * form.bulb_height_m) / (0.56 * size_m)
    depth_m = form.draught_m - form.bulb_height_m - 0.25 * size_m
    froude = speed_ms / np.sqrt(GRAVITY_MS2 * depth_m + 0.15 * speed_ms**2)
    weight_n = size_m**3 * SEAWATER_KG_M3 * GRAVITY_MS2
    return np.asarray(0.11 * math.exp(-3 * submergence**2) * weight_n * froude**3 / (1 + froude**2))


def _transom_drag(form: HullForm, speed_ms: Floats) -> Floats:
    if not form.transom_m2:
        return np.zeros_like(speed_ms)
    depth_m = 2 * form.transom_m2 / (form.beam_m * (1 + form.waterplane_coefficient))
    return np.asarray(np.maximum(0.2 * (1 - 0.2 * speed_ms / math.sqrt(GRAVITY_MS2 * depth_m)), 0))
