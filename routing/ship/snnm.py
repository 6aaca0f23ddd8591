"""Added resistance in waves from any heading: SNNM (Liu and Papanikolaou, 2020), at level trim.

Headings are the angle between the bow and where the waves come from: 0 is head seas, π following.
"""

import numpy as np
from numpy.typing import ArrayLike

from routing.ship.spectra import cosine_squared, jonswap
from routing.ship.vessel import Hull
from routing.units import GRAVITY_MS2, SEAWATER_KG_M3, Floats

_RHO_G = SEAWATER_KG_M3 * GRAVITY_MS2
_OMEGA_STEP_RAD_S = 0.025
_OMEGA_RAD_S = np.arange(0.2, 4.0, _OMEGA_STEP_RAD_S) + _OMEGA_STEP_RAD_S / 2
_HEADING_STEP_RAD = np.radians(2.5)
_HEADINGS_RAD = (np.arange(72) + 0.5) * _HEADING_STEP_RAD


def motion_n_m2(hull: Hull, speed_ms: ArrayLike, heading_rad: ArrayLike, omega_rad_s: ArrayLike) -> Floats:
    """The part due to the ship's motions, per wave amplitude squared."""
    speed, heading, omega = np.asarray(speed_ms), np.asarray(heading_rad), np.asarray(omega_rad_s)
    length, beam, block = hull.length_m, hull.beam_m, hull.block_coefficient
    unit_speed = np.sqrt(GRAVITY_MS2 * length)
    froude = speed / unit_speed

    def heading_term(froude: Floats | float, cosine: Floats | float) -> Floats:
        fullness = (0.87 / block) ** ((1 + froude) * cosine)
        return np.asarray(fullness * (1 + 2 * cosine) / (3 * np.log(beam / hull.draught_m)))

    def speed_term(froude: Floats) -> Floats:
        return np.where(froude < 0.12, 0.0072 + 0.1676 * froude, froude**1.5 * np.exp(-3.5 * froude))

    group_speed = GRAVITY_MS2 / (2 * omega)
    chase = 2 * speed / group_speed - 1
    overtaking = np.maximum(speed - group_speed, 0) / unit_speed
    a1_astern = np.minimum(chase, 1) * heading_term(overtaking, 1.0)
    a2_astern = np.where(
        chase > 1, speed_term(overtaking), 0.0072 + (speed_term(froude) - 0.0072) * (1 - np.abs(chase))
    )
    abaft = np.maximum(2 * heading / np.pi - 1, 0)
    a1 = (1 - abaft) * heading_term(froude, np.maximum(np.cos(heading), 0)) + abaft * a1_astern
    a2 = (1 - abaft) * speed_term(froude) + abaft * a2_astern

    tuning = (
        2.142
        * hull.gyradius_share ** (1 / 3)
        * np.sqrt(length / _wavelength_m(omega))
        * (block / 0.65) ** 0.17
        * (1 - 0.111 / block * np.log(beam / (2.75 * hull.draught_m)))
        * ((1.157 * froude - 1.377 * froude**2) * np.abs(np.cos(heading)) + _beam_sea_term(heading))
    )
    b = np.where(tuning < 1, 11.0, -8.5)
    d = np.where(tuning < 1, 566 * (length * block / beam) ** -2.66, -4 * 566 * (length / beam) ** -2.66)
    scale = 3859.2 * _RHO_G * beam**2 / length * block**1.34 * hull.gyradius_share**2
    return np.asarray(scale * a1 * a2 * tuning**b * np.exp(b / d * (1 - tuning**d)))


def reflection_n_m2(
    hull: Hull, speed_ms: ArrayLike, heading_rad: ArrayLike, omega_rad_s: ArrayLike
) -> Floats:
    """The part due to waves reflected from the hull, per wave amplitude squared."""
    speed, heading, omega = np.asarray(speed_ms), np.asarray(heading_rad), np.asarray(omega_rad_s)
    length, block, cosine = hull.length_m, hull.block_coefficient, np.cos(heading)
    entrance = np.arctan(0.495 * hull.beam_m / (hull.entrance_share * length))
    run = np.arctan(0.495 * hull.beam_m / (hull.run_share * length))

    def side(half_angle: float, sign: int, exposed: ArrayLike) -> Floats:
        incidence = half_angle + sign * heading
        advance = 2 * omega * speed / GRAVITY_MS2 * (cosine - np.cos(half_angle) * np.cos(incidence))
        return np.where(exposed, np.sin(incidence) ** 2 + advance, 0.0)

    def depth_share(draught_m: Floats | float) -> Floats:
        shortness = np.maximum(1 / _wavelength_m(omega) - 1 / (2.5 * length), 0)
        return np.asarray(1 - np.exp(-4 * np.pi * draught_m * shortness))

    bow = side(entrance, 1, heading <= np.pi - entrance) + side(entrance, -1, heading <= entrance)
    stern = side(run, -1, heading >= run) + side(run, 1, heading >= np.pi - run)
    froude = speed / np.sqrt(GRAVITY_MS2 * length)
    fullness = np.where(heading <= entrance, (0.87 / block) ** ((1 + 4 * np.sqrt(froude)) * cosine), 1.0)
    keel = 4 if block <= 0.75 else 2
    stern_draught_m = hull.draught_m * (keel + np.sqrt(np.abs(cosine))) / (keel + 1)
    net = depth_share(hull.draught_m) * fullness * bow - depth_share(stern_draught_m) * stern
    return np.asarray(2.25 / 4 * _RHO_G * hull.beam_m * net)


def mean_resistance_n_m2(hull: Hull, speeds_ms: Floats, tp_s: Floats, headings_rad: Floats) -> Floats:
    """Mean added resistance per Hs² in a short-crested JONSWAP sea, by (period, heading, speed).

    The hull's `wave_factor` is not applied.
    """
    grid = (speeds_ms[None, :, None], _HEADINGS_RAD[:, None, None], _OMEGA_RAD_S)
    regular = motion_n_m2(hull, *grid) + reflection_n_m2(hull, *grid)
    by_frequency = jonswap(_OMEGA_RAD_S, 1.0, tp_s[:, None]) * _OMEGA_STEP_RAD_S
    mean = headings_rad[:, None]
    both_sides = cosine_squared(_HEADINGS_RAD - mean) + cosine_squared(_HEADINGS_RAD + mean)
    by_heading = both_sides * _HEADING_STEP_RAD
    return np.asarray(2 * np.einsum("hsf,pf,mh->pms", regular, by_frequency, by_heading, optimize=True))


def _wavelength_m(omega_rad_s: Floats) -> Floats:
    return 2 * np.pi * GRAVITY_MS2 / omega_rad_s**2


def _beam_sea_term(heading_rad: Floats) -> Floats:
    return np.asarray(0.618 * (13 + np.cos(2 * heading_rad)) / 14)
