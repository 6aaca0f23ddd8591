"""Great circles, against PROJ."""

import numpy as np
import pyproj
import pytest

from routing.geo.sphere import Area, Gnomonic, along, distance_nm, local_axes, to_position, to_vector

RADIUS_M = 6_371_008.8
SPHERE = pyproj.Geod(a=RADIUS_M, b=RADIUS_M)
LAT1, LON1, LAT2, LON2 = np.random.default_rng(0).uniform((-89, -180) * 2, (89, 180) * 2, (300, 4)).T


def test_distances_agree_with_proj():
    np.testing.assert_allclose(
        distance_nm(LAT1, LON1, LAT2, LON2) * 1852, SPHERE.inv(LON1, LAT1, LON2, LAT2)[2], atol=1e-3
    )


@pytest.mark.parametrize(
    ("ends", "arc_deg"),
    [
        ((59, 2, 59, 2), 0),
        ((59, 2, 59 + 1e-7, 2), 1e-7),
        ((0, 179.5, 0, -179.5), 1),
        ((10, 20, -10, -160), 180),
    ],
)
def test_distance_holds_from_nothing_to_the_antipode(ends, arc_deg):
    assert distance_nm(*ends) == pytest.approx(np.radians(arc_deg) * RADIUS_M / 1852, rel=1e-6)


def test_points_along_a_great_circle_agree_with_proj():
    share = np.linspace(0, 1, len(LAT1))
    bearing, _, length_m = SPHERE.inv(LON1, LAT1, LON2, LAT2)
    lon, lat, _ = SPHERE.fwd(LON1, LAT1, bearing, share * length_m)
    our_lat, our_lon = to_position(along(to_vector(LAT1, LON1), to_vector(LAT2, LON2), share))
    assert SPHERE.inv(lon, lat, our_lon, our_lat)[2].max() < 1e-3


def test_a_leg_of_no_length_stays_where_it_is():
    here = to_vector(59, 2)
    np.testing.assert_allclose(along(here, here, np.array(0.3)), here)


def test_local_axes_give_projs_bearings():
    east, north = ((axis * to_vector(LAT2, LON2)).sum(axis=1) for axis in local_axes(to_vector(LAT1, LON1)))
    np.testing.assert_allclose(
        np.degrees(np.arctan2(east, north)), SPHERE.inv(LON1, LAT1, LON2, LAT2)[0], atol=1e-6
    )


def test_the_gnomonic_plane_agrees_with_proj_and_inverts():
    lon_lat, plane = np.array([[170.0, 55.0], [-172.0, 66.0]]), Gnomonic(60, 179)
    expected_m = pyproj.Proj(proj="gnom", lat_0=60, lon_0=179, R=RADIUS_M)(*lon_lat.T)
    np.testing.assert_allclose(plane.project(lon_lat).T * 1852, expected_m, atol=1e-3)
    np.testing.assert_allclose(plane.unproject(plane.project(lon_lat)), lon_lat)


@pytest.mark.parametrize("lon", [(179, -178), (-178, 179)])
def test_an_area_across_the_date_line_is_the_short_way_round(lon):
    assert Area.around((50, 52), lon) == Area(50, 179, 52, 182)


def test_a_widened_area_holds_everything_within_its_margin():
    wide, bearings = Area(70, 10, 75, 20).widened(100), np.arange(0.0, 360, 5)
    for corner in [(10, 70), (20, 75)]:
        lon, lat, _ = SPHERE.fwd(*np.broadcast_arrays(*corner, bearings, 99.999 * 1852))
        assert ((wide.south <= lat) & (lat <= wide.north) & (wide.west <= lon) & (lon <= wide.east)).all()
