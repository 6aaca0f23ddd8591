"""The dashboard's HTML, scripts and styles, with no page in it. It imports nothing of the engine."""

from pathlib import Path

import dash_leaflet  # noqa: F401  (importing it adds its scripts)
from dash import Dash, html

from components.serving import login
from components.serving.access import Access
from components.serving.protection import SCRIPTS, protect

ASSETS = Path(__file__).resolve().parent.parent / "assets"
_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="/assets/favicon.svg">{%css%}</head>
<body>{%app_entry%}<footer>{%config%}{%scripts%}{%renderer%}</footer></body>
</html>"""


def create_shell(access: Access | None = None) -> Dash:
    """An empty app. Its HTML may be what a browser gets, so clientside callbacks live in assets/."""
    app = Dash(
        "seaward",
        assets_folder=str(ASSETS),
        title="Seaward",
        update_title="",
        index_string=_INDEX,
        compress=True,
        suppress_callback_exceptions=True,
    )
    # By a tag of its own: dcc.Graph gives up on fetching it after 30 s, which a slow link exceeds.
    app.scripts.append_script({"namespace": "plotly", "relative_package_path": "package_data/plotly.min.js"})
    app.layout = html.Div()
    protect(app, access or Access())
    return app


def is_in_shell(path: str) -> bool:
    """Whether an empty app answers this address as the whole one does."""
    return path in ("/", login.PATH) or path.startswith(("/assets/", SCRIPTS))
