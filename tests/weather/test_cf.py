"""Forms that the CF conventions allow, which xarray leaves to its caller."""

import netCDF4
import numpy as np
import pytest

from routing.errors import InputError
from routing.weather.forecast import load_forecast
from routing.weather.probe import probe
from tests.weather.made import at, dataset


@pytest.fixture
def load(tmp_path):
    def load(made):
        made.to_netcdf(tmp_path / "a.nc")
        return load_forecast(tmp_path / "a.nc")

    return load


def weather(forecast, hours=0):
    return probe(forecast, 59, 2, at(hours))


def wind(east="east", north="north"):
    fields = {east: (9, {"standard_name": "eastward_wind"}), north: (0, {"standard_name": "northward_wind"})}
    return dataset(swh=2, **fields)


@pytest.mark.parametrize(
    ("kind", "mark", "limits"),
    [
        ("i2", -32767, {}),  # the library's fill value
        ("i2", 15000, {"valid_max": np.int16(-8000)}),
        ("i2", -9000, {"valid_min": np.int16(-8000)}),
        ("f4", 15000, {"valid_range": np.float32([-10000, 0])}),
    ],
)
def test_a_value_that_is_marked_as_missing_is_a_gap(tmp_path, kind, mark, limits):
    dataset(swh=2, v10=0).to_netcdf(tmp_path / "a.nc")
    with netCDF4.Dataset(tmp_path / "a.nc", "a") as file:
        east = file.createVariable("u10", kind, file["swh"].dimensions)
        east[:] = np.where(np.arange(9).reshape(3, 3) == 4, mark, -8000)
        east.setncatts({"scale_factor": np.float32(0.001), "add_offset": np.float32(10), **limits})
    assert weather(load_forecast(tmp_path / "a.nc")).wind_u_ms == pytest.approx(2, abs=1e-3)


def test_a_range_that_is_left_over_from_packing_is_not_applied(load):
    assert weather(load(dataset(swh=(0.5, {"valid_min": np.int16(1)})))).hs_m == 0.5


@pytest.mark.parametrize("is_axis", [False, True])
@pytest.mark.parametrize(
    ("value", "attributes", "is_aloft"),
    [
        (10, {"standard_name": "height", "units": "m"}, False),
        (100, {"standard_name": "height", "units": "m"}, True),
        (0.1, {"positive": "UP", "units": "km"}, True),
        (85000, {"units": "Pa"}, True),
    ],
)
def test_a_winds_one_level_is_heeded_whatever_its_name(load, is_axis, value, attributes, is_aloft):
    made = wind().assign_coords(z=((), value, attributes))
    if is_axis:
        made = made.drop_vars("swh").expand_dims("z").assign(swh=dataset(swh=2).swh)
        made.z.attrs = attributes
    assert load(made).info.ignored == ["east aloft", "north aloft"] * is_aloft


@pytest.mark.parametrize(
    "made",
    [wind("u10", "v10"), wind().assign_coords(height=10), wind().expand_dims(height=[10, 100])],
    ids=["name", "scalar", "axis"],
)
def test_a_wind_at_10_m_is_not_moved_by_the_level_of_another_variable(load, made):
    assert weather(load(made.assign_coords(isobaricInhPa=850))).wind_u_ms == 9


def test_a_partition_with_the_standard_name_of_the_whole_sea_keeps_its_sense(load):
    to = 90, {"standard_name": "sea_surface_wave_to_direction"}
    assert weather(load(dataset(shww=1, shts=1, mdww=to, mdts=to))).wave_from_deg == pytest.approx(270)


def test_a_variable_with_odd_time_units_does_not_spoil_the_file(load):
    made = dataset(swh=2).assign(tau=("time", [0, 6], {"units": "hours since analysis"}))
    assert load(made).info.end == at(6)


@pytest.mark.parametrize("start", ["2024-2-29 18:00:00 -6:00", "2024-03-01T01:00:00+01:00", "2024-3-1"])
def test_the_zone_of_a_time_axis_is_heeded(load, start):
    made = dataset(swh=2).assign_coords(time=("time", [0, 6], {"units": f"hours since {start}"}))
    assert load(made).info.start == at(0)


@pytest.mark.parametrize("told", [{"calendar": "360_day"}, {"units": "months since 2024-03-01"}])
def test_times_that_are_not_those_of_the_clock_are_refused(load, told):
    with pytest.raises(InputError, match="standard calendar"):
        load(dataset(swh=2).assign_coords(time=("time", [0, 6], {"units": "hours since 2024-03-01"} | told)))


def test_a_runs_start_is_not_taken_for_the_valid_time(load):
    lead = {"standard_name": "forecast_period", "units": "hours"}
    made = dataset(swh=2).assign_coords(step=((), 24, lead))
    made.time.attrs["standard_name"] = "forecast_reference_time"
    info = load(made).info
    assert (info.start, info.end) == (at(24), at(30))


@pytest.mark.parametrize("is_in_radians", [False, True])
def test_coordinates_are_told_and_scaled_by_their_units(load, is_in_radians):
    made = dataset(swh=2).rename(latitude="row", longitude="column")
    for dim, name, units in (("row", "latitude", "degreeN"), ("column", "longitude", "degrees_E")):
        if is_in_radians:
            made[dim] = dim, np.radians(made[dim].values), {"standard_name": name, "units": "radian"}
        else:
            made[dim].attrs["units"] = units
    assert load(made).info.bounds == pytest.approx((58, 1, 60, 3))
