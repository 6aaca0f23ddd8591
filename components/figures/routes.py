"""The front's routes, each beside its reverse."""

from typing import Any

from components import theme
from components.figures.parts import Figure, axis, figure, text
from routing.exchange.summary import OBJECTIVE_NAMES, amount, route_words, unit_of
from routing.result import Plan, Result
from routing.supply.cautions import failure_words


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
            "y": row + 0.22,
            "text": text(f"Reversed: {failure_words(route.reverse_failure)}"),
            "font": {"size": 11, "color": theme.MUTED},
        }
        for row, route in enumerate(result.routes)
        if route.reverse_failure
    ]
    longest = max(plan.measure(measure) for plan in (*forward, *reverse) if plan)
    return figure(
        [
            _bars("Route", "route", forward, -0.04, theme.INK, result, shown),
            _bars("Reversed", "reverse", reverse, 0.22, theme.FAINT, result, shown),
        ],
        barmode="overlay",
        margin={"l": 16, "r": 14, "t": 34, "b": 42},
        xaxis=axis(f"{OBJECTIVE_NAMES[measure]}, {unit_of(measure, result)}", range=[0, 1.5 * longest or 1]),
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
    figures = [amount(plan.measure(measure), measure, result) for _, plan in found]
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "y": [row + offset for row, _ in found],
        "x": [plan.measure(measure) for _, plan in found],
        "width": 0.22,
        "customdata": [f"{pick}:{row}" for row, _ in found],
        "marker": {
            "color": colour,
            "line": {"color": theme.ACCENT, "width": [3 * (plan.stops == shown.stops) for _, plan in found]},
        },
        "text": [
            text(words if measure == "duration" else f"{words} · {plan.duration_h:.1f} h")
            for words, (_, plan) in zip(figures, found, strict=True)
        ],
        "textposition": "outside",
        "textfont": {"size": 11},
        "constraintext": "none",
        "hoverinfo": "text",
        "hovertext": [text(route_words(plan)) for _, plan in found],
    }
