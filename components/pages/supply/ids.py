"""The ids of the supply page."""

from enum import StrEnum, auto

from components.map.panel import MapPanel


class Id(StrEnum):
    """Each is its own name in lower case."""

    SCENARIO = auto()
    SCENARIO_UPLOAD = auto()
    FORECAST = auto()
    FORECAST_UPLOAD = auto()
    UPLOAD_PROBLEM = auto()
    DEPART = auto()
    DEPART_HINT = auto()
    OBJECTIVE = auto()
    SPEED_MODE = auto()

    PAGE_KEY = auto()
    REQUEST = auto()
    SHOWN = auto()
    POLL = auto()
    STATUS = auto()
    RESULTS = auto()

    ANSWER = auto()
    BACK_TO_BEST = auto()
    FIGURES = auto()
    WARNINGS = auto()
    GANTT = auto()
    PARETO = auto()
    SEARCH = auto()
    ROUTES = auto()
    PROFILE = auto()
    LEGS = auto()


MAP = MapPanel("map")
