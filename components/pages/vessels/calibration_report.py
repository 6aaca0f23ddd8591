"""A calibration in words, tables and a figure."""

from itertools import compress

from dash import html

from components import widgets
from components.figures.calibration import predicted_against_logged
from routing.ship.calibration import Calibration, Factor
from routing.ship.sample_log import CALM_FACTOR, WAVE_FACTOR

_ROWS_NAMED = 8


def report(found: Calibration, name: str, is_sample: bool) -> html.Div:
    """The verdict first, and what was assumed last."""
    before, after = found.before, found.after
    factors = [_factor("Calm water", found.calm), _factor("Waves", found.waves)]
    errors = [
        ["Typical error (median)", f"{before.median_pct:.1f}%", f"{after.median_pct:.1f}%"],
        ["Mean error", f"{before.mean_pct:.1f}%", f"{after.mean_pct:.1f}%"],
        ["Bias (median)", *(f"{one.bias_pct:+z.1f}%".replace("-", "−") for one in (before, after))],
    ]
    source = [f"{name}: {_split(found)}"]
    if is_sample:
        source.append(f" It was made with factors of {CALM_FACTOR} and {WAVE_FACTOR}, plus noise.")
    notes = [f"{reason}, so not used: {_rows(rows)}." for reason, rows in found.log.unused.items()]
    if found.outliers:
        notes.append(f"Far from the rest, so given little weight: {_rows(found.outliers)}.")
    words = [
        html.P(html.Strong(_verdict(found)), className="prose", role="status"),
        html.P([is_sample and html.Span("Synthetic", className="badge"), " ", *source], className="prose"),
        *(html.Div(warning, className="notice prose") for warning in found.warnings),
        widgets.table(("Factor", "Before", "After"), factors),
        widgets.table(("On the rows left out", "Before", "After"), errors),
        html.Ul([html.Li(note) for note in notes + found.log.notes], className="prose hint"),
    ]
    plot = widgets.graph("calibration-figure", figure=predicted_against_logged(found))
    return html.Div([html.Div(words), plot], className="calibration-report")


def _verdict(found: Calibration) -> str:
    if found.calm.standard_error is None and found.waves.standard_error is None:
        return "This log cannot tell either factor, so both stay as they are."
    change = f"from {found.before.median_pct:.1f}% to {found.after.median_pct:.1f}%"
    if found.helped:
        return f"On rows left out of the fit, the typical error in {found.log.measure} falls {change}."
    return "Calibration did not help: the error on rows left out of the fit is not clearly lower."


def _split(found: Calibration) -> str:
    rows = found.held_out
    words = f"{(~rows).sum():,} rows fitted and {rows.sum():,} left out"
    if found.held_out_by == "rows":
        return f"{words}, picked at random. Neighbouring rows are alike, so new voyages may err more."
    groups = found.log.groups
    return f"{words} ({len(set(compress(groups, rows)))} of {len(set(groups))} {found.held_out_by})."


def _factor(name: str, factor: Factor) -> list[str]:
    error = factor.standard_error
    after = "unchanged" if error is None else f"{factor.after:.2f} ± {max(2 * error, 0.01):.2f}"
    return [name, f"{factor.before:.2f}", after]


def _rows(numbers: list[int]) -> str:
    more = f" and {len(numbers) - _ROWS_NAMED:,} more" if len(numbers) > _ROWS_NAMED else ""
    return f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:_ROWS_NAMED]))}{more}"
