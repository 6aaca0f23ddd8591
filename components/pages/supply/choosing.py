"""Callbacks of the side panel: from its controls to a request."""

from datetime import datetime
from typing import Any

from dash import Dash, Input, Output, State, no_update

from components import widgets
from components.pages.supply.answer import Request
from components.pages.supply.ids import Id
from components.pages.supply.layout import forecast_options, scenario_options
from routing.errors import InputError
from routing.supply import scenario_library
from routing.supply.scenario import Scenario
from routing.supply.scenario_files import build_scenario
from routing.weather import library


def register(app: Dash) -> None:
    """Connect the side panel."""

    @app.callback(
        Output(Id.DEPART, "value"),
        Output(Id.DEPART_HINT, "children"),
        Output(Id.OBJECTIVE, "value"),
        Output(Id.SPEED_MODE, "value"),
        Input(Id.SCENARIO, "value"),
    )
    def show_scenario(name: str) -> tuple[str, str, str, str]:
        try:
            scenario = build_scenario(scenario_library.read_tables(name), name)
        except InputError:  # planning it will say why
            return "", "", *(Scenario.model_fields[key].default for key in ("objective", "speed_mode"))  # type: ignore[return-value]
        hint = f"YYYY-MM-DD hh:mm, {scenario.timezone}"
        return _local(scenario.depart, scenario), hint, scenario.objective, scenario.speed_mode

    @app.callback(
        Output(Id.REQUEST, "data"),
        Input(Id.SCENARIO, "value"),
        Input(Id.FORECAST, "value"),
        Input(Id.DEPART, "value"),
        Input(Id.OBJECTIVE, "value"),
        Input(Id.SPEED_MODE, "value"),
    )
    def make_request(
        scenario: str, forecast: str, depart: str | None, objective: str, mode: str
    ) -> dict[str, Any]:
        overrides = {"depart": (depart or "").strip(), "objective": objective, "speed_mode": mode}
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


def _local(moment: datetime | None, scenario: Scenario) -> str:
    if moment is None:
        return ""
    local = moment.astimezone(scenario.zone)
    repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    return (local if repeated else local.replace(tzinfo=None)).isoformat(
        " ", "seconds" if local.second else "minutes"
    )
