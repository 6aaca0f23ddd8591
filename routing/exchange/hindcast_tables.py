"""A hindcast as CSV or XLSX."""

from collections.abc import Callable, Iterator

from routing.exchange import hindcast_words
from routing.exchange.spreadsheets import Cell, Table, csv_bytes, table_of, xlsx_bytes
from routing.hindcasts.result import Baseline, Distribution, Figures, Hindcast, Period, Summary, Voyage
from routing.hindcasts.statistics import cause_words

_VOYAGE_FIGURES = ("waiting_h", "distance_nm", *Figures.model_fields)
_SAVINGS = (*Baseline.model_fields, "fuel_share", "cost_share")


def csv(study: Hindcast) -> bytes:
    """A row for each variant and month, and one for each variant in all."""
    return csv_bytes(_periods(study, lambda summary: [*summary.months, summary.overall]))


def xlsx(study: Hindcast) -> bytes:
    """The months, every voyage, and what the figures rest on."""
    sheets = {"Months": _periods(study, lambda summary: [*summary.months, summary.overall])}
    if len(study.summary.months) > len(study.summary.calendar_months):
        sheets["Calendar months"] = _periods(study, lambda summary: summary.calendar_months)
    voyages = [_voyage(variant.name, voyage) for variant in study.variants for voyage in variant.voyages]
    sheets["Voyages"] = table_of(voyages)
    if study.left_out:
        sheets["Left out"] = table_of([dict(one) for one in study.left_out])
    notes = [study.settings.name, hindcast_words.weather_words(study), hindcast_words.UPPER_BOUND]
    return xlsx_bytes(sheets | {"Notes": [["notes"], *([note] for note in (*notes, *study.warnings))]})


WRITERS: dict[str, Callable[[Hindcast], bytes]] = {".csv": csv, ".xlsx": xlsx}


def _periods(study: Hindcast, chosen: Callable[[Summary], list[Period]]) -> Table:
    stops = dict.fromkeys(stop for one in study.variants for stop in one.summary.overall.workability)
    return table_of(
        [
            {
                "variant": variant.name,
                "currency": variant.settings.currency,
                "home_within_h": hindcast_words.home_within_h(variant),
            }
            | dict(_period(period))
            | {"saving_is_upper_bound_for": variant.settings.objective}
            | {f"workability {stop}": _rounded(period.workability.get(stop)) for stop in stops}
            for variant in study.variants
            for period in chosen(variant.summary)
        ]
    )


def _period(period: Period) -> Iterator[tuple[str, Cell]]:
    year, _, month = period.period.rpartition("-")
    yield from {
        "year": int(year) if year else None,
        "month": int(month) if month.isdigit() else month,
    }.items()
    yield from period.model_dump(include={"departures", "failed", "left_out", "stayed"}).items()
    yield "postponed", hindcast_words.postponed_words(period)
    yield "causes", "; ".join(f"{cause.words} ({cause.voyages})" for cause in period.causes)
    for field in Figures.model_fields:
        found = getattr(period.figures, field, None)
        yield from (
            (f"{field}_{key}", _rounded(getattr(found, key, None))) for key in Distribution.model_fields
        )
    yield from ((f"saving_{key}", _rounded(getattr(period.saving, key, None))) for key in _SAVINGS)


def _voyage(variant: str, voyage: Voyage) -> dict[str, Cell]:
    return {
        "variant": variant,
        "depart_utc": voyage.depart,
        "feasible": voyage.feasible,
        "cause": cause_words(voyage.failure) if voyage.failure else None,
        **{field: _rounded(getattr(voyage, field)) for field in _VOYAGE_FIGURES},
        **{f"baseline_{key}": _rounded(getattr(voyage.baseline, key, None)) for key in Baseline.model_fields},
        "order": " → ".join(voyage.order),
        "skipped": ", ".join(voyage.skipped),
    }


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 4)
