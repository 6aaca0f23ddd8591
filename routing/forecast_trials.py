"""One scenario in several providers' forecasts, or in several runs (Kjølleberg 2015, Table 5.3)."""

from collections.abc import Sequence
from typing import NamedTuple

from routing import planning
from routing.errors import SeawardError
from routing.progress import Progress, silent, within
from routing.result import Failure, Plan, Result
from routing.supply.given import sail_given
from routing.supply.members import Members
from routing.supply.problem import pose
from routing.supply.scenario import Scenario
from routing.supply.simulator import Itinerary
from routing.timeframe import earliest_departure
from routing.weather.forecast import Forecast


class ForecastTrial(NamedTuple):
    """A forecast's own best plan, or why it has none; and the first forecast's plan sailed in it."""

    forecast: Forecast
    result: Result | None
    problem: str | None = None
    first_plan: Plan | Failure | None = None


def try_forecasts(
    scenario: Scenario, forecasts: Sequence[Forecast], progress: Progress = silent
) -> list[ForecastTrial]:
    """All plan from one departure: the scenario's, or else the first time that every forecast has."""
    depart = max(earliest_departure(scenario, forecast) for forecast in forecasts)
    if scenario.depart is None and any(forecast.end_s < depart.timestamp() for forecast in forecasts):
        depart = earliest_departure(scenario, forecasts[0])  # those that lack it will say so
    scenario = scenario.model_copy(update={"depart": depart})
    trials: list[ForecastTrial] = []
    for done, forecast in enumerate(forecasts):
        try:
            step = within(progress, "Planning in each forecast", done, len(forecasts))
            result = planning.plan(scenario, forecast, progress=step)
        except SeawardError as error:
            trials.append(ForecastTrial(forecast, None, str(error)))
            continue
        first, sailed = trials[0].result if trials else None, None
        if first:
            problem = pose(scenario, forecast)
            sailed = sail_given(Members(problem), Itinerary.of(problem, first.best))
        trials.append(ForecastTrial(forecast, result, None, sailed))
    return trials
