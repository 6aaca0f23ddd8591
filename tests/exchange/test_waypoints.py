"""A route keeps the turns, stops and changes of speed, and little else."""

import itertools

import numpy as np
import pytest
import shapely
from pyproj import Transformer

import routing
from routing.exchange.plain_text import short_names
from routing.exchange.waypoints import waypoints_of
from routing.geo.coast import land_in
from routing.geo.sphere import Area
from tests.exchange.voyages import SPHERE, coastal_run, pacific, passage, supply_run
from tests.supply.cases import calm, north

MERCATOR = Transformer.from_crs(4326, 3857, always_xy=True)


def route(result):
    return waypoints_of(result, result.best)


def positions(result):
    return np.array([(point.lat, point.lon) for point in route(result)])


def great_circle(start, end):
    ends = {"initial_idx": 0, "terminus_idx": 0}
    return shapely.LineString(SPHERE.npts(start.lon, start.lat, end.lon, end.lat, 200, **ends))


def rhumb_line(start, end):
    x, y = np.linspace(MERCATOR.transform(start.lon, start.lat), MERCATOR.transform(end.lon, end.lat), 200).T
    return shapely.LineString(np.column_stack(MERCATOR.transform(x, y, direction="INVERSE")))


def test_in_open_water_only_the_ends_and_stops_remain():
    result = supply_run()
    start, *stops, end = route(result)
    assert [point.name for point in (start, *stops, end)] == ["Base", "Grane", "Kvitebjorn", "Base-2"]
    assert [(one.arrive, one.leave) for one in stops] == [(c.arrive, c.leave) for c in result.best.stops]
    assert (start.leave, end.arrive) == (result.best.depart, result.best.arrive)
    assert [point.distance_nm for point in (*stops, end)] == pytest.approx([20, 30, 50], abs=1e-3)
    assert [point.course_deg for point in (*stops, end)] == [0, 0, 180]


def test_a_stop_without_service_is_kept_and_stops_at_one_position_share_a_waypoint():
    stops = north("A", 10), north("B", 20, service_h=1), north("C", 20, service_h=2)
    _, passed, shared, _ = route(routing.plan(calm(*stops, order="fixed")))
    assert (passed.place, passed.arrive) == ("A", passed.leave)
    assert (shared.place, (shared.leave - shared.arrive).seconds) == ("B, C", pytest.approx(3 * 3600, abs=1))


@pytest.mark.parametrize("seed", range(10))
def test_exactly_the_corners_of_a_drawn_track_are_found(seed):
    corners = np.random.default_rng(seed).uniform((56, 1), (57.5, 3), (7, 2))
    assert positions(passage(*corners.tolist(), row_nm=3)) == pytest.approx(corners, abs=1e-6)


@pytest.mark.parametrize(
    "corners",
    [[(56, 2), (56.2, 2.0003), (56.4, 2)], [(56, 2), (56.5, 2), (56.2, 2)], [(56, 2), (56.5, 2), (56, 2)]],
    ids=["a bend of 19 m", "part of the way back", "all the way back"],
)
def test_slight_bends_and_reversals_are_turns(corners):
    assert positions(passage(*corners)) == pytest.approx(np.array(corners), abs=1e-6)


def test_a_change_of_speed_is_kept_unless_it_is_slight():
    corners = (56, 2), (56.5, 2), (57, 2)
    assert [one.speed_kn for one in route(passage(*corners, speeds_kn=[8, 13]))[1:]] == pytest.approx(
        [8, 13], abs=0.01
    )
    assert len(route(passage(*corners, speeds_kn=[12, 12.2]))) == 2


@pytest.mark.parametrize("line", [great_circle, rhumb_line])
def test_no_leg_through_the_skerries_touches_land(line):
    result, land = coastal_run(), shapely.STRtree(land_in(Area(60, 3, 61.5, 6)))
    points = route(result)
    assert 5 < len(points) < len(result.best.track) / 2
    assert not land.query([line(*leg) for leg in itertools.pairwise(points)], "intersects").size
    assert sum(point.distance_nm for point in points[1:]) == pytest.approx(result.best.distance_nm, abs=0.01)


def test_a_waypoint_stays_where_the_rhumb_line_would_cut_an_island():
    """The great circle clears the north of Fair Isle; the rhumb line, which lies south of it, does not."""
    land = shapely.STRtree(land_in(Area(59.45, -3, 59.7, 0)))
    lat = shapely.total_bounds(land.geometries)[3] - 0.003
    points = route(passage((lat, -2.9), (lat, -0.3)))
    assert not land.query(great_circle(points[0], points[-1]), "intersects").size
    assert land.query(rhumb_line(points[0], points[-1]), "intersects").size
    assert not land.query([rhumb_line(*leg) for leg in itertools.pairwise(points)], "intersects").size


def test_an_ocean_passage_has_tens_of_waypoints_and_not_hundreds():
    result = pacific()
    points = route(result)
    assert len(result.best.track) > 400
    assert 10 < len(points) < 40
    assert (points[0].name, points[1].name, points[-1].name) == ("Here", "WP02", "There")
    assert sum(point.distance_nm for point in points[1:]) == pytest.approx(result.best.distance_nm, abs=0.01)


def test_names_keep_what_tells_them_apart():
    wanted = ["Statfjord A", "Statfjord B", "Åsgard Sør", "", "Statfjor A", "北海", "wp04", "Ekofisk 2/4 K"]
    short = ["Statfj A-2", "Statfjor B", "Asgard Sor", "WP04-2", "Statfjor A", "WP06", "wp04", "Ekofisk K"]
    assert short_names(wanted) == short


@pytest.mark.parametrize("seed", range(5))
def test_any_names_become_short_unique_ascii(seed):
    rng = np.random.default_rng(seed)
    wanted = ["".join(rng.choice([*"aAaaaa -2æ\n海"], rng.integers(30))) for _ in range(300)]
    names = short_names(wanted)
    assert len({name.upper() for name in names}) == len(wanted)
    assert all(0 < len(name) <= 10 and name.isascii() and name.isprintable() for name in names)
