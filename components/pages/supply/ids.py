"""The ids of the supply page."""

from enum import StrEnum, auto

from components.map.panel import MapPanel
from components.waiting import Waiting


class Id(StrEnum):
    """Each is its own name in lower case."""

    SCENARIO = auto()
    SCENARIO_UPLOAD = auto()
    FORECAST = auto()
    FORECAST_UPLOAD = auto()
    UPLOAD_PROBLEM = auto()
    DEPART = auto()
    DEPART_LATEST = auto()
    DEPART_HINT = auto()
    OBJECTIVE = auto()
    SPEED_MODE = auto()
    RISK = auto()

    REQUEST = auto()
    PICK = auto()
    SHOWN = auto()
    RESULTS = auto()

    ANSWER = auto()
    FIGURES = auto()
    WARNINGS = auto()
    GANTT = auto()
    GANTT_KEYS = auto()
    PARETO = auto()
    SEARCH = auto()
    ROUTES = auto()
    SAVINGS = auto()
    DEPARTURES = auto()
    CERTAINTY = auto()
    PROFILE = auto()
    LEGS = auto()

    COMPARE_MODELS = auto()
    MODELS = auto()
    NOW = auto()
    POSITION = auto()
    STOPS_LEFT = auto()
    NEWER_FORECAST = auto()
    TAKE_FROM_MAP = auto()
    REPLAN = auto()
    ADVICE = auto()


MAP = MapPanel("map")
PLANNING, COMPARING, REPLANNING = Waiting("planning"), Waiting("comparing"), Waiting("replanning")
