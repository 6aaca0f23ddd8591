"""The front's routes, each beside its reverse."""

from typing import Any

from components import theme
from components.figures.parts import Figure, axis, figure, text
from routing.exchange.summary import amount, axis_words, route_words
from routing.result import Objective, Plan, Result
from routing.supply.cautions import failure_words

_FORWARD, _REVERSE = -0.04, 0.22


def routes(result: Result, shown: Plan) -> Figure:
    """Each bar's `customdata` is the pick that shows its voyage."""
    measure = result.settings.objective
    forward = [route.forward for route in result.routes]
    reverse = [route.reverse for route in result.routes]
    rows = max(len(forward), 2)
    label = {"showarrow": False, "x": 0, "xanchor": "left"}
    notes = [
        {
            **label,
            "y": row - 0.3,
            "text": text(route_words(plan), 84),
            "font": {"size": 11, "color": theme.INK},
        }
        for row, plan in enumerate(forward)
    ]
    notes += [
        {
            **label,
            "y": row + _REVERSE,
            "text": text(f"Reversed: {failure_words(route.reverse_failure)}"),
            "font": {"size": 11, "color": theme.MUTED},
        }
        for row, route in enumerate(result.routes)
        if route.reverse_failure
    ]
    bars = [
        (row + offset, plan)
        for offset, plans in ((_FORWARD, forward), (_REVERSE, reverse))
        for row, plan in enumerate(plans)
        if plan
    ]
    longest = max(_reach(plan, result) for _, plan in bars)
    notes += [
        {
            **label,
            "x": _reach(plan, result),
            "xshift": 6,
            "y": y,
            "text": _figures(plan, result),
            "font": {"size": 11},
        }
        for y, plan in bars
    ]
    return figure(
        [
            _bars("Route", "route", forward, _FORWARD, theme.INK, result, shown),
            _bars("Reversed", "reverse", reverse, _REVERSE, theme.FAINT, result, shown),
            *_members(bars),
        ],
        barmode="overlay",
        margin={"l": 16, "r": 14, "t": 34, "b": 42},
        xaxis=axis(axis_words(measure, result), range=[0, 1.55 * longest or 1]),
        yaxis={"visible": False, "range": [rows - 0.5, -0.5], "fixedrange": True},
        annotations=notes,
    )


def _bars(
    name: str,
    pick: str,
    plans: list[Plan] | list[Plan | None],
    offset: float,
    colour: str,
    result: Result,
    shown: Plan,
) -> dict[str, Any]:
    measure = result.settings.objective
    found = [(row, plan) for row, plan in enumerate(plans) if plan]
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "y": [row + offset for row, _ in found],
        "x": [result.settings.score(plan, measure) for _, plan in found],
        "width": 0.22,
        "customdata": [f"{pick}:{row}" for row, _ in found],
        "marker": {
            "color": colour,
            "line": {"color": theme.ACCENT, "width": [3 * (plan.stops == shown.stops) for _, plan in found]},
        },
        "hoverinfo": "text",
        "hovertext": [text(route_words(plan)) for _, plan in found],
    }


def _reach(plan: Plan, result: Result) -> float:
    """How far a bar and its members extend."""
    members = plan.ensemble.outcomes.objective if plan.ensemble and plan.ensemble.outcomes else []
    return max([result.settings.score(plan, result.settings.objective), *members])


def _figures(plan: Plan, result: Result) -> str:
    settings = result.settings
    measures: tuple[Objective, ...] = (settings.objective, "duration")
    return text(" · ".join(amount(settings.score(plan, m), m, settings) for m in dict.fromkeys(measures)))


def _members(bars: list[tuple[float, Plan]]) -> list[dict[str, Any]]:
    dots = [
        (value, y, succeeds)
        for y, plan in bars
        if plan.ensemble and (outcomes := plan.ensemble.outcomes)
        for value, succeeds in zip(outcomes.objective, outcomes.succeeds, strict=True)
    ]
    outline = {"color": theme.INK, "width": 1}
    traces = [
        {
            "name": name,
            "mode": "markers",
            "x": [value for value, _, succeeds in dots if succeeds == wanted],
            "y": [y for _, y, succeeds in dots if succeeds == wanted],
            "marker": {"symbol": symbol, "size": 6, "color": "white", "line": outline},
            "hoverinfo": "skip",
        }
        for name, wanted, symbol in (("Member", True, "circle"), ("Failed", False, "x"))
    ]
    return [trace for trace in traces if trace["x"]]
