"""The card that fits the vessel being edited to a log of its voyages."""

import hashlib
from typing import Any

from dash import Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.development.base_component import Component

from components import widgets
from components.pages.vessels.calibration_report import report
from components.waiting import Task, Waiting
from routing.compiled import on_compile
from routing.errors import InputError
from routing.exchange.voyage_logs import read_log
from routing.progress import COMPILING, Progress
from routing.ship.calibration import Calibration, calibrate, check_can_calibrate
from routing.ship.sample_log import sample_log
from routing.ship.vessel import Vessel, load_vessel
from routing.ship.voyage_log import with_factors
from routing.toml_files import check

FITTING = Waiting("calibrating")
_SAMPLE_NAME = "synthetic-log.csv"
Tables = dict[str, Any]


def card() -> Component:
    """Needs the page's stores `vessel-tables` and `vessel-calibrated`."""
    controls = [
        html.P("A CSV or Excel log with speed, fuel or power, and wave height."),
        widgets.upload("log-upload", "Choose a log…"),
        html.Button("Try a synthetic log", id="log-sample", className="button quiet"),
        html.Button("Download it as a template", id="log-template", className="button quiet"),
    ]
    using = [
        html.Button("Use these factors", id="calibration-use", className="button primary", hidden=True),
        html.P(id="calibration-used", role="status"),
    ]
    parts = [
        html.Div(controls, className="form-row"),
        FITTING.layout(),
        html.Div(id="calibration-report"),
        html.Div(using, className="form-row calibration-use"),
        dcc.Download(id="log-download"),
        *(dcc.Store(id=name) for name in ("log-chosen", "calibration-factors")),
    ]
    return widgets.card("Calibrate from logged voyages", parts, "calibration")


def register(app: Dash) -> None:
    """Connect the card."""

    @app.callback(
        Output("log-chosen", "data"),
        Output("log-upload", "contents"),
        Input("log-upload", "contents"),
        Input("log-sample", "n_clicks"),
        State("log-upload", "filename"),
        prevent_initial_call=True,
    )
    def choose(contents: str | None, _clicks: int | None, name: str | None) -> tuple[Any, None]:
        # The upload is emptied, so that a mended file of the same name counts as new.
        if ctx.triggered_id == "log-sample":
            return {"name": _SAMPLE_NAME, "contents": None}, None
        return {"name": name, "contents": contents} if contents else no_update, None

    @app.callback(
        output={
            "waiting": FITTING.outputs,
            "report": Output("calibration-report", "children"),
            "factors": Output("calibration-factors", "data"),
            "no_button": Output("calibration-use", "hidden"),
            "used": Output("calibration-used", "children"),
        },
        inputs={
            "chosen": Input("log-chosen", "data"),
            "tables": Input("vessel-tables", "data"),
            "waiting": FITTING.inputs,
        },
        state={"page": FITTING.state, "factors": State("calibration-factors", "data")},
        prevent_initial_call=True,
    )
    def fit(chosen: Any, tables: Tables | None, waiting: Any, page: str, factors: Any) -> dict[str, Any]:
        empty = {"report": None, "factors": None, "no_button": True, "used": None}
        if not chosen or not (vessel := _vessel(tables)):
            words = html.P("Mend the vessel's fields, and the log is fitted again.") if chosen else None
            return empty | {"waiting": FITTING.drop(page) | {"words": words}}
        if factors and ctx.triggered_id == "vessel-tables" and _digest(vessel) == factors["vessel"]:
            used = "The vessel now has these factors. Save it to keep them."
            kept = {"report": no_update, "factors": no_update, "used": used}
            return empty | kept | {"waiting": FITTING.drop(page)}
        name, contents = str(chosen["name"])[:120], chosen["contents"]

        def work(progress: Progress) -> Calibration:
            check_can_calibrate(vessel)
            progress("Fitting the factors", 0)
            with on_compile(lambda: progress(COMPILING, 0)):
                content = widgets.uploaded_bytes(contents) if contents else sample_log(vessel)
                return calibrate(vessel, read_log(content, name, vessel))

        key = ("calibrate", vessel, name, hashlib.sha256(ascii(contents).encode()).digest())
        found, _, shown = FITTING.follow(Task(key, work), page, waiting)
        if found is None:
            return empty | {"waiting": shown}
        return empty | {
            "waiting": shown,
            "report": report(found, name, is_sample=not contents),
            "factors": {
                "calm": found.calm.after,
                "waves": found.waves.after,
                "vessel": _digest(found.vessel),
            },
            "no_button": found.vessel == vessel,
        }

    @app.callback(
        Output("vessel-calibrated", "data"),
        Input("calibration-use", "n_clicks"),
        State("vessel-tables", "data"),
        State("calibration-factors", "data"),
        prevent_initial_call=True,
    )
    def use(_clicks: int, tables: Tables | None, factors: Any) -> Any:
        if not (factors and (vessel := _vessel(tables))):
            return no_update
        fitted = with_factors(vessel, factors["calm"], factors["waves"])
        return fitted.model_dump(mode="json", exclude_unset=True)

    @app.callback(
        Output("log-download", "data"),
        Input("log-template", "n_clicks"),
        State("vessel-tables", "data"),
        prevent_initial_call=True,
    )
    def template(_clicks: int, tables: Tables | None) -> dict[str, object]:
        return widgets.download(_SAMPLE_NAME, sample_log(_vessel(tables) or load_vessel("psv-93")))


def _vessel(tables: Tables | None) -> Vessel | None:
    try:
        return check(Vessel, tables, "The vessel") if tables else None
    except InputError:
        return None


def _digest(vessel: Vessel) -> str:
    return hashlib.sha256(vessel.model_dump_json().encode()).hexdigest()
