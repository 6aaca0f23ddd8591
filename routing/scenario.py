"""The keys that every kind of scenario has. docs/scenarios.md describes them."""

import difflib
from contextlib import suppress
from datetime import UTC, datetime, tzinfo
from functools import partial
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, Self
from zoneinfo import ZoneInfo, available_timezones

from pydantic import BeforeValidator, Field, ValidationInfo, model_validator

from routing.clock import parse_instant
from routing.errors import InputError
from routing.geo import sea_paths
from routing.geo.position import parse_degrees
from routing.geo.route_files import load_route
from routing.result import Objective, Risk, Settings, SpeedMode, WeatherModel, front_measure
from routing.ship.vessel import Vessel, load_vessel
from routing.toml_files import Name, NonNegative, Number, Table, Whole, shown


class Surroundings(NamedTuple):
    """What a scenario's values are read against."""

    folder: Path | None = None
    """Where its files are. None forbids files, as for a scenario that came from a browser."""
    zone: tzinfo = UTC


def find_zone(name: object) -> ZoneInfo:
    """The IANA zone of this name. Raises ValueError with the mend."""
    key = str(name).strip()
    if key != "localtime":  # which would mean other hours on each machine
        with suppress(KeyError, ValueError, OSError):
            return ZoneInfo(key)
    # An offset gets no suggestion: it lacks daylight saving, and Etc/GMT+1 lies west of Greenwich.
    cities = {zone: zone for zone in available_timezones() if "/" in zone and not zone.startswith("Etc/")}
    known = cities | {zone.rpartition("/")[2]: zone for zone in sorted(cities)} | {"UTC": "UTC"}
    by_folded = {word.casefold(): zone for word, zone in known.items()}
    close = difflib.get_close_matches(key.casefold(), by_folded, n=1, cutoff=0.8)
    mend = f"the nearest is {by_folded[close[0]]!r}" if close else "write a name such as Europe/Oslo or UTC"
    raise ValueError(f"{shown(name)} is not a time zone; {mend}")


def _instant(value: object, info: ValidationInfo) -> datetime:
    return parse_instant(value, (info.context or Surroundings()).zone).replace(microsecond=0)


def _vessel(name: object, info: ValidationInfo) -> Vessel:
    if isinstance(name, Vessel):
        return name
    if not isinstance(name, str):
        raise ValueError('name a built-in vessel or a vessel file, as in vessel = "psv-93"')
    try:
        return load_vessel(name, (info.context or Surroundings()).folder)
    except InputError as error:
        raise ValueError(str(error).rstrip(".")) from None


def listed(value: object) -> object:
    """One text where a list of them may stand."""
    return [value] if isinstance(value, str) else value


def _spelt_out(value: object) -> object:
    return str(value) if type(value) is int else value


def named_file(name: str, info: ValidationInfo, instead: str) -> Path:
    """The path of a file that a scenario names. Where none may be opened, the mend is `instead`."""
    folder: Path | None = (info.context or Surroundings()).folder
    if folder is None:
        raise ValueError(f"a file cannot be named here; {instead}")
    return folder / name.strip().replace("\\", "/")


def read_waypoints(given: object, info: ValidationInfo, choice_key: str, what: str, most: int) -> object:
    """Pairs of latitude and longitude, from a list of them or from the RTZ or GPX file that is named."""
    if given is None:
        return None
    if isinstance(given, str) and given.strip():
        instead = "list the waypoints instead, as seaward route FILE --inline prints them"
        try:
            route = load_route(named_file(given, info, instead), info.data.get(choice_key), choice_key)
        except InputError as error:
            raise ValueError(str(error).rstrip(".")) from None
        given = [(point.lat, point.lon) for point in route.waypoints]
    if not isinstance(given, list | tuple) or not all(
        isinstance(point, list | tuple) and len(point) == 2 for point in given
    ):
        raise ValueError("name an RTZ or GPX file, or list the waypoints as [[lat, lon], [lat, lon]]")
    if len(given) > most:
        raise ValueError(
            f"it has {len(given):,} waypoints, and a {what} takes at most {most}; keep only the turns"
        )
    return given


Instant = Annotated[datetime, BeforeValidator(_instant)]
Latitude = Annotated[float, BeforeValidator(partial(parse_degrees, axis="latitude"))]
Longitude = Annotated[float, BeforeValidator(partial(parse_degrees, axis="longitude"))]
NamedVessel = Annotated[Vessel, BeforeValidator(_vessel)]
RouteChoice = Annotated[Name, BeforeValidator(_spelt_out)]


class Place(Table):
    """A named position."""

    name: Name
    lat: Latitude
    lon: Longitude

    @property
    def charted(self) -> sea_paths.Place:
        """The place as sea paths take it."""
        return sea_paths.Place(self.name, self.lat, self.lon)


class Prices(Table):
    """What fuel, time and emissions cost."""

    fuel_per_t: NonNegative = 600.0
    charter_per_day: NonNegative = 20_000.0
    co2_per_t: NonNegative = 0.0
    currency: Annotated[str, Field(min_length=1, max_length=12)] = "USD"


class CommonKeys(Table):
    """When to sail, and what to aim for."""

    format: Literal[1]
    name: Name
    timezone: Annotated[str, BeforeValidator(lambda name: find_zone(name).key)] = "UTC"
    depart: Instant | None = None
    depart_latest: Instant | None = None
    arrive_by: Instant | None = None
    forecast_overrun_h: Annotated[Number, Field(ge=0, le=2400)] = 24.0
    objective: Objective = "cost"
    speed_mode: SpeedMode = "optimal"
    speed_kn: Number | None = None
    weather_model: WeatherModel = "full"
    risk: Risk = "mean"
    step_min: Annotated[Whole, Field(ge=1, le=60)] = 15
    prices: Prices = Prices()

    @property
    def zone(self) -> ZoneInfo:
        """The zone of opening hours, and of times written without an offset."""
        return ZoneInfo(self.timezone)

    def check_speed(self, vessel: Vessel) -> None:
        """Raise ValueError for a speed that the vessel does not have."""
        if self.speed_kn is not None and not vessel.min_speed_kn <= self.speed_kn <= vessel.max_speed_kn:
            raise ValueError(
                f"speed_kn: {self.speed_kn:g} is outside the speeds of {vessel.name}; choose one from "
                f"{vessel.min_speed_kn:g} to {vessel.max_speed_kn:g}"
            )


class OneVessel(CommonKeys):
    """The keys of a scenario that one vessel sails."""

    vessel: NamedVessel

    @property
    def rule_speed_kn(self) -> float:
        """The speed of the speed rules and of the baseline."""
        return self.vessel.service_speed_kn if self.speed_kn is None else self.speed_kn

    def settings(self, depart: datetime) -> Settings:
        """What was asked for, as a result gives it."""
        shared = {"name", "objective", "speed_mode", "weather_model", "risk", "timezone", "arrive_by"}
        return Settings(
            vessel=self.vessel.name,
            front_measure=front_measure(self.objective),
            currency=self.prices.currency,
            depart=depart,
            **self.model_dump(include=shared),
        )

    @model_validator(mode="after")
    def _has_the_speed(self) -> Self:
        self.check_speed(self.vessel)
        return self
