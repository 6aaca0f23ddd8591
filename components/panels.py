"""Filling many panels at once. The browser draws those in sight first, and the others when it has time."""

from dataclasses import dataclass
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, dcc

Contents = dict[str, Any]
"""By a panel's id: its figure, or its children."""


@dataclass(frozen=True)
class Panels:
    """A callback writes Contents to `output`. Panels that it leaves out stay as they are."""

    store: str

    def layout(self) -> dcc.Store:
        """Belongs anywhere in the page."""
        return dcc.Store(id=self.store)

    @property
    def output(self) -> Output:
        """Where Contents go."""
        return Output(self.store, "data")

    def register(self, app: Dash) -> None:
        """Connect it, in the browser."""
        app.clientside_callback(
            ClientsideFunction("panels", "fill"), Input(self.store, "data"), prevent_initial_call=True
        )
