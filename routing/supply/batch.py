"""Many voyages sailed at once: orders under a speed rule, or itineraries with speeds of their own."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from routing.result import SpeedMode
from routing.supply import voyage
from routing.supply.network import MAX_SUB_LEGS
from routing.supply.orders import Order, as_rows, from_row, rule_breaks
from routing.supply.problem import Problem
from routing.supply.simulator import Itinerary
from routing.supply.voyage import FAILED_AT, OUTCOME_COLUMNS, REASON, SAILED, World
from routing.units import Floats, Ints

_MEMO_SLOTS = 31


@dataclass(frozen=True, eq=False)
class Batch:
    """Rows of orders that leave at one time under a speed rule. They are sailed fastest when sorted."""

    problem: Problem
    rows: Ints
    speed_mode: SpeedMode
    depart_h: float = 0.0

    def sail(self, world: World | None = None) -> Floats:
        """Each voyage's outcome, by default in the control member."""
        reasons, places = self._breaks
        outcomes = np.zeros((len(self.rows), OUTCOME_COLUMNS))
        outcomes[:, REASON], outcomes[:, FAILED_AT] = reasons, places
        allowed = np.flatnonzero(reasons == SAILED)
        sailed = np.empty((len(allowed), OUTCOME_COLUMNS))
        self._sail(world or self.problem.control, allowed, sailed)
        outcomes[allowed] = sailed
        return outcomes

    def departures_h(self) -> Floats:
        """When each voyage leaves."""
        return np.full(len(self.rows), self.depart_h)

    def itinerary(self, index: int) -> Itinerary:
        """One of the voyages."""
        return Itinerary.by_rule(self.problem, from_row(self.rows[index]), self.speed_mode, self.depart_h)

    def _sail(self, world: World, chosen: Ints, outcomes: Floats) -> None:
        places = self.problem.end + 1
        throttle, speed_kn = self.problem.throttle(self.speed_mode)
        stack = np.empty((places + 1, voyage.CALL_COLUMNS))
        memo = np.full(
            (places, places, min(len(chosen) // places + 1, _MEMO_SLOTS), OUTCOME_COLUMNS + 1), np.nan
        )
        target_kn, depart_h = np.full(MAX_SUB_LEGS, speed_kn), float(self.depart_h)
        voyage.sail_orders(
            world, throttle, self.rows[chosen], target_kn, depart_h, outcomes, stack, memo, voyage.NO_LOG
        )

    @cached_property
    def _breaks(self) -> tuple[Ints, Ints]:
        return rule_breaks(self.problem, self.rows)


@dataclass(frozen=True, eq=False)
class SteeredBatch(Batch):
    """Itineraries of the optimiser. Make one with `steered`."""

    itineraries: Sequence[Itinerary] = ()

    def departures_h(self) -> Floats:
        """When each voyage leaves."""
        return np.array([itinerary.leave_h[0] for itinerary in self.itineraries])

    def itinerary(self, index: int) -> Itinerary:
        """One of the voyages."""
        return self.itineraries[index]

    def _sail(self, world: World, chosen: Ints, outcomes: Floats) -> None:
        target_kn, leave_h = self._orders
        calls, throttle = (
            np.empty((self.problem.end, voyage.CALL_COLUMNS)),
            self.problem.throttle("optimal")[0],
        )
        voyage.sail_voyages(
            world,
            throttle,
            self.rows[chosen],
            target_kn[chosen],
            leave_h[chosen],
            outcomes,
            calls,
            voyage.NO_LOG,
        )

    @cached_property
    def _orders(self) -> tuple[Floats, Floats]:
        target_kn, leave_h = np.zeros((*self.rows.shape, MAX_SUB_LEGS)), np.zeros(self.rows.shape)
        for row, itinerary in enumerate(self.itineraries):
            legs = len(itinerary.leave_h)
            target_kn[row, :legs], leave_h[row, :legs] = itinerary.target_kn, itinerary.leave_h
        return target_kn, leave_h


def steered(problem: Problem, itineraries: Sequence[Itinerary]) -> Batch:
    """A batch of the optimiser's itineraries."""
    return SteeredBatch(
        problem, as_rows([each.order for each in itineraries], problem.end), "optimal", 0.0, itineraries
    )


def by_departure(problem: Problem, voyages: Iterable[tuple[Order, float]], mode: SpeedMode) -> list[Batch]:
    """Orders with their departures, as batches."""
    ordered = sorted({(depart_h, order) for order, depart_h in voyages})
    return [
        Batch(problem, as_rows([order for _, order in group], problem.end), mode, depart_h)
        for depart_h, group in groupby(ordered, key=lambda voyage: voyage[0])
    ]
