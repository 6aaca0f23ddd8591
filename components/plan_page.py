"""What every page that plans a scenario has: the form, the map, and the way from a draft to each panel."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Generic, TypeVar

from dash import Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate
from plotly.io.json import to_json_plotly

from components import widgets
from components.answers import BEST, Answer
from components.editor.draft import Draft
from components.editor.panel import EditorPanel
from components.hand_over import HandOver
from components.map.places import places_scene
from components.panels import Contents, Panels
from components.waiting import Waiting
from routing.errors import InputError
from routing.result import Plan, Result

Kind = TypeVar("Kind", bound=Answer[Any, Any])
Scene = dict[str, Any]


@dataclass(frozen=True)
class PlanPage(Generic[Kind]):
    """A page gives its parts and what to draw in them. Its map is its editor's."""

    answers: type[Kind]
    editor: EditorPanel
    planning: Waiting
    hand_over: HandOver
    results_id: str
    pickable: tuple[str, ...]
    """The figures whose points have a pick as `customdata`."""
    of_the_result: Callable[[Kind, Draft], Contents]
    of_a_voyage: Callable[[Kind, str], Contents]
    """With the map's under "scene"."""
    without_a_plan: Callable[[Draft], Scene | None]

    def layout(self, results: Sequence[Component]) -> html.Div:
        """The form beside the page's own panels, which are hidden until there is something in them."""
        picks = widgets.attributes(data_picks=self._picks)
        box = html.Div(results, id=self.results_id, className="results empty", **picks)
        main = html.Main([self.planning.layout("floating"), box], className=f"{self.editor.kind}-page")
        stores = [self._panels.layout(), dcc.Store(id=self._picks)]
        return html.Div([*self.editor.layout(), main, *stores], className="workspace")

    def register(self, app: Dash) -> None:
        """Connect all that it has."""
        editor = self.editor
        for part in (editor, editor.map, self._panels):
            part.register(app)
        self.hand_over.register(app, self._shown, State(editor.draft, "data"), State(editor.shown, "data"))
        app.callback(
            output={
                "waiting": self.planning.outputs,
                "look": Output(self.results_id, "className"),
                "panels": self._panels.output,
                "shown": Output(editor.shown, "data"),
                "scene": Output(editor.map.part("scene"), "data"),
            },
            inputs={
                "request": Input(editor.draft, "data"),
                "waiting": self.planning.inputs,
                "pressed": Input(self._picks, "data"),
                "clicks": {name: Input(name, "clickData") for name in self.pickable},
            },
            state={"page": self.planning.state, "look": State(self.results_id, "className")},
            prevent_initial_call=True,
        )(self._follow)

    @property
    def _panels(self) -> Panels:
        return Panels(f"{self.editor.kind}-panels")

    @property
    def _picks(self) -> str:
        return f"{self.editor.kind}-pick"

    def _follow(
        self, request: Any, waiting: Any, pressed: Any, clicks: Any, page: str, look: str
    ) -> dict[str, Any]:
        if request is None:
            raise PreventUpdate
        draft = Draft.model_validate(request)
        answer, is_busy, shown = self.planning.follow(self.answers.task(draft), page, waiting)
        if answer is None:
            unchanged = {"waiting": shown, **dict.fromkeys(("panels", "shown", "scene"), no_update)}
            if is_busy:
                return unchanged | {"look": "results stale" if look == "results" else look}
            scene = self.without_a_plan(draft)
            failed = {"look": "results failed", "scene": scene} if scene else {"look": "results empty"}
            return unchanged | failed | {"panels": {"forecast-label": None}}
        click, whole = clicks.get(ctx.triggered_id), {}
        is_pressed = ctx.triggered_id == self._picks
        pick = click["points"][0].get("customdata") if click else is_pressed and pressed["pick"]
        if not pick:
            whole = self.of_the_result(answer.shown_in(str(draft.zone)), draft)
            whole["forecast-label"] = widgets.forecast_label(answer.result.forecast)
        pick = answer.settled(pick or draft.pick or BEST)
        panels, drawn = _drawn(self.of_a_voyage, answer, str(draft.zone), pick)
        return {"waiting": shown, "look": "results", "shown": pick, "panels": panels | whole, "scene": drawn}

    def _shown(self, request: Any, pick: str | None) -> tuple[Result, Plan]:
        return self.answers.to(Draft.model_validate(request)).handed_over(pick or BEST)


def places_alone(draft: Draft) -> Scene | None:
    """For a draft without a plan: its places, if they can be read."""
    try:
        return places_scene(draft.scenario().places)
    except InputError:
        return None


@lru_cache(maxsize=64)
def _drawn(
    draw: Callable[[Kind, str], Contents], answer: Kind, zone: str, pick: str
) -> tuple[Contents, Scene]:
    """A voyage's panels and scene, kept as plain data, which is sent far faster than components are built."""
    panels = json.loads(to_json_plotly(draw(answer.shown_in(zone), pick)))
    return panels, panels.pop("scene")
