"""A scenario in a forecast, ready for searches and for the simulator."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from routing.objective import Rates, rates_of
from routing.result import Failure, Objective, Reason, SpeedMode
from routing.sea import make_sea
from routing.ship.motion import Encounter, settle
from routing.ship.tables import ship_tables
from routing.supply import cranes
from routing.supply.hours import open_periods
from routing.supply.network import Network, build_network
from routing.supply.on_station import cell_middles_h, running_totals
from routing.supply.outlooks import CONTROL, Outlook, Weather
from routing.supply.sailing import Waters
from routing.supply.scenario import Scenario
from routing.supply.voyage import Throttle, World
from routing.timeframe import Timeframe, make_timeframe
from routing.units import S_PER_H, Floats
from routing.weather.forecast import Forecast
from routing.weather.series import HS, WIND_SPEED, Series

_REASONS: dict[int, Reason] = {
    cranes.WAVES: "waves",
    cranes.WIND: "wind",
    cranes.HOURS: "hours",
    cranes.WINDOW: "window",
    cranes.AFTER: "after",
    cranes.DECK: "deck",
}


@dataclass(frozen=True, eq=False)
class Problem:
    """Make one with `pose`."""

    scenario: Scenario
    forecast: Forecast | None
    network: Network
    frame: Timeframe
    weather: Weather
    series: Series
    """The control's weather."""

    @property
    def end(self) -> int:
        """The number of the last place."""
        return len(self.scenario.stops) + 1

    @cached_property
    def demands(self) -> list[cranes.Demand]:
        """What each stop asks, in the engine's hours."""
        frame, zone = self.frame, self.scenario.zone
        return [
            cranes.Demand(
                stop,
                open_periods(stop.open, zone, frame.origin_s, frame.horizon_h),
                np.array([[frame.hours(time) for time in stop.window] if stop.window else [0, np.inf]]),
            )
            for stop in self.scenario.stops
        ]

    @cached_property
    def control(self) -> World:
        """The world of the control member."""
        return self._world(self.series)

    def under(self, outlook: Outlook) -> "Problem":
        """This problem with another outlook in the control's place."""
        return replace(self, series=self.weather.series(outlook))

    def serving_all(self) -> "Problem":
        """This problem with no stop optional."""
        stops = self.scenario.stops
        if all(stop.skip_cost is None for stop in stops):
            return self
        return self.changed(stops=tuple(stop.model_copy(update={"skip_cost": None}) for stop in stops))

    def changed(self, **keys: object) -> "Problem":
        """This problem with other values for scenario keys that touch neither places nor the timeframe."""
        return replace(self, scenario=self.scenario.model_copy(update=keys))

    def rates(self, objective: Objective | None = None) -> Rates:
        """The rates of an objective, by default the scenario's."""
        return rates_of(self.scenario, objective or self.scenario.objective)

    def throttle(self, mode: SpeedMode) -> tuple[Throttle, float]:
        """How a speed mode runs the engines, and the speed that it aims at."""
        ship, speed_kn = ship_tables(self.scenario.vessel), float(self.scenario.rule_speed_kn)
        if mode == "constant_power":
            calm = settle(
                ship, Encounter(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0), speed_kn, ship.installed_kw, speed_kn
            )
            return Throttle(calm.power_kw, False), ship.max_speed_kn
        return Throttle(ship.installed_kw, mode == "constant_speed"), speed_kn

    def failure(self, code: float, place: float, orders: int = 1) -> Failure:
        """A kernel's reason for failing at a place, in the result's terms."""
        reason = _REASONS.get(int(code))
        stop = self.scenario.places[int(place)].name if reason and 0 < place < self.end else None
        return Failure(reason=reason or self.frame.bound_by, stop=stop, orders=orders)

    def at_stops(self, series: Series) -> tuple[Floats, Floats]:
        """Hours from zero to the horizon between which the weather is linear; and it, by (stop, time)."""
        frame = self.frame
        times_h = np.unique(
            np.clip(np.append(series.times_s - frame.origin_s, [0, np.inf]) / S_PER_H, 0, frame.horizon_h)
        )
        return times_h, Series(series.times_s, series.values[1 : self.end]).at(
            frame.origin_s + times_h * S_PER_H
        )

    def _world(self, series: Series) -> World:
        scenario, frame = self.scenario, self.frame
        times_h = (series.times_s - frame.origin_s) / S_PER_H
        sea = make_sea(times_h, series.values, scenario.weather_model, self.network.middle_point)
        times_h, at_stops = self.at_stops(series)
        cells_s = frame.origin_s + cell_middles_h(frame.horizon_h) * S_PER_H
        return World(
            Waters(ship_tables(scenario.vessel), self.network.legs, sea, frame.horizon_h),
            cranes.make_cranes(
                self.demands, times_h, at_stops[..., HS], at_stops[..., WIND_SPEED], scenario.service_slowdown
            ),
            running_totals(scenario.vessel, Series(series.times_s, series.values[1 : self.end]).at(cells_s)),
        )


def timeframe_of(scenario: Scenario, forecast: Forecast | None, longest_legs_nm: float) -> Timeframe:
    """Long enough to sail all at the least speed, and miss every day's opening."""
    longest_h = longest_legs_nm / scenario.vessel.min_speed_kn + 24
    longest_h += sum(
        1.3 * stop.service_h + scenario.step_min / 60 + 25 * bool(stop.open) for stop in scenario.stops
    )
    openings = {f"stops[{stop.name}].window": stop.window[0] for stop in scenario.stops if stop.window}
    return make_timeframe(scenario, forecast, longest_h, openings)


def pose(scenario: Scenario, forecast: Forecast | None, use_cache: bool = True) -> Problem:
    """Find the sea paths, read the weather along them, and check that scenario and forecast fit."""
    return pose_on(build_network(scenario, use_cache), scenario, forecast)


def pose_on(network: Network, scenario: Scenario, forecast: Forecast | None) -> Problem:
    """The same, where the scenario's sea paths are known."""
    frame = timeframe_of(scenario, forecast, float(network.legs.distance_nm[:-1].max(axis=1).sum()))
    weather = Weather(scenario, forecast, network, frame)
    ship_tables(scenario.vessel)
    return Problem(scenario, forecast, network, frame, weather, weather.series(CONTROL))
