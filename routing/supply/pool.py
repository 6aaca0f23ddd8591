"""Candidate voyages, each sailed in every member of the forecast, and ranked."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from routing.objective import least, pareto_front
from routing.parallel import in_parallel
from routing.progress import Progress, silent
from routing.result import Failure, Objective
from routing.supply.batch import Batch
from routing.supply.members import Members
from routing.supply.orders import Order, as_rows, distances_nm, from_row, skip_costs
from routing.supply.problem import Problem
from routing.supply.simulator import Itinerary
from routing.supply.voyage import FAILED_AT, FUEL, OUTCOME_COLUMNS, REASON, SAILED, TIME, TOW
from routing.units import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Pool:
    """Candidates are numbered through the batches in order. The control is the first member."""

    members: Members
    batches: Sequence[Batch] = ()
    sailed: Sequence[Floats] = ()
    """By batch: outcomes by (member, candidate)."""
    _values: dict[Objective, Floats] = field(default_factory=dict)
    _scores: dict[Objective, Floats] = field(default_factory=dict)

    def joined_by(
        self, batches: Sequence[Batch], progress: Progress = silent, stage: str = "Sailing the candidates"
    ) -> "Pool":
        """This pool with more candidates after its own."""
        batches, count = [batch for batch in batches if len(batch.rows)], len(self.members)
        sailed = [np.empty((count, len(batch.rows), OUTCOME_COLUMNS)) for batch in batches]
        # Few small batches go together; each large one is a task of its own, so that progress shows.
        small = [number for number, batch in enumerate(batches) if len(batch.rows) < 200]
        bundles = [[number] for number in range(len(batches)) if number not in small] + [small] * bool(small)

        def sail(task: tuple[int, list[int]]) -> None:
            member, bundle = task
            world = self.members[member].control
            for number in bundle:
                sailed[number][member] = batches[number].sail(world)

        in_parallel(
            sail, [(member, bundle) for member in range(count) for bundle in bundles], progress, stage
        )
        return Pool(self.members, [*self.batches, *batches], [*self.sailed, *sailed])

    def __len__(self) -> int:
        return int(self._first[-1])

    @property
    def problem(self) -> Problem:
        """The problem in the control member."""
        return self.members[0]

    @cached_property
    def outcomes(self) -> Floats:
        """By (member, candidate)."""
        return np.concatenate([np.empty((len(self.members), 0, OUTCOME_COLUMNS)), *self.sailed], axis=1)

    @cached_property
    def rows(self) -> Ints:
        """Each candidate's order."""
        return np.concatenate([as_rows([], self.problem.end), *(batch.rows for batch in self.batches)])

    @cached_property
    def depart_h(self) -> Floats:
        """Each candidate's departure."""
        return np.concatenate([[], *(batch.departures_h() for batch in self.batches)])

    @cached_property
    def succeeds(self) -> Flags:
        """By (member, candidate)."""
        return np.asarray(self.outcomes[..., REASON] == SAILED)

    def under(self, mode: str) -> Flags:
        """Which candidates are sailed under a speed mode."""
        return np.repeat([batch.speed_mode == mode for batch in self.batches], np.diff(self._first)).astype(
            bool
        )

    def visiting(self, order: Order) -> Flags:
        """Which candidates have this order."""
        return np.asarray((self.rows == as_rows([order], self.problem.end)).all(axis=1))

    def order(self, index: int) -> Order:
        """A candidate's order."""
        return from_row(self.rows[index])

    def itinerary(self, index: int) -> Itinerary:
        """A candidate."""
        number = int(np.searchsorted(self._first, index, side="right")) - 1
        return self.batches[number].itinerary(index - self._first[number])

    def values(self, objective: Objective) -> Floats:
        """By (member, candidate). A failed voyage is never dropped: see `_charged`."""
        if objective not in self._values:
            values = self.problem.rates(objective).total(self._charged, self.depart_h, *self._fixed)
            worst = np.where(self.succeeds, values, 0.0).max(axis=0, initial=0.0)
            self._values[objective] = np.where(self.succeeds, values, np.maximum(values, worst))
        return self._values[objective]

    def score(self, objective: Objective) -> Floats:
        """Each candidate's mean or P90, as the scenario's `risk` says."""
        if objective not in self._scores:
            values = self.values(objective)
            by_p90 = self.problem.scenario.risk == "p90" and len(values) > 1 and len(self) > 0
            self._scores[objective] = np.percentile(values, 90, axis=0) if by_p90 else values.mean(axis=0)
        return self._scores[objective]

    def contenders(self, among: Flags | bool = True) -> Ints:
        """Of the candidates that the control can sail, those that succeed in the most members."""
        counts = np.where(self.succeeds[0] & among, self.succeeds.sum(axis=0), 0)
        return np.flatnonzero(counts == max(counts.max(initial=0), 1))

    def best(self, among: Flags | bool = True, objective: Objective | None = None) -> int | None:
        """The winner, by default under the scenario's objective."""
        found = self.contenders(among)
        value = self.score(objective or self.problem.scenario.objective)
        return (
            int(found[least(value[found], self.score("cost")[found], self.depart_h[found])])
            if len(found)
            else None
        )

    def best_in(self, member: int, among: Flags | bool = True) -> int | None:
        """The winner if one member were sure to come true."""
        found = np.flatnonzero(self.succeeds[member] & among)
        value, cost = (self.values(name)[member, found] for name in (self.problem.scenario.objective, "cost"))
        return int(found[least(value, cost, self.depart_h[found])]) if len(found) else None

    def front(self, measure: Objective, among: Flags | bool = True) -> Ints:
        """The contenders that no other beats on both duration and `measure`."""
        found = self.contenders(among)
        return np.asarray(found[pareto_front(self.score("duration")[found], self.score(measure)[found])])

    def ranked(self, among: Flags) -> Ints:
        """All that the control can sail, the best first."""
        found = np.flatnonzero(self.succeeds[0] & among)
        value = self.score(self.problem.scenario.objective)[found]
        return np.asarray(
            found[np.lexsort((self.score("cost")[found], value, -self.succeeds.sum(axis=0)[found]))]
        )

    def failures(self, among: Flags | bool = True) -> list[Failure]:
        """Those that fail in the control, counted by reason and stop, the commonest first."""
        failed = self.outcomes[0, ~self.succeeds[0] & among][:, [REASON, FAILED_AT]].astype(np.int64)
        codes, counts = np.unique(failed[:, 0] * 100 + failed[:, 1], return_counts=True)
        totals: dict[Failure, int] = {}
        for code, count in zip(codes.tolist(), counts.tolist(), strict=True):
            kind = self.problem.failure(*divmod(code, 100))
            totals[kind] = totals.get(kind, 0) + count
        commonest = sorted(totals.items(), key=lambda item: -item[1])
        return [kind.model_copy(update={"orders": count}) for kind, count in commonest]

    @cached_property
    def _first(self) -> Ints:
        return np.cumsum([0, *(len(batch.rows) for batch in self.batches)])

    @cached_property
    def _fixed(self) -> tuple[Floats, Floats]:
        return distances_nm(self.problem, self.rows), skip_costs(self.problem, self.rows)

    @cached_property
    def _charged(self) -> Floats:
        """A failed voyage counts as one that burns on, as it did so far, until the horizon."""
        if self.succeeds.all():
            return self.outcomes
        charged, horizon_h = self.outcomes[..., : TOW + 1].copy(), self.problem.frame.horizon_h
        stretch = (horizon_h - self.depart_h) / np.maximum(charged[..., TIME] - self.depart_h, 1e-6)
        charged[..., FUEL:] *= np.where(self.succeeds, 1.0, stretch)[..., None]
        charged[~self.succeeds, TIME] = horizon_h
        return charged
