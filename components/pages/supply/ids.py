"""The ids of the supply page."""

from enum import StrEnum, auto

from components.editor.panel import EditorPanel
from components.hand_over import HandOver
from components.map.panel import CRANE_KEYS, MapPanel
from components.waiting import Waiting


class Id(StrEnum):
    """Each is its own name in lower case."""

    RESULTS = auto()

    STORY = auto()
    PIN = auto()
    PINS = auto()
    PINNED = auto()
    HAND_ORDER = auto()
    PIN_ORDER = auto()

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

    OTHER_FORECASTS = auto()
    COMPARE_FORECASTS = auto()
    FORECASTS = auto()
    COMPARE_MODELS = auto()
    MODELS = auto()
    NOW = auto()
    POSITION = auto()
    STOPS_LEFT = auto()
    NEWER_FORECAST = auto()
    TAKE_FROM_MAP = auto()
    REPLAN = auto()
    ADVICE = auto()


MAP = MapPanel("map", "Crane limit", (*CRANE_KEYS, ("baseline", "Baseline")))
EDITOR = EditorPanel("supply", MAP)
HAND_MAKING = Waiting("hand-making")
HAND_OVER = HandOver("supply")
TRYING_FORECASTS = Waiting("trying-forecasts")
PLANNING, COMPARING, REPLANNING = Waiting("planning"), Waiting("comparing"), Waiting("replanning")
