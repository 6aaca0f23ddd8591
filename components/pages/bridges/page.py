"""The page that lists what each vessel's bridge sees, and makes and revokes links."""

import hashlib
from typing import Any
from urllib.parse import urlsplit

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from components import widgets
from components.pages.bridges.cards import NOTICE, card
from routing import bridges
from routing.errors import InputError
from routing.exchange.exports import export, file_name

_LOOK_EVERY_MS = 5000
_ANY = {"vessel": ALL, "detail": ALL}
_ONLY_HERE = (
    "This address works only on this computer, and so do the links below. For a ship, serve Seaward "
    "on an address that it can reach, and copy the link from there."
)


def layout() -> html.Main:
    """The vessels come by callback, as others publish too."""
    weather: widgets.Children = [
        "The ",
        html.A("weather screen", href="/bridge", target="_blank"),
        " needs no plan. A link gives it to a ship, which then also gets each plan published to its name.",
    ]
    form = [
        widgets.field("Vessel", dcc.Input(id="bridges-vessel", type="text", autoComplete="off")),
        html.Button("Make a link", id="bridges-add", className="button"),
    ]
    without_plan = [html.P(weather, className="prose"), html.Div(form, className="form-row")]
    return html.Main(
        [
            html.H1("Bridges"),
            html.Div(id=NOTICE, className="notice bridges-notice", role="status"),
            html.Div(id="bridges", className="bridges"),
            widgets.card("Weather without a plan", without_plan),
            dcc.Interval(id="bridges-tick", interval=_LOOK_EVERY_MS),
            dcc.Download(id="bridges-file"),
            *(dcc.Store(id=name) for name in ("bridges-origin", "bridges-state", "bridges-changed")),
        ],
        className="sheet",
    )


def register(app: Dash) -> None:
    """Connect the page."""
    # Behind a proxy, only the browser knows the address that links must start with.
    app.clientside_callback(
        ClientsideFunction("bridges", "origin"), Output("bridges-origin", "data"), Input("bridges", "id")
    )

    @app.callback(
        Output(NOTICE, "children"),
        Output("bridges-file", "data"),
        Output("bridges-changed", "data"),
        Input({"bridge-button": ALL, **_ANY}, "n_clicks"),
        Input({"bridge-confirmed": ALL, **_ANY}, "submit_n_clicks"),
        Input("bridges-add", "n_clicks"),
        Input("bridges-vessel", "n_submit"),
        State("bridges-vessel", "value"),
        State("bridges-changed", "data"),
        prevent_initial_call=True,
    )
    def act(*values: Any) -> tuple[Any, Any, int]:
        typed, changes = values[-2] or "", (values[-1] or 0) + 1
        if len(ctx.triggered) != 1 or not ctx.triggered[0]["value"]:  # the cards were redrawn
            raise PreventUpdate
        cause = ctx.triggered_id
        try:
            if isinstance(cause, str):
                return _change("link", bridges.checked_name(typed), ""), no_update, changes
            vessel = bytes.fromhex(cause["vessel"]).decode()
            action = cause.get("bridge-button") or cause["bridge-confirmed"]
            if action == "download":
                return None, _file(vessel, f".{cause['detail']}"), changes
            return _change(action, vessel, cause["detail"]), no_update, changes
        except InputError as error:
            return widgets.problem(str(error)), no_update, changes

    @app.callback(
        Output("bridges", "children"),
        Output("bridges-state", "data"),
        Input("bridges-origin", "data"),
        Input("bridges-tick", "n_intervals"),
        Input("bridges-changed", "data"),
        State("bridges-state", "data"),
    )
    def show(origin: str, _ticks: int, _changes: int, shown: str | None) -> tuple[Any, str]:
        cards = _cards(origin)
        state = hashlib.sha256(ascii(cards).encode()).hexdigest()
        if state == shown:
            raise PreventUpdate
        return cards, state


def _cards(origin: str) -> list[Component]:
    vessels = bridges.vessels()
    if not vessels:
        words: widgets.Children = [
            "No plan is published yet. Open a ",
            html.A("plan", href="/"),
            ", and press Publish.",
        ]
        return [html.P(words, className="notice")]
    is_local = urlsplit(origin).hostname in ("localhost", "127.0.0.1", "::1")
    caution = [html.P(_ONLY_HERE, className="hint")] if is_local else []
    return [*caution, *(card(vessel, origin) for vessel in vessels)]


def _change(action: str, vessel: str, revision: str) -> str:
    if action == "withdraw":
        bridges.withdraw(vessel, revision)
        return f"The plan of {vessel} is withdrawn."
    if action == "revoke":
        bridges.revoke(vessel)
        return f"The link of {vessel} is revoked."
    if action == "link" and bridges.link_of(vessel):
        return f"{vessel} has a link already, which is left as it is."
    bridges.new_link(vessel)
    return f"{vessel} has a new link. Copy it, and send it to the ship."


def _file(vessel: str, suffix: str) -> dict[str, object]:
    publication = bridges.published(vessel)
    if publication is None:
        raise InputError(f"The plan of {vessel} has just been withdrawn. Publish one first.")
    result = publication.as_result()
    return widgets.download(file_name(result, suffix), export(result, result.best, suffix))
