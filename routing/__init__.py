"""Seaward's routing engine. The names here are its public interface; all else may change."""

from routing.errors import InputError, NoPlanError, SeawardError
from routing.planning import plan
from routing.result import Plan, Result
from routing.studies import compare, replan
from routing.supply.scenario import Scenario
from routing.supply.scenario_files import load_scenario
from routing.supply.underway import Underway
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
    "Underway",
    "__version__",
    "compare",
    "load_forecast",
    "load_scenario",
    "plan",
    "replan",
]
