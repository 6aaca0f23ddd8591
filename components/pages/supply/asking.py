"""Callbacks of the questions that are answered on demand: weather models, and replanning under way."""

from datetime import timedelta
from typing import Any

from dash import Dash, Input, Output, State, ctx, html, no_update

from components import jobs, widgets
from components.pages.supply.answer import BEST, NO_FORECAST, Request, task_for
from components.pages.supply.ids import COMPARING, MAP, REPLANNING, Id
from components.waiting import Task
from routing import studies
from routing.clock import typed_time
from routing.errors import InputError
from routing.exchange import schedule, study_words
from routing.geo.position import format_position, parse_position
from routing.progress import Progress
from routing.result import ModelComparison, Replan
from routing.supply.underway import Underway
from routing.weather import library


def register(app: Dash) -> None:
    """Connect both cards."""

    @app.callback(
        output={"waiting": COMPARING.outputs, "models": Output(Id.MODELS, "children")},
        inputs={
            "_clicks": Input(Id.COMPARE_MODELS, "n_clicks"),
            "request": Input(Id.REQUEST, "data"),
            "waiting": COMPARING.inputs,
        },
        state={"page": COMPARING.state},
        prevent_initial_call=True,
    )
    def compare_models(_clicks: int, request: Any, waiting: Any, page: str) -> dict[str, Any]:
        if ctx.triggered_id == Id.REQUEST:
            return {"waiting": COMPARING.drop(page), "models": None}
        asked = Request.model_validate(request)
        task = Task(
            ("models", asked.key()), lambda progress: studies.compare(*asked.inputs(), progress=progress)
        )
        found, _, shown = COMPARING.follow(task, page, waiting)
        return {"waiting": shown, "models": _models(found) if found else None}

    @app.callback(
        Output(Id.NOW, "value"),
        Output(Id.POSITION, "value"),
        Output(Id.STOPS_LEFT, "options"),
        Output(Id.STOPS_LEFT, "value"),
        Output(Id.NEWER_FORECAST, "options"),
        Output(Id.NEWER_FORECAST, "value"),
        Input(Id.TAKE_FROM_MAP, "n_clicks"),
        Input(Id.SHOWN, "data"),
        State(Id.REQUEST, "data"),
        State(MAP.part("time"), "value"),
        State(Id.FORECAST, "options"),
        prevent_initial_call=True,
    )
    def fill_form(_clicks: int, pick: str, request: Any, at_h: float, forecasts: Any) -> tuple[Any, ...]:
        answer = jobs.value_of(task_for(Request.model_validate(request)).key)
        if answer is None:
            return (no_update,) * 6
        plan, names = answer.voyage(pick), [stop.name for stop in answer.scenario.stops]
        if ctx.triggered_id == Id.SHOWN:
            return no_update, no_update, names, plan.order, forecasts, answer.request.forecast
        time = answer.result.settings.depart + timedelta(hours=at_h)
        now = Underway.as_planned(plan, max(min(time, plan.arrive - timedelta(minutes=1)), plan.depart))
        position = format_position(float(now.lat), float(now.lon), 4)
        time_words = now.time if isinstance(now.time, str) else typed_time(now.time, answer.scenario.zone)
        return time_words, position, names, list(now.stops_left), forecasts, no_update

    @app.callback(
        output={"waiting": REPLANNING.outputs, "advice": Output(Id.ADVICE, "children")},
        inputs={
            "_clicks": Input(Id.REPLAN, "n_clicks"),
            "pick": Input(Id.SHOWN, "data"),
            "waiting": REPLANNING.inputs,
        },
        state={
            "page": REPLANNING.state,
            "request": State(Id.REQUEST, "data"),
            "form": [
                State(name, "value") for name in (Id.NOW, Id.POSITION, Id.STOPS_LEFT, Id.NEWER_FORECAST)
            ],
        },
        prevent_initial_call=True,
    )
    def replan(_clicks: int, pick: str, waiting: Any, page: str, request: Any, form: Any) -> dict[str, Any]:
        if ctx.triggered_id == Id.SHOWN:
            return {"waiting": REPLANNING.drop(page), "advice": None}
        task = _replanning(Request.model_validate(request), pick or BEST, *form)
        found, _, shown = REPLANNING.follow(task, page, waiting)
        return {"waiting": shown, "advice": _advice(found) if found else None}


def _replanning(
    request: Request, pick: str, time: str | None, position: str | None, left: list[str] | None, newer: str
) -> Task[Replan]:
    def work(progress: Progress) -> Replan:
        if not (time and position):
            raise InputError("Give the time and the position, or take them from the time slider.")
        try:
            underway = Underway(*parse_position(position), time, tuple(left or ()))
        except ValueError as error:
            raise InputError(f"Position: {error}.") from None
        answer = task_for(request).work(progress)
        forecast = None if newer == NO_FORECAST else library.open_forecast(newer)
        return studies.replan(answer.scenario, forecast, underway, answer.voyage(pick), progress=progress)

    return Task((request.key(), pick, time, position, repr(left), library.state_of(newer)), work)


def _models(comparison: ModelComparison) -> widgets.Children:
    headings, *rows = study_words.model_table(comparison)
    notes = " ".join([study_words.MODEL_KEY, *comparison.warnings])
    return [widgets.table(headings, rows, 2, "wrapping"), html.P(notes, className="prose hint")]


def _advice(replan: Replan) -> widgets.Children:
    result = replan.change
    advised = replan.keep if replan.keep and replan.advice == "keep" else result.best
    return [
        html.P(html.Strong(study_words.advice(replan)), className="prose", role="status"),
        widgets.table(study_words.REPLAN_HEADINGS, study_words.replan_rows(replan), 3, "wrapping"),
        widgets.table(schedule.HEADINGS, schedule.schedule_rows(advised, result), schedule.TEXT_COLUMNS),
        html.P(
            [*widgets.forecast_label(result.forecast), ". ", " ".join(result.warnings)],
            className="prose hint",
        ),
    ]
