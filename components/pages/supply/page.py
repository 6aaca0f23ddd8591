"""The supply page."""

from dash import Dash

from components.pages.supply import asking, handing_over, pins, showing
from components.pages.supply.ids import EDITOR, MAP, PANELS
from components.pages.supply.layout import layout

__all__ = ["layout", "register"]


def register(app: Dash) -> None:
    """Connect its parts."""
    for part in (EDITOR, MAP, PANELS, showing, pins, asking, handing_over):
        part.register(app)
