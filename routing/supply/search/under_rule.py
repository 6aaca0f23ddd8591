"""Orders under a speed rule, where they are too many to sail one by one."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np

from routing.objective import Rates, tie_broken
from routing.parallel import in_parallel
from routing.progress import Progress, silent
from routing.result import Objective, SpeedMode, front_measure
from routing.supply.cranes import Cranes
from routing.supply.on_station import CELL_H
from routing.supply.orders import Order
from routing.supply.problem import Problem
from routing.supply.scenario import MAX_STOPS
from routing.supply.search.annealing import anneal
from routing.supply.search.label_steps import cheapest_by_cell, undominated
from routing.supply.search.labels import Beam, Proposals, search_labels
from routing.supply.search.leg_tables import LegTable, finest_grain, tabulate
from routing.supply.search.moves import Costs
from routing.supply.search.rules import Rules, make_rules, open_legs
from routing.timeframe import thinned
from routing.units import Floats

EXACT_STOPS = 12
_EXACT_STATES, _EXACT_LABELS = 150_000, 8_000_000
_BEAM_WORK = 5e6  # a beam's width, times the square of the stops
_LABELS_PER_STATE = 8  # a beam whose states have more is narrowed to make up for it
_TRIALS_PER_STOP = 2500
_MOST_SAMPLES = 6e6
_LABELS_FOR_DEPARTURES = 2e6
_MOST_DEPARTURES = 100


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
    searches = [_Search(problem, table, mode, scenario.objective, effort)]
    if effort >= 1 and front_measure(scenario.objective) != scenario.objective:
        searches.append(_Search(problem, table, mode, front_measure(scenario.objective), 0.01))
    found = [search.run(frame.departures_h, progress) for search in searches]
    best, tried_h = found[0], frame.departures_h[:1].tolist()
    if effort >= 1 and len(frame.departures_h) > 1:
        # Duration counts from the departure, so the front takes a search for each departure.
        work = sum(each.work + 2e4 for each in found)
        tried_h = thinned(frame.departures_h, max(_LABELS_FOR_DEPARTURES / work, 2)).tolist()
        narrower = [replace(search, effort=search.effort / 10) for search in searches]
        found += in_parallel(
            lambda task: task[0].run(np.array([task[1]])),
            list(product(narrower, tried_h)),
            progress,
            "Trying departures",
        )
    voyages = [voyage for each in found for voyage in each.voyages]
    if effort >= 1 and not best.is_complete:  # annealing changes the order, but keeps its departure
        voyages += product(
            [order for order, _ in best.voyages[:1]], thinned(frame.departures_h, _MOST_DEPARTURES).tolist()
        )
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
    effort = 1.5 * (count / MAX_STOPS) ** 3  # a short run is soon settled
    found = _bounded(costs, rules, np.zeros(1), _beam(problem, 0.004, 0.0), effort, silent)
    return found.voyages[0][0] if found.voyages else None


@dataclass(frozen=True)
class _Search:
    problem: Problem
    table: LegTable
    mode: SpeedMode
    objective: Objective
    effort: float

    def run(self, departures_h: Floats, progress: Progress = silent) -> Proposals:
        problem, world = self.problem, self.problem.control
        stops = len(problem.scenario.stops)
        rates = tie_broken(problem.scenario, problem.rates(self.objective))
        costs = Costs(self.table, rates, world.cranes, world.station_totals)
        rules = make_rules(problem, rates, self.table.fastest_h(), world.cranes, problem.frame.horizon_h)
        waiting_kg_h, _, waiting_kw = np.diff(world.station_totals, axis=1).max(axis=(0, 1)) / CELL_H
        waiting_rate = rates.hour + rates.fuel_kg * waiting_kg_h + rates.brake_kwh * waiting_kw
        beam = _beam(problem, self.effort, waiting_rate)
        if self._earlier_is_no_loss:
            return _bounded(costs, rules, departures_h, beam, self.effort, progress)
        # Only departures lie on the time step, so a coarse one is no reason for coarse cells.
        cell_h = min(problem.frame.step_h, (5 if stops < 10 else 15) / 60)
        everything = beam._replace(extend=partial(cheapest_by_cell, cell_h=cell_h), gives_up=True)
        if stops > EXACT_STOPS:
            everything = everything._replace(states=beam.states // 2, labels=_EXACT_LABELS // 4)
        whole = search_labels(costs, rules, departures_h, everything, progress)
        if whole.is_complete:
            return whole
        return replace(_bounded(costs, rules, departures_h, beam, self.effort, progress), is_complete=False)

    @property
    def _earlier_is_no_loss(self) -> bool:
        """Whether to be done sooner can cost no more than the wait that may follow."""
        problem = self.problem
        if self.objective in ("distance", "duration") and len(problem.scenario.stops) > EXACT_STOPS:
            return True  # only their ties may lose, which smaller runs can afford to settle too
        # At constant speed, a vessel that misses one opening saves fuel by creeping to the next.
        opens_again = np.isfinite(problem.control.cranes.starts_h[:, 1, 0]).any()
        return problem.forecast is None and not (self.mode == "constant_speed" and opens_again)


def _beam(problem: Problem, effort: float, waiting_rate: float) -> Beam:
    stops, extend = len(problem.scenario.stops), partial(undominated, waiting_rate=waiting_rate)
    if stops <= EXACT_STOPS:
        return Beam(extend, _EXACT_STATES, _EXACT_LABELS)
    states = max(int(effort * _BEAM_WORK / stops**2), 8)
    return Beam(extend, states, states * _LABELS_PER_STATE)


def _bounded(
    costs: Costs, rules: Rules, departures_h: Floats, beam: Beam, effort: float, progress: Progress
) -> Proposals:
    """A beam search, and annealing if the beam was too narrow to be sure."""
    found = search_labels(costs, rules, departures_h, beam, progress)
    if found.is_complete or not found.voyages:
        return found
    order, depart_h = found.voyages[0]
    better = anneal(costs, rules, order, depart_h, int(effort * _TRIALS_PER_STOP * rules.end) + 1, progress)
    return replace(found, voyages=[(better, depart_h), *found.voyages])
