"""What it costs to hold position at each stop, in one outlook."""

import math

import numpy as np

from routing.compiled import kernel
from routing.inlining import inlined
from routing.ship.station_keeping import head_load_n
from routing.ship.tables import station_tables
from routing.ship.vessel import Vessel
from routing.supply.sailing import Tally
from routing.units import Floats
from routing.weather.series import CURRENT_U, CURRENT_V, HS, TP, WIND_SPEED

CELL_H = 0.25
WAITING_KG, ON_DP_KG, BRAKE_KWH = range(3)


def cell_middles_h(horizon_h: float) -> Floats:
    """The times whose weather stands for each cell."""
    return (np.arange(math.ceil(horizon_h / CELL_H) + 1) + 0.5) * CELL_H


def running_totals(vessel: Vessel, weather: Floats) -> Floats:
    """From weather by (stop, cell, channel): totals up to each cell's start, by (stop, cell, kind)."""
    tables = station_tables(vessel)
    current_ms = np.nan_to_num(np.hypot(weather[..., CURRENT_U], weather[..., CURRENT_V]))
    load_n = head_load_n(vessel, weather[..., HS], weather[..., TP], weather[..., WIND_SPEED], current_ms)
    rates = [
        np.interp(load_n, tables.load_n, r) for r in (tables.waiting_kg_h, tables.on_dp_kg_h, tables.power_kw)
    ]
    return np.pad(np.cumsum(np.stack(rates, axis=-1) * CELL_H, axis=1), ((0, 0), (1, 0), (0, 0)))


@inlined
@kernel
def hold(totals: Floats, stop: int, tally: Tally, until_h: float, kind: int) -> Tally:
    """Stay at `stop`, waiting or on DP, unless `until_h` has passed."""
    if until_h <= tally.time_h:
        return tally
    own = totals[stop - 1]
    return Tally(
        until_h,
        tally.fuel_kg + _total(own, until_h, kind) - _total(own, tally.time_h, kind),
        tally.brake_kwh + _total(own, until_h, BRAKE_KWH) - _total(own, tally.time_h, BRAKE_KWH),
        tally.tow_kwh,
    )


@inlined
@kernel
def _total(totals: Floats, time_h: float, kind: int) -> float:
    cell = min(int(time_h / CELL_H), len(totals) - 2)
    return float(
        totals[cell, kind] + (totals[cell + 1, kind] - totals[cell, kind]) * (time_h / CELL_H - cell)
    )
