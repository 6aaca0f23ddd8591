"""One outlook's weather at some points, as kernels read it."""

import math
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.inlining import inlined
from routing.result import WeatherModel
from routing.ship.motion import Encounter, Motion, settle
from routing.ship.tables import ShipTables
from routing.units import MS_PER_KN, Floats, Ints
from routing.weather.series import (
    CURRENT_U,
    CURRENT_V,
    HS,
    TP,
    WAVE_EAST,
    WAVE_NORTH,
    WIND_SPEED,
    WIND_U,
    WIND_V,
)

FULL, SPEED_LOSS, SPEED_LOSS_FIXED_POINT, CALM = range(4)
_CODES: dict[WeatherModel, int] = {
    "full": FULL,
    "speed_loss": SPEED_LOSS,
    "speed_loss_fixed_point": SPEED_LOSS_FIXED_POINT,
    "calm": CALM,
}


class Sea(NamedTuple):
    """Times are hours from the earliest departure. The first and last weather hold before and after."""

    times_h: Floats
    slot_by_hour: Ints
    """For each whole hour, the last of `times_h` that is not later, short of the very last."""
    values: Floats
    """By (point, time, channel)."""
    model: int
    middle_point: int


def make_sea(times_h: Floats, values: Floats, model: WeatherModel, middle_point: int) -> Sea:
    """Index weather by time."""
    if len(times_h) == 1:
        times_h, values = np.append(times_h, times_h + 1), np.repeat(values, 2, axis=1)
    hours = np.arange(max(math.ceil(times_h[-1]), 0) + 1)
    slots = np.clip(np.searchsorted(times_h, hours, side="right") - 1, 0, len(times_h) - 2)
    return Sea(times_h, slots, np.ascontiguousarray(values, dtype=np.float32), _CODES[model], middle_point)


@inlined
@kernel
def height_m(sea: Sea, point: int, time_h: float) -> float:
    """The significant wave height."""
    slot, share = locate(sea, time_h)
    return read(sea.values, point, slot, share, HS)


class Weather(NamedTuple):
    """The channels of a Series, at one place and time."""

    hs_m: float
    tp_s: float
    wave_east: float
    wave_north: float
    wind_u_ms: float
    wind_v_ms: float
    wind_ms: float
    current_u_ms: float
    current_v_ms: float


@inlined
@kernel
def encounter(sea: Sea, point: int, time_h: float, east: float, north: float) -> Encounter:
    """The weather at a point as a ship on the course (`east`, `north`) meets it."""
    slot, share = locate(sea, time_h)
    values = sea.values
    weather = Weather(
        read(values, point, slot, share, HS),
        read(values, point, slot, share, TP),
        read(values, point, slot, share, WAVE_EAST),
        read(values, point, slot, share, WAVE_NORTH),
        read(values, point, slot, share, WIND_U),
        read(values, point, slot, share, WIND_V),
        read(values, point, slot, share, WIND_SPEED),
        read(values, point, slot, share, CURRENT_U),
        read(values, point, slot, share, CURRENT_V),
    )
    return as_met(weather, east, north)


@inlined
@kernel
def as_met(weather: Weather, east: float, north: float) -> Encounter:
    """Weather as a ship on the course (`east`, `north`) meets it."""
    hs_m, tp_s, from_east, from_north, wind_u, wind_v, wind_ms, flow_u, flow_v = weather
    heading_rad = math.atan2(
        abs(from_east * north - from_north * east), from_east * east + from_north * north
    )
    head_ms, beam_ms = -(wind_u * east + wind_v * north), abs(wind_u * north - wind_v * east)
    if math.isnan(beam_ms):
        head_ms = wind_ms
    if math.isnan(flow_u + flow_v):
        flow_u = flow_v = 0.0
    fair_kn, cross_kn = (
        (flow_u * east + flow_v * north) / MS_PER_KN,
        (flow_u * north - flow_v * east) / MS_PER_KN,
    )
    return Encounter(hs_m, tp_s, heading_rad, head_ms, beam_ms, fair_kn, cross_kn)


@inlined
@kernel
def by_rule_of_thumb(
    ship: ShipTables, hs_m: float, target_kn: float, limit_kw: float, near_kn: float
) -> Motion:
    """Ormevik et al. (2023), Table 1: in waves the engines work as if for a speed 2 or 3 kn higher."""
    loss_kn = 3.0 if hs_m > 4.5 else 2.0 if hs_m > 3.5 else 0.0
    still = Encounter(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    motion = settle(ship, still, min(target_kn + loss_kn, ship.max_speed_kn), limit_kw, near_kn + loss_kn)
    return Motion(max(motion.water_kn - loss_kn, 0.0), motion.power_kw, motion.resistance_n)


@inlined
@kernel
def locate(sea: Sea, time_h: float) -> tuple[int, float]:
    """The slot of a time, and how far it lies towards the next."""
    slot = sea.slot_by_hour[min(int(time_h), len(sea.slot_by_hour) - 1)]
    while slot < len(sea.times_h) - 2 and sea.times_h[slot + 1] < time_h:
        slot += 1
    share = (time_h - sea.times_h[slot]) / (sea.times_h[slot + 1] - sea.times_h[slot])
    return slot, min(max(share, 0.0), 1.0)


@inlined
@kernel
def read(values: Floats, point: int, slot: int, share: float, channel: int) -> float:
    """One channel between two slots."""
    before = values[point, slot, channel]
    return float(before + (values[point, slot + 1, channel] - before) * share)
