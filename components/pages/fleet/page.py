"""The fleet page, empty. Callbacks fill it."""

from dash import Dash, html

from components import widgets
from components.pages.fleet import showing
from components.pages.fleet.answer import FleetAnswer
from components.pages.fleet.ids import EDITOR, HAND_OVER, MAP, PLANNING, Id
from components.plan_page import PlanPage, places_alone

_PAGE = PlanPage(
    FleetAnswer,
    EDITOR,
    PLANNING,
    HAND_OVER,
    Id.RESULTS,
    (Id.BY_VESSEL,),
    showing.of_the_result,
    showing.of_a_voyage,
    places_alone,
)
_ACTIVITIES = {"sailing": "Sailing", "waiting": "Waiting", "serving": "Service, with its turn"}


def layout() -> html.Div:
    """Made anew for each visit, so that the lists are today's."""
    by_vessel = [
        html.Div(widgets.legend(_ACTIVITIES), className="legend"),
        widgets.graph(Id.BY_VESSEL, follows_time=True),
    ]
    choice = html.Div(
        id=Id.CHOICE, className="vessel-choice", role="group", **widgets.attributes(aria_label="Voyage")
    )
    stage = [
        MAP.card(),
        widgets.card("By vessel", by_vessel, "schedule-card"),
        MAP.time_bar(choice, HAND_OVER.layout()),
    ]
    details = [
        html.Div(id=Id.POSTPONED, className="wide optional"),
        html.Div(id=Id.BY_RIG, className="wide optional"),
        widgets.card("Voyages", html.Div(id=Id.VESSELS), "wide fitted"),
        html.Div(id=Id.LEGS, className="wide optional"),
        widgets.card("Stops", html.Div(id=Id.STOPS), "wide fitted", "A locked stop stays with its vessel"),
    ]
    return _PAGE.layout(
        [
            html.Div(id=Id.ANSWER, className="answer"),
            html.Div(id=Id.FIGURES, className="figures"),
            html.Div(stage, className="stage"),
            html.Ul(id=Id.WARNINGS, className="warnings"),
            html.Div(details, className="details"),
        ]
    )


def register(app: Dash) -> None:
    """Connect its parts."""
    _PAGE.register(app)
