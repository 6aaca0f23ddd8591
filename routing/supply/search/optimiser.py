"""Sets up the dynamic programme over order, speeds, waiting and departure, and reads its answers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from routing.objective import Rates, pareto_front, tie_broken
from routing.parallel import in_parallel, slices
from routing.progress import Progress, silent
from routing.result import Objective
from routing.supply.orders import Order
from routing.supply.problem import Problem
from routing.supply.search.leg_tables import LegTable, legs_of
from routing.supply.search.moves import Costs
from routing.supply.search.rules import Rules, make_rules
from routing.supply.search.schedules import ARRIVE, LEAVE, LINGERS, PLACE, Solution, solve_schedules
from routing.supply.search.steering import steer
from routing.supply.search.step_tables import Steps, entries, make_steps
from routing.supply.simulator import Itinerary
from routing.timeframe import thinned
from routing.units import Flags, Ints

_MOST_ENTRIES = 25e6
_MOST_STEPS = 40_000
_WORK_FOR_DEPARTURES = 1.2e9
_NEAR_BEST = 3
_FINE_STEP_MIN = 5


@dataclass(frozen=True)
class Optima:
    """Schedules on the time step."""

    best: list[Ints]
    """The best of all, if there is any; and then the best for each departure tried."""
    others: list[Ints]
    """The runners-up, and the front."""
    departures_h: list[float]


@dataclass(frozen=True, eq=False)
class Optimiser:
    """One objective over one table of legs, for voyages that end by `until_h`."""

    problem: Problem
    table: LegTable
    objective: Objective
    until_h: float
    unit_h: float
    """The time step that is asked for."""

    @cached_property
    def step_h(self) -> float:
        """The least multiple of that at which the tables fit in memory."""
        multiple, step_h = 1, self.unit_h
        while (
            entries(self.table, multiple * step_h, self.until_h) > _MOST_ENTRIES
            or self.until_h > _MOST_STEPS * multiple * step_h
        ):
            multiple += 1
        return multiple * step_h

    def best(
        self, most_work: float = math.inf, only: Order | None = None, at_step: int | None = None
    ) -> list[Ints] | None:
        """The best schedule, if any, leaving at the best time or `at_step`. None past `most_work`."""
        first, last = (0, self._last_step) if at_step is None else (at_step, at_step)
        solution = solve_schedules(self._steps, self._rules(only), first, last, most_work)
        return _best(solution, 1) if solution else None

    def front(
        self, most_work: float = math.inf, only: Order | None = None, progress: Progress = silent
    ) -> Optima | None:
        """The best schedules, the front of duration against value, and the best for each departure."""
        rules, last_step = self._rules(only), self._last_step
        solution = solve_schedules(self._steps, rules, 0, last_step, most_work, progress)
        if solution is None:
            return None
        near_best, work = _best(solution, _NEAR_BEST), solution.work
        best = near_best[:1]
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
        return Optima(best, near_best[1:] + on_front, [step * self.step_h for step in tried])

    def itineraries(self, schedules: Sequence[Ints], thorough: bool = False) -> list[Itinerary]:
        """Speeds that keep each different schedule; and that use up a deadline that falls between steps."""
        different = list({schedule.tobytes(): schedule for schedule in schedules}.values())
        steered = in_parallel(
            lambda part: [
                steer(self.problem, self._rates, schedule, self.step_h, 0.0, thorough)
                for schedule in different[part]
            ],
            slices(len(different), len(different), 5 if thorough else 25),
        )
        last_step = self._steps.ready.shape[1] - 1
        spare_h = self.until_h - last_step * self.step_h
        return [itinerary for part in steered for itinerary in part] + [
            steer(self.problem, self._rates, schedule, self.step_h, spare_h, thorough)
            for schedule in different
            if schedule[-1, ARRIVE] == last_step and spare_h > 1e-3
        ]

    def refined(self, schedules: Sequence[Ints]) -> list[Itinerary]:
        """The same orders and departures on a finer step: whole steps make short legs' speeds uneven."""
        parts = round(self.step_h * 60) // _FINE_STEP_MIN
        if parts < 2 or not schedules:
            return self.itineraries(schedules, thorough=True)
        voyages = {(tuple(each[:-1, PLACE].tolist()), int(each[0, LEAVE])) for each in schedules}
        finer = replace(
            self,
            table=_part(self.table, legs_of([order for order, _ in voyages], self.problem.end)),
            until_h=min(self.until_h, (max(each[-1, ARRIVE] for each in schedules) + 2) * self.step_h),
            unit_h=self.step_h / parts,
        )
        if finer.step_h > finer.unit_h:
            return self.itineraries(schedules, thorough=True)
        found = (finer.best(only=order, at_step=step * parts) for order, step in sorted(voyages))
        optima = [schedule for best in found for schedule in best or []]
        variants = [variant for each in optima for variant in (finer._at_openings(each), _unlingering(each))]
        return finer.itineraries(optima + variants, thorough=True)

    def _at_openings(self, schedule: Ints) -> Ints:
        """Arriving in time for each opening that falls between steps, rather than on the step after it."""
        sooner, opens_h = schedule.copy(), self.problem.control.cranes.starts_h[schedule[:-1, PLACE], :, 0]
        steps_late = schedule[:-1, ARRIVE, None] - opens_h / self.step_h
        sooner[:-1, ARRIVE] -= ((steps_late > 1e-3) & (steps_late < 1 - 1e-3)).any(axis=1)
        return sooner

    @cached_property
    def _rates(self) -> Rates:
        return tie_broken(self.problem.scenario, self.problem.rates(self.objective))

    @cached_property
    def _steps(self) -> Steps:
        world = self.problem.control
        return make_steps(
            Costs(self.table, self._rates, world.cranes, world.station_totals),
            world.waters,
            self.step_h,
            self.until_h,
        )

    @property
    def _last_step(self) -> int:
        return int(self.problem.frame.departures_h[-1] / self.step_h + 1e-9)

    def _rules(self, only: Order | None) -> Rules:
        cranes = self.problem.control.cranes
        return make_rules(self.problem, self._rates, self._steps.fastest_h(), cranes, self.until_h, only)


def _unlingering(schedule: Ints) -> Ints:
    """The tables know only even speeds, so they wait out a sea that it may pay to creep through."""
    return np.asarray(schedule * (np.arange(schedule.shape[1]) != LINGERS))


def _part(table: LegTable, wanted: Flags) -> LegTable:
    """The table of only some legs, by (from, to)."""
    kept, row = table.row[wanted], np.where(wanted, np.cumsum(wanted).reshape(wanted.shape) - 1, -1)
    return LegTable(row, table.spent[kept], table.knot_h, table.distance_nm[kept])


def _best(solution: Solution, count: int) -> list[Ints]:
    arrivals = np.argsort(solution.value, kind="stable")[:count]
    return solution.schedules(arrivals[np.isfinite(solution.value[arrivals])])


def _front(solution: Solution) -> list[tuple[Ints, float]]:
    """Each arrival that is cheaper than all earlier ones."""
    reached = np.flatnonzero(np.isfinite(solution.value))
    arrivals = reached[pareto_front(reached.astype(float), solution.value[reached])]
    return list(zip(solution.schedules(arrivals), solution.value[arrivals].tolist(), strict=True))
