"""A voyage that has begun: what is left of its scenario, and of its plan."""

from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

import numpy as np

from routing.clock import parse_instant, stamp
from routing.errors import InputError
from routing.geo.fairways import rest_of_way, way_out
from routing.geo.position import parse_degrees
from routing.geo.sphere import along, to_position, to_vector
from routing.result import Plan
from routing.supply.network import build_network
from routing.supply.problem import Problem
from routing.supply.scenario import Port, Scenario
from routing.supply.simulator import Itinerary
from routing.toml_files import nearest

HERE = "Present position"


@dataclass(frozen=True)
class Underway:
    """Where the vessel is at a time, and the stops left in their present order."""

    lat: float | str
    lon: float | str
    time: datetime | str
    stops_left: tuple[str, ...]

    @classmethod
    def as_planned(cls, plan: Plan, time: datetime) -> "Underway":
        """Where `plan` has the vessel at `time`; or at the end of a service that is then going on."""
        if not (plan.track and plan.depart <= time < plan.arrive):
            raise InputError(
                f"The plan runs from {stamp(plan.depart)} to {stamp(plan.arrive)}, so it has no position "
                f"for {stamp(time)}. Choose a time within it, or give the position and the stops left."
            )
        time = next((c.service_end for c in plan.stops if c.service_start < time < c.service_end), time)
        steps = [*pairwise(plan.track)]
        row, onward = next((step for step in steps if time < step[1].time), steps[-1])
        ends = to_vector(np.array([row.lat, onward.lat]), np.array([row.lon, onward.lon]))
        share = np.array([(time - row.time) / (onward.time - row.time)])
        lat, lon = (float(value[0]) for value in to_position(along(ends[:1], ends[1:], share)))
        return cls(lat, lon, time, tuple(call.name for call in plan.stops if call.service_end > time))


def rest_of(scenario: Scenario, underway: Underway, plan: Plan | None = None) -> Scenario:
    """The scenario from here on, with the stops in their present order."""
    by_name, left = {stop.name: stop for stop in scenario.stops}, list(underway.stops_left)
    _check_left(left, scenario)
    try:
        lat, lon = parse_degrees(underway.lat, "latitude"), parse_degrees(underway.lon, "longitude")
        depart = parse_instant(underway.time, scenario.zone).replace(microsecond=0)
    except ValueError as error:
        raise InputError(f"Under way: {error}.") from None
    served = by_name.keys() - {*left, *(plan.skipped if plan else ())}
    deck_m2 = max(scenario.vessel.deck_m2 - sum(by_name[name].pickup_m2 for name in served), 0.0)
    is_tight = sum(by_name[name].deliver_m2 + by_name[name].pickup_m2 for name in left) > deck_m2
    stops = [
        stop.model_copy(
            update={
                "after": tuple(name for name in stop.after if name in left),
                # Its cargo is on board by now, and would stay in the way if the stop were dropped.
                "skip_cost": None if is_tight and stop.deliver_m2 else stop.skip_cost,
            }
        )
        for stop in map(by_name.__getitem__, left)
    ]
    here = Port(name=HERE, lat=lat, lon=lon)
    # An optional stop that is not left may have been dropped, so only the others show that it has been out.
    if all(by_name[name].skip_cost is not None for name in served):
        here = _in_fairway(here, scenario.base)
    rest = scenario.model_copy(
        update={
            "base": here,
            "end": scenario.end or scenario.base,
            "stops": tuple(stops),
            "depart": depart,
            "depart_latest": None,
            "distances_nm": None,
            "vessel": scenario.vessel.model_copy(update={"deck_m2": deck_m2})
            if is_tight
            else scenario.vessel,
        }
    )
    return rest if scenario.distances_nm is None else _with_given_distances(rest, scenario)


def present_itinerary(problem: Problem, plan: Plan | None) -> Itinerary:
    """The stops left in their present order, at the speeds that `plan` has for the legs to them."""
    mode = plan.speed_mode if plan else problem.scenario.speed_mode
    itinerary = Itinerary.by_rule(problem, tuple(range(1, problem.end)), mode)
    if plan is None or mode != "optimal":
        return itinerary
    legs = dict(zip(plan.order, zip(plan.legs, plan.stops, strict=False), strict=True))
    for number, targets in enumerate(itinerary.target_kn):
        name = problem.scenario.places[number + 1].name
        leg, call = (plan.legs[-1], None) if number + 1 == problem.end else legs.get(name, (None, None))
        if leg is None:
            continue
        # The leg that is under way takes its speeds from the part that is left.
        parts = problem.network.legs.sub_legs[number, number + 1]
        left = min(problem.network.legs.distance_nm[number, number + 1] / max(leg.distance_nm, 1e-9), 1.0)
        shares = 1 - left * (1 - (np.arange(parts) + 0.5) / parts)
        picks = np.minimum(shares * len(leg.target_kn), len(leg.target_kn) - 1).astype(np.int64)
        targets[:parts] = np.array(leg.target_kn)[picks]
        if call and call.leave > call.service_end:
            itinerary.leave_h[number + 1] = problem.frame.hours(call.leave)
    return itinerary


def _in_fairway(here: Port, base: Port) -> Port:
    """The present position, with what is left of the base's fairway if the vessel is still in it."""
    if base.fairway is None:
        return here
    if (here.lat, here.lon) == (base.lat, base.lon):
        return here.model_copy(update={"fairway": base.fairway})
    ahead = rest_of_way(way_out(base.charted, base.fairway), here.charted)
    return here.model_copy(update={"fairway": ahead and tuple(ahead)})


def _check_left(left: list[str], scenario: Scenario) -> None:
    names = [stop.name for stop in scenario.stops]
    if not left:
        raise InputError("No stop is left, so there is no order to choose. Name the stops still to serve.")
    for name in left:
        if name not in names:
            raise InputError(f"Stops left: {scenario.name} has no stop {name!r}; {nearest(name, names)}.")
        if left.count(name) > 1:
            raise InputError(f"Stops left: {name} is named twice. Name each once, in the present order.")


def _with_given_distances(rest: Scenario, whole: Scenario) -> Scenario:
    """The given distances between the places left, and sea paths from the present position."""
    names = [stop.name for stop in whole.stops]
    known = [*(names.index(stop.name) + 1 for stop in rest.stops), len(names) + 1 if whole.end else 0]
    matrix = build_network(rest).legs.distance_nm.copy()
    matrix[1:, 1:] = np.array(whole.distances_nm)[np.ix_(known, known)]
    return rest.model_copy(update={"distances_nm": tuple(map(tuple, matrix.tolist()))})
