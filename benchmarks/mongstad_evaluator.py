"""Prices a solution under the rules of Ulsrud et al., in plain Python and apart from tables and search."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, groupby

from benchmarks.mongstad_rules import FIRST_STEP, LAST_STEP, Instance, Order, Vessel


def evaluate(instance: Instance, voyages: Mapping[str, Sequence[int]]) -> float:
    """The objective of each vessel's orders, counted from 0, at their best speeds. Infinite if forbidden."""
    served = [number for orders in voyages.values() for number in orders]
    visits = [
        site for orders in voyages.values() for site, _ in groupby(instance.orders[n].site for n in orders)
    ]
    if len(set(served)) < len(served) or len(set(visits)) < len(visits):
        return math.inf
    vessels = {vessel.name: vessel for vessel in instance.vessels}
    sailed = sum(
        _voyage(instance, vessels[name], [instance.orders[number] for number in orders])
        for name, orders in voyages.items()
        if orders
    )
    return sailed + sum(price for number, price in enumerate(instance.penalties) if number not in served)


def _voyage(instance: Instance, vessel: Vessel, orders: list[Order]) -> float:
    loaded = sum(order.units for order in orders if order.is_delivery)
    loads = accumulate(
        (-order.units if order.is_delivery else order.units for order in orders), initial=loaded
    )
    ranks = [[order.rank for order in visit] for _, visit in groupby(orders, lambda order: order.site)]
    if max(loads) > vessel.capacity or any(visit != sorted(visit) for visit in ranks):
        return math.inf
    site, costs = 0, {FIRST_STEP: 0.0}
    for order in [*orders, None]:
        onward: dict[int, float] = {}
        for leave, cost in costs.items():
            for done, added in _arcs(instance, vessel, site, order, leave):
                if done <= LAST_STEP:
                    onward[done] = min(onward.get(done, math.inf), cost + added)
        site, costs = order.site if order else 0, onward
    return min(
        (cost + vessel.hire_per_step * (home - FIRST_STEP) for home, cost in costs.items()), default=math.inf
    )


def _arcs(
    instance: Instance, vessel: Vessel, site: int, order: Order | None, leave: int
) -> Iterator[tuple[int, float]]:
    """Each way to sail to an order and serve it, or to sail home: when that is done, and its cost."""
    distance_nm = instance.distance_nm(site, order.site if order else 0)
    top_kn = instance.top_kn(distance_nm, leave)
    arrivals: dict[int, float] = {}
    for speed_kn in [*range(10, math.ceil(top_kn)), top_kn]:
        arrive = leave + int(4 * distance_nm / speed_kn)
        arrivals.setdefault(arrive, instance.sailing(vessel.fuel_per_h, speed_kn, leave, arrive))
    if order is None:
        yield from arrivals.items()
        return
    direct = [arrive for arrive in arrivals if instance.can_start(order, arrive)]
    for arrive in direct or arrivals:
        start = next((step for step in range(arrive, LAST_STEP) if instance.can_start(order, step)), None)
        if start is not None:
            done = start + order.service_steps
            stay = sum(map(instance.idling, range(arrive, start))) + sum(
                map(instance.servicing, range(start, done))
            )
            yield done, arrivals[arrive] + stay
