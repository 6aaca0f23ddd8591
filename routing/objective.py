"""Objectives as prices on what a voyage spends, and choosing among voyages."""

from typing import NamedTuple

import numpy as np

from routing.result import Objective
from routing.scenario import OneVessel
from routing.units import Floats, Ints

TIME, FUEL, BRAKE, TOW = range(4)
"""The first columns of a voyage's outcome."""
_TIE = 1e-7


class Rates(NamedTuple):
    """What each unit spent adds to an objective."""

    fuel_kg: float = 0.0
    brake_kwh: float = 0.0
    tow_kwh: float = 0.0
    hour: float = 0.0
    nm: float = 0.0
    skip_cost: float = 0.0

    def total(
        self,
        outcomes: Floats,
        depart_h: Floats | float,
        distance_nm: Floats | float,
        skip_cost: Floats | float,
    ) -> Floats:
        """The objective of voyages, whose outcomes lie along the last axis."""
        return np.asarray(
            self.fuel_kg * outcomes[..., FUEL]
            + self.brake_kwh * outcomes[..., BRAKE]
            + self.tow_kwh * outcomes[..., TOW]
            + self.hour * (outcomes[..., TIME] - depart_h)
            + self.nm * distance_nm
            + self.skip_cost * skip_cost
        )


def rates_of(scenario: OneVessel, objective: Objective) -> Rates:
    """The rates that give the Plan's field for `objective`."""
    prices, co2_t_per_t = scenario.prices, scenario.vessel.engines.co2_t_per_t
    per_t = prices.fuel_per_t + prices.co2_per_t * co2_t_per_t
    return {
        "cost": Rates(fuel_kg=per_t / 1000, hour=prices.charter_per_day / 24, skip_cost=1.0),
        "fuel": Rates(fuel_kg=1e-3),
        "co2": Rates(fuel_kg=co2_t_per_t / 1000),
        "brake_energy": Rates(brake_kwh=1e-3),
        "tow_energy": Rates(tow_kwh=1e-3),
        "duration": Rates(hour=1.0),
        "distance": Rates(nm=1.0),
    }[objective]


def tie_broken(scenario: OneVessel, rates: Rates) -> Rates:
    """Rates with a trace of cost, and of fuel in case all is free, so that a search's ties go to cost."""
    cost = rates_of(scenario, "cost")
    cost = cost._replace(fuel_kg=cost.fuel_kg + 1e-3)
    trace = 1e-9 / max(cost.fuel_kg, cost.hour / 1000, 1.0)
    return Rates(*(own + trace * other for own, other in zip(rates, cost, strict=True)))


def least(value: Floats, cost: Floats, depart_h: Floats) -> int:
    """The index of the least value. Ties go to cost, and then to the earliest departure."""
    is_least = np.ones(len(value), dtype=bool)
    for figure in (value, cost, depart_h):
        lowest = figure[is_least].min()
        is_least &= figure <= lowest + _TIE * max(abs(lowest), 1)
    return int(np.argmin(np.where(is_least, cost, np.inf)))


def pareto_front(duration_h: Floats, value: Floats) -> Ints:
    """The indices of the points that no other beats, by rising duration. Durations count to the second."""
    by_duration = np.lexsort((value, np.round(duration_h * 3600)))
    rising = value[by_duration]
    best_before = np.append(np.inf, np.minimum.accumulate(rising)[:-1])
    return np.asarray(
        by_duration[rising < best_before - _TIE * np.abs(rising)] if len(rising) else by_duration
    )
