"""Routes out, read again as routes in."""

import itertools

import pytest
import shapely

import routing
from routing.exchange.exports import export
from routing.exchange.waypoints import waypoints_of
from routing.geo.route_files import load_route, read_route
from tests.exchange.voyages import EVERY_KIND, SPHERE
from tests.supply.cases import calm


@pytest.mark.parametrize("suffix", [".rtz", ".gpx"])
@pytest.mark.parametrize("case", EVERY_KIND)
def test_an_exported_route_is_read_back_as_it_was(case, suffix):
    result = case()
    read = read_route(export(result, result.best, suffix, "Uke 9, sør & <nord>"), f"route{suffix}")
    assert read.name == "Uke 9, sør & <nord>"
    assert [(one.name, one.lat, one.lon) for one in read.waypoints] == [
        (one.name, one.lat, one.lon) for one in waypoints_of(result, result.best)
    ]


def test_an_export_passes_every_waypoint_of_a_real_fairway_out_and_home(shared):
    fairway = load_route(shared / "data" / "rtz" / "NCA_Bergen_Fedjeosen_In_20250731.rtz").waypoints
    base = {"name": "Bergen", "lat": fairway[-1].lat, "lon": fairway[-1].lon}
    base["fairway"] = [(one.lat, one.lon) for one in fairway]
    result = routing.plan(calm({"name": "Troll C", "lat": 60.8863, "lon": 3.6114}, base=base))
    route = read_route(export(result, result.best, ".rtz"), "route.rtz").waypoints
    turn = [one.name for one in route].index("Troll C")
    for half in (route[: turn + 1], route[turn:]):
        ends = {"initial_idx": 0, "terminus_idx": 0}
        legs = [SPHERE.npts(a.lon, a.lat, b.lon, b.lat, 50, **ends) for a, b in itertools.pairwise(half)]
        off_deg = shapely.distance(
            shapely.MultiLineString(legs), [shapely.Point(p.lon, p.lat) for p in fairway]
        )
        assert off_deg.max() * 111_200 < 10  # a degree of longitude is half as long here, so 5 to 10 m
        assert len(half) <= len(fairway) + 4
