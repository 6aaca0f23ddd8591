"""What the fleet page draws for an answer."""

from dash import html
from dash.development.base_component import Component

from components import widgets
from components.editor.draft import Draft
from components.figures import fleet as figures
from components.figures.gantt import rig_keys
from components.map import features
from components.map.panel import scene
from components.pages.fleet.answer import FleetAnswer
from components.pages.fleet.ids import PLANNING, Id
from components.panels import Contents
from components.plan_page import Scene
from routing.exchange import fleet_words, schedule, summary
from routing.fleet.result import FleetResult, FleetVoyage


def of_the_result(answer: FleetAnswer, _draft: Draft) -> Contents:
    """The panels that show every vessel."""
    result = answer.result
    verdict: list[Component | str] = [fleet_words.search_words(result)]
    if result.search.ended_by == "stopped":
        verdict = [
            html.Span("Best so far", className="badge"),
            *verdict,
            " ",
            PLANNING.again_button("Search again"),
        ]
    vessels = fleet_words.vessel_table(result)
    return {
        Id.ANSWER: [html.H1(fleet_words.sentence(result)), html.P(verdict)],
        Id.FIGURES: _tiles(result),
        Id.BY_VESSEL: figures.by_vessel(result, answer.times),
        Id.WARNINGS: [html.Li(warning) for warning in result.warnings],
        Id.POSTPONED: _postponed(result),
        Id.BY_RIG: _by_rig(answer),
        Id.VESSELS: widgets.table(vessels[0], vessels[1:], 4),
        Id.STOPS: _stops(answer),
    }


def of_a_voyage(answer: FleetAnswer, pick: str) -> Contents:
    """The map, and the voyage that Download and Publish hand over."""
    result, chosen = answer.result, answer.voyage(pick)
    legs = chosen and widgets.card(
        f"Legs and stops of {chosen.vessel}",
        widgets.table(
            schedule.HEADINGS,
            schedule.schedule_rows(chosen, result.of_vessel(chosen.vessel)),
            schedule.TEXT_COLUMNS,
        ),
    )
    choice = [
        html.Button(
            voyage.vessel,
            className="button",
            title=f"Show, download or publish the voyage of {voyage.vessel}",
            style={"--colour": figures.colours(result)[voyage.vessel]},
            **widgets.attributes(data_pick=f":{voyage.vessel}", aria_pressed=str(voyage is chosen).lower()),
        )
        for voyage in result.best.voyages
    ]
    return {Id.CHOICE: choice, Id.LEGS: legs, "scene": _scene(answer, chosen)}


def _scene(answer: FleetAnswer, chosen: FleetVoyage | None) -> Scene:
    result, view, colours = answer.result, answer.view, figures.colours(answer.result)
    voyages = sorted(result.best.voyages, key=lambda voyage: voyage is chosen)
    lines = [
        features.plain_track(voyage.track, view, color=colour, weight=weight + 2 * (voyage is chosen))
        for voyage in voyages
        for colour, weight in (("#fff", 4.5), (colours[voyage.vessel], 2.5))
    ]
    sites = features.sites(result.sites, None, view)
    by_name = {site["properties"]["name"]: site["properties"] for site in sites[1:]}
    for voyage in voyages:
        for turn, name in enumerate(voyage.order, 1):
            by_name[name] |= {"turn": turn, "colour": colours[voyage.vessel]}
    for name in result.best.skipped:
        by_name[name]["side"] = by_name[name]["side"] or "above"
    return scene(
        view,
        answer.times,
        answer.mapped_forecast,
        min(site.hs_limit_m for site in result.sites if site.hs_limit_m),
        lines,
        [*sites, *(features.vessel(voyage.track, view, colours[voyage.vessel]) for voyage in voyages)],
    )


def _tiles(result: FleetResult) -> list[Component]:
    best, settings = result.best, result.settings
    postponing = summary.amount(sum(stop.skip_cost for stop in result.postponed), "cost", settings)
    served = sum(len(voyage.order) for voyage in best.voyages)
    tiles: list[Component] = [
        widgets.tile("Stops served", html.Strong(f"{served}"), f"of {served + len(best.skipped)}")
    ]
    for measure in summary.shown_measures(settings):
        is_cost = measure == "cost"
        total = best.cost if is_cost else sum(voyage.measure(measure) for voyage in best.voyages)
        tiles.append(
            widgets.tile(
                summary.OBJECTIVE_NAMES[measure],
                html.Strong(summary.amount(total, measure, settings)),
                f"With {postponing} for postponing" if is_cost and best.skipped else "All vessels",
                is_objective=measure == settings.objective,
            )
        )
    return tiles


def _postponed(result: FleetResult) -> Component | None:
    rows = [
        (stop.name, stop.why, summary.amount(stop.skip_cost, "cost", result.settings))
        for stop in result.postponed
    ]
    return (
        widgets.card("Postponed", widgets.table(("Stop", "Why", "Its price"), rows, 2, "wrapping"))
        if rows
        else None
    )


def _by_rig(answer: FleetAnswer) -> Component:
    result = answer.result
    plot = widgets.graph("fleet-rigs", follows_time=True, figure=figures.by_rig(result, answer.times))
    rows = html.Div(plot, className="rig-rows", style={"--rows": len(answer.scenario.stops)})
    keys = html.Div(widgets.legend(rig_keys(result.sites)), className="legend")
    return widgets.card("By rig", [keys, rows], "schedule-card")


def _stops(answer: FleetAnswer) -> Component:
    """assets/editor/locks.js listens for the buttons."""
    calls = {
        call.name: (voyage, turn, call)
        for voyage in answer.result.best.voyages
        for turn, call in enumerate(voyage.stops, 1)
    }
    times = answer.times
    rows: list[list[widgets.Children]] = []
    for stop in answer.scenario.stops:
        vessel, start, left = "", "Postponed", ""
        if stop.name in calls:
            voyage, turn, call = calls[stop.name]
            vessel, start = voyage.vessel, times.words(call.service_start)
            left = f"{voyage.deck_load_m2[turn]:,.0f} m²"
        lock = html.Button(
            f"Locked to {stop.vessel}…" if stop.vessel else "Lock…",
            className="button quiet",
            **widgets.attributes(data_lock=stop.name, data_served_by=vessel),
        )
        rows.append(
            [stop.name, vessel, start, lock, f"{stop.deliver_m2:,.0f} m²", f"{stop.pickup_m2:,.0f} m²", left]
        )
    return widgets.table(
        ("Stop", "Vessel", "Service starts", "Lock", "Deliver", "Pick up", "Then on deck"), rows, 4
    )
