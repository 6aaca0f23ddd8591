"""Predicted against logged, for the rows that a calibration left out of its fit."""

import numpy as np

from components import theme
from components.figures.parts import Figure, axis, figure
from routing.ship.calibration import Calibration


def predicted_against_logged(found: Calibration) -> Figure:
    """A perfect vessel would lie on the diagonal."""
    log, rows = found.log, found.held_out
    unit = "kg/h" if log.measure == "fuel" else "kW"
    logged = log.logged[rows]
    series = {
        "Before": (found.predicted_before[rows], {"symbol": "circle-open", "color": theme.MUTED, "size": 7}),
        "After": (found.predicted_after[rows], {"color": theme.ACCENT, "size": 7, "opacity": 0.85}),
    }
    shown = np.concatenate([logged, *(predicted for predicted, _ in series.values())])
    span = [0.9 * float(shown.min()), 1.04 * float(shown.max())]
    diagonal = {"x": span, "y": span, "mode": "lines", "name": "As logged", "hoverinfo": "skip"}
    points = [
        {
            "x": logged.round(1).tolist(),
            "y": predicted.round(1).tolist(),
            "customdata": np.array(log.row_numbers)[rows].tolist(),
            "mode": "markers",
            "name": name,
            "marker": marker,
            "hovertemplate": f"Row %{{customdata}}<br>Logged: %{{x:,.0f}} {unit}<br>"
            f"{name}: %{{y:,.0f}} {unit}<extra></extra>",
        }
        for name, (predicted, marker) in series.items()
    ]
    return figure(
        [diagonal | {"line": {"color": theme.FAINT, "width": 1.5}}, *points],
        xaxis=axis(f"Logged {log.measure} in the rows left out, {unit}", range=span),
        yaxis=axis(f"Predicted, {unit}", range=span),
    )
