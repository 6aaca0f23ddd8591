"""Hands the voyage shown to others."""

from typing import Any

from dash import Dash, State

from components.editor.draft import Draft
from components.pages.supply.answer import BEST, answer_to
from components.pages.supply.ids import EDITOR, HAND_OVER
from routing.result import Plan, Result


def register(app: Dash) -> None:
    """Connect the downloads and publishing."""
    HAND_OVER.register(app, _shown, State(EDITOR.draft, "data"), State(EDITOR.shown, "data"))


def _shown(request: Any, pick: str | None) -> tuple[Result, Plan]:
    answer = answer_to(Draft.model_validate(request))
    return answer.result, answer.voyage(pick or BEST)
