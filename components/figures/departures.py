"""The best voyage for each time of departure."""

from zoneinfo import ZoneInfo

from components import theme
from components.figures.parts import TIME_MARGINS, Figure, axis, figure, text, time_layout, zone_note
from components.time_axis import TimeAxis
from routing.exchange.explanation import departure_row
from routing.exchange.summary import axis_words
from routing.result import Result


def by_departure(result: Result) -> Figure:
    """The objective, and cost beside it where that is another. A gap is a departure with no plan."""
    settings, tried = result.settings, result.departures
    span_h = max((tried[-1].depart - settings.depart).total_seconds() / 3600, 1.0)
    times = TimeAxis(settings.depart, span_h, ZoneInfo(settings.timezone))
    shared = {
        "x": [times.hours(one.depart) for one in tried],
        "hoverinfo": "text",
        "hovertext": ["<br>".join(map(text, filter(None, departure_row(one, result)))) for one in tried],
        "mode": "lines+markers",
        "marker": {"size": 4},
        "cliponaxis": False,
    }
    traces = [
        {**shared, "name": "Best plan", "y": [one.value for one in tried], "line": {"color": theme.INK}},
        {
            "name": "Chosen",
            "mode": "markers",
            "x": [times.hours(result.best.depart)],
            "y": [settings.score(result.best, settings.objective)],
            "marker": theme.RING,
            "hoverinfo": "skip",
            "cliponaxis": False,
        },
    ]
    if failed := [times.hours(one.depart) for one in tried if one.value is None]:
        top = max(one.value or 0.0 for one in tried)
        marker = {"symbol": "x", "color": theme.MUTED}
        traces.append(
            {"name": "No plan", "mode": "markers", "x": failed, "y": [top] * len(failed), "marker": marker}
        )
    axes = {"yaxis": axis(axis_words(settings.objective, result))}
    if settings.objective != "cost":
        line = {"color": theme.MUTED, "dash": "dot"}
        traces.append(
            {**shared, "name": "Its cost", "y": [one.cost for one in tried], "yaxis": "y2", "line": line}
        )
        axes["yaxis2"] = axis(axis_words("cost", result), overlaying="y", side="right", showgrid=False)
    margin = {**TIME_MARGINS, "r": 64, "t": 34, "b": 42}
    return figure(traces, margin=margin, xaxis=time_layout(times), annotations=[zone_note(times)], **axes)
