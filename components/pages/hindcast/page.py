"""The page that sails a scenario through months or years of weather."""

from typing import Any

from dash import Dash, Input, Output, State, ctx, dcc, html, no_update

from components import jobs, widgets
from components.editor.routes import scenario_options
from components.pages.hindcast import showing
from components.pages.hindcast.question import SAMPLE_WEATHER, Question, weather_entries
from components.waiting import Waiting
from routing.exchange.exports import FORMATS
from routing.exchange.hindcast_tables import WRITERS
from routing.ship.vessel import named_vessels
from routing.storage import name_for_title

SAILING = Waiting("hindcast-sailing")
_FIRST_SCENARIO = "sample:mongstad-run.toml"
_INTERVALS = {6: "6 hours", 12: "12 hours", 24: "Day", 72: "3 days", 168: "Week"}
_FIRST_INTERVAL_H = 72
_COMPARISONS = {"nothing": "Nothing", "vessel": "Vessels", "hs_limit_m": "Crane limits"}


def _id(part: str) -> str:
    return f"hindcast-{part.lstrip('.')}"


def layout() -> html.Div:
    """The form beside the results. It opens on the sample year, or on what this tab last chose."""
    exports = [html.Button(FORMATS[suffix], id=_id(suffix), className="button") for suffix in WRITERS]
    top = [
        html.Div(id=_id("answer"), className="answer"),
        html.Div([*exports, dcc.Download(id=_id("download"))], className="hand-over"),
    ]
    results = [
        html.Div(top, className="headline"),
        html.Div(id=_id("export-problem")),
        dcc.RadioItems([], 0, id=_id("shown"), inline=True, className="hindcast-variants"),
        html.Div(id=_id("panels"), className="results"),
    ]
    main = [SAILING.layout("hindcast-waiting"), html.Div(results, id=_id("results"), hidden=True)]
    return html.Div([_form(), html.Main(main), dcc.Store(id=_id("question"))], className="workspace hindcast")


def _form() -> html.Aside:
    kept: dict[str, Any] = {"persistence": True, "persistence_type": "session"}

    def choice(label: str, part: str, options: dict[Any, str], value: Any, hint: Any = None) -> html.Div:
        several = isinstance(value, list)
        control = dcc.Dropdown(
            widgets.as_options(options),
            value,
            id=_id(part),
            multi=several,
            clearable=several,
            searchable=False,
            **kept,
        )
        return widgets.field(label, control, html.Span(hint, className="hint"))

    def typed(label: str, part: str, value: str, hint: str) -> html.Div:
        control = dcc.Input(id=_id(part), type="text", value=value, **kept)
        return widgets.field(label, control, html.Span(hint, className="hint"))

    weather = {name: name for name in weather_entries()} | {SAMPLE_WEATHER: "Synthetic North Sea year"}
    more = ["Add your own on the ", html.A("Forecasts", href="/forecasts"), " page."]
    vessels = {name: name for name in named_vessels()}
    fields = [
        choice("Scenario", "scenario", scenario_options("supply"), _FIRST_SCENARIO),
        choice("Weather", "weather", weather, [SAMPLE_WEATHER], more),
        choice("A departure every", "every_h", _INTERVALS, _FIRST_INTERVAL_H),
        typed("Last departure, UTC", "last", "", "YYYY-MM-DD. Empty: at the weather's end."),
        typed("Home within, h", "within_h", "", "A later voyage fails. Empty: as the scenario says."),
        choice("Compare", "compare", _COMPARISONS, "nothing"),
        html.Div(choice("Vessels", "vessels", vessels, []), id=_id("for-vessel"), hidden=True),
        html.Div(
            typed("Crane limits, m", "limits", "3 3.5 4", "Wave heights, each set at every stop."),
            id=_id("for-hs_limit_m"),
            hidden=True,
        ),
        html.Button("Run", id=_id("run"), className="button primary"),
        html.P(
            "The form has changed since the study shown. Press Run.",
            id=_id("outdated"),
            role="status",
            hidden=True,
        ),
        html.P("Finished voyages are kept, so a cancelled study resumes where it stopped.", className="hint"),
    ]
    return html.Aside(fields, className="side-panel", **widgets.attributes(aria_label="Hindcast"))


def register(app: Dash) -> None:
    """Connect the page."""

    @app.callback(
        [Output(_id(f"for-{key}"), "hidden") for key in ("vessel", "hs_limit_m")],
        Input(_id("compare"), "value"),
    )
    def unfold(compare: str) -> tuple[bool, bool]:
        return compare != "vessel", compare != "hs_limit_m"

    @app.callback(
        output=[
            Output(_id("question"), "data"),
            Output(_id("export-problem"), "children", allow_duplicate=True),
        ],
        prevent_initial_call="initial_duplicate",
        inputs={
            "_causes": [
                Input(_id("run"), "n_clicks"),
                *(Input(_id(p), "n_submit") for p in ("last", "within_h", "limits")),
            ]
        },
        state={"form": {field: State(_id(field), "value") for field in Question.model_fields}},
    )
    def ask(_causes: Any, form: dict[str, Any]) -> list[dict[str, Any] | None]:
        return [_filled(form), None]

    @app.callback(
        output=[Output(_id("results"), "className"), Output(_id("outdated"), "hidden")],
        inputs={
            "asked": Input(_id("question"), "data"),
            "form": {field: Input(_id(field), "value") for field in Question.model_fields},
        },
        prevent_initial_call=True,
    )
    def dim_if_outdated(asked: Any, form: dict[str, Any]) -> list[str | bool]:
        is_current = asked is None or asked == _filled(form)
        return ["" if is_current else "results stale", is_current]

    app.callback(
        output={
            "waiting": SAILING.outputs,
            "hidden": Output(_id("results"), "hidden"),
            "answer": Output(_id("answer"), "children"),
            "panels": Output(_id("panels"), "children"),
            "variants": Output(_id("shown"), "options"),
            "shown": Output(_id("shown"), "value"),
        },
        inputs={
            "question": Input(_id("question"), "data"),
            "shown": Input(_id("shown"), "value"),
            "waiting": SAILING.inputs,
        },
        state={"page": SAILING.state},
        prevent_initial_call=True,
    )(_follow)
    app.callback(
        Output(_id("download"), "data"),
        Output(_id("export-problem"), "children"),
        *(Input(_id(suffix), "n_clicks") for suffix in WRITERS),
        State(_id("question"), "data"),
        prevent_initial_call=True,
    )(_export)


def _filled(form: dict[str, Any]) -> dict[str, Any]:
    return {field: value for field, value in form.items() if value is not None}


def _follow(question: Any, shown: int | None, waiting: Any, page: str) -> dict[str, Any]:
    study, _, status = SAILING.follow(Question.model_validate(question).task(), page, waiting)
    if study is None:
        unchanged = dict.fromkeys(("answer", "panels", "variants", "shown"), no_update)
        return {"waiting": status, "hidden": True, **unchanged}
    names = dict(enumerate(variant.name for variant in study.variants))
    shown = shown if shown in names else 0
    return {
        "waiting": status,
        "hidden": False,
        "answer": showing.headline(study, study.variants[shown]),
        "panels": showing.panels(study, study.variants[shown]),
        "variants": widgets.as_options(names) if study.compared else [],
        "shown": shown,
    }


def _export(*causes: Any) -> tuple[Any, Any]:
    suffix = next(suffix for suffix in WRITERS if _id(suffix) == ctx.triggered_id)
    study = jobs.value_of(Question.model_validate(causes[-1]).task().key)
    if study is None:
        return no_update, widgets.problem("This study is no longer at hand. Press Run, and export it then.")
    name = name_for_title(f"{study.settings.name} hindcast{suffix}")
    return widgets.download(name, WRITERS[suffix](study)), None
