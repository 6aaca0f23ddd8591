"""The schedule: a row for each rig, shaded by the state of its cranes, with voyages drawn across."""

from collections.abc import Mapping, Sequence
from typing import Any

from components import theme
from components.figures.parts import TIME_MARGINS, Figure, axis, figure, text, time_layout, zone_note
from components.time_axis import TimeAxis
from routing.result import CraneState, Plan, Result, Site


def gantt(result: Result, plan: Plan, times: TimeAxis) -> Figure:
    """The base is the top row; the stops follow in the plan's order; the last row is the end."""
    row_of = {name: row for row, name in enumerate([*plan.order, *plan.skipped], start=1)}
    names = [result.sites[0].name, *row_of, plan.legs[-1].to]
    traces = rig_rows(result.sites, row_of, times)
    if result.baseline and result.baseline.stops != plan.stops:
        traces += _voyage("Baseline", result.baseline, row_of, times, theme.INK, 0.2)
    traces += _voyage("This voyage", plan, row_of, times, theme.ACCENT, 0.0)
    return schedule(traces, names, times)


def schedule(traces: list[dict[str, Any]], names: Sequence[str], times: TimeAxis, **layout: Any) -> Figure:
    """Named rows against time, with the margins that the time cursor expects."""
    usual = {
        "barmode": "overlay",
        "showlegend": False,
        "margin": {**TIME_MARGINS, "t": 6, "b": 38, "autoexpand": False},
        "xaxis": time_layout(times),
        "yaxis": row_axis(names),
        "annotations": [zone_note(times)],
    }
    return figure(traces, **usual | layout)


def rig_rows(sites: Sequence[Site], row_of: Mapping[str, int], times: TimeAxis) -> list[dict[str, Any]]:
    """When each stop can be worked."""
    stops = [site for site in sites if site.role == "stop"]
    traces = [crane_bars(state, stops, row_of, times) for state in theme.CRANE_STATES]
    return traces + _chances(stops, row_of) + _windows(stops, row_of, times)


def gantt_keys(result: Result) -> dict[str, str]:
    """The legend, by CSS class. It is no part of the figure, which could not wrap it in a narrow panel."""
    voyages = {"voyage": "This voyage"} | ({"baseline": "Baseline"} if result.baseline else {})
    return rig_keys(result.sites) | voyages


def rig_keys(sites: Sequence[Site]) -> dict[str, str]:
    """The legend of `rig_rows`."""
    keys: dict[str, str] = {f"crane {state}": name for state, (name, _, _) in theme.CRANE_STATES.items()}
    keys |= {"closure": "Chance of closure"} if any(site.workable_share for site in sites) else {}
    return keys | ({"window": "Window"} if any(site.window for site in sites) else {})


def row_axis(names: Sequence[str]) -> dict[str, Any]:
    """An axis of named rows, the first on top."""
    return axis(
        range=[len(names) - 0.5, -0.5],
        tickvals=list(range(len(names))),
        ticktext=[text(name, 16) + " " for name in names],
        tickfont={"size": 12 if len(names) < 18 else 10, "color": theme.INK},
        showgrid=False,
    )


def crane_bars(
    state: CraneState, sites: Sequence[Site], row_of: Mapping[str, int], times: TimeAxis
) -> dict[str, Any]:
    """The periods in which each site is in one state."""
    name, colour, pattern = theme.CRANE_STATES[state]
    found = [(site, period) for site in sites for period in site.periods if period.state == state]
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "y": [row_of[site.name] for site, _ in found],
        "base": [times.hours(period.start) for _, period in found],
        "x": [times.hours(period.end) - times.hours(period.start) for _, period in found],
        "width": 0.8,
        "marker": {
            "color": colour,
            "pattern": {
                "shape": pattern,
                "fillmode": "overlay",
                "fgcolor": theme.INK,
                "fgopacity": 0.22,
                "size": 6,
                "solidity": 0.2,
            },
        },
        "hoverinfo": "text",
        "hovertext": [
            f"<b>{text(site.name)}</b>: {name.lower()}<br>{times.span_words(period.start, period.end)}"
            for site, period in found
        ],
    }


def _chances(sites: Sequence[Site], row_of: Mapping[str, int]) -> list[dict[str, Any]]:
    """With an ensemble: a curve in each row, which rises with the share of members that close the rig."""
    traces: list[dict[str, Any]] = []
    for site in sites:
        if shares := site.workable_share:
            floor = row_of[site.name] + 0.4
            traces.append(
                {
                    "name": "Chance of closure",
                    "mode": "lines",
                    "x0": 0,
                    "dx": 1,
                    "y": [
                        round(floor - 0.8 * (1 - share), 3)
                        if min(shares[max(at - 1, 0) : at + 2]) < 1
                        else None
                        for at, share in enumerate(shares)
                    ],
                    "line": {"color": theme.CLOSURE, "width": 1.5},
                    "text": [f"{share:.0%}" for share in shares],
                    "hovertemplate": "Workable in %{text} of the members<extra></extra>",
                }
            )
    return traces


def _windows(sites: Sequence[Site], row_of: Mapping[str, int], times: TimeAxis) -> list[dict[str, Any]]:
    found = [(site, moment, end) for site in sites for end, moment in enumerate(site.window or ())]
    trace = {
        "name": "Window",
        "mode": "markers",
        "x": [times.hours(moment) for _, moment, _ in found],
        "y": [row_of[site.name] - 0.28 for site, _, _ in found],
        "marker": {
            "symbol": [("triangle-right", "triangle-left")[end] for *_, end in found],
            "color": theme.INK,
            "size": 9,
        },
        "hoverinfo": "text",
        "hovertext": [
            f"{('Earliest', 'Latest')[end]} start, {times.words(moment)}" for _, moment, end in found
        ],
    }
    return [trace] if found else []


def _voyage(
    name: str, plan: Plan, row_of: Mapping[str, int], times: TimeAxis, colour: str, offset: float
) -> list[dict[str, Any]]:
    points = [(plan.depart, 0, "Leave")]
    services: list[tuple[float | None, float | None, str]] = []
    for call in plan.stops:
        row, stop = row_of[call.name], text(call.name)
        points += [(call.arrive, row, f"Arrive at {stop}"), (call.leave, row, f"Leave {stop}")]
        words = (
            f"<b>{name}</b>: service at {stop}<br>{times.span_words(call.service_start, call.service_end)}"
        )
        services += [
            (times.hours(moment), row + offset, words) for moment in (call.service_start, call.service_end)
        ]
        services.append((None, None, ""))
    points.append((plan.arrive, len(row_of) + 1, "Arrive"))
    shared = {"mode": "lines", "hoverinfo": "text", "cliponaxis": False}
    return [
        {
            **shared,
            "name": name,
            "x": [times.hours(moment) for moment, _, _ in points],
            "y": [row + offset for _, row, _ in points],
            "hovertext": [f"<b>{name}</b><br>{words}, {times.words(moment)}" for moment, _, words in points],
            "line": {"color": colour, "width": 1.2, "dash": "dot"}
            if offset
            else {"color": colour, "width": 2},
        },
        {
            **shared,
            "x": [at_h for at_h, _, _ in services],
            "y": [row for _, row, _ in services],
            "hovertext": [words for _, _, words in services],
            "line": {"color": colour, "width": 3.5 if offset else 9},
        },
    ]
