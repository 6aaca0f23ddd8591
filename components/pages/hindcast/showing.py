"""A finished study as the page shows it."""

from dash import html
from dash.development.base_component import Component

from components import widgets
from components.figures import hindcast as figures
from components.figures.parts import Figure
from routing.exchange import hindcast_words as words
from routing.hindcasts.result import Hindcast, Variant

_MOST_STOPS_IN_A_CARD = 10


def headline(study: Hindcast, shown: Variant) -> list[Component]:
    """The sentence, and what it stands on."""
    badge = html.Span("Synthetic", className="badge") if study.weather.synthetic else None
    about = f"{shown.settings.name} · {shown.settings.vessel} · {words.weather_words(study)}"
    sentence = f"{shown.name}: " * bool(study.compared) + words.sentence(shown)
    return [html.H1(sentence), html.P([badge, about])]


def panels(study: Hindcast, shown: Variant) -> list[Component]:
    """The row of figures, the months, and their tables."""
    variants, currency = study.variants, shown.settings.currency
    band = "Band: P10 to P90" + f" of {shown.name}" * bool(study.compared)
    if len(shown.summary.overall.workability) > _MOST_STOPS_IN_A_CARD:
        rigs = _table("Workability", words.workability_table(shown), "Opening hours within the limits")
    else:
        rigs = _chart(
            "rigs", "Workability", figures.workability(shown), "% of opening hours within the limits"
        )
    side_by_side = [_table("Side by side", words.comparison_table(study))] if study.compared else []
    failed = _chart("failed", "Failed voyages", figures.failures(variants))
    if shown.summary.overall.figures is None:
        cards = [*side_by_side, rigs, failed, _notes(study, shown)]
    else:
        measure = words.saved_measure(shown)
        saved = f"{measure.capitalize()} saved by routing" + ", at most" * words.is_bound(shown)
        cards = [
            _chart("hours", "Where the time goes", figures.hours(shown)),
            _chart("cost", "Cost", figures.spread(variants, shown, "cost", currency), band),
            *side_by_side,
            rigs,
            failed,
            _chart("waves", "Waves met", figures.waves(shown)),
            _chart("fuel", "Fuel", figures.spread(variants, shown, "fuel_t", "Tonnes"), band),
            _chart("saving", saved, figures.savings(variants, measure), "With perfect foresight"),
            _notes(study, shown),
            _table("Hours and waves", words.time_table(shown), "The mean of a voyage"),
            _table("Fuel, CO₂ and cost", words.cost_table(shown), "The median of a voyage"),
        ]
    return [html.Div(_tiles(shown), className="figures"), html.Div(cards, className="details")]


def _tiles(shown: Variant) -> list[Component]:
    overall, currency = shown.summary.overall, shown.settings.currency
    tiles = [("Failed", f"{overall.failed / overall.departures:.0%}", f"of {overall.departures:,} voyages")]
    if found := overall.figures:
        tiles += [
            (name, f"{one.mean:,.{decimals}f} {unit}", f"At most {one.max:,.{decimals}f} {unit}")
            for name, one, unit, decimals in (
                ("Mean cost", found.cost, currency, 0),
                ("Mean duration", found.duration_h, "h", 1),
                ("Waiting on weather", found.waiting_on_weather_h, "h", 1),
                ("Fuel", found.fuel_t, "t", 1),
                ("CO₂", found.co2_t, "t", 1),
            )
        ]
    if saving := overall.saving:
        measure, hint = (
            words.saved_measure(shown),
            "An upper bound" if words.is_bound(shown) else "Not the objective",
        )
        tiles.append((f"{measure.capitalize()} saved", f"{getattr(saving, f'{measure}_share'):z.1%}", hint))
    return [widgets.tile(name, html.Strong(value), hint) for name, value, hint in tiles]


def _notes(study: Hindcast, shown: Variant) -> Component:
    notes = [words.causes_words(shown.summary.overall), words.UPPER_BOUND, *study.warnings]
    listed = html.Ul([html.Li(note) for note in notes if note], className="hindcast-notes", tabIndex=0)
    return widgets.card("What this rests on", listed)


def _chart(name: str, title: str, figure: Figure, hint: str = "") -> Component:
    return widgets.card(title, widgets.graph(f"hindcast-{name}", figure=figure), hint=hint)


def _table(title: str, rows: words.Rows, hint: str = "") -> Component:
    return widgets.card(title, widgets.table(rows[0], rows[1:]), "wide fitted", hint)
