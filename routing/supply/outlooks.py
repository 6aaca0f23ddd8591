"""The weather at a network's points: sampled from a forecast, and checked for gaps."""

from typing import NamedTuple

import numpy as np

from routing.cautions import check_weather
from routing.clock import from_unix, stamp
from routing.errors import InputError
from routing.geo.position import format_position
from routing.progress import Progress, silent
from routing.supply.network import Network
from routing.supply.scenario import Scenario
from routing.timeframe import Timeframe
from routing.units import S_PER_H, Flags, Ints
from routing.weather.forecast import Forecast
from routing.weather.series import CHANNELS, CURRENT_U, HS, TP, Series


class Outlook(NamedTuple):
    """One way in which the weather may turn out."""

    member: int = 0
    """Counted among the forecast's members, of which the control is first."""
    hs_error: float = 0.0
    reached_h: float = 1.0
    """Wave heights are off by a share that grows from nothing at hour 0 to `hs_error` at this hour."""
    late_h: float = 0.0
    """Waves and wind come this much later. The tide does not."""


CONTROL = Outlook()
_MOST_SHIFT_S = 3 * S_PER_H


class Weather:
    """Gives each outlook's weather. Without a forecast there is one, and it is calm."""

    def __init__(
        self, scenario: Scenario, forecast: Forecast | None, network: Network, frame: Timeframe
    ) -> None:
        check_weather(scenario, forecast)
        self._scenario, self._forecast, self._network, self._frame = scenario, forecast, network, frame
        end_s = frame.origin_s + frame.horizon_h * S_PER_H + _MOST_SHIFT_S
        self._sampler = (
            forecast.sampler(network.lat, network.lon, frame.origin_s - _MOST_SHIFT_S, end_s)
            if forecast
            else None
        )

    def read_members(self, progress: Progress = silent) -> None:
        """Decode the members beyond the control now, rather than when each is first sailed."""
        if self._forecast and self._sampler:
            others = self._forecast.members[1:]
            for done, member in enumerate(others):
                progress("Reading the ensemble's members", done / len(others))
                self._sampler.decode(member)

    def series(self, outlook: Outlook) -> Series:
        """By (point, time, channel)."""
        if self._forecast is None or self._sampler is None:
            values = np.zeros((len(self._network.lat), 1, CHANNELS), dtype=np.float32)
            values[..., TP] = 8.0
            return Series(np.array([int(self._frame.origin_s)]), values)
        series = self._sampler.series(self._forecast.members[outlook.member])
        gaps = np.isnan(series.values[..., HS])
        if self._scenario.weather_model != "speed_loss_fixed_point":
            gaps[self._network.middle_point] = False
        if gaps.any():
            raise self._uncovered(self._forecast, series.times_s, gaps)
        return self._disturbed(series, outlook) if outlook.hs_error or outlook.late_h else series

    def _disturbed(self, series: Series, outlook: Outlook) -> Series:
        origin_s, late_s = self._frame.origin_s, round(outlook.late_h * S_PER_H)
        times_s = series.times_s + late_s
        if outlook.hs_error:  # the error starts and stops growing between the forecast's own times
            times_s = np.union1d(times_s, [int(origin_s), round(origin_s + outlook.reached_h * S_PER_H)])
        values = series.at((times_s - late_s).astype(np.float64)).copy()
        currents = Series(series.times_s, series.values[..., CURRENT_U:])
        values[..., CURRENT_U:] = currents.at(times_s.astype(np.float64))
        grown = np.clip((times_s - origin_s) / S_PER_H / max(outlook.reached_h, 1e-6), 0, 1)
        values[..., HS] *= 1 + outlook.hs_error * grown
        return Series(times_s, values, series.estimates)

    def _uncovered(self, forecast: Forecast, times_s: Ints, gaps: Flags) -> InputError:
        places, legs = self._scenario.places, self._network.legs
        missing = np.flatnonzero(gaps.any(axis=1))
        point = next((int(p) for p in missing if 0 < p < len(places) - 1), int(missing[0]))
        if point < len(places):
            where = places[point].name
        elif point == self._network.middle_point:
            where = "the middle of the stops"
        else:
            segment = np.argmax(legs.point == point)
            start, end = np.argwhere((legs.first <= segment) & (segment < legs.last))[0]
            where = f"the way from {places[start].name} to {places[end].name}"
        position = format_position(self._network.lat[point], self._network.lon[point])
        when = "" if gaps[point].all() else f" at {stamp(from_unix(float(times_s[np.argmax(gaps[point])])))}"
        return InputError(
            f"{forecast.name} has no wave heights for {where} ({position}){when}. It covers the sea within "
            f"{forecast.coverage}. Use a forecast that covers the whole run, or check the position."
        )
