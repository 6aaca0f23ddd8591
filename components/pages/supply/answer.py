"""What the page asks for, and the answer that the server holds for it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from zoneinfo import ZoneInfo

from components import jobs
from components.editor.draft import Draft
from components.map.view import View
from components.time_axis import TimeAxis
from components.waiting import Task
from routing import planning
from routing.progress import Progress, silent
from routing.result import Plan, Result, Site, TrackRow
from routing.supply.given import sail_given
from routing.supply.members import Members
from routing.supply.problem import Problem, pose
from routing.supply.scenario import Scenario
from routing.supply.simulator import Itinerary
from routing.weather.forecast import Forecast

BEST = "best"


@dataclass(frozen=True, eq=False)
class Answer:
    """A result, and what it takes to sail any other voyage in it."""

    forecast_name: str
    scenario: Scenario
    forecast: Forecast | None
    result: Result
    _voyages: dict[str, Plan] = field(default_factory=dict)

    def voyage(self, pick: str) -> Plan:
        """The plan, with its track, that a figure's `customdata` or a button names."""
        result = self.result
        if pick in (BEST, "baseline"):
            return (result.baseline if pick == "baseline" else None) or result.best
        if pick not in self._voyages:
            members = _members(self.scenario, self.forecast)
            try:
                sailed = sail_given(members, self._itinerary(members[0], pick))
            except (LookupError, ValueError):  # a click on the figure of an earlier answer
                return result.best
            self._voyages[pick] = sailed if isinstance(sailed, Plan) else result.best
        return self._voyages[pick]

    def shown_in(self, timezone: str) -> "Answer":
        """With its times in another zone."""
        return replace(self, result=self.result.shown_in(timezone))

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

    def times(self, shown: Plan) -> TimeAxis:
        """A time axis with room for the voyage shown and the baseline."""
        origin = self.result.settings.depart
        last = max(plan.arrive for plan in (shown, self.result.best, self.result.baseline) if plan)
        return TimeAxis(
            origin,
            math.ceil((last - origin).total_seconds() / 3600 * 1.02) + 1,
            ZoneInfo(self.result.settings.timezone),
        )


@lru_cache(maxsize=4)
def _members(scenario: Scenario, forecast: Forecast | None) -> Members:
    """Posed only when a voyage other than the stored ones is wanted."""
    return Members(pose(scenario, forecast))


def task_for(draft: Draft) -> Task[Answer]:
    """The work that answers a draft."""

    def work(progress: Progress) -> Answer:
        scenario, forecast = draft.scenario(), draft.open_forecast()
        scenario = planning.settled(scenario, forecast)
        return Answer(
            draft.forecast, scenario, forecast, planning.plan(scenario, forecast, progress=progress)
        )

    return Task(draft.key(), work)


def answer_to(draft: Draft) -> Answer:
    """The answer that a page shows: the job's, or else the cache's. Raises as `plan` does."""
    task = task_for(draft)
    answer: Answer = jobs.value_of(task.key) or task.work(silent)
    return answer.shown_in(str(draft.zone))
