"""Logged sailing, and what a vessel's tables predict for it."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from routing.ship import wageningen
from routing.ship.engines import fuel_kg_h
from routing.ship.motion import Encounter, motion_at_node
from routing.ship.tables import SPEED_STEP_KN, ship_tables
from routing.ship.vessel import Vessel
from routing.units import MS_PER_KN, Floats

Measure = Literal["fuel", "total power", "propulsion power", "shaft power"]
_OFFSET_N = 1e9


@dataclass(frozen=True, eq=False)
class VoyageLog:
    """The rows of a log in which the vessel was under way."""

    row_numbers: list[int]
    water_kn: Floats
    weather: list[Encounter]
    measure: Measure
    logged: Floats
    """Fuel in kg/h, or power in kW."""
    groups: list[str]
    """What each row belongs to; empty where the log does not say."""
    grouped_by: Literal["voyages", "days", "rows"] = "rows"
    unused: dict[str, list[int]] = field(default_factory=dict)
    """The numbers of the other rows, by reason."""
    notes: list[str] = field(default_factory=list)


def with_factors(vessel: Vessel, calm_factor: float, wave_factor: float) -> Vessel:
    """The same vessel with other factors."""
    calm_water = vessel.calm_water.model_copy(update={"factor": calm_factor})
    hull = vessel.hull.model_copy(update={"wave_factor": wave_factor})
    return vessel.model_copy(update={"calm_water": calm_water, "hull": hull})


class Predictor:
    """Asks the kernels once for the parts of each row's resistance, so that any factors are quick to try."""

    def __init__(self, vessel: Vessel, log: VoyageLog) -> None:
        self._vessel, self._measure = vessel, log.measure
        ship = ship_tables(with_factors(vessel, 1.0, 1.0))
        place = log.water_kn / SPEED_STEP_KN
        nodes = np.minimum(place.astype(int), len(ship.calm_n) - 2)[:, None] + np.arange(2)
        self._share = place - nodes[:, 0]
        self._speeds_ms = nodes * SPEED_STEP_KN * MS_PER_KN
        self._calm_n = ship.calm_n[nodes]
        # The kernel cuts a total off at zero, which would hide the push of a following wind.
        offset = ship._replace(calm_n=np.full_like(ship.calm_n, _OFFSET_N))

        def added_n(weather: list[Encounter]) -> Floats:
            rows = zip(weather, nodes.tolist(), strict=True)
            totals = [[motion_at_node(offset, met, node).resistance_n for node in pair] for met, pair in rows]
            return np.asarray(np.array(totals) - _OFFSET_N)

        self._wind_n = added_n([met._replace(hs_m=0.0) for met in log.weather])
        self._waves_n = added_n(log.weather) - self._wind_n

    def __call__(self, factors: Floats) -> Floats:
        """What the log would hold under a calm-water and a wave factor, even beyond the engines."""
        screws, engines = self._vessel.propellers, self._vessel.engines
        resistance_n = factors[0] * self._calm_n + factors[1] * self._waves_n + self._wind_n
        slow_kw, fast_kw = wageningen.propulsion_kw(screws, self._speeds_ms, resistance_n).T
        propulsion_kw: Floats = slow_kw + (fast_kw - slow_kw) * self._share
        match self._measure:
            case "shaft power":
                return propulsion_kw * screws.transmission_efficiency
            case "propulsion power":
                return propulsion_kw
            case "total power":
                return propulsion_kw + engines.hotel_kw
        return fuel_kg_h(engines, propulsion_kw + engines.hotel_kw)
