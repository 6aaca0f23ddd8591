"""Seaward's routing engine. The names here are its public interface; all else may change."""

import importlib
from typing import TYPE_CHECKING

from routing.errors import InputError, NoPlanError, SeawardError
from routing.progress import StopSearch
from routing.version import __version__

if TYPE_CHECKING:
    from routing.fleet.result import FleetResult
    from routing.fleet.scenario import Fleet
    from routing.hindcasts.result import Hindcast
    from routing.hindcasts.study import hindcast
    from routing.passage.result import PassageResult
    from routing.passage.scenario import Passage
    from routing.planning import plan
    from routing.result import Plan, Result
    from routing.scenario_files import load_scenario
    from routing.studies import compare, replan
    from routing.supply.scenario import Scenario
    from routing.supply.underway import Underway
    from routing.weather.forecast import Forecast, load_forecast

__all__ = [
    "Fleet",
    "FleetResult",
    "Forecast",
    "Hindcast",
    "InputError",
    "NoPlanError",
    "Passage",
    "PassageResult",
    "Plan",
    "Result",
    "Scenario",
    "SeawardError",
    "StopSearch",
    "Underway",
    "__version__",
    "compare",
    "hindcast",
    "load_forecast",
    "load_scenario",
    "plan",
    "replan",
]

# The engine takes over a second to import, so each name is fetched when first used.
_HOMES = {
    "Fleet": "fleet.scenario",
    "FleetResult": "fleet.result",
    "Forecast": "weather.forecast",
    "Hindcast": "hindcasts.result",
    "Passage": "passage.scenario",
    "PassageResult": "passage.result",
    "Plan": "result",
    "Result": "result",
    "Scenario": "supply.scenario",
    "Underway": "supply.underway",
    "compare": "studies",
    "hindcast": "hindcasts.study",
    "load_forecast": "weather.forecast",
    "load_scenario": "scenario_files",
    "plan": "planning",
    "replan": "studies",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'routing' has no attribute {name!r}")
        return getattr(importlib.import_module(f"routing.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
