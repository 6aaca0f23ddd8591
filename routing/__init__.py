"""Seaward's routing engine. The names here are its public interface; all else may change."""

from routing.errors import InputError, NoPlanError, SeawardError
from routing.planning import plan
from routing.result import Plan, Result
from routing.supply.scenario import Scenario
from routing.supply.scenario_files import load_scenario
from routing.version import __version__
from routing.weather.forecast import Forecast, load_forecast

__all__ = [
    "Forecast",
    "InputError",
    "NoPlanError",
    "Plan",
    "Result",
    "Scenario",
    "SeawardError",
    "__version__",
    "load_forecast",
    "load_scenario",
    "plan",
]
