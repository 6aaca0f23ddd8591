"""Duration against the objective for every order: whole, and zoomed on the front."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from components import theme
from components.figures.parts import Figure, axis, figure, text
from routing.exchange.summary import SPEED_MODE_NAMES, amount, axis_words
from routing.result import Plan, Result
from routing.units import Floats

_MOST_POINTS = 1500
_NEAR_THE_FRONT = 25
_MOST_WHISKERS = 8
_OUTLINE = {"color": theme.INK, "width": 1.5}


def pareto(result: Result, shown: Plan) -> Figure:
    """Each point's `customdata` is the pick that shows its voyage."""
    measure = result.settings.front_measure
    front = [(f"front:{index}", plan) for index, plan in enumerate(result.pareto)]
    marked = [
        *result.pareto[:: len(front) // _MOST_WHISKERS + 1],
        result.baseline,
        result.control_best,
        shown,
    ]
    series = [
        _whiskers([plan for plan in marked if plan], result),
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
            marker={"symbol": "diamond", "size": 10, "color": "white", "line": _OUTLINE},
        ),
        _plans(
            "Control's pick",
            [("control", result.control_best)] if result.control_best else [],
            result,
            marker={"symbol": "triangle-up", "size": 10, "color": "white", "line": _OUTLINE},
        ),
        _plans(
            "This voyage",
            [("", shown)],
            result,
            hoverinfo="skip",
            marker=theme.RING,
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
        yaxis=axis(axis_words(measure, result)),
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
    figure_words = text(amount(value, result.settings.front_measure, result.settings))
    return f"<b>{duration_h:.1f} h · {figure_words}</b><br>{_route_lines(tuple(order))}"


@lru_cache(maxsize=4096)
def _route_lines(order: tuple[str, ...]) -> str:
    names = [text(name, 30) for name in order]
    return " →<br>".join(" → ".join(names[first : first + 3]) for first in range(0, len(names), 3))


def _point(plan: Plan, result: Result) -> tuple[float, float]:
    settings = result.settings
    return settings.score(plan, "duration"), settings.score(plan, settings.front_measure)


def _whiskers(plans: Sequence[Plan], result: Result) -> dict[str, Any]:
    """Lines rather than error bars, as a mean may lie outside P10 to P90."""
    x: list[float | None] = []
    y: list[float | None] = []
    for plan in plans:
        hours, value = (result.settings.spread(plan, m) for m in ("duration", result.settings.front_measure))
        if hours and value:
            at_h, at_value = _point(plan, result)
            x += [hours.p10, hours.p90, None, at_h, at_h, None]
            y += [at_value, at_value, None, value.p10, value.p90, None]
    line = {"color": theme.MUTED, "width": 1}
    return {"name": "P10–P90", "mode": "lines", "x": x, "y": y, "line": line, "hoverinfo": "skip"}


def _plans(name: str, picks: Sequence[tuple[str, Plan]], result: Result, **style: Any) -> dict[str, Any]:
    points = [_point(plan, result) for _, plan in picks]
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
    points = np.array([_point(plan, result) for plan in (*result.pareto, result.control_best) if plan])
    if result.orders and result.orders.value:
        others = np.column_stack([result.orders.duration_h, result.orders.value])
        lag = (others / np.maximum(points.min(axis=0), 1e-9)).sum(axis=1)
        points = np.concatenate([points, others[np.argsort(lag)[:_NEAR_THE_FRONT]]])
    hours, value = (
        result.settings.spread(result.best, m) for m in ("duration", result.settings.front_measure)
    )
    if hours and value:
        points = np.concatenate([points, [(hours.p10, value.p10), (hours.p90, value.p90)]])
    low, high = points.min(axis=0), points.max(axis=0)
    margin = np.maximum(0.08 * (high - low), 0.002 * high + 1e-3)
    return np.column_stack([low - margin, high + margin])
