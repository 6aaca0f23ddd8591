"""A hindcast in words and short tables, for the terminal and the page."""

import calendar
from datetime import timedelta
from typing import Literal

from routing.clock import stamp
from routing.hindcasts.result import Distribution, Hindcast, Period, Variant

UPPER_BOUND = (
    "The saving of the objective is an upper bound: each plan knows the weather perfectly, which no forecast "
    "does. Other figures only follow from it, and may be worse. The baseline is the shortest order, sailed "
    "at once under a speed rule."
)
NOTHING = "–"
Rows = list[tuple[str, ...]]


def shown_months(variant: Variant) -> list[Period]:
    """Each month of a study of up to a year; of a longer one, each month over all its years."""
    summary = variant.summary
    return summary.months if len(summary.months) <= 12 else summary.calendar_months


def period_name(period: Period) -> str:
    """`Jan 2000`, `Jan`, or `All`."""
    year, _, month = period.period.rpartition("-")
    return f"{calendar.month_abbr[int(month)]} {year}".strip() if month.isdigit() else "All"


def weather_words(study: Hindcast) -> str:
    """Which weather, and which departures."""
    weather, within_h = study.weather, home_within_h(study)
    deadline = f", due home within {within_h:g} h" if within_h else ""
    return (
        f"{weather.source}, {stamp(weather.start)} to {stamp(weather.end)}; "
        f"a departure every {study.every_h:g} h{deadline}"
    )


def home_within_h(variant: Variant) -> float | None:
    """How long after each departure its deadline falls."""
    settings = variant.settings
    return (settings.arrive_by - settings.depart) / timedelta(hours=1) if settings.arrive_by else None


def saved_measure(variant: Variant) -> Literal["cost", "fuel"]:
    """Of the two savings that are shown, the one that goes with the objective."""
    return "fuel" if variant.settings.objective in ("fuel", "co2", "brake_energy", "tow_energy") else "cost"


def is_bound(variant: Variant) -> bool:
    """Whether the saving of `saved_measure` is that of the objective, and so an upper bound."""
    return variant.settings.objective in ("cost", "fuel", "co2")


def sentence(variant: Variant) -> str:
    """What a voyage takes, how many fail, and the hardest month."""
    overall, currency = variant.summary.overall, variant.settings.currency
    if overall.figures is None and overall.stayed:
        return f"None of {overall.departures:,} voyages is sailed, as postponing every stop is cheaper."
    if overall.figures is None:
        return f"All {overall.departures:,} voyages fail, most often because {overall.causes[0].words}."
    figures = overall.figures
    said = (
        f"A voyage takes {figures.duration_h.mean:.0f} h and costs {figures.cost.mean:,.0f} {currency} on "
        f"average; {f'{overall.failed:,}' if overall.failed else 'none'} of {overall.departures:,} "
        f"{'fail' if overall.failed > 1 else 'fails'}."
    )
    if overall.stayed:
        said += f" The vessel stays in port for {overall.stayed:,}."
    costs = {period_name(month): month.figures.cost.mean for month in shown_months(variant) if month.figures}
    if len(costs) > 1 and min(costs.values()) > 0:
        low, *_, high = sorted(costs, key=costs.__getitem__)
        said += f" {high} costs {costs[high] / costs[low] - 1:.0%} more than {low}."
    return said


def causes_words(period: Period) -> str:
    """Why voyages failed, and what was postponed; nothing if neither happened."""
    causes = "; ".join(f"{cause.words} ({cause.voyages:,})" for cause in period.causes)
    postponed = postponed_words(period)
    return " ".join(
        filter(
            None, [causes and f"Voyages failed because {causes}.", postponed and f"Postponed: {postponed}."]
        )
    )


def postponed_words(period: Period) -> str:
    """Each stop, and how often."""
    return "; ".join(f"{stop} ({count:,})" for stop, count in period.postponed.items())


def is_ever_held(variant: Variant) -> bool:
    """Whether any voyage leaves later than it might."""
    figures = variant.summary.overall.figures
    return bool(figures and figures.held_in_port_h.max)


def time_table(variant: Variant) -> Rows:
    """By month: voyages, the mean hours of one, and the waves that it met."""
    means = {"held_in_port_h": "Held in port h"} if is_ever_held(variant) else {}
    means |= {
        "transit_h": "Transit h",
        "on_dp_h": "On DP h",
        "waiting_on_weather_h": "Weather wait h",
        "waiting_for_hours_h": "Other wait h",
        "hs_mean_m": "Mean Hs m",
    }
    counts = ("Voyages", "Failed", "Stops postponed")[: 2 + bool(variant.summary.overall.postponed)]
    rows: Rows = [("Month", *counts, *means.values(), "Highest Hs m")]
    for period in (*shown_months(variant), variant.summary.overall):
        cells = [NOTHING] * (len(means) + 1)
        if found := period.figures:
            cells = [*(f"{getattr(found, field).mean:.1f}" for field in means), f"{found.hs_max_m.max:.1f}"]
        numbers = (period.departures, period.failed, sum(period.postponed.values()))[: len(counts)]
        rows.append((period_name(period), *(f"{number:,}" for number in numbers), *cells))
    return rows


def cost_table(variant: Variant) -> Rows:
    """By month: fuel, CO2 and cost of a voyage as median and P10 to P90, and the saving."""
    cost = f"Cost {variant.settings.currency}"
    rows: Rows = [
        ("Month", "Fuel t (P10–P90)", "CO₂ t (P10–P90)", f"{cost} (P10–P90)", *_saving_names(variant))
    ]
    for period in (*shown_months(variant), variant.summary.overall):
        cells = [NOTHING] * 3
        if found := period.figures:
            cells = [_spread(found.fuel_t, 1), _spread(found.co2_t, 0), _spread(found.cost, 0)]
        rows.append((period_name(period), *cells, *_savings(period)))
    return rows


def workability_table(variant: Variant) -> Rows:
    """By stop and month: the share of its opening hours that lies within its limits."""
    periods = (*shown_months(variant), variant.summary.overall)
    return [
        ("Stop", *(period_name(period)[:3] for period in periods)),
        *(
            (
                stop,
                *(f"{one.workability[stop]:.0%}" if stop in one.workability else NOTHING for one in periods),
            )
            for stop in variant.summary.overall.workability
        ),
    ]


def comparison_table(study: Hindcast) -> Rows:
    """A column for each variant."""

    def column(variant: Variant) -> dict[str, str]:
        overall = variant.summary.overall

        def figure(field: str, decimals: int, statistic: str = "mean") -> str:
            found = overall.figures and getattr(overall.figures, field)
            return f"{getattr(found, statistic):,.{decimals}f}" if found else NOTHING

        return {
            "": variant.name,
            "Failed voyages": f"{overall.failed:,} of {overall.departures:,}",
            "Mean duration, h": figure("duration_h", 1),
            "Mean wait on weather, h": figure("waiting_on_weather_h", 1),
            "Mean fuel, t": figure("fuel_t", 1),
            "Mean CO₂, t": figure("co2_t", 1),
            f"Mean cost, {variant.settings.currency}": figure("cost", 0),
            f"P90 cost, {variant.settings.currency}": figure("cost", 0, "p90"),
            "Least workability": f"{min(overall.workability.values()):.1%}"
            if overall.workability
            else NOTHING,
            **dict(zip(_saving_names(*study.variants), _savings(overall), strict=True)),
        }

    columns = [column(variant) for variant in study.variants]
    return list(zip(columns[0], *(one.values() for one in columns), strict=True))


def _spread(found: Distribution, decimals: int) -> str:
    return f"{found.p50:,.{decimals}f} ({found.p10:,.{decimals}f}–{found.p90:,.{decimals}f})"


def _saving_names(*variants: Variant) -> list[str]:
    return [
        f"{measure.capitalize()} saved"
        + ", at most" * all(is_bound(one) and saved_measure(one) == measure for one in variants)
        for measure in ("cost", "fuel")
    ]


def _savings(period: Period) -> list[str]:
    """The cheapest plan may well burn more than the baseline."""
    if period.saving is None:
        return [NOTHING] * 2
    shares = (round(share, 3) for share in (period.saving.cost_share, period.saving.fuel_share))
    return [f"none: {-share:.1%} more" if share < 0 else f"{abs(share):.1%}" for share in shares]
