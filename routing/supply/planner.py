"""Plans a supply run: search, sail what was found, and put the result together."""

import numpy as np

from routing.progress import Progress, silent
from routing.result import Plan, Result, Route, front_measure
from routing.supply import reporting
from routing.supply.baseline import baseline_batch
from routing.supply.batch import by_departure, steered
from routing.supply.candidates import RULES, search
from routing.supply.cautions import cautions, failure_words
from routing.supply.diagnosis import explain
from routing.supply.members import Members
from routing.supply.optimal import best_speeds
from routing.supply.orders import Order, count_orders, packed_rows
from routing.supply.pool import Pool
from routing.supply.problem import Problem
from routing.supply.sites import describe_sites
from routing.supply.stress import stress_test
from routing.units import Flags, Ints

FEWEST_ROUTES, MOST_ROUTES = 3, 6


def best_plan(problem: Problem, progress: Progress = silent, with_track: bool = False) -> Plan | None:
    """The best voyage in the control member, and nothing else."""
    pool = search(Members(problem, control_only=True), None, progress).pool
    best = pool.best()
    return None if best is None else reporting.plan_of(pool, best, with_track)


def solve(problem: Problem, progress: Progress = silent) -> Result:
    """The best plan and all that goes with it. Raises NoPlanError."""
    scenario, members = problem.scenario, Members(problem)
    practice = Pool(members).joined_by([baseline_batch(problem)], progress, "Sailing the baseline")
    usual = practice.best()
    found = search(members, practice, progress)
    pool = Pool(members, [*found.pool.batches, *practice.batches], [*found.pool.sailed, *practice.sailed])
    baseline = None if usual is None else len(found.pool) + usual
    if pool.best() is None:
        progress("Finding out why there is no plan", 0.0)
        raise explain(problem, lambda easier: best_plan(easier, progress), found.exact or len(members) > 1)

    progress("Sailing the routes in reverse", 0.0)
    measure, searched = front_measure(scenario.objective), len(pool)
    pool, orders = _with_reverses(pool)
    allowed = np.arange(len(pool)) < (searched if scenario.order == "fixed" else len(pool))
    best, control_best = pool.best(allowed), pool.best_in(0, allowed)
    assert best is not None
    assert control_best is not None
    plan = reporting.plan_of(pool, best, with_track=True, with_members=True)
    warnings = [*cautions(problem, plan, found.exact), *found.remarks]
    if usual is None:
        warnings.append(
            f"There is no baseline: on the shortest order, {failure_words(practice.failures()[0])}."
        )
    if pool.succeeds[:, allowed].sum(axis=0).max() > pool.succeeds[:, best].sum():
        warnings.append(
            "Another plan succeeds in more members, but fails in the control, so it is not offered."
        )

    is_ensemble, mode = len(members) > 1, found.sailed_in_full
    ruled = pool.under(mode or "") & (np.arange(len(pool)) < len(found.pool))
    cloud = reporting.best_of_each_order(pool, ruled)
    counted = scenario.speed_mode in RULES and mode is not None
    shown = np.concatenate([pool.front(measure, allowed), cloud, [best, baseline or 0]]).astype(np.int64)
    departures_h = sorted({*found.departures_h, float(pool.depart_h[best])})
    return Result(
        settings=scenario.settings(problem.frame.moment(0.0)),
        forecast=problem.forecast.info if problem.forecast else None,
        best=plan,
        baseline=None if baseline is None else reporting.plan_of(pool, baseline, with_track=True),
        pareto=reporting.plans_of(pool, pool.front(measure, allowed)),
        exact=found.exact,
        orders_evaluated=count_orders(problem) if counted else None,
        failures=pool.failures(_never_sailed(pool, cloud)) if counted else [],
        warnings=warnings,
        savings=None if baseline is None else reporting.savings_of(pool, allowed, baseline, best),
        departures=reporting.departures_of(pool, allowed, departures_h)
        if len(problem.frame.departures_h) > 1
        else [],
        control_best=reporting.plan_of(pool, control_best) if is_ensemble else None,
        stress=stress_test(problem, plan) if problem.forecast and not is_ensemble else [],
        routes=_routes(pool, [pool.order(best), *orders]),
        sites=describe_sites(members, float((pool.depart_h + pool.values("duration")[0])[shown].max()) + 48),
        orders=reporting.orders_of(pool, cloud, mode) if mode else None,
    )


def _never_sailed(pool: Pool, sailable: Ints) -> Flags:
    """Of each order that fails at every departure, its candidate at the first. Those open the pool."""
    count = count_orders(pool.problem)
    packed = packed_rows(pool.rows)
    return np.pad(~np.isin(packed[:count], packed[sailable]), (0, len(pool) - count))


def _with_reverses(pool: Pool) -> tuple[Pool, list[Order]]:
    """The orders of the best, the front and the runners-up; and a pool that has their reverses too."""
    problem, everything = pool.problem, np.ones(len(pool), dtype=bool)
    leaders = [pool.best() or 0, *pool.front(front_measure(problem.scenario.objective))[::-1].tolist()]
    chosen: dict[Order, int] = {}
    for rank, index in enumerate(
        [*leaders, *reporting.best_of_each_order(pool, everything)[:MOST_ROUTES].tolist()]
    ):
        if (
            len(chosen) < (MOST_ROUTES if rank < len(leaders) else FEWEST_ROUTES)
            and pool.order(index)[::-1] not in chosen
        ):
            chosen.setdefault(pool.order(index), index)
    reverses = [(order[::-1], float(pool.depart_h[index])) for order, index in chosen.items()]
    if problem.scenario.speed_mode != "optimal":
        return pool.joined_by(by_departure(problem, reverses, problem.scenario.speed_mode)), list(chosen)
    wanted = [order for order, _ in reverses] + list(chosen)[1:]
    speeds = steered(problem, best_speeds(problem, wanted, problem.frame.horizon_h))
    return pool.joined_by([*by_departure(problem, reverses, "constant_speed"), speeds]), list(chosen)


def _routes(pool: Pool, orders: list[Order]) -> list[Route]:
    routes, seen = [], set()
    for order in orders:
        forward, reverse = pool.best(pool.visiting(order)), pool.best(pool.visiting(order[::-1]))
        if order not in seen and forward is not None:
            seen |= {order, order[::-1]}
            routes.append(
                Route(
                    forward=reporting.plan_of(pool, forward, with_members=True),
                    reverse=None if reverse is None else reporting.plan_of(pool, reverse, with_members=True),
                    reverse_failure=pool.failures(pool.visiting(order[::-1]))[0] if reverse is None else None,
                )
            )
    return routes
