"""Sets up the dynamic programme over order, speeds, waiting and departure, and reads its answers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from routing.parallel import in_parallel, slices
from routing.progress import Progress, silent
from routing.result import Objective
from routing.supply.objective import Rates, pareto_front, tie_broken
from routing.supply.orders import Order
from routing.supply.problem import Problem
from routing.supply.search.leg_tables import LegTable
from routing.supply.search.moves import Costs
from routing.supply.search.rules import Rules, make_rules
from routing.supply.search.schedules import ARRIVE, LEAVE, Solution, solve_schedules
from routing.supply.search.steering import steer
from routing.supply.search.step_tables import Steps, entries, make_steps
from routing.supply.simulator import Itinerary
from routing.supply.timeframe import thinned
from routing.units import Ints

_MOST_ENTRIES = 25e6
_MOST_STEPS = 40_000
_WORK_FOR_DEPARTURES = 1.2e9
_NEAR_BEST = 3


@dataclass(frozen=True)
class Optima:
    """Schedules on the time step."""

    schedules: list[Ints]
    value: float
    """The best one's, by the tables; infinite if there is none."""
    departures_h: list[float]
    """The departures for each of which the best is among them."""


@dataclass(frozen=True, eq=False)
class Optimiser:
    """One objective over one table of legs, for voyages that end by `until_h`."""

    problem: Problem
    table: LegTable
    objective: Objective
    until_h: float
    coarser: int = 1
    """The least multiple of the scenario's time step to use."""

    @cached_property
    def step_h(self) -> float:
        """The scenario's time step, or the least multiple of it at which the tables fit in memory."""
        multiple, step_h = self.coarser, self.problem.frame.step_h
        while (
            entries(self.table, multiple * step_h, self.until_h) > _MOST_ENTRIES
            or self.until_h > _MOST_STEPS * multiple * step_h
        ):
            multiple += 1
        return multiple * step_h

    def best(
        self, most_work: float = math.inf, only: Order | None = None, at_once: bool = False
    ) -> Optima | None:
        """The best schedule alone, leaving at the best time or `at_once`. None past `most_work`."""
        solution = solve_schedules(
            self._steps, self._rules(only), 0, 0 if at_once else self._last_step, most_work
        )
        return Optima(_best(solution, 1), float(solution.value.min()), []) if solution else None

    def front(
        self, most_work: float = math.inf, only: Order | None = None, progress: Progress = silent
    ) -> Optima | None:
        """The best schedules, the front of duration against value, and the best for each departure."""
        rules, last_step = self._rules(only), self._last_step
        solution = solve_schedules(self._steps, rules, 0, last_step, most_work, progress)
        if solution is None:
            return None
        best, value, work = _best(solution, _NEAR_BEST), float(solution.value.min()), solution.work
        fronts, tried = [_front(solution)], [0]
        del solution
        if last_step and best:
            # Duration counts from the departure, so the front takes a pass for each departure.
            def leaving_at(step: int) -> list[tuple[Ints, float]]:
                each = solve_schedules(self._steps, rules, step, step, math.inf)
                return _front(each) if each else []

            passes = max(min(most_work, _WORK_FOR_DEPARTURES) / (work + 5e6), 3)
            tried = sorted({*thinned(np.arange(last_step + 1), passes).tolist(), int(best[0][0, LEAVE])})
            fronts = in_parallel(leaving_at, tried, progress, "Trying departures")
            best += [front[-1][0] for front in fronts if front]
        found = [point for front in fronts for point in front]
        durations_h = (
            np.array([schedule[-1, ARRIVE] - schedule[0, LEAVE] for schedule, _ in found]) * self.step_h
        )
        on_front = [
            found[index][0] for index in pareto_front(durations_h, np.array([value for _, value in found]))
        ]
        return Optima(best + on_front, value, [step * self.step_h for step in tried])

    def itineraries(self, schedules: Sequence[Ints]) -> list[Itinerary]:
        """Speeds that keep each different schedule."""
        different = list({schedule.tobytes(): schedule for schedule in schedules}.values())
        steered = in_parallel(
            lambda part: [
                steer(self.problem, self._rates, schedule, self.step_h) for schedule in different[part]
            ],
            slices(len(different), len(different), 25),
        )
        return [itinerary for part in steered for itinerary in part]

    @cached_property
    def _rates(self) -> Rates:
        return tie_broken(self.problem.scenario, self.problem.rates(self.objective))

    @cached_property
    def _steps(self) -> Steps:
        world = self.problem.control
        return make_steps(
            Costs(self.table, self._rates, world.cranes, world.station_totals), self.step_h, self.until_h
        )

    @property
    def _last_step(self) -> int:
        return int(self.problem.frame.departures_h[-1] / self.step_h + 1e-9)

    def _rules(self, only: Order | None) -> Rules:
        cranes = self.problem.control.cranes
        return make_rules(self.problem, self._rates, self.table.fastest_h(), cranes, self.until_h, only)


def _best(solution: Solution, count: int) -> list[Ints]:
    arrivals = np.argsort(solution.value, kind="stable")[:count]
    return solution.schedules(arrivals[np.isfinite(solution.value[arrivals])])


def _front(solution: Solution) -> list[tuple[Ints, float]]:
    """Each arrival that is cheaper than all earlier ones."""
    reached = np.flatnonzero(np.isfinite(solution.value))
    arrivals = reached[pareto_front(reached.astype(float), solution.value[reached])]
    return list(zip(solution.schedules(arrivals), solution.value[arrivals].tolist(), strict=True))
