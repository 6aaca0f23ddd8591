"""The ids of the fleet page."""

from enum import StrEnum

from components.editor.panel import EditorPanel
from components.hand_over import HandOver
from components.map.panel import CRANE_KEYS, MapPanel
from components.waiting import Waiting


class Id(StrEnum):
    """Its panels."""

    RESULTS = "fleet-results"
    ANSWER = "fleet-answer"
    FIGURES = "fleet-figures"
    CHOICE = "fleet-choice"
    BY_VESSEL = "fleet-by-vessel"
    BY_RIG = "fleet-by-rig"
    WARNINGS = "fleet-warnings"
    POSTPONED = "fleet-postponed"
    VESSELS = "fleet-vessels"
    STOPS = "fleet-stops"
    LEGS = "fleet-legs"


MAP = MapPanel("fleet-map", "Lowest crane limit", CRANE_KEYS)
EDITOR = EditorPanel("fleet", MAP)
HAND_OVER = HandOver("fleet")
PLANNING = Waiting("fleet-planning")
