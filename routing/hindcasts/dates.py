"""A scenario's own dates, moved to another departure."""

from datetime import UTC, datetime, timedelta

from routing.clock import parse_instant, stamp
from routing.errors import InputError
from routing.supply.scenario import Scenario
from routing.timeframe import MAX_WAIT_DAYS


def departure_time(field: str, text: str | None) -> datetime | None:
    """A first or last departure as it is typed: in UTC, as the months are, unless it has an offset."""
    try:
        return parse_instant(text, UTC) if text and text.strip() else None
    except ValueError as error:
        raise InputError(f"{field}: {error}.") from None


def moved(scenario: Scenario, depart: datetime) -> Scenario:
    """The scenario leaving at `depart`, with each of its dates as long after that as it was before."""
    shift = timedelta(seconds=depart.timestamp() - (scenario.depart or depart).timestamp())

    def later(moment: datetime | None) -> datetime | None:
        return moment and moment + shift

    stops = tuple(
        stop.model_copy(update={"window": tuple(map(later, stop.window))}) if stop.window else stop
        for stop in scenario.stops
    )
    dates = {"depart_latest": later(scenario.depart_latest), "arrive_by": later(scenario.arrive_by)}
    return scenario.model_copy(update={"depart": depart, "stops": stops, **dates})


def at_weather_start(scenario: Scenario, start: datetime) -> Scenario:
    """The scenario moved to the weather's start. Without `depart`, its dates count from there."""
    dates = {"depart_latest": scenario.depart_latest, "arrive_by": scenario.arrive_by}
    dates |= {f"stops[{stop.name}].window": stop.window[1] for stop in scenario.stops if stop.window}
    for key, moment in dates.items():
        if moment and not scenario.depart and not start <= moment <= start + timedelta(days=MAX_WAIT_DAYS):
            raise InputError(
                f"{scenario.name}: {key}, {stamp(moment)}, is far from the weather's start, {stamp(start)}. "
                "Set depart, so that this date can move with each departure."
            )
    return moved(scenario, start)
