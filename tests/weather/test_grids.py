"""Grids of every kind. Files hold a known field of position, placed by ecCodes or pyproj."""

import eccodes
import numpy as np
import pyproj
import pytest
import xarray as xr

from routing.errors import InputError
from routing.geo.sphere import Area
from routing.weather import grib_grids, series
from routing.weather.forecast import load_forecast
from routing.weather.probe import probe
from tests.weather.made import at, dataset, grib, written

EAST_MS, NORTH_MS = 6.0, -8.0
TIME = {"time": dataset(hours=[0]).time.values}


def height(lat, lon):
    return 8 + 3 * np.sin(np.radians(2 * lat)) + 3 * np.cos(np.radians(lat)) * np.sin(np.radians(lon + 20))


def first(lat, lon, **keys):
    return {"latitudeOfFirstGridPointInDegrees": lat, "longitudeOfFirstGridPointInDegrees": lon, **keys}


def last(lat, lon, **keys):
    return {"latitudeOfLastGridPointInDegrees": lat, "longitudeOfLastGridPointInDegrees": lon, **keys}


def message(sample, keys, field, size=None, **more):
    """A message of `field(lat, lon)` at the nodes as ecCodes places them; and those nodes."""
    handle = eccodes.codes_grib_new_from_samples(sample)
    for key, value in {"dataDate": 20240301, "dataTime": 0, **keys, "paramId": 140229, **more}.items():
        (eccodes.codes_set_array if np.ndim(value) else eccodes.codes_set)(handle, key, value)
    eccodes.codes_set(handle, "bitsPerValue", 24)
    if size or "Ni" in keys:
        eccodes.codes_set_values(handle, np.linspace(0, 1, size or keys["Ni"] * keys["Nj"]))
    edited, handle = handle, eccodes.codes_clone(handle)  # only a fresh handle knows the new grid's keys
    eccodes.codes_release(edited)
    lat, lon = (eccodes.codes_get_array(handle, key) for key in ("latitudes", "longitudes"))
    eccodes.codes_set(handle, "bitsPerValue", 24)
    eccodes.codes_set_values(handle, field(lat, lon))
    made = eccodes.codes_get_message(handle)
    eccodes.codes_release(handle)
    return made, lat, lon


def sampled(forecast, lat, lon, channel=series.HS):
    return forecast.sampler(lat, lon).series(0).values[:, 0, channel]


def assert_heights(forecast, lat, lon):
    """Exact at some runs of nodes, and close midway between neighbours."""
    for start in np.random.default_rng(0).integers(np.size(lat) - 30, size=2):
        north, east = np.ravel(lat)[start:][:30], np.ravel(lon)[start:][:30]
        assert sampled(forecast, north, east) == pytest.approx(height(north, east), abs=1e-4)
        near = (np.abs(np.diff(north)) < 1) & (np.abs(np.diff(east)) < 3)
        north, east = ((axis[1:] + axis[:-1])[near] / 2 for axis in (north, east))
        assert sampled(forecast, north, east) == pytest.approx(height(north, east), abs=2e-3)


def along_grid(lat, lon):
    """The known flow along x and y, for nodes by (row, column) with x rising along a row."""
    geod = pyproj.Geod(ellps="sphere")
    onward, back, _ = geod.inv(lon[:, :-1], lat[:, :-1], lon[:, 1:], lat[:, 1:])
    leaving = np.exp(1j * np.radians(np.column_stack([onward, back[:, -1] + 180])))
    arriving = np.exp(1j * np.radians(np.column_stack([onward[:, 0], back + 180])))
    x = np.angle(leaving + arriving)
    return EAST_MS * np.sin(x) + NORTH_MS * np.cos(x), NORTH_MS * np.sin(x) - EAST_MS * np.cos(x)


SHAPE = {"Ni": 40, "Nj": 30, "jScansPositively": 1}
POLE = {"latitudeOfSouthernPoleInDegrees": -22.0, "longitudeOfSouthernPoleInDegrees": 320.0}
STEPS = {"DxInMetres": 20000, "DyInMetres": 25000}
CONE = {"Latin1InDegrees": 60.0, "Latin2InDegrees": 66.0, "LoVInDegrees": 15.0}
ROTATED = SHAPE | POLE | first(-12.0, 10.0) | last(-4.75, 19.75)
ROTATED |= {"iDirectionIncrementInDegrees": 0.25, "jDirectionIncrementInDegrees": 0.25}
LAMBERT = {"gridType": "lambert"} | SHAPE | first(54.0, 355.0) | STEPS | CONE
POLAR = SHAPE | first(62.0, 170.0, orientationOfTheGridInDegrees=135.0) | STEPS
SOUTH = POLAR | first(-62.0, 170.0, projectionCentreFlag=128, LaDInDegrees=-60.0)
MERCATOR = {"gridType": "mercator", **SHAPE, "LaDInDegrees": 20.0, "DiInMetres": 20000, "DjInMetres": 25000}
CURVED = {
    "rotated 1": ("rotated_ll_sfc_grib1", ROTATED),
    "rotated 2": ("rotated_ll_sfc_grib2", ROTATED),
    "Lambert 1": ("regular_ll_sfc_grib1", LAMBERT),
    "Lambert 2": ("regular_ll_sfc_grib2", LAMBERT | {"LaDInDegrees": 60.0}),
    "Lambert on an ellipsoid": (
        "regular_ll_sfc_grib2",
        LAMBERT | {"LaDInDegrees": 60.0, "shapeOfTheEarth": 2},
    ),
    "polar 1, across the date line": ("polar_stereographic_sfc_grib1", POLAR),
    "polar 2": ("polar_stereographic_sfc_grib2", POLAR | {"LaDInDegrees": 70.0}),
    "south polar": ("polar_stereographic_sfc_grib2", SOUTH),
    "Mercator": ("regular_ll_sfc_grib2", MERCATOR | first(15.0, 200.0, orientationOfTheGridInDegrees=0.0)),
}


@pytest.mark.parametrize("relative", [0, 1], ids=["east and north", "along the grid"])
@pytest.mark.parametrize("name", CURVED)
def test_a_curved_grib_grid_gives_the_field_and_a_true_wind(tmp_path, name, relative):
    waves, lat, lon = message(*CURVED[name], height)
    lat, lon = lat.reshape(30, 40), lon.reshape(30, 40)
    flow = along_grid(lat, lon) if relative else np.full((2, 30, 40), [[[EAST_MS]], [[NORTH_MS]]])
    flags = {"resolutionAndComponentFlags": 8 * relative}
    winds = [
        message(*CURVED[name], lambda *_, part=part: part.ravel(), paramId=parameter, **flags)[0]
        for parameter, part in zip((165, 166), flow, strict=True)
    ]
    forecast = load_forecast(written(tmp_path / "a", waves, *winds))
    assert_heights(forecast, lat, lon)
    wind = sampled(forecast, lat[:, 1:-1], lon[:, 1:-1], [series.WIND_U, series.WIND_V])
    assert np.abs(wind - [EAST_MS, NORTH_MS]).max() < 0.01
    south, west, north, east = forecast.info.bounds
    assert (south, north) == pytest.approx((lat.min(), lat.max()), abs=1e-3)
    assert (east - west) % 360 < 60
    for beyond in [(lat.min() - 1, lon[0, 20]), (-lat[15, 20], lon[15, 20] - 180), (lat[15, 20], west - 2)]:
        with pytest.raises(InputError, match="no weather"):
            probe(forecast, *beyond, at(0))


def test_a_rotated_grid_stored_from_the_north_east_still_turns_its_wind(tmp_path):
    keys = ROTATED | {"jScansPositively": 0, "iScansNegatively": 1} | first(-4.75, 19.75) | last(-12.0, 10.0)
    _, lat, lon = message(*CURVED["rotated 2"], height)
    flow = along_grid(lat.reshape(30, 40), lon.reshape(30, 40))
    winds = [
        message(
            "rotated_ll_sfc_grib2", keys, lambda *_, p=part: p.ravel()[::-1], paramId=n, uvRelativeToGrid=1
        )[0]
        for n, part in zip((165, 166), flow, strict=True)
    ]
    found = probe(load_forecast(written(tmp_path / "a", *winds)), lat[205], lon[205], at(0))
    assert (found.wind_u_ms, found.wind_v_ms) == pytest.approx((EAST_MS, NORTH_MS), abs=0.01)


ROWS = np.array([0, 200, 240, 300, 360, 0])
REDUCED = {
    "Gaussian 1": ("reduced_gg_pl_128_grib1", {}, 88838),
    "Gaussian 2": ("reduced_gg_pl_128_grib2", {}, None),
    "regular Gaussian": ("regular_gg_sfc_grib2", {}, None),
    "global": (
        "reduced_ll_sfc_grib2",
        {"Nj": 6, "pl": ROWS, "jDirectionIncrementInDegrees": 1.0} | first(62.0, 0.0) | last(57.0, 359.0),
        ROWS.sum(),
    ),
    "regional": (
        "reduced_ll_sfc_grib2",
        {"Nj": 6, "pl": ROWS // 10, "jDirectionIncrementInDegrees": 1.0}
        | first(62.0, 5.0)
        | last(57.0, 25.0),
        ROWS.sum() // 10,
    ),
}


@pytest.mark.parametrize("name", REDUCED)
def test_a_reduced_or_gaussian_grid_gives_the_field(tmp_path, name):
    sample, keys, size = REDUCED[name]
    waves, lat, lon = message(sample, keys, height, size)
    forecast = load_forecast(written(tmp_path / "a", waves))
    assert_heights(forecast, lat, lon)
    west, east = (5, 25) if name == "regional" else (-15, 15)
    for turn in (0,) if name == "regional" else (0, 180):
        north, along = np.random.default_rng(1).uniform((58, west + turn), (61, east + turn), (200, 2)).T
        assert sampled(forecast, north, along) == pytest.approx(height(north, along), abs=4e-3)
    assert forecast.info.bounds[1::2] == ((5, 25) if name == "regional" else (-180, 180))


def test_a_cut_of_a_reduced_gaussian_grid_gives_the_field(tmp_path):
    handle = eccodes.codes_grib_new_from_samples("reduced_gg_pl_128_grib2")
    counts = eccodes.codes_get_array(handle, "pl")[35:55]
    eccodes.codes_release(handle)
    parallels = list(eccodes.codes_get_gaussian_latitudes(128))[35:55]
    size = sum(np.count_nonzero((np.arange(n) * 360 / n + 10.1) % 360 <= 30.2) for n in counts)
    keys = {"Nj": 20, "pl": counts} | first(parallels[0], 349.9) | last(parallels[-1], 20.1)
    waves, lat, lon = message("reduced_gg_pl_128_grib2", keys, height, size, numberOfDataPoints=int(size))
    forecast = load_forecast(written(tmp_path / "a", waves))
    assert_heights(forecast, lat, lon)
    with pytest.raises(InputError, match="no weather"):
        probe(forecast, 58, 25, at(0))


@pytest.mark.parametrize(("sample", "keys"), [("reduced_gg_pl_128_grib2", {}), CURVED["Lambert 2"]])
def test_only_the_nodes_near_an_area_are_decoded(tmp_path, sample, keys):
    forecast = load_forecast(written(tmp_path / "a", message(sample, keys, height)[0]))
    assert 4 <= forecast.grid.window(Area(57, 0, 57.1, 0.1)).size < 200


def test_the_real_reduced_grid_has_its_nodes_where_eccodes_puts_them(shared):
    with (shared / "data/waves_other/ecmwf_swh_global_reduced_ll_20080206.grib2").open("rb") as file:
        handle = eccodes.codes_grib_new_from_file(file)
    grid = grib_grids.layout(handle).grid
    lat, lon = (eccodes.codes_get_array(handle, key)[grid.columns] for key in ("latitudes", "longitudes"))
    eccodes.codes_release(handle)
    np.testing.assert_allclose(grid.positions(), (lat, lon), atol=1e-5)


def test_nceps_arctic_grid_is_centred_on_the_pole(shared):
    """ecCodes cannot place this one; its middle four nodes must lie half a cell's diagonal from the pole."""
    with (shared / "data/wind/gfswave_arctic_polarstereo_windspeed_20260620.grib2").open("rb") as file:
        handle = eccodes.codes_grib_new_from_file(file)
    grid = grib_grids.layout(handle).grid
    eccodes.codes_release(handle)
    assert (90 - grid.lat[502:504, 502:504]) * 111.7 == pytest.approx(9 / 2**0.5, abs=0.5)
    assert (grid.area.west, grid.area.east) == (-180, 180)


MAPPINGS = {
    "lambert": (
        {
            "grid_mapping_name": "lambert_conformal_conic",
            "standard_parallel": [63.0, 63.0],
            "longitude_of_central_meridian": 15.0,
            "latitude_of_projection_origin": 63.0,
            "earth_radius": 6371000.0,
        },
        "+proj=lcc +lon_0=15 +lat_0=63 +lat_1=63 +lat_2=63 +R=6371000",
        (-900, -400, 20, "km"),
    ),
    "polar": (
        {
            "grid_mapping_name": "polar_stereographic",
            "straight_vertical_longitude_from_pole": 70.0,
            "latitude_of_projection_origin": 90.0,
            "standard_parallel": 60.0,
            "false_easting": 3192800.0,
            "false_northing": 1784000.0,
        },
        "+proj=stere +lat_0=90 +lat_ts=60 +lon_0=70 +x_0=3192800 +y_0=1784000 +ellps=WGS84",
        (0, 0, 20000, "m"),
    ),
    "offset in kilometres": (
        {
            "grid_mapping_name": "polar_stereographic",
            "straight_vertical_longitude_from_pole": 70.0,
            "latitude_of_projection_origin": 90.0,
            "standard_parallel": 60.0,
            "false_easting": 3192.8,
            "false_northing": 1784.0,
        },
        "+proj=stere +lat_0=90 +lat_ts=60 +lon_0=70 +x_0=3192800 +y_0=1784000 +ellps=WGS84",
        (0, 0, 20, "kilometers"),
    ),
    "rotated": (
        {
            "grid_mapping_name": "rotated_latitude_longitude",
            "grid_north_pole_longitude": 140.0,
            "grid_north_pole_latitude": 22.0,
        },
        "+proj=ob_tran +o_proj=longlat +lon_0=-40 +o_lat_p=22 +R=6371000",
        (10, -12, 0.25, "degrees"),
    ),
}


@pytest.mark.parametrize(
    ("name", "form"),
    [(name, "mapping") for name in MAPPINGS]
    + [("polar", form) for form in ("coordinates", "x first", "x falling", "y falling")],
)
def test_a_curved_netcdf_grid_gives_the_field_and_a_true_current(tmp_path, name, form):
    mapping, crs, (west, south, step, units) = MAPPINGS[name]
    x, y = west + step * np.arange(40), south + step * np.arange(30)
    to_globe = pyproj.Transformer.from_crs(crs, "+proj=longlat +R=6371000")
    lon, lat = to_globe.transform(*np.array(np.meshgrid(x, y)) * (1000 if units[0] == "k" else 1))
    u, v = along_grid(lat, lon)
    fields = {
        "sea_surface_wave_significant_height": height(lat, lon),
        "x_sea_water_velocity": u / 10,
        "y_sea_water_velocity": v / 10,
    }
    made = xr.Dataset(
        {
            f"f{n}": (("time", "y", "x"), values[None], {"standard_name": standard, "grid_mapping": "crs"})
            for n, (standard, values) in enumerate(fields.items())
        }
        | {"crs": ((), 0, mapping)},
        {**TIME, "x": ("x", x, {"units": units}), "y": ("y", y, {"units": units})},
    )
    if form != "mapping":
        made = made.drop_vars("crs").assign_coords(lat=(("y", "x"), lat), lon=(("y", "x"), lon))
    if form.endswith("falling"):
        made = made.isel({form[0]: slice(None, None, -1)})
    (made.transpose("x", "y", "time") if form == "x first" else made).to_netcdf(tmp_path / "a.nc")
    forecast = load_forecast(tmp_path / "a.nc")
    assert_heights(forecast, lat, lon)
    current = sampled(forecast, lat[:, 1:-1], lon[:, 1:-1], [series.CURRENT_U, series.CURRENT_V])
    assert np.abs(current * 10 - [EAST_MS, NORTH_MS]).max() < 0.02


def test_aromes_wind_is_turned_by_the_convergence_of_its_meridians(shared, tmp_path):
    path = shared / "data/wind/metno_arome_lambert_20160114.nc"
    with xr.open_dataset(path) as whole:
        whole.drop_vars(["latitude", "longitude"]).drop_encoding().to_netcdf(tmp_path / "mapping.nc")
        node = whole.isel(time=0, y=40, x=20).load()
    lat, lon = float(node.latitude), float(node.longitude)
    turn = np.radians(lon - 15) * np.sin(np.radians(63))  # of a cone that touches at 63°N
    wind = complex(node.x_wind_10m, node.y_wind_10m) * np.exp(-1j * turn)
    assert abs(turn) > 0.05
    for forecast in map(load_forecast, (path, tmp_path / "mapping.nc")):
        found = probe(forecast, lat, lon, forecast.info.start)
        assert (found.wind_u_ms, found.wind_v_ms) == pytest.approx((wind.real, wind.imag), abs=0.005)


def test_a_coastal_gap_on_a_curved_grid_takes_the_nearest_sea_node(tmp_path):
    row, column = np.mgrid[:6, :40]
    lat, lon = 58 + 0.1 * row + 0.01 * column, 2 + 0.1 * column
    heights = np.where(column < 5, 3.0, np.nan)[None]
    places = {"lat": (("j", "i"), lat), "lon": (("j", "i"), lon)}
    xr.Dataset({"hs": (("time", "j", "i"), heights)}, TIME | places).to_netcdf(tmp_path / "a.nc")
    found = sampled(load_forecast(tmp_path), lat[3], lon[3])
    assert found[:12] == pytest.approx(3)
    assert np.isnan(found[16:]).all()


@pytest.mark.parametrize("by_time", [False, True], ids=["CF", "WAVEWATCH III"])
def test_each_place_takes_its_nearest_station(tmp_path, by_time):
    made = xr.Dataset({"hs": (("station", "time"), [[1.0], [2.0], [3.0]])}, TIME)
    for name, values in {"latitude": [58, 60, 59], "longitude": [2, 2, 5]}.items():
        made[name] = (("time", "station"), [values]) if by_time else ("station", values)
    made.to_netcdf(tmp_path / "a.nc")
    found = sampled(load_forecast(tmp_path), [58.9, 59.2, 59, 50], [2, 2, 4.5, 2])
    np.testing.assert_array_equal(found, [1, 2, 3, np.nan])


@pytest.mark.parametrize("form", ["scalar", "station", "buoy", "grib"])
def test_a_point_series_stands_for_everywhere(tmp_path, form):
    made = dataset(lat=[54], lon=[6], swh=np.array([2, 4])[:, None, None]).squeeze()
    if form == "station":
        made = made.reset_coords().expand_dims("station")
    if form == "buoy":
        made = xr.Dataset(
            {"VHM0": (("TIME", "DEPTH"), [[np.nan, 2], [np.nan, 4]])},
            {"TIME": made.time.values, "LATITUDE": [54, 54.001], "LONGITUDE": [6, 6.001]},
        )
    made.to_netcdf(tmp_path / "a")
    if form == "grib":
        written(tmp_path / "a", grib([[2]]), grib([[4]], forecastTime=6))
    forecast = load_forecast(tmp_path / "a")
    assert forecast.grid.is_point
    assert probe(forecast, 60, -3, at(3)).hs_m == 3


def test_a_ships_track_is_not_taken_for_a_point(tmp_path):
    track = {"hs": ("time", [1.0, 2.0]), "lat": ("time", [58.0, 59.0]), "lon": ("time", [2.0, 2.0])}
    xr.Dataset(track, {"time": dataset().time}).to_netcdf(tmp_path / "a.nc")
    with pytest.raises(InputError, match="hs without a fixed latitude and longitude"):
        load_forecast(tmp_path)


def test_an_absurd_gaussian_grid_is_refused_before_its_latitudes_are_sought(tmp_path):
    with pytest.raises(InputError, match=r"damaged \(a Gaussian grid is finer"):
        load_forecast(written(tmp_path / "a", grib([[1, 2]], gridDefinitionTemplateNumber=40, N=2**20)))


def test_a_grid_without_coordinates_is_refused_by_name(tmp_path):
    with pytest.raises(InputError, match=r"swh on a grid .*unstructured_grid"):
        load_forecast(written(tmp_path / "a", grib([[1, 2]], gridDefinitionTemplateNumber=101)))
