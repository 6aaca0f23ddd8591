"""What every export is written from."""

from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property

from routing.clock import stamp
from routing.exchange.plain_text import plain
from routing.exchange.waypoints import Waypoint, waypoints_of
from routing.result import Plan, Result
from routing.version import __version__

AUTHOR = f"Seaward {__version__}"
NOTICE = "Not for navigation. The route avoids land, but knows nothing of depths, hazards or traffic schemes."


@dataclass(frozen=True)
class Voyage:
    """A plan that has its track, the result that it belongs to, and the name that a plotter is to show."""

    result: Result
    plan: Plan
    route_name: str

    @cached_property
    def waypoints(self) -> list[Waypoint]:
        """The stops, turns and changes of speed."""
        return waypoints_of(self.result, self.plan)

    @property
    def weather(self) -> str:
        """The forecast's source and run."""
        forecast = self.result.forecast
        if forecast is None:
            return "Calm water, no forecast"
        return forecast.label + " (synthetic)" * (
            forecast.synthetic and "synthetic" not in forecast.label.lower()
        )

    @property
    def credit(self) -> str:
        """What the forecast's provider asks to have said, if it is a known one."""
        from routing.weather.providers import credit_for  # commands start sooner without HTTP

        forecast = self.result.forecast
        return (credit_for(forecast.source) or "") if forecast else ""

    @property
    def warnings(self) -> list[str]:
        """The result's warnings. Those speak of its best plan, so another's overrun is added."""
        if self.plan.beyond_forecast_h < 0.05 or self.plan == self.result.best:
            return self.result.warnings
        overrun = f"This plan runs {self.plan.beyond_forecast_h:.1f} h past the forecast's end."
        return [overrun, *self.result.warnings]

    @property
    def remarks(self) -> str:
        """What must go with the route, for formats that have one field for it."""
        return " ".join([NOTICE, f"Weather: {self.weather}.", *self.warnings, self.credit]).strip()


def iso(moment: datetime) -> str:
    """A time for programs: `2026-01-12T06:00:00Z`."""
    return f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"


def stop_words(waypoint: Waypoint) -> str:
    """The full name of a waypoint's place, when it is served, and when it is left if that is later."""
    served = [f"Service {stamp(call.service_start)} to {stamp(call.service_end)}" for call in waypoint.calls]
    done = waypoint.calls[-1].service_end if waypoint.calls else waypoint.arrive
    if done and waypoint.leave and stamp(waypoint.leave) != stamp(done):
        served.append(f"Leave {stamp(waypoint.leave)}")
    return ". ".join(filter(None, [plain(waypoint.place), *served]))
