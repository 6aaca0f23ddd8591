"""The supply page, empty. Callbacks fill it."""

from dash import dcc, html
from dash.development.base_component import Component

from components import widgets
from components.editor.routes import forecast_options
from components.pages.supply import pins
from components.pages.supply.ids import (
    COMPARING,
    HAND_OVER,
    MAP,
    REPLANNING,
    TRYING_FORECASTS,
    Id,
)


def _forecasts_card() -> html.Section:
    ask = [
        widgets.field(
            "Plan the same run in",
            dcc.Dropdown(id=Id.OTHER_FORECASTS, multi=True, placeholder="Other providers or runs"),
        ),
        html.Button("Compare the forecasts", id=Id.COMPARE_FORECASTS, className="button"),
    ]
    parts = [html.Div(ask, className="form-row"), TRYING_FORECASTS.layout(), html.Div(id=Id.FORECASTS)]
    return widgets.card("Other forecasts", parts, "wide fitted")


def results() -> list[Component]:
    """Its panels."""
    return [
        html.Div(id=Id.STORY, className="story"),
        html.Div(
            [
                html.Div(id=Id.ANSWER, className="answer"),
                html.Button("Pin", id=Id.PIN, className="button", title="Keep this voyage to compare with"),
            ],
            className="headline",
        ),
        html.Div(id=Id.FIGURES, className="figures"),
        html.Div(
            [
                MAP.card(),
                widgets.card(
                    "Schedule",
                    [
                        html.Div(id=Id.GANTT_KEYS, className="legend"),
                        widgets.graph(Id.GANTT, follows_time=True),
                    ],
                    "schedule-card",
                ),
                MAP.time_bar(HAND_OVER.layout()),
            ],
            className="stage",
        ),
        html.Ul(id=Id.WARNINGS, className="warnings"),
        html.Div(
            [
                widgets.card(
                    "Trade-off",
                    [widgets.graph(Id.PARETO), html.P(id=Id.SEARCH, className="hint")],
                    hint="Click a point to see that voyage",
                ),
                widgets.card("Routes and their reverses", widgets.graph(Id.ROUTES)),
                widgets.card("Where the saving comes from", html.Div(id=Id.SAVINGS), "fitted"),
                widgets.card("How sure it is", html.Div(id=Id.CERTAINTY), "fitted"),
                html.Div(id=Id.DEPARTURES, className="wide optional"),
                pins.card(),
                widgets.card("Along the voyage", widgets.graph(Id.PROFILE, follows_time=True), "wide"),
                widgets.card("Legs and stops", html.Div(id=Id.LEGS), "wide fitted"),
                _forecasts_card(),
                _models_card(),
                _underway_card(),
            ],
            className="details",
        ),
    ]


def _models_card() -> html.Section:
    ask = html.Div(
        [
            html.P("Plan with simpler models of the weather, and sail each plan with full physics."),
            html.Button("Compare the models", id=Id.COMPARE_MODELS, className="button"),
        ],
        className="form-row",
    )
    return widgets.card("Weather models", [ask, COMPARING.layout(), html.Div(id=Id.MODELS)], "wide fitted")


def _underway_card() -> html.Section:
    form = [
        html.Button("Take from the time slider", id=Id.TAKE_FROM_MAP, className="button"),
        widgets.field("Time", dcc.Input(id=Id.NOW, type="text", placeholder="YYYY-MM-DD hh:mm")),
        widgets.field("Position", dcc.Input(id=Id.POSITION, type="text", placeholder="58 49.4 N 2 36.9 E")),
        widgets.field("Newer forecast", widgets.choice(Id.NEWER_FORECAST, forecast_options(), None)),
    ]
    stops = [
        widgets.field("Stops left, in the present order", dcc.Dropdown(id=Id.STOPS_LEFT, multi=True)),
        html.Button("Replan", id=Id.REPLAN, className="button"),
    ]
    rows = [html.Div(row, className="form-row") for row in (form, stops)]
    return widgets.card(
        "Under way",
        [*rows, REPLANNING.layout(), html.Div(id=Id.ADVICE)],
        "wide fitted",
        "Keep the voyage shown, or change it",
    )
