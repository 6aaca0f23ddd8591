"""Many orders sailed at once under a speed rule."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from routing.result import Failure, Objective, SpeedMode
from routing.supply import voyage
from routing.supply.network import MAX_SUB_LEGS
from routing.supply.orders import distances_nm, rule_breaks, skip_costs
from routing.supply.problem import Problem
from routing.supply.voyage import FAILED_AT, REASON, SAILED, World
from routing.units import Floats, Ints


@dataclass(frozen=True, eq=False)
class Batch:
    """Rows of orders. They are sailed fastest when sorted."""

    problem: Problem
    rows: Ints
    speed_mode: SpeedMode

    def sail(self, depart_h: float = 0.0, world: World | None = None) -> Floats:
        """Each order's outcome, by default in the control member."""
        reasons, places = self._breaks
        allowed = reasons == SAILED
        rows = np.ascontiguousarray(self.rows[allowed])
        throttle, speed_kn = self.problem.throttle(self.speed_mode)
        sailed = np.empty((len(rows), voyage.OUTCOME_COLUMNS))
        stack = np.empty((self.problem.end + 2, voyage.CALL_COLUMNS))
        memo = np.full(
            (self.problem.end + 1,) * 2 + (min(len(rows) + 1, 31), voyage.OUTCOME_COLUMNS + 1), np.nan
        )
        target_kn = np.full(MAX_SUB_LEGS, speed_kn)
        world = world or self.problem.control
        voyage.sail_orders(
            world, throttle, rows, target_kn, float(depart_h), sailed, stack, memo, voyage.NO_LOG
        )
        outcomes = np.zeros((len(self.rows), voyage.OUTCOME_COLUMNS))
        outcomes[:, REASON], outcomes[:, FAILED_AT] = reasons, places
        outcomes[allowed] = sailed
        return outcomes

    def measure(self, objective: Objective, outcomes: Floats, depart_h: Floats | float = 0.0) -> Floats:
        """Each order's objective; infinite where it failed."""
        value = self.problem.rates(objective).total(outcomes, depart_h, self.distance_nm, self.skip_cost)
        return np.where(outcomes[..., REASON] == SAILED, value, np.inf)

    def failures(self, outcomes: Floats) -> list[Failure]:
        """The failed orders counted by reason and stop, the commonest first."""
        failed = outcomes[outcomes[:, REASON] != SAILED][:, [REASON, FAILED_AT]].astype(np.int64)
        codes, counts = np.unique(failed[:, 0] * 100 + failed[:, 1], return_counts=True)
        totals: dict[Failure, int] = {}
        for code, count in zip(codes.tolist(), counts.tolist(), strict=True):
            kind = self.problem.failure(*divmod(code, 100))
            totals[kind] = totals.get(kind, 0) + count
        commonest = sorted(totals.items(), key=lambda item: -item[1])
        return [kind.model_copy(update={"orders": count}) for kind, count in commonest]

    @cached_property
    def distance_nm(self) -> Floats:
        """The length of each order."""
        return distances_nm(self.problem, self.rows)

    @cached_property
    def skip_cost(self) -> Floats:
        """The price of the stops that each order leaves out."""
        return skip_costs(self.problem, self.rows)

    @cached_property
    def _breaks(self) -> tuple[Ints, Ints]:
        return rule_breaks(self.problem, self.rows)
