"""Routes stay off land, and get through straits."""

import numpy as np
import pytest
import shapely

import routing
from routing.geo.landfall import first_landfall
from routing.geo.open_water import clearance_nm
from routing.geo.outlines import coast_outline
from tests.passage.cases import METHODS, audit, in_calm, line_of, off_land_nm, passage, track_of, weather

COASTS = {
    "Aegean": (36.5, 23.0, 39.0, 27.0),
    "Hebrides": (55.5, -7.5, 58.5, -5.0),
    "Visayas": (9.5, 122.0, 12.5, 125.5),
    "Fiji, on the date line": (-18.5, 177.5, -16.0, 181.5),
}


def coastal_point(rng, south, west, north, east):
    while True:
        lat, lon = rng.uniform(south, north), (rng.uniform(west, east) + 180) % 360 - 180
        if 1.2 < clearance_nm(coast_outline(), lat, lon, 4.0) < 4 and not first_landfall(
            np.array([[lat, lon]] * 2)
        ):
            return lat, lon


@pytest.mark.parametrize("coast", COASTS)
def test_random_coastal_pairs_never_cross_land(coast, tmp_path):
    south, west, north, east = box = COASTS[coast]
    rng = np.random.default_rng(len(coast))
    # Rough patches, so that the searches have reason to leave the shortest path.
    axes = np.arange(south - 3, north + 3, 0.5), np.arange(west - 3, east + 3, 0.5)
    forecast = weather(tmp_path, *axes, swh=lambda hour, _, __: rng.uniform(0.5, 5, hour.shape))
    for method in METHODS:
        ends = coastal_point(rng, *box), coastal_point(rng, *box)
        result = routing.plan(passage(*ends, vessel="psv-93", method=method), forecast, use_cache=False)
        audit(result)
        assert method == "auto" or len(result.by_method) == 2, "the method itself found nothing"
        margin_nm = 0 if any("narrows" in warning for warning in result.warnings) else 0.9
        for plan in result.by_method:
            positions = [ends[0], *((leg.lat, leg.lon) for leg in plan.legs)]
            assert off_land_nm(line_of(positions)) > margin_nm, (ends, plan.found_by)
        assert off_land_nm(track_of(result.best)) > margin_nm


@pytest.mark.parametrize(
    ("start", "end", "strait"),
    [
        ((35.0, -8.5), (37.5, -0.5), (35.97, -5.5)),  # Gibraltar
        ((52.5, 3.0), (50.0, -2.0), (51.0, 1.5)),  # Dover
        ((39.0, 15.3), (37.3, 15.8), (38.25, 15.64)),  # Messina, which is 1.7 nm wide
    ],
)
def test_isochrones_get_through_straits(start, end, strait):
    result = in_calm(start, end, method="isochrone", objective="duration", limits={"land_margin_nm": 0.4})
    found = result.by_method[-1]
    line = line_of([start, *((leg.lat, leg.lon) for leg in found.legs)])
    assert found.found_by == "isochrone"
    assert line.distance(shapely.Point(strait[::-1])) < 0.2
    assert off_land_nm(line) > 0.37
    assert len(result.isochrones) > 8


def test_a_margin_that_a_strait_lacks_leads_round_the_island():
    result = in_calm(
        (39.0, 15.3), (37.3, 15.8), objective="distance", method="lattice", limits={"land_margin_nm": 3}
    )
    assert min(row.lon for row in result.best.track) < 12.5
    assert off_land_nm(track_of(result.best)) > 2.9


def test_a_quay_up_a_fjord_is_left_by_its_narrows_with_a_warning():
    result = in_calm((60.395, 5.31), (60.0, 3.0), vessel="psv-93")
    assert off_land_nm(track_of(audit(result))) > 0
    assert any("in harbours and narrows" in warning for warning in result.warnings)


def test_via_points_are_passed_in_order():
    via = [{"name": "North", "lat": 3, "lon": -131}, {"name": "South", "lat": -2, "lon": -133}]
    best = audit(in_calm((0, -135), (0, -128), via=via))
    assert best.order == ["North", "South"]
    assert [(leg.to, leg.lat, leg.lon) for leg in best.legs] == [
        ("North", 3, -131),
        ("South", -2, -133),
        ("To", 0, -128),
    ]


@pytest.mark.parametrize(
    ("route", "near"),
    [
        ([(40.5, 2.9), (38.9, 2.9)], (39.9, 2.9)),  # Mallorca
        ([(-16.85, -179.5), (-16.85, 179.5)], (-16.85, -179.9)),  # Taveuni, from both sides
        ([(-16.92, 179.8), (-16.92, -179.5)], (-16.92, 179.92)),
        ([(0, 170), (0, -170)], None),
    ],
)
def test_the_last_check_finds_where_a_route_meets_land(route, near):
    assert first_landfall(np.array(route, dtype=float)) == (near and pytest.approx(near, abs=0.08))


def test_the_last_check_overrules_a_search_that_crosses_land(monkeypatch):
    monkeypatch.setattr("routing.geo.ocean_paths.is_open", lambda *_: True)
    with pytest.raises(routing.NoPlanError, match=r"touches land at 39\.\d+°N 2\.90°E"):
        in_calm(
            (40.5, 2.9),
            (38.9, 2.9),
            method="isochrone",
            speed_mode="constant_speed",
            effort=0.1,
            limits={"max_lat_deg": 41},
        )
