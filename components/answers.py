"""What a page asks for, and the answer that the server holds for it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, Generic, Self, TypeVar

from components import jobs
from components.editor.draft import Draft
from components.time_axis import TimeAxis
from components.waiting import Task
from routing import planning
from routing.progress import Progress, silent
from routing.result import Plan, Result
from routing.weather.forecast import Forecast
from routing.weather.info import ForecastInfo

BEST = "best"
Asked = TypeVar("Asked")
Found = TypeVar("Found", bound=planning.AnyResult)
Single = TypeVar("Single", bound=Result)


@dataclass(frozen=True, eq=False)
class Answer(ABC, Generic[Asked, Found]):
    """A result, and what it came from. Each kind of scenario has a subclass."""

    forecast_name: str
    scenario: Asked
    forecast: Forecast | None
    result: Found

    @classmethod
    def task(cls, draft: Draft) -> Task[Self]:
        """The work that answers a draft."""

        def work(progress: Progress) -> Any:
            asked: Any = draft.scenario()
            forecast = draft.open_forecast()
            scenario: Any = planning.settled(asked, forecast)
            result: Any = planning.plan(scenario, forecast, progress=progress)
            return cls(draft.forecast, scenario, forecast, result)

        return Task(draft.key(), work)

    @classmethod
    def to(cls, draft: Draft) -> Self:
        """The answer that a page shows: the job's, or else the cache's. Raises as `plan` does."""
        task = cls.task(draft)
        answer: Self = jobs.value_of(task.key) or task.work(silent)
        return answer.shown_in(str(draft.zone))

    @property
    def mapped_forecast(self) -> tuple[str, ForecastInfo] | None:
        """As a map's scene takes it."""
        return (self.forecast_name, self.result.forecast) if self.result.forecast else None

    def shown_in(self, timezone: str) -> Self:
        """With its times in another zone."""
        result: Any = self.result.shown_in(timezone)
        return replace(self, result=result)

    def settled(self, pick: str) -> str:
        """How the page remembers a pick."""
        return pick

    @abstractmethod
    def handed_over(self, pick: str) -> tuple[Result, Plan]:
        """What is exported or published while a pick is shown. Raises InputError."""


@dataclass(frozen=True, eq=False)
class VesselAnswer(Answer[Asked, Single]):
    """For one vessel, with other voyages to pick."""

    def voyage(self, pick: str) -> Plan:
        """The plan, with its track, that a figure's `customdata` or a button names."""
        return (self.result.baseline if pick == "baseline" else None) or self.result.best

    def handed_over(self, pick: str) -> tuple[Result, Plan]:
        """The voyage shown."""
        return self.result, self.voyage(pick)

    def times(self, shown: Plan) -> TimeAxis:
        """A time axis with room for the voyage shown and the baseline."""
        plans = (shown, self.result.best, self.result.baseline)
        return TimeAxis.until(max(plan.arrive for plan in plans if plan), self.result.settings)
