"""The supply page, empty. Callbacks fill it."""

import secrets

from dash import dcc, html

from components import widgets
from components.pages.supply.answer import NO_FORECAST, Request
from components.pages.supply.ids import MAP, Id
from routing.exchange.summary import OBJECTIVE_NAMES, SPEED_MODE_NAMES
from routing.supply import scenario_library
from routing.weather import library


def scenario_options() -> dict[str, str]:
    """The scenarios to choose from."""
    return {name: widgets.library_label(name) for name in scenario_library.entries()}


def forecast_options() -> dict[str, str]:
    """The forecasts to choose from."""
    return {name: widgets.library_label(name) for name in library.entries()} | {
        NO_FORECAST: "None: calm water"
    }


def layout() -> html.Div:
    """Made anew for each visit, so that the lists are today's."""
    stores = [
        dcc.Store(id=Id.PAGE_KEY, data=secrets.token_hex(8)),
        dcc.Store(id=Id.REQUEST),
        dcc.Store(id=Id.SHOWN),
        dcc.Interval(id=Id.POLL, interval=500, disabled=True),
    ]
    main = html.Main([html.Div(id=Id.STATUS, className="status"), _results()])
    return html.Div([_side_panel(), main, *stores], className="workspace")


def _side_panel() -> html.Aside:
    start = Request()
    return html.Aside(
        [
            widgets.field(
                "Scenario",
                widgets.choice(Id.SCENARIO, scenario_options(), start.scenario),
                widgets.upload(Id.SCENARIO_UPLOAD, "Upload a scenario…"),
            ),
            widgets.field(
                "Forecast",
                widgets.choice(Id.FORECAST, forecast_options(), start.forecast),
                widgets.upload(Id.FORECAST_UPLOAD, "Upload GRIB or NetCDF…", multiple=True),
            ),
            html.Div(id=Id.UPLOAD_PROBLEM),
            widgets.field(
                "Departure",
                dcc.Input(id=Id.DEPART, type="text", debounce=True, placeholder="At the forecast's start"),
                html.Span(id=Id.DEPART_HINT, className="hint"),
            ),
            widgets.field("Objective", widgets.choice(Id.OBJECTIVE, OBJECTIVE_NAMES, None)),
            widgets.field("Speed", widgets.choice(Id.SPEED_MODE, SPEED_MODE_NAMES, None)),
        ],
        className="side-panel",
    )


def _results() -> html.Div:
    back = html.Button("Back to the best plan", id=Id.BACK_TO_BEST, className="button", hidden=True)
    return html.Div(
        [
            html.Div([html.Div(id=Id.ANSWER, className="answer"), back], className="answer-row"),
            html.Div(id=Id.FIGURES, className="figures"),
            html.Div(
                [
                    html.Section(
                        MAP.map(), className="card map-card", **widgets.attributes(aria_label="Map")
                    ),
                    widgets.card("Schedule", widgets.graph(Id.GANTT, follows_time=True), "schedule-card"),
                    MAP.time_bar(),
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
                    widgets.card("Along the voyage", widgets.graph(Id.PROFILE, follows_time=True), "wide"),
                    widgets.card("Legs and stops", html.Div(id=Id.LEGS), "wide fitted"),
                ],
                className="details",
            ),
        ],
        id=Id.RESULTS,
        className="results empty",
    )
