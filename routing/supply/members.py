"""A problem in each member of its forecast."""

from routing.supply.outlooks import Outlook
from routing.supply.problem import Problem

_KEPT_BYTES = 300e6


class Members:
    """The control is first. Members are made when first wanted, and kept as far as memory allows."""

    def __init__(self, problem: Problem, control_only: bool = False) -> None:
        self._kept = {0: problem}
        self._count = len(problem.forecast.members) if problem.forecast and not control_only else 1
        self._most_kept = _KEPT_BYTES / problem.series.values.nbytes

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, member: int) -> Problem:
        problem = self._kept.get(member) or self._kept[0].under(Outlook(member))
        if member < self._most_kept:
            self._kept[member] = problem
        return problem
