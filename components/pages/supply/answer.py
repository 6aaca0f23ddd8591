"""What the page asks for, and the answer that the server holds for it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from pydantic import BaseModel

from components.map.view import View
from components.time_axis import TimeAxis
from components.waiting import Task
from routing import planning
from routing.errors import InputError
from routing.progress import Progress
from routing.result import Plan, Result, Site, TrackRow
from routing.supply import scenario_library
from routing.supply.given import sail_given
from routing.supply.members import Members
from routing.supply.problem import Problem, pose
from routing.supply.scenario import Scenario
from routing.supply.scenario_files import build_scenario
from routing.supply.simulator import Itinerary
from routing.weather import library
from routing.weather.forecast import Forecast

BEST = "best"
NO_FORECAST = ":none"


class Request(BaseModel, frozen=True):
    """Names in the libraries, and the keys that the side panel sets."""

    scenario: str = scenario_library.SAMPLE_NAME
    forecast: str = library.SAMPLE_NAME
    overrides: dict[str, Any] = {}

    def inputs(self) -> tuple[Scenario, Forecast | None]:
        """Read both. Raises InputError."""
        return self._scenario(), None if self.forecast == NO_FORECAST else library.open_forecast(
            self.forecast
        )

    def key(self) -> tuple[object, ...]:
        """Changes whenever the answer may."""
        try:
            return self.forecast, library.state_of(self.forecast), self._scenario().model_dump_json()
        except InputError as error:  # the job will say so
            return (str(error),)

    def _scenario(self) -> Scenario:
        calm = {"weather_model": "calm"} if self.forecast == NO_FORECAST else {}
        tables = scenario_library.read_tables(self.scenario) | self.overrides | calm
        given = {key: value for key, value in tables.items() if value != ""}
        return build_scenario(given, self.scenario.removeprefix("sample:"))


@dataclass(frozen=True, eq=False)
class Answer:
    """A result, and what it takes to sail any other voyage in it."""

    request: Request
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
            members = _members(self)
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

    def times(self, shown: Plan) -> TimeAxis:
        """A time axis with room for the voyage shown and the baseline."""
        origin = self.result.settings.depart
        last = max(plan.arrive for plan in (shown, self.result.best, self.result.baseline) if plan)
        return TimeAxis(
            origin, math.ceil((last - origin).total_seconds() / 3600 * 1.02) + 1, self.scenario.zone
        )


@lru_cache(maxsize=4)
def _members(answer: Answer) -> Members:
    """Posed only when a voyage other than the stored ones is wanted."""
    return Members(pose(answer.scenario, answer.forecast))


def task_for(request: Request) -> Task[Answer]:
    """The work that answers a request."""

    def work(progress: Progress) -> Answer:
        scenario, forecast = request.inputs()
        scenario = planning.settled(scenario, forecast)
        return Answer(request, scenario, forecast, planning.plan(scenario, forecast, progress=progress))

    return Task(request.key(), work)
