"""The panels of words and figures."""

from dash import html
from dash.development.base_component import Component

from components import widgets
from components.figures.departures import by_departure
from components.pages.supply.answer import BEST
from routing.exchange import explanation, schedule, summary
from routing.result import Plan, Result


def answer(plan: Plan, result: Result) -> list[Component]:
    """The sentence and the verdict."""
    is_best = plan.stops == result.best.stops and plan.arrive == result.best.arrive
    verdict: list[Component | str] = [summary.verdict(plan, result)]
    if not is_best:
        badge = html.Span("Not the best plan", className="badge")
        verdict = [badge, *verdict, " ", widgets.pick_button("Back to the best", BEST)]
    return [html.H1(summary.sentence(plan, result)), html.P(verdict)]


def figures(plan: Plan, result: Result) -> list[html.Div]:
    """The row of figures against the baseline, and with an ensemble the chance of being on time."""
    tiles = []
    for found in summary.comparisons(plan, result):
        saves = bool(found.change and found.change < 0 and not found.is_uncertain)
        change = html.Span(found.change_words, className="change saving" if saves else "change")
        tiles.append(
            widgets.tile(
                found.name + " · within uncertainty" * found.is_uncertain,
                [html.Strong(found.value), change],
                f"Baseline {found.baseline}" if found.baseline else "No baseline",
                is_objective=found.measure == result.settings.objective,
            )
        )
    if spread := plan.ensemble:
        share = html.Strong(f"{spread.on_time_share:.0%}")
        tiles.append(widgets.tile("Home on time", [share], f"of {spread.members} members"))
    return tiles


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
    if result.savings.no_later_return.stops != result.best.stops:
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
