"""The page that lists, fetches, uploads and deletes forecasts."""

import hashlib
import time
from contextlib import suppress
from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update

from components import widgets
from components.pages.forecasts.listing import listing
from components.waiting import Task, Waiting
from routing.errors import InputError
from routing.progress import Progress
from routing.weather import library, providers

FETCHING = Waiting("fetching")
_LOOK_EVERY_MS = 4000


def layout() -> html.Main:
    """The table comes by callback, as reading new files takes a while."""
    titles = {name: provider.title for name, provider in providers.PROVIDERS.items()}
    form = [
        widgets.field("Provider", widgets.choice("provider", titles, "ecmwf")),
        widgets.field(
            "Area: south, west, north, east", dcc.Input(id="fetch-area", type="text", value="56, -2, 63, 8")
        ),
        widgets.field("Hours ahead", dcc.Input(id="fetch-hours", type="text", value="120")),
        html.Button("Fetch", id="fetch", className="button primary"),
    ]
    fetching = [
        html.Div(form, className="form-row"),
        html.P(id="provider-words", className="hint"),
        FETCHING.layout(),
    ]
    adding = [
        html.P("Files put in the data folder appear here by themselves. A plan's page compares them."),
        html.Button(
            "Upload GRIB, NetCDF or CSV…", className="button", **widgets.attributes(data_upload="uploaded")
        ),
    ]
    table = html.Div(html.P("Reading the library…", className="prose hint"), id="library")
    return html.Main(
        [
            html.H1("Forecasts"),
            widgets.card("Fetch the newest run", [*fetching, html.P(id="fetched", role="status")]),
            widgets.card(
                "Library", [html.Div(adding, className="form-row"), html.Div(id="library-notice"), table]
            ),
            dcc.Interval(id="library-tick", interval=_LOOK_EVERY_MS),
            *(dcc.Store(id=name) for name in ("library-state", "uploaded")),
        ],
        className="sheet",
    )


def register(app: Dash) -> None:
    """Connect the page."""

    @app.callback(Output("provider-words", "children"), Input("provider", "value"))
    def describe(name: str) -> str:
        provider = providers.PROVIDERS[name]
        return f"{provider.summary.rstrip('.')}. {provider.credit}"

    @app.callback(
        output={"waiting": FETCHING.outputs, "done": Output("fetched", "children")},
        inputs={"clicks": Input("fetch", "n_clicks"), "waiting": FETCHING.inputs},
        state={
            "page": FETCHING.state,
            "form": [State(name, "value") for name in ("provider", "fetch-area", "fetch-hours")],
        },
        prevent_initial_call=True,
    )
    def fetch(clicks: int, waiting: Any, page: str, form: list[str | None]) -> dict[str, Any]:
        provider, area, hours = ((text or "").strip() for text in form)

        def work(progress: Progress) -> str:
            if not (hours.isdecimal() and len(hours) < 5):
                raise InputError(
                    f"Hours ahead: {hours!r} is not a whole number of hours. Write one such as 120."
                )
            return providers.fetch(
                provider, providers.parse_area(area) if area else None, int(hours), progress
            )

        name, _, shown = FETCHING.follow(Task(("fetch", page, clicks), work, "fetching"), page, waiting)
        return {"waiting": shown, "done": f"Fetched {name}." if name else None}

    @app.callback(
        Output("library-notice", "children"),
        Input("uploaded", "data"),
        Input({"delete-forecast": ALL}, "submit_n_clicks"),
        prevent_initial_call=True,
    )
    def tell(uploaded: Any, deleted: list[int | None]) -> Any:
        problem = None
        if ctx.triggered_id == "uploaded":
            problem = uploaded.get("problem")
            words = "Reading the files…" if uploaded.get("busy") else f"Added {uploaded.get('name')}."
        elif any(deleted) and ctx.triggered[0]["value"]:
            name = bytes.fromhex(ctx.triggered_id["delete-forecast"]).decode(errors="surrogateescape")
            words = f"Deleted {name}."
            try:
                library.delete(name)
            except InputError as error:
                problem = str(error)
        else:
            return no_update
        return html.Div(widgets.problem(problem) if problem else words, className="prose", role="status")

    @app.callback(
        Output("library", "children"),
        Output("library-state", "data"),
        Input("library-tick", "n_intervals"),
        Input("fetched", "children"),
        Input("library-notice", "children"),
        State("library-state", "data"),
    )
    def show(*causes: Any) -> tuple[Any, Any]:
        state = _state()
        return (no_update, no_update) if state == causes[-1] else (listing(), state)


def _state() -> str:
    """Changes with the files, and with the hour, as the ages do."""
    digest = hashlib.sha256(str(time.time() // 3600).encode())
    for name in library.entries():
        digest.update(ascii(name).encode())
        with suppress(InputError):
            digest.update(ascii(library.state_of(name)).encode())
    return digest.hexdigest()
