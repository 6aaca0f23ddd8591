"""A passage's map, and the keys of its legend."""

from datetime import timedelta

import shapely

from components.editor.draft import Draft
from components.map import features, passage, storm_seas
from components.map.panel import scene
from components.map.places import places_scene
from components.map.view import View
from components.pages.passage.answer import PassageAnswer
from components.plan_page import Scene
from components.time_axis import TimeAxis
from routing.errors import InputError
from routing.passage.result import PassagePlan, ZoneOutline
from routing.passage.scenario import Passage
from routing.passage.storms import Storms
from routing.scenario_files import of_kind

_WORLD = [(-50.0, -150.0), (0.0, 0.0), (65.0, 150.0)]


def of_a_plan(answer: PassageAnswer, plan: PassagePlan) -> Scene:
    """From the bottom up: what was searched, what is avoided, the other routes, and this one."""
    result, view = answer.result, answer.view
    areas, labels = passage.zones(result.zones, view)
    storms = [passage.cyclone(storm, view) for storm in result.cyclones if storm.fixes]
    lines = [
        *passage.isochrones(passage.thinned_isochrones(result.isochrones), view),
        *areas,
        *(track for track, _ in storms),
        *passage.hazards(plan, view),
        *passage.route(result.shortest, view, passage.SHORTEST),
        *passage.route(result.given_route, view, passage.GIVEN),
        *features.wave_track(plan.track, view),
    ]
    markers = [
        *labels,
        *(marker for _, marker in storms),
        *passage.marks(plan, view),
        *passage.leaning_in(features.sites(result.sites, plan, view), view),
        features.vessel(plan.track, view),
    ]
    times, limit_m = answer.times(plan), answer.scenario.limits.hs_m
    return scene(view, times, answer.mapped_forecast, limit_m, lines, markers, _storm_sea(answer, times))


def _storm_sea(answer: PassageAnswer, times: TimeAxis) -> str:
    """The map shows the sea that the ship meets, also where that is parametric."""
    if not any(storm.parametric for storm in answer.result.cyclones):
        return ""
    origin_s = times.origin.timestamp()
    storms = Storms(answer.scenario.cyclones, answer.forecast, origin_s, times.span_h, "none", 0.0)
    return storm_seas.keep(storm_seas.StormSea(storms.tables, origin_s))


def keys(answer: PassageAnswer, plan: PassagePlan) -> dict[str, str]:
    """Of only what is drawn."""
    result, isochrones = answer.result, passage.thinned_isochrones(answer.result.isochrones)
    step_h = (isochrones[1].time - isochrones[0].time) / timedelta(hours=1) if isochrones[1:] else None
    rules = {storm.rule for storm in result.cyclones} - {"none"}
    found = {
        "limit": ("Wave limit", answer.scenario.limits.hs_m and result.forecast),
        "route": ("Route", True),
        "baseline": ("Shortest path", True),
        "given": ("Given route", result.given_route),
        "isochrone": (f"Isochrones, {step_h:.3g} h apart" if step_h else "Isochrone", isochrones),
        "hazard": ("Hazard", plan.hazards),
        "forbidden": ("Forbidden", any(not zone.cost_factor for zone in result.zones)),
        "dearer": ("Dearer", any(zone.cost_factor for zone in result.zones)),
        "storm": ("Cyclone's track", result.cyclones),
        "gale": ("34-knot area", result.cyclones),
        "danger": ("Danger area" + ", 1-2-3 rule" * (rules == {"1-2-3"}), rules),
    }
    return {kind: words for kind, (words, is_drawn) in found.items() if is_drawn}


def without_a_plan(draft: Draft) -> Scene:
    """What was asked for, to be mended on the map; the world, where that cannot be read."""
    try:
        asked = of_kind(Passage, draft.scenario())
    except InputError:
        return places_scene([], View.along(_WORLD))
    given = list(asked.route or [])
    lines = [[(place.lat, place.lon) for place in asked.places], given]
    view = View.along(*(passage.great_circles(line) for line in lines if line))
    outlines = [
        ZoneOutline(
            name=zone.name,
            cost_factor=zone.cost_factor,
            rings=[shapely.get_coordinates(ring)[:, ::-1].tolist() for ring in shapely.get_rings(polygon)],
        )
        for zone in asked.zones
        for polygon in zone.polygons
    ]
    areas, labels = passage.zones(outlines, view)
    return places_scene(asked.places, view, [*areas, *passage.route(given, view, passage.GIVEN)], labels)
