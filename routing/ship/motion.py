"""Kernels that read the ship's tables: the speed and power that a given weather allows."""

import math
from typing import NamedTuple

from routing.compiled import kernel
from routing.inlining import inlined
from routing.ship.blendermann import added_wind_resistance_n
from routing.ship.speed_loss import NO_LAW, loss_in_waves, rise_kw
from routing.ship.tables import HEADING_COUNT, SPEED_STEP_KN, TP_COUNT, TP_FIRST_S, TP_STEP_S, ShipTables
from routing.units import MS_PER_KN

_UNKNOWN_WIND_HEADINGS = 4


class Encounter(NamedTuple):
    """The weather as the ship meets it."""

    hs_m: float
    tp_s: float
    wave_heading_rad: float
    """0 in head seas, π in following. NaN where the direction is unknown."""
    head_wind_ms: float
    beam_wind_ms: float
    """NaN where the direction is unknown; `head_wind_ms` is then the wind's speed."""
    fair_current_kn: float
    cross_current_kn: float


class Motion(NamedTuple):
    """A steady state under way."""

    water_kn: float
    power_kw: float
    resistance_n: float


@inlined
@kernel
def motion_at_node(ship: ShipTables, met: Encounter, node: int) -> Motion:
    """What it takes to make the tables' speed number `node`, whether the engines have it or not.

    Not for a vessel with a speed-loss law.
    """
    water_kn = node * SPEED_STEP_KN
    added_n = met.hs_m * met.hs_m * _waves_n_m2(ship, met, node) + _wind_n(ship, met, water_kn * MS_PER_KN)
    place = max((added_n - ship.added_first_n) / ship.added_step_n, 0.0)
    column = min(int(place), ship.power_kw.shape[1] - 2)
    power_kw = _mix(ship.power_kw[node, column], ship.power_kw[node, column + 1], place - column)
    return Motion(water_kn, power_kw, max(ship.calm_n[node] + added_n, 0.0))


@inlined
@kernel
def settle(ship: ShipTables, met: Encounter, target_kn: float, limit_kw: float, near_kn: float) -> Motion:
    """Sail at `target_kn` through the water, or as fast as `limit_kw` allows where that is less.

    The search starts from `near_kn`, and is quickest when that is close.
    """
    if ship.law.kind != NO_LAW:
        return _by_law(ship, met, target_kn, math.inf, limit_kw, near_kn)
    return _by_resistance(ship, met, target_kn, limit_kw, near_kn)


@inlined
@kernel
def under_setting(ship: ShipTables, met: Encounter, setting_kw: float, near_kn: float) -> Motion:
    """Sail with the engines set to what would be `setting_kw` of total power in calm water.

    Under a speed-loss law the revolutions are held, so the power may rise, up to the installed.
    """
    if ship.law.kind != NO_LAW:
        return _by_law(ship, met, ship.max_speed_kn, setting_kw, ship.installed_kw, near_kn)
    return _by_resistance(ship, met, ship.max_speed_kn, setting_kw, near_kn)


@inlined
@kernel
def ground_speed_kn(met: Encounter, water_kn: float) -> float:
    """Speed along the track, steering up into a cross current. Zero where the track cannot be held."""
    ahead_squared = water_kn * water_kn - met.cross_current_kn * met.cross_current_kn
    return max(math.sqrt(ahead_squared) + met.fair_current_kn, 0.0) if ahead_squared > 0 else 0.0


@inlined
@kernel
def fuel_rate_kg_h(ship: ShipTables, power_kw: float) -> float:
    """Fuel burnt under way at a power up to the installed."""
    place = power_kw / ship.installed_kw * (len(ship.fuel_kg_h) - 1)
    row = min(int(place), len(ship.fuel_kg_h) - 2)
    return _mix(ship.fuel_kg_h[row], ship.fuel_kg_h[row + 1], place - row)


@inlined
@kernel
def _by_law(
    ship: ShipTables, met: Encounter, target_kn: float, setting_kw: float, limit_kw: float, near_kn: float
) -> Motion:
    """Seeks the calm-water speed that the engines are set for, which is at most the vessel's greatest."""
    kept, off_kn = loss_in_waves(ship.law, met.hs_m, met.tp_s, met.wave_heading_rad)
    top_kn = min((target_kn + off_kn) / kept, ship.max_speed_kn)
    top = min(int(top_kn / SPEED_STEP_KN), len(ship.calm_n) - 2)
    node = int(min((near_kn + off_kn) / (kept * SPEED_STEP_KN), top))

    def calm_kw(at: int) -> float:
        return ship.power_kw[at, ship.calm_column]  # type: ignore[no-any-return]

    def total_kw(at: int) -> float:
        return calm_kw(at) + rise_kw(ship.law, at * SPEED_STEP_KN * (1 - kept) + off_kn)

    while node < top and calm_kw(node + 1) <= setting_kw and total_kw(node + 1) <= limit_kw:
        node += 1
    while calm_kw(node) > setting_kw or total_kw(node) > limit_kw:
        if node == 0:
            return Motion(0.0, min(setting_kw, limit_kw), 0.0)
        node -= 1
    share, slow_kw, fast_kw = top_kn / SPEED_STEP_KN - node, total_kw(node), total_kw(node + 1)
    if calm_kw(node + 1) > setting_kw:
        share = min(share, (setting_kw - calm_kw(node)) / (calm_kw(node + 1) - calm_kw(node)))
    if fast_kw > limit_kw:
        share = min(share, (limit_kw - slow_kw) / (fast_kw - slow_kw))
    water_kn = max((node + share) * SPEED_STEP_KN * kept - off_kn, 0.0)
    # The laws give no resistance, so the thrust is taken to be that of the setting in calm water.
    return Motion(
        water_kn, _mix(slow_kw, fast_kw, share), _mix(ship.calm_n[node], ship.calm_n[node + 1], share)
    )


@inlined
@kernel
def _by_resistance(
    ship: ShipTables, met: Encounter, target_kn: float, limit_kw: float, near_kn: float
) -> Motion:
    top = min(int(target_kn / SPEED_STEP_KN), len(ship.calm_n) - 2)
    node = min(int(near_kn / SPEED_STEP_KN), top)
    slow, fast = motion_at_node(ship, met, node), motion_at_node(ship, met, node + 1)
    while node < top and fast.power_kw <= limit_kw:
        node += 1
        slow, fast = fast, motion_at_node(ship, met, node + 1)
    while slow.power_kw > limit_kw:
        if node == 0:
            return Motion(0.0, limit_kw, slow.resistance_n)
        node -= 1
        slow, fast = motion_at_node(ship, met, node), slow
    share = target_kn / SPEED_STEP_KN - node
    if fast.power_kw > limit_kw:
        share = min(share, (limit_kw - slow.power_kw) / (fast.power_kw - slow.power_kw))
    return _between(slow, fast, share)


@inlined
@kernel
def _waves_n_m2(ship: ShipTables, met: Encounter, node: int) -> float:
    period = min(max((met.tp_s - TP_FIRST_S) / TP_STEP_S, 0.0), TP_COUNT - 1.0)
    row = min(int(period), TP_COUNT - 2)
    known = not math.isnan(met.wave_heading_rad)
    heading = met.wave_heading_rad * ((HEADING_COUNT - 1) / math.pi) if known else float(HEADING_COUNT)
    column = min(int(heading), HEADING_COUNT - 1)
    table = ship.waves_n_m2
    shorter = _mix(table[row, column, node], table[row, column + 1, node], heading - column)
    longer = _mix(table[row + 1, column, node], table[row + 1, column + 1, node], heading - column)
    return _mix(shorter, longer, period - row)


@inlined
@kernel
def _wind_n(ship: ShipTables, met: Encounter, speed_ms: float) -> float:
    if not math.isnan(met.beam_wind_ms):
        return added_wind_resistance_n(ship.wind, speed_ms, met.head_wind_ms, met.beam_wind_ms)
    total_n = 0.0
    for sector in range(_UNKNOWN_WIND_HEADINGS):
        angle = (sector + 0.5) * math.pi / _UNKNOWN_WIND_HEADINGS
        head_ms, beam_ms = met.head_wind_ms * math.cos(angle), met.head_wind_ms * math.sin(angle)
        total_n += added_wind_resistance_n(ship.wind, speed_ms, head_ms, beam_ms)
    return total_n / _UNKNOWN_WIND_HEADINGS


@kernel
def _between(slow: Motion, fast: Motion, share: float) -> Motion:
    return Motion(
        _mix(slow.water_kn, fast.water_kn, share),
        _mix(slow.power_kw, fast.power_kw, share),
        _mix(slow.resistance_n, fast.resistance_n, share),
    )


@kernel
def _mix(first: float, second: float, share: float) -> float:
    return first + (second - first) * share
