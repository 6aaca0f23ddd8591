"""Every order, with every step of leaving and arriving, and nothing pruned."""

import itertools
import math
from collections import defaultdict
from functools import cache

import numpy as np

from routing.supply.network import MAX_SUB_LEGS
from routing.supply.sailing import Helm, Tally, sail_leg, shift_to_arrive
from routing.supply.voyage import NO_LOG
from tests.supply.plain_evaluator import PlainEvaluator


def allowed_orders(problem):
    """Each order, with the price of the stops that it leaves out."""
    scenario, plain, stops = problem.scenario, PlainEvaluator(problem), range(1, problem.end)
    choose = itertools.combinations if scenario.order == "fixed" else itertools.permutations
    for order in itertools.chain(*(choose(stops, size) for size in range(problem.end))):
        prices = [scenario.stops[place - 1].skip_cost for place in stops if place not in order]
        if None not in prices and plain.keeps_rules(order):
            yield order, sum(prices)


def least_by_arrival(problem, prices, skip_rate=1.0):
    """By the step of getting home, the least value of any voyage."""
    count = int(problem.frame.horizon_h / problem.frame.step_h + 1e-6) + 1

    @cache
    def leaving(path):
        here, there = path[-2:] if len(path) > 1 else (None, 0)
        if here is None:
            return dict.fromkeys(range(len(problem.frame.departures_h)), 0.0)
        values = defaultdict(lambda: math.inf)
        for leave, so_far in leaving(path[:-1]).items():
            for arrive, value in prices.sailing(here, there, leave):
                if arrive < count:
                    ready, stay = (arrive, 0.0) if there == problem.end else prices.stay(there, arrive)
                    if ready < count:
                        values[ready] = min(values[ready], so_far + value + stay)
        for step in range(min(values, default=count), count - 1) if there != problem.end else ():
            values[step + 1] = min(values[step + 1], values[step] + prices.waiting(there, step))
        return values

    least = np.full(count, np.inf)
    for order, skip_cost in allowed_orders(problem):
        for arrive, value in leaving((0, *order, problem.end)).items():
            least[arrive] = min(least[arrive], value + skip_rate * skip_cost)
    return least


class TablePrices:
    """Reads the optimiser's own tables."""

    def __init__(self, steps):
        self.steps, self.sailing = steps, cache(self._sailing)

    def _sailing(self, here, there, leave):
        steps, leg = self.steps, self.steps.row[here, there]
        values = steps.sailing[
            steps.first[leg] : steps.first[leg + 1], min(leave, steps.sailing.shape[1] - 1)
        ]
        return list(enumerate(values.tolist(), start=leave + steps.fewest[leg]))

    def stay(self, place, arrive):
        ready = self.steps.ready[place, arrive]
        return ready if ready >= 0 else math.inf, self.steps.stay[place, arrive]

    def waiting(self, place, step):
        return self.steps.waiting[place, step]


class SailedPrices:
    """Cost without any table: each leg is sailed, and each stay is the plain evaluator's."""

    def __init__(self, problem):
        self.problem, self.plain, self.step_h = problem, PlainEvaluator(problem), problem.frame.step_h
        self.sailing, self.stay, self.waiting = cache(self._sailing), cache(self._stay), cache(self._waiting)

    def _cost(self, fuel_kg, hours):
        prices = self.problem.scenario.prices
        return fuel_kg / 1000 * prices.fuel_per_t + hours / 24 * prices.charter_per_day

    def _sailing(self, here, there, leave):
        waters, leave_h = self.problem.control.waters, leave * self.step_h
        helm, found = Helm(here, there, np.full(MAX_SUB_LEGS, 10.0), waters.ship.installed_kw), []

        def sailed(shift_kn):
            return sail_leg(waters, helm, shift_kn, Tally(leave_h, 0.0, 0.0, 0.0), NO_LOG)

        soonest_h, latest_h = sailed(99.0).time_h, min(sailed(-99.0).time_h, waters.horizon_h)
        if math.isinf(soonest_h):
            return []
        for arrive in range(math.ceil(soonest_h / self.step_h), math.ceil(latest_h / self.step_h) + 1):
            arrive_h = arrive * self.step_h
            tally = sailed(shift_to_arrive(waters, helm, leave_h, arrive_h, NO_LOG))
            is_early = there != self.problem.end and tally.time_h < arrive_h - 1e-3
            waited_kg = self.plain.on_station(there, tally.time_h, arrive_h, False) if is_early else 0.0
            found.append((arrive, self._cost(tally.fuel_kg + waited_kg, arrive_h - leave_h)))
        return found

    def _stay(self, place, arrive):
        plain, arrive_h = self.plain, arrive * self.step_h
        start_h = plain.first_start(place, arrive_h)
        if math.isinf(start_h):
            return math.inf, math.inf
        end_h = plain.service_end(place, start_h)
        ready = math.ceil(end_h / self.step_h - 1e-6)
        spans = [(arrive_h, start_h, False), (start_h, end_h, True), (end_h, ready * self.step_h, False)]
        fuel_kg = sum(plain.on_station(place, *span) for span in spans)
        return ready, self._cost(fuel_kg, (ready - arrive) * self.step_h)

    def _waiting(self, place, step):
        fuel_kg = self.plain.on_station(place, step * self.step_h, (step + 1) * self.step_h, False)
        return self._cost(fuel_kg, self.step_h)
