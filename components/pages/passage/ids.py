"""The ids of the passage page."""

from enum import StrEnum

from components.editor.panel import EditorPanel
from components.hand_over import HandOver
from components.map.panel import MapPanel
from components.waiting import Waiting


class Id(StrEnum):
    """Its panels."""

    RESULTS = "passage-results"
    ANSWER = "passage-answer"
    FIGURES = "passage-figures"
    WARNINGS = "passage-warnings"
    CONDITIONS = "passage-conditions"
    FRONT = "passage-front"
    FRONT_NOTE = "passage-front-note"
    CERTAINTY = "passage-certainty"
    METHODS = "passage-methods"
    HAZARDS = "passage-hazards"
    COST_BENEFIT = "passage-cost-benefit"
    LEGS = "passage-legs"


MAP = MapPanel("passage-map", "Wave limit", has_world=True)
EDITOR = EditorPanel("passage", MAP)
HAND_OVER = HandOver("passage")
PLANNING = Waiting("passage-planning")
