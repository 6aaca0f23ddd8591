"""Speed lost in waves by Sasa et al. (2018), eq. 6-8, or by He and Dong, as in Wu et al. (2014), eq. 19."""

import math
from typing import NamedTuple

from routing.compiled import kernel
from routing.inlining import inlined
from routing.ship.vessel import Vessel

NO_LAW, SASA, HE_DONG = range(3)
GREATEST_LOSS_SHARE = 0.9
"""He and Dong's loss passes the whole speed in a severe storm, and a ship that stops never arrives."""
T1_PER_TP = 0.772  # in a Pierson-Moskowitz sea, which Wu et al. use
_LEAST_CORRECTION = 0.3  # a short ship's at Hs 12 m, past which its loss would fall again
_SASA_ANY_HEADING = 0.25 + 0.375 * math.erf(math.pi * math.sqrt(0.65)) / math.sqrt(0.65 * math.pi)


class LossLaw(NamedTuple):
    """A vessel's law, in a form that kernels take."""

    kind: int = NO_LAW
    scale: float = 0.0
    length_m: float = 0.0
    rise_kw_per_kn: float = 0.0
    rise_kw_per_kn2: float = 0.0


def loss_law(vessel: Vessel) -> LossLaw:
    """The law of a vessel's file, if it has one."""
    table, hull = vessel.speed_loss, vessel.hull
    if table is None:
        return LossLaw()
    kind, scale = SASA, hull.wave_factor
    if table.law == "he_dong":
        hectometres = hull.length_m / 100
        size_m = (0.45 * hectometres**2 + 0.35 * hectometres) * hull.length_m
        kind, scale = (
            HE_DONG,
            scale * 12 * hull.beam_m / hull.draught_m / size_m / 100,
        )  # eq. 19 is in percent
    numbers = scale, hull.length_m, table.rise_kw_per_kn, table.rise_kw_per_kn2
    return LossLaw(kind, *map(float, numbers))


@inlined
@kernel
def loss_in_waves(law: LossLaw, hs_m: float, tp_s: float, heading_rad: float) -> tuple[float, float]:
    """The share of the calm-water speed that is kept, and the knots that are then taken off it."""
    if law.kind == SASA:
        ahead = _SASA_ANY_HEADING
        if not math.isnan(heading_rad):
            ahead = 0.75 * math.exp(-0.65 * heading_rad * heading_rad) + 0.25
        return 1.0, law.scale * (0.223417724 - 0.00081424 * hs_m) * hs_m * ahead
    correction = 1.3
    if law.length_m <= 150:
        correction = max(0.9 - 0.05 * hs_m, _LEAST_CORRECTION)
    elif law.length_m >= 200:
        correction = (0.0125 * hs_m + 0.05) * hs_m + 0.7375
    return 1 - min(law.scale * correction * T1_PER_TP * tp_s * hs_m * hs_m, GREATEST_LOSS_SHARE), 0.0


@inlined
@kernel
def rise_kw(law: LossLaw, lost_kn: float) -> float:
    """What the propellers take beyond their calm-water power, at the same revolutions."""
    return (law.rise_kw_per_kn + law.rise_kw_per_kn2 * lost_kn) * lost_kn
