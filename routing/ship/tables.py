"""A vessel's physics as tables, made once per vessel."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from routing.ship import snnm, station_keeping, wageningen
from routing.ship.blendermann import DragAreas, drag_areas
from routing.ship.engines import fuel_kg_h
from routing.ship.pchip import pchip
from routing.ship.speed_loss import LossLaw, loss_law
from routing.ship.vessel import CalmWater, Vessel
from routing.units import MS_PER_KN, Floats

SPEED_STEP_KN = 0.5
TP_FIRST_S, TP_STEP_S, TP_COUNT = 2.0, 0.25, 93
HEADING_COUNT = 37
"""Head to following seas. One more row holds their mean, for seas of unknown direction."""
_ADDED_COUNT = 400
_POWER_COUNT = 4501


class ShipTables(NamedTuple):
    """What kernels know of a vessel under way. Speeds run from zero in steps of SPEED_STEP_KN."""

    calm_n: Floats
    """Calm-water resistance by speed."""
    waves_n_m2: Floats
    """Added resistance per Hs², by period, heading and speed."""
    wind: DragAreas
    power_kw: Floats
    """Total engine power by speed and added resistance, whose axis the next two give."""
    added_first_n: float
    added_step_n: float
    fuel_kg_h: Floats
    """Fuel by power, evenly from none to the installed power."""
    installed_kw: float
    min_speed_kn: float
    max_speed_kn: float
    calm_column: int
    """The column of `power_kw` with no added resistance."""
    law: LossLaw
    """Where there is one, it stands for `waves_n_m2` and `wind`."""


class StationTables(NamedTuple):
    """Holding position, by the load from ahead. Past the last load the engines give their all."""

    load_n: Floats
    power_kw: Floats
    waiting_kg_h: Floats
    on_dp_kg_h: Floats


@lru_cache(maxsize=16)
def ship_tables(vessel: Vessel) -> ShipTables:
    """Tabulate a vessel under way."""
    engines, screws = vessel.engines, vessel.propellers
    speeds_kn = np.arange(np.ceil(vessel.max_speed_kn / SPEED_STEP_KN) + 1) * SPEED_STEP_KN
    speeds_ms = speeds_kn * MS_PER_KN

    # Calm resistance is whatever makes the propellers take the power of the vessel's curve.
    loads_n = np.concatenate([[0], np.geomspace(1.0, 1e8, 4000)])
    by_load_kw = wageningen.propulsion_kw(screws, speeds_ms[:, None], loads_n)
    calm_kw = _calm_propulsion_kw(vessel.calm_water, speeds_kn)
    calm_n = np.array([np.interp(kw, row, loads_n) for kw, row in zip(calm_kw, by_load_kw, strict=True)])
    calm_n *= vessel.calm_water.factor

    bollard_pull_n = np.interp(engines.installed_kw, by_load_kw[0], loads_n)
    added_step_n = float(bollard_pull_n + calm_n.max()) / (_ADDED_COUNT - 3)
    calm_column = int(np.ceil(calm_n.max() / added_step_n))
    added_n = (np.arange(_ADDED_COUNT) - calm_column) * added_step_n
    propulsion_kw = wageningen.propulsion_kw(screws, speeds_ms[:, None], calm_n[:, None] + added_n)

    periods_s = TP_FIRST_S + TP_STEP_S * np.arange(TP_COUNT)
    headings_rad = np.linspace(0, np.pi, HEADING_COUNT)
    waves: Floats = np.zeros((TP_COUNT, HEADING_COUNT, len(speeds_kn)))
    if vessel.speed_loss is None:
        waves = vessel.hull.wave_factor * snnm.mean_resistance_n_m2(
            vessel.hull, speeds_ms, periods_s, headings_rad
        )
    any_heading = np.asarray(np.trapezoid(waves, headings_rad, axis=1))[:, None] / np.pi
    return ShipTables(
        calm_n=calm_n,
        waves_n_m2=np.ascontiguousarray(np.concatenate([waves, any_heading], axis=1)),
        wind=drag_areas(vessel.windage),
        power_kw=propulsion_kw + engines.hotel_kw,
        added_first_n=float(added_n[0]),
        added_step_n=added_step_n,
        fuel_kg_h=fuel_kg_h(engines, np.linspace(0, engines.installed_kw, _POWER_COUNT)),
        installed_kw=engines.installed_kw,
        min_speed_kn=vessel.min_speed_kn,
        max_speed_kn=vessel.max_speed_kn,
        calm_column=calm_column,
        law=loss_law(vessel),
    )


@lru_cache(maxsize=16)
def station_tables(vessel: Vessel) -> StationTables:
    """Tabulate a vessel holding position."""
    engines = vessel.engines
    power_kw = np.linspace(engines.hotel_kw, engines.installed_kw, _POWER_COUNT)
    loads_n = np.concatenate([[0], np.geomspace(1.0, 1e8, 4000)])
    needed_kw = engines.hotel_kw + station_keeping.thruster_kw(vessel.propellers, loads_n)
    return StationTables(
        load_n=np.interp(power_kw, needed_kw, loads_n),
        power_kw=power_kw,
        waiting_kg_h=fuel_kg_h(engines, power_kw),
        on_dp_kg_h=fuel_kg_h(engines, power_kw, on_dp=True),
    )


def _calm_propulsion_kw(curve: CalmWater, speeds_kn: Floats) -> Floats:
    """The curve between its points, and the cube law beyond its ends."""
    within_kn = np.clip(speeds_kn, curve.speed_kn[0], curve.speed_kn[-1])
    log_kw = pchip(np.log(within_kn), np.log(curve.speed_kn), np.log(curve.propulsion_kw))
    return np.asarray(np.exp(log_kw) * (speeds_kn / within_kn) ** 3)
