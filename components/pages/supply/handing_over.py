"""Callbacks that hand the voyage shown to others."""

from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx

from components import widgets
from components.editor.draft import Draft
from components.pages.supply.answer import answer_to
from components.pages.supply.ids import EDITOR, Id
from routing.exchange.exports import export, file_name


def register(app: Dash) -> None:
    """Connect the download buttons."""

    @app.callback(
        Output(Id.DOWNLOAD, "data"),
        Input({"export": ALL}, "n_clicks"),
        State(EDITOR.draft, "data"),
        State(EDITOR.shown, "data"),
        prevent_initial_call=True,
    )
    def download(_clicks: list[int], request: Any, pick: str) -> Any:
        answer, suffix = answer_to(Draft.model_validate(request)), f".{ctx.triggered_id['export']}"
        content = export(answer.result, answer.voyage(pick), suffix)
        return widgets.download(file_name(answer.result, suffix), content)
