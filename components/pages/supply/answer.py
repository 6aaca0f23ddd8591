"""What the page asks for, and the answer that the server holds for it."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pydantic import BaseModel

from components import jobs
from components.map.view import View
from components.time_axis import TimeAxis
from routing import planning
from routing.errors import InputError
from routing.progress import Progress
from routing.result import Plan, Result, Site, TrackRow
from routing.supply import scenario_library
from routing.supply.problem import Problem, pose
from routing.supply.scenario import Scenario
from routing.supply.scenario_files import build_scenario
from routing.supply.simulator import Itinerary, sail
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
        calm = self.forecast == NO_FORECAST
        overrides = self.overrides | ({"weather_model": "calm"} if calm else {})
        tables = scenario_library.read_tables(self.scenario) | overrides
        if not tables.get("depart"):
            tables.pop("depart", None)
        scenario = build_scenario(tables, self.scenario.removeprefix("sample:"))
        return scenario, None if calm else library.open_forecast(self.forecast)


@dataclass(frozen=True, eq=False)
class Answer:
    """A result, and what it takes to sail any other voyage in it."""

    request: Request
    scenario: Scenario
    forecast: Forecast | None
    result: Result
    _voyages: dict[str, Plan] = field(default_factory=dict)

    def voyage(self, pick: str) -> Plan:
        """The plan, with its track, that a figure's `customdata` names."""
        result = self.result
        kind, _, number = pick.partition(":")
        if kind in (BEST, "baseline"):
            return (result.baseline if kind == "baseline" else None) or result.best
        if pick not in self._voyages:
            sailed = sail(self.problem, self._itinerary(kind, int(number)), with_track=True)
            self._voyages[pick] = sailed if isinstance(sailed, Plan) else result.best
        return self._voyages[pick]

    def _itinerary(self, kind: str, index: int) -> Itinerary:
        result, orders = self.result, self.result.orders
        if kind == "order" and orders:
            order = tuple(stop + 1 for stop in orders.stops[index])
            return Itinerary.by_rule(self.problem, order, orders.speed_mode, orders.depart_h[index])
        if kind == "front":
            return Itinerary.of(self.problem, result.pareto[index])
        route = result.routes[index]
        return Itinerary.of(self.problem, (route.reverse if kind == "reverse" else None) or route.forward)

    @cached_property
    def problem(self) -> Problem:
        """Posed only when a voyage other than the stored ones is wanted."""
        return pose(self.scenario, self.forecast)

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


def ask(request: Request, watcher: str, wait_s: float) -> jobs.Job[Answer]:
    """The job that answers a request."""

    def work(progress: Progress) -> Answer:
        scenario, forecast = request.inputs()
        scenario = planning.settled(scenario, forecast)
        return Answer(request, scenario, forecast, planning.plan(scenario, forecast, progress=progress))

    states: object
    try:
        states = library.state_of(request.forecast), scenario_library.read_tables(request.scenario)
    except InputError:
        states = None  # the job will say why
    return jobs.watch((request.model_dump_json(), repr(states)), watcher, work, wait_s)
