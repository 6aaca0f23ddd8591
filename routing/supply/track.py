"""A voyage row by row: the kernels' log under way, and the hours on station between."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from routing.result import Activity, TrackRow
from routing.sea import height_m
from routing.supply import on_station, sailing
from routing.supply.orders import Order
from routing.supply.problem import Problem
from routing.supply.voyage import ARRIVE, END, LEAVE, START
from routing.units import Floats


class _Row(NamedTuple):
    time_h: float
    activity: Activity
    lat: float
    lon: float
    speed_kn: float
    power_kw: float
    fuel_kg_h: float
    hs_m: float


def make_track(problem: Problem, order: Order, calls: Floats, log: Floats) -> list[TrackRow]:
    """The track of a voyage that `sail_voyage` has logged."""
    network, end, arrive_h = problem.network, problem.end, calls[-1, ARRIVE]
    rows = list(_under_way(problem, log[1 : int(log[0, 0]) + 1]))
    for call, onward, stop in zip(calls, calls[1:], order, strict=False):
        rows += _on_station(problem, stop, "wait", call[ARRIVE], call[START])
        rows += _on_station(problem, stop, "service", call[START], call[END])
        rows += _on_station(problem, stop, "wait", call[END], onward[LEAVE])
    rows.sort(key=lambda row: row.time_h)
    hs_m = height_m(problem.control.waters.sea, end, arrive_h)
    rows.append(_Row(arrive_h, "sail", network.lat[end], network.lon[end], 0.0, 0.0, 0.0, hs_m))
    # Of rows that share a second, the last is the one that holds.
    return [
        TrackRow(
            time=time,
            lat=round(row.lat, 6),
            lon=round(row.lon, 6),
            activity=row.activity,
            speed_kn=round(row.speed_kn, 4),
            power_kw=round(row.power_kw, 2),
            fuel_kg_h=round(row.fuel_kg_h, 3),
            hs_m=round(row.hs_m, 3),
        )
        for time, row in {problem.frame.moment(row.time_h): row for row in rows}.items()
    ]


def _under_way(problem: Problem, log: Floats) -> Iterator[_Row]:
    lat, lon = problem.network.positions(
        log[:, sailing.LOG_SEGMENT].astype(np.int64), log[:, sailing.LOG_SHARE]
    )
    for row, *position in zip(log.tolist(), lat.tolist(), lon.tolist(), strict=True):
        yield _Row(row[sailing.LOG_TIME], "sail", *position, *row[sailing.LOG_SPEED :])


def _on_station(
    problem: Problem, stop: int, activity: Activity, start_h: float, end_h: float
) -> Iterator[_Row]:
    world, lat, lon = problem.control, float(problem.network.lat[stop]), float(problem.network.lon[stop])
    kind = on_station.WAITING_KG if activity == "wait" else on_station.ON_DP_KG
    count = math.ceil(end_h - start_h - 1e-4)
    for part in range(count):
        hours = (end_h - start_h) / count
        time_h = start_h + part * hours
        spent = on_station.hold(
            world.station_totals, stop, sailing.Tally(time_h, 0.0, 0.0, 0.0), time_h + hours, kind
        )
        hs_m = height_m(world.waters.sea, stop, time_h)
        yield _Row(time_h, activity, lat, lon, 0.0, spent.brake_kwh / hours, spent.fuel_kg / hours, hs_m)
