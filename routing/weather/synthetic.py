"""A made-up but physically coherent storm, for samples and benchmarks. It is never a forecast.

A low crosses from the west. Its pressure field gives the wind. The wind feeds wave energy in 16
directions, which travels at the group speed and is lost on land: so the sea lags the wind, lee
shores are calmer, and swell outlives the storm.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from routing.geo.coast import land_in
from routing.geo.sphere import NM_PER_DEG, Area
from routing.units import AIR_KG_M3, GRAVITY_MS2, M_PER_NM, S_PER_H, Flags, Floats

_M_PER_DEG = NM_PER_DEG * M_PER_NM
_CORIOLIS_PER_S = 1.26e-4  # at 60°N
_SURFACE_WIND_SHARE, _INFLOW_RAD = 0.7, np.radians(15)
_FULL_SEA_M_PER_MS2 = 0.21 / GRAVITY_MS2  # Pierson and Moskowitz: Hs of a fully grown sea
_GROUP_SPEED_MS = 6.5
_GROWTH_H, _SWELL_DECAY_H = 7.0, 30.0
_SPIN_UP_H = 24
_BEARINGS_RAD = np.arange(16)[:, None, None] * (2 * np.pi / 16)  # the way the energy goes

Wind = tuple[Floats, Floats]
"""Eastward and northward, in m/s by (lat, lon)."""


class Basin(NamedTuple):
    """A grid and its times. In one `step_h` the waves must not cross a whole cell."""

    lat: Floats
    lon: Floats
    output_step_h: int
    step_h: float

    @classmethod
    def over(cls, area: Area, lat_deg: float, lon_deg: float, output_step_h: int, step_h: float) -> "Basin":
        """A grid of these steps that takes in the area's edges."""
        lat, lon = (
            np.arange(area.south, area.north + 0.1, lat_deg),
            np.arange(area.west, area.east + 0.1, lon_deg),
        )
        return cls(lat, lon, output_step_h, step_h)

    def metres_from(self, lat: float, lon: float) -> tuple[Floats, Floats]:
        """How far east and north of a place each node lies."""
        east_m = (self.lon[None, :] - lon) * _M_PER_DEG * np.cos(np.radians(self.lat[:, None]))
        return east_m, (self.lat[:, None] - lat) * _M_PER_DEG


NORTH_SEA = Basin.over(Area(south=55.0, west=-5.0, north=64.0, east=11.0), 0.25, 0.5, 3, 0.5)
LAT, LON, OUTPUT_STEP_H = NORTH_SEA.lat, NORTH_SEA.lon, NORTH_SEA.output_step_h


@dataclass(frozen=True)
class Storm:
    """One low, and the weather that it moves through."""

    passes_h: float
    """When the centre crosses 2°E."""
    lat: float
    speed_ms: float
    course_deg: float
    depth_hpa: float
    radius_km: float
    background_ms: float
    background_from_deg: float
    swell_m: float
    """From the north-west, out of the Atlantic."""

    @classmethod
    def drawn(cls, seed: int) -> "Storm":
        """A gale that lifts the sea on the rigs to about their cranes' limits."""
        uniform = np.random.default_rng(seed).uniform
        return cls(
            passes_h=uniform(30, 80),
            lat=uniform(60.0, 63.0),
            speed_ms=uniform(7, 12),
            course_deg=uniform(65, 105),
            depth_hpa=uniform(15, 23),
            radius_km=uniform(380, 480),
            background_ms=uniform(4, 7),
            background_from_deg=uniform(210, 290),
            swell_m=uniform(1.0, 2.0),
        )

    def perturbed(self, seed: int, member: int) -> "Storm":
        """An ensemble member: the low comes a little earlier or later, elsewhere, deeper or shallower."""
        normal = np.random.default_rng([seed, member]).normal
        return replace(
            self,
            passes_h=self.passes_h * normal(1, 0.06),
            lat=self.lat + normal(0, 0.5),
            course_deg=self.course_deg + normal(0, 4),
            depth_hpa=self.depth_hpa * normal(1, 0.08),
        )


class Fields(NamedTuple):
    """By (time, lat, lon), at the basin's output times. Waves are NaN on land."""

    hs_m: Floats
    tp_s: Floats
    wave_from_deg: Floats
    wind_u_ms: Floats
    wind_v_ms: Floats


def land_mask(basin: Basin = NORTH_SEA) -> Flags:
    """Which nodes lie on land."""
    area = Area(basin.lat[0], basin.lon[0], basin.lat[-1], basin.lon[-1])
    land = shapely.union_all(land_in(area.widened(10), "l"))
    return np.asarray(shapely.contains_xy(land, basin.lon[None, :], basin.lat[:, None]))


def blow(storm: Storm, land: Flags, hours: int) -> Fields:
    """Run the wave model through a storm of the North Sea."""
    return raise_sea(NORTH_SEA, partial(_wind_ms, storm), storm.swell_m, land, hours)


def raise_sea(
    basin: Basin, wind_at: Callable[[float], Wind], swell_m: float, land: Flags, hours: int
) -> Fields:
    """Run the wave model under the wind of each hour, with a swell from the north-west at the edges."""
    swell = swell_m**2 * _spread(np.radians(135.0)) * np.ones(land.shape)
    energy, period_energy = swell.copy(), swell * 11.0  # Hs² by bearing, and that times its period
    frames, step_h = [], basin.step_h
    for hour in np.arange(-_SPIN_UP_H, hours + step_h, step_h):
        wind_u, wind_v = wind_at(float(hour))
        full = (_FULL_SEA_M_PER_MS2 * (wind_u**2 + wind_v**2)) ** 2 * _spread(np.arctan2(wind_u, wind_v))
        growth = np.maximum(full - energy, 0) * step_h / _GROWTH_H
        kept = np.where(energy > full, 1 - step_h / _SWELL_DECAY_H, 1.0)
        # Growing waves have the period of a wind sea of their height; swell lengthens as it ages.
        wind_sea_s = 4.4 * np.maximum((energy + growth).sum(axis=0), 0.1) ** 0.25
        period_s = (period_energy + growth * wind_sea_s) / np.maximum(energy + growth, 1e-9)
        period_s += np.where(growth > 0, (wind_sea_s - period_s) / _GROWTH_H * 2, 0.05) * step_h
        energy = energy * kept + growth
        period_energy = _travel(basin, energy * period_s, swell * 11.0) * ~land
        energy = _travel(basin, energy, swell) * ~land
        if hour >= 0 and hour % basin.output_step_h == 0:
            total = np.where(land, np.nan, np.maximum(energy.sum(axis=0), 1e-4))
            east, north = ((energy * part(_BEARINGS_RAD)).sum(axis=0) for part in (np.sin, np.cos))
            from_deg = np.where(land, np.nan, np.degrees(np.arctan2(-east, -north)) % 360)
            tp_s = np.maximum(period_energy.sum(axis=0) / total, 2.0)
            frames.append((np.sqrt(total), tp_s, from_deg, wind_u, wind_v))
    return Fields(*np.array(frames).swapaxes(0, 1))


def _wind_ms(storm: Storm, hour: float) -> Wind:
    run_m, course = storm.speed_ms * (hour - storm.passes_h) * S_PER_H, np.radians(storm.course_deg)
    east_m, north_m = NORTH_SEA.metres_from(storm.lat, 2.0)
    wind_u, wind_v = round_low(
        east_m - run_m * np.sin(course), north_m - run_m * np.cos(course), storm.depth_hpa, storm.radius_km
    )
    background = np.radians(storm.background_from_deg)
    return wind_u - storm.background_ms * np.sin(background), wind_v - storm.background_ms * np.cos(
        background
    )


def round_low(
    east_m: Floats,
    north_m: Floats,
    depth_hpa: float,
    radius_km: float,
    coriolis_per_s: float = _CORIOLIS_PER_S,
) -> Wind:
    """The gradient wind round a northern Gaussian low, slowed and turned inward by the sea's friction."""
    range_m, radius_m = np.hypot(east_m, north_m), radius_km * 1000
    slope_pa_m = depth_hpa * 100 * range_m / radius_m**2 * np.exp(-((range_m / radius_m) ** 2) / 2)
    half_turn_ms = coriolis_per_s * range_m / 2
    speed_ms = _SURFACE_WIND_SHARE * (
        np.sqrt(half_turn_ms**2 + range_m * slope_pa_m / AIR_KG_M3) - half_turn_ms
    )
    toward = np.arctan2(north_m, east_m) + np.pi / 2 + _INFLOW_RAD
    return speed_ms * np.cos(toward), speed_ms * np.sin(toward)


def _spread(toward_rad: Floats | float) -> Floats:
    weights = np.maximum(np.cos(_BEARINGS_RAD - toward_rad), 0) ** 2
    return np.asarray(weights / weights.sum(axis=0))


def _travel(basin: Basin, energy: Floats, swell: Floats) -> NDArray[np.float64]:
    """One upwind step. Beyond the edge the sea is as at the edge, and never below the swell."""
    padded = np.pad(np.maximum(energy, swell), ((0, 0), (1, 1), (1, 1)), mode="edge")
    padded[:, 1:-1, 1:-1] = energy
    run_deg = _GROUP_SPEED_MS * basin.step_h * S_PER_H / _M_PER_DEG
    rows = run_deg * np.cos(_BEARINGS_RAD) / (basin.lat[1] - basin.lat[0])
    columns = (
        run_deg
        * np.sin(_BEARINGS_RAD)
        / ((basin.lon[1] - basin.lon[0]) * np.cos(np.radians(basin.lat[:, None])))
    )
    from_row = np.where(rows > 0, padded[:, :-2, 1:-1], padded[:, 2:, 1:-1])
    from_column = np.where(columns > 0, padded[:, 1:-1, :-2], padded[:, 1:-1, 2:])
    return np.asarray(energy + np.abs(rows) * (from_row - energy) + np.abs(columns) * (from_column - energy))
