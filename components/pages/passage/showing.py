"""What the passage page draws for an answer."""

from collections.abc import Sequence
from datetime import timedelta

from dash import html
from dash.development.base_component import Component

from components import headline, widgets
from components.answers import BEST
from components.editor.draft import Draft
from components.figures.conditions import conditions
from components.figures.front import front
from components.pages.passage import chart
from components.pages.passage.answer import PassageAnswer
from components.pages.passage.ids import MAP, Id
from components.panels import Contents
from components.time_axis import TimeAxis
from routing.exchange import passage_words, summary
from routing.exchange.voyage import Voyage
from routing.geo.position import format_position
from routing.passage.result import PassagePlan, PassageResult

_BADGES = {"baseline": "The shortest path", "given": "The given route"}


def of_the_result(answer: PassageAnswer, _draft: Draft) -> Contents:
    """The panels that are the same for every plan."""
    result = answer.result
    note = "The least fuel found for each arrival, leaving when the best plan does."
    if len(result.front) < 2:
        note = "No other arrival saves fuel. Optimal speeds and a later deadline leave more to choose from."
    return {
        Id.FRONT_NOTE: note,
        Id.METHODS: [_table(passage_words.method_table(result), 2), _others(answer)],
        Id.COST_BENEFIT: _cost_benefit(result),
    }


def of_a_voyage(answer: PassageAnswer, pick: str) -> Contents:
    """The other panels, and the map."""
    result, plan = answer.result, answer.voyage(pick)
    times = answer.times(plan)
    badge = "" if plan.legs == result.best.legs else _BADGES.get(pick, "Not the best plan")
    return {
        Id.ANSWER: headline.answer(plan, result, badge),
        Id.FIGURES: headline.figures(plan, result, "Shortest path", "On time"),
        Id.WARNINGS: _warnings(Voyage(result, plan, "").warnings),
        MAP.part("keys"): widgets.legend(chart.keys(answer, plan)),
        Id.CONDITIONS: conditions(plan, result, answer.scenario, times),
        Id.FRONT: front(answer.plans, result, plan, times),
        Id.CERTAINTY: _certainty(plan, result, times),
        Id.HAZARDS: _hazards(plan, result, times),
        Id.LEGS: _table(passage_words.leg_table(plan, result), 3),
        "scene": chart.of_a_plan(answer, plan),
    }


def _table(rows: Sequence[Sequence[str]], text_columns: int = 1) -> html.Div:
    return widgets.table(rows[0], rows[1:], text_columns)


def _warnings(warnings: list[str]) -> list[Component]:
    heading = html.H2(f"{len(warnings)} warning{'s' * (len(warnings) != 1)}")
    return [html.Header(heading), html.Ul([html.Li(words) for words in warnings])]


def _others(answer: PassageAnswer) -> html.Div:
    """The front's points are for a pointer; these reach every plan by keyboard too."""
    names = {BEST: "the best", **{pick: name.lower() for pick, name in _BADGES.items()}}
    buttons = [
        widgets.pick_button(names.get(pick) or f"{plan.duration_h:.1f} h", pick)
        for pick, plan in answer.plans.items()
        if pick in names or plan.legs != answer.result.best.legs
    ]
    return html.Div([html.Span("Show", className="hint"), *buttons], className="prose picks")


def _cost_benefit(result: PassageResult) -> Component | None:
    if not result.cost_benefit:
        return None
    key = html.P(passage_words.cost_benefit_key(result), className="prose hint")
    table = _table(passage_words.cost_benefit_table(result))
    return widgets.card("Cost against risk", [table, key], hint="After Wu et al. (2014)")


def _certainty(plan: PassagePlan, result: PassageResult, times: TimeAxis) -> widgets.Children:
    spread = plan.ensemble
    if spread is None:
        words = (
            "This is a single forecast. Choose an ensemble to see the spread of arrival and fuel."
            if result.forecast
            else "This is calm water. Choose a forecast to see how the plan stands up to weather."
        )
        return html.P(words, className="prose")
    rows = [
        [
            name,
            times.words(plan.depart + timedelta(hours=getattr(spread.duration_h, key))),
            summary.amount(getattr(spread.fuel_t, key), "fuel", result.settings),
            summary.amount(getattr(spread.cost, key), "cost", result.settings),
        ]
        for key, name in (("p10", "P10"), ("mean", "Mean"), ("p90", "P90"))
    ]
    kept = round(spread.success_share * spread.members)
    words = f"Sailed in each of {spread.members} members, the plan succeeds in {kept}."
    return [html.P(words, className="prose"), widgets.table(("", "Arrival", "Fuel", "Cost"), rows, 2)]


def _hazards(plan: PassagePlan, result: PassageResult, times: TimeAxis) -> widgets.Children:
    if not plan.hazards:
        words = "None is found on this track." if result.forecast else "Choose a forecast to look for them."
        return html.P(words, className="prose")
    rows = [
        [
            passage_words.HAZARD_NAMES[each.kind],
            times.words(each.start),
            format_position(each.lat, each.lon, 1),
            f"{(each.end - each.start) / timedelta(hours=1):.1f} h",
        ]
        for each in plan.hazards
    ]
    return widgets.table(("Hazard", "From", "At", "For"), rows, 3, "wrapping")
