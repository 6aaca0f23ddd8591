"""Sails an order in plain Python, by other means than the kernels, from the same legs and tables."""

import math
from bisect import bisect_right
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from routing.ship.station_keeping import head_load_n
from routing.ship.tables import ship_tables, station_tables

KN = 1852 / 3600


def _along(values, place):
    low = min(max(int(place), 0), len(values) - 2)
    return values[low] + (values[low + 1] - values[low]) * (place - low)


def _bisect(is_enough, low, high):
    """The least value that is enough."""
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high


class PlainEvaluator:
    def __init__(self, problem, series=None):
        self.scenario, self.frame, self.legs = problem.scenario, problem.frame, problem.network.legs
        self.ship = ship_tables(self.scenario.vessel)
        self.waves, self.power = self.ship.waves_n_m2.tolist(), self.ship.power_kw.tolist()
        series = series or problem.series
        self.times = ((series.times_s - self.frame.origin_s) / 3600).tolist()
        self.values = series.values.tolist()

    def weather(self, point, time):
        slot = min(max(bisect_right(self.times, time) - 1, 0), len(self.times) - 2)
        share = min(max((time - self.times[slot]) / (self.times[slot + 1] - self.times[slot]), 0), 1)
        return [a + (b - a) * share for a, b in zip(*self.values[point][slot : slot + 2], strict=True)]

    def power_kw(self, node, hs, tp, off_bow, wind_ms, wind_off_bow):
        speed, wind = node * 0.5 * KN, self.ship.wind
        period = min(max((tp - 2) / 0.25, 0), 92)
        rows = self.waves[min(int(period), 91) :][:2]
        by_period = [_along([heading[node] for heading in row[:37]], off_bow / 5) for row in rows]
        ahead, beam = speed + wind_ms * math.cos(wind_off_bow), wind_ms * math.sin(wind_off_bow)
        angle, area = math.atan2(beam, ahead), wind.head_m2 if ahead >= 0 else wind.stern_m2
        drag = (
            area
            * math.cos(angle)
            / (1 - wind.cross_force / 2 * (1 - area / wind.side_m2) * math.sin(2 * angle) ** 2)
        )
        added = hs**2 * _along(by_period, period - min(int(period), 91))
        added += 1.226 / 2 * (drag * (ahead**2 + beam**2) - wind.head_m2 * speed**2)
        return _along(self.power[node], max((added - self.ship.added_first_n) / self.ship.added_step_n, 0))

    def steady(self, segment, time, target_kn, limit_kw):
        """Speed over ground, and power."""
        hs, tp, east, north, wind_u, wind_v, _, flow_u, flow_v = self.weather(self.legs.point[segment], time)
        course = math.atan2(self.legs.east[segment], self.legs.north[segment])
        off_bow = abs((math.degrees(math.atan2(east, north) - course) + 180) % 360 - 180)
        met = (hs, tp, off_bow, math.hypot(wind_u, wind_v), math.atan2(-wind_u, -wind_v) - course)
        node = min(int(target_kn * 2), len(self.power) - 2)
        slow, fast = self.power_kw(node, *met), self.power_kw(node + 1, *met)
        water_kn, power = target_kn, slow + (fast - slow) * (target_kn * 2 - node)
        if power > limit_kw:
            while slow > limit_kw and node:
                node, slow, fast = node - 1, self.power_kw(node - 1, *met), slow
            water_kn, power = max(node + (limit_kw - slow) / (fast - slow), 0) / 2, limit_kw
        flow_kn, to = (
            (0, 0) if math.isnan(flow_u) else (math.hypot(flow_u, flow_v) / KN, math.atan2(flow_u, flow_v))
        )
        left = water_kn**2 - (flow_kn * math.sin(to - course)) ** 2
        return (max(math.sqrt(left) + flow_kn * math.cos(to - course), 0) if left > 0 else 0), power

    def leg(self, start, end, time, target_kn, limit_kw):
        """Arrival and fuel."""
        fuel, speed = 0.0, target_kn
        for segment in range(self.legs.first[start, end], self.legs.last[start, end]):
            left = self.legs.length_nm[segment]
            while left > 1e-12:
                guess = min(left / speed, 0.95) if speed else 0.95
                speed, power = self.steady(segment, time + guess / 2, target_kn, limit_kw)
                hours = min(left / speed, 0.95) if speed else 0.95
                fuel += hours * _along(self.ship.fuel_kg_h, power / self.ship.installed_kw * 4500)
                time, left = time + hours, left - hours * speed
                if time > self.frame.horizon_h:
                    return math.inf, fuel
        return time, fuel

    def on_station(self, place, start, end, on_dp):
        vessel = self.scenario.vessel
        tables, fuel = station_tables(vessel), 0.0
        for cell in range(int(start * 4), math.ceil(end * 4)):
            hs, tp, _, _, _, _, wind, flow_u, flow_v = self.weather(place, (cell + 0.5) / 4)
            load = head_load_n(vessel, hs, tp, wind, 0 if math.isnan(flow_u) else math.hypot(flow_u, flow_v))
            rate = np.interp(load, tables.load_n, tables.on_dp_kg_h if on_dp else tables.waiting_kg_h)
            fuel += rate * max(min(end, (cell + 1) / 4) - max(start, cell / 4), 0)
        return fuel

    def crossings(self, place, channel, level):
        points = [
            (time, values[channel] - level)
            for time, values in zip(self.times, self.values[place], strict=True)
        ]
        return [t0 + (t1 - t0) * a / (a - b) for (t0, a), (t1, b) in pairwise(points) if a * b < 0]

    def service_end(self, place, start):
        left, time = self.scenario.stops[place - 1].service_h, start
        if not self.scenario.service_slowdown:
            return start + left
        changes = sorted(t for level in (2.5, 3.5) for t in self.crossings(place, 0, level) if t > start)
        for change in [*changes, 1e6]:
            hs = self.weather(place, (time + change) / 2)[0]
            factor = 1.3 if hs > 3.5 else 1.2 if hs > 2.5 else 1.0
            if time + left * factor <= change:
                break
            left, time = left - (change - time) / factor, change
        return time + left * factor

    def openings(self, stop):
        eve = self.frame.moment(0).astimezone(self.scenario.zone).date() - timedelta(days=1)
        for day in range(int(self.frame.horizon_h / 24) + 3):
            midnight = datetime.combine(eve + timedelta(days=day), datetime.min.time(), self.scenario.zone)
            for span in stop.open:
                opens, closes = (timedelta(hours=int(at[:2]), minutes=int(at[3:])) for at in span.split("-"))
                closes += timedelta(days=closes < opens)
                yield self.frame.hours(midnight + opens), self.frame.hours(midnight + closes)

    def first_start(self, place, arrival):
        """Tries every time at which something becomes possible."""
        stop = self.scenario.stops[place - 1]
        limits = [(0, stop.hs_limit_m), (6, (stop.wind_limit_kn or 1e3) * KN)]
        earliest, latest = (self.frame.hours(time) for time in stop.window) if stop.window else (0, math.inf)
        openings = list(self.openings(stop)) or [(0, math.inf)]
        chances = [arrival, earliest, *(opens for opens, _ in openings)]
        chances += [time for limit in limits for time in self.crossings(place, *limit)]
        for start in sorted(time for time in chances if max(arrival, earliest) <= time <= latest):
            end = self.service_end(place, start)
            seen = [self.weather(place, t) for t in (start, end, *(t for t in self.times if start < t < end))]
            if (
                end <= self.frame.horizon_h
                and any(opens <= start and end <= closes + 1e-9 for opens, closes in openings)
                and all(weather[channel] <= level + 1e-6 for weather in seen for channel, level in limits)
            ):
                return start
        return math.inf

    def keeps_rules(self, order):
        stops = [self.scenario.stops[place - 1] for place in order]
        loads = [
            sum(s.pickup_m2 for s in stops[:n]) + sum(s.deliver_m2 for s in stops[n:])
            for n in range(len(stops) + 1)
        ]
        in_sequence = not any(later.name in stop.after for n, stop in enumerate(stops) for later in stops[n:])
        return in_sequence and max(loads) <= self.scenario.vessel.deck_m2

    def sail(self, order, mode, depart_h=0.0):
        """Duration in hours and fuel in tonnes, or None."""
        if not self.keeps_rules(order):
            return None
        vessel, speed_kn = self.scenario.vessel, self.scenario.rule_speed_kn
        helm = (speed_kn, self.ship.installed_kw)
        if mode == "constant_power":
            calm_kw = [self.power_kw(node, 0, 8, 0, 0, 0) for node in range(len(self.power))]
            helm = (vessel.max_speed_kn, min(_along(calm_kw, speed_kn * 2), self.ship.installed_kw))
        time, fuel, end = depart_h, 0.0, len(self.scenario.stops) + 1
        for here, there in pairwise([0, *order, end]):
            arrival, burnt = self.leg(here, there, time, *helm)
            start = arrival if there == end else self.first_start(there, arrival)
            if math.isinf(start):
                return None
            if mode == "constant_speed" and start > arrival:
                arrival, burnt = self.slowed(here, there, time, start, helm)
            time = start if there == end else self.service_end(there, start)
            fuel += (
                burnt
                + self.on_station(there, arrival, start, False)
                + self.on_station(there, start, time, True)
            )
        return time - depart_h, fuel / 1000

    def slowed(self, here, there, time, by, helm):
        def in_time(speed_kn):
            return self.leg(here, there, time, speed_kn, helm[1])[0] <= by

        return self.leg(
            here, there, time, _bisect(in_time, self.scenario.vessel.min_speed_kn, helm[0]), helm[1]
        )
