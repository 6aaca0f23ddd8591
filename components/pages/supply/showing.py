"""Callbacks of the results: from a request to every panel."""

import json
from functools import lru_cache
from typing import Any

from dash import Dash, Input, Output, State, ctx, html, no_update
from dash.exceptions import PreventUpdate
from plotly.io.json import to_json_plotly

from components import widgets
from components.editor.draft import Draft
from components.figures.gantt import gantt, gantt_keys
from components.figures.pareto import pareto
from components.figures.profile import profile
from components.figures.routes import routes
from components.map import features
from components.map.panel import scene
from components.map.places import places_scene
from components.pages.supply import cards, stories
from components.pages.supply.answer import BEST, Answer, task_for
from components.pages.supply.ids import EDITOR, MAP, PANELS, PLANNING, Id
from components.panels import Contents
from routing.errors import InputError
from routing.exchange import summary

_OUTPUTS = {
    "look": Output(Id.RESULTS, "className"),
    "panels": PANELS.output,
    "shown": Output(EDITOR.shown, "data"),
    "scene": Output(MAP.part("scene"), "data"),
}
_UNCHANGED = dict.fromkeys(_OUTPUTS, no_update)


def register(app: Dash) -> None:
    """Connect the results."""

    @app.callback(
        output={"waiting": PLANNING.outputs, **_OUTPUTS},
        inputs={
            "request": Input(EDITOR.draft, "data"),
            "waiting": PLANNING.inputs,
            "pressed": Input(Id.PICK, "data"),
            "clicks": {name: Input(name, "clickData") for name in (Id.PARETO, Id.ROUTES)},
        },
        state={"page": PLANNING.state, "look": State(Id.RESULTS, "className")},
        prevent_initial_call=True,
    )
    def follow(request: Any, waiting: Any, pressed: Any, clicks: Any, page: str, look: str) -> dict[str, Any]:
        if request is None:
            raise PreventUpdate
        draft = Draft.model_validate(request)
        answer, is_busy, shown = PLANNING.follow(task_for(draft), page, waiting)
        if answer is None:
            busy = {"look": "results stale" if look == "results" else look}
            return _UNCHANGED | {"waiting": shown} | (busy if is_busy else _without_a_plan(draft))
        click = clicks.get(ctx.triggered_id)
        pick = (
            click["points"][0].get("customdata") if click else ctx.triggered_id == Id.PICK and pressed["pick"]
        )
        whole = (
            {}
            if pick
            else _of_the_result(answer.shown_in(str(draft.zone))) | {Id.STORY: stories.banner(draft.story)}
        )
        pick = pick or draft.pick or BEST
        panels, drawn = _drawn(answer, str(draft.zone), pick)
        return {"waiting": shown, "look": "results", "shown": pick, "panels": panels | whole, "scene": drawn}


def _without_a_plan(draft: Draft) -> dict[str, Any]:
    nothing = {"look": "results empty", "panels": {"forecast-label": None}}
    try:
        return nothing | {"look": "results failed", "scene": places_scene(draft.scenario().places)}
    except InputError:
        return nothing


def _of_the_result(answer: Answer) -> dict[str, Any]:
    result = answer.result
    return {
        Id.WARNINGS: [html.Li(warning) for warning in result.warnings],
        Id.GANTT_KEYS: widgets.legend(gantt_keys(result)),
        Id.SEARCH: summary.search_words(result),
        Id.SAVINGS: cards.savings(result),
        Id.DEPARTURES: cards.departures(result),
        "forecast-label": widgets.forecast_label(result.forecast),
    }


@lru_cache(maxsize=64)
def _drawn(answer: Answer, zone: str, pick: str) -> tuple[Contents, dict[str, Any]]:
    """A voyage's panels and scene, kept as plain data, which is sent far faster than components are built."""
    panels = json.loads(to_json_plotly(_of_a_voyage(answer.shown_in(zone), pick)))
    return panels, panels.pop("scene")


def _of_a_voyage(answer: Answer, pick: str) -> Contents:
    result, plan = answer.result, answer.voyage(pick)
    times, view = answer.times(plan), answer.view
    return {
        Id.ANSWER: cards.answer(plan, result),
        Id.FIGURES: cards.figures(plan, result),
        Id.CERTAINTY: cards.certainty(plan, result),
        Id.LEGS: cards.legs(plan, result),
        Id.GANTT: gantt(result, plan, times),
        Id.PARETO: pareto(result, plan),
        Id.ROUTES: routes(result, plan),
        Id.PROFILE: profile(plan, times),
        "scene": scene(
            view,
            times,
            (answer.forecast_name, result.forecast) if result.forecast else None,
            min(site.hs_limit_m for site in result.sites if site.hs_limit_m),
            [
                *([features.baseline_track(result.baseline.track, view)] if result.baseline else []),
                *features.wave_track(plan.track, view),
            ],
            [*features.sites(result.sites, plan, view), features.vessel(plan.track, view)],
        ),
    }
