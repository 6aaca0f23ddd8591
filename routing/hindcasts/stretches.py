"""A slice of weather along a run's legs: where it is unbroken, and when the cranes could work in it."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from routing.cautions import check_weather
from routing.clock import from_unix
from routing.hindcasts.result import CraneHours
from routing.supply.hours import open_periods
from routing.supply.network import Network
from routing.supply.periods import at_most, intersect
from routing.supply.scenario import Scenario
from routing.units import MS_PER_KN, S_PER_H
from routing.weather.forecast import Forecast
from routing.weather.series import HS, WIND_SPEED


def unbroken_stretches(forecast: Forecast, scenario: Scenario, network: Network) -> list[Forecast]:
    """The parts of a slice that have wave heights all along the legs. The slice is decoded once for all."""
    check_weather(scenario, forecast)
    series = forecast.sampler(network.lat, network.lon).series(forecast.members[0])
    gaps = np.isnan(series.values[..., HS])
    gaps[network.middle_point] &= scenario.weather_model == "speed_loss_fixed_point"
    times_s, known = series.times_s, np.asarray(~gaps.any(axis=0))
    if not forecast.grid.is_point and gaps.all(axis=1).any():
        return [forecast]  # no hole in time, but a place that is not covered: planning says which
    joined = known[:-1] & known[1:]
    for before_s, after_s in forecast.holes_s:
        joined &= (times_s[1:] <= before_s) | (after_s <= times_s[:-1])
    ends = np.flatnonzero(np.diff(joined, prepend=False, append=False)).reshape(-1, 2)
    return [forecast.between(start_s, end_s) for start_s, end_s in times_s[ends].tolist()]


def crane_hours(
    stretch: Forecast, scenario: Scenario, network: Network, start_s: float, end_s: float
) -> Iterator[CraneHours]:
    """For each stop and month, over the part of a span of time that a stretch covers."""
    start_s, end_s = max(start_s, stretch.start_s), min(end_s, stretch.end_s)
    if start_s >= end_s:
        return
    stops = slice(1, len(scenario.stops) + 1)
    series = stretch.sampler(network.lat[stops], network.lon[stops]).series(stretch.members[0])
    while start_s < end_s:
        month = from_unix(start_s).replace(day=1, hour=0, minute=0, second=0)
        until_s = min((month + timedelta(days=32)).replace(day=1).timestamp(), end_s)
        times_h = (series.times_s - start_s) / S_PER_H
        for stop, values in zip(scenario.stops, series.values, strict=True):
            opened = open_periods(stop.open, scenario.zone, start_s, (until_s - start_s) / S_PER_H)
            workable = intersect(opened, at_most(times_h, values[:, HS], stop.hs_limit_m))
            if stop.wind_limit_kn is not None:
                light = at_most(times_h, values[:, WIND_SPEED], stop.wind_limit_kn * MS_PER_KN)
                workable = intersect(workable, light)
            open_h, workable_h = (float(np.diff(periods).sum()) for periods in (opened, workable))
            yield CraneHours(month=f"{month:%Y-%m}", stop=stop.name, open_h=open_h, workable_h=workable_h)
        start_s = until_s
