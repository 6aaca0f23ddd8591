"""The one `plan` that the browser, the command line and Python all call."""

import time
from collections.abc import Callable
from functools import partial
from typing import TypeVar, overload

from pydantic import TypeAdapter

from routing.cache import cache_key, remembered
from routing.compiled import loading_clock, on_compile
from routing.fleet.result import FleetResult
from routing.fleet.scenario import Fleet
from routing.passage.result import PassageResult
from routing.passage.scenario import Passage
from routing.progress import COMPILING, Progress, silent
from routing.result import Result
from routing.scenario import CommonKeys
from routing.scenario_files import AnyScenario
from routing.supply.planner import solve
from routing.supply.problem import pose
from routing.supply.scenario import Scenario
from routing.timeframe import earliest_departure
from routing.weather.age import age_cautions
from routing.weather.forecast import Forecast

AnyResult = Result | FleetResult
Keys = TypeVar("Keys", bound=CommonKeys)
_STORED: dict[str, TypeAdapter[AnyResult]] = {
    "supply": TypeAdapter(Result),
    "passage": TypeAdapter(PassageResult),
    "fleet": TypeAdapter(FleetResult),
}


@overload
def plan(
    scenario: Passage,
    forecast: Forecast | None = None,
    *,
    use_cache: bool = True,
    progress: Progress = silent,
) -> PassageResult: ...
@overload
def plan(
    scenario: Fleet, forecast: Forecast | None = None, *, use_cache: bool = True, progress: Progress = silent
) -> FleetResult: ...
@overload
def plan(
    scenario: Scenario | Passage,
    forecast: Forecast | None = None,
    *,
    use_cache: bool = True,
    progress: Progress = silent,
) -> Result: ...
@overload
def plan(
    scenario: AnyScenario,
    forecast: Forecast | None = None,
    *,
    use_cache: bool = True,
    progress: Progress = silent,
) -> AnyResult: ...
def plan(
    scenario: AnyScenario,
    forecast: Forecast | None = None,
    *,
    use_cache: bool = True,
    progress: Progress = silent,
) -> AnyResult:
    """Find the best voyage. Raises InputError for input that is wrong, and NoPlanError if there is none.

    `progress` is called with a stage and the share of it done; an exception that it raises cancels.
    StopSearch ends a fleet's search with its best so far.
    """
    started_s = time.perf_counter()
    scenario = settled(scenario, forecast)

    def compute() -> AnyResult:
        with on_compile(lambda: progress(COMPILING, 0.0)):
            solve = _posed(scenario, forecast, use_cache, progress)
            with loading_clock() as loading_s:
                solving_s = time.perf_counter()
                result = solve()
                return result.model_copy(update={"solve_s": time.perf_counter() - solving_s - loading_s()})

    result, found = (
        remembered(plan_key(scenario, forecast), _STORED[scenario.kind], compute, _is_whole)
        if use_cache
        else (compute(), False)
    )
    from_cache = {"cached": True, "solve_s": time.perf_counter() - started_s} if found else {}
    return result.model_copy(
        update={"warnings": [*age_cautions(result.forecast), *result.warnings], **from_cache}
    )


def _is_whole(result: AnyResult) -> bool:
    """A search that was stopped is not the answer to its scenario."""
    return not (isinstance(result, FleetResult) and result.search.ended_by == "stopped")


def _posed(
    scenario: AnyScenario, forecast: Forecast | None, use_cache: bool, progress: Progress
) -> Callable[[], AnyResult]:
    """Read the coast and the weather, and give the solve that is then left."""
    if isinstance(scenario, Passage):
        progress("Finding the shortest sea path, and the weather round it", 0.0)
        from routing.passage import planner, problem  # a supply run starts sooner without their kernels

        return partial(planner.solve, problem.pose(scenario, forecast, use_cache), progress)
    progress("Reading the weather along the legs", 0.0)
    if isinstance(scenario, Fleet):
        from routing.fleet.planner import solve as share
        from routing.fleet.problem import pose as pose_fleet

        return partial(share, pose_fleet(scenario, forecast, use_cache), progress)
    run = pose(scenario, forecast, use_cache)
    run.weather.read_members(progress)
    return partial(solve, run, progress)


def settled(scenario: Keys, forecast: Forecast | None) -> Keys:
    """The scenario with its departure filled in, so that it no longer depends on the clock."""
    return scenario.model_copy(update={"depart": earliest_departure(scenario, forecast)})


def plan_key(scenario: AnyScenario, forecast: Forecast | None) -> str:
    """Stands for every input. A scenario holds its vessel; a forecast's id is its content."""
    return cache_key("plan", scenario.model_dump_json(), forecast.info.model_dump_json() if forecast else "")
