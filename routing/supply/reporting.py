"""From a pool's candidates to the parts of a result."""

import numpy as np

from routing.result import (
    ON_TIME_H,
    Departure,
    Ensemble,
    MemberOutcomes,
    Objective,
    Orders,
    Plan,
    Savings,
    SpeedMode,
    Spread,
    front_measure,
)
from routing.supply.baseline import baseline_mode
from routing.supply.orders import packed_rows
from routing.supply.pool import Pool
from routing.supply.simulator import sail
from routing.supply.voyage import TIME
from routing.units import Flags, Floats, Ints


def plan_of(pool: Pool, index: int, with_track: bool = False, with_members: bool = False) -> Plan:
    """A candidate that the control can sail."""
    return plans_of(pool, np.array([index]), with_track, with_members)[0]


def plans_of(pool: Pool, indices: Ints, with_track: bool = False, with_members: bool = False) -> list[Plan]:
    """Candidates that the control can sail, each with its spread over the members."""
    sailed = [sail(pool.problem, pool.itinerary(index), with_track) for index in indices.tolist()]
    plans = [plan for plan in sailed if isinstance(plan, Plan)]
    if len(pool.members) == 1:
        return plans
    scenario, succeeds = pool.problem.scenario, pool.succeeds[:, indices]
    duration_h, cost, fuel_t, objective = (
        _spreads(pool.values(name)[:, indices]) for name in ("duration", "cost", "fuel", scenario.objective)
    )
    arrive_h = pool.outcomes[:, indices, TIME]
    on_time = succeeds if scenario.arrive_by else succeeds & (arrive_h <= arrive_h[0] + ON_TIME_H)
    return [
        plan.model_copy(
            update={
                "ensemble": Ensemble(
                    members=len(succeeds),
                    success_share=succeeds[:, at].mean(),
                    on_time_share=on_time[:, at].mean(),
                    duration_h=duration_h[at],
                    cost=cost[at],
                    fuel_t=fuel_t[at],
                    objective=objective[at],
                    outcomes=_outcomes(pool, index) if with_members else None,
                )
            }
        )
        for at, (index, plan) in enumerate(zip(indices.tolist(), plans, strict=True))
    ]


def _spreads(values: Floats) -> list[Spread]:
    columns = np.vstack([values.mean(axis=0), np.percentile(values, [10, 90], axis=0)]).T.tolist()
    return [Spread(mean=mean, p10=p10, p90=p90) for mean, p10, p90 in columns]


def _outcomes(pool: Pool, index: int) -> MemberOutcomes:
    return MemberOutcomes(
        succeeds=pool.succeeds[:, index].tolist(),
        duration_h=pool.values("duration")[:, index].round(4).tolist(),
        objective=pool.values(pool.problem.scenario.objective)[:, index].round(4).tolist(),
    )


def best_of_each_order(pool: Pool, among: Flags) -> Ints:
    """For each order that the control can sail, its best candidate; the best first."""
    ranked = pool.ranked(among)
    packed = packed_rows(pool.rows[ranked])
    return np.asarray(ranked[np.sort(np.unique(packed, return_index=True)[1])])


def orders_of(pool: Pool, chosen: Ints, mode: SpeedMode) -> Orders:
    """Candidates under one speed rule, as columns."""
    end, measure = pool.problem.end, front_measure(pool.problem.scenario.objective)
    return Orders(
        speed_mode=mode,
        stops=[[stop - 1 for stop in row if stop < end] for row in pool.rows[chosen].tolist()],
        depart_h=pool.depart_h[chosen].tolist(),
        duration_h=pool.score("duration")[chosen].round(4).tolist(),
        value=pool.score(measure)[chosen].round(4).tolist(),
        success_share=pool.succeeds[:, chosen].mean(axis=0).round(4).tolist(),
    )


def departures_of(pool: Pool, among: Flags, departures_h: list[float]) -> list[Departure]:
    """The best voyage for each of some departures."""
    scenario, found = pool.problem.scenario, []
    for depart_h in departures_h:
        best = pool.best(among & (np.abs(pool.depart_h - depart_h) < 1e-6))
        figures: dict[str, Objective] = {
            "value": scenario.objective,
            "cost": "cost",
            "duration_h": "duration",
        }
        found.append(
            Departure(
                depart=pool.problem.frame.moment(depart_h),
                order=None if best is None else [scenario.places[stop].name for stop in pool.order(best)],
                success_share=0.0 if best is None else pool.succeeds[:, best].mean(),
                **{key: None if best is None else pool.score(name)[best] for key, name in figures.items()},
            )
        )
    return found


def savings_of(pool: Pool, among: Flags, baseline: int, best: int) -> Savings:
    """The saving in three steps, each of which frees one more choice: order, speeds, departure."""
    score, at_once = pool.score(pool.problem.scenario.objective), among & (pool.depart_h == 0)
    steps = [pool.best(at_once & pool.under(baseline_mode(pool.problem))), pool.best(at_once)]
    by_order, by_speed = (score[baseline if step is None else step] for step in steps)
    arrive_h = pool.depart_h + pool.score("duration")
    as_safe = pool.succeeds.sum(axis=0) >= pool.succeeds[:, baseline].sum()
    serves_all = (pool.rows[:, :-1] < pool.problem.end).all(axis=1)
    rivals = np.flatnonzero(
        among & pool.succeeds[0] & as_safe & serves_all & (arrive_h <= arrive_h[baseline] + 1e-6)
    )
    thriftiest = int(rivals[np.argmin(pool.score("fuel")[rivals])])
    return Savings(
        total=score[baseline] - score[best],
        order=score[baseline] - by_order,
        speed=by_order - by_speed,
        departure=by_speed - score[best],
        fuel_at_no_later_return_t=pool.score("fuel")[baseline] - pool.score("fuel")[thriftiest],
        no_later_return=plan_of(pool, thriftiest),
    )
