"""The shape-preserving cubic of Fritsch and Butland (1984). SciPy's takes half a second to import."""

import numpy as np
from numpy.typing import ArrayLike

from routing.units import Floats


def pchip(at: ArrayLike, knots: ArrayLike, values: ArrayLike) -> Floats:
    """Interpolate between rising `knots`, never overshooting the `values`."""
    x, y = np.asarray(knots, dtype=float), np.asarray(values, dtype=float)
    widths = np.diff(x)
    chords = np.diff(y) / widths
    slopes = _slopes(widths, chords)
    piece = np.clip(np.searchsorted(x, at) - 1, 0, len(widths) - 1)
    share, chord = (at - x[piece]) / widths[piece], chords[piece]
    bend = (1 - share) * (slopes[piece] - chord) - share * (slopes[piece + 1] - chord)
    return np.asarray(y[piece] + widths[piece] * share * (chord + (1 - share) * bend))


def _slopes(widths: Floats, chords: Floats) -> Floats:
    """At each knot: a weighted harmonic mean of the chords beside it, and level at a peak."""
    if len(chords) == 1:
        return np.repeat(chords, 2)
    before, after = chords[:-1], chords[1:]
    first, second = 2 * widths[1:] + widths[:-1], widths[1:] + 2 * widths[:-1]
    inner = np.divide(
        (first + second) * before * after,
        first * after + second * before,
        out=np.zeros_like(before),
        where=before * after > 0,
    )
    return np.array([_end_slope(widths, chords), *inner, _end_slope(widths[::-1], chords[::-1])])


def _end_slope(widths: Floats, chords: Floats) -> float:
    slope = chords[0] + (chords[0] - chords[1]) * widths[0] / (widths[0] + widths[1])
    return float(np.clip(slope, min(3 * chords[0], 0.0), max(3 * chords[0], 0.0)))
