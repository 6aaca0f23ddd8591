"""What a search hands to the simulator."""

from dataclasses import dataclass, field

from routing.result import Failure, Orders
from routing.supply.simulator import Itinerary


@dataclass(frozen=True)
class Findings:
    """The candidates hold the best plan and the front; there are none where no plan was found."""

    candidates: list[Itinerary]
    exact: bool
    orders_evaluated: int | None = None
    failures: list[Failure] = field(default_factory=list)
    orders: Orders | None = None
