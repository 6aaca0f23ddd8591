"""Duration against the objective for every order: whole, and zoomed on the front."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from components import theme
from components.figures.parts import Figure, axis, figure, text
from routing.exchange.summary import OBJECTIVE_NAMES, SPEED_MODE_NAMES, amount, unit_of
from routing.result import Plan, Result
from routing.units import Floats

_MOST_POINTS = 1500
_NEAR_THE_FRONT = 25


def pareto(result: Result, shown: Plan) -> Figure:
    """Each point's `customdata` is the pick that shows its voyage."""
    measure = result.settings.front_measure
    front = [(f"front:{index}", plan) for index, plan in enumerate(result.pareto)]
    series = [
        _plans(
            "Front",
            front,
            result,
            mode="lines+markers",
            line={"color": theme.INK, "width": 1},
            marker={"color": theme.INK, "size": 7 if len(front) < 25 else 4},
        ),
        _plans(
            "Baseline",
            [("baseline", result.baseline)] if result.baseline else [],
            result,
            marker={
                "symbol": "diamond",
                "size": 10,
                "color": "white",
                "line": {"color": theme.INK, "width": 1.5},
            },
        ),
        _plans(
            "This voyage",
            [("", shown)],
            result,
            hoverinfo="skip",
            marker={"symbol": "circle-open", "size": 16, "color": theme.ACCENT, "line": {"width": 2.5}},
        ),
    ]
    (left, right), (bottom, top) = zoom = _zoom(result)
    traces = [_orders(result, None), *series]
    traces += [
        trace | {"xaxis": "x2", "yaxis": "y2", "showlegend": False}
        for trace in (_orders(result, zoom), *series)
    ]
    return figure(
        [trace for trace in traces if trace["x"]],
        xaxis=axis("All: duration, h", domain=[0, 0.42]),
        yaxis=axis(f"{OBJECTIVE_NAMES[measure]}, {unit_of(measure, result)}"),
        xaxis2=axis("Zoomed on the front: duration, h", domain=[0.53, 1], range=[left, right], anchor="y2"),
        yaxis2=axis(range=[bottom, top], anchor="x2"),
        shapes=[
            {
                "type": "rect",
                "x0": left,
                "x1": right,
                "y0": bottom,
                "y1": top,
                "line": {"color": theme.MUTED, "width": 1, "dash": "dot"},
            }
        ],
    )


def _words(order: Sequence[str], duration_h: float, value: float, result: Result) -> str:
    names = [text(name, 30) for name in order]
    route = " →<br>".join(" → ".join(names[first : first + 3]) for first in range(0, len(names), 3))
    return (
        f"<b>{duration_h:.1f} h · {text(amount(value, result.settings.front_measure, result))}</b><br>{route}"
    )


def _plans(name: str, picks: Sequence[tuple[str, Plan]], result: Result, **style: Any) -> dict[str, Any]:
    points = [(plan.duration_h, plan.measure(result.settings.front_measure)) for _, plan in picks]
    return {
        "name": name,
        "mode": "markers",
        "x": [duration_h for duration_h, _ in points],
        "y": [value for _, value in points],
        "customdata": [pick for pick, _ in picks],
        "hoverinfo": "text",
        "hovertext": [
            _words(plan.order, *point, result) for (_, plan), point in zip(picks, points, strict=True)
        ],
        **style,
    }


def _orders(result: Result, box: Floats | None) -> dict[str, Any]:
    orders = result.orders
    if orders is None or not orders.value:
        return {"x": []}
    points = np.column_stack([orders.duration_h, orders.value])
    box = np.column_stack([points.min(axis=0), points.max(axis=0)]) if box is None else box
    inside = np.flatnonzero(((box[:, 0] <= points) & (points <= box[:, 1])).all(axis=1))
    if len(inside) > _MOST_POINTS:  # of points that would hide each other, one is drawn
        cells = ((points[inside] - box[:, 0]) / np.maximum(np.diff(box).ravel(), 1e-9) * 70).astype(np.int64)
        inside = inside[np.unique(cells, axis=0, return_index=True)[1]]
    names = [site.name for site in result.sites[1:]]
    same_mode = orders.speed_mode == result.settings.speed_mode
    return {
        "name": "Orders" if same_mode else f"Orders at {SPEED_MODE_NAMES[orders.speed_mode].lower()}",
        "mode": "markers",
        "x": points[inside, 0].tolist(),
        "y": points[inside, 1].tolist(),
        "customdata": [f"order:{index}" for index in inside],
        "marker": {"color": theme.FAINT, "size": 6, "opacity": 0.7},
        "hoverinfo": "text",
        "hovertext": [
            _words(
                [names[stop] for stop in orders.stops[index]],
                orders.duration_h[index],
                orders.value[index],
                result,
            )
            for index in inside
        ],
    }


def _zoom(result: Result) -> Floats:
    """Ranges, by axis, that hold the front and the orders next to it."""
    points = np.array(
        [(plan.duration_h, plan.measure(result.settings.front_measure)) for plan in result.pareto]
    )
    if result.orders and result.orders.value:
        others = np.column_stack([result.orders.duration_h, result.orders.value])
        lag = (others / np.maximum(points.min(axis=0), 1e-9)).sum(axis=1)
        points = np.concatenate([points, others[np.argsort(lag)[:_NEAR_THE_FRONT]]])
    low, high = points.min(axis=0), points.max(axis=0)
    margin = np.maximum(0.08 * (high - low), 0.002 * high + 1e-3)
    return np.column_stack([low - margin, high + margin])
