"""A fleet in a forecast: each vessel's supply run over all the stops, and the tables of them all."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np
from scipy.sparse.csgraph import connected_components

from routing.errors import InputError
from routing.fleet.scenario import Fleet, Member
from routing.fleet.tables import POLICIES, Duties, FleetTables, Ship, fleet_tables
from routing.geo.sphere import distance_nm
from routing.objective import tie_broken
from routing.progress import Progress, within
from routing.ship.vessel import Vessel
from routing.supply.network import build_network
from routing.supply.problem import Problem, pose_on
from routing.supply.scenario import Scenario
from routing.supply.search.leg_tables import LegTable, finest_grain, tabulate
from routing.supply.search.moves import Costs
from routing.supply.search.step_tables import Steps, durations, make_steps
from routing.timeframe import earliest_departure, make_timeframe
from routing.units import Flags
from routing.weather.forecast import Forecast

_MOST_SAMPLES = 8e6
_MOST_ENTRIES = 60e6
_MOST_STEPS = 30_000
_SAME_RIG_NM = 0.05


@dataclass(frozen=True, eq=False)
class FleetProblem:
    """Make one with `pose`."""

    fleet: Fleet
    runs: list[Scenario]
    """By vessel: the run in which it may serve any stop."""
    general: Problem
    """A run whose timeframe holds every vessel's."""
    members: tuple[Member, ...]
    """The scenario's vessels. Those that are free too late are not in `fleet`."""

    def of_vessel(self, vessel: int, stops: Sequence[int], in_order: bool = False) -> Problem:
        """The supply run in which one vessel serves just these stops."""
        stops = stops if in_order else sorted(stops)
        run = self.fleet.run_of(self.fleet.vessels[vessel], stops)
        run = run.model_copy(update={"order": "fixed"} if in_order else {})
        return pose_on(self.general.network.among(stops), run, self.general.forecast)

    @cached_property
    def until_h(self) -> float:
        """No voyage is sought that ends later: five days, and then two and a half fair shares of the work."""
        frame, stops = self.general.frame, self.fleet.stops
        begins_h = [frame.departures_h[-1], *(frame.hours(stop.window[0]) for stop in stops if stop.window)]
        work_h = sum(stop.service_h + 2 for stop in stops) / len(self.runs)
        round_trip_h = (
            2 * self.general.network.legs.distance_nm[0].max() / self.general.scenario.vessel.min_speed_kn
        )
        return float(min(frame.horizon_h, max(begins_h) + 120 + 2.5 * work_h + round_trip_h))

    def tabulated(self, progress: Progress) -> tuple[FleetTables, float]:
        """The tables and their time step, which is a multiple of the scenario's where memory asks for it."""
        frame, fleet = self.general.frame, self.fleet
        kinds = list(dict.fromkeys((run.vessel, run.prices) for run in self.runs))
        problems = [self.general.changed(vessel=vessel, prices=prices) for vessel, prices in kinds]
        physics = {problem.scenario.vessel: problem for problem in problems}
        wanted, legs = self._open_legs(), dict[Vessel, LegTable]()
        for done, (vessel, problem) in enumerate(physics.items()):
            grain = finest_grain(
                problem, wanted, fleet.speed_mode, self.until_h, _MOST_SAMPLES / len(physics)
            )
            report = within(progress, "Tabulating the legs", done, len(physics))
            legs[vessel] = tabulate(problem, wanted, fleet.speed_mode, self.until_h, grain, report)

        def entries(step_h: float) -> float:
            counts = (
                durations(legs[vessel], step_h, self.until_h)[1] + 1.5 * POLICIES for vessel, _ in kinds
            )
            return float(sum(count.sum() for count in counts)) * self.until_h / step_h

        step_h = frame.step_h
        while self.until_h / step_h > _MOST_STEPS or entries(step_h) > _MOST_ENTRIES:
            step_h += frame.step_h

        def steps() -> Iterator[Steps]:
            for done, problem in enumerate(problems):
                progress("Putting the legs on the time step", done / len(problems))
                world, (throttle, top_kn) = problem.control, problem.throttle(fleet.speed_mode)
                rates = tie_broken(problem.scenario, problem.rates())
                costs = Costs(legs[problem.scenario.vessel], rates, world.cranes, world.station_totals)
                most = None if fleet.speed_mode == "optimal" else (top_kn, throttle.limit_kw)
                yield make_steps(costs, world.waters, step_h, self.until_h, most)

        def step_of(moment: datetime | None, otherwise: float) -> float:
            return (otherwise if moment is None else frame.hours(moment)) / step_h

        ships = []
        for run in self.runs:
            first = math.ceil(step_of(run.depart, 0) - 1e-9)
            last = min(step_of(run.depart_latest, 0), frame.departures_h[-1] / step_h)
            home = min(step_of(run.arrive_by, self.until_h), self.until_h / step_h)
            kind = kinds.index((run.vessel, run.prices))
            ships.append(
                Ship(kind, first, max(first, int(last + 1e-9)), int(home + 1e-9), run.vessel.deck_m2)
            )
        return fleet_tables(steps(), ships, self._duties()), step_h

    def _open_legs(self) -> Flags:
        wanted = ~np.eye(self.general.end + 1, dtype=bool)
        wanted[:, 0] = wanted[-1] = wanted[0, -1] = False
        return wanted

    def _duties(self) -> Duties:
        fleet, stops = self.fleet, self.fleet.stops
        names, bits = [stop.name for stop in stops], 1 << np.arange(1, len(stops) + 1)
        follows = np.array([[name in stop.after for name in names] for stop in stops])
        lat, lon = np.array([(stop.lat, stop.lon) for stop in stops]).T
        # Voyages are timed one by one, so only a shared vessel keeps an order, or two vessels off one rig.
        group = connected_components(
            follows | (distance_nm(lat[:, None], lon[:, None], lat, lon) < _SAME_RIG_NM), directed=False
        )[1]
        together = group[:, None] == group
        for first, second in np.argwhere(together).tolist():
            one, other = stops[first], stops[second]
            if one.vessel and other.vessel and one.vessel != other.vessel:
                raise InputError(
                    f"{fleet.name}: {one.name} and {other.name} share a vessel, as they lie at one place or "
                    f"one comes after the other; but they are locked to {one.vessel} and "
                    f"{other.vessel}. Unlock one."
                )
        if fleet.order == "fixed":
            follows = np.tri(len(stops), k=-1, dtype=bool)
        vessels = [member.name for member in fleet.vessels]
        skip_rate = tie_broken(self.runs[0], self.general.rates()).skip_cost
        return Duties(
            deliver=np.pad([stop.deliver_m2 for stop in stops], 1),
            pickup=np.pad([stop.pickup_m2 for stop in stops], 1),
            skip_value=np.pad(
                [math.inf if stop.skip_cost is None else skip_rate * stop.skip_cost for stop in stops], 1
            ),
            vessels=np.pad([1 << vessels.index(stop.vessel) if stop.vessel else -1 for stop in stops], 1),
            before=np.pad(follows @ bits, 1),
            group=np.pad(together @ bits, 1),
            apart=self.general.network.legs.distance_nm,
        )


def pose(fleet: Fleet, forecast: Forecast | None, use_cache: bool = True) -> FleetProblem:
    """Find the sea paths, read the weather along them, and check each vessel's times."""
    members = fleet.vessels
    absent = [member.name for member in members if _is_too_late(fleet, member, forecast)]
    if len(absent) == len(fleet.vessels) or any(stop.vessel in absent for stop in fleet.stops):
        absent = []  # the check of its times says what is wrong
    fleet = fleet.model_copy(
        update={"vessels": tuple(one for one in fleet.vessels if one.name not in absent)}
    )
    runs = [fleet.run_of(member) for member in fleet.vessels]
    for run in runs:
        make_timeframe(run, forecast)
    departures = [earliest_departure(run, forecast) for run in runs]
    deadlines = [run.arrive_by for run in runs if run.arrive_by]
    widest = {
        "name": fleet.name,
        "depart": min(departures),
        "depart_latest": max(*departures, fleet.depart_latest or departures[0]),
        "arrive_by": max(deadlines) if len(deadlines) == len(runs) else None,
    }
    general = min(runs, key=lambda run: run.vessel.min_speed_kn).model_copy(update=widest)
    return FleetProblem(fleet, runs, pose_on(build_network(general, use_cache), general, forecast), members)


def _is_too_late(fleet: Fleet, member: Member, forecast: Forecast | None) -> bool:
    """A vessel whose own deadline precedes its own departure is a mistake, and not merely late."""
    if member.depart is None:
        return False
    deadline = None if member.arrive_by else fleet.arrive_by
    return bool(
        (deadline and member.depart >= deadline) or (forecast and member.depart.timestamp() > forecast.end_s)
    )
