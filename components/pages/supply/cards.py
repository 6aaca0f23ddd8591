"""The panels of words and figures."""

from dash import html
from dash.development.base_component import Component

from components import widgets
from components.figures.departures import by_departure
from routing.exchange import explanation, schedule
from routing.result import Plan, Result


def savings(result: Result) -> widgets.Children:
    """The saving's three parts as bars, and the fuel saved at no later return."""
    parts = explanation.saving_parts(result)
    if not (parts and result.savings):
        return html.P(
            "The shortest order cannot be sailed, so there is no saving to split.", className="prose"
        )
    widest = max(abs(part.share) for part in parts) or 1.0
    rows = [
        cell
        for part in parts
        for cell in (
            html.Span(part.name),
            html.I(style={"width": f"{max(part.share, 0) / widest:.1%}"}),
            html.Span(part.amount, className="figure"),
            html.Span(f"{part.share:z.1%}", className="figure hint"),
        )
    ]
    words: list[Component | str] = [explanation.no_later_words(result)]
    is_saved = result.savings.fuel_at_no_later_return_t >= explanation.LEAST_SAVED_T
    if is_saved and result.savings.no_later_return.stops != result.best.stops:
        words += [" ", widgets.pick_button("Show that voyage", "no_later")]
    return [html.Div(rows, className="parts"), html.P(words, className="prose")]


def certainty(plan: Plan, result: Result) -> widgets.Children:
    """The spread over the members; with a single forecast, the stress test."""
    if said := explanation.ensemble_words(plan, result):
        is_other = result.control_best and result.control_best.legs != result.best.legs
        button = widgets.pick_button("Show the control's pick", "control") if is_other else None
        return [
            html.P([words, " ", button if at else None], className="prose") for at, words in enumerate(said)
        ]
    if not result.stress:
        return html.P("Choose a forecast to see how the plan stands up to weather.", className="prose")
    note = "A stress test of the best plan: what-ifs on a single forecast, with no likelihood."
    table = widgets.table(explanation.STRESS_HEADINGS, explanation.stress_rows(result), 2, "wrapping")
    return [table, html.P(note, className="prose hint")]


def departures(result: Result) -> Component | None:
    """Cost by departure time, where the departure is a choice."""
    if not result.departures:
        return None
    return widgets.card("By departure time", widgets.graph("by-departure", figure=by_departure(result)))


def legs(plan: Plan, result: Result) -> Component:
    """The table of legs and stops."""
    return widgets.table(schedule.HEADINGS, schedule.schedule_rows(plan, result), schedule.TEXT_COLUMNS)
