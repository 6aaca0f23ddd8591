"""The GRIB reader's own framing, times and unpacking, held to what ecCodes gives."""

from datetime import UTC, datetime

import eccodes
import numpy as np
import pytest

from routing.errors import InputError
from routing.weather import grib as reader
from routing.weather import grib_sections
from routing.weather.forecast import load_forecast
from routing.weather.grib_values import NodeReader
from routing.weather.inventory import Inventory
from routing.weather.probe import probe
from routing.weather.synthetic_grib import SAMPLE_PATH
from tests.weather.made import at, grib, written

SEA = np.array([[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]])


def unix_s(handle, prefix):
    day, time = (eccodes.codes_get_long(handle, prefix + part) for part in ("Date", "Time"))
    return datetime.strptime(f"{day}{time:04}", "%Y%m%d%H%M").replace(tzinfo=UTC).timestamp()


def assert_read_as_by_eccodes(path):
    """Compare every message's place, kind, times, member and values with a plain ecCodes loop."""
    ours, theirs, expected = Inventory(), Inventory(), []
    with path.open("rb") as file, path.open("rb") as again:
        for location, sections in grib_sections.walk(file):
            handle = eccodes.codes_grib_new_from_file(again)
            assert location[:2] == tuple(eccodes.codes_get_long(handle, k) for k in ("offset", "totalLength"))
            eccodes.codes_set(handle, "missingValue", 1e30)
            values = eccodes.codes_get_values(handle)
            nodes = np.arange(len(values))[:: 1 + len(values) // 50_000]
            np.testing.assert_allclose(
                NodeReader(nodes, len(values)).read(sections),
                np.where(values[nodes] == 1e30, np.nan, values[nodes]),
                rtol=1e-12,
            )
            if kind := reader._identify(handle, theirs):
                member = (
                    eccodes.codes_get(handle, "number") if eccodes.codes_is_defined(handle, "number") else 0
                )
                expected.append(
                    (kind, member, (unix_s(handle, "data"), unix_s(handle, "validity"), location))
                )
            eccodes.codes_release(handle)
        assert eccodes.codes_grib_new_from_file(again) is None
        assert list(reader._messages(file, ours)) == expected
    assert ours == theirs
    return len(expected)


def test_every_real_file_reads_as_by_eccodes(shared):
    paths = sorted((shared / "data").glob("*/*.gr*b*"))
    assert len(paths) >= 14
    assert sum(assert_read_as_by_eccodes(path) for path in paths) > 500


def test_the_first_members_of_the_sample_read_as_by_eccodes(tmp_path):
    with SAMPLE_PATH.open("rb") as file:
        end = [location.offset for location, _ in grib_sections.walk(file)][600]
    assert assert_read_as_by_eccodes(written(tmp_path / "a", SAMPLE_PATH.read_bytes()[:end])) == 600


@pytest.mark.parametrize("unit", [0, 1, 2, 10, 11, 12])
@pytest.mark.parametrize("edition", [1, 2])
def test_runs_steps_and_members_read_as_by_eccodes(tmp_path, edition, unit):
    ensemble = {"productDefinitionTemplateNumber": 1} if edition == 2 else {"localDefinitionNumber": 1}
    step_key = "forecastTime" if edition == 2 else "P1"
    messages = [
        grib(
            SEA,
            edition,
            **ensemble,
            number=member,
            dataDate=day,
            dataTime=time,
            indicatorOfUnitOfTimeRange=unit,
            **{step_key: step},
        )
        for member, day, time, step in [(0, 20240228, 0, 0), (7, 19991231, 1830, 200), (50, 20000229, 600, 3)]
    ]
    assert assert_read_as_by_eccodes(written(tmp_path / "a", *messages)) == 3


def test_averages_over_time_are_left_to_eccodes(tmp_path):
    wave_height = {"table2Version": 3, "indicatorOfParameter": 100}
    messages = [grib(SEA, 1, **wave_height, timeRangeIndicator=3, P1=0, P2=end) for end in (3, 6)]
    path = written(tmp_path / "a", *messages)
    assert assert_read_as_by_eccodes(path) == 2
    assert load_forecast(path).info.end == at(6)


@pytest.mark.parametrize("edition", [1, 2])
def test_any_width_scale_and_bitmap_unpacks_as_by_eccodes(tmp_path, edition):
    random = np.random.default_rng(edition)
    messages = [grib(np.full((5, 7), 2.5), edition), grib(np.full((5, 7), np.nan), edition)]
    for bits in range(1, 31):
        values = random.normal(0, 10.0 ** random.integers(-2, 3), (5, 7))
        values[random.random((5, 7)) < 0.3 * (bits % 2)] = np.nan
        messages.append(grib(values, edition, decimalScaleFactor=bits % 4 - 1, bitsPerValue=bits))
    assert assert_read_as_by_eccodes(written(tmp_path / "a", *messages)) == 32


def test_an_edition_1_message_too_long_for_its_length_field_is_framed_as_by_eccodes(tmp_path):
    corners = {"latitudeOfLastGridPointInDegrees": 36.0, "longitudeOfLastGridPointInDegrees": 25.0}
    long = grib(np.linspace(0, 9, 2401**2).reshape(2401, -1), 1, **corners, bitsPerValue=24)
    assert len(long) > 2**24
    assert assert_read_as_by_eccodes(written(tmp_path / "a", long, grib(SEA, 1))) == 2


def test_eccodes_is_asked_once_for_each_distinct_header(monkeypatch):
    asked, opened = [], reader.opened
    monkeypatch.setattr(reader, "opened", lambda sections: asked.append(1) or opened(sections))
    assert load_forecast(SAMPLE_PATH).info.members == 21
    assert len(asked) == 10  # five parameters, of the control and of the perturbed members


@pytest.mark.parametrize("padding", [1, 7, 4093, 4099, 4100, 9000])
def test_headings_and_padding_between_messages_are_passed_over(tmp_path, padding):
    parts = b"HTXA50 KWBC\r\r\n", grib(SEA), bytes(padding), grib(SEA + 1, forecastTime=6), bytes(padding)
    assert probe(load_forecast(written(tmp_path / "a", *parts)), 60, 1, at(6)).hs_m == 2


def test_both_fields_of_a_message_that_holds_two_are_read(tmp_path):
    coast = np.where(SEA == 6, np.nan, SEA)
    u, v = grib(coast, paramId=165), grib(-coast, paramId=166)
    handle = eccodes.codes_new_from_message(v)
    product, bitmap, data = (eccodes.codes_get_long(handle, f"offsetSection{n}") for n in (4, 6, 7))
    eccodes.codes_release(handle)
    same_bitmap = bytes([0, 0, 0, 6, 6, 254])
    body = u[16:-4] + v[product:bitmap] + same_bitmap + v[data:]
    forecast = load_forecast(written(tmp_path / "a", u[:8], (16 + len(body)).to_bytes(8), body))
    found = probe(forecast, 59, 2, at(0))
    assert (found.wind_u_ms, found.wind_v_ms) == (5, -5)


@pytest.mark.parametrize(
    ("stored", "keys"),
    [
        (SEA, {"jPointsAreConsecutive": 1}),
        (SEA, {"packingType": "grid_ccsds"}),
        (
            SEA[::-1],
            {
                "jScansPositively": 1,
                "latitudeOfFirstGridPointInDegrees": 59.0,
                "latitudeOfLastGridPointInDegrees": 60.0,
            },
        ),
        (
            SEA[:, ::-1],
            {
                "iScansNegatively": 1,
                "longitudeOfFirstGridPointInDegrees": 3.0,
                "longitudeOfLastGridPointInDegrees": 1.0,
            },
        ),
    ],
    ids=["by column", "compressed", "northward", "westward"],
)
def test_values_land_on_their_nodes_however_they_are_stored(tmp_path, stored, keys):
    forecast = load_forecast(written(tmp_path / "a", grib(stored, **keys)))
    assert [[probe(forecast, lat, lon, at(0)).hs_m for lon in (1, 2, 3)] for lat in (60, 59)] == SEA.tolist()


@pytest.mark.parametrize("mode", [0x10, 0x08, 0x04, 0x02])
def test_rows_that_run_to_and_fro_or_are_staggered_are_not_read(tmp_path, mode):
    with pytest.raises(InputError, match="grid that Seaward does not read"):
        load_forecast(written(tmp_path / "a", grib(SEA, scanningMode=mode)))


def test_wind_aloft_is_ignored_and_listed(tmp_path):
    aloft = grib(SEA, paramId=131, typeOfLevel="isobaricInhPa", level=500)
    info = load_forecast(written(tmp_path / "a", grib(SEA), aloft)).info
    assert (info.fields, info.ignored) == (["hs_m"], ["u at isobaricInhPa 500"])


@pytest.mark.parametrize("edition", [1, 2])
def test_a_file_cut_at_any_byte_of_a_message_is_refused(tmp_path, edition):
    message = grib(SEA, edition)
    for kept in range(1, len(message)):
        with pytest.raises(InputError, match="cut off or damaged"):
            load_forecast(written(tmp_path / "a", message, message[:kept]))


@pytest.mark.parametrize("edition", [1, 2])
def test_a_hole_in_the_middle_of_a_file_is_refused(tmp_path, edition):
    message = grib(SEA, edition)
    with pytest.raises(InputError, match="cut off or damaged"):
        load_forecast(written(tmp_path / "a", message, message[:60], message, message))
