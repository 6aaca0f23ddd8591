"""When no plan exists: which stop and limit is the cause, and what could still be done."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from routing.clock import stamp
from routing.errors import NoPlanError
from routing.result import Plan
from routing.supply.batch import Batch
from routing.supply.members import Members
from routing.supply.orders import Order, as_rows
from routing.supply.pool import Pool
from routing.supply.problem import Problem
from routing.supply.scenario import Stop
from routing.supply.sites import within_limits
from routing.supply.voyage import REASON, SAILED
from routing.units import MS_PER_KN
from routing.weather.series import HS, WIND_SPEED

_NO_LIMIT: dict[str, dict[str, float | None]] = {
    "waves": {"hs_limit_m": 1e3},
    "wind": {"wind_limit_kn": None},
}


def explain(problem: Problem, best_of: Callable[[Problem], Plan | None], is_sure: bool) -> NoPlanError:
    """The error for a problem that has no plan. `best_of` solves an easier one."""
    scenario = problem.scenario
    # With a price on every stop that dwarfs the voyage's own cost, the best plan serves the most.
    optional = tuple(
        s.model_copy(update={"skip_cost": 1e8 if s.skip_cost is None else 0.0}) for s in scenario.stops
    )
    prices = type(scenario.prices)()
    if scenario.speed_mode == "optimal":  # what full speed cannot reach, no speed can
        problem = problem.changed(speed_mode="constant_speed", speed_kn=scenario.vessel.max_speed_kn)
    most = best_of(problem.changed(stops=optional, objective="cost", prices=prices))
    servable = most.order if most else []
    numbers = {stop.name: number for number, stop in enumerate(scenario.stops, start=1)}
    left_out = [stop.name for stop in scenario.stops if stop.name not in servable and stop.skip_cost is None]
    if most is None:
        cause = _horizon_cause(problem, "Even without a stop, the vessel")
    elif left_out:
        cause = _cause(problem, tuple(numbers[name] for name in servable), numbers[left_out[0]])
    else:
        cause = "The search found no order; fix the order, or widen a window."
    rest = "No stop can be served."
    if servable:
        rest = f"Without {_listed(left_out)}, one voyage can still serve {_listed(servable)}, in that order."
    finding = "No plan serves" if is_sure else "A bounded search found no plan that serves"
    weather = " in the control member" * bool(problem.forecast and len(problem.forecast.members) > 1)
    return NoPlanError(f"{finding} every stop of {scenario.name}{weather}. {cause} {rest}", servable)


def _cause(problem: Problem, servable: Order, number: int) -> str:
    """Try the stop at every turn of the servable order, and see which limit must go for it to fit."""
    scenario, frame = problem.scenario, problem.frame
    orders = [(*servable[:turn], number, *servable[turn:]) for turn in range(len(servable) + 1)]
    if scenario.order == "fixed":
        orders = [tuple(sorted(orders[0]))]
    batch = Batch(problem, as_rows(orders, problem.end), scenario.speed_mode)
    failures = Pool(Members(problem, control_only=True)).joined_by([batch]).failures()
    # A broken rule of order hides what stops the orders that keep it.
    failures.sort(key=lambda failure: (failure.reason in ("after", "deck"), failure.reason == frame.bound_by))
    for kinds, lifted in _reliefs(problem, number):
        stops = tuple(
            stop.model_copy(update={key: value for kind in kinds for key, value in _NO_LIMIT[kind].items()})
            if place in lifted
            else stop
            for place, stop in enumerate(scenario.stops, start=1)
        )
        if (replace(batch, problem=problem.changed(stops=stops)).sail()[:, REASON] == SAILED).any():
            closed = (_weather_cause(problem, place, kind) for place in lifted for kind in kinds)
            if cause := next(filter(None, closed), None):
                return cause
    failure = failures[0] if failures else problem.failure(-1, 0)
    names = [stop.name for stop in scenario.stops]
    number = names.index(failure.stop) + 1 if failure.stop else number
    stop = scenario.stops[number - 1]
    if failure.reason in _NO_LIMIT and (cause := _weather_cause(problem, number, failure.reason)):
        return cause
    if failure.reason == "window" and stop.window:
        return (
            f"{stop.name} cannot be reached{' with the other stops' * bool(servable)} before its window "
            f"closes at {stamp(stop.window[1], scenario.zone)}. Widen it, depart earlier, or sail faster."
        )
    if failure.reason == "hours":
        return _hours_cause(problem, stop, number)
    if failure.reason in ("deck", "after"):
        deliver_m2, pickup_m2 = (
            sum(getattr(s, key) for s in scenario.stops) for key in ("deliver_m2", "pickup_m2")
        )
        return (
            f"With {stop.name}, the cargo ({deliver_m2:g} m² out, {pickup_m2:g} m² home) overloads the "
            f"{scenario.vessel.deck_m2:g} m² deck in every order allowed. Carry less, or drop a stop."
        )
    return _horizon_cause(problem, f"With {stop.name}, the voyage")


def _reliefs(problem: Problem, number: int) -> Iterator[tuple[tuple[str, ...], list[int]]]:
    """Weather limits to lift and the stops at which to: the smallest changes first."""
    everywhere = [number, *(place for place in range(1, problem.end) if place != number)]
    for lifted in ([number], everywhere) if problem.forecast else ():
        for kinds in (("waves",), ("wind",), ("waves", "wind")):
            yield kinds, lifted


def _weather_cause(problem: Problem, number: int, kind: str) -> str | None:
    """The longest spell in which waves or wind close a stop, if there is one."""
    stop, frame, zone = problem.scenario.stops[number - 1], problem.frame, problem.scenario.zone
    other = next(limits for name, limits in _NO_LIMIT.items() if name != kind)
    stops = tuple(s.model_copy(update=other) for s in problem.scenario.stops)
    times_h, weather = problem.at_stops(problem.series)
    workable = within_limits(problem.changed(stops=stops), number - 1, times_h, weather[number - 1])
    spells_h = np.concatenate([[0.0], workable.ravel(), [frame.horizon_h]]).reshape(-1, 2)
    start_h, end_h = spells_h[np.argmax(np.diff(spells_h))]
    if end_h <= start_h:
        return None
    during = weather[number - 1, (start_h <= times_h) & (times_h <= end_h)]
    if kind == "waves":
        what, key = f"Waves of up to {during[:, HS].max():.1f} m close", "hs_limit_m"
        limit = f"{stop.hs_limit_m:g} m"
    else:
        what, key = f"Wind of up to {during[:, WIND_SPEED].max() / MS_PER_KN:.0f} kn closes", "wind_limit_kn"
        limit = f"{stop.wind_limit_kn:g} kn"
    until = f"to {stamp(frame.moment(end_h), zone)}" + " and beyond" * math.isclose(end_h, frame.horizon_h)
    return (
        f"{what} {stop.name} (limit {limit}) from {stamp(frame.moment(start_h), zone)} {until}. "
        f"Depart earlier, raise its {key}, give it a skip_cost, or use a forecast that outlasts the weather."
    )


def _hours_cause(problem: Problem, stop: Stop, number: int) -> str:
    hours, longest_h = ", ".join(stop.open), np.diff(problem.demands[number - 1].open_h).max(initial=0)
    if longest_h < stop.service_h:
        return (
            f"{stop.name} needs {stop.service_h:g} h in one go, but is open only {hours} "
            f"({problem.scenario.timezone}). Shorten service_h or widen open."
        )
    last = "its window closes" if stop.window else "time runs out"
    return (
        f"{stop.name} is open {hours} ({problem.scenario.timezone}), and no opening with room for its "
        f"service can be reached before {last}. Widen its hours, allow more time, or depart earlier."
    )


def _horizon_cause(problem: Problem, subject: str) -> str:
    scenario, frame = problem.scenario, problem.frame
    by = stamp(frame.moment(frame.horizon_h), scenario.zone)
    if frame.bound_by == "arrive_by":
        return f"{subject} cannot end by arrive_by, {by}. Set it later, depart earlier, or sail faster."
    return (
        f"{subject} cannot end by {by}, which is the forecast's end and forecast_overrun_h "
        f"({scenario.forecast_overrun_h:g} h). Use a longer forecast, depart earlier, or allow more overrun."
    )


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
