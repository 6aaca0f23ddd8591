"""Which searches a problem gets, and the pool of candidates that they fill."""

from dataclasses import dataclass, replace

from routing.parallel import in_parallel, slices
from routing.progress import Progress, silent
from routing.result import SpeedMode
from routing.supply.batch import Batch, by_departure, steered
from routing.supply.hedging import hedged
from routing.supply.members import Members
from routing.supply.optimal import optimal_candidates, own_optimum
from routing.supply.orders import count_orders, every_order
from routing.supply.pool import Pool
from routing.supply.problem import Problem
from routing.supply.reach import lasting_at_most, longest_useful_h
from routing.supply.search.under_rule import search_under_rule
from routing.timeframe import thinned

RULES: tuple[SpeedMode, ...] = ("constant_power", "constant_speed")
_MOST_ORDERS = 110_000  # eight stops, all optional
_MOST_VOYAGES = 400_000  # orders times departures times members, past which departures are thinned
_MOST_BESIDE_OPTIMAL = 15_000  # voyages in a single forecast, past which the labels are quicker
_MOST_HEDGED_DEPARTURES = 25


@dataclass(frozen=True, eq=False)
class Search:
    """A pool, and how far it can be trusted."""

    pool: Pool
    exact: bool
    departures_h: list[float]
    """The departures for each of which the best voyage is in the pool."""
    sailed_in_full: SpeedMode | None = None
    """The speed rule, if any, under which the pool holds every order."""
    remarks: tuple[str, ...] = ()


def search(members: Members, usual: Pool | None = None, progress: Progress = silent) -> Search:
    """Fill a pool as the scenario's speed mode asks.

    Given the baseline's pool, also with the voyage of least fuel that is home no later.
    """
    problem, usual = members[0], usual or Pool(members)
    if problem.scenario.speed_mode != "optimal":
        return _under_rule(Pool(members), problem.scenario.speed_mode, None, progress)
    # With the rules' best in the pool, the answer is never worse than they are.
    is_single = len(members) == 1
    first = _under_rule(Pool(members), RULES[0], usual if is_single else None, progress)
    pool = _under_rule(first.pool, RULES[1], first.pool if is_single else None, progress).pool
    baseline = usual.best()
    no_later_h = None if baseline is None else float(usual.values("duration")[0, baseline])
    found = optimal_candidates(pool, no_later_h, progress)
    stage = "Optimising each member"
    others = in_parallel(lambda member: own_optimum(pool, member), range(1, len(members)), progress, stage)
    pool = pool.joined_by(
        [steered(problem, [*found.itineraries, *(one for each in others for one in each)])], progress
    )
    departures_h = found.departures_h
    if not is_single:
        departures_h = thinned(problem.frame.departures_h, _MOST_HEDGED_DEPARTURES).tolist()
        pool = pool.joined_by([steered(problem, hedged(pool, departures_h, progress))], progress)
    return Search(pool, found.exact and is_single, departures_h, first.sailed_in_full, found.remarks)


def _under_rule(pool: Pool, mode: SpeedMode, to_beat: Pool | None, progress: Progress) -> Search:
    """With a pool `to_beat`, all that is asked for is the rule's best, and only if that is no worse."""
    problem, members = pool.problem, pool.members
    departures_h, orders = problem.frame.departures_h, count_orders(problem)
    searched, most_orders, most_voyages = problem, _MOST_ORDERS, _MOST_VOYAGES
    if to_beat is not None:
        searched = lasting_at_most(problem, longest_useful_h(to_beat, problem.scenario.objective))
        most_orders = most_voyages = _MOST_BESIDE_OPTIMAL
    if orders > most_orders:
        return _by_labels(pool, searched, mode, progress)
    tried_h = thinned(departures_h, most_voyages / (orders * len(members)))
    rows = every_order(problem)
    batches = [
        Batch(problem, rows[part], mode, at_h)
        for at_h in tried_h.tolist()
        for part in slices(orders, orders, 5040)
    ]
    found = Search(pool.joined_by(batches, progress, "Sailing every order"), True, tried_h.tolist(), mode)
    if len(tried_h) < len(departures_h):
        return replace(
            _by_labels(found.pool, searched, mode, progress, found.departures_h), sailed_in_full=mode
        )
    return found


def _by_labels(
    pool: Pool, searched: Problem, mode: SpeedMode, progress: Progress, tried_h: list[float] | None = None
) -> Search:
    members, problem = pool.members, pool.problem
    found = search_under_rule(searched, mode, 1.0, progress)
    effort = min(2 / len(members), 0.5)
    others = in_parallel(
        lambda member: search_under_rule(members[member], mode, effort).voyages[:3],
        range(1, len(members)),
        progress,
        "Searching each member",
    )
    voyages = [*found.voyages, *(voyage for each in others for voyage in each)]
    pool = pool.joined_by(by_departure(problem, voyages, mode), progress)
    return Search(pool, found.exact and len(members) == 1, sorted({*found.departures_h, *(tried_h or [])}))
