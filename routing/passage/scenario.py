"""The scenario of a passage, checked. docs/passages.md describes the keys."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from routing.geo.position import format_position, parse_degrees
from routing.passage.result import CycloneRule, Method
from routing.passage.storms import Cyclones
from routing.passage.zones import CostFactor, Zone
from routing.scenario import Latitude, Longitude, OneVessel, Place, Prices, RouteChoice, read_waypoints
from routing.toml_files import Number, Positive, Table, Whole

MAX_ROUTE_WAYPOINTS = 500
Height = Annotated[Number, Field(gt=0, le=100)]
Wind = Annotated[Number, Field(gt=0, le=1000)]
OffBow = Annotated[Number, Field(ge=0, le=180)]


class Point(Place):
    """An end of the passage, or a place to pass. Without a name it goes by its position."""

    @model_validator(mode="before")
    @classmethod
    def _name_by_position(cls, keys: Any) -> Any:
        if not isinstance(keys, dict) or "name" in keys:
            return keys
        try:
            name = format_position(
                parse_degrees(keys["lat"], "latitude"), parse_degrees(keys["lon"], "longitude")
            )
        except (KeyError, ValueError):  # the fields report it
            name = "?"
        return {"name": name, **keys}


class Limits(Table):
    """What the route must keep to, on any heading."""

    hs_m: Height | None = None
    wind_kn: Wind | None = None
    capsize_index: Annotated[Number, Field(gt=0, le=1)] | None = None
    land_margin_nm: Annotated[Number, Field(ge=0, le=50)] | None = None
    max_lat_deg: Annotated[Number, Field(ge=1, le=84)] | None = None
    cyclone_rule: Literal["auto"] | CycloneRule = "auto"
    cyclone_margin_nm: Annotated[Number, Field(ge=0, le=500)] = 30.0


class WeatherLimit(Table):
    """Waves or wind from some headings, 0° being from ahead. It is hard unless it has a `cost_factor`."""

    hs_m: Height | None = None
    wind_kn: Wind | None = None
    from_deg: OffBow = 0.0
    to_deg: OffBow = 180.0
    cost_factor: CostFactor | None = None

    @model_validator(mode="after")
    def _limits_something(self) -> Self:
        if self.hs_m is None and self.wind_kn is None:
            raise ValueError("give hs_m, wind_kn or both")
        if self.from_deg >= self.to_deg:
            raise ValueError("from_deg must be less than to_deg; 0 is from ahead, and 180 from astern")
        return self


class PassagePrices(Prices):
    """With the value that the cost-benefit ratio divides by; by default that of Wu et al. (2014)."""

    ship_and_cargo: Positive = 58.7e6


class Passage(OneVessel):
    """A passage, with its vessel and files read in. Make one with `load_scenario`."""

    kind: Literal["passage"]
    prices: PassagePrices = PassagePrices()
    method: Method = "auto"
    seed: Annotated[Whole, Field(ge=0, lt=2**63)] = 0
    effort: Annotated[Number, Field(ge=0.1, le=50)] = 1.0
    isochrone_step_h: Annotated[Number, Field(ge=0.1, le=24)] | None = None
    origin: Point | None = Field(None, alias="from")
    to: Point | None = None
    via: Annotated[tuple[Point, ...], Field(max_length=20)] = ()
    route_name: RouteChoice | None = None
    route: Annotated[tuple[tuple[Latitude, Longitude], ...], Field(min_length=2)] | None = None
    limits: Limits = Limits()
    weather_limits: Annotated[tuple[WeatherLimit, ...], Field(max_length=12)] = ()
    zones: Annotated[tuple[Zone, ...], Field(max_length=50)] = ()
    cyclones: Cyclones = ()

    @property
    def places(self) -> list[Place]:
        """From, each via, and to. An end that is not given is that of the route."""
        first, *_, last = (
            Point(name=format_position(lat, lon), lat=lat, lon=lon) for lat, lon in self.route or [(0, 0)] * 2
        )
        return [self.origin or first, *self.via, self.to or last]

    @field_validator("route", mode="before")
    @classmethod
    def _read_route(cls, given: object, info: ValidationInfo) -> object:
        return read_waypoints(given, info, "route_name", "route", MAX_ROUTE_WAYPOINTS)

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        for key, place in (("from", self.origin), ("to", self.to)):
            if place is None and self.route is None:
                raise ValueError(f"{key}: this is required; add [{key}] with lat and lon, or give a route")
        if self.route_name and self.route is None:
            raise ValueError("route_name chooses within a file; name that file with route")
        return self
