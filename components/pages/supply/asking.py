"""Callbacks of the questions that are answered on demand: other forecasts, models, and replanning."""

from datetime import timedelta
from typing import Any

from dash import Dash, Input, Output, State, ctx, html, no_update

from components import jobs, widgets
from components.answers import BEST
from components.editor.draft import NO_FORECAST, Draft
from components.editor.routes import forecast_options
from components.pages.supply.answer import SupplyAnswer
from components.pages.supply.ids import COMPARING, EDITOR, MAP, REPLANNING, TRYING_FORECASTS, Id
from components.waiting import Task
from routing import studies
from routing.clock import parse_instant, typed_time
from routing.errors import InputError
from routing.exchange import schedule, study_words
from routing.forecast_trials import try_forecasts
from routing.geo.position import format_position, parse_position
from routing.progress import Progress
from routing.result import ModelComparison, Replan
from routing.scenario_files import of_kind
from routing.supply.scenario import Scenario
from routing.supply.underway import Underway
from routing.weather import library


def register(app: Dash) -> None:
    """Connect the cards."""

    @app.callback(
        output={
            "waiting": TRYING_FORECASTS.outputs,
            "table": Output(Id.FORECASTS, "children"),
            "options": Output(Id.OTHER_FORECASTS, "options"),
        },
        inputs={
            "_clicks": Input(Id.COMPARE_FORECASTS, "n_clicks"),
            "request": Input(EDITOR.draft, "data"),
            "waiting": TRYING_FORECASTS.inputs,
        },
        state={"page": TRYING_FORECASTS.state, "others": State(Id.OTHER_FORECASTS, "value")},
        prevent_initial_call=True,
    )
    def compare_forecasts(_clicks: int, request: Any, waiting: Any, page: str, others: Any) -> dict[str, Any]:
        draft = Draft.model_validate(request)
        if ctx.triggered_id == EDITOR.draft:
            options = {k: v for k, v in forecast_options().items() if k not in (draft.forecast, NO_FORECAST)}
            return {
                "waiting": TRYING_FORECASTS.drop(page),
                "table": None,
                "options": widgets.as_options(options),
            }
        rows, _, shown = TRYING_FORECASTS.follow(_in_forecasts(draft, others or []), page, waiting)
        table = widgets.table(study_words.FORECAST_HEADINGS, rows, 3, "wrapping") if rows else None
        return {"waiting": shown, "table": table, "options": no_update}

    @app.callback(
        output={"waiting": COMPARING.outputs, "models": Output(Id.MODELS, "children")},
        inputs={
            "_clicks": Input(Id.COMPARE_MODELS, "n_clicks"),
            "request": Input(EDITOR.draft, "data"),
            "waiting": COMPARING.inputs,
        },
        state={"page": COMPARING.state},
        prevent_initial_call=True,
    )
    def compare_models(_clicks: int, request: Any, waiting: Any, page: str) -> dict[str, Any]:
        if ctx.triggered_id == EDITOR.draft:
            return {"waiting": COMPARING.drop(page), "models": None}
        asked = Draft.model_validate(request)
        task = Task(
            ("models", asked.key()),
            lambda progress: studies.compare(
                of_kind(Scenario, asked.scenario()), asked.open_forecast(), progress=progress
            ),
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
        Input(EDITOR.shown, "data"),
        State(EDITOR.draft, "data"),
        State(MAP.part("time"), "value"),
        prevent_initial_call=True,
    )
    def fill_form(_clicks: int, pick: str, request: Any, at_h: float) -> tuple[Any, ...]:
        draft, forecasts = Draft.model_validate(request), widgets.as_options(forecast_options())
        answer = jobs.value_of(draft.key())
        if answer is None:
            return (no_update,) * 6
        plan, names = answer.voyage(pick), [stop.name for stop in answer.scenario.stops]
        if ctx.triggered_id == EDITOR.shown:
            return no_update, no_update, names, plan.order, forecasts, answer.forecast_name
        time = answer.result.settings.depart + timedelta(hours=at_h)
        now = Underway.as_planned(plan, max(min(time, plan.arrive - timedelta(minutes=1)), plan.depart))
        position = format_position(float(now.lat), float(now.lon), 4)
        time_words = now.time if isinstance(now.time, str) else typed_time(now.time, draft.zone)
        return time_words, position, names, list(now.stops_left), forecasts, no_update

    @app.callback(
        output={"waiting": REPLANNING.outputs, "advice": Output(Id.ADVICE, "children")},
        inputs={
            "_clicks": Input(Id.REPLAN, "n_clicks"),
            "pick": Input(EDITOR.shown, "data"),
            "waiting": REPLANNING.inputs,
        },
        state={
            "page": REPLANNING.state,
            "request": State(EDITOR.draft, "data"),
            "form": [
                State(name, "value") for name in (Id.NOW, Id.POSITION, Id.STOPS_LEFT, Id.NEWER_FORECAST)
            ],
        },
        prevent_initial_call=True,
    )
    def replan(_clicks: int, pick: str, waiting: Any, page: str, request: Any, form: Any) -> dict[str, Any]:
        if ctx.triggered_id == EDITOR.shown:
            return {"waiting": REPLANNING.drop(page), "advice": None}
        task = _replanning(Draft.model_validate(request), pick or BEST, *form)
        found, _, shown = REPLANNING.follow(task, page, waiting)
        return {
            "waiting": shown,
            "advice": _advice(found, str(Draft.model_validate(request).zone)) if found else None,
        }


def _in_forecasts(draft: Draft, others: list[str]) -> Task[list[tuple[str, ...]]]:
    names = [name for name in dict.fromkeys([draft.forecast, *others]) if name != NO_FORECAST]

    def work(progress: Progress) -> list[tuple[str, ...]]:
        if len(names) < 2:
            raise InputError("Choose another forecast to compare with. The Forecasts page fetches more.")
        scenario = of_kind(Scenario, draft.model_copy(update={"forecast": names[0]}).scenario())
        return study_words.forecast_rows(
            try_forecasts(scenario, [*map(library.open_forecast, names)], progress)
        )

    return Task(("forecasts", draft.key(), *map(library.state_of, names)), work)


def _replanning(
    request: Draft, pick: str, time: str | None, position: str | None, left: list[str] | None, newer: str
) -> Task[Replan]:
    def work(progress: Progress) -> Replan:
        if not (time and position):
            raise InputError("Give the time and the position, or take them from the time slider.")
        try:
            underway = Underway(
                *parse_position(position), parse_instant(time, request.zone), tuple(left or ())
            )
        except ValueError as error:
            raise InputError(f"Under way: {error}.") from None
        answer = SupplyAnswer.task(request).work(progress)
        forecast = None if newer == NO_FORECAST else library.open_forecast(newer)
        return studies.replan(answer.scenario, forecast, underway, answer.voyage(pick), progress=progress)

    return Task((request.key(), pick, time, position, repr(left), library.state_of(newer)), work)


def _models(comparison: ModelComparison) -> widgets.Children:
    headings, *rows = study_words.model_table(comparison)
    notes = " ".join([study_words.MODEL_KEY, *comparison.warnings])
    return [widgets.table(headings, rows, 2, "wrapping"), html.P(notes, className="prose hint")]


def _advice(replan: Replan, timezone: str) -> widgets.Children:
    result = replan.change.shown_in(timezone)
    replan = replan.model_copy(update={"change": result})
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
