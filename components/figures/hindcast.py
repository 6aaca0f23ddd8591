"""A hindcast's figures, each with the months along it."""

from collections.abc import Callable, Sequence
from typing import Any

from components import theme
from components.figures.parts import Figure, axis, figure, text
from routing.exchange.hindcast_words import is_ever_held, period_name, shown_months
from routing.hindcasts.result import Period, Variant

_HOURS = {
    "on_dp_h": ("On DP", theme.ACCENT, ""),
    "transit_h": ("In transit", theme.ACTIVITIES["sail"][1], ""),
    "waiting_for_hours_h": ("Other waiting", theme.ACTIVITIES["wait"][1], ""),
    "waiting_on_weather_h": ("Waiting on weather", theme.CLOSURE, "/"),
    "held_in_port_h": ("Held in port", theme.CRANE_STATES["closed_by_weather"][1], "."),
}
_WORKABILITY_SCALE = [[0, "#9f88d6"], [0.6, "#c3b4e6"], [0.9, "#ece7f7"], [1, "#f6faf7"]]


def hours(variant: Variant) -> Figure:
    """Where a voyage's time goes."""
    months = shown_months(variant)
    traces = [
        {
            **_along(months, name, _values(months, field, "mean"), "%{y:.1f} h"),
            "type": "bar",
            "marker": {"color": colour, "pattern": {"shape": pattern, "fillmode": "overlay", "size": 6}},
        }
        for field, (name, colour, pattern) in _HOURS.items()
        if field != "held_in_port_h" or is_ever_held(variant)
    ]
    return _by_month(traces, months, axis("Mean hours a voyage"), barmode="stack", bargap=0.3)


def spread(variants: Sequence[Variant], shown: Variant, field: str, unit: str) -> Figure:
    """Each variant's median of a voyage's figure, and the band from P10 to P90 of the one shown."""
    months, form = shown_months(shown), f"%{{y:,.{0 if field == 'cost' else 1}f}}"
    band = {"mode": "lines", "line": {"width": 0}, "showlegend": False}
    traces = [
        _along(months, "P10", _values(months, field, "p10"), form) | band,
        _along(months, "P90", _values(months, field, "p90"), form)
        | band
        | {"fill": "tonexty", "fillcolor": "rgba(123,147,171,0.25)"},
    ]
    traces += [
        _along(months, name, _values(shown_months(variant), field, "p50"), form) | _line(number)
        for number, (variant, name) in enumerate(_named(variants, "Median"))
    ]
    return _by_month(traces, months, axis(f"{unit} a voyage"))


def failures(variants: Sequence[Variant]) -> Figure:
    """The share of each month's voyages that fail."""

    def share(month: Period) -> float | None:
        return month.failed / month.departures if month.departures else None

    traces = _each_variant(variants, "Failed", share)
    highest = max(value or 0.0 for trace in traces for value in trace["y"])
    shares = axis("Share of voyages", tickformat=".0%", range=[0, max(1.08 * highest, 0.1)])
    return _by_month(traces, shown_months(variants[0]), shares)


def savings(variants: Sequence[Variant], measure: str) -> Figure:
    """What routing saves of the baseline's cost or fuel."""
    traces = _each_variant(variants, "Saved", lambda month: getattr(month.saving, f"{measure}_share", None))
    shares = axis(f"Share of the baseline's {measure}", tickformat=".1~%", rangemode="tozero")
    return _by_month(traces, shown_months(variants[0]), shares)


def waves(variant: Variant) -> Figure:
    """The mean and the highest waves that the month's voyages met."""
    months = shown_months(variant)
    means_m = _values(months, "hs_mean_m", "mean")
    colours = [theme.wave_colour(hs_m or 0.0) for hs_m in means_m]
    traces = [
        _along(months, "Mean", means_m, "%{y:.1f} m")
        | {"type": "bar", "marker": {"color": colours, "line": {"color": theme.MUTED, "width": 0.5}}},
        _along(months, "Highest", _values(months, "hs_max_m", "max"), "%{y:.1f} m") | _line(0),
    ]
    return _by_month(traces, months, axis("Wave height, m"), bargap=0.3)


def workability(variant: Variant) -> Figure:
    """By stop and month, the percentage of its opening hours that is within its limits."""
    months, stops = shown_months(variant), list(variant.summary.overall.workability)
    shares = [[month.workability.get(stop) for month in months] for stop in stops]
    trace = {
        "type": "heatmap",
        "x": [period_name(month) for month in months],
        "z": [[share and 100 * share for share in row] for row in shares],
        "customdata": [[text(stop)] * len(months) for stop in stops],
        "hovertemplate": "%{customdata}, %{x}: %{z:.1f}%<extra></extra>",
        "hoverongaps": False,
        "texttemplate": "%{z:.0f}",
        "textfont": {"size": 11, "color": theme.INK},
        "colorscale": _WORKABILITY_SCALE,
        "zmin": 0,
        "zmax": 100,
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
    }
    names: dict[str, Any] = {
        "tickvals": list(range(len(stops))),
        "ticktext": [text(stop, 18) for stop in stops],
    }
    rows = axis(autorange="reversed", showgrid=False, automargin=True, **names)
    return _by_month([trace], months, rows, hovermode="closest", margin={"l": 64, "r": 14, "t": 10, "b": 42})


def _by_month(traces: list[dict[str, Any]], months: list[Period], yaxis: Any, **layout: Any) -> Figure:
    names = [period_name(month) for month in months]
    labels = [
        name.replace(" ", "<br>") if not number or name.startswith("Jan") else name[:3]
        for number, name in enumerate(names)
    ]
    xaxis = axis(
        type="category",
        categoryarray=names,
        range=[-0.5, len(names) - 0.5],
        tickvals=names,
        ticktext=labels,
        tickangle=0,
        showgrid=False,
    )
    return figure(traces, **{"xaxis": xaxis, "yaxis": yaxis, "hovermode": "x unified", **layout})


def _along(months: list[Period], name: str, values: list[float | None], form: str) -> dict[str, Any]:
    return {
        "name": text(name, 30),
        "x": [period_name(one) for one in months],
        "y": values,
        "hovertemplate": form,
    }


def _values(months: list[Period], field: str, statistic: str) -> list[float | None]:
    return [getattr(getattr(month.figures, field, None), statistic, None) for month in months]


def _named(variants: Sequence[Variant], alone: str) -> list[tuple[Variant, str]]:
    return [(variant, variant.name if len(variants) > 1 else alone) for variant in variants]


def _each_variant(
    variants: Sequence[Variant], alone: str, share: Callable[[Period], float | None]
) -> list[dict[str, Any]]:
    return [
        _along(months, name, [share(month) for month in months], "%{y:.1%}") | _line(number)
        for number, (variant, name) in enumerate(_named(variants, alone))
        for months in [shown_months(variant)]
    ]


def _line(number: int) -> dict[str, Any]:
    return {
        "mode": "lines+markers",
        "line": {"color": theme.SERIES[number], "width": 2},
        "marker": {"symbol": theme.SYMBOLS[number], "size": 7},
        "cliponaxis": False,
    }
