"""A vessel's fuel curves and its polar of attainable speed, after Ormevik et al. (2023), Figs. 5-7."""

from typing import Any

import numpy as np

from components import theme
from components.figures.parts import Figure, axis, figure
from routing.ship.estimating import KG_H_PER_UNIT
from routing.ship.performance import Sea, attainable_kn, fuel_curve
from routing.ship.tables import ShipTables
from routing.units import Floats
from routing.weather import estimates
from routing.weather.series import HS, TP, WAVE_EAST, WAVE_NORTH, WIND_SPEED, WIND_U, WIND_V

HEIGHTS_M = (0.0, 1.5, 2.5, 3.5, 4.5, 6.0)
HEADINGS = {0: "Head", 45: "Bow", 90: "Beam", 135: "Quartering", 180: "Following"}
UNITS = (*KG_H_PER_UNIT, "kg/nm")
_DASHES = ("solid", "dash", "solid", "dash", "dot")


def sea_of(hs_m: float, tp_s: float) -> Sea:
    """With the wind that plans assume where a forecast has none."""
    values = np.full((1, 1 + max(HS, TP, WAVE_EAST, WAVE_NORTH, WIND_U, WIND_V, WIND_SPEED)), np.nan)
    values[0, HS] = hs_m
    estimates.complete(values)
    return Sea(hs_m, tp_s, float(values[0, WIND_SPEED]))


def in_unit(burnt_kg_h: Floats, speeds_kn: Floats, unit: str) -> Floats:
    """Fuel in one of UNITS."""
    return burnt_kg_h / (speeds_kn if unit == "kg/nm" else KG_H_PER_UNIT[unit])


def fuel_by_height(ship: ShipTables, tp_s: float, heading_deg: float, unit: str) -> Figure:
    """A curve for each wave height, which ends where the power does."""
    traces = [_fuel(ship, sea_of(hs_m, tp_s), heading_deg, unit) | _height_style(hs_m) for hs_m in HEIGHTS_M]
    return _fuel_figure(traces, unit)


def fuel_by_heading(ship: ShipTables, tp_s: float, hs_m: float, unit: str) -> Figure:
    """A curve for each heading in one sea, and calm water's."""
    colours = (theme.ACCENT, theme.ACCENT, theme.INK, theme.INK, theme.INK)
    traces = [
        _fuel(ship, sea_of(hs_m, tp_s), heading_deg, unit)
        | {"name": name, "line": {"color": colour, "dash": dash, "width": 2}}
        for (heading_deg, name), colour, dash in zip(HEADINGS.items(), colours, _DASHES, strict=True)
    ]
    return _fuel_figure([_fuel(ship, sea_of(0, tp_s), 0, unit) | _height_style(0), *traces], unit)


def speed_polar(ship: ShipTables, tp_s: float) -> Figure:
    """The bow points up, and the angle is where the waves come from."""
    half_deg = list(range(0, 181, 5))
    traces = []
    for hs_m in HEIGHTS_M:
        sea = sea_of(hs_m, tp_s)
        half_kn = [round(attainable_kn(ship, sea, heading_deg), 2) for heading_deg in half_deg]
        ring = {
            "type": "scatterpolar",
            "mode": "lines",
            "r": half_kn + half_kn[-2::-1],
            "theta": list(range(0, 361, 5)),
            "hovertemplate": "%{fullData.name} from %{theta}: %{r:.1f} kn<extra></extra>",
        }
        traces.append(ring | _height_style(hs_m))
    ticks = {"gridcolor": theme.RULE, "linecolor": theme.RULE, "tickfont": {"size": 11, "color": theme.MUTED}}
    names = [*HEADINGS.values(), *list(HEADINGS.values())[-2:0:-1]]
    around = {"tickvals": list(range(0, 360, 45)), "ticktext": names, "ticks": ""}
    outward = {"range": [0, ship.max_speed_kn * 1.05], "ticksuffix": " kn", "nticks": 5, "ticks": ""}
    polar = {
        "bgcolor": "rgba(0,0,0,0)",
        "angularaxis": ticks | around | {"rotation": 90, "direction": "clockwise"},
        "radialaxis": ticks | outward | {"angle": -90, "tickangle": -90},
    }
    return figure(traces, polar=polar, showlegend=False, margin={"l": 70, "r": 70, "t": 28, "b": 28})


def _height_style(hs_m: float) -> dict[str, Any]:
    """The scale's colour for calm is too pale for a line."""
    if not hs_m:
        return {"name": "Calm", "line": {"color": theme.MUTED, "width": 1.2}}
    return {"name": f"Hs {hs_m:g} m", "line": {"color": theme.wave_colour(hs_m), "width": 3}}


def _fuel(ship: ShipTables, sea: Sea, heading_deg: float, unit: str) -> dict[str, Any]:
    speeds_kn, burnt_kg_h = fuel_curve(ship, sea, heading_deg)
    return {
        "mode": "lines",
        "x": speeds_kn.round(2).tolist(),
        "y": in_unit(burnt_kg_h, speeds_kn, unit).round(3).tolist(),
        "hovertemplate": f"%{{fullData.name}}, %{{x:.1f}} kn: %{{y:,.1f}} {unit}<extra></extra>",
    }


def _fuel_figure(traces: list[dict[str, Any]], unit: str) -> Figure:
    return figure(
        traces,
        xaxis=axis("Speed through the water, kn"),
        yaxis=axis(f"Fuel, {unit}", rangemode="tozero"),
        showlegend=False,
        margin={"l": 56, "r": 14, "t": 8, "b": 42},
    )
