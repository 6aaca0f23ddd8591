"""What the figures share. They are plain dictionaries, as Plotly's classes take longer than a solve."""

import html
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from components import theme
from routing.clock import day_and_time, from_unix
from routing.units import S_PER_H

Figure = dict[str, Any]
CONFIG = {"displayModeBar": False, "showSendToCloud": False, "responsive": True, "showTips": False}
TIME_MARGINS = {"l": 116, "r": 14}
"""The same in every figure that the time cursor crosses, and in assets/plan.css."""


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


@dataclass(frozen=True)
class TimeAxis:
    """Hours from `origin`, labelled by the wall clock of `zone`: a clock change leaves no gap."""

    origin: datetime
    span_h: float
    zone: ZoneInfo

    def hours(self, moment: datetime) -> float:
        """Where a time lies on the axis."""
        return round((moment - self.origin).total_seconds() / S_PER_H, 4)

    def words(self, moment: datetime) -> str:
        """A time, with its zone."""
        return day_and_time(moment, self.zone)

    def span_words(self, start: datetime, end: datetime) -> str:
        """From one time to another."""
        return f"{self.words(start)} to {self.words(end)}"

    def ticks(self) -> dict[float, datetime]:
        """Round local times, about ten of them."""
        step_h = next((step for step in (1, 2, 3, 6, 12, 24, 48, 96) if self.span_h / step <= 11), 336)
        midnight = datetime.combine(self.origin.astimezone(self.zone).date(), time(), self.zone)
        moments = (midnight + timedelta(hours=hour) for hour in range(0, int(self.span_h) + 26, step_h))
        placed = {(moment.timestamp() - self.origin.timestamp()) / S_PER_H: moment for moment in moments}
        return {at_h: moment for at_h, moment in placed.items() if 0 <= at_h <= self.span_h}

    def layout(self, **settings: Any) -> dict[str, Any]:
        """The Plotly axis."""
        ticks = self.ticks()
        labels = [
            f"{at:%H:%M}" + (f"<br>{at:%a} {at.day}" if at.hour == 0 or not number else "")
            for number, at in enumerate(ticks.values())
        ]
        return axis(range=[0, self.span_h], tickvals=list(ticks), ticktext=labels, tickangle=0, **settings)

    def zones(self) -> list[tuple[float, float, str]]:
        """From which Unix time each offset, in seconds, and its name hold."""
        found: dict[tuple[float, str], float] = {}
        for half_hour in range(
            int(self.origin.timestamp() // 1800), int(self.origin.timestamp() / 1800 + 2 * self.span_h) + 1
        ):
            local = from_unix(half_hour * 1800).astimezone(self.zone)
            found.setdefault(
                ((local.utcoffset() or timedelta()).total_seconds(), f"{local:%Z}"), half_hour * 1800
            )
        return [(from_s, *zone) for zone, from_s in found.items()]

    def zone_note(self) -> dict[str, Any]:
        """An annotation that names the zone, left of the tick labels."""
        names = [name for _, _, name in self.zones()]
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
