"""The scenario of a supply run, checked. docs/scenarios.md describes the keys."""

import difflib
import graphlib
from contextlib import suppress
from datetime import UTC, datetime, tzinfo
from functools import partial
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, Self
from zoneinfo import ZoneInfo, available_timezones

from pydantic import BeforeValidator, Field, StrictBool, ValidationInfo, field_validator, model_validator

from routing.clock import parse_instant, stamp
from routing.errors import InputError
from routing.geo import fairways, sea_paths
from routing.geo.position import parse_degrees
from routing.geo.route_files import load_route
from routing.result import Objective, Risk, SpeedMode, WeatherModel
from routing.ship.vessel import Vessel, load_vessel
from routing.supply.hours import parse_hours
from routing.toml_files import Name, NonNegative, Number, Table, Whole, nearest, shown

MAX_STOPS = 50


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


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


def _spelt_out(value: object) -> object:
    return str(value) if type(value) is int else value


def _waypoints_in(file: str, folder: Path | None, choice: str | None) -> list[fairways.Point]:
    if folder is None:
        raise ValueError(
            "a file cannot be named here; list the waypoints instead, as seaward route FILE --inline "
            "prints them"
        )
    try:
        route = load_route(folder / file.strip().replace("\\", "/"), choice, "fairway_route")
    except InputError as error:
        raise ValueError(str(error).rstrip(".")) from None
    return [(point.lat, point.lon) for point in route.waypoints]


Instant = Annotated[datetime, BeforeValidator(_instant)]
Latitude = Annotated[float, BeforeValidator(partial(parse_degrees, axis="latitude"))]
Longitude = Annotated[float, BeforeValidator(partial(parse_degrees, axis="longitude"))]
Distances = tuple[tuple[Annotated[Number, Field(ge=0, le=10_000)], ...], ...]


class Place(Table):
    """A named position."""

    name: Name
    lat: Latitude
    lon: Longitude

    @property
    def charted(self) -> sea_paths.Place:
        """The place as sea paths take it."""
        return sea_paths.Place(self.name, self.lat, self.lon)


class Port(Place):
    """A base, or wherever a voyage starts or ends, with its fairway read in."""

    fairway_route: Annotated[Name, BeforeValidator(_spelt_out)] | None = None
    fairway: tuple[tuple[Latitude, Longitude], ...] | None = None

    @field_validator("fairway", mode="before")
    @classmethod
    def _read_fairway(cls, given: object, info: ValidationInfo) -> object:
        if given is None:
            return None
        if isinstance(given, str) and given.strip():
            folder = (info.context or Surroundings()).folder
            given = _waypoints_in(given, folder, info.data.get("fairway_route"))
        if not isinstance(given, list | tuple) or not all(
            isinstance(point, list | tuple) and len(point) == 2 for point in given
        ):
            raise ValueError("name an RTZ or GPX file, or list the waypoints as [[lat, lon], [lat, lon]]")
        if len(given) > fairways.MAX_WAYPOINTS:
            raise ValueError(
                f"it has {len(given):,} waypoints, and a fairway takes at most {fairways.MAX_WAYPOINTS}; "
                "keep only the turns"
            )
        return given

    @model_validator(mode="after")
    def _lies_by_its_fairway(self) -> Self:
        if self.fairway is not None:
            fairways.check_fairway(self.fairway, self.charted)
        elif self.fairway_route:
            raise ValueError("fairway_route chooses within a file; name that file with fairway")
        return self


class Stop(Place):
    """An installation to serve."""

    service_h: Annotated[Number, Field(ge=0, le=240)] = 4.0
    open: Annotated[tuple[str, ...], BeforeValidator(parse_hours), Field(max_length=24)] = ()
    hs_limit_m: Annotated[Number, Field(gt=0, le=100)] = 4.0
    wind_limit_kn: Annotated[Number, Field(gt=0, le=1000)] | None = None
    window: Annotated[tuple[Instant, ...], Field(min_length=2, max_length=2)] | None = None
    after: Annotated[tuple[Name, ...], BeforeValidator(_listed)] = ()
    skip_cost: NonNegative | None = None
    deliver_m2: NonNegative = 0.0
    pickup_m2: NonNegative = 0.0

    @field_validator("window")
    @classmethod
    def _opens_first(cls, window: tuple[datetime, ...] | None) -> tuple[datetime, ...] | None:
        if window and window[0] > window[1]:
            raise ValueError(f"it closes at {stamp(window[1])}, before it opens; write [earliest, latest]")
        return window


class Prices(Table):
    """What fuel, time and emissions cost."""

    fuel_per_t: NonNegative = 600.0
    charter_per_day: NonNegative = 20_000.0
    co2_per_t: NonNegative = 0.0
    currency: Annotated[str, Field(min_length=1, max_length=12)] = "USD"


class Scenario(Table):
    """A supply run, with its vessel read in. Make one with `load_scenario`."""

    format: Literal[1]
    kind: Literal["supply"] = "supply"
    name: Name
    vessel: Vessel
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
    base: Port
    end: Port | None = None
    order: Literal["free", "fixed"] = "free"
    service_slowdown: StrictBool = False
    distances_nm: Distances | None = None
    stops: tuple[Stop, ...]

    @property
    def zone(self) -> ZoneInfo:
        """The zone of opening hours."""
        return ZoneInfo(self.timezone)

    @property
    def places(self) -> list[Place]:
        """The base, the stops, and the end: the engine numbers them in this order."""
        return [self.base, *self.stops, self.end or self.base]

    @property
    def rule_speed_kn(self) -> float:
        """The speed of the speed rules and of the baseline."""
        return self.vessel.service_speed_kn if self.speed_kn is None else self.speed_kn

    @field_validator("vessel", mode="before")
    @classmethod
    def _read_vessel(cls, name: object, info: ValidationInfo) -> Vessel:
        if isinstance(name, Vessel):
            return name
        if not isinstance(name, str):
            raise ValueError('name a built-in vessel or a vessel file, as in vessel = "psv-93"')
        try:
            return load_vessel(name, (info.context or Surroundings()).folder)
        except InputError as error:
            raise ValueError(str(error).rstrip(".")) from None

    @field_validator("stops", mode="before")
    @classmethod
    def _count_stops(cls, stops: object) -> object:
        if isinstance(stops, list) and len(stops) > MAX_STOPS:
            raise ValueError(
                f"there are {len(stops)} stops, and one voyage takes at most {MAX_STOPS}; split the run"
            )
        if stops == []:
            raise ValueError("there is nothing to serve; add a [[stops]] table")
        return stops

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        self._check_names()
        self._check_sequence()
        slowest_kn, fastest_kn = self.vessel.min_speed_kn, self.vessel.max_speed_kn
        if not slowest_kn <= self.rule_speed_kn <= fastest_kn:
            raise ValueError(
                f"speed_kn: {self.speed_kn:g} is outside the speeds of {self.vessel.name}; choose one from "
                f"{slowest_kn:g} to {fastest_kn:g}"
            )
        size, matrix = len(self.stops) + (2 if self.end else 1), self.distances_nm
        if matrix is not None and {len(matrix), *map(len, matrix)} != {size}:
            places = "the base, then each stop" + (", then the end" if self.end else "")
            raise ValueError(f"distances_nm: give {size} rows of {size} numbers: {places}")
        return self

    def _check_names(self) -> None:
        names = [stop.name for stop in self.stops]
        for stop in self.stops:
            if names.count(stop.name) > 1:
                raise ValueError(f"stops: two are named {stop.name!r}; give each visit its own name")
            for name in stop.after:
                if name not in names:
                    raise ValueError(
                        f"stops[{stop.name}].after: no stop is named {name!r}; {nearest(name, names)}"
                    )

    def _check_sequence(self) -> None:
        try:
            graphlib.TopologicalSorter({stop.name: stop.after for stop in self.stops}).prepare()
        except graphlib.CycleError as error:
            raise ValueError(f"after: {' before '.join(error.args[1])} is a circle; remove one") from None
        if self.order == "fixed":
            for number, stop in enumerate(self.stops):
                for later in self.stops[number:]:
                    if later.name in stop.after:
                        raise ValueError(
                            f'stops[{stop.name}].after: order = "fixed" puts {later.name} later; move it up'
                        )
