"""Fairways, from the scenario's key to the track: real ones, and made ones with known lengths."""

from datetime import timedelta

import pytest

import routing
from routing.errors import InputError
from routing.geo.fairways import way_out
from routing.geo.route_files import load_route
from routing.geo.sea_paths import Place
from routing.planning import plan_key
from routing.scenario_files import build_scenario
from routing.supply.underway import Underway, rest_of
from tests.geo.test_route_files import gpx
from tests.geo.test_sea_paths import is_aground, length_nm
from tests.supply.cases import BASE, calm, north
from tests.weather.made import at

STAVANGER, BERGEN = "NCA_Stavanger_Feistein_In_20250731.rtz", "NCA_Bergen_Fedjeosen_In_20250731.rtz"
HOME, DOG_LEG = (57.0, 2.0), [(57.0, 2.0), (57.0, 2.2), (57.1, 2.3), (57.2, 2.0)]
FAR = {"name": "Far", "lat": 57.6, "lon": 2.0, "service_h": 1}
WEST = {"name": "West", "lat": 57.6, "lon": 1.5, "service_h": 1}


def real(shared, file, choice=None):
    return [(p.lat, p.lon) for p in load_route(shared / "data" / "rtz" / file, choice).waypoints]


def track_of(plan):
    return [(row.lat, row.lon) for row in plan.track]


def passed(plan, waypoints):
    """The numbers of the waypoints on which the track has a row, in sailing order."""
    return [n for row in track_of(plan) for n, p in enumerate(waypoints, 1) if length_nm([row, p]) < 0.002]


def with_fairway(fairway=DOG_LEG, **keys):
    return calm(FAR, WEST, base=BASE | {"fairway": fairway}, order="fixed", **keys)


def from_folder(folder, **base):
    tables = {"format": 1, "vessel": "psv-93", "base": BASE | base, "stops": [FAR]}
    return build_scenario(tables, "run.toml", folder)


def route_of(points, name="Out"):
    waypoints = "".join(f'<rtept lat="{lat}" lon="{lon}"/>' for lat, lon in points)
    return f"<rte><name>{name}</name>{waypoints}</rte>"


@pytest.mark.parametrize(
    ("file", "choice", "quay", "stop", "first"),
    [
        (STAVANGER, None, (58.997, 5.670), (58.8237, 2.6152), 8),  # Dusavik, beside the fairway
        (STAVANGER, None, (58.997, 5.670), (60.6456, 3.7265), 8),  # the stop is nearer its inner end
        (STAVANGER, None, (58.922, 5.585), (58.8237, 2.6152), 2),  # Risavika, nearer its seaward end
        ("nca_stavanger_bundle_is_a_zip.rtz", "Skude", (58.997, 5.670), (59.1652, 2.4874), 5),
        (BERGEN, None, (60.399, 5.310), (60.6456, 3.7265), 18),  # Bergen, past its inner end
        (BERGEN, None, (60.413, 5.012), (60.6456, 3.7265), 7),  # Ågotnes, halfway along
    ],
)
def test_real_fairways_are_followed_out_and_home_however_drawn(shared, file, choice, quay, stop, first):
    base, waypoints = {"name": "Quay", "lat": quay[0], "lon": quay[1]}, real(shared, file, choice)
    field = {"name": "Field", "lat": stop[0], "lon": stop[1]}
    tables = {"format": 1, "vessel": "psv-93", "weather_model": "calm", "depart": at(0), "stops": [field]}
    drawn_in, drawn_out = (
        routing.plan(build_scenario(tables | {"base": base | keys}, "run", shared / "data" / "rtz")).best
        for keys in ({"fairway": file, "fairway_route": choice}, {"fairway": waypoints[::-1]})
    )
    assert passed(drawn_in, waypoints) == [*range(first, 0, -1), *range(1, first + 1)]
    assert drawn_out == drawn_in
    track = track_of(drawn_in)
    assert track[0] == track[-1]
    assert length_nm([quay, track[0]]) < 0.3
    assert length_nm(track) == pytest.approx(drawn_in.distance_nm, abs=0.01)
    assert not is_aground(track[: len(track) // 2])


def test_the_distance_is_that_of_the_waypoints():
    best = routing.plan(with_fairway()).best
    sailed = [*DOG_LEG, (57.6, 2.0), (57.6, 1.5), *DOG_LEG[::-1]]
    assert best.distance_nm == pytest.approx(length_nm(sailed), abs=0.01)
    assert passed(best, DOG_LEG) == [1, 2, 3, 4, 4, 3, 2, 1]


def test_a_base_beside_a_leg_joins_it_at_right_angles():
    way = way_out(Place("Base", *HOME), [(57.4, 2.05), (56.95, 2.05)])
    assert way == [HOME, pytest.approx((57.0, 2.05), abs=1e-4), (57.4, 2.05)]


def test_a_fairway_crosses_the_date_line():
    way = way_out(Place("Base", 40.0, 179.99), [(40.01, 179.98), (40.01, -179.9), (40.2, -179.8)])
    assert way[1:] == [pytest.approx((40.01, 179.99), abs=1e-4), (40.01, -179.9), (40.2, -179.8)]


def test_a_fairway_drawn_to_the_quay_serves_a_base_far_inland():
    assert way_out(Place("Up river", 56.0, 9.0), [(56.0, 7.9), (56.0, 9.0)]) == [(56.0, 9.0), (56.0, 7.9)]


def test_the_end_has_its_own_fairway():
    inward = [(57.4, 1.2), (57.3, 1.3), (57.2, 1.2)]
    best = routing.plan(with_fairway(end={"name": "End", "lat": 57.2, "lon": 1.2, "fairway": inward})).best
    assert passed(best, DOG_LEG + inward) == [1, 2, 3, 4, 5, 6, 7]


def test_given_distances_include_the_fairway():
    best = routing.plan(with_fairway(distances_nm=[[0, 50, 60], [50, 0, 20], [60, 20, 0]])).best
    assert [leg.distance_nm for leg in best.legs] == pytest.approx([50, 20, 60])
    assert passed(best, DOG_LEG) == [1, 2, 3, 4, 4, 3, 2, 1]


@pytest.mark.parametrize("hours", [0, 0.3, 0.9, 1.5, 3, 5.5])
def test_replanning_on_the_track_keeps_to_the_way_that_is_left(hours):
    scenario = with_fairway(speed_kn=12)
    plan = routing.plan(scenario).best
    advice = routing.replan(scenario, None, Underway.as_planned(plan, at(0) + timedelta(hours=hours)), plan)
    sailed_nm = 12 * (hours - (hours > 5))
    assert advice.keep.distance_nm == pytest.approx(plan.distance_nm - sailed_nm, abs=0.02)
    assert passed(advice.change.best, DOG_LEG)[-4:] == [4, 3, 2, 1]


@pytest.mark.parametrize(
    ("position", "left", "ahead"),
    [
        ((57.01, 2.1), ("Far", "West"), DOG_LEG[1:]),  # 0.6 nm off the first leg
        ((57.04, 2.05), ("Far", "West"), None),
        ((57.205, 2.02), ("Far", "West"), None),  # it has turned off at the seaward end
        ((57.01, 2.1), ("West",), None),  # it has been out, and only passes by
    ],
)
def test_only_a_vessel_on_its_way_out_is_held_to_the_fairway(position, left, ahead):
    fairway = rest_of(with_fairway(), Underway(*position, at(1), left)).base.fairway
    assert (fairway and list(fairway[1:])) == ahead


def test_given_distances_survive_a_replan_in_the_fairway():
    scenario = with_fairway(distances_nm=[[0, 50, 60], [50, 0, 20], [60, 20, 0]])
    keep = routing.replan(scenario, None, Underway(*DOG_LEG[1], at(1), ("Far", "West"))).keep
    ahead_nm = length_nm([*DOG_LEG[1:], (57.6, 2.0)])
    assert [leg.distance_nm for leg in keep.legs] == pytest.approx([ahead_nm, 20, 60], abs=0.01)


def test_the_cache_key_follows_the_files_content(tmp_path):
    keys = []
    for points in (DOG_LEG, DOG_LEG[:-1], DOG_LEG):
        (tmp_path / "way.gpx").write_bytes(gpx(route_of(points)))
        keys.append(plan_key(from_folder(tmp_path, fairway="way.gpx"), None))
    assert keys[0] == keys[2] != keys[1]


def test_a_route_is_chosen_from_several(tmp_path):
    (tmp_path / "ways.gpx").write_bytes(gpx(route_of(DOG_LEG) + route_of(DOG_LEG[:2], "Short")))
    for choice in (2, "short"):
        assert from_folder(tmp_path, fairway="ways.gpx", fairway_route=choice).base.fairway == (*DOG_LEG[:2],)
    with pytest.raises(InputError, match=r"base.fairway: ways.gpx: it holds 2 routes.*with fairway_route"):
        from_folder(tmp_path, fairway="ways.gpx")


def test_a_scenario_without_a_folder_opens_no_file(tmp_path):
    (tmp_path / "way.gpx").write_bytes(gpx(route_of(DOG_LEG)))
    with pytest.raises(InputError, match=r"cannot be named here.*--inline"):
        from_folder(None, fairway=str(tmp_path / "way.gpx"))
    assert from_folder(None, fairway=[["57 00 N", "2 E"], [57.2, 2]]).base.fairway == (HOME, (57.2, 2))


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"fairway": [[58, 2], [59, 2]]}, "base: the fairway comes no nearer to Base than 60.0 nm"),
        ({"fairway": [HOME, [2, 57]]}, "waypoint 2 of the fairway is"),
        ({"fairway": [*DOG_LEG, HOME]}, "ends where it starts"),
        ({"fairway": [HOME, HOME]}, "at least 2 waypoints"),
        ({"fairway": []}, "at least 2 waypoints"),
        ({"fairway": [57, 2]}, "list the waypoints as"),
        ({"fairway": ""}, "name an RTZ or GPX file"),
        ({"fairway": [HOME, [97, 2]]}, r"fairway\[number 2\].* 97 is not a latitude"),
        ({"fairway": [HOME] * 501}, "at most 500"),
        ({"fairway": "absent.rtz"}, r"base.fairway: .*absent.rtz.*Check the path"),
        ({"fairway_route": "Out"}, "name that file with fairway"),
        ({"farway": "a.rtz"}, "the nearest is 'fairway'"),
    ],
)
def test_a_faulty_fairway_is_told_by_its_cause(tmp_path, keys, cause):
    with pytest.raises(InputError, match=cause):
        from_folder(tmp_path, **keys)


def test_a_fairway_across_land_from_its_base_is_refused():
    with pytest.raises(InputError, match="Land lies between Quay and its fairway"):
        way_out(Place("Quay", 57.66, 10.51), [(57.70, 10.40), (57.75, 10.2)])  # across the spit of Skagen


def test_a_stop_takes_no_fairway():
    with pytest.raises(InputError, match="belongs under base or end"):
        calm(north("A", 10, fairway=DOG_LEG))
