"""One visit under a speed rule, priced from the tables."""

import math
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.inlining import inlined
from routing.objective import Rates
from routing.supply.cranes import Cranes, next_start, service_end_h
from routing.supply.on_station import ON_DP_KG, WAITING_KG, hold
from routing.supply.sailing import TIME_TOLERANCE_H, Tally
from routing.supply.search.leg_tables import FUEL_KG, HOURS, LegTable, at_speed, between_speeds, price
from routing.units import Floats


class Costs(NamedTuple):
    """All that it takes to price a visit."""

    table: LegTable
    rates: Rates
    cranes: Cranes
    station_totals: Floats


def least_values(costs: Costs) -> Floats:
    """By (from, to): the least that a visit adds to the objective, at any time."""
    rates, table = costs.rates, costs.table
    by_time = table.spent[..., FUEL_KG:] @ np.array(rates[:3]) + rates.hour * table.spent[..., HOURS]
    by_leg = np.append(by_time.min(axis=(1, 2)) + rates.nm * table.distance_nm, np.inf)[table.row]
    return np.asarray(by_leg + rates.hour * np.append(costs.cranes.service_h, 0.0))


@inlined
@kernel
def visit(costs: Costs, here: int, stop: int, time_h: float) -> tuple[float, float]:
    """When the vessel is done at `stop`, or infinity; and what that adds to the objective.

    It sails at the table's top speed, and at a lower one where it would otherwise wait.
    """
    table, rates, leg = costs.table, costs.rates, costs.table.row[here, stop]
    if leg < 0:
        return math.inf, math.inf
    speed = table.spent.shape[2] - 1
    hours, value = slow = at_speed(table, rates, leg, time_h, speed)
    if stop == len(costs.cranes.service_h):
        return time_h + hours, value + rates.hour * hours
    start_h = next_start(costs.cranes, stop, time_h + hours)[0]
    if math.isinf(start_h):
        return math.inf, math.inf
    while speed and time_h + slow[0] < start_h - TIME_TOLERANCE_H:
        speed -= 1
        fast, slow = slow, at_speed(table, rates, leg, time_h, speed)
        hours = min(start_h - time_h, slow[0])
        value = between_speeds(hours, fast, slow)
    end_h = service_end_h(costs.cranes, stop, start_h)
    if rates.fuel_kg or rates.brake_kwh:
        value += stay_value(costs, stop, time_h + hours, start_h, end_h)
    return end_h, value + rates.hour * (end_h - time_h)


@inlined
@kernel
def stay_value(costs: Costs, stop: int, arrive_h: float, start_h: float, end_h: float) -> float:
    """What waiting from `arrive_h` and working from `start_h` add to the objective, hours apart."""
    waited = hold(costs.station_totals, stop, Tally(arrive_h, 0.0, 0.0, 0.0), start_h, WAITING_KG)
    spent = hold(costs.station_totals, stop, waited, end_h, ON_DP_KG)
    return price(costs.rates, spent.fuel_kg, spent.brake_kwh, 0.0)
