"""Handing the voyage shown to others: as files, or to a vessel's bridge."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update

from components import publications, widgets
from routing import bridges
from routing.errors import InputError, SeawardError
from routing.exchange.exports import FORMATS, export, file_name
from routing.exchange.summary import sentence
from routing.exchange.voyage import Voyage
from routing.result import Plan, Result

_NOT_CURRENT = {
    "problems": "The plan shown is from before the last edit. Mend the marked field, and then publish.",
    "solving": "The plan shown is from before the last edit. Wait for the new one, and then publish.",
}


@dataclass(frozen=True)
class HandOver:
    """Belongs inside the page's `.results`, whose classes tell assets/hand-over.js of a stale plan."""

    prefix: str

    def layout(self) -> html.Div:
        """A menu of downloads, and a button with its dialog."""
        files = [
            html.Button(
                [label, html.Span(suffix, className="hint")],
                id={self._part("export"): suffix[1:]},
                title=f"Download as {suffix}",
            )
            for suffix, label in FORMATS.items()
        ]
        problem = html.Div(id=self._part("file-problem"))
        menu = [html.Summary("Download", className="button"), html.Div([*files, problem])]
        return html.Div(
            [
                html.Details(menu, className="download-menu"),
                html.Button("Publish…", className="button", **widgets.attributes(data_publish="open")),
                self._dialog(),
                dcc.Download(id=self._part("file")),
                *(dcc.Store(id=self._part(name)) for name in ("asked", "seen")),
            ],
            className="hand-over",
            **widgets.attributes(data_prefix=self._part("")),
        )

    def register(self, app: Dash, shown: Callable[..., tuple[Result, Plan]], *states: State) -> None:
        """Connect it. `shown` takes the values of `states`, and gives the plan shown, with its track."""

        @app.callback(
            Output(self._part("file"), "data"),
            Output(self._part("file-problem"), "children"),
            Input({self._part("export"): ALL}, "n_clicks"),
            *states,
            prevent_initial_call=True,
        )
        def download(_clicks: list[int], *values: Any) -> tuple[Any, html.P | None]:
            suffix = f".{ctx.triggered_id[self._part('export')]}"
            try:
                result, plan = shown(*values)
                return widgets.download(file_name(result, suffix), export(result, plan, suffix)), None
            except SeawardError as error:
                return no_update, _alert(error)

        outputs = {
            **{name: Output(self._part(name), "children") for name in ("voyage", "field", "says", "problem")},
            "step": Output(self._part("form"), "className"),
            "seen": Output(self._part("seen"), "data"),
        }

        @app.callback(
            output=outputs,
            inputs={
                "asked": Input(self._part("asked"), "data"),
                "vessel": Input(self._part("vessel"), "value", allow_optional=True),
            },
            state={"seen": State(self._part("seen"), "data"), "values": list(states)},
            prevent_initial_call=True,
        )
        def converse(asked: Any, vessel: str | None, seen: Any, values: list[Any]) -> dict[str, Any]:
            action = asked["action"] if self._part("asked") in ctx.triggered_prop_ids.values() else "type"
            unchanged: dict[str, Any] = dict.fromkeys(outputs, no_update)
            try:
                if asked["stale"]:
                    raise InputError(_NOT_CURRENT[asked["stale"]])
                result, plan = shown(*values)
                if action == "open":
                    vessel = result.settings.vessel
                    unchanged["field"] = self._vessel_field(vessel)
                return unchanged | _reply(action, vessel or "", seen, result, plan)
            except SeawardError as error:
                return unchanged | {"step": "publishing refused", "problem": _alert(error)}

    def _vessel_field(self, vessel: str) -> html.Div:
        name = dcc.Input(id=self._part("vessel"), value=vessel, type="text", autoComplete="off")
        known = html.Div([*map(_suggestion, bridges.vessels())], className="known-vessels")
        return widgets.field("Vessel", name, known)

    def _dialog(self) -> html.Dialog:
        actions = [
            html.Button("Publish", className="button primary", **widgets.attributes(data_publish="publish")),
            html.Button("Close", className="button", **widgets.attributes(data_publish="close")),
        ]
        parts = [
            html.H2("Publish to a vessel's bridge", id=self._part("title")),
            html.P(id=self._part("voyage"), className="publishing-voyage"),
            html.Div(id=self._part("field"), className="field"),
            html.Div(id=self._part("says"), className="publishing-says", role="status"),
            html.Div(id=self._part("problem")),
            html.Div(actions, className="actions"),
        ]
        return html.Dialog(
            html.Div(parts, id=self._part("form"), className="publishing opening"),
            **widgets.attributes(aria_labelledby=self._part("title")),
        )

    def _part(self, name: str) -> str:
        return f"{self.prefix}-hand-over-{name}"


def _reply(action: str, vessel: str, seen: Any, result: Result, plan: Plan) -> dict[str, Any]:
    """The dialog's next state. Only the voyage that it showed is published, over only what it showed."""
    voyage, problem = hashlib.sha256(plan.model_dump_json().encode()).hexdigest(), None
    if action == "publish":
        try:
            if not seen or seen["voyage"] != voyage:
                raise InputError("The plan has changed since this opened. Check it above, and publish again.")
            if seen["vessel"] != vessel and bridges.revision(vessel):
                raise InputError("This vessel has a plan already. Publish again to replace it.")
            warned = result.model_copy(update={"warnings": Voyage(result, plan, "").warnings})
            done = bridges.publish(vessel, warned, plan, seen["revision"] if seen["vessel"] == vessel else "")
            return {"step": "publishing done", "says": _published(done.vessel), "problem": None}
        except InputError as error:
            problem = _alert(error)
    return {
        "step": "publishing",
        "voyage": sentence(plan, result),
        "seen": {"voyage": voyage, "vessel": vessel, "revision": bridges.revision(vessel)},
        "says": _replaced(vessel),
        "problem": problem,
    }


def _alert(error: SeawardError) -> html.P:
    return html.P(str(error), className="field-problem", role="alert")


def _suggestion(vessel: str) -> html.Button:
    return html.Button(vessel, className="button", **widgets.attributes(data_vessel=vessel))


def _replaced(vessel: str) -> widgets.Children:
    try:
        present = bridges.published(vessel)
    except InputError as error:
        return html.P(str(error))
    if present is None:
        return html.P("Its bridge has no plan now.") if vessel.strip() else None
    return [html.Strong(f"This replaces the plan of {present.vessel}"), *publications.described(present)]


def _published(vessel: str) -> widgets.Children:
    return [
        html.Strong(f"Published to {vessel}. Its screen picks the plan up by itself."),
        html.Div(
            [publications.screen_link(vessel), html.A("Get a link for the ship", href="/bridges")],
            className="links",
        ),
    ]
