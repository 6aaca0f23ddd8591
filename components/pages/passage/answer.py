"""The answer to a passage."""

from dataclasses import dataclass
from functools import cached_property

from components.answers import BEST, VesselAnswer
from components.map.passage import great_circles
from components.map.view import View
from routing.passage.result import PassagePlan, PassageResult
from routing.passage.scenario import Passage


@dataclass(frozen=True, eq=False)
class PassageAnswer(VesselAnswer[Passage, PassageResult]):
    """Every plan that can be shown comes with its track."""

    @property
    def plans(self) -> dict[str, PassagePlan]:
        """By their picks."""
        result = self.result
        named = {BEST: result.best, "baseline": result.baseline, "given": result.given}
        named |= {f"front:{at}": plan for at, plan in enumerate(result.front)}
        return {pick: plan for pick, plan in named.items() if plan}

    def voyage(self, pick: str) -> PassagePlan:
        """The best, for a pick that belongs to an earlier answer."""
        return self.plans.get(pick, self.result.best)

    @cached_property
    def view(self) -> View:
        """The map's view, which is the same for every plan."""
        routes = [great_circles(line) for line in (self.result.shortest, self.result.given_route) if line]
        tracks = [[(row.lat, row.lon) for row in plan.track] for plan in self.plans.values()]
        return View.along(*tracks, *routes)
