"""The simulator has the last word: it sails what a search proposes, and gives every figure shown."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from routing.geo.sphere import local_axes, to_position
from routing.objective import Rates, rates_of
from routing.passage import crossing
from routing.passage.crossing import LOG_FAULT, LOG_HOURS, LOG_LENGTH, LOG_TIME, LOG_WEATHER
from routing.passage.problem import Problem
from routing.passage.result import Hazard, HazardKind, PassageLeg, PassagePlan, PassageRow, Position
from routing.passage.route import Route, as_positions
from routing.result import SpeedMode
from routing.sea import Weather
from routing.ship.circ_1228 import hazards
from routing.units import MS_PER_KN, Floats, Ints
from routing.weather.series import from_direction_deg

_LONGEST_ROW_H = 0.99
_HAZARDS: tuple[HazardKind, ...] = ("surf_riding", "high_waves", "synchronous_roll", "parametric_roll")


@dataclass(frozen=True, eq=False)
class Logged:
    """A route sailed to its end, whatever rules it broke on the way."""

    problem: Problem
    route: Route
    log: Floats
    """A row a step."""
    reached: Floats

    @classmethod
    def of(cls, problem: Problem, route: Route) -> "Logged":
        """Sail `route`."""
        steps = problem.room()
        rows = math.ceil(route.length_nm / problem.world.step_nm) + len(route.points)
        log = np.empty((rows, crossing.LOG_COLUMNS))
        reached = np.zeros((len(route.points), 3))
        reached[0, 0] = route.depart_h
        world = problem.world._replace(rates=rates_of(problem.passage, problem.passage.objective))
        crossing.sail_legs(world, route.points, route.settings, steps, log, reached)
        return cls(problem, route, log[: int(reached[-1, 2])], reached)

    @property
    def first_fault(self) -> int | None:
        """The first step that breaks a rule."""
        faults = np.flatnonzero(self.log[:, LOG_FAULT])
        return int(faults[0]) if len(faults) else None

    @property
    def arrive_h(self) -> float:
        """The hour of arrival."""
        return float(self.reached[-1, 0])

    @property
    def score(self) -> float:
        """The objective, with surcharges and penalties."""
        return float(self.reached[-1, 1])

    @cached_property
    def weather(self) -> dict[str, Floats]:
        """By step, under the names of `Weather`."""
        return dict(zip(Weather._fields, self.log[:, LOG_WEATHER:].T, strict=True))

    @cached_property
    def sailed_nm(self) -> Floats:
        """The distance to the start of each step."""
        return np.cumsum(self.log[:, LOG_LENGTH]) - self.log[:, LOG_LENGTH]

    def total(self, column: int) -> float:
        """A rate of the log, summed over time."""
        return float(self.log[:, column] @ self.log[:, LOG_HOURS])

    def costs(self) -> tuple[float, float]:
        """The cost with the zones' surcharges, and those alone."""
        rates: Rates = rates_of(self.problem.passage, "cost")
        plain = (rates.fuel_kg * self.log[:, crossing.LOG_FUEL] + rates.hour) * self.log[:, LOG_HOURS]
        extra = float(plain @ (self.log[:, crossing.LOG_ZONE] - 1))
        return float(plain.sum()) + extra, extra

    def position(self, step: int) -> Position:
        """Where a step begins."""
        return as_positions(self.route.points_at(self.sailed_nm[[step]]))[0]

    def plan(self, with_track: bool = True, speed_mode: SpeedMode | None = None) -> PassagePlan:
        """The figures of the voyage."""
        passage, frame, route = self.problem.passage, self.problem.frame, self.route
        fuel_t, (cost, zone_cost) = self.total(crossing.LOG_FUEL) / 1000, self.costs()
        has_index = self.problem.world.capsize_table.size > 0
        return PassagePlan(
            order=[place.name for place in passage.via],
            skipped=[],
            speed_mode=speed_mode or passage.speed_mode,
            depart=frame.moment(route.depart_h),
            arrive=frame.moment(self.arrive_h),
            duration_h=self.arrive_h - route.depart_h,
            distance_nm=route.length_nm,
            fuel_t=fuel_t,
            co2_t=fuel_t * passage.vessel.engines.co2_t_per_t,
            cost=cost,
            brake_energy_mwh=self.total(crossing.LOG_POWER) / 1000,
            tow_energy_mwh=self.total(crossing.LOG_TOW) / 1000,
            waiting_h=0.0,
            beyond_forecast_h=max(self.arrive_h - frame.forecast_end_h, 0.0),
            stops=[],
            legs=self._legs(),
            track=self._track(has_index) if with_track else [],
            found_by=route.source,
            score=self.score,
            zone_cost=zone_cost,
            max_hs_m=round(self.weather["hs_m"].max(), 3),
            max_wind_kn=round(self.weather["wind_ms"].max() / MS_PER_KN, 2),
            capsize_index=-math.expm1(-self.total(crossing.LOG_CAPSIZE)) if has_index else None,
            hazards=self._hazards(),
        )

    def _legs(self) -> list[PassageLeg]:
        route, frame, places = self.route, self.problem.frame, self.problem.passage.places
        holds_speed, times = (
            self.problem.world.holds_speed,
            [frame.moment(h) for h in self.reached[:, 0].tolist()],
        )
        first_rows = self.reached[:-1, 2].astype(np.int64)
        fuel_t = np.add.reduceat(self.log[:, crossing.LOG_FUEL] * self.log[:, LOG_HOURS], first_rows) / 1000
        return [
            PassageLeg(
                to=places[mark].name if mark >= 0 else f"WP{leg + 2:02}",
                depart=times[leg],
                arrive=times[leg + 1],
                distance_nm=route.sailed_nm[leg + 1] - route.sailed_nm[leg],
                fuel_t=fuel_t[leg],
                target_kn=[setting] if holds_speed else [],
                setting_kw=None if holds_speed else setting,
                lat=lat,
                lon=lon,
            )
            for leg, (mark, setting, (lat, lon)) in enumerate(
                zip(
                    route.marks[1:].tolist(),
                    route.settings.tolist(),
                    as_positions(route.points[1:]),
                    strict=True,
                )
            )
        ]

    def _track(self, has_index: bool) -> list[PassageRow]:
        parts = np.maximum(np.ceil(self.log[:, LOG_HOURS] / _LONGEST_ROW_H), 1).astype(np.int64)
        step: Ints = np.append(np.repeat(np.arange(len(parts)), parts), len(parts) - 1)
        share = (np.arange(len(step)) - (np.cumsum(parts) - parts)[step]) / parts[step]
        log, weather = self.log[step], {name: values[step] for name, values in self.weather.items()}
        sailed_nm = self.sailed_nm[step] + share * log[:, LOG_LENGTH]
        here = self.route.points_at(sailed_nm)
        chords = np.diff(self.route.points, axis=0)[self.route.leg_at(sailed_nm + 1e-7)]
        leg_ends = self.route.points[self.route.leg_at(sailed_nm + 1e-7) + 1]
        onward = np.where(
            np.linalg.norm(leg_ends - here, axis=1, keepdims=True) > 1e-9, leg_ends - here, chords
        )
        under_way = np.arange(len(step)) < len(step) - 1
        water_kn = log[:, crossing.LOG_WATER]
        columns = {
            "lat": (to_position(here)[0], 6),
            "lon": (to_position(here)[1], 6),
            "speed_kn": (under_way * log[:, LOG_LENGTH] / np.maximum(log[:, LOG_HOURS], 1e-12), 4),
            "power_kw": (under_way * log[:, crossing.LOG_POWER], 2),
            "fuel_kg_h": (under_way * log[:, crossing.LOG_FUEL], 3),
            "hs_m": (weather["hs_m"], 3),
            "course_deg": (
                from_direction_deg(*((onward * axis).sum(axis=1) for axis in local_axes(here))),
                1,
            ),
            "drift_deg": (
                np.degrees(
                    np.arcsin(np.clip(log[:, crossing.LOG_CROSS] / np.maximum(water_kn, 1e-9), -1, 1))
                ),
                1,
            ),
            "water_kn": (under_way * water_kn, 3),
            "fair_current_kn": (log[:, crossing.LOG_FAIR], 2),
            "tp_s": (weather["tp_s"], 1),
            "wave_from_deg": (_bearing_deg(weather["wave_east"], weather["wave_north"]), 0),
            "wind_kn": (weather["wind_ms"] / MS_PER_KN, 1),
            "wind_from_deg": (_bearing_deg(-weather["wind_u_ms"], -weather["wind_v_ms"]), 0),
            "capsize_index": (-np.expm1(-log[:, crossing.LOG_CAPSIZE]) * (1 if has_index else np.nan), 12),
        }
        rows = np.column_stack([values.round(digits) for values, digits in columns.values()]).tolist()
        times = map(self.problem.frame.moment, (log[:, LOG_TIME] + share * log[:, LOG_HOURS]).tolist())
        # Of rows that share a second, the last is the one that holds.
        return [
            PassageRow.model_validate(
                {"time": time, "activity": "sail"}
                | {
                    name: None if math.isnan(value) else value
                    for name, value in zip(columns, row, strict=True)
                }
            )
            for time, row in dict(zip(times, rows, strict=True)).items()
        ]

    def _hazards(self) -> list[Hazard]:
        log, frame, weather = self.log, self.problem.frame, self.weather
        flags = hazards(
            self.problem.passage.vessel,
            log[:, crossing.LOG_WATER],
            weather["hs_m"],
            weather["tp_s"],
            log[:, crossing.LOG_HEADING],
        )
        times_h, found = np.append(log[:, LOG_TIME], self.arrive_h), []
        for kind in (kind for kind in _HAZARDS if kind in flags):
            edges = np.flatnonzero(np.diff(flags[kind], prepend=False, append=False)).tolist()
            for first, last in list(pairwise(edges))[::2]:
                lat, lon = self.position(first)
                start, end = frame.moment(times_h[first]), frame.moment(times_h[last])
                found.append(Hazard(kind=kind, start=start, end=end, lat=lat, lon=lon))
        return sorted(found, key=lambda hazard: hazard.start)


def _bearing_deg(east: Floats, north: Floats) -> Floats:
    """NaN where there is nothing to have a direction."""
    return np.where(np.hypot(east, north) > 1e-6, from_direction_deg(east, north).round() % 360, np.nan)
