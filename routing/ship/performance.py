"""What a vessel can do in a steady sea, by the kernels that plans are sailed with."""

import math
from typing import NamedTuple

import numpy as np

from routing.ship.motion import Encounter, fuel_rate_kg_h, settle
from routing.ship.tables import SPEED_STEP_KN, ShipTables
from routing.units import Floats


class Sea(NamedTuple):
    """Waves, with the wind from the same direction and no current."""

    hs_m: float
    tp_s: float
    wind_ms: float

    def met(self, heading_deg: float) -> Encounter:
        """As a ship meets it: 0° is from ahead."""
        angle = math.radians(heading_deg)
        head_ms, beam_ms = self.wind_ms * math.cos(angle), self.wind_ms * math.sin(angle)
        return Encounter(float(self.hs_m), float(self.tp_s), angle, head_ms, beam_ms, 0.0, 0.0)


def calm_power_kw(ship: ShipTables, speed_kn: float) -> float:
    """The total power for a speed up to the greatest, in calm water, whether the engines have it or not."""
    by_speed_kw = ship.power_kw[:, ship.calm_column]
    return float(np.interp(speed_kn / SPEED_STEP_KN, np.arange(len(by_speed_kw)), by_speed_kw))


def attainable_kn(ship: ShipTables, sea: Sea, heading_deg: float) -> float:
    """The speed at the installed power, or the vessel's greatest if that is less."""
    top_kn = float(ship.max_speed_kn)
    return float(settle(ship, sea.met(heading_deg), top_kn, float(ship.installed_kw), top_kn).water_kn)


def fuel_curve(ship: ShipTables, sea: Sea, heading_deg: float) -> tuple[Floats, Floats]:
    """Speeds from the vessel's least to the attainable, and the fuel in kg/h at each. None may be left."""
    met, top_kn = sea.met(heading_deg), attainable_kn(ship, sea, heading_deg)
    steps_kn = np.arange(math.floor(ship.min_speed_kn * 2) + 1, top_kn * 2) / 2
    speeds_kn = np.unique([ship.min_speed_kn, *steps_kn, top_kn] if top_kn >= ship.min_speed_kn else [])
    states = (settle(ship, met, kn, float(ship.installed_kw), kn) for kn in speeds_kn.tolist())
    return speeds_kn, np.array([fuel_rate_kg_h(ship, state.power_kw) for state in states])
