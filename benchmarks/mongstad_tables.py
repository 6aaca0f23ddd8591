"""Tables under the rules of Ulsrud et al., in the form that the product's fleet search reads."""

import itertools

import numpy as np

from benchmarks.mongstad_rules import FIRST_STEP, FUEL_PRICE, LAST_STEP, Instance, Order, Vessel
from routing.fleet.tables import Duties, FleetTables, Ship, fleet_tables
from routing.supply.search.step_tables import NEVER, Steps
from routing.units import Floats, Ints

_STEPS = np.arange(LAST_STEP - FIRST_STEP + 1)
_BEYOND = 200  # steps past the last, which a leg may run into


def tables_of(instance: Instance) -> FleetTables:
    """Each order is a stop. Steps count from the departure."""
    orders: list[Order | None] = [None, *instance.orders, None]
    sites = [order.site if order else 0 for order in orders]
    ready, stay, is_direct = (
        np.array(part) for part in zip(*(_stay(instance, order) for order in orders), strict=True)
    )
    distances_nm = np.array([[instance.distance_nm(start, end) for end in sites] for start in sites])
    loss_kn = np.array([instance.loss_kn(FIRST_STEP + step) for step in range(len(_STEPS) + _BEYOND)])
    by_distance = {nm: _leg(loss_kn, nm) for nm in np.unique(distances_nm).tolist()}

    # A leg depends on its order too, as idling is offered only where no speed arrives at a start.
    row, fewest, legs, known = np.full(distances_nm.shape, -1), [], list[Floats](), {}
    for start, goal in itertools.product(range(len(row) - 1), range(1, len(row))):
        if (sites[start], goal) not in known:
            least, fuel = by_distance[distances_nm[start, goal]]
            arrives = is_direct[goal, np.minimum(_STEPS + least + np.arange(len(fuel))[:, None], _STEPS[-1])]
            arrives &= np.isfinite(fuel)
            known[sites[start], goal] = len(legs)
            fewest.append(least)
            legs.append(np.where(arrives | ~arrives.any(axis=0), fuel, np.inf))
        row[start, goal] = known[sites[start], goal]
    first, sailing = np.cumsum([0, *map(len, legs)]), np.concatenate(legs)
    taken = np.concatenate([least + np.arange(len(leg)) for least, leg in zip(fewest, legs, strict=True)])

    def steps_of(vessel: Vessel) -> Steps:
        hire = vessel.hire_per_step
        values = sailing * vessel.fuel_per_h + hire * taken[:, None]
        stays = stay + hire * (ready - _STEPS)
        return Steps(0.25, row, np.array(fewest), first, values, ready, stays, np.full(stay.shape, np.inf))

    ships = [
        Ship(kind, 0, 0, int(_STEPS[-1]), vessel.capacity) for kind, vessel in enumerate(instance.vessels)
    ]
    return fleet_tables(map(steps_of, instance.vessels), ships, _duties(instance, distances_nm))


def _duties(instance: Instance, distances_nm: Floats) -> Duties:
    site, units, is_delivery, _ = np.pad(np.array(instance.orders), ((1, 1), (0, 0))).T
    rank = np.array([0, *(order.rank for order in instance.orders), 0])
    bits, together = 1 << np.arange(len(site)), site[:, None] == site
    return Duties(
        deliver=(units * is_delivery).astype(np.float64),
        pickup=(units * (1 - is_delivery)).astype(np.float64),
        skip_value=np.array([0.0, *instance.penalties, 0.0]),
        vessels=np.full(len(site), -1),
        before=(together & (rank[:, None] > rank)) @ bits,
        group=together @ bits,
        apart=distances_nm,
        in_one_visit=True,
    )


def _leg(loss_kn: Ints, distance_nm: float) -> tuple[int, Floats]:
    """The fewest steps, and the cost for each unit of design fuel by (duration, step of leaving)."""
    made_nm = np.append(0, np.cumsum((14 - loss_kn) / 4))
    hours = (np.interp(made_nm[_STEPS] + distance_nm, made_nm, np.arange(len(made_nm))) - _STEPS) / 4
    top_kn = np.round(distance_nm / hours, 9) if distance_nm else np.full(len(_STEPS), 14.0)
    least = int(4 * distance_nm / 14)
    costs = np.full((int(4 * distance_nm / 10) - least + 1, len(_STEPS)), np.inf)
    for whole_kn in range(14, 9, -1):  # the slowest of those that arrive together is written last
        speed_kn = np.minimum(whole_kn, top_kn)
        taken = (4 * distance_nm / speed_kn).astype(np.int64)
        efforts = np.zeros(len(_STEPS))
        for lost_kn in np.unique(loss_kn):
            steps_at = np.append(0, np.cumsum(loss_kn == lost_kn))
            efforts += (steps_at[_STEPS + taken] - steps_at[_STEPS]) * speed_kn / (speed_kn - lost_kn)
        costs[taken - least, _STEPS] = FUEL_PRICE / 4 * (speed_kn / 12) ** 3 * efforts
    return least, costs


def _stay(instance: Instance, order: Order | None) -> tuple[Ints, Floats, Ints]:
    """By the step of arriving: when the order is served, what that costs, and whether it starts at once."""
    if order is None:
        return _STEPS, np.zeros(len(_STEPS)), np.ones(len(_STEPS), dtype=bool)
    clock = range(FIRST_STEP, LAST_STEP + _BEYOND)
    idled, served = (
        np.append(0, np.cumsum([*map(rate, clock)])) for rate in (instance.idling, instance.servicing)
    )
    is_direct = np.array([instance.can_start(order, step) for step in clock[: len(_STEPS)]])
    start = np.minimum.accumulate(np.where(is_direct, _STEPS, len(_STEPS))[::-1])[::-1]
    done = start + order.service_steps
    costs = idled[start] - idled[_STEPS] + served[done] - served[start]
    return np.where(done < len(_STEPS), done, NEVER), costs, is_direct
