"""The top of a plan's page: its sentence, and its figures against the baseline."""

from dash import html
from dash.development.base_component import Component

from components import widgets
from components.answers import BEST
from routing.exchange import summary
from routing.result import Plan, Result


def answer(plan: Plan, result: Result, badge: str) -> list[Component]:
    """The sentence and the verdict. A plan other than the best has a `badge` that says so."""
    verdict: list[Component | str] = [summary.verdict(plan, result)]
    if badge:
        back = widgets.pick_button("Back to the best", BEST)
        verdict = [html.Span(badge, className="badge"), *verdict, " ", back]
    return [html.H1(summary.sentence(plan, result)), html.P(verdict)]


def figures(plan: Plan, result: Result, baseline: str, on_time: str) -> list[html.Div]:
    """The row of figures against what is called `baseline`, and with an ensemble the share `on_time`."""
    tiles = []
    for found in summary.comparisons(plan, result):
        saves = bool(found.change and found.change < 0 and not found.is_uncertain)
        change = html.Span(found.change_words, className="change saving" if saves else "change")
        tiles.append(
            widgets.tile(
                found.name + " · uncertain" * found.is_uncertain,
                [html.Strong(found.value), change],
                f"{baseline} {found.baseline}" if found.baseline else "No baseline",
                is_objective=found.measure == result.settings.objective,
            )
        )
    if spread := plan.ensemble:
        share = html.Strong(f"{spread.on_time_share:.0%}")
        tiles.append(widgets.tile(on_time, [share], f"of {spread.members} members"))
    return tiles
