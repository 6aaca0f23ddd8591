"""Orders under a speed rule, where they are too many to sail one by one."""

from dataclasses import dataclass, replace

import numpy as np

from routing.parallel import in_parallel
from routing.progress import Progress, silent
from routing.result import Objective, SpeedMode
from routing.supply.cranes import Cranes
from routing.supply.objective import Rates, front_measure, tie_broken
from routing.supply.on_station import CELL_H
from routing.supply.orders import Order
from routing.supply.problem import Problem
from routing.supply.search.annealing import anneal
from routing.supply.search.labels import KEEP_ALL, Beam, Proposals, search_labels
from routing.supply.search.leg_tables import LegTable, finest_grain, tabulate
from routing.supply.search.moves import Costs
from routing.supply.search.rules import Rules, make_rules, open_legs
from routing.supply.timeframe import thinned
from routing.units import Floats

EXACT_STOPS = 12
_WIDEST_EXACT = 150_000
_BEAM_WORK = 5e6  # a beam's width, times the square of the stops
_TRIALS_PER_STOP = 5000
_MOST_SAMPLES = 6e6
_LABELS_FOR_DEPARTURES = 2e6


@dataclass(frozen=True)
class Found:
    """Orders with their departures."""

    voyages: list[tuple[Order, float]]
    exact: bool
    departures_h: list[float]
    """The departures for each of which the best order is among them."""


def search_under_rule(
    problem: Problem, mode: SpeedMode, effort: float = 1.0, progress: Progress = silent
) -> Found:
    """The best orders and the front. Less than the full `effort` gives only the best, and sooner."""
    scenario, frame, wanted = problem.scenario, problem.frame, open_legs(problem)
    grain = finest_grain(problem, wanted, mode, frame.horizon_h, _MOST_SAMPLES * effort)
    table = tabulate(problem, wanted, mode, frame.horizon_h, grain, progress)
    search = _Search(problem, table, scenario.objective, effort)
    best = search.run(frame.departures_h, progress)
    voyages, tried_h = list(best.voyages), frame.departures_h[:1].tolist()
    if effort >= 1 and len(frame.departures_h) > 1:
        tried_h = thinned(frame.departures_h, max(_LABELS_FOR_DEPARTURES / (best.work + 2e4), 2)).tolist()
        narrower = replace(search, effort=0.1)
        for each in in_parallel(
            lambda at_h: narrower.run(np.array([at_h])), tried_h, progress, "Trying departures"
        ):
            voyages += each.voyages
    if effort >= 1 and front_measure(scenario.objective) != scenario.objective:
        voyages += _Search(problem, table, "fuel", 0.01).run(frame.departures_h, progress).voyages
    return Found(list(dict.fromkeys(voyages)), best.is_complete and grain.is_fine, tried_h)


def shortest_order(problem: Problem) -> Order | None:
    """The shortest order that `after` and the deck allow, whatever the hours and the weather."""
    distance_nm, count = problem.network.legs.distance_nm, problem.end
    wanted = (
        ~np.eye(count + 1, dtype=bool) & (np.arange(count + 1) > 0) & (np.arange(count + 1) < count)[:, None]
    )
    row = np.where(wanted, np.cumsum(wanted).reshape(wanted.shape) - 1, -1)
    table = LegTable(row, np.zeros((wanted.sum(), 1, 1, 4)), 1.0, distance_nm[wanted])
    clock_h = np.tile([0.0, 1.0, np.inf], (count, 1))
    always = Cranes(
        np.zeros(count), np.tile([[0.0, 1.0], [np.inf] * 2], (count, 1, 1)), clock_h, clock_h, clock_h
    )
    costs = Costs(table, Rates(nm=1.0), always, problem.control.station_totals)
    rules = make_rules(problem, costs.rates, table.fastest_h(), always, 1.0)
    found = _bounded(costs, rules, np.zeros(1), 1.0, Beam(_width(problem, 0.004), 0.0), 0.1, silent)
    return found.voyages[0][0] if found.voyages else None


@dataclass(frozen=True)
class _Search:
    problem: Problem
    table: LegTable
    objective: Objective
    effort: float

    def run(self, departures_h: Floats, progress: Progress = silent) -> Proposals:
        problem, world = self.problem, self.problem.control
        is_large = len(problem.scenario.stops) > EXACT_STOPS
        ignores_weather = self.objective in ("distance", "duration")
        rates = problem.rates(self.objective)
        rates = rates if is_large and ignores_weather else tie_broken(problem.scenario, rates)
        costs = Costs(self.table, rates, world.cranes, world.station_totals)
        rules = make_rules(problem, rates, self.table.fastest_h(), world.cranes, problem.frame.horizon_h)
        waiting_kg_h, _, waiting_kw = np.diff(world.station_totals, axis=1).max(axis=(0, 1)) / CELL_H
        beam = Beam(
            _width(problem, self.effort),
            rates.hour + rates.fuel_kg * waiting_kg_h + rates.brake_kwh * waiting_kw,
        )
        step_h = problem.frame.step_h
        # Being earlier is no loss in a sea that never changes, or where only time or distance count.
        if problem.forecast is None or (is_large and ignores_weather):
            return _bounded(costs, rules, departures_h, step_h, beam, self.effort, progress)
        width = beam.width // 2 if is_large else beam.width
        whole = search_labels(
            costs, rules, departures_h, step_h, Beam(width, KEEP_ALL, gives_up=True), progress
        )
        if whole.is_complete:
            return whole
        return replace(
            _bounded(costs, rules, departures_h, step_h, beam, self.effort, progress), is_complete=False
        )


def _width(problem: Problem, effort: float) -> int:
    stops = len(problem.scenario.stops)
    return _WIDEST_EXACT if stops <= EXACT_STOPS else max(int(effort * _BEAM_WORK / stops**2), 8)


def _bounded(
    costs: Costs,
    rules: Rules,
    departures_h: Floats,
    step_h: float,
    beam: Beam,
    effort: float,
    progress: Progress,
) -> Proposals:
    """A beam search, and annealing if the beam was too narrow to be sure."""
    found = search_labels(costs, rules, departures_h, step_h, beam, progress)
    if found.is_complete or not found.voyages:
        return found
    progress("Improving the best order", 0.0)
    order, depart_h = found.voyages[0]
    better = anneal(costs, rules, order, depart_h, int(effort * _TRIALS_PER_STOP * rules.end) + 1)
    return replace(found, voyages=[(better, depart_h), *found.voyages])
