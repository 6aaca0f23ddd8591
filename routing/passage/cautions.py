"""The warnings that go with a passage."""

import numpy as np

from routing.cautions import plan_cautions, weather_cautions
from routing.clock import stamp
from routing.geo.ocean_paths import is_long_way
from routing.geo.open_water import is_open
from routing.geo.position import format_position
from routing.geo.sphere import wrap_lon
from routing.passage.problem import Problem, accepted_index, weather_limits
from routing.passage.result import HAZARD_NAMES, PassagePlan
from routing.passage.route import Route
from routing.units import S_PER_H
from routing.weather.series import HS, Series

_COARSE_H = 12.0  # at which Sasa et al. (2018) found a crossing's time up to 10 h off
_SHARP_DEG, _MANY_TACKS = 45.0, 5
UNKNOWN = "Depths, canals, ice and traffic schemes are not known. Check the route on a chart."


def cautions(problem: Problem, route: Route, best: PassagePlan) -> list[str]:
    """What a master should know of the weather, the way and the settings behind `best`."""
    passage, forecast, series, said = problem.passage, problem.forecast, problem.series, []
    if forecast:
        near = problem.mesh.near(route.every(problem.world.step_nm), 0.0).wanted[problem.mesh.wanted]
        values = series.values[near]
        met = Series(series.times_s, values[~np.isnan(values[..., HS]).all(axis=1)], series.estimates)
        said += weather_cautions(forecast, met, (route.positions[:, 0], route.positions[:, 1]))
        met_s = series.times_s[: np.searchsorted(series.times_s, best.arrive.timestamp()) + 1]
        if (step_h := np.diff(met_s).max(initial=0) / S_PER_H) >= _COARSE_H:
            said.append(
                f"The forecast's fields lie up to {step_h:g} h apart, so a storm can pass between them."
            )
    if problem.mesh.thinned:
        said.append(
            f"The forecast is too fine for so wide an area, and was read every {problem.mesh.cell_nm:.0f} nm."
        )
    if not (forecast or passage.cyclones) and weather_limits(passage):
        said.append("There is no forecast, so the limits on waves and wind were not tested.")
    said += filter(None, [problem.long_way, _zigzag_words(problem, best)])
    said += plan_cautions(passage, problem.frame, best)
    said += problem.storms.cautions(problem.frame.hours(best.arrive))
    if accepted_index(passage) and not passage.limits.capsize_index:
        said.append(f"No limits.capsize_index is given, so Wu's {accepted_index(passage):g} an hour is kept.")
    return [*said, *_hazard_words(problem, best), *_narrows_words(problem, route), UNKNOWN]


def _zigzag_words(problem: Problem, best: PassagePlan) -> str:
    """Isochrones keep their speed, and so mark time by zigzags."""
    turns_deg = wrap_lon(np.diff([row.course_deg for row in best.track]))
    is_roundabout = best.found_by == "isochrone" and is_long_way(best.distance_nm, problem.shortest.length_nm)
    if not is_roundabout or np.count_nonzero(np.abs(turns_deg) > _SHARP_DEG) < _MANY_TACKS:
        return ""
    return (
        "The route zigzags at speed. Where that is to let weather pass, a later departure or the objective "
        "cost burns far less."
    )


def _hazard_words(problem: Problem, best: PassagePlan) -> list[str]:
    said = []
    for kind, name in HAZARD_NAMES.items():
        if met := [hazard for hazard in best.hazards if hazard.kind == kind]:
            hours = sum((hazard.end - hazard.start).total_seconds() for hazard in met) / S_PER_H
            said.append(
                f"{name} (MSC.1/Circ.1228): a risk for {max(hours, 0.1):.1f} h, first at "
                f"{format_position(met[0].lat, met[0].lon)} on {stamp(met[0].start, problem.passage.zone)}."
            )
    return said


def _narrows_words(problem: Problem, route: Route) -> list[str]:
    water = problem.water
    legs = [
        leg
        for leg in range(len(route.settings))
        if not is_open(water, route.vector(leg), route.vector(leg + 1), water.margin_nm * 0.99)
    ]
    if not legs:
        return []
    return [
        f"For {np.diff(route.sailed_nm)[legs].sum():.1f} nm in harbours and narrows, first at "
        f"{format_position(*route.positions[legs[0]])}, the route is less than "
        f"{water.margin_nm:g} nm from land."
    ]
