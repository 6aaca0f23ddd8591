"""Kernels that sail the legs of a passage. Every search and every figure shown rests on them."""

import math
from typing import NamedTuple

import numpy as np

from routing.compiled import kernel
from routing.geo.arcs import Vector, apart_nm, east_and_north, heading_to, position_of, run_on
from routing.inlining import inlined
from routing.objective import Rates
from routing.passage.field import Corners, Field, corners_of, weather_at
from routing.passage.storms import StormTables, danger_at, storm_sea
from routing.passage.surcharges import Surcharges, factor_at, is_near_zone
from routing.sea import CALM, FULL, SPEED_LOSS, Weather, as_met, by_rule_of_thumb
from routing.ship.capsize import capsize_rate_per_h
from routing.ship.motion import Encounter, Motion, fuel_rate_kg_h, ground_speed_kn, settle, under_setting
from routing.ship.tables import ShipTables
from routing.units import MS_PER_KN, Floats

SAILED, LATE, NO_WEATHER, STALLED, CYCLONE, CAPSIZE, OVER_LIMIT = range(7)
"""How a leg ends. OVER_LIMIT has twice the number of the limit added, and one more for its wind."""
(
    LOG_TIME, LOG_HOURS, LOG_LENGTH, LOG_FAULT, LOG_ZONE, LOG_WATER, LOG_POWER, LOG_FUEL, LOG_TOW,
    LOG_CAPSIZE, LOG_HEADING, LOG_FAIR, LOG_CROSS, LOG_WEATHER,
) = range(14)  # fmt: skip
LOG_COLUMNS = LOG_WEATHER + len(Weather._fields)
NO_LOG = np.zeros((0, LOG_COLUMNS))
STEP_COLUMNS = 14
LEAST_KN = 0.5
_LAT, _LON, _EAST, _NORTH, _LENGTH, _ZONE, _POINTS = range(7)
_WEIGHTS = _POINTS + 4
_HS, _WIND, _FROM, _TO, _FACTOR = range(5)
_ZONE_SAMPLES = 8


class World(NamedTuple):
    """All that kernels know of a passage in one member's weather."""

    ship: ShipTables
    holds_speed: bool
    """Whether settings are speeds, rather than powers."""
    rates: Rates
    field: Field
    middle: Corners
    """The one point of the weather model `speed_loss_fixed_point`."""
    storms: StormTables
    has_storms: bool
    zones: Surcharges
    limits: Floats
    """Rows of Hs, wind in m/s, the first and last angle off the bow in radians, and a factor or infinity."""
    capsize_table: Floats
    capsize_limit_per_h: float
    horizon_h: float
    step_nm: float


class Crossing(NamedTuple):
    """The end of a leg: the clock, the objective spent with its surcharges, and the first fault."""

    time_h: float
    score: float
    fault: int


@kernel
def lay_leg(world: World, start: Vector, end: Vector, steps: Floats) -> int:
    """Cut a great circle into equal steps, with all that does not depend on time. Gives their count."""
    length_nm, heading = apart_nm(start, end), heading_to(start, end)
    count = min(max(math.ceil(length_nm / world.step_nm), 1), len(steps))
    step_nm = length_nm / count
    for number in range(count):
        at, ahead = run_on(start, heading, (number + 0.5) * step_nm)
        step = steps[number]
        lat, lon = position_of(at)
        step[_LAT], step[_LON], step[_LENGTH], step[_ZONE] = lat, lon, step_nm, 1.0
        step[_EAST], step[_NORTH] = east_and_north(at, ahead)
        points, weights = corners_of(world.field, lat, lon)
        for corner in range(4):
            step[_POINTS + corner], step[_WEIGHTS + corner] = points[corner], weights[corner]
        if len(world.zones.boxes) and is_near_zone(world.zones, lat, lon, step_nm / 30):
            step[_ZONE] = 0.0
            for sample in range(_ZONE_SAMPLES):
                near = run_on(at, ahead, ((sample + 0.5) / _ZONE_SAMPLES - 0.5) * step_nm)[0]
                near_lat, near_lon = position_of(near)
                step[_ZONE] += factor_at(world.zones, near_lat, near_lon) / _ZONE_SAMPLES
    return count


@kernel
def cross(world: World, steps: Floats, time_h: float, setting: float, log: Floats) -> Crossing:
    """Sail steps at one setting, as far as the first fault; or with a `log` of as many rows, to their end."""
    ship, rates, score, first_fault = world.ship, world.rates, 0.0, SAILED
    water_kn = setting if world.holds_speed else ship.max_speed_kn * (setting / ship.installed_kw) ** (1 / 3)
    ground_kn = water_kn
    for number in range(len(steps)):
        step = steps[number]
        # The weather is that of the step's middle, as judged by the speed so far.
        midway_h = time_h + step[_LENGTH] / ground_kn / 2
        weather, fault = _weather(world, step, midway_h)
        met = as_met(weather, step[_EAST], step[_NORTH])
        motion, ground_kn = _make_way(world, met, midway_h, setting, water_kn)
        water_kn, factor, capsize_per_h = motion.water_kn, step[_ZONE], 0.0
        if ground_kn < LEAST_KN:
            ground_kn, fault = LEAST_KN, fault or STALLED
        if len(log) or world.capsize_limit_per_h < math.inf:
            capsize_per_h = capsize_rate_per_h(world.capsize_table, met.hs_m, met.wave_heading_rad)
            fault = fault or CAPSIZE * (capsize_per_h > world.capsize_limit_per_h)
        for limit in range(len(world.limits)):
            broken = _broken(world.limits[limit], met, weather.wind_ms)
            if broken:
                is_hard = world.limits[limit, _FACTOR] == math.inf
                fault = fault or is_hard * (OVER_LIMIT + 2 * limit + broken - 1)
                factor *= 1.0 if is_hard else world.limits[limit, _FACTOR]
        hours = step[_LENGTH] / ground_kn
        fault = fault or LATE * (time_h + hours > world.horizon_h)
        if fault and not len(log):
            return Crossing(time_h, score, fault)
        fuel_kg_h = fuel_rate_kg_h(ship, motion.power_kw)
        tow_kw = motion.resistance_n * water_kn * (MS_PER_KN / 1000)
        per_h = rates.fuel_kg * fuel_kg_h + rates.brake_kwh * motion.power_kw + rates.tow_kwh * tow_kw
        score += factor * (hours * (per_h + rates.hour) + rates.nm * step[_LENGTH])
        if len(log):
            row = log[number]
            row[LOG_TIME], row[LOG_HOURS], row[LOG_LENGTH], row[LOG_FAULT] = (
                time_h,
                hours,
                step[_LENGTH],
                fault,
            )
            row[LOG_ZONE], row[LOG_WATER], row[LOG_POWER] = step[_ZONE], water_kn, motion.power_kw
            row[LOG_FUEL], row[LOG_TOW], row[LOG_CAPSIZE] = fuel_kg_h, tow_kw, capsize_per_h
            row[LOG_HEADING], row[LOG_FAIR] = met.wave_heading_rad, met.fair_current_kn
            row[LOG_CROSS] = met.cross_current_kn
            for channel in range(len(weather)):
                row[LOG_WEATHER + channel] = weather[channel]
        time_h, first_fault = time_h + hours, first_fault or fault
    return Crossing(time_h, score, first_fault)


@kernel
def sail_legs(
    world: World, points: Floats, settings: Floats, steps: Floats, log: Floats, reached: Floats
) -> int:
    """Sail a route, and give its first fault.

    `reached` has a row a waypoint, of the time, the score and the rows logged. The first holds the start.
    """
    first_fault = SAILED
    for leg in range(len(settings)):
        count = lay_leg(world, point_of(points, leg), point_of(points, leg + 1), steps)
        logged = int(reached[leg, 2])
        time_h, score, fault = cross(world, steps[:count], reached[leg, 0], settings[leg], log[logged:])
        if fault and not len(log):
            return fault
        reached[leg + 1, 0], reached[leg + 1, 1] = time_h, reached[leg, 1] + score
        reached[leg + 1, 2], first_fault = logged + count * (len(log) > 0), first_fault or fault
    return first_fault


@inlined
@kernel
def point_of(points: Floats, row: int) -> Vector:
    """The unit vector in the first three columns of a row."""
    return points[row, 0], points[row, 1], points[row, 2]


@inlined
@kernel
def _weather(world: World, step: Floats, time_h: float) -> tuple[Weather, int]:
    """The forecast's weather, or a cyclone's where that is worse; and whether the place may be entered."""
    corners = Corners(
        (int(step[_POINTS]), int(step[_POINTS + 1]), int(step[_POINTS + 2]), int(step[_POINTS + 3])),
        (step[_WEIGHTS], step[_WEIGHTS + 1], step[_WEIGHTS + 2], step[_WEIGHTS + 3]),
    )
    weather = weather_at(world.field.sea, corners, time_h)
    if not weather.tp_s > 0 or math.isnan(weather.hs_m):
        return Weather(0.0, 8.0, math.nan, math.nan, 0.0, 0.0, 0.0, 0.0, 0.0), NO_WEATHER
    if not world.has_storms:
        return weather, SAILED
    hs_m, tp_s, east, north, wind_u, wind_v = storm_sea(world.storms, step[_LAT], step[_LON], time_h)
    wind_ms = math.sqrt(wind_u * wind_u + wind_v * wind_v)
    if hs_m <= weather.hs_m:
        hs_m, tp_s, east, north = weather.hs_m, weather.tp_s, weather.wave_east, weather.wave_north
    if wind_ms <= weather.wind_ms:
        wind_u, wind_v, wind_ms = weather.wind_u_ms, weather.wind_v_ms, weather.wind_ms
    return (
        Weather(hs_m, tp_s, east, north, wind_u, wind_v, wind_ms, weather.current_u_ms, weather.current_v_ms),
        CYCLONE * (danger_at(world.storms, step[_LAT], step[_LON], time_h) >= 0),
    )


@inlined
@kernel
def _make_way(
    world: World, met: Encounter, time_h: float, setting: float, near_kn: float
) -> tuple[Motion, float]:
    """The steady state under the weather model, and the speed over ground that it gives."""
    ship, model = world.ship, world.field.sea.model
    if model != FULL:
        motion = _by_simpler_model(world, met.hs_m, time_h, setting, near_kn)
        return motion, motion.water_kn
    if world.holds_speed:
        motion = settle(ship, met, setting, ship.installed_kw, near_kn)
    else:
        motion = under_setting(ship, met, setting, near_kn)
    return motion, ground_speed_kn(met, motion.water_kn)


@kernel
def _by_simpler_model(world: World, hs_m: float, time_h: float, setting: float, near_kn: float) -> Motion:
    ship, sea = world.ship, world.field.sea
    if sea.model != SPEED_LOSS:
        hs_m = 0.0 if sea.model == CALM else weather_at(sea, world.middle, time_h).hs_m
    target_kn, limit_kw = (setting, ship.installed_kw) if world.holds_speed else (ship.max_speed_kn, setting)
    return by_rule_of_thumb(ship, hs_m, target_kn, limit_kw, near_kn)


@inlined
@kernel
def _broken(limit: Floats, met: Encounter, wind_ms: float) -> int:
    """1 if the waves break a limit, 2 if the wind does, or else 0. An unknown direction is any."""
    if met.hs_m > limit[_HS] and not (
        met.wave_heading_rad < limit[_FROM] or met.wave_heading_rad > limit[_TO]
    ):
        return 1
    if wind_ms > limit[_WIND]:
        off_bow_rad = math.atan2(met.beam_wind_ms, met.head_wind_ms)
        return 0 if off_bow_rad < limit[_FROM] or off_bow_rad > limit[_TO] else 2
    return 0
