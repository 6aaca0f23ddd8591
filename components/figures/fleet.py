"""A fleet's schedules: by vessel, with the deck loads beneath, and by rig."""

from datetime import datetime
from typing import Any

from components import theme
from components.figures.gantt import rig_rows, row_axis, schedule
from components.figures.parts import Figure, axis, text, time_layout
from components.time_axis import TimeAxis
from routing.fleet.result import FleetResult, FleetVoyage
from routing.result import Call

Trace = dict[str, Any]
_Bar = tuple[int, datetime, datetime, str]
"""A row, a start and an end, and what happens then."""
_DECK_SHARE = 0.36


def colours(result: FleetResult) -> dict[str, str]:
    """By vessel. Each keeps its colour whether or not the others sail."""
    return {vessel.name: colour for vessel, colour in zip(result.vessels, theme.SERIES, strict=False)}


def by_vessel(result: FleetResult, times: TimeAxis) -> Figure:
    """A row for each vessel. A service bears its turn, as on the map."""
    names, traces = [vessel.name for vessel in result.vessels], []
    for voyage in result.best.voyages:
        row, colour = names.index(voyage.vessel), colours(result)[voyage.vessel]
        sailing = [(row, leg.depart, leg.arrive, f"sails to {text(leg.to)}") for leg in voyage.legs]
        waiting = [
            (row, start, end, f"waits at {text(call.name)}")
            for call in voyage.stops
            for start, end in ((call.arrive, call.service_start), (call.service_end, call.leave))
            if start < end
        ]
        serving = [_service(row, call) for call in voyage.stops]
        turns = {
            "text": [str(turn) for turn in range(1, len(voyage.stops) + 1)],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "textfont": {"color": "white", "size": 11},
        }
        traces += [
            _bars(voyage, sailing, times, colour, 0.08),
            _bars(voyage, waiting, times, theme.ACTIVITIES["wait"][1], 0.34),
            _bars(voyage, serving, times, colour, 0.56) | turns,
            _deck(voyage, result.vessels[row].deck_m2, times, row),
        ]
    figure = schedule(
        traces,
        names,
        times,
        xaxis=time_layout(times, anchor="y2"),
        yaxis=row_axis(names) | {"domain": [_DECK_SHARE + 0.05, 1]},
        yaxis2=axis(
            "Deck load",
            domain=[0, _DECK_SHARE],
            range=[0, 1.05],
            tickvals=[0, 0.5, 1],
            tickformat=".0%",
        ),
    )
    sailed = {voyage.vessel for voyage in result.best.voyages}
    idle = [row for row, name in enumerate(names) if name not in sailed]
    figure["layout"]["annotations"] += [_note(row, "Stays in port") for row in idle]
    return figure


def by_rig(result: FleetResult, times: TimeAxis) -> Figure:
    """A row for each stop, voyage by voyage, and then those that are postponed."""
    best = result.best
    names = [*(name for voyage in best.voyages for name in voyage.order), *best.skipped]
    row_of = {name: row for row, name in enumerate(names)}
    traces = rig_rows(result.sites, row_of, times)
    for voyage in best.voyages:
        colour = colours(result)[voyage.vessel]
        way = [(moment, call.name) for call in voyage.stops for moment in (call.arrive, call.leave)]
        serving = [_service(row_of[call.name], call) for call in voyage.stops]
        line = {
            "mode": "lines",
            "x": [times.hours(moment) for moment, _ in way],
            "y": [row_of[name] for _, name in way],
            "line": {"color": colour, "width": 1.5},
            "hoverinfo": "skip",
        }
        traces += [line, _bars(voyage, serving, times, colour, 0.5)]
    figure = schedule(traces, names, times)
    figure["layout"]["annotations"] += [
        *(_note(row_of[voyage.order[0]], text(voyage.vessel, 24), 1) for voyage in best.voyages),
        *(_note(row_of[name], "Postponed", 1) for name in best.skipped),
    ]
    return figure


def _service(row: int, call: Call) -> _Bar:
    return row, call.service_start, call.service_end, f"serves {text(call.name)}"


def _bars(voyage: FleetVoyage, bars: list[_Bar], times: TimeAxis, colour: str, width: float) -> Trace:
    return {
        "type": "bar",
        "orientation": "h",
        "y": [row for row, *_ in bars],
        "base": [times.hours(start) for _, start, _, _ in bars],
        "x": [times.hours(end) - times.hours(start) for _, start, end, _ in bars],
        "width": width,
        "marker": {"color": colour, "line": {"color": "white", "width": 0.5}},
        "customdata": [f":{voyage.vessel}"] * len(bars),
        "hoverinfo": "text",
        "hovertext": [
            f"<b>{text(voyage.vessel)}</b> {words}<br>{times.span_words(start, end)}"
            for _, start, end, words in bars
        ],
    }


def _deck(voyage: FleetVoyage, deck_m2: float, times: TimeAxis, number: int) -> Trace:
    """The load is known before and after each service."""
    moments = [voyage.depart, *(at for call in voyage.stops for at in (call.service_start, call.service_end))]
    loads_m2 = [load_m2 for load_m2 in voyage.deck_load_m2 for _ in range(2)]
    return {
        "yaxis": "y2",
        "mode": "lines+markers",
        "x": [times.hours(moment) for moment in (*moments, voyage.arrive)],
        "y": [load_m2 / deck_m2 if deck_m2 else 0.0 for load_m2 in loads_m2],
        "line": {"color": theme.SERIES[number], "width": 1.5},
        "marker": {"symbol": theme.SYMBOLS[number], "size": 5},
        "cliponaxis": False,
        "customdata": [f":{voyage.vessel}"] * len(loads_m2),
        "hoverinfo": "text",
        "hovertext": [f"<b>{text(voyage.vessel)}</b>: {m2:,.0f} of {deck_m2:,.0f} m²" for m2 in loads_m2],
    }


def _note(row: int, words: str, side: int = 0) -> dict[str, Any]:
    return {
        "text": words,
        "xref": "paper",
        "x": side,
        "xanchor": ("left", "right")[side],
        "y": row,
        "showarrow": False,
        "bgcolor": "rgba(255,255,255,0.85)",
        "font": {"size": 11, "color": theme.MUTED},
    }
