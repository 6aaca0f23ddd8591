"""The supply page."""

from dash import Dash, html

from components.pages.supply import asking, pins, showing
from components.pages.supply.answer import SupplyAnswer
from components.pages.supply.ids import EDITOR, HAND_OVER, PLANNING, Id
from components.pages.supply.layout import results
from components.plan_page import PlanPage, places_alone

_PAGE = PlanPage(
    SupplyAnswer,
    EDITOR,
    PLANNING,
    HAND_OVER,
    Id.RESULTS,
    (Id.PARETO, Id.ROUTES),
    showing.of_the_result,
    showing.of_a_voyage,
    places_alone,
)


def layout() -> html.Div:
    """Made anew for each visit, so that the lists are today's."""
    return _PAGE.layout(results())


def register(app: Dash) -> None:
    """Connect its parts."""
    for part in (_PAGE, pins, asking):
        part.register(app)
