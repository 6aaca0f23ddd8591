"""Voyages, summed up by month."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from routing.hindcasts.result import (
    Baseline,
    Cause,
    CraneHours,
    Distribution,
    Figures,
    LeftOut,
    Period,
    Saving,
    Summary,
    Voyage,
)
from routing.result import Failure
from routing.supply.cautions import failure_words

_CAUSES = {
    "forecast_end": "the vessel is not home after ten days' delay",
    "arrive_by": "the vessel is not home in time",
}


def summarise(outcomes: Sequence[Voyage | LeftOut], crane_hours: Sequence[CraneHours]) -> Summary:
    """A voyage belongs to the month, in UTC, of its departure."""

    def periods(name_of: Callable[[str], str]) -> list[Period]:
        departures, hours = defaultdict(list), defaultdict(list)
        for outcome in outcomes:
            departures[name_of(f"{outcome.depart:%Y-%m}")].append(outcome)
        for row in crane_hours:
            hours[name_of(row.month)].append(row)
        return [_period(name, departures[name], hours[name]) for name in sorted(departures)]

    months = periods(str)
    crane_hours = [row for row in crane_hours if row.month in {month.period for month in months}]
    return Summary(
        overall=periods(lambda _: "all")[0], months=months, calendar_months=periods(lambda month: month[-2:])
    )


def cause_words(failure: Failure) -> str:
    """Why a voyage failed, as a clause."""
    return _CAUSES.get(failure.reason) or failure_words(failure)


def _period(name: str, outcomes: list[Voyage | LeftOut], crane_hours: list[CraneHours]) -> Period:
    voyages = [outcome for outcome in outcomes if isinstance(outcome, Voyage)]
    sailed = [voyage for voyage in voyages if voyage.order or voyage.distance_nm]
    failed = sum(not voyage.feasible for voyage in voyages)
    causes = Counter(cause_words(voyage.failure) for voyage in voyages if voyage.failure)
    hours = {row.stop: np.zeros(2) for row in crane_hours}
    for row in crane_hours:
        hours[row.stop] += row.workable_h, row.open_h
    return Period(
        period=name,
        departures=len(voyages),
        failed=failed,
        stayed=len(voyages) - failed - len(sailed),
        postponed=dict(Counter(stop for voyage in voyages for stop in voyage.skipped).most_common()),
        left_out=len(outcomes) - len(voyages),
        causes=[Cause(words=words, voyages=count) for words, count in causes.most_common()],
        figures=_figures(sailed) if sailed else None,
        saving=_saving([voyage for voyage in sailed if voyage.baseline]),
        workability={
            stop: min(workable / opened, 1.0) for stop, (workable, opened) in hours.items() if opened
        },
    )


def _figures(sailed: list[Voyage]) -> Figures:
    def distribution(field: str) -> Distribution:
        values = [getattr(voyage, field) for voyage in sailed]
        p10, p50, p90 = np.percentile(values, [10, 50, 90])
        return Distribution(mean=np.mean(values), p10=p10, p50=p50, p90=p90, max=max(values))

    return Figures(**{field: distribution(field) for field in Figures.model_fields})


def _saving(voyages: list[Voyage]) -> Saving | None:
    if not voyages:
        return None
    usual = {key: np.mean([getattr(one.baseline, key) for one in voyages]) for key in Baseline.model_fields}
    saved = {key: mean - np.mean([getattr(one, key) for one in voyages]) for key, mean in usual.items()}
    fuel_share, cost_share = (saved[key] / usual[key] if usual[key] else 0.0 for key in ("fuel_t", "cost"))
    return Saving.model_validate(
        {"voyages": len(voyages), "fuel_share": fuel_share, "cost_share": cost_share, **saved}
    )
