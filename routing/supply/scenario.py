"""The scenario of a supply run, checked. docs/scenarios.md describes the keys."""

import graphlib
from datetime import datetime
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, StrictBool, ValidationInfo, field_validator, model_validator

from routing.clock import stamp
from routing.geo import fairways
from routing.scenario import (
    CommonKeys,
    Instant,
    Latitude,
    Longitude,
    OneVessel,
    Place,
    RouteChoice,
    listed,
    read_waypoints,
)
from routing.supply.hours import parse_hours
from routing.toml_files import Name, NonNegative, Number, nearest

MAX_STOPS = 50
Distances = tuple[tuple[Annotated[Number, Field(ge=0, le=10_000)], ...], ...]


class Port(Place):
    """A base, or wherever a voyage starts or ends, with its fairway read in."""

    fairway_route: RouteChoice | None = None
    fairway: tuple[tuple[Latitude, Longitude], ...] | None = None

    @field_validator("fairway", mode="before")
    @classmethod
    def _read_fairway(cls, given: object, info: ValidationInfo) -> object:
        return read_waypoints(given, info, "fairway_route", "fairway", fairways.MAX_WAYPOINTS)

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
    after: Annotated[tuple[Name, ...], BeforeValidator(listed)] = ()
    skip_cost: NonNegative | None = None
    deliver_m2: NonNegative = 0.0
    pickup_m2: NonNegative = 0.0

    @field_validator("window")
    @classmethod
    def _opens_first(cls, window: tuple[datetime, ...] | None) -> tuple[datetime, ...] | None:
        if window and window[0] > window[1]:
            raise ValueError(f"it closes at {stamp(window[1])}, before it opens; write [earliest, latest]")
        return window


class RunKeys(CommonKeys):
    """A base and its stops, whether one vessel serves them or several."""

    base: Port
    end: Port | None = None
    order: Literal["free", "fixed"] = "free"
    service_slowdown: StrictBool = False
    distances_nm: Distances | None = None
    stops: tuple[Stop, ...]

    @property
    def places(self) -> list[Place]:
        """The base, the stops, and the end: the engine numbers them in this order."""
        return [self.base, *self.stops, self.end or self.base]

    @field_validator("stops", mode="before")
    @classmethod
    def _count_stops(cls, stops: object) -> object:
        if isinstance(stops, list) and len(stops) > MAX_STOPS:
            raise ValueError(
                f"there are {len(stops)} stops, and a scenario takes at most {MAX_STOPS}; split the run"
            )
        if stops == []:
            raise ValueError("there is nothing to serve; add a [[stops]] table")
        return stops

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        self._check_names()
        self._check_sequence()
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


class Scenario(RunKeys, OneVessel):
    """A supply run, with its vessel read in. Make one with `load_scenario`."""

    kind: Literal["supply"] = "supply"
