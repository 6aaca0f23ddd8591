"""The answer to a supply run."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from components.answers import BEST, VesselAnswer
from components.map.view import View
from routing.result import Plan, Result, Site, TrackRow
from routing.supply.given import sail_given
from routing.supply.members import Members
from routing.supply.problem import Problem, pose
from routing.supply.scenario import Scenario
from routing.supply.simulator import Itinerary
from routing.weather.forecast import Forecast


@dataclass(frozen=True, eq=False)
class SupplyAnswer(VesselAnswer[Scenario, Result]):
    """It can sail any other voyage in its result."""

    _voyages: dict[str, Plan] = field(default_factory=dict)

    def voyage(self, pick: str) -> Plan:
        """Any but the best and the baseline is sailed when it is first asked for."""
        result = self.result
        if pick in (BEST, "baseline"):
            return super().voyage(pick)
        if pick not in self._voyages:
            members = _members(self.scenario, self.forecast)
            try:
                sailed = sail_given(members, self._itinerary(members[0], pick))
            except (LookupError, ValueError):  # a click on the figure of an earlier answer
                return result.best
            self._voyages[pick] = sailed if isinstance(sailed, Plan) else result.best
        return self._voyages[pick]

    def _itinerary(self, problem: Problem, pick: str) -> Itinerary:
        result, orders = self.result, self.result.orders
        kind, _, number = pick.partition(":")
        if kind == "order" and orders:
            order = tuple(stop + 1 for stop in orders.stops[int(number)])
            return Itinerary.by_rule(problem, order, orders.speed_mode, orders.depart_h[int(number)])
        plans: dict[str, Sequence[Plan | None]] = {
            "front": result.pareto,
            "route": [route.forward for route in result.routes],
            "reverse": [route.reverse for route in result.routes],
            "control": [result.control_best],
            "no_later": [result.savings.no_later_return] if result.savings else [],
        }
        return Itinerary.of(problem, plans[kind][int(number or 0)] or result.best)

    @cached_property
    def view(self) -> View:
        """The map's view, which is the same for every voyage."""
        points: list[Site | TrackRow] = [*self.result.sites, *self.result.best.track]
        return View.around([point.lat for point in points], [point.lon for point in points])


@lru_cache(maxsize=4)
def _members(scenario: Scenario, forecast: Forecast | None) -> Members:
    """Posed only when a voyage other than the stored ones is wanted."""
    return Members(pose(scenario, forecast))
