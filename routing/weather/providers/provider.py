"""What a provider is, and what it is asked for."""

from collections.abc import Callable
from dataclasses import dataclass

from routing.geo.sphere import Area
from routing.weather.providers.web import Service, Web

DEFAULT_MEMBERS = 11
"""A whole ensemble takes gigabytes or hours, so it is fetched only when asked for."""


@dataclass(frozen=True)
class Order:
    """What to fetch. `hours` count from the run's start, and `members` include the control."""

    title: str
    area: Area | None
    hours: int
    members: int


@dataclass(frozen=True)
class Provider:
    """One product of a service. `fetch` puts an order in the library and gives its name there."""

    title: str
    summary: str
    service: Service
    fetch: Callable[[Web, Order], str]
    most_hours: int | None = None
    most_members: int = 1

    @property
    def credit(self) -> str:
        """The attribution that the service's terms ask for."""
        return self.service.credit
