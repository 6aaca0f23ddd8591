"""The instances of Ulsrud et al. (2022), and their rules. These are a benchmark's, and not the product's."""

import json
import math
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

FIRST_STEP, LAST_STEP = 63, 319
FUEL_PRICE, SPOT_PER_H = 0.276, 608.0
_LOSS_KN = (0, 0, 2, 3)
_EFFORT = (1, 1.2, 1.3, 2)


class Order(NamedTuple):
    """Cargo for one installation, in their units."""

    site: int
    units: int
    is_delivery: bool
    is_mandatory: bool

    @property
    def service_steps(self) -> int:
        """How long it takes to serve."""
        return math.ceil(self.units * 0.4) if self.is_delivery or self.is_mandatory else 1

    @property
    def rank(self) -> int:
        """Its turn within a visit."""
        return 0 if self.is_mandatory else 1 if self.is_delivery else 2


class Vessel(NamedTuple):
    """`fuel_per_h` is at 12 kn."""

    name: str
    capacity: int
    fuel_per_h: float
    hire_per_step: float


class Site(NamedTuple):
    """The depot, or an installation."""

    lat: float
    lon: float
    opens_h: int
    closes_h: int


@dataclass(frozen=True, eq=False)
class Instance:
    """Site 0 is the depot."""

    sites: dict[int, Site]
    orders: list[Order]
    vessels: list[Vessel]
    states: list[int]
    """The sea state of each hour."""
    reference_fuel_per_h: float

    @classmethod
    def read(cls, path: Path) -> "Instance":
        """An instance, whose constants lie in ../constant beside its folder."""
        own = json.loads(path.read_bytes())
        sites, vessels, weather = (
            json.loads((path.resolve().parents[1] / "constant" / f"{name}.json").read_bytes())
            for name in ("installations", "vessels", "weather")
        )
        fleet = vessels["fleet"]
        return cls(
            {
                s["id"]: Site(s["latitude"], s["longitude"], s["opening_hour"], s["closing_hour"])
                for s in sites.values()
            },
            [
                Order(
                    o["installation"],
                    math.ceil(o["size"] / 8),
                    o["transport"] == "delivery",
                    o["mandatory"] == "True",
                )
                for _, o in sorted(own["orders"].items(), key=lambda item: int(item[0]))
            ],
            [
                Vessel(
                    name,
                    int(fleet[name]["capacity"] // 8),
                    fleet[name]["fc_design_speed"],
                    SPOT_PER_H / 4 * (name == "SPOT"),
                )
                for name in own["available_vessels"]
            ],
            weather["scenarios"][own["weather_scenario"]],
            fleet["PSV_1"]["fc_design_speed"],
        )

    def state(self, step: int) -> int:
        """The sea state of a step; the last holds on."""
        return self.states[min(step // 4, len(self.states) - 1)]

    def loss_kn(self, step: int) -> int:
        """The speed that waves take."""
        return _LOSS_KN[self.state(step)]

    def idling(self, step: int) -> float:
        """The cost of a step's idling."""
        return FUEL_PRICE * 120 * _EFFORT[self.state(step)] / 4

    def servicing(self, step: int) -> float:
        """The cost of a step's service."""
        return FUEL_PRICE * 170 * _EFFORT[self.state(step)] ** 2 / 4

    def distance_nm(self, start: int, end: int) -> float:
        """Their formula."""
        if start == end:
            return 0.0
        lat, lon, to_lat, to_lon = map(math.radians, (*self.sites[start][:2], *self.sites[end][:2]))
        cos = math.sin(lat) * math.sin(to_lat) + math.cos(lat) * math.cos(to_lat) * math.cos(lon - to_lon)
        return math.degrees(math.acos(min(cos, 1.0))) * 60 * 1.1515 * 0.8684

    def top_kn(self, distance_nm: float, leave: int) -> float:
        """A leg's mean speed at 14 kn less the speed loss."""
        left_nm, step = distance_nm, leave
        while left_nm > (14 - self.loss_kn(step)) / 4:
            left_nm, step = left_nm - (14 - self.loss_kn(step)) / 4, step + 1
        hours = (step - leave) / 4 + left_nm / (14 - self.loss_kn(step))
        return round(distance_nm / hours, 9) if hours else 14.0

    def can_start(self, order: Order, step: int) -> bool:
        """Whether a service lies within one day's opening hours, and outside sea state 3."""
        site, end = self.sites[order.site], step + order.service_steps
        is_open = site.closes_h - site.opens_h == 24 or (
            4 * site.opens_h <= step % 96 and step % 96 + order.service_steps <= 4 * site.closes_h
        )
        return is_open and all(self.state(each) < 3 for each in range(step, end + 1))

    def sailing(self, fuel_per_h: float, speed_kn: float, leave: int, arrive: int) -> float:
        """The cost of a leg."""
        efforts = sum(speed_kn / (speed_kn - self.loss_kn(step)) for step in range(leave, arrive))
        return FUEL_PRICE * fuel_per_h / 4 * (speed_kn / 12) ** 3 * efforts

    @cached_property
    def penalties(self) -> list[float]:
        """By order: the price of postponing it."""
        prices = []
        for order in self.orders:
            arrive = FIRST_STEP + int(4 * self.distance_nm(0, order.site) / 12)
            service = sum(map(self.servicing, range(arrive, arrive + order.service_steps)))
            price = 2 * self.sailing(self.reference_fuel_per_h, 12, FIRST_STEP, arrive) + service
            prices.append(math.inf if order.is_mandatory else price)
        return prices
