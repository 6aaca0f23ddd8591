"""What the supply page draws for an answer."""

from dash import html

from components import headline, widgets
from components.editor.draft import Draft
from components.figures.gantt import gantt, gantt_keys
from components.figures.pareto import pareto
from components.figures.profile import profile
from components.figures.routes import routes
from components.map import features
from components.map.panel import scene
from components.pages.supply import cards, stories
from components.pages.supply.answer import SupplyAnswer
from components.pages.supply.ids import Id
from components.panels import Contents
from routing.exchange import summary


def of_the_result(answer: SupplyAnswer, draft: Draft) -> Contents:
    """The panels that are the same for every voyage."""
    result = answer.result
    return {
        Id.WARNINGS: [html.Li(warning) for warning in result.warnings],
        Id.GANTT_KEYS: widgets.legend(gantt_keys(result)),
        Id.SEARCH: summary.search_words(result),
        Id.SAVINGS: cards.savings(result),
        Id.DEPARTURES: cards.departures(result),
        Id.STORY: stories.banner(draft.story),
    }


def of_a_voyage(answer: SupplyAnswer, pick: str) -> Contents:
    """The other panels, and the map."""
    result, plan = answer.result, answer.voyage(pick)
    times, view = answer.times(plan), answer.view
    is_best = plan.stops == result.best.stops and plan.arrive == result.best.arrive
    return {
        Id.ANSWER: headline.answer(plan, result, "" if is_best else "Not the best plan"),
        Id.FIGURES: headline.figures(plan, result, "Baseline", "Home on time"),
        Id.CERTAINTY: cards.certainty(plan, result),
        Id.LEGS: cards.legs(plan, result),
        Id.GANTT: gantt(result, plan, times),
        Id.PARETO: pareto(result, plan),
        Id.ROUTES: routes(result, plan),
        Id.PROFILE: profile(plan, times),
        "scene": scene(
            view,
            times,
            answer.mapped_forecast,
            min(site.hs_limit_m for site in result.sites if site.hs_limit_m),
            [
                *([features.baseline_track(result.baseline.track, view)] if result.baseline else []),
                *features.wave_track(plan.track, view),
            ],
            [*features.sites(result.sites, plan, view), features.vessel(plan.track, view)],
        ),
    }
