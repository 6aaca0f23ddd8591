"""The Leaflet map, its legend, and the time bar that moves it."""

from dataclasses import dataclass
from typing import Any

import dash_leaflet as dl
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html

from components import theme
from components.map.features import Feature, collection
from components.map.routes import frame_url, land_url
from components.map.view import View, corners
from components.time_axis import TimeAxis
from routing.weather.info import ForecastInfo

NO_FRAME = "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg'/%3E"
CRANE_KEYS = (("limit", "Crane limit"), ("rig open", "Open"), ("rig closed", "Closed"))


def scene(
    view: View,
    times: TimeAxis,
    forecast: tuple[str, ForecastInfo] | None,
    limit_m: float | None,
    lines: list[Feature],
    markers: list[Feature],
    sea: str = "",
) -> dict[str, Any]:
    """What a MapPanel shows. `forecast` is a library name and its content; `sea` is a storm sea's key."""
    return {
        "focus": corners(view.focus),
        "drawn": corners(view.drawn),
        "land": land_url(view.drawn),
        "world": land_url(view.drawn, beyond=True),
        "frames": frame_url(forecast[0], forecast[1].id, view.drawn, limit_m, sea) if forecast else None,
        "forecastEnd": forecast[1].end.timestamp() if forecast else None,
        "hasStormSea": bool(sea),
        "noFrame": NO_FRAME,
        "limit": limit_m,
        "origin": times.origin.timestamp(),
        "span": times.span_h,
        "zones": times.zones(),
        "lines": collection(lines),
        "markers": collection(markers),
    }


@dataclass(frozen=True)
class MapPanel:
    """A page's map. The page writes a `scene` to the store `part("scene")`; the browser does the rest."""

    prefix: str
    limit_name: str
    keys: tuple[tuple[str, str], ...] = ()
    """The legend's keys as (class, words), until the page fills `part("keys")` with others."""
    has_world: bool = False
    """Whether coarse land is drawn beyond the scene, so that a place can be picked anywhere."""

    def part(self, name: str) -> str:
        """The id of one of its parts."""
        return f"{self.prefix}-{name}"

    def card(self) -> html.Section:
        """The map and its legend, as a panel of the stage."""
        return html.Section(self._map(), className="card map-card", **{"aria-label": "Map"})  # type: ignore[arg-type]

    def _map(self) -> html.Div:
        drawing = {"style": {"variable": "seaward.map.style"}, "interactive": False}
        fill = {"color": "#8d9084", "fillColor": "#e9e6dc", "fillOpacity": 1}
        land = [
            dl.GeoJSON(id=self.part(name), style=fill | {"weight": weight}, interactive=False)
            for name, weight in (("world", 0), ("land", 0.6))
        ]
        waves = dl.ImageOverlay(
            id=self.part("waves"), url=NO_FRAME, bounds=[[0, 0], [1, 1]], alt="Wave height"
        )
        leaflet = dl.MapContainer(
            [
                dl.Pane(waves, name="waves", className="pane-waves"),
                dl.Pane(land, name="land", className="pane-land"),
                dl.GeoJSON(id=self.part("lines"), **drawing),
                dl.GeoJSON(id=self.part("markers"), pointToLayer={"variable": "seaward.map.marker"}),
                dl.GeoJSON(id=self.part("sketch"), **drawing),
            ],
            id=self.part("leaflet"),
            center=[59, 3],
            zoom=6,
            zoomSnap=0.1,
            minZoom=1,
            maxZoom=12,
            scrollWheelZoom=False,
            attributionControl=False,
            className="map",
        )
        stores = [dcc.Store(id=self.part(name)) for name in ("scene", "framed")]
        prompt = html.Div(className="map-prompt", role="status")
        return html.Div([leaflet, prompt, self._legend(), *stores], className="map-panel")

    def time_bar(self, *beside: html.Div) -> html.Div:
        """Play, the slider, and the time that it stands at."""
        slider = dcc.Slider(
            0, 1, 0.25, value=0, marks=None, id=self.part("time"), updatemode="drag", allow_direct_input=False
        )
        return html.Div(
            [
                html.Button("Play", id=self.part("play"), className="button play"),
                html.Output(id=self.part("clock"), className="clock"),
                html.Div(slider, className="time-slider", role="group", **{"aria-label": "Time shown"}),  # type: ignore[arg-type]
                *beside,
                dcc.Interval(id=self.part("tick"), interval=160, disabled=True),
            ],
            className="time-bar",
        )

    def register(self, app: Dash) -> None:
        """Connect the parts, all in the browser."""

        def connect(function: str, outputs: str, inputs: str, states: str = "", again: bool = False) -> None:
            def named(names: str) -> list[tuple[str, str]]:
                return [(self.part(name.split(".")[0]), name.split(".")[1]) for name in names.split()]

            app.clientside_callback(
                ClientsideFunction("map", function),
                *(Output(*name, allow_duplicate=again) for name in named(outputs)),
                *(Input(*name) for name in named(inputs)),
                *(State(*name) for name in named(states)),
                prevent_initial_call=True,
            )

        connect(
            "show",
            "framed.data leaflet.viewport waves.bounds land.url lines.data markers.data "
            "time.max time.value limit.style",
            "scene.data",
            "framed.data time.value",
        )
        if self.has_world:
            connect("world", "world.url", "scene.data")
        connect("seek", "waves.url markers.hideout clock.children", "time.value framed.data", "scene.data")
        connect("toggle", "tick.disabled play.children", "play.n_clicks", "tick.disabled")
        connect("advance", "time.value", "tick.n_intervals", "time.value time.max", again=True)

    def _legend(self) -> html.Div:
        top_m = len(theme.WAVE_COLOURS) * theme.WAVE_STEP_M
        bands = [html.I(style={"background": colour}) for colour in theme.WAVE_COLOURS]
        ticks = [html.Span(str(hs_m), style={"left": f"{hs_m / top_m:.1%}"}) for hs_m in range(0, 9, 2)]
        limit = html.B(id=self.part("limit"), title=self.limit_name)
        return html.Div(
            [
                html.Span("Waves Hs, m"),
                html.Div([*bands, *ticks, limit], className="wave-scale"),
                html.Div(
                    [html.Span(words, className=f"key key-{kind}") for kind, words in self.keys],
                    id=self.part("keys"),
                    className="map-keys",
                ),
            ],
            className="map-legend",
        )
