"""Checks a plan against its scenario and forecast, from the published result alone."""

from datetime import timedelta
from itertools import pairwise

import numpy as np
import pyproj
from pytest import approx  # noqa: PT013

from routing.weather.series import HS, WIND_SPEED

SECOND = timedelta(seconds=1)
SPHERE = pyproj.Geod(a=6_371_008.8, b=6_371_008.8)


def audit(plan, scenario, forecast=None):
    by_name = {stop.name: stop for stop in scenario.stops}
    stops = [by_name[name] for name in plan.order]
    assert sorted(plan.order + plan.skipped) == sorted(by_name)
    assert all(by_name[name].skip_cost is not None for name in plan.skipped)
    if scenario.order == "fixed":
        assert plan.order == [name for name in by_name if name in plan.order]
    if scenario.depart:
        assert scenario.depart <= plan.depart <= (scenario.depart_latest or scenario.depart)
    if scenario.arrive_by:
        assert plan.arrive <= scenario.arrive_by + SECOND
    if forecast:
        assert plan.arrive <= forecast.info.end + timedelta(hours=scenario.forecast_overrun_h) + SECOND
    for turn in range(len(stops) + 1):
        load_m2 = sum(s.pickup_m2 for s in stops[:turn]) + sum(s.deliver_m2 for s in stops[turn:])
        assert load_m2 <= scenario.vessel.deck_m2 + 1e-6
    times = [plan.depart]
    for turn, (stop, call) in enumerate(zip(stops, plan.stops, strict=True)):
        assert not set(stop.after) & set(plan.order[turn:])
        times += [call.arrive, call.service_start, call.service_end, call.leave]
        _audit_service(call, stop, scenario, forecast)
    assert all(earlier <= later + SECOND for earlier, later in pairwise([*times, plan.arrive]))
    prices = scenario.prices
    assert plan.duration_h == approx((plan.arrive - plan.depart).total_seconds() / 3600, abs=1e-3)
    assert plan.cost == approx(
        plan.fuel_t * prices.fuel_per_t
        + plan.co2_t * prices.co2_per_t
        + plan.duration_h / 24 * prices.charter_per_day
        + sum(by_name[name].skip_cost for name in plan.skipped)
    )
    if plan.track:
        _audit_track(plan, scenario)


def _audit_service(call, stop, scenario, forecast):
    hours = (call.service_end - call.service_start).total_seconds() / 3600
    assert stop.service_h - 1e-3 <= hours <= stop.service_h * (1.3 if scenario.service_slowdown else 1) + 1e-3
    if stop.window:
        assert stop.window[0] - SECOND <= call.service_start <= stop.window[1] + SECOND
    moments = [call.service_start + (call.service_end - call.service_start) * n / 60 for n in range(61)]
    for moment in moments if stop.open else ():
        clocks = {
            f"{(moment + nudge).astimezone(scenario.zone):%H:%M}" for nudge in (-2 * SECOND, 2 * SECOND)
        }
        spans = [span.split("-") for span in stop.open]
        assert any(a <= at < b if a < b else not b <= at < a for at in clocks for a, b in spans)
    if forecast:
        series = forecast.sampler(stop.lat, stop.lon).series(forecast.members[0])
        weather = series.at(np.array([moment.timestamp() for moment in moments]))[0]
        assert weather[:, HS].max() <= stop.hs_limit_m + 1e-3
        assert weather[:, WIND_SPEED].max() * 3600 / 1852 <= (stop.wind_limit_kn or 1e3) + 1e-2


def _audit_track(plan, scenario):
    assert (plan.track[0].time, plan.track[-1].time) == (plan.depart, plan.arrive)
    steps = [
        (row, after, (after.time - row.time).total_seconds() / 3600) for row, after in pairwise(plan.track)
    ]
    assert all(0 < hours <= 1 + 1 / 3000 for _, _, hours in steps)
    assert sum(row.fuel_kg_h * hours for row, _, hours in steps) / 1000 == approx(
        plan.fuel_t, rel=1e-3, abs=1e-3
    )
    assert sum(row.power_kw * hours for row, _, hours in steps) / 1000 == approx(
        plan.brake_energy_mwh, rel=1e-3, abs=1e-2
    )
    assert sum(row.speed_kn * hours for row, _, hours in steps) == approx(
        plan.distance_nm, rel=1e-3, abs=0.02
    )
    assert sum(hours for row, _, hours in steps if row.activity == "wait") == approx(plan.waiting_h, abs=0.01)
    assert max(row.power_kw for row in plan.track) <= scenario.vessel.engines.installed_kw + 0.01
    for row, after, hours in steps if scenario.distances_nm is None else ():
        miles = SPHERE.inv(row.lon, row.lat, after.lon, after.lat)[2] / 1852
        assert miles == approx(row.speed_kn * hours, abs=0.02)
