"""Puts the Dash app together."""

import secrets

from dash import ClientsideFunction, Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from components import jobs, widgets
from components.bridge import routes as bridge_routes
from components.editor import routes as editor_routes
from components.map import routes as map_routes
from components.pages.registry import PAGES
from components.pages.supply import stories
from components.pages.supply.answer import SupplyAnswer
from components.pages.supply.ids import EDITOR
from components.serving import api
from components.serving.access import Access
from components.shell import create_shell
from components.waiting import PAGE_KEY


def create_app(access: Access | None = None) -> Dash:
    """The dashboard, ready to be served."""
    app = create_shell(access)
    app.server.register_blueprint(api.blueprint)
    for routes in (map_routes, editor_routes, bridge_routes):
        app.server.register_blueprint(routes.blueprint)
    # Links load whole pages, so the address is read once. dcc.Location would fight the form for it.
    app.layout = html.Div([dcc.Store(id="path"), html.Div(id="page")])
    app.clientside_callback(ClientsideFunction("page", "path"), Output("path", "data"), Input("path", "id"))
    app.callback(Output("page", "children"), Input("path", "data"))(_page)
    for page in PAGES.values():
        page.register(app)
    return app


def warm_up() -> None:
    """Start on the first screen's plan before a page asks for it."""
    first = SupplyAnswer.task(EDITOR.first_draft())
    jobs.watch(first.key, "start-up", first.work)


def _page(path: str) -> list[Component]:
    path = path.rstrip("/") or "/"
    links = [
        html.A(page.title, href=href, **widgets.attributes(aria_current="page") if href == path else {})
        for href, page in PAGES.items()
    ]
    label = html.Div(id="forecast-label", className="forecast-label")
    header = html.Header(
        [html.Span("Seaward", className="brand"), html.Nav([*links, stories.menu()]), label],
        className="top-bar",
    )
    missing = html.Main(widgets.problem("There is no such page. Choose one above."), className="sheet")
    return [
        header,
        PAGES[path].layout() if path in PAGES else missing,
        dcc.Store(id=PAGE_KEY, data=secrets.token_hex(8)),
    ]
