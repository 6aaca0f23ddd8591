"""Dangerous encounters with waves, after IMO MSC.1/Circ.1228. docs/vessels.md says what is assumed."""

import math

import numpy as np

from routing.ship.vessel import Vessel
from routing.units import Flags, Floats

_LEAST_HS_M, _LEAST_HS_PER_LENGTH = 2.0, 0.02
_RESONANCE_BAND = 0.1


def roll_period_s(vessel: Vessel) -> float | None:
    """As given, or from the roll equation, or from GM by the IS Code 2008. None without `[roll]`."""
    roll, hull = vessel.roll, vessel.hull
    if roll is None:
        return None
    if roll.equation:
        return roll.equation.period_s
    coefficient = 0.373 + 0.023 * hull.beam_m / hull.draught_m - 0.043 * hull.length_m / 100
    return roll.period_s or 2 * coefficient * hull.beam_m / math.sqrt(roll.gm_m)


def hazards(
    vessel: Vessel, water_kn: Floats, hs_m: Floats, tp_s: Floats, heading_rad: Floats
) -> dict[str, Flags]:
    """Where each hazard holds. Heading 0 is head seas; a value that is NaN flags nothing."""
    length_m, ahead = vessel.hull.length_m, np.cos(heading_rad)
    with np.errstate(divide="ignore", invalid="ignore"):  # a ship may keep pace with the waves
        encounter_s = 3 * tp_s**2 / np.abs(3 * tp_s + water_kn * ahead)
        stretch = encounter_s / tp_s
    wave_lengths = 1.56 * tp_s**2 / length_m
    rough = (hs_m >= max(_LEAST_HS_M, _LEAST_HS_PER_LENGTH * length_m)) & ~np.isnan(tp_s)
    astern = rough & (ahead < math.cos(math.radians(135)))
    high = (wave_lengths > 0.8) & (hs_m > 0.04 * length_m)
    found = {
        "surf_riding": astern & (-water_kn * ahead > 1.8 * math.sqrt(length_m)),
        "high_waves": astern & high & (stretch >= 1.8) & (stretch <= 3.0),
    }
    if period_s := roll_period_s(vessel):
        in_step, twice = (np.abs(encounter_s * n / period_s - 1) <= _RESONANCE_BAND for n in (1, 2))
        ship_long = (wave_lengths >= 0.6) & (wave_lengths <= 2.3)
        found["synchronous_roll"] = rough & in_step & (np.abs(ahead) <= math.cos(math.radians(30)))
        found["parametric_roll"] = rough & (in_step | twice) & ship_long & (np.abs(ahead) >= 0.5)
    return found
