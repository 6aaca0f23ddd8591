"""Puts the Dash app together."""

import secrets
from pathlib import Path

from dash import Dash, dcc, html

from components.map import routes as map_routes
from components.pages.supply import asking, choosing, showing
from components.pages.supply.ids import MAP
from components.pages.supply.layout import layout
from components.waiting import PAGE_KEY

ASSETS = Path(__file__).resolve().parent.parent / "assets"
_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="/assets/favicon.svg">{%css%}</head>
<body>{%app_entry%}<footer>{%config%}{%scripts%}{%renderer%}</footer></body>
</html>"""


def create_app() -> Dash:
    """The dashboard, ready to be served."""
    app = Dash(
        "seaward",
        assets_folder=str(ASSETS),
        title="Seaward",
        update_title="",
        index_string=_INDEX,
        compress=True,
    )
    # By a tag of its own: dcc.Graph gives up on fetching it after 30 s, which a slow link exceeds.
    app.scripts.append_script({"namespace": "plotly", "relative_package_path": "package_data/plotly.min.js"})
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
