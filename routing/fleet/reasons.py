"""Why a stop is in no voyage."""

import math
from typing import NamedTuple

import numpy as np

from routing.clock import stamp
from routing.fleet.problem import FleetProblem
from routing.fleet.result import Hindrance
from routing.fleet.search import Search
from routing.fleet.voyages import best_value, fits_deck, new_ledger
from routing.supply.periods import intersect
from routing.supply.sites import within_limits


class Why(NamedTuple):
    """The kind of hindrance, a sentence, and what would help a stop that must be served."""

    reason: Hindrance
    words: str
    mend: str = "Raise time_limit_s"


def why_unserved(problem: FleetProblem, search: Search, stop: int) -> Why:
    """Judged by putting the stop into each voyage as it stands."""
    fleet, tables, ledger = problem.fleet, search.tables, new_ledger(search.tables, room=0)
    own, orders = fleet.stops[stop - 1], search.orders
    holders = [
        v for v, order in enumerate(orders) if any(tables.duties.group[stop] >> each & 1 for each in order)
    ]
    vessels = [v for v in holders or range(len(orders)) if tables.duties.vessels[stop] >> v & 1]
    trials = [
        (vessel, np.array([*orders[vessel][:turn], stop, *orders[vessel][turn:]], dtype=np.int8))
        for vessel in vessels
        for turn in range(len(orders[vessel]) + 1)
    ]
    added, cheapest = min(
        ((best_value(tables, ledger, v, stops) - search.best.value[v], v) for v, stops in trials),
        default=(math.inf, 0),
    )
    name, money = fleet.vessels[cheapest].name, fleet.prices.currency
    if added < math.inf:
        if fleet.objective != "cost":
            return Why("price", "Only the objective cost gives an optional stop any worth.")
        how = f"Adding it to {name}'s voyage" if orders[cheapest] else f"It needs {name}, whose voyage"
        return Why(
            "price",
            f"{how} would cost {added:,.0f} {money}, against {own.skip_cost or 0:,.0f} {money} to postpone.",
        )
    whom = fleet.vessels[vessels[0]].name if len(vessels) == 1 else "any vessel"
    tied = [fleet.stops[n - 1].name for v in holders for n in orders[v] if tables.duties.group[stop] >> n & 1]
    tie = (
        f" It shares a vessel with {', '.join(tied)}, as one follows the other or they lie at one place."
        * bool(tied)
    )
    if closed := _closed_words(problem, stop):
        return Why("cranes", closed, "Change its limits or hours")
    if missed := _window_words(problem, stop, vessels):
        return Why("time", missed, "Widen its window, or leave earlier")
    if not any(fits_deck(tables, vessel, stops) for vessel, stops in trials):
        cargo = " and ".join(
            f"{m2:g} m² to {verb}"
            for m2, verb in ((own.deliver_m2, "deliver"), (own.pickup_m2, "pick up"))
            if m2
        )
        mend = "Lessen their cargo, or untie them" if tied else "Add a vessel, or lessen the cargo"
        return Why("deck", f"There is no room on the deck of {whom} for its {cargo or 'cargo'}.{tie}", mend)
    ends = stamp(problem.general.frame.moment(problem.until_h), fleet.zone)
    has_deadline = any(problem.runs[vessel].arrive_by for vessel in vessels)
    by = "by its deadline" if has_deadline else f"by {ends}, as far as the weather or the search reaches"
    return Why(
        "time",
        f"There is no time for {whom} with deck room to serve it while it is open, and be back {by}.{tie}",
        "Allow more time, or untie them" if tied else "Add a vessel, or allow more time",
    )


def _window_words(problem: FleetProblem, stop: int, vessels: list[int]) -> str:
    """For a window that closes before any vessel could be there at its greatest speed."""
    window, frame = problem.fleet.stops[stop - 1].window, problem.general.frame
    away_nm = problem.general.network.legs.distance_nm[0, stop]
    runs = [problem.runs[vessel] for vessel in vessels]
    arrivals_h = [
        (frame.hours(run.depart) if run.depart else 0.0) + away_nm / run.vessel.max_speed_kn for run in runs
    ]
    if not (window and arrivals_h and frame.hours(window[1]) < min(arrivals_h)):
        return ""
    closes, soonest = (stamp(at, problem.fleet.zone) for at in (window[1], frame.moment(min(arrivals_h))))
    return f"Its window closes {closes}, and no vessel can be there before {soonest}."


def _closed_words(problem: FleetProblem, stop: int) -> str:
    """What shuts the cranes throughout, if anything does."""
    general, own = problem.general, problem.fleet.stops[stop - 1]
    if general.control.cranes.starts_h[stop, 0, 0] < problem.until_h:
        return ""
    times_h, weather = general.at_stops(general.series)
    demand = general.demands[stop - 1]
    workable = within_limits(general, stop - 1, times_h, weather[stop - 1])
    asked = intersect(demand.open_h, demand.window_h + np.array([0, own.service_h]))
    until = stamp(general.frame.moment(problem.until_h), problem.fleet.zone)
    if np.diff(asked).max(initial=-1) >= own.service_h > np.diff(intersect(asked, workable)).max(initial=-1):
        return (
            f"Waves or wind keep its cranes from {own.service_h:g} h of work while it is open, up to {until}."
        )
    return f"Its opening hours and window leave no {own.service_h:g} h of work up to {until}."
