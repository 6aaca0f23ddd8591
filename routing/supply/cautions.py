"""The warnings that go with a plan."""

from routing.cautions import plan_cautions, weather_cautions
from routing.result import Failure, Plan
from routing.supply.problem import Problem

SKIPPING_IS_FREE = "skip_cost counts only towards cost, so this objective leaves optional stops out."
_FAILURE_WORDS = {
    "waves": "waves close {stop}",
    "wind": "wind closes {stop}",
    "hours": "the service does not fit the opening hours of {stop}",
    "window": "the window at {stop} is missed",
    "forecast_end": "the forecast runs out",
    "arrive_by": "arrive_by is missed",
    "after": "{stop} comes before a stop that must precede it",
    "deck": "the deck is overloaded at {stop}",
}


def failure_words(failure: Failure) -> str:
    """Why an order fails, as a clause."""
    return _FAILURE_WORDS[failure.reason].format(stop=failure.stop or "the base")


def cautions(problem: Problem, best: Plan, exact: bool) -> list[str]:
    """What a planner should know of the weather and the settings behind `best`."""
    scenario = problem.scenario
    said = forecast_cautions(problem) + plan_cautions(scenario, problem.frame, best)
    if not exact and not best.ensemble:
        said.append("This is the best plan of a bounded search, which is not exact: a better one may exist.")
    if best.skipped and scenario.objective != "cost":
        said.append(SKIPPING_IS_FREE)
    return said


def forecast_cautions(problem: Problem) -> list[str]:
    """What is made up, estimated or chosen in the weather."""
    forecast, network = problem.forecast, problem.network
    return weather_cautions(forecast, problem.series, (network.lat, network.lon)) if forecast else []
