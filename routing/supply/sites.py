"""The places of a result, each stop with the states of its cranes through time."""

import numpy as np

from routing.result import CranePeriod, CraneState, Site
from routing.supply.members import Members
from routing.supply.periods import at_most, contains, intersect, whole
from routing.supply.problem import Problem
from routing.units import MS_PER_KN, S_PER_H, Floats
from routing.weather.series import HS, WIND_SPEED, Series

NEAR_LIMIT_SHARE = 0.7
_STATES: tuple[CraneState, ...] = ("closed_by_weather", "closed_by_hours", "near_limit", "open")


def describe_sites(members: Members, until_h: float) -> list[Site]:
    """The base, the stops and any other end, with the cranes' states up to `until_h`."""
    problem = members[0]
    scenario = problem.scenario
    times_h, weather = problem.at_stops(problem.series)
    until_h = min(until_h, problem.frame.horizon_h)
    shares = _workable_shares(members, until_h)
    sites = [Site(role="base", **scenario.base.model_dump(include={"name", "lat", "lon"}))]
    for number, stop in enumerate(scenario.stops):
        sites.append(
            Site(
                role="stop",
                workable_share=shares[number],
                periods=_periods(problem, number, times_h, weather[number], until_h),
                **stop.model_dump(include={"name", "lat", "lon", "hs_limit_m", "window"}),
            )
        )
    if scenario.end:
        sites.append(Site(role="end", **scenario.end.model_dump(include={"name", "lat", "lon"})))
    return sites


def _workable_shares(members: Members, until_h: float) -> list[list[float]]:
    """By (stop, whole hour): the share of members in which the weather is within the stop's limits."""
    problem = members[0]
    stops = problem.scenario.stops
    if len(members) == 1:
        return [[] for _ in stops]
    times_s = problem.frame.origin_s + np.arange(int(until_h) + 1) * S_PER_H
    limits = np.array([(stop.hs_limit_m, (stop.wind_limit_kn or np.inf) * MS_PER_KN) for stop in stops])
    within = np.zeros((len(stops), len(times_s)))
    for member in range(len(members)):
        series = members[member].series
        weather = Series(series.times_s, series.values[1 : problem.end][..., [HS, WIND_SPEED]]).at(times_s)
        within += (weather <= limits[:, None] + 1e-5).all(axis=2)
    return list((within / len(members)).round(3).tolist())


def within_limits(
    problem: Problem, number: int, times_h: Floats, weather: Floats, share: float = 1.0
) -> Floats:
    """The periods in which waves and wind at a stop (from 0) are within a share of its limits."""
    stop = problem.scenario.stops[number]
    waves = at_most(times_h, weather[:, HS], share * stop.hs_limit_m)
    if stop.wind_limit_kn is None:
        return waves
    return intersect(waves, at_most(times_h, weather[:, WIND_SPEED], share * stop.wind_limit_kn * MS_PER_KN))


def _periods(
    problem: Problem, number: int, times_h: Floats, weather: Floats, until_h: float
) -> list[CranePeriod]:
    workable = within_limits(problem, number, times_h, weather)
    easy = within_limits(problem, number, times_h, weather, NEAR_LIMIT_SHARE)
    tests = [
        intersect(periods, whole(until_h)) for periods in (workable, problem.demands[number].open_h, easy)
    ]
    edges_h = np.unique(np.concatenate([[0.0, until_h], *(periods.ravel() for periods in tests)]))
    middles_h = (edges_h[:-1] + edges_h[1:]) / 2
    states = np.select([~contains(periods, middles_h) for periods in tests], [0, 1, 2], 3)
    firsts = np.flatnonzero(np.diff(states, prepend=-1))
    moments = [problem.frame.moment(time_h) for time_h in edges_h[[*firsts, -1]].tolist()]
    return [
        CranePeriod(start=start, end=end, state=_STATES[state])
        for start, end, state in zip(moments, moments[1:], states[firsts], strict=False)
    ]
