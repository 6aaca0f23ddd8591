"""Puts the Dash app together."""

import secrets

from dash import Dash, dcc, html

from components import jobs
from components.map import routes as map_routes
from components.pages.supply import asking, choosing, showing
from components.pages.supply.answer import Request, task_for
from components.pages.supply.ids import MAP
from components.pages.supply.layout import layout
from components.shell import create_shell
from components.waiting import PAGE_KEY


def create_app() -> Dash:
    """The dashboard, ready to be served."""
    app = create_shell()
    app.server.register_blueprint(map_routes.blueprint)
    app.layout = _page
    for part in (choosing, showing, asking, MAP):
        part.register(app)
    return app


def _page() -> html.Div:
    header = html.Header(
        [html.Span("Seaward", className="brand"), html.Div(id="forecast-label", className="forecast-label")],
        className="top-bar",
    )
    return html.Div([header, layout(), dcc.Store(id=PAGE_KEY, data=secrets.token_hex(8))])


def warm_up() -> None:
    """Start on the first screen's plan before a page asks for it."""
    first = task_for(Request())
    jobs.watch(first.key, "start-up", first.work)
