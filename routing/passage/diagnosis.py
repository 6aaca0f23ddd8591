"""What stopped a route or a whole passage, and where."""

import math

import numpy as np

from routing.clock import stamp
from routing.errors import InputError, NoPlanError, SeawardError
from routing.geo.position import format_position
from routing.passage import crossing
from routing.passage.isochrones import least_time
from routing.passage.problem import Problem, accepted_index, weather_limits
from routing.passage.route import as_positions
from routing.passage.simulator import Logged
from routing.passage.storms import danger_at
from routing.units import MS_PER_KN

_LATER = "Allow a later departure with depart_latest"


def fault_words(sailed: Logged) -> str:
    """The first rule that a route breaks, as a clause with the place and the time."""
    problem, step = sailed.problem, sailed.first_fault or 0
    row, frame = sailed.log[step], problem.frame
    fault = int(row[crossing.LOG_FAULT])
    if fault == crossing.LATE:
        return _late_words(sailed)
    middle = sailed.route.points_at(sailed.sailed_nm[[step]] + row[crossing.LOG_LENGTH] / 2)
    (lat, lon), time_h = as_positions(middle)[0], row[crossing.LOG_TIME] + row[crossing.LOG_HOURS] / 2
    where = f"at {format_position(lat, lon)} on {stamp(frame.moment(time_h), problem.passage.zone)}"
    if fault == crossing.NO_WEATHER:
        return f"the forecast has no wave heights {where}"
    if fault == crossing.STALLED:
        return f"weather or current stops the vessel {where}"
    if fault == crossing.CYCLONE:
        storm = max(danger_at(problem.world.storms, lat, lon, time_h), 0)
        return f"it enters the danger area of {problem.storms.names[storm]} {where}"
    if fault == crossing.CAPSIZE:
        index = -math.expm1(-row[crossing.LOG_CAPSIZE])
        return (
            f"a capsize index of {index:.2g} passes the limit of {accepted_index(problem.passage):g} {where}"
        )
    number, is_wind = divmod(fault - crossing.OVER_LIMIT, 2)
    limit = weather_limits(problem.passage)[number]
    headings = f", {limit.from_deg:g}° to {limit.to_deg:g}° off the bow," * (
        limit.to_deg - limit.from_deg < 180
    )
    if is_wind:
        wind_kn = sailed.weather["wind_ms"][step] / MS_PER_KN
        return f"wind of {wind_kn:.1f} kn{headings} passes the limit of {limit.wind_kn:g} kn {where}"
    return (
        f"waves of {sailed.weather['hs_m'][step]:.2f} m{headings} pass the limit of {limit.hs_m:g} m {where}"
    )


def _late_words(sailed: Logged) -> str:
    frame, passage = sailed.problem.frame, sailed.problem.passage
    times_h = np.append(sailed.log[:, crossing.LOG_TIME], sailed.arrive_h)
    done_nm = float(np.interp(frame.horizon_h, times_h, np.append(sailed.sailed_nm, sailed.route.length_nm)))
    position = format_position(*as_positions(sailed.route.points_at(np.array([done_nm])))[0])
    where = f"at {position}, with {sailed.route.length_nm - done_nm:,.0f} nm to go"
    if frame.bound_by == "arrive_by":
        deadline, arrival = (stamp(frame.moment(h), passage.zone) for h in (frame.horizon_h, sailed.arrive_h))
        return f"the deadline, {deadline}, passes {where}; it arrives {arrival}"
    if frame.horizon_h < frame.forecast_end_h:
        return f"it is still under way after {frame.horizon_h / 24:.0f} days, {where}"
    return (
        f"the forecast ends {stamp(frame.moment(frame.forecast_end_h), passage.zone)}, and the "
        f"{passage.forecast_overrun_h:g} h allowed beyond run out {where}"
    )


def explain(problem: Problem) -> SeawardError:
    """Why there is no passage: by the quickest route if time is what fails, or else by the shortest."""
    frame, direct = problem.frame, Logged.of(problem, problem.shortest.at(problem.top_setting))
    patient = problem.changed(horizon_h=2 * frame.horizon_h + direct.arrive_h)
    if quickest := least_time(patient, 0.0):
        sailed = Logged.of(problem, quickest.outcome.route)
        short_h = math.ceil(sailed.arrive_h - frame.horizon_h)
        mend = (
            f"Set arrive_by at least {short_h} h later, or leave earlier"
            if frame.bound_by == "arrive_by"
            else "Use a longer forecast, or raise forecast_overrun_h to "
            f"{math.ceil(problem.passage.forecast_overrun_h + short_h)} to sail on its last weather"
        )
        faster = "" if problem.is_free else ', or free the speed with speed_mode = "optimal"'
        return NoPlanError(
            f"No passage is in time. On the quickest route, {fault_words(sailed)}. {mend}{faster}. "
            f"{problem.long_way}".rstrip()
        )
    direct = Logged.of(patient, direct.route)
    fault, words = direct.log[direct.first_fault or 0, crossing.LOG_FAULT], fault_words(direct)
    if fault == crossing.NO_WEATHER and problem.forecast:
        return InputError(
            f"{problem.forecast.name} does not cover the way: on the shortest sea path, {words}. "
            f"It covers the sea within {problem.forecast.coverage}. Use one that covers the whole passage."
        )
    mends = {
        crossing.STALLED: "or a higher speed",
        crossing.CYCLONE: "or lower limits.cyclone_margin_nm",
    }
    last = stamp(frame.moment(frame.departures_h[-1]), problem.passage.zone)
    tried = f" for any departure up to {last}" * (len(frame.departures_h) > 1)
    start = as_positions(direct.route.points[:1])[0]
    if fault == crossing.CYCLONE and (storm := danger_at(problem.world.storms, *start, 0.0)) >= 0:
        words = f"it starts inside the danger area of {problem.storms.names[storm]}"
    elif fault >= crossing.OVER_LIMIT:
        highest_m, strongest_kn = direct.weather["hs_m"].max(), direct.weather["wind_ms"].max() / MS_PER_KN
        is_wind = (fault - crossing.OVER_LIMIT) % 2
        words += (
            f" (the worst on that path is {f'{strongest_kn:.0f} kn' if is_wind else f'{highest_m:.1f} m'})"
        )
    return NoPlanError(
        f"No passage keeps to the limits. On the shortest sea path, {words}, and no way round was "
        f"found{tried}. {_LATER}, {mends.get(int(fault), 'or raise the limit')}."
    )
