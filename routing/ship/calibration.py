"""Fits a vessel's calm-water and wave factors to a log, and tries them on rows left out of the fit."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from routing.errors import InputError
from routing.ship.vessel import Vessel
from routing.ship.voyage_log import Predictor, VoyageLog, with_factors
from routing.units import Flags, Floats, Ints

FEWEST_ROWS = 12
_HELD_OUT_SHARE = 0.25
_FEWEST_GROUPS, _FEWEST_HELD_OUT, _FEWEST_FITTED = 4, 3, 8
_ROUGH_HS_M, _FEWEST_ROUGH = 1.5, 4
_NAMES = ("calm-water", "wave")
_LOW, _HIGH = np.array([0.3, 0.0]), np.array([3.0, 5.0])
_WORST_STANDARD_ERROR = np.array([0.1, 0.2])
_LEAST_SCATTER = 0.02
"""No meter is better, however well a few rows happen to fit."""
_CAUCHY_WIDTH = 2.385  # in standard deviations: 95% efficient on normal errors
_OUTLIER_WIDTH = 4.0
_STEP = 0.02  # wide enough to see past the jump where an engine comes on line


class Factor(NamedTuple):
    """One factor, as it was and as fitted."""

    before: float
    after: float
    standard_error: float | None
    """None where the log cannot tell the factor, which then stays as it was."""


class Errors(NamedTuple):
    """Predicted less logged, in percent of the logged."""

    median_pct: float
    mean_pct: float
    """Like the median, of the errors' sizes."""
    bias_pct: float
    """The median with sign: below zero, the vessel predicts too little."""


@dataclass(frozen=True, eq=False)
class Calibration:
    """The fitted vessel, and how it does on the rows that the fit never saw."""

    log: VoyageLog
    vessel: Vessel
    calm: Factor
    waves: Factor
    held_out: Flags
    held_out_by: str
    predicted_before: Floats
    predicted_after: Floats
    outliers: list[int]
    """The numbers of the fitted rows that lie far from the rest, and so had little say."""
    warnings: list[str]

    @property
    def before(self) -> Errors:
        """The vessel as it was, on the rows left out."""
        return self._errors(self.predicted_before)

    @property
    def after(self) -> Errors:
        """The fitted vessel, on the same rows."""
        return self._errors(self.predicted_after)

    @property
    def helped(self) -> bool:
        """Whether both errors fell by a tenth of a point or more."""
        before, after = self.before, self.after
        return min(before.median_pct - after.median_pct, before.mean_pct - after.mean_pct) >= 0.1

    def _errors(self, predicted: Floats) -> Errors:
        pct = 100 * (predicted / self.log.logged - 1)[self.held_out]
        return Errors(float(np.median(abs(pct))), float(np.mean(abs(pct))), float(np.median(pct)))


def check_can_calibrate(vessel: Vessel) -> None:
    """The factors scale resistances, which a speed-loss law does not have."""
    if vessel.speed_loss:
        raise InputError(
            f"{vessel.name} follows a published speed-loss law, which cannot be fitted to a log. "
            "Remove its speed-loss table, so that waves and wind act on the hull, and calibrate that."
        )


def calibrate(vessel: Vessel, log: VoyageLog, seed: int = 0) -> Calibration:
    """Fit the factors that the log can tell. `seed` picks the rows that are left out."""
    check_can_calibrate(vessel)
    if len(log.logged) < FEWEST_ROWS:
        raise InputError(
            f"Too few rows to tell the factors: {len(log.logged)} can be used, and {FEWEST_ROWS} are needed. "
            "Add more voyages."
        )
    groups, held_out, held_out_by = _split(log, seed)
    fitting = _Fitting(vessel, log, ~held_out)
    factors, standard_errors = fitting.start, np.full(2, np.nan)
    free = np.array([True, fitting.rough_rows >= _FEWEST_ROUGH])
    warnings = []
    if not free[1]:
        warnings.append(
            f"The log cannot tell the wave factor: fewer than {_FEWEST_ROUGH} fitted rows have waves of "
            f"{_ROUGH_HS_M} m or more. Add voyages in rough weather."
        )
    trial = fitting.solve(free)
    trial_errors = fitting.standard_errors(trial, groups)
    at_limit = free & (np.minimum(trial - _LOW, _HIGH - trial) < 0.005)
    for index in np.flatnonzero(at_limit):
        warnings.append(
            f"The {_NAMES[index]} factor would go past its limit of {trial[index]:.1f}, so neither is "
            "changed. Check the log's units, and that it is this vessel's."
        )
    if not at_limit.any():
        vague = free & (trial_errors > _WORST_STANDARD_ERROR)
        for index in np.flatnonzero(vague):
            warnings.append(
                f"The log cannot tell the {_NAMES[index]} factor: its rows are too few, too alike or too "
                "scattered. Add voyages at other speeds, in both calm and rough weather."
            )
        free &= ~vague
        factors = np.where(free, np.round(fitting.solve(free) if vague.any() else trial, 3), fitting.start)
        standard_errors[free] = trial_errors[free]
    if fitting.rough_rows >= _FEWEST_ROUGH and _fits_better_reversed(vessel, log, fitting, trial):
        warnings.append(
            "The log fits far better with head and following seas swapped. Check that a relative heading of "
            "0° means head seas, and that directions are where the weather comes from."
        )
    calm, waves = (
        Factor(float(old), float(new), None if math.isnan(error) else float(error))
        for old, new, error in zip(fitting.start, factors, standard_errors, strict=True)
    )
    misses = fitting.misses(trial)
    outliers = np.array(log.row_numbers)[~held_out][abs(misses) > _OUTLIER_WIDTH * _scatter(misses)]
    return Calibration(
        log=log,
        vessel=with_factors(vessel, calm.after, waves.after),
        calm=calm,
        waves=waves,
        held_out=held_out,
        held_out_by=held_out_by,
        predicted_before=fitting.predict(fitting.start),
        predicted_after=fitting.predict(factors),
        outliers=outliers.tolist(),
        warnings=warnings,
    )


def _split(log: VoyageLog, seed: int) -> tuple[Ints, Flags, str]:
    """Each row's group, the rows left out, and what a group is. Its rows err alike, so it stays whole."""
    count, random = len(log.logged), np.random.default_rng(seed)
    if log.groups:
        groups = np.unique(log.groups, return_inverse=True)[1]
        order = random.permutation(groups.max() + 1)
        rows = np.cumsum(np.bincount(groups)[order])
        fits = (rows >= _FEWEST_HELD_OUT) & (count - rows >= _FEWEST_FITTED)
        if len(order) >= _FEWEST_GROUPS and fits.any():
            last = np.argmin(np.where(fits, abs(rows - _HELD_OUT_SHARE * count), np.inf))
            return groups, np.isin(groups, order[: last + 1]), log.grouped_by
    return np.arange(count), random.permutation(count) < round(_HELD_OUT_SHARE * count), "rows"


class _Fitting:
    """Robust least squares on the logarithm of predicted over logged, for the chosen rows alone."""

    def __init__(self, vessel: Vessel, log: VoyageLog, rows: Flags) -> None:
        self.predict, self.rows, self._logged = Predictor(vessel, log), rows, log.logged[rows]
        self.start = np.array([vessel.calm_water.factor, vessel.hull.wave_factor])
        self.rough_rows = int((np.array([met.hs_m for met in log.weather])[rows] >= _ROUGH_HS_M).sum())

    def misses(self, factors: Floats) -> Floats:
        # A following gale can leave the propellers idle, and zero has no logarithm.
        return np.asarray(np.log(np.maximum(self.predict(factors)[self.rows] / self._logged, 1e-3)))

    def slopes(self, factors: Floats) -> Floats:
        steps = _STEP * np.eye(2)
        return np.array([self.misses(factors + step) - self.misses(factors - step) for step in steps]).T / (
            2 * _STEP
        )

    def solve(self, free: Flags) -> Floats:
        from scipy.optimize import least_squares  # slow to import

        factors = self.start.copy()

        def misses(values: Floats) -> Floats:
            factors[free] = values
            return self.misses(factors)

        def slopes(values: Floats) -> Floats:
            factors[free] = values
            return self.slopes(factors)[:, free]

        # The first loss has one minimum; the second all but ignores outliers, once the scatter is known.
        for loss in ("soft_l1", "cauchy") if free.any() else ():
            width = _LEAST_SCATTER if loss == "soft_l1" else _CAUCHY_WIDTH * _scatter(self.misses(factors))
            factors[free] = least_squares(
                misses,
                np.clip(factors, _LOW + 0.1, _HIGH - 0.1)[free],
                slopes,
                bounds=(_LOW[free], _HIGH[free]),
                loss=loss,
                f_scale=width,
                xtol=1e-5,
                max_nfev=60,
            ).x
        return factors

    def standard_errors(self, factors: Floats, groups: Ints) -> Floats:
        """The larger of the usual estimate and one that lets a group's rows err together."""
        misses, slopes = self.misses(factors), self.slopes(factors)
        scatter = _scatter(misses)
        weighted = slopes / (1 + (misses / (_CAUCHY_WIDTH * scatter)) ** 2)[:, None] / scatter**2
        # The identity says that a factor is known to about ±1 anyway, so one that no row feels does no harm.
        covariance = np.linalg.inv(weighted.T @ slopes + np.eye(2))
        pulls = np.array([np.bincount(groups[self.rows], column * misses) for column in weighted.T])
        count = len(np.unique(groups[self.rows]))
        grouped = covariance @ pulls @ pulls.T @ covariance * count / max(count - 2, 1)
        return np.asarray(np.sqrt(np.maximum(np.diag(covariance), np.diag(grouped))))


def _scatter(misses: Floats) -> float:
    """The standard deviation, were there no outliers."""
    return max(1.4826 * float(np.median(abs(misses))), _LEAST_SCATTER)


def _fits_better_reversed(vessel: Vessel, log: VoyageLog, fitting: _Fitting, factors: Floats) -> bool:
    """Some logs count head seas as 180°."""
    if all(math.isnan(met.wave_heading_rad) for met in log.weather):
        return False
    turned = [
        met._replace(
            wave_heading_rad=math.pi - met.wave_heading_rad,
            head_wind_ms=met.head_wind_ms if math.isnan(met.beam_wind_ms) else -met.head_wind_ms,
        )
        for met in log.weather
    ]
    other = _Fitting(vessel, replace(log, weather=turned), fitting.rows)
    reversed_misses = other.misses(other.solve(np.array([True, True])))
    return _scatter(reversed_misses) < 0.7 * _scatter(fitting.misses(factors))
