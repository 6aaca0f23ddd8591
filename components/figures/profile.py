"""Fuel rate, wave height and speed along a voyage, by activity."""

from itertools import pairwise

from components import theme
from components.figures.parts import TIME_MARGINS, Figure, axis, figure, time_layout, zone_note
from components.time_axis import TimeAxis
from routing.result import Plan

_PANELS = (("fuel_kg_h", "Fuel, kg/h"), ("hs_m", "Waves Hs, m"), ("speed_kn", "Speed, kn"))


def profile(plan: Plan, times: TimeAxis) -> Figure:
    """Three panels over one time axis."""
    traces, axes = [], {}
    rows, hours = plan.track[:-1], [times.hours(row.time) for row in plan.track]
    corners_h = [at_h for ends in pairwise(hours) for at_h in ends]
    words = [
        f"<b>{theme.ACTIVITIES[row.activity][0]}</b>, {times.words(row.time)}<br>"
        f"{row.fuel_kg_h:.0f} kg/h · Hs {row.hs_m:.1f} m · {row.speed_kn:.1f} kn"
        for row in rows
    ]
    for panel, (field, title) in enumerate(_PANELS):
        suffix = str(panel + 1) if panel else ""
        top = 1 - panel * 0.35
        axes[f"yaxis{suffix}"] = axis(title, domain=[max(top - 0.3, 0), top], rangemode="tozero", nticks=4)
        for activity, (name, colour) in theme.ACTIVITIES.items():
            traces.append(
                {
                    "name": name,
                    "x": corners_h,
                    "y": [
                        getattr(row, field) if row.activity == activity else 0
                        for row in rows
                        for _ in range(2)
                    ],
                    "yaxis": f"y{suffix}",
                    "mode": "none",
                    "fill": "tozeroy",
                    "fillcolor": colour,
                    "hoverinfo": "skip",
                    "showlegend": not panel,
                }
            )
        traces.append(
            {
                "x": hours[:-1],
                "y": [getattr(row, field) for row in rows],
                "yaxis": f"y{suffix}",
                "mode": "none",
                "showlegend": False,
                "hoverinfo": "text",
                "hovertext": words,
            }
        )
    return figure(
        traces,
        margin={**TIME_MARGINS, "t": 30, "b": 38, "autoexpand": False},
        xaxis=time_layout(times, anchor="y3"),
        annotations=[zone_note(times)],
        hovermode="x",
        hoverdistance=40,
        **axes,
    )
