"""The pieces of a study. Each can be done on any machine that has the files, with the same outcome."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from routing.clock import from_unix
from routing.hindcasts.dates import moved
from routing.hindcasts.result import CraneHours, LeftOut, Voyage
from routing.hindcasts.sailing import sail_departure
from routing.hindcasts.stretches import crane_hours, unbroken_stretches
from routing.result import Record
from routing.supply.cautions import forecast_cautions
from routing.supply.network import Network
from routing.supply.problem import pose_on, timeframe_of
from routing.supply.scenario import Scenario
from routing.timeframe import LONGEST_STORM_H
from routing.units import S_PER_H
from routing.weather.forecast import Forecast
from routing.weather.history import Slice, SliceReader

SLICE_S = 30 * 24 * int(S_PER_H)
"""The departures of this long share a slice, which reaches on to where the last of them must be home."""


class Finding(Record):
    """What a departure gave; or, for the slice that starts at `time_s`, the cranes' hours."""

    format: Literal[1] = 1
    time_s: int
    outcome: Voyage | LeftOut | list[CraneHours]
    cautions: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Run:
    """A scenario, and its sea paths, which are found once."""

    key: str
    """Stands for the scenario, the weather and the engine."""
    scenario: Scenario
    network: Network

    @property
    def reach_s(self) -> float:
        """How far past a departure `plan` looks."""
        frame = timeframe_of(self.scenario, None, float(self.network.legs.distance_nm[:-1].max(axis=1).sum()))
        return (frame.horizon_h + LONGEST_STORM_H * (frame.bound_by != "arrive_by")) * S_PER_H


@dataclass(frozen=True, eq=False)
class Job:
    """Some departures of one slice. With none, the job is to count the slice's crane hours."""

    run: Run
    start_s: int
    weather: Slice
    departures_s: tuple[int, ...] = ()


class Worker:
    """Does jobs, on any number of threads. It keeps one slice open."""

    def __init__(self) -> None:
        self._reader, self._lock = SliceReader(), threading.Lock()
        self._slice: Slice | None = None
        self._forecast: Forecast | None = None
        self._stretches: dict[str, list[Forecast]] = {}

    def findings(self, job: Job) -> Iterator[Finding]:
        """One for each departure, or one for the slice."""
        run, stretches = job.run, self._open(job)
        if not job.departures_s:
            span_s = job.start_s, job.start_s + SLICE_S
            hours = [row for one in stretches for row in crane_hours(one, run.scenario, run.network, *span_s)]
            yield Finding(time_s=job.start_s, outcome=hours)
        for time_s in job.departures_s:
            stretch = next((one for one in stretches if one.start_s <= time_s <= one.end_s), None)
            if stretch is None:
                yield Finding(time_s=time_s, outcome=LeftOut(depart=from_unix(time_s), reason="no_weather"))
                continue
            problem = pose_on(run.network, moved(run.scenario, from_unix(time_s)), stretch)
            cautions = forecast_cautions(problem)
            if len(stretch.members) > 1:
                cautions.append("The weather is an ensemble, of which only the control member is sailed.")
            yield Finding(time_s=time_s, outcome=sail_departure(problem), cautions=tuple(cautions))

    def _open(self, job: Job) -> list[Forecast]:
        with self._lock:
            if job.weather != self._slice:
                self._slice, self._forecast, self._stretches = None, None, {}
                self._forecast = self._reader.open(job.weather)
                self._slice = job.weather
            if self._forecast and job.run.key not in self._stretches:
                found = unbroken_stretches(self._forecast, job.run.scenario, job.run.network)
                self._stretches[job.run.key] = found
            return self._stretches.get(job.run.key, [])
