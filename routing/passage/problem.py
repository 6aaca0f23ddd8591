"""A passage in a forecast, ready for searches and for the simulator."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from routing.cautions import check_weather
from routing.errors import InputError
from routing.geo.open_water import OpenWater, clearance_nm
from routing.geo.position import format_position
from routing.geo.sea_paths import describe
from routing.geo.sphere import EARTH_RADIUS_NM, to_vector
from routing.objective import Rates, rates_of, tie_broken
from routing.passage import crossing
from routing.passage.crossing import World
from routing.passage.field import Corners, Field, Mesh, corners_of
from routing.passage.result import Position
from routing.passage.route import Route, as_positions
from routing.passage.scenario import Passage, WeatherLimit
from routing.passage.storms import Storms
from routing.passage.surcharges import surcharges_of
from routing.passage.waters import long_way_words, open_water, round_dearer_zones, shortest_route
from routing.result import SpeedMode
from routing.ship.capsize import rate_table
from routing.ship.performance import Sea, attainable_kn, calm_power_kw
from routing.ship.tables import ship_tables
from routing.timeframe import Timeframe, make_timeframe
from routing.units import MS_PER_KN, Floats
from routing.weather.forecast import Forecast
from routing.weather.series import CURRENT_U, Series

WU_ACCEPTED_INDEX = 1e-3
WAYPOINT_SHARE = 5e-5
"""Of the whole score, which a waypoint must save."""
_AT_SEA_NM = 5.0
_DETOUR = 1.5  # of the shortest path, which a voyage at the least speed is given time for


class Outcome(NamedTuple):
    """A route that keeps every rule, with the time and the score at each waypoint."""

    route: Route
    times_h: Floats
    scores: Floats

    @property
    def score(self) -> float:
        """The objective, with surcharges and penalties."""
        return float(self.scores[-1])

    @property
    def with_tolls(self) -> float:
        """The score as searches weigh it, so that each waypoint earns its place."""
        return self.score * (1 + WAYPOINT_SHARE * len(self.scores))


@dataclass(frozen=True, eq=False)
class Problem:
    """Make one with `pose`."""

    passage: Passage
    forecast: Forecast | None
    frame: Timeframe
    water: OpenWater
    shortest: Route
    detour: Route | None
    """The shortest path round the dearer zones, which may lie beyond the searches' reach."""
    long_way: str
    """A warning, where the shortest path is far longer than it may seem to need."""
    width_nm: float
    """How far from the shortest path searches look."""
    mesh: Mesh
    series: Series
    storms: Storms
    world: World
    paces_kn: Floats
    paces: Floats
    """Calm-water speeds, rising, and the settings that give them. The last is all that the engines have."""
    current_kn: float
    """The strongest anywhere."""

    def changed(self, **parts: object) -> "Problem":
        """This problem with other parts in its world."""
        return replace(self, world=self.world._replace(**parts))  # type: ignore[arg-type]

    @property
    def rule(self) -> SpeedMode:
        """The speed mode of a voyage at one setting."""
        return "constant_speed" if self.world.holds_speed else "constant_power"

    def middle_of(self, field: Field) -> Corners:
        """The middle of the shortest path in a field."""
        return corners_of(field, *_middle(self.shortest))

    def setting_for(self, pace_kn: Floats | float) -> Floats:
        """The settings that give speeds in calm water."""
        return np.asarray(np.interp(pace_kn, self.paces_kn, self.paces))

    def pace_of(self, setting: Floats | float) -> Floats:
        """The speeds that settings give in calm water."""
        return np.asarray(np.interp(setting, self.paces, self.paces_kn))

    @property
    def is_free(self) -> bool:
        """Whether the settings are the search's to choose."""
        return self.passage.speed_mode == "optimal"

    @cached_property
    def rule_setting(self) -> float:
        """The setting of the speed rules and of the baseline."""
        return float(self.setting_for(self.passage.rule_speed_kn))

    @property
    def top_setting(self) -> float:
        """The highest that the speed mode allows."""
        return float(self.paces[-1]) if self.is_free else self.rule_setting

    @property
    def top_kn(self) -> float:
        """A bound on the speed over ground."""
        return self.passage.vessel.max_speed_kn + self.current_kn

    def room(self) -> Floats:
        """An array for the steps of any leg."""
        return np.empty((math.ceil(math.pi * EARTH_RADIUS_NM / self.world.step_nm), crossing.STEP_COLUMNS))

    def sailed(self, route: Route) -> Outcome | None:
        """The route's outcome, or None if it breaks a rule of weather or time."""
        reached = np.zeros((len(route.points), 3))
        reached[0, 0] = route.depart_h
        steps = self.room()
        fault = crossing.sail_legs(self.world, route.points, route.settings, steps, crossing.NO_LOG, reached)
        return None if fault else Outcome(route, reached[:, 0], reached[:, 1])


def best_of(*outcomes: Outcome | None) -> Outcome | None:
    """The one with the least score; of equals, the first."""
    return min(filter(None, outcomes), key=lambda outcome: outcome.score, default=None)


def rate_of_index(index: float | None) -> float:
    """The rate an hour at which one hour adds up to `index`."""
    return math.inf if index is None or index >= 1 else -math.log1p(-index)


def accepted_index(passage: Passage) -> float | None:
    """The limit on the capsize index. Wu's method has theirs, unless another is given."""
    has_default = passage.method == "lattice" and rate_table(passage.vessel).size
    return passage.limits.capsize_index or (WU_ACCEPTED_INDEX if has_default else None)


def weather_limits(passage: Passage) -> list[WeatherLimit]:
    """The limits by heading, after the one that holds on any."""
    hs_m, wind_kn = passage.limits.hs_m, passage.limits.wind_kn
    return [*([WeatherLimit(hs_m=hs_m, wind_kn=wind_kn)] if hs_m or wind_kn else []), *passage.weather_limits]


def search_rates(passage: Passage) -> Rates:
    """The objective's rates, with ties broken."""
    return tie_broken(passage, rates_of(passage, passage.objective))


def pose(passage: Passage, forecast: Forecast | None, use_cache: bool = True) -> Problem:
    """Find the shortest sea path, read the weather round it, and check that passage and forecast fit."""
    vessel, limits = passage.vessel, passage.limits
    if forecast or not passage.cyclones:
        check_weather(passage, forecast)
    if limits.capsize_index and not rate_table(vessel).size:
        raise InputError(
            f"{passage.name}: limits.capsize_index needs the roll data of {vessel.name}. Add a [roll] table "
            "to its file, as cargo-wu has, or remove the limit."
        )
    water = open_water(passage)
    shortest = shortest_route(passage, water, use_cache)
    frame = make_timeframe(passage, forecast, _DETOUR * shortest.length_nm / vessel.min_speed_kn + 24)
    width_nm = min(max(shortest.length_nm / 4, 400 if passage.cyclones else 100), 1200)
    way = [shortest.every(width_nm / 4), *([to_vector(*np.array(passage.route).T)] if passage.route else [])]
    detour = round_dearer_zones(passage, water, shortest, 0.7 * width_nm, use_cache)
    way += [detour.every(width_nm / 4)] if detour else []
    mesh = Mesh.round(np.concatenate(way), width_nm, forecast, frame)
    series = mesh.read(forecast, frame)
    field, ship = mesh.field(series, frame, passage.weather_model), ship_tables(vessel)
    for place, (lat, lon) in zip(passage.places, shortest.positions[shortest.marks >= 0], strict=True):
        if forecast and not sum(corners_of(field, lat, lon).weights):
            raise InputError(
                f"{forecast.name} has no wave heights for {describe(place.charted)}. It covers the sea "
                f"within {forecast.coverage}. Use one that covers the whole passage, or check the position."
            )
    middle = _middle(shortest)
    if passage.weather_model == "speed_loss_fixed_point" and not sum(corners_of(field, *middle).weights):
        raise InputError(
            f"{passage.name}: there are no wave heights at the middle of the passage, "
            f"{format_position(*middle)}. Choose another weather_model, or a forecast that covers it."
        )
    start = as_positions(shortest.points[:1])[0]
    is_under_way = (
        len(frame.departures_h) == 1 and clearance_nm(water.coast, *start, _AT_SEA_NM) >= _AT_SEA_NM
    )
    storms = Storms(
        passage.cyclones,
        forecast,
        frame.origin_s,
        frame.horizon_h,
        limits.cyclone_rule,
        limits.cyclone_margin_nm,
        start if is_under_way else None,
    )
    rows = [
        (
            limit.hs_m or math.inf,
            (limit.wind_kn or math.inf) * MS_PER_KN,
            math.radians(limit.from_deg),
            math.radians(limit.to_deg),
            limit.cost_factor or math.inf,
        )
        for limit in weather_limits(passage)
    ]
    world = World(
        ship=ship,
        holds_speed=passage.speed_mode == "constant_speed",
        rates=search_rates(passage),
        field=field,
        middle=corners_of(field, *middle),
        storms=storms.tables,
        has_storms=bool(passage.cyclones),
        zones=surcharges_of(passage.zones),
        limits=np.array(rows, dtype=np.float64).reshape(-1, 5),
        capsize_table=rate_table(vessel),
        capsize_limit_per_h=rate_of_index(accepted_index(passage)),
        horizon_h=frame.horizon_h,
        step_nm=min(max(mesh.cell_nm / 2, shortest.length_nm / 400, 2.0), 10.0 if passage.cyclones else 20.0),
    )
    currents = np.abs(series.values[..., CURRENT_U:])
    current_kn = math.hypot(*np.fmax.reduce(currents, axis=(0, 1), initial=0.0)) / MS_PER_KN
    return Problem(
        passage,
        forecast,
        frame,
        water,
        shortest,
        detour,
        long_way_words(passage, water, shortest, use_cache),
        width_nm,
        mesh,
        series,
        storms,
        world,
        *_paces(passage),
        current_kn,
    )


def _middle(route: Route) -> Position:
    return as_positions(route.points_at(np.array([route.length_nm / 2])))[0]


def _paces(passage: Passage) -> tuple[Floats, Floats]:
    vessel, ship = passage.vessel, ship_tables(passage.vessel)
    if passage.speed_mode == "constant_speed":
        speeds_kn = np.array([0.0, vessel.max_speed_kn])
        return speeds_kn, speeds_kn
    top_kn = attainable_kn(ship, Sea(0.0, 8.0, 0.0), 0.0)
    least_kn = min(vessel.min_speed_kn, top_kn)
    speeds_kn = np.union1d(np.linspace(least_kn, top_kn, 33), min(passage.rule_speed_kn, top_kn))
    powers_kw = [calm_power_kw(ship, speed_kn) for speed_kn in speeds_kn.tolist()]
    # Power beyond that of the greatest speed serves only against weather, and counts as a little more speed.
    spare_kn = (
        top_kn * ((ship.installed_kw / powers_kw[-1]) ** (1 / 3) - 1) if vessel.speed_loss is None else 0
    )
    return np.append(speeds_kn, top_kn + spare_kn + 1e-6), np.append(
        powers_kw, ship.installed_kw if spare_kn > 0 else powers_kw[-1] + 1e-6
    )
