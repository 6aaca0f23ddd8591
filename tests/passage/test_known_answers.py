"""Passages whose best route is known in closed form, or by brute force."""

import itertools
import json
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

import routing
from routing.exchange.exports import export
from routing.geo.route_files import read_route
from routing.passage.dated_costs import Choices, cheapest
from routing.passage.graphs import Spread, graph_round
from routing.passage.problem import pose
from routing.passage.reduction import reduced
from routing.passage.route import FREE, Route
from tests.passage.cases import METHODS, audit, in_calm, length_nm, passage, track_of, weather
from tests.weather import made

OFF_JAPAN, OFF_CALIFORNIA = (33.0, 150.0), (30.0, -135.0)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("ends", [(OFF_JAPAN, OFF_CALIFORNIA), (OFF_CALIFORNIA, OFF_JAPAN)])
def test_in_calm_water_each_method_finds_the_great_circle_across_the_date_line(method, ends):
    result = in_calm(*ends, method=method, objective="duration", speed_mode="constant_speed", speed_kn=20)
    assert len(audit(result).legs) == 1
    assert len(result.by_method) > 1
    for plan in result.by_method:
        assert plan.duration_h == pytest.approx(length_nm(*ends) / 20, rel=1e-3)


@pytest.mark.parametrize("ends", [(OFF_JAPAN, OFF_CALIFORNIA), (OFF_CALIFORNIA, OFF_JAPAN)])
def test_exports_cross_the_date_line(ends):
    result = in_calm(*ends, method="isochrone")
    for suffix in (".rtz", ".gpx"):
        points = [
            (at.lat, at.lon) for at in read_route(export(result, result.best, suffix), f"a{suffix}").waypoints
        ]
        assert 2 < len(points) < 40
        assert sum(itertools.starmap(length_nm, itertools.pairwise(points))) == pytest.approx(
            length_nm(*ends)
        )
    halves = json.loads(export(result, result.best, ".geojson"))["features"][0]["geometry"]["coordinates"]
    assert halves[0][-1][0] == -halves[1][0][0] == math.copysign(180, ends[0][1])
    assert all(np.abs(np.diff(np.array(half)[:, 0])).max() < 1 for half in halves)
    for suffix in (".csv", ".xlsx", ".html"):
        assert len(export(result, result.best, suffix)) > 1000


def zermelo_h(length_nm, speed_kn, shear_per_h):
    """Bryson and Ho (1975), section 2.7, from (0, 0) to (length, 0) in a current u = shear * y."""

    def gained_nm(slope):
        return speed_kn / shear_per_h * (slope * math.hypot(1, slope) + math.asinh(slope))

    return 2 * brentq(lambda slope: gained_nm(slope) - length_nm, 0, 10) / shear_per_h


@pytest.mark.parametrize("shear_per_h", [0.05, 0.2])
@pytest.mark.parametrize("method", ["isochrone", "refine"])
def test_zermelo_s_least_time_in_a_shear_current(method, shear_per_h, tmp_path):
    start, end = (0.0, -132.0), (0.0, -128.0)
    forecast = weather(
        tmp_path, np.arange(-1.5, 1.6, 0.1), np.arange(-134, -125.9, 0.5), swh=0.0,
        uo=lambda _, lat, lon: shear_per_h * lat * 60.04 * 1852 / 3600, vo=0.0,
    )  # fmt: skip
    keys = {"objective": "duration", "speed_mode": "constant_speed", "speed_kn": 12, "vessel": "psv-93"}
    result = routing.plan(passage(start, end, method=method, effort=1, **keys), forecast, use_cache=False)
    least_h = zermelo_h(length_nm(start, end), 12, shear_per_h)
    assert least_h < 0.97 * result.baseline.duration_h
    assert audit(result).duration_h == pytest.approx(least_h, rel=0.005)
    assert max(abs(row.drift_deg) for row in result.best.track) > 1


def test_sasa_s_ship_loses_what_their_equation_says(tmp_path):
    forecast = weather(tmp_path, [-5, 0, 5], [-140, -130, -120], swh=5.0)
    result = routing.plan(passage((0, -125), (0, -135), speed_mode="constant_power"), forecast)
    row = result.baseline.track[0]
    assert (row.speed_kn, row.course_deg, row.wave_from_deg) == pytest.approx(
        (21.49 - 1.10, 270, 270), abs=0.011
    )
    assert row.fuel_kg_h == pytest.approx(0.21 * (23_293 + 671.55 * 1.097 + 129.27 * 1.097**2), rel=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_least_fuel_by_a_deadline_in_calm_water_is_one_steady_speed(method):
    start, end = (0.0, -140.0), (5.0, -130.0)
    result = in_calm(start, end, vessel="cargo-wu", objective="fuel", arrive_by=made.at(60), method=method)
    steady = in_calm(
        start, end, vessel="cargo-wu", speed_mode="constant_speed", speed_kn=length_nm(start, end) / 60
    )
    assert audit(result).arrive <= made.at(60)
    assert result.best.fuel_t == pytest.approx(steady.baseline.fuel_t, rel=0.005)


def test_a_dearer_zone_bends_the_route_by_snell_s_law():
    zone = {"polygon": [[0, -140], [0, -120], [5, -120], [5, -140]], "cost_factor": 1.5}
    start, end = (-1.0, -132.0), (1.0, -129.0)
    result = in_calm(start, end, zones=[zone], objective="distance", method="refine", effort=1)
    least_nm = min(
        length_nm(start, (0, lon)) + 1.5 * length_nm((0, lon), end) for lon in np.arange(-132, -129, 0.005)
    )
    assert least_nm < 0.97 * result.baseline.score
    assert audit(result).score == pytest.approx(least_nm, rel=0.005)
    assert result.best.cost - result.best.zone_cost == pytest.approx(
        600 * result.best.fuel_t + 20_000 / 24 * result.best.duration_h
    )


@pytest.mark.parametrize("method", METHODS)
def test_a_forbidden_zone_on_the_date_line_is_passed_by_its_corners(method):
    corners = [(-1.0, 179.0), (-1.0, -179.0), (3.0, -179.0), (3.0, 179.0)]
    start, end = (0.0, 177.0), (0.0, -177.0)
    result = in_calm(
        start, end, zones=[{"polygon": corners, "forbid": True}], objective="distance", method=method
    )
    round_nm = sum(itertools.starmap(length_nm, itertools.pairwise([start, *corners[:2], end])))
    assert audit(result).distance_nm == pytest.approx(round_nm, rel=0.002)
    assert not track_of(result.best).intersects(
        passage(start, end, zones=[{"polygon": corners, "forbid": True}]).zones[0].polygons[0]
    )


def moving_storm(folder):
    def height_m(hour, lat, lon):
        return 1 + 6 * np.exp(-((lat - 0.04 * (hour - 15)) ** 2 + (lon + 130) ** 2) / 1.5)

    return weather(
        folder, np.arange(-4, 4.1, 0.5), np.arange(-136, -123.9, 0.5), range(0, 97, 3), swh=height_m
    )


def test_with_room_for_every_dated_cost_the_search_equals_brute_force(tmp_path):
    keys = {"vessel": "psv-93", "objective": "fuel", "arrive_by": made.at(42), "depart_latest": made.at(4)}
    problem = pose(passage((0, -133), (0, -127), **keys), moving_storm(tmp_path))
    graph = graph_round(problem.shortest, problem.water, Spread(120, 70, 1), np.random.default_rng(1))
    levels, departures_h = problem.setting_for(np.array([9.0, 11.5, 14.0])), np.array([0.0, 4.0])

    def ways(way):
        onward = graph.to[graph.first[way[-1]] : graph.first[way[-1] + 1]]
        return [found for vertex in onward for found in ways([*way, vertex])] or [way]

    scores = [
        outcome.score
        for way in ways([0])
        for settings in itertools.product(levels, repeat=len(way) - 1)
        for depart_h in departures_h
        if (
            outcome := problem.sailed(
                Route(graph.points[way], graph.marks[way], np.array(settings), depart_h)
            )
        )
    ]
    found = cheapest(
        problem, graph, Choices(departures_h, np.tile(levels, (len(graph.points), 1)), 5000), "refine"
    )
    assert len(scores) > 30
    assert found.score == pytest.approx(min(scores), rel=1e-4)


def test_reduction_drops_what_adds_nothing_and_keeps_what_saves(tmp_path):
    keys = {"vessel": "psv-93", "objective": "duration", "speed_mode": "constant_power"}
    problem = pose(passage((0, -133), (0, -127), **keys), moving_storm(tmp_path))
    zigzag = [
        (0, -133),
        (-0.9, -132.2),
        (-0.5, -131.6),
        (-1.5, -130),
        (-0.6, -128.6),
        (-0.7, -127.7),
        (0, -127),
    ]
    before = problem.sailed(Route.through(zigzag, [0, *[FREE] * 5, 1]).at(problem.rule_setting))
    stormy = problem.changed(limits=np.array([[4.0, np.inf, 0, np.pi, np.inf]]))
    assert stormy.sailed(before.route)
    after = reduced(stormy, before)
    assert 2 < len(after.route.points) < len(zigzag)
    assert after.score <= before.score
    held = replace(before.route, marks=np.arange(len(zigzag)))
    assert len(reduced(stormy, stormy.sailed(held)).route.points) == len(zigzag)


def test_the_seed_settles_the_answer(tmp_path):
    forecast = moving_storm(tmp_path)
    first, again, other = (
        routing.plan(
            passage((0, -133), (0, -127), vessel="psv-93", method="refine", seed=seed),
            forecast,
            use_cache=False,
        ).best
        for seed in (1, 1, 2)
    )
    assert first == again != other
    assert other.cost == pytest.approx(first.cost, rel=0.01)
