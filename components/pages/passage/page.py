"""The passage page, empty. Callbacks fill it."""

from dash import Dash, html

from components import widgets
from components.pages.passage import chart, showing
from components.pages.passage.answer import PassageAnswer
from components.pages.passage.ids import EDITOR, HAND_OVER, MAP, PLANNING, Id
from components.plan_page import PlanPage

_PAGE = PlanPage(
    PassageAnswer,
    EDITOR,
    PLANNING,
    HAND_OVER,
    Id.RESULTS,
    (Id.FRONT,),
    showing.of_the_result,
    showing.of_a_voyage,
    chart.without_a_plan,
)


def layout() -> html.Div:
    """Made anew for each visit, so that the lists are today's."""
    stage = [
        MAP.card(),
        html.Section(
            id=Id.WARNINGS, className="card cautions", tabIndex=0, **widgets.attributes(aria_label="Warnings")
        ),
        MAP.time_bar(HAND_OVER.layout()),
    ]
    details = [
        widgets.card("Along the way", widgets.graph(Id.CONDITIONS, follows_time=True), "wide conditions"),
        widgets.card(
            "Arrival against fuel",
            [widgets.graph(Id.FRONT), html.P(id=Id.FRONT_NOTE, className="hint")],
            "front",
            "Click a point to see that plan",
        ),
        html.Div(
            [
                widgets.card("How sure it is", html.Div(id=Id.CERTAINTY)),
                widgets.card("Heavy-weather hazards", html.Div(id=Id.HAZARDS), hint="MSC.1/Circ.1228"),
            ],
            className="stacked",
        ),
        widgets.card("Methods side by side", html.Div(id=Id.METHODS), "wide fitted"),
        html.Div(id=Id.COST_BENEFIT, className="wide optional"),
        widgets.card("Legs", html.Div(id=Id.LEGS), "wide fitted", "Great circles"),
    ]
    return _PAGE.layout(
        [
            html.Div(id=Id.ANSWER, className="answer"),
            html.Div(id=Id.FIGURES, className="figures"),
            html.Div(stage, className="stage"),
            html.Div(details, className="details"),
        ]
    )


def register(app: Dash) -> None:
    """Connect its parts."""
    _PAGE.register(app)
