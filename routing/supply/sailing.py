"""Kernels that sail one leg. Every search and every figure shown rests on them."""

import math
from typing import NamedTuple

from routing.compiled import kernel
from routing.inlining import inlined
from routing.sea import CALM, FULL, SPEED_LOSS, Sea, by_rule_of_thumb, encounter, height_m
from routing.ship.motion import Motion, fuel_rate_kg_h, ground_speed_kn, settle
from routing.ship.tables import ShipTables
from routing.supply.network import Legs
from routing.units import MS_PER_KN, Floats

LONGEST_ROW_H = 0.95
TIME_TOLERANCE_H = 1e-7
LOG_TIME, LOG_SEGMENT, LOG_SHARE, LOG_SPEED, LOG_POWER, LOG_FUEL, LOG_HS = range(7)
LOG_COLUMNS = 7
_ON_TIME_H = 2e-5


class Waters(NamedTuple):
    """A ship, the way, and the weather on it, up to a horizon past which no voyage may run."""

    ship: ShipTables
    legs: Legs
    sea: Sea
    horizon_h: float


class Tally(NamedTuple):
    """The clock, and what has been spent. The time is infinite once the horizon is passed."""

    time_h: float
    fuel_kg: float
    brake_kwh: float
    tow_kwh: float


class Helm(NamedTuple):
    """Orders for one leg: speeds through the water for its sub-legs, as far as a power allows."""

    start: int
    end: int
    target_kn: Floats
    limit_kw: float


@kernel
def sail_leg(waters: Waters, helm: Helm, shift_kn: float, tally: Tally, log: Floats) -> Tally:
    """Sail with `shift_kn` added to every target.

    A `log` with any rows gets one for each stretch of steady sailing; its row 0 counts them.
    """
    ship, legs = waters.ship, waters.legs
    time_h, fuel_kg, brake_kwh, tow_kwh = tally
    parts = legs.sub_legs[helm.start, helm.end]
    ground_kn = min(max(helm.target_kn[0] + shift_kn, ship.min_speed_kn), ship.max_speed_kn)
    for segment in range(legs.first[helm.start, helm.end], legs.last[helm.start, helm.end]):
        target_kn = helm.target_kn[int(legs.share[segment] * parts)] + shift_kn
        target_kn = min(max(target_kn, ship.min_speed_kn), ship.max_speed_kn)
        left_nm = legs.length_nm[segment]
        while left_nm > 1e-12:
            # The weather is that of the stretch's middle, as judged by the speed so far.
            midway_h = time_h + min(left_nm / ground_kn, LONGEST_ROW_H) / 2
            motion, ground_kn = _make_way(waters, segment, midway_h, target_kn, helm.limit_kw, ground_kn)
            hours = min(left_nm / ground_kn, LONGEST_ROW_H)
            fuel_kg_h = fuel_rate_kg_h(ship, motion.power_kw)
            if len(log):
                log[0, 0] += 1
                row = log[int(log[0, 0])]
                row[LOG_TIME], row[LOG_SEGMENT] = time_h, segment
                row[LOG_SHARE], row[LOG_SPEED] = 1 - left_nm / legs.length_nm[segment], ground_kn
                row[LOG_POWER], row[LOG_FUEL] = motion.power_kw, fuel_kg_h
                row[LOG_HS] = height_m(waters.sea, legs.point[segment], midway_h)
            time_h += hours
            left_nm -= hours * ground_kn
            fuel_kg += hours * fuel_kg_h
            brake_kwh += hours * motion.power_kw
            tow_kwh += hours * motion.resistance_n * motion.water_kn * (MS_PER_KN / 1000)
            if not time_h <= waters.horizon_h + TIME_TOLERANCE_H:
                return Tally(math.inf, fuel_kg, brake_kwh, tow_kwh)
    return Tally(time_h, fuel_kg, brake_kwh, tow_kwh)


@kernel
def shift_to_arrive(waters: Waters, helm: Helm, leave_h: float, arrive_h: float, no_log: Floats) -> float:
    """The shift of the targets that arrives just by `arrive_h`; or the slowest or fastest, if none does."""
    ship, parts = waters.ship, waters.legs.sub_legs[helm.start, helm.end]
    slowest_kn, fastest_kn = math.inf, -math.inf
    for part in range(parts):
        slowest_kn = min(slowest_kn, ship.min_speed_kn - helm.target_kn[part])
        fastest_kn = max(fastest_kn, ship.max_speed_kn - helm.target_kn[part])
    distance_nm, tally = waters.legs.distance_nm[helm.start, helm.end], Tally(leave_h, 0.0, 0.0, 0.0)
    wanted_kn = distance_nm / max(arrive_h - leave_h - _ON_TIME_H / 2, 1e-9)
    # The secant method on the mean speed, which is nearly linear in the shift, kept inside a bracket.
    late_kn, early_kn = -math.inf, math.inf
    shift_kn, slope = min(max(0.0, slowest_kn), fastest_kn), 1.0
    last_shift_kn = last_mean_kn = math.nan
    for _ in range(40):
        time_h = sail_leg(waters, helm, shift_kn, tally, no_log).time_h
        if time_h <= arrive_h + TIME_TOLERANCE_H / 2:
            early_kn = shift_kn
            if time_h >= arrive_h - _ON_TIME_H or shift_kn <= slowest_kn:
                break
        else:
            late_kn = shift_kn
        if late_kn >= fastest_kn or early_kn - late_kn < 1e-5:
            break
        mean_kn = distance_nm / (time_h - leave_h)
        if not math.isnan(last_mean_kn):
            slope = max((mean_kn - last_mean_kn) / (shift_kn - last_shift_kn), 1e-3)
        last_shift_kn, last_mean_kn = shift_kn, mean_kn
        shift_kn = min(max(shift_kn + (wanted_kn - mean_kn) / slope, slowest_kn), fastest_kn)
        if not late_kn < shift_kn < early_kn:
            shift_kn = (max(late_kn, slowest_kn) + min(early_kn, fastest_kn)) / 2
    return min(early_kn, fastest_kn)


@inlined
@kernel
def _make_way(
    waters: Waters, segment: int, time_h: float, target_kn: float, limit_kw: float, near_kn: float
) -> tuple[Motion, float]:
    """The steady state under the weather model, and the speed over ground that it gives."""
    ship, legs, sea = waters.ship, waters.legs, waters.sea
    if sea.model == FULL:
        met = encounter(sea, legs.point[segment], time_h, legs.east[segment], legs.north[segment])
        motion = settle(ship, met, target_kn, limit_kw, near_kn)
        return motion, ground_speed_kn(met, motion.water_kn)
    point = legs.point[segment] if sea.model == SPEED_LOSS else sea.middle_point
    hs_m = 0.0 if sea.model == CALM else height_m(sea, point, time_h)
    motion = by_rule_of_thumb(ship, hs_m, target_kn, limit_kw, near_kn)
    return motion, motion.water_kn
