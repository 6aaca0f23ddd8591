"""The scenario of a fleet, checked. docs/fleets.md describes the keys."""

from collections.abc import Sequence
from datetime import datetime
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from routing.scenario import Instant, NamedVessel
from routing.supply.scenario import RunKeys, Scenario, Stop
from routing.toml_files import Name, NonNegative, Number, Table, Whole, nearest

MAX_VESSELS = 8


class FleetStop(Stop):
    """An installation to serve, perhaps by one vessel only."""

    vessel: Name | None = None


class Member(Table):
    """A vessel of the fleet, with its file read in."""

    name: Name
    vessel: NamedVessel
    depart: Instant | None = None
    arrive_by: Instant | None = None
    charter_per_day: NonNegative | None = None


class Fleet(RunKeys):
    """A day's stops, and the vessels to share them among. Make one with `load_scenario`."""

    kind: Literal["fleet"]
    seed: Annotated[Whole, Field(ge=0, lt=2**63)] = 0
    time_limit_s: Annotated[Number, Field(ge=0.1, le=3600)] = 10.0
    vessels: Annotated[tuple[Member, ...], Field(min_length=1, max_length=MAX_VESSELS)]
    stops: tuple[FleetStop, ...]

    def departure_of(self, member: Member) -> datetime | None:
        """A vessel's earliest departure."""
        return member.depart or self.depart

    def run_of(self, member: Member, stops: Sequence[int] | None = None) -> Scenario:
        """The supply run in which one vessel must serve some stops, counted from 1; or may serve any."""
        numbers = range(1, len(self.stops) + 1) if stops is None else stops
        chosen = [self.stops[number - 1] for number in numbers]
        names, depart = {stop.name for stop in chosen}, self.departure_of(member)
        must = {} if stops is None else {"skip_cost": None}
        own = [
            stop.model_copy(update={"after": tuple(name for name in stop.after if name in names), **must})
            for stop in chosen
        ]
        rows = [0, *numbers, *[len(self.stops) + 1] * bool(self.end)]
        matrix = self.distances_nm and tuple(tuple(self.distances_nm[i][j] for j in rows) for i in rows)
        charter = self.prices.charter_per_day if member.charter_per_day is None else member.charter_per_day
        has_choice = self.depart_latest and (depart is None or self.depart_latest > depart)
        keys: dict[str, Any] = {key: getattr(self, key) for key in RunKeys.model_fields} | {
            "name": f"{self.name}, {member.name}",
            "vessel": member.vessel,
            "depart": depart,
            "depart_latest": self.depart_latest if has_choice else None,
            "arrive_by": member.arrive_by or self.arrive_by,
            "prices": self.prices.model_copy(update={"charter_per_day": charter}),
            "distances_nm": matrix,
            "stops": tuple(own),
        }
        return Scenario.model_construct(**keys)

    @field_validator("vessels")
    @classmethod
    def _have_own_names(cls, vessels: tuple[Member, ...]) -> tuple[Member, ...]:
        names = [member.name.casefold() for member in vessels]
        for member in vessels:
            if names.count(member.name.casefold()) > 1:
                raise ValueError(f"two are named {member.name!r}; give each vessel its own name")
        return vessels

    @model_validator(mode="after")
    def _vessels_fit(self) -> Self:
        names = [member.name for member in self.vessels]
        for stop in self.stops:
            if stop.vessel and stop.vessel not in names:
                mend = nearest(stop.vessel, names)
                raise ValueError(f"stops[{stop.name}].vessel: no vessel is named {stop.vessel!r}; {mend}")
        for member in self.vessels:
            self.check_speed(member.vessel)
        return self
