"""The map at the scale of an ocean, and across the date line."""

import json

import numpy as np
import pytest
import shapely

from components.map import passage
from components.map.frames import sample_grid
from components.map.land import land_geojson, world_geojson
from components.map.view import View, area_text, even_grid, parse_area
from routing.geo.sphere import Area
from routing.passage.result import ZoneOutline
from routing.weather import library
from routing.weather.series import HS

TOKYO, LOS_ANGELES = (35.0, 140.0), (33.6, -118.3)


@pytest.mark.parametrize("ends", [(TOKYO, LOS_ANGELES), (LOS_ANGELES, TOKYO)])
def test_a_crossing_is_one_line_between_the_right_coasts(ends):
    view = View.along(passage.great_circles(ends))
    lon, lat = np.array(passage.route(ends, view, {})[0]["geometry"]["coordinates"]).T
    assert np.ptp(lon) == pytest.approx(101.7)
    assert view.focus.west < lon.min() < lon.max() < view.focus.east
    assert lat.max() == pytest.approx(47.2, abs=0.1)  # the great circle's vertex
    land = shapely.from_geojson(land_geojson(parse_area(area_text(view.drawn))))
    fuji, mojave = (lon.min() - 1.3, 35.4), (lon.max() + 2, 35.0)
    assert shapely.contains_xy(land, *np.array([fuji, mojave]).T).all()

    ring = [(40.0, -179.0), (42.0, -179.0), (42.0, 179.0), (40.0, 179.0), (40.0, -179.0)]
    (area,), (label,) = passage.zones([ZoneOutline(name="Z", cost_factor=1.2, rings=[ring])], view)
    west, _, east, _ = shapely.geometry.shape(area["geometry"]).bounds
    assert (west - lon.min(), east - west) == pytest.approx((39, 2))
    assert label["properties"]["name"] == "Z, +20%"


def test_a_view_holds_a_route_of_more_than_half_the_globe():
    view = View.along(passage.great_circles([(-35, 20), (-45, 147), (-56, -67)]))
    assert view.focus.east - view.focus.west == pytest.approx(273, abs=1)
    assert parse_area(area_text(view.drawn)) == view.drawn


def test_a_frame_wider_than_half_the_globe_has_the_waves_in_their_place():
    forecast = library.open_forecast(library.sample_forecast_for("tokyo-los-angeles"))
    lat, lon = even_grid(Area(30, 20, 45, 340), 600, 100)
    drawn = sample_grid(forecast, lat, lon, forecast.start_s, forecast.start_s).values[:, 0, HS]
    at_sea = (abs(lon - 190) < 35).ravel()
    direct = forecast.sampler(lat.ravel()[at_sea], lon.ravel()[at_sea], end_s=forecast.start_s)
    assert drawn[at_sea] == pytest.approx(direct.series(forecast.members[0]).values[:, 0, HS])
    assert np.isnan(drawn[(lon < 90).ravel()]).all()


def test_the_rest_of_the_world_surrounds_a_view_and_stays_out_of_it():
    world = shapely.geometry.shape(json.loads(world_geojson(Area(10, 120, 60, 260)))["geometry"])
    sahara, brazil, honshu = (15, 22), (310, -10), (138.5, 36)
    assert shapely.contains_xy(world, *np.array([sahara, brazil, honshu]).T).tolist() == [True, True, False]
