"""The warnings that go with a plan."""

import numpy as np

from routing.clock import stamp
from routing.geo.position import format_position
from routing.geo.sphere import distance_nm
from routing.result import Failure, Plan
from routing.supply.problem import Problem
from routing.weather.series import CURRENT_U, Estimate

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
    scenario, frame = problem.scenario, problem.frame
    said = forecast_cautions(problem)
    if best.ensemble and best.ensemble.success_share < 1:
        failed = round((1 - best.ensemble.success_share) * best.ensemble.members)
        said.append(f"The plan fails in {failed} of {best.ensemble.members} members.")
    if not exact and not best.ensemble:
        said.append("This is the best plan of a bounded search, which is not exact: a better one may exist.")
    if best.beyond_forecast_h > 1 / 60:
        said.append(
            f"The last {best.beyond_forecast_h:.1f} h lie past the forecast's end, "
            f"{stamp(frame.moment(frame.forecast_end_h))}, and assume that its last weather holds."
        )
    if scenario.depart_latest and frame.hours(scenario.depart_latest) > frame.forecast_end_h:
        said.append(
            "depart_latest is past the forecast's end; only departures within the forecast were tried."
        )
    if best.skipped and scenario.objective != "cost":
        said.append("skip_cost counts only towards cost, so this objective leaves optional stops out.")
    return said


def forecast_cautions(problem: Problem) -> list[str]:
    """What is made up, estimated or chosen in the weather."""
    forecast, network = problem.forecast, problem.network
    if forecast is None:
        return []
    said = []
    if forecast.info.synthetic:
        said.append("The weather is synthetic: a made-up storm, not a forecast.")
    if estimates := [estimate.words for estimate in Estimate if estimate in problem.series.estimates]:
        said.append(f"Not in the forecast, so estimated: {'; '.join(estimates)}.")
    no_current = np.isnan(problem.series.values[..., CURRENT_U])
    if "current_u_ms" in forecast.info.fields and no_current.any():
        extent = "this run's area and time" if no_current.all() else "all of this run's area and time"
        said.append(
            f"The currents given do not cover {extent}; where they do not, the water is taken as still."
        )
    if forecast.info.assumed:
        said.append(f"Assumed in reading the weather: {' '.join(forecast.info.assumed)}")
    if forecast.grid.is_point and forecast.is_placed:
        lat, lon = forecast.grid.area.centre
        away_nm = distance_nm(lat, lon, network.lat, network.lon)
        said.append(
            f"The weather at one point, {format_position(lat, lon)}, stands for the whole run, which lies "
            f"{away_nm.min():.0f} to {away_nm.max():.0f} nm from it."
        )
    if forecast.has_overlaps:
        said.append("The forecast's files overlap in time; where they do, the newer run is used.")
    return said
