"""What `plan` returns for a fleet. docs/fleets.md describes the fields."""

from datetime import datetime
from typing import Literal

from routing.errors import InputError
from routing.result import Plan, Record, Result, Settings, Site
from routing.toml_files import nearest
from routing.weather.info import ForecastInfo

Hindrance = Literal["price", "deck", "time", "cranes"]


class FleetVoyage(Plan):
    """One vessel's voyage."""

    vessel: str
    deck_load_m2: list[float]


class FleetPlan(Record):
    """All voyages, and their totals."""

    cost: float
    fuel_t: float
    co2_t: float
    skipped: list[str]
    voyages: list[FleetVoyage]


class FleetVessel(Record):
    """A vessel of the scenario, whether it sails or not."""

    name: str
    model: str
    deck_m2: float
    charter_per_day: float
    depart: datetime
    arrive_by: datetime | None
    locked: list[str]


class Postponed(Record):
    """An optional stop that no voyage serves, and why."""

    name: str
    skip_cost: float
    reason: Hindrance
    why: str


class SearchEffort(Record):
    """How far the search went."""

    ended_by: Literal["no_gain", "time_limit", "stopped"]
    rounds: int
    voyages_tried: int


class FleetResult(Record):
    """The best way found to share the stops."""

    format: Literal[1] = 1
    kind: Literal["fleet"] = "fleet"
    settings: Settings
    forecast: ForecastInfo | None
    best: FleetPlan
    baseline: None = None
    pareto: tuple[()] = ()
    exact: bool = False
    orders_evaluated: None = None
    warnings: list[str]
    cached: bool = False
    solve_s: float = 0.0
    vessels: list[FleetVessel]
    postponed: list[Postponed]
    search: SearchEffort
    sites: list[Site]

    def of_vessel(self, name: str) -> Result:
        """One vessel's voyage as the result of a supply run, to export or publish like any other."""
        voyages = {voyage.vessel: voyage for voyage in self.best.voyages}
        if name not in voyages:
            raise InputError(f"No vessel named {name!r} sails in this plan; {nearest(name, voyages)}.")
        voyage, vessel = voyages[name], next(each for each in self.vessels if each.name == name)
        others = tuple(f"{other}: " for other in voyages if other != name)
        own = {"name": f"{self.settings.name}, {name}", "vessel": name}
        return Result(
            settings=self.settings.model_copy(
                update=own | vessel.model_dump(include={"depart", "arrive_by"})
            ),
            forecast=self.forecast,
            best=voyage,
            baseline=None,
            pareto=[],
            exact=False,
            orders_evaluated=None,
            failures=[],
            warnings=[words for words in self.warnings if not words.startswith(others)],
            savings=None,
            departures=[],
            control_best=None,
            stress=[],
            routes=[],
            sites=[site for site in self.sites if site.role != "stop" or site.name in voyage.order],
            orders=None,
        )

    def shown_in(self, timezone: str) -> "FleetResult":
        """The same result, for words and figures that give their times in another zone."""
        return self.model_copy(update={"settings": self.settings.model_copy(update={"timezone": timezone})})
