"""A passage's arrival against its fuel."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from components import theme
from components.figures.parts import Figure, axis, figure, text, time_layout
from components.time_axis import TimeAxis
from routing.exchange.summary import amount
from routing.passage.result import PassagePlan, PassageResult

_OUTLINE = {"color": theme.INK, "width": 1.5}
_MARKED = {
    "baseline": ("Shortest path", {"symbol": "diamond", "size": 10, "color": "white", "line": _OUTLINE}),
    "given": ("Given route", {"symbol": "square", "size": 9, "color": theme.GIVEN}),
    "best": ("Best", {"size": 9, "color": theme.ACCENT}),
}


def front(
    plans: Mapping[str, PassagePlan], result: PassageResult, shown: PassagePlan, times: TimeAxis
) -> Figure:
    """`plans` are by their picks, and each point's `customdata` is its pick."""
    arrivals = [plan.arrive for plan in plans.values()]
    room = max((max(arrivals) - min(arrivals)) * 0.08, timedelta(hours=1))
    span = max(arrivals) - min(arrivals) + 2 * room
    times = TimeAxis(min(arrivals) - room, span / timedelta(hours=1), times.zone)

    def points(name: str, chosen: Mapping[str, PassagePlan], **style: Any) -> dict[str, Any]:
        return {
            "name": name,
            "x": [times.hours(plan.arrive) for plan in chosen.values()],
            "y": [plan.fuel_t for plan in chosen.values()],
            "customdata": list(chosen),
            "mode": "markers",
            "hoverinfo": "text",
            "hovertext": [
                f"<b>{times.words(plan.arrive)}</b><br>{plan.fuel_t:,.1f} t · "
                f"{text(amount(plan.cost, 'cost', result.settings))} · Hs up to {plan.max_hs_m:.1f} m"
                for plan in chosen.values()
            ],
            **style,
        }

    traces = [
        points(
            "Least fuel",
            {pick: plan for pick, plan in plans.items() if pick not in _MARKED},
            mode="lines+markers",
            line={"color": theme.INK, "width": 1},
            marker={"color": theme.INK, "size": 7},
        ),
        *(
            points(name, {pick: plans[pick]}, marker=marker)
            for pick, (name, marker) in _MARKED.items()
            if pick in plans
        ),
        points("Shown", {"": shown}, hoverinfo="skip", marker=theme.RING),
    ]
    deadline = [
        {
            "type": "line",
            "name": "Deadline",
            "showlegend": True,
            **dict.fromkeys(("x0", "x1"), times.hours(moment)),
            "yref": "paper",
            "y0": 0,
            "y1": 1,
            "line": {"color": theme.DANGER, "width": 1, "dash": "dash"},
        }
        for moment in [result.settings.arrive_by]
        if moment and times.hours(moment) <= times.span_h
    ]
    zones = "/".join(name for _, _, name in times.zones())
    return figure(
        [trace for trace in traces if trace["x"]],
        xaxis=time_layout(times, title=f"Arrival, {zones}", automargin=True),
        yaxis=axis("Fuel, t"),
        shapes=deadline,
    )
