"""What the figures share. They are plain dictionaries, as Plotly's classes take longer than a solve."""

import html
from functools import lru_cache
from typing import Any

from components import theme
from components.time_axis import TimeAxis

Figure = dict[str, Any]
CONFIG = {"displayModeBar": False, "showSendToCloud": False, "responsive": True, "showTips": False}
TIME_MARGINS = {"l": 116, "r": 14}
"""The same in every figure that the time cursor crosses, and in assets/plan.css."""


@lru_cache(maxsize=1024)
def text(value: str, longest: int = 200) -> str:
    """A user's text for Plotly, which would read tags in it."""
    return html.escape(value if len(value) <= longest else value[: longest - 1] + "…", quote=False)


def axis(title: str = "", **settings: Any) -> dict[str, Any]:
    """A quiet axis."""
    return {
        "title": {"text": text(title), "standoff": 6, "font": {"size": 12, "color": theme.MUTED}},
        "gridcolor": theme.RULE,
        "tickfont": {"size": 11, "color": theme.MUTED},
        "zeroline": False,
        "fixedrange": True,
        "separatethousands": True,
        **settings,
    }


def figure(traces: list[dict[str, Any]], **layout: Any) -> Figure:
    """Traces in the house style, with the legend above them."""
    return {
        "data": traces,
        "layout": {
            "font": {"family": theme.FONT, "size": 12, "color": theme.INK},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
            "margin": {"l": 64, "r": 14, "t": 34, "b": 42},
            "hovermode": "closest",
            "hoverlabel": {
                "bgcolor": "white",
                "bordercolor": theme.FAINT,
                "align": "left",
                "font": {"color": theme.INK, "family": theme.FONT},
            },
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1,
                "yanchor": "bottom",
                "traceorder": "normal",
                "font": {"size": 11},
                "itemclick": False,
                "itemdoubleclick": False,
            },
            "dragmode": False,
            **layout,
        },
    }


def blank(words: str = "") -> Figure:
    """A figure with nothing to show, and why."""
    note = {"text": text(words), "showarrow": False, "font": {"color": theme.MUTED}}
    return figure([], xaxis={"visible": False}, yaxis={"visible": False}, annotations=[note])


def time_layout(times: TimeAxis, **settings: Any) -> dict[str, Any]:
    """The Plotly axis for hours."""
    ticks = times.ticks()
    labels = [
        f"{at:%H:%M}" + (f"<br>{at:%a} {at.day}" if at.hour == 0 or not number else "")
        for number, at in enumerate(ticks.values())
    ]
    return axis(range=[0, times.span_h], tickvals=list(ticks), ticktext=labels, tickangle=0, **settings)


def zone_note(times: TimeAxis) -> dict[str, Any]:
    """An annotation that names the zone, left of the tick labels."""
    names = [name for _, _, name in times.zones()]
    return {
        "text": f"Time, {'/'.join(names)}",
        "showarrow": False,
        "font": {"size": 11, "color": theme.MUTED},
        "xref": "paper",
        "x": 0,
        "xanchor": "right",
        "xshift": -22,
        "yref": "paper",
        "y": 0,
        "yanchor": "top",
    }
