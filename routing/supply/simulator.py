"""The simulator has the last word: it sails what a search proposes, and gives every figure shown."""

from dataclasses import dataclass
from datetime import timedelta
from itertools import pairwise

import numpy as np

from routing.result import Call, Failure, Leg, Plan, SpeedMode, TrackRow
from routing.supply import sailing, voyage
from routing.supply.network import MAX_SUB_LEGS
from routing.supply.orders import Order, as_rows, rule_breaks
from routing.supply.problem import Problem
from routing.supply.track import make_track
from routing.supply.voyage import ARRIVE, END, LEAVE, START
from routing.units import S_PER_H, Floats


@dataclass(frozen=True, eq=False)
class Itinerary:
    """What a master is told. The weather decides the rest."""

    order: Order
    speed_mode: SpeedMode
    target_kn: Floats
    """By (leg, sub-leg)."""
    leave_h: Floats
    """By leg: the departure, and then the earliest time at which to leave each stop."""

    @classmethod
    def by_rule(cls, problem: Problem, order: Order, mode: SpeedMode, depart_h: float = 0.0) -> "Itinerary":
        """An order under a speed rule."""
        legs = len(order) + 1
        return cls(
            order, mode, np.full((legs, MAX_SUB_LEGS), problem.throttle(mode)[1]), np.full(legs, depart_h)
        )

    @classmethod
    def of(cls, problem: Problem, plan: Plan) -> "Itinerary":
        """The orders that gave `plan`."""
        names = [stop.name for stop in problem.scenario.stops]
        order = tuple(names.index(name) + 1 for name in plan.order)
        itinerary = cls.by_rule(problem, order, plan.speed_mode, problem.frame.hours(plan.depart))
        if plan.speed_mode == "optimal":
            for targets, leg in zip(itinerary.target_kn, plan.legs, strict=True):
                targets[: len(leg.target_kn)] = leg.target_kn
            for number, call in enumerate(plan.stops, start=1):
                if call.leave > call.service_end:
                    itinerary.leave_h[number] = problem.frame.hours(call.leave)
        return itinerary


def sail(problem: Problem, itinerary: Itinerary, with_track: bool = False) -> Plan | Failure:
    """Sail an itinerary in the control member."""
    world, rows = problem.control, as_rows([itinerary.order], problem.end)
    (reason,), (place,) = rule_breaks(problem, rows)
    if reason != voyage.SAILED:
        return problem.failure(reason, place)
    legs = world.waters.legs
    path = np.array([0, *itinerary.order, problem.end])
    log = voyage.NO_LOG
    if with_track:
        segments = (legs.last - legs.first)[path[:-1], path[1:]].sum()
        log = np.zeros(
            (segments + int(problem.frame.horizon_h / sailing.LONGEST_ROW_H) + 3, sailing.LOG_COLUMNS)
        )
    outcome, calls = np.empty(voyage.OUTCOME_COLUMNS), np.empty((len(path) - 1, voyage.CALL_COLUMNS))
    throttle, _ = problem.throttle(itinerary.speed_mode)
    voyage.sail_voyage(world, throttle, path[1:], itinerary.target_kn, itinerary.leave_h, outcome, calls, log)
    if outcome[voyage.REASON] != voyage.SAILED:
        return problem.failure(outcome[voyage.REASON], outcome[voyage.FAILED_AT])
    track = make_track(problem, itinerary.order, calls, log) if with_track else []
    return _plan(problem, itinerary, outcome, calls, track)


def _plan(
    problem: Problem, itinerary: Itinerary, outcome: Floats, calls: Floats, track: list[TrackRow]
) -> Plan:
    scenario, frame, network = problem.scenario, problem.frame, problem.network
    places, path = scenario.places, [0, *itinerary.order, problem.end]
    # A front has a hundred plans, so arrays are read once and each second becomes a time once.
    seconds = np.rint(calls[:, : END + 1] * S_PER_H).tolist()
    origin = frame.moment(0.0)
    moments = {second: origin + timedelta(0, second) for call in seconds for second in set(call)}
    times, rows = [[moments[second] for second in call] for call in seconds], calls.tolist()
    starts, ends = np.array(path[:-1]), np.array(path[1:])
    distances_nm, sub_legs = (
        by_leg[starts, ends].tolist() for by_leg in (network.legs.distance_nm, network.legs.sub_legs)
    )
    targets_kn = np.maximum(
        itinerary.target_kn + calls[:, voyage.SHIFT, None], scenario.vessel.min_speed_kn
    ).tolist()
    legs = [
        Leg(
            to=places[end].name,
            depart=times[leg][LEAVE],
            arrive=times[leg][ARRIVE],
            distance_nm=distances_nm[leg],
            fuel_t=rows[leg][voyage.LEG_FUEL] / 1000,
            target_kn=[] if itinerary.speed_mode == "constant_power" else targets_kn[leg][: sub_legs[leg]],
        )
        for leg, end in enumerate(path[1:])
    ]
    stops = []
    for leg, stop in enumerate(itinerary.order):
        closes_h = rows[leg][voyage.CLOSES]
        # A chance that only the horizon ends is no window of the stop's.
        stays_open = (
            closes_h >= problem.control.cranes.last_start_h[stop, 1] - 1e-6
            and closes_h < problem.demands[stop - 1].window_h[0, 1] - 1e-6
        )
        stops.append(
            Call(
                name=places[stop].name,
                arrive=times[leg][ARRIVE],
                service_start=times[leg][START],
                service_end=times[leg][END],
                leave=times[leg + 1][LEAVE],
                slack_h=None if stays_open else round(max(closes_h - rows[leg][START], 0.0), 4),
            )
        )
    skipped = [stop for number, stop in enumerate(scenario.stops, start=1) if number not in itinerary.order]
    distance_nm, depart_h = sum(leg.distance_nm for leg in legs), itinerary.leave_h[0]
    skip_cost = sum(stop.skip_cost or 0.0 for stop in skipped)
    waiting_h = sum(row[START] - row[ARRIVE] + onward[LEAVE] - row[END] for row, onward in pairwise(rows))
    return Plan(
        order=[call.name for call in stops],
        skipped=[stop.name for stop in skipped],
        speed_mode=itinerary.speed_mode,
        depart=legs[0].depart,
        arrive=legs[-1].arrive,
        duration_h=outcome[voyage.TIME] - depart_h,
        distance_nm=distance_nm,
        fuel_t=outcome[voyage.FUEL] / 1000,
        co2_t=outcome[voyage.FUEL] / 1000 * scenario.vessel.engines.co2_t_per_t,
        cost=float(problem.rates("cost").total(outcome, depart_h, distance_nm, skip_cost)),
        brake_energy_mwh=outcome[voyage.BRAKE] / 1000,
        tow_energy_mwh=outcome[voyage.TOW] / 1000,
        waiting_h=max(round(waiting_h, 3), 0.0),
        beyond_forecast_h=max(outcome[voyage.TIME] - frame.forecast_end_h, 0.0),
        stops=stops,
        legs=legs,
        track=track,
    )
