"""The supply page, empty. Callbacks fill it."""

from dash import dcc, html

from components import widgets
from components.pages.supply.answer import NO_FORECAST, Request
from components.pages.supply.ids import COMPARING, MAP, PLANNING, REPLANNING, Id
from routing.exchange.summary import OBJECTIVE_NAMES, SPEED_MODE_NAMES
from routing.supply import scenario_library
from routing.weather import library

_RISKS = {"mean": "Its mean", "p90": "Its P90: a bad day"}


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
    stores = [dcc.Store(id=name) for name in (Id.REQUEST, Id.PICK, Id.SHOWN)]
    main = html.Main([PLANNING.layout("floating"), _results()])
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
            widgets.field(
                "Latest departure",
                dcc.Input(id=Id.DEPART_LATEST, type="text", debounce=True, placeholder="No later"),
            ),
            widgets.field("Objective", widgets.choice(Id.OBJECTIVE, OBJECTIVE_NAMES, None)),
            widgets.field("Speed", widgets.choice(Id.SPEED_MODE, SPEED_MODE_NAMES, None)),
            widgets.field("Rank an ensemble by", widgets.choice(Id.RISK, _RISKS, None)),
        ],
        className="side-panel",
    )


def _results() -> html.Div:
    return html.Div(
        [
            html.Div(id=Id.ANSWER, className="answer"),
            html.Div(id=Id.FIGURES, className="figures"),
            html.Div(
                [
                    html.Section(
                        MAP.map(), className="card map-card", **widgets.attributes(aria_label="Map")
                    ),
                    widgets.card(
                        "Schedule",
                        [
                            html.Div(id=Id.GANTT_KEYS, className="legend"),
                            widgets.graph(Id.GANTT, follows_time=True),
                        ],
                        "schedule-card",
                    ),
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
                    widgets.card("Where the saving comes from", html.Div(id=Id.SAVINGS), "fitted"),
                    widgets.card("How sure it is", html.Div(id=Id.CERTAINTY), "fitted"),
                    html.Div(id=Id.DEPARTURES, className="wide optional"),
                    widgets.card("Along the voyage", widgets.graph(Id.PROFILE, follows_time=True), "wide"),
                    widgets.card("Legs and stops", html.Div(id=Id.LEGS), "wide fitted"),
                    _models_card(),
                    _underway_card(),
                ],
                className="details",
            ),
        ],
        id=Id.RESULTS,
        className="results empty",
    )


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
