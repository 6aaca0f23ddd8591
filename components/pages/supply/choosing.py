"""Callbacks of the side panel: from its controls to a request."""

from typing import Any

from dash import Dash, Input, Output, State, no_update

from components import widgets
from components.pages.supply.answer import Request
from components.pages.supply.ids import Id
from components.pages.supply.layout import forecast_options, scenario_options
from routing.clock import typed_time
from routing.errors import InputError
from routing.supply import scenario_library
from routing.supply.scenario import Scenario
from routing.supply.scenario_files import build_scenario
from routing.weather import library

_KEYS = (Id.DEPART, Id.DEPART_LATEST, Id.OBJECTIVE, Id.SPEED_MODE, Id.RISK)


def register(app: Dash) -> None:
    """Connect the side panel."""

    @app.callback(
        output={"hint": Output(Id.DEPART_HINT, "children"), **{key: Output(key, "value") for key in _KEYS}},
        inputs={"name": Input(Id.SCENARIO, "value")},
    )
    def show_scenario(name: str) -> dict[str, str]:
        try:
            scenario = build_scenario(scenario_library.read_tables(name), name)
        except InputError:  # planning it will say why
            return {"hint": ""} | {key: Scenario.model_fields[key].default or "" for key in _KEYS}
        return {
            "hint": f"YYYY-MM-DD hh:mm, {scenario.timezone}",
            **{key: getattr(scenario, key) for key in _KEYS},
            **{key: typed_time(getattr(scenario, key), scenario.zone) for key in _KEYS[:2]},
        }

    @app.callback(
        output=Output(Id.REQUEST, "data"),
        inputs={
            "scenario": Input(Id.SCENARIO, "value"),
            "forecast": Input(Id.FORECAST, "value"),
            "keys": {key: Input(key, "value") for key in _KEYS},
        },
    )
    def make_request(scenario: str, forecast: str, keys: dict[str, str | None]) -> dict[str, Any]:
        overrides = {key: (value or "").strip() for key, value in keys.items()}
        return Request(scenario=scenario, forecast=forecast, overrides=overrides).model_dump()

    @app.callback(
        Output(Id.SCENARIO, "options"),
        Output(Id.SCENARIO, "value"),
        Output(Id.UPLOAD_PROBLEM, "children", allow_duplicate=True),
        Input(Id.SCENARIO_UPLOAD, "contents"),
        State(Id.SCENARIO_UPLOAD, "filename"),
        prevent_initial_call=True,
    )
    def upload_scenario(contents: str, filename: str) -> tuple[Any, ...]:
        try:
            name = scenario_library.add_file(filename, widgets.uploaded_bytes(contents))
        except InputError as error:
            return no_update, no_update, widgets.problem(str(error))
        return widgets.as_options(scenario_options()), name, None

    @app.callback(
        Output(Id.FORECAST, "options"),
        Output(Id.FORECAST, "value"),
        Output(Id.UPLOAD_PROBLEM, "children", allow_duplicate=True),
        Input(Id.FORECAST_UPLOAD, "contents"),
        State(Id.FORECAST_UPLOAD, "filename"),
        prevent_initial_call=True,
    )
    def upload_forecast(contents: list[str], filenames: list[str]) -> tuple[Any, ...]:
        try:
            name = library.add_files(dict(zip(filenames, map(widgets.uploaded_bytes, contents), strict=True)))
        except InputError as error:
            return no_update, no_update, widgets.problem(str(error))
        return widgets.as_options(forecast_options()), name, None
