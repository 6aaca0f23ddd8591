"""The page that edits a vessel and shows what it can do. assets/vessels/ draws its form."""

from dataclasses import asdict
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, dcc, html
from dash.exceptions import PreventUpdate

from components import widgets
from components.figures import vessel as figures
from components.figures.parts import Figure, blank
from components.pages.vessels import calibration, routes
from components.pages.vessels.form import SECTIONS
from components.pages.vessels.starting import STARTS
from routing.ship.circ_1228 import roll_period_s
from routing.ship.performance import attainable_kn, fuel_curve
from routing.ship.tables import ship_tables
from routing.ship.vessel import Vessel

_FIRST = "sample:psv-93.toml"
_CHOICES: dict[str, tuple[str, dict[Any, str], Any]] = {
    "vessel-period": ("Peak period", {tp_s: f"{tp_s} s" for tp_s in range(4, 19)}, 8),
    "vessel-heading": ("Seas", {deg: f"{name}, {deg}°" for deg, name in figures.HEADINGS.items()}, 0),
    "vessel-height": ("Wave height", {hs_m: f"Hs {hs_m:g} m" for hs_m in figures.HEIGHTS_M[1:]}, 3.5),
    "vessel-unit": ("Fuel in", {unit: unit for unit in figures.UNITS}, "t/day"),
}
_LAW_HINTS = {
    "sasa": "by Sasa et al.'s law, in which period and wind play no part",
    "he_dong": "by He and Dong's law, which is the same for every heading and wind",
}
_FIGURES = {
    "vessel-by-height": "Fuel by wave height",
    "vessel-polar": "Attainable speed",
    "vessel-by-heading": "Fuel by heading",
}


def layout() -> html.Div:
    """The form beside the figures."""
    setup = {
        "sections": [asdict(section) for section in SECTIONS],
        "starts": {way: [asdict(field) for field in fields] for way, fields in STARTS.items()},
        "first": routes.opened(_FIRST),
        "options": routes.options(),
    }
    choices = [
        widgets.field(label, widgets.choice(name, options, first))
        for name, (label, options, first) in _CHOICES.items()
    ]
    cards = [
        widgets.card(
            title,
            [
                html.P(id=f"{name}-hint", className="hint keys"),
                widgets.graph(name, figure=blank("Working it out…")),
            ],
        )
        for name, title in _FIGURES.items()
    ]
    speeds = widgets.card("In figures", html.Div(id="vessel-figures"), hint="Fuel is at the service speed")
    main = [
        html.H1("Vessels", id="vessel-title"),
        html.Div(id="vessel-notes"),
        html.Div(choices, className="form-row"),
        html.Div([*cards, speeds], className="vessel-cards"),
        calibration.card(),
    ]
    return html.Div(
        [
            html.Aside(id="vessel-form", className="side-panel", **widgets.attributes(aria_label="Vessel")),
            html.Main(main),
            dcc.Store(id="vessel-setup", data=setup),
            dcc.Store(id="vessel-tables"),
            dcc.Store(id="vessel-calibrated"),
        ],
        className="workspace vessels",
    )


def register(app: Dash) -> None:
    """Connect the page."""
    app.server.register_blueprint(routes.blueprint)
    calibration.register(app)
    app.clientside_callback(
        ClientsideFunction("vessels", "mount"),
        Output("vessel-setup", "modified_timestamp"),
        Input("vessel-setup", "data"),
    )
    app.clientside_callback(
        ClientsideFunction("vessels", "calibrated"),
        Input("vessel-calibrated", "data"),
        prevent_initial_call=True,
    )
    app.callback(
        *(Output(name, "figure") for name in _FIGURES),
        *(Output(f"{name}-hint", "children") for name in _FIGURES),
        Output("vessel-figures", "children"),
        Output("vessel-title", "children"),
        Input("vessel-tables", "data"),
        *(Input(name, "value") for name in _CHOICES),
    )(_draw)


def _draw(
    tables: dict[str, Any] | None, tp_s: float, heading_deg: int, hs_m: float, unit: str
) -> tuple[object, ...]:
    if tables is None:  # the last sound vessel stays, dimmed
        raise PreventUpdate
    vessel = Vessel.model_validate(tables)
    ship, seas = ship_tables(vessel), f"{figures.HEADINGS[heading_deg]} seas"
    drawn = (
        figures.fuel_by_height(ship, tp_s, heading_deg, unit),
        figures.speed_polar(ship, tp_s),
        figures.fuel_by_heading(ship, tp_s, hs_m, unit),
    )
    wind = f"wind {figures.sea_of(hs_m, tp_s).wind_ms:.0f} m/s along the waves"
    hints = (
        f"{seas}, Tp {tp_s} s, up to the attainable speed.",
        f"By where the waves come from, Tp {tp_s} s.",
        f"Hs {hs_m:g} m, Tp {tp_s} s, {_LAW_HINTS[vessel.speed_loss.law] if vessel.speed_loss else wind}.",
    )
    return (
        *drawn,
        *([html.Span(hint), *_keys(figure)] for hint, figure in zip(hints, drawn, strict=True)),
        _in_figures(vessel, tp_s, heading_deg, unit),
        vessel.name,
    )


def _keys(figure: Figure) -> list[html.Span]:
    """Plotly's own legend takes half of a narrow card, and lands on the curves after a resize."""
    keys = []
    for trace in figure["data"]:
        line = trace["line"]
        style = {"dash": "dashed", "dot": "dotted"}.get(line.get("dash"), "solid")
        if len(trace.get("x", trace.get("r"))):
            sample = html.I(style={"borderTop": f"{line['width']}px {style} {line['color']}"})
            keys.append(html.Span([sample, trace["name"]]))
    return keys


def _in_figures(vessel: Vessel, tp_s: float, heading_deg: int, unit: str) -> html.Div:
    ship, service_kn, rows = ship_tables(vessel), vessel.service_speed_kn, []
    for hs_m in figures.HEIGHTS_M:
        sea = figures.sea_of(hs_m, tp_s)
        speeds_kn, burnt_kg_h = fuel_curve(ship._replace(min_speed_kn=service_kn), sea, heading_deg)
        burnt = figures.in_unit(burnt_kg_h, speeds_kn, unit)
        rows.append(
            [
                f"{hs_m:g} m" if hs_m else "Calm",
                "Not used" if vessel.speed_loss else f"{sea.wind_ms:.0f}",
                f"{attainable_kn(ship, sea, heading_deg):.1f}",
                f"{burnt[0]:,.1f}" if len(burnt) else "Out of reach",
            ]
        )
    seas = f"{figures.HEADINGS[heading_deg]} seas"
    table = widgets.table([seas, "Wind, m/s", "Attainable, kn", f"{unit} at {service_kn:.4g} kn"], rows)
    period_s = roll_period_s(vessel)
    roll = (
        [html.P(f"Natural roll period: {period_s:.1f} s.", className="hint roll-period")] if period_s else []
    )
    return html.Div([table, *roll])
