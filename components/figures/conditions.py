"""Waves, wind, speed, power and the capsize index along a passage, beside the shortest path's."""

from typing import Any

from components import theme
from components.figures.parts import TIME_MARGINS, Figure, axis, figure, time_layout, zone_note
from components.time_axis import TimeAxis
from routing.exchange.passage_words import HAZARD_NAMES
from routing.passage.result import PassagePlan, PassageResult, PassageRow
from routing.passage.scenario import Passage

_PANELS = {
    "hs_m": "<b>Waves</b><br>Hs, m",
    "wind_kn": "<b>Wind</b><br>kn",
    "speed_kn": "<b>Speed</b><br>kn",
    "power_kw": "<b>Power</b><br>kW",
    "capsize_index": "<b>Capsize</b><br>index",
}
_MOST_POINTS = 400
_GAP = 0.035


def conditions(plan: PassagePlan, result: PassageResult, passage: Passage, times: TimeAxis) -> Figure:
    """A panel for each, over one time axis, with the limits, the hazards and the forecast's end."""
    fields = [name for name in _PANELS if getattr(plan.track[0], name) is not None]
    lines = {"This route": (plan, {"color": theme.ACCENT, "width": 2})}
    if result.baseline and result.baseline is not plan:
        lines = {
            "Shortest path": (result.baseline, {"color": theme.INK, "width": 1.2, "dash": "dot"})
        } | lines
    traces: list[dict[str, Any]] = []
    axes, shapes, notes = {}, _bands(plan, result, times), [zone_note(times)]
    for panel, field in enumerate(fields):
        suffix, height = str(panel + 1) if panel else "", (1 + _GAP) / len(fields)
        top = 1 - panel * height
        axes[f"yaxis{suffix}"] = axis(
            domain=[max(top - height + _GAP, 0), top],
            rangemode="tozero",
            nticks=4,
            tickformat=".1~e" if field == "capsize_index" else ",~f",
        )
        beside = {"y": top - (height - _GAP) / 2, "yanchor": "middle", "xanchor": "left", "xshift": -102}
        notes.append(zone_note(times) | beside | {"text": _PANELS[field], "align": "left"})
        for name, (each, line) in lines.items():
            rows = _peaks(each, field)
            traces.append(
                {
                    "name": name,
                    "x": [times.hours(row.time) for row in rows],
                    "y": [float(f"{getattr(row, field) or 0:.4g}") for row in rows],
                    "yaxis": f"y{suffix}",
                    "mode": "lines",
                    "line": line,
                    "showlegend": not panel,
                    "hoverinfo": "text" if each is plan else "skip",
                    "hovertext": [_words(row, field, times) for row in rows] if each is plan else None,
                }
            )
        for at, (value, words) in enumerate(_limits(passage, field).items()):
            across = {"xref": "paper", "yref": f"y{suffix}"}
            line = {"color": theme.DANGER, "width": 1, "dash": "dash"}
            shapes.append(
                {"type": "line", "x0": 0, "x1": 1, "y0": value, "y1": value, "line": line, **across}
            )
            note = {"text": words, "showarrow": False, "font": {"size": 11, "color": theme.DANGER}}
            notes.append(
                note | across | {"x": 1 - at % 3 / 3, "xanchor": "right", "y": value, "yanchor": "bottom"}
            )
    return figure(
        traces,
        margin={**TIME_MARGINS, "t": 30, "b": 38, "autoexpand": False},
        xaxis=time_layout(times, anchor=f"y{len(fields)}"),
        shapes=shapes,
        annotations=notes,
        showlegend=True,
        hovermode="x",
        **axes,
    )


def _peaks(plan: PassagePlan, field: str) -> list[PassageRow]:
    """Few enough rows to draw quickly, each the worst of its stretch. The arrival's row holds for no time."""
    rows = plan.track[:-1] or plan.track
    every, worst = len(rows) // _MOST_POINTS + 1, min if field == "speed_kn" else max
    stretches = (rows[first : first + every] for first in range(0, len(rows), every))
    return [worst(stretch, key=lambda row: getattr(row, field) or 0) for stretch in stretches]


def _words(row: PassageRow, field: str, times: TimeAxis) -> str:
    def coming(from_deg: float | None) -> str:
        return "" if from_deg is None else f" from {round(from_deg) % 360:03}°"

    match field:
        case "hs_m":
            words = f"Hs {row.hs_m:.1f} m{coming(row.wave_from_deg)}, period {row.tp_s:.0f} s"
        case "wind_kn":
            words = f"{row.wind_kn:.0f} kn{coming(row.wind_from_deg)}"
        case "speed_kn":
            course = f"course {round(row.course_deg) % 360:03}°"
            words = f"{row.speed_kn:.1f} kn over ground, {row.water_kn:.1f} through the water, {course}"
        case "power_kw":
            words = f"{row.power_kw:,.0f} kW, {row.fuel_kg_h:,.0f} kg/h"
        case _:
            words = f"Index {row.capsize_index or 0:.2g}"
    return f"{times.words(row.time)}<br><b>{words}</b>"


def _limits(passage: Passage, field: str) -> dict[float, str]:
    found = {}
    for limit in passage.weather_limits:
        if value := getattr(limit, field, None):
            kind = "Dearer above" if limit.cost_factor else "Limit"
            found[value] = f"{kind} {value:g}, {limit.from_deg:g}–{limit.to_deg:g}° off the bow"
    if value := getattr(passage.limits, field, None):
        found[value] = f"Limit {value:g}"
    return found


def _bands(plan: PassagePlan, result: PassageResult, times: TimeAxis) -> list[dict[str, Any]]:
    spans = [(HAZARD_NAMES[each.kind], each.start, each.end, theme.HAZARD) for each in plan.hazards]
    if result.forecast and result.forecast.end < plan.arrive:
        spans.append(("Past the forecast", result.forecast.end, plan.arrive, theme.FAINT))
    names = [name for name, *_ in spans]
    return [
        {
            "type": "rect",
            "name": name,
            "showlegend": names.index(name) == at,
            "x0": times.hours(start),
            "x1": times.hours(end),
            "yref": "paper",
            "y0": 0,
            "y1": 1,
            "fillcolor": colour,
            "opacity": 0.35,
            "line": {"width": 0},
            "layer": "below",
        }
        for at, (name, start, end, colour) in enumerate(spans)
    ]
