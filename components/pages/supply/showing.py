"""Callbacks of the results: from a request to every panel."""

from typing import Any

from dash import Dash, Input, Output, State, ctx, html, no_update
from dash.exceptions import PreventUpdate

from components import widgets
from components.figures.gantt import gantt
from components.figures.pareto import pareto
from components.figures.profile import profile
from components.figures.routes import routes
from components.map import features
from components.map.panel import scene
from components.pages.supply.answer import BEST, Answer, Request, ask
from components.pages.supply.ids import MAP, Id
from routing.exchange import schedule, summary
from routing.result import Plan, Result

_PANELS = {
    "answer": Output(Id.ANSWER, "children"),
    "is_best": Output(Id.BACK_TO_BEST, "hidden"),
    "figures": Output(Id.FIGURES, "children"),
    "warnings": Output(Id.WARNINGS, "children"),
    "scene": Output(MAP.part("scene"), "data"),
    "gantt": Output(Id.GANTT, "figure"),
    "pareto": Output(Id.PARETO, "figure"),
    "search": Output(Id.SEARCH, "children"),
    "routes": Output(Id.ROUTES, "figure"),
    "profile": Output(Id.PROFILE, "figure"),
    "legs": Output(Id.LEGS, "children"),
    "forecast": Output("forecast-label", "children"),
}


def register(app: Dash) -> None:
    """Connect the results."""

    @app.callback(
        output={
            "status": Output(Id.STATUS, "children"),
            "look": Output(Id.RESULTS, "className"),
            "settled": Output(Id.POLL, "disabled"),
            **_PANELS,
        },
        inputs={
            "request": Input(Id.REQUEST, "data"),
            "_ticks": Input(Id.POLL, "n_intervals"),
            "_back": Input(Id.BACK_TO_BEST, "n_clicks"),
            "clicks": {name: Input(name, "clickData") for name in (Id.PARETO, Id.ROUTES)},
        },
        state={"page": State(Id.PAGE_KEY, "data"), "look": State(Id.RESULTS, "className")},
        prevent_initial_call=True,
    )
    def follow(
        request: Any, _ticks: int, _back: int, clicks: dict[str, Any], page: str, look: str
    ) -> dict[str, Any]:
        if request is None:
            raise PreventUpdate
        job = ask(Request.model_validate(request), page, wait_s=0.0 if ctx.triggered_id == Id.POLL else 0.8)
        unchanged = dict.fromkeys(_PANELS, no_update)
        if not job.finished.is_set():
            look = look if "empty" in look else "results stale"
            return {"status": widgets.busy(job), "look": look, "settled": False, **unchanged}
        if job.value is None:
            status = widgets.problem(job.problem or "")
            return {"status": status, "look": "results empty", "settled": True, **unchanged, "forecast": None}
        click = clicks.get(ctx.triggered_id)
        pick = click["points"][0].get("customdata") if click else None
        return {"status": None, "look": "results", "settled": True, **panels(job.value, pick or BEST)}


def panels(answer: Answer, pick: str) -> dict[str, Any]:
    """The content of every panel for one voyage."""
    result, plan = answer.result, answer.voyage(pick)
    times, view = answer.times(plan), answer.view
    is_best = plan.stops == result.best.stops and plan.arrive == result.best.arrive
    limits_m = [site.hs_limit_m for site in result.sites if site.hs_limit_m]
    return {
        "answer": [
            html.H1(summary.sentence(plan, result)),
            html.P(
                [
                    None if is_best else html.Span("Not the best plan", className="badge"),
                    summary.verdict(plan, result),
                ]
            ),
        ],
        "is_best": is_best,
        "figures": _figures(plan, result),
        "warnings": [html.Li(warning) for warning in result.warnings],
        "scene": scene(
            view,
            times,
            (answer.request.forecast, result.forecast) if result.forecast else None,
            min(limits_m),
            [
                *([features.baseline_track(result.baseline.track, view)] if result.baseline else []),
                *features.wave_track(plan.track, view),
            ],
            [*features.sites(result.sites, plan, view), features.vessel(plan.track, view)],
        ),
        "gantt": gantt(result, plan, times),
        "pareto": pareto(result, plan),
        "search": summary.search_words(result),
        "routes": routes(result, plan),
        "profile": profile(plan, times),
        "legs": widgets.table(schedule.HEADINGS, schedule.schedule_rows(plan, result), schedule.TEXT_COLUMNS),
        "forecast": widgets.forecast_label(result.forecast),
    }


def _figures(plan: Plan, result: Result) -> list[html.Div]:
    tiles = []
    for found in summary.comparisons(plan, result):
        saves = bool(found.change and found.change < 0 and not found.is_uncertain)
        change = html.Span(found.change_words, className="change saving" if saves else "change")
        doubt = " · within uncertainty" * found.is_uncertain
        tiles.append(
            html.Div(
                [
                    html.Span(
                        found.name + doubt,
                        className="tile-name",
                        title="Under 5%: the model cannot tell the two apart" if doubt else None,
                    ),
                    html.Div([html.Strong(found.value), change]),
                    html.Span(
                        f"Baseline {found.baseline}" if found.baseline else "No baseline", className="hint"
                    ),
                ],
                className="tile objective" if found.measure == result.settings.objective else "tile",
            )
        )
    return tiles
