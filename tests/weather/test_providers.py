"""Fetching, against a loopback server. No test here may reach a live service."""

import json
import socket
import time
from dataclasses import replace
from datetime import timedelta
from email.utils import formatdate
from itertools import pairwise

import eccodes
import numpy as np
import pytest
from typer.testing import CliRunner

import app
from routing.errors import InputError
from routing.geo.sphere import Area
from routing.weather import library
from routing.weather.forecast import load_forecast
from routing.weather.probe import probe
from routing.weather.providers import PROVIDERS, credit_for, fetch, noaa, parse_area, runs, web
from routing.weather.providers.messages import as_member, cut, split
from tests.weather.fake_services import GLOBE, PAGE, grib2, hs_m, metno_file, services  # noqa: F401

AREA = Area(59.2, -1.5, 61.0, 4.7)
DATA = {"metno": "content=weather", "ecmwf": "-0h-wave-fc.grib2", "gfs-wave": "f000"}
"""For each service, a request that comes after something has been downloaded."""


@pytest.fixture(autouse=True)
def server(services, tmp_path, monkeypatch):  # noqa: F811
    monkeypatch.setenv("SEAWARD_DATA_DIR", str(tmp_path))
    monkeypatch.setattr(web, "RETRY_WAITS_S", (0, 0, 0))
    return services


def fetched(provider, area=AREA, hours=6, **more):
    return library.open_forecast(fetch(provider, area, hours, **more))


def stored():
    return sorted(path.name for path in library.folder().glob("*"))


@pytest.mark.parametrize("provider", PROVIDERS)
def test_what_is_fetched_reads_as_what_was_forecast(server, provider, monkeypatch):
    monkeypatch.setenv("SEAWARD_CONTACT", "drift@rederi.example")
    members, shares = min(PROVIDERS[provider].most_members, 3), []
    forecast = fetched(provider, members=members, progress=lambda _, share: shares.append(share))
    assert (forecast.info.start, forecast.info.members) == (server.run, members)
    for member in range(members):
        found = probe(forecast, 60, -1, server.run + timedelta(hours=6), member)
        assert found.hs_m == pytest.approx(hs_m(60, -1, 6, member), abs=0.002)
        assert (found.wave_from_deg, found.wind_u_ms, found.wind_v_ms) == pytest.approx((250, 7, 3), abs=0.01)
    if provider == "metno":
        assert found.current_u_ms == pytest.approx(0.2, abs=0.001)
    else:
        assert (forecast.info.bounds, forecast.info.ignored, found.tp_s) == ((59, -2, 61, 5), [], 9)
    assert credit_for(forecast.info.source) == PROVIDERS[provider].credit
    assert (shares == sorted(shares), shares[-1], len(stored())) == (True, 1, 1)
    for request in server.requests:
        assert request.headers["User-Agent"].startswith("Seaward/")
        assert request.headers["User-Agent"].endswith(" drift@rederi.example")


@pytest.mark.parametrize("provider", ["ecmwf", "gfs-wave"])
@pytest.mark.parametrize("area", [parse_area("50,170,60,-170"), Area(-90, -180, 90, 180), None])
def test_areas_may_span_the_date_line(server, provider, area):
    forecast = fetched(provider, area, 3)
    for lon in (175, 180, -172):
        assert probe(forecast, 55, lon, server.run, None).hs_m == pytest.approx(hs_m(55, lon, 0), abs=0.002)


@pytest.mark.parametrize(
    ("provider", "missing"),
    [
        ("gfs-wave", "{run:%Y%m%d}%2F{run:%H}.*f006"),
        ("gfs-wave", "{run:%Y%m%d}%2F{run:%H}.*f003"),
        ("gefs-wave", "{run:%Y%m%d}%2F{run:%H}.*p01.*f000"),
        ("ecmwf", "{run:%Y%m%d%H}0000-6h-oper"),
        ("ecmwf-ens", "{run:%Y%m%d%H}0000-0h-enfo-ef.grib2"),
    ],
)
def test_an_unfinished_run_gives_way_to_the_one_before(server, provider, missing):
    server.missing = missing.format(run=server.run)
    info = fetched(provider, members=min(PROVIDERS[provider].most_members, 2)).info
    assert (info.run, info.start, info.end) == (server.run - timedelta(hours=6),) * 2 + (server.run,)


def test_so_does_a_run_that_nomads_forbids_because_it_has_not_begun(server):
    server.run -= timedelta(hours=6)
    assert fetched("gfs-wave").info.run == server.run


def test_so_does_a_run_that_lacks_fields(server):
    server.fail("f003", b"<html><body>Data file is not present: gfswave</body></html>")
    server.fail("f000", grib2(7, (10, 0, 3), server.run, 0, None, GLOBE))
    assert fetched("gfs-wave").info.run == server.run - timedelta(hours=12)
    server.fail(
        "3h-wave-fc.index", b'{"param": "swh", "type": "fc", "step": "3", "_offset": 0, "_length": 9}'
    )
    assert fetched("ecmwf").info.run == server.run - timedelta(hours=6)


def test_a_run_is_downloaded_once(server):
    assert fetch("gfs-wave", AREA, 6) == fetch("gfs-wave", AREA, 5)
    assert (len(server.asked("f000")), len(stored())) == (1, 1)
    assert fetched("gfs-wave", hours=7).info.end == server.run + timedelta(hours=9)


def test_ecmwf_is_asked_only_for_steps_that_it_has(server):
    assert runs.steps_to(151, 3, 144)[-4:] == [141, 144, 150, 156]
    server.missing = "."
    with pytest.raises(InputError, match="no whole run of ECMWF IFS to 156 hours"):
        fetch("ecmwf", AREA, 151)
    assert {request.path.split("/")[3] for request in server.requests} == {"00z", "12z"}


@pytest.mark.parametrize("provider", DATA)
@pytest.mark.parametrize(
    ("fault", "told"),
    [
        ("cut", "broke off"),
        ("hang up", "broke off"),
        ("short", "cut-off"),
        (PAGE, "web page"),
        (b"", "sent nothing"),
        (503, "out of order"),
        (429, "limiting requests"),
    ],
)
def test_a_fault_is_tried_four_times_and_never_enters_the_library(server, provider, fault, told):
    server.fail(DATA[provider], fault, times=7)
    with pytest.raises(InputError, match=told):
        fetch(provider, AREA, 3)
    assert (len(server.asked(DATA[provider])), stored()) == (4, [])
    assert fetched(provider, hours=3).info.start == server.run


@pytest.mark.parametrize(("provider", "path"), [("ecmwf", "index"), ("metno", "locations")])
@pytest.mark.parametrize("fault", [PAGE, "short", b"[]"])
def test_a_spoilt_list_is_asked_for_again(server, provider, path, fault):
    server.fail(path, fault)
    assert fetched(provider, hours=3).info.start == server.run
    assert not server.faults


def test_silence_times_out(server, monkeypatch):
    monkeypatch.setattr(web, "TIMEOUTS_S", (5, 0.3))
    monkeypatch.setattr(web, "RETRY_WAITS_S", ())
    server.fail("locations", "silence")
    with pytest.raises(InputError, match="did not answer in time"):
        fetch("metno")


def test_nomads_redirect_to_nowhere_is_its_limit_on_requests(server):
    server.fail("f000", 302)
    assert fetched("gfs-wave").info.run == server.run
    server.fail("f000", 302, times=4)
    with pytest.raises(InputError, match=r"NOAA is limiting requests \(HTTP 302\)"):
        fetch("gfs-wave", AREA, 3)


def test_retry_after_is_obeyed(server):
    server.fail("locations", 429, Retry_After=1)
    fetch("metno")
    first, second = server.asked("locations")
    assert second.at_s - first.at_s >= 1


@pytest.mark.parametrize(
    ("provider", "status", "headers", "told"),
    [
        ("metno", 403, {}, "refused.*SEAWARD_CONTACT"),
        ("gfs-wave", 403, {}, "refused"),
        ("ecmwf", 302, {}, "refused"),
        ("ecmwf", 200, {}, "byte ranges"),
        ("ecmwf", 429, {"Retry_After": 3600}, "pause of 60 minutes"),
        (
            "metno",
            503,
            {"Retry_After": formatdate(time.time() + 86400, usegmt=True)},
            "pause of 1[34].. minutes",
        ),
        ("metno", 404, {}, "no weather file for n-northsea"),
    ],
)
def test_a_refusal_is_not_pressed(server, provider, status, headers, told):
    server.fail(DATA[provider], status, **headers)
    with pytest.raises(InputError, match=told):
        fetch(provider, AREA, 3)
    assert (len(server.asked(DATA[provider])), stored()) == (1, [])


def test_an_endless_answer_is_given_up(monkeypatch):
    monkeypatch.setattr(web, "LARGEST_ANSWER_BYTES", 2000)
    with pytest.raises(InputError, match="in one answer"):
        fetch("metno")


def test_a_forecast_without_waves_is_not_kept(server):
    server.fail("content=waves", metno_file("n-northsea", "current", server.run))
    with pytest.raises(InputError, match="no waves"):
        fetch("metno")
    assert stored() == []


def test_nomads_is_asked_at_its_pace(server, monkeypatch):
    service = replace(noaa.SERVICE, address=server.address, pause_s=0.2)
    monkeypatch.setitem(PROVIDERS, "gfs-wave", replace(noaa.GFS_WAVE, service=service))
    fetch("gfs-wave", AREA, 3)
    assert min(later.at_s - earlier.at_s for earlier, later in pairwise(server.requests)) >= 0.2


@pytest.mark.parametrize("provider", DATA)
def test_no_network_is_one_message(provider, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv(
            PROVIDERS[provider].service.variable, f"http://127.0.0.1:{closed.getsockname()[1]}"
        )
        found = CliRunner().invoke(app.commands(), ["forecast", "fetch", provider])
    assert (found.exit_code, found.stdout, stored()) == (2, "", [])
    assert found.stderr.count("Error") == found.stderr.count("cannot be reached. Check the network") == 1


@pytest.mark.parametrize("provider", DATA)
@pytest.mark.parametrize("waiting", [False, True])
def test_progress_can_cancel_even_a_wait(server, provider, waiting):
    class CancelledError(Exception):
        pass

    def cancel(stage, share):
        if "trying again" in stage if waiting else share > 0.4:
            raise CancelledError

    server.fail(DATA[provider], 503, times=int(waiting), Retry_After=200)
    with pytest.raises(CancelledError):
        fetch(provider, AREA, 3, cancel)
    assert stored() == []


def test_met_norway_is_not_asked_again_before_its_answers_expire(server):
    assert fetch("metno") == fetch("metno")
    assert (len(server.requests), len(stored())) == (4, 1)


def test_met_norway_sends_again_only_what_is_new(server):
    server.expires_in_s = -1
    assert fetch("metno") == fetch("metno")
    assert ["If-Modified-Since" in request.headers for request in server.requests] == [False] * 4 + [True] * 4
    server.run += timedelta(hours=6)
    assert fetched("metno").info.start == server.run


def test_met_norways_notice_of_closing_is_passed_on(server, caplog):
    server.fail("content=waves", 203)
    fetch("metno")
    assert "will soon close" in caplog.text


def test_the_smallest_region_that_holds_the_area_is_taken():
    assert fetch("metno", Area(60, 4.6, 61, 5.5)).endswith("west_norway")
    assert fetch("metno", Area(56, 2, 61, 5)).endswith("scandinavia")
    with pytest.raises(InputError, match=r"n-northsea \(58.5N-62N 2W-6E\)"):
        fetch("metno", Area(50, 2, 61, 5))


def test_real_files_pass_as_whole_and_are_served_through(server, shared):
    waves = (shared / "data/waves_northsea/metno_waves_skagerrak_20220502.grb").read_bytes()
    server.fail("content=waves", waves)
    server.fail(
        "content=(weather|current)", (shared / "data/wind/metno_meps_skagerrak_20220502.grb").read_bytes(), 2
    )
    assert {"hs_m", "wind_u_ms"} <= set(fetched("metno").info.fields)
    for spoilt in (waves[:-1], waves + PAGE):
        with pytest.raises(web.BadAnswerError):
            split(spoilt)


@pytest.mark.parametrize("area", [Area(56, -2, 63, 8), Area(-20, 170, -10, 190), Area(20, 10, 22, 12)])
def test_a_real_ecmwf_field_is_cut_to_the_same_values(shared, area):
    def nodes(message):
        handle = eccodes.codes_new_from_message(message)
        lat, lon, values = (
            eccodes.codes_get_array(handle, key) for key in ("latitudes", "longitudes", "values")
        )
        eccodes.codes_release(handle)
        east = (lon - area.west) % 360
        inside = (area.south <= lat) & (lat <= area.north) & (east <= area.east - area.west)
        return np.column_stack([lat, east, values])[inside][np.lexsort((east[inside], lat[inside]))], len(lat)

    whole = (shared / "data/waves_other/ecmwf_aifs_wave_global_ccsds_20260628.grib2").read_bytes()
    whole = whole[whole.rindex(b"7777GRIB") + 4 :]
    (expected, _), (found, count) = nodes(whole), nodes(cut(whole, area))
    assert count == len(expected)
    np.testing.assert_allclose(found, expected, atol=0.001)


def test_a_real_noaa_file_without_a_member_is_given_one(shared, tmp_path):
    real = shared / "data/waves_other/gfswave_atlantic_20210826_f000.grib2"
    fields = split(real.read_bytes())
    (tmp_path / "two").write_bytes(
        b"".join(as_member(field, member) for member in (0, 7) for field in fields)
    )
    single, two = load_forecast(real), load_forecast(tmp_path / "two")
    assert (len(fields), two.members) == (19, [0, 7])
    assert probe(two, 30, -72, single.info.start, 7) == probe(single, 30, -72, single.info.start, None)


def test_areas_are_read_as_people_write_them():
    for text in ("56.5,-2,63,8", " 56 30 N, 2 W, 63N, 8E", "56,5; -2; 63; 8", "56.5,358,63,8"):
        assert parse_area(text) == Area(56.5, -2, 63, 8)


@pytest.mark.parametrize(
    ("words", "told"),
    [
        ("gfs", "Choose from metno"),
        ("ecmwf --area 56,2,63", "not four numbers"),
        ("ecmwf --area 63,2,56,8", "south below its north"),
        ("ecmwf --area 56,8,63,2", "west to the east"),
        ("ecmwf --area 56,2,63,2", "no width"),
        ("ecmwf --area 56,2,93,8", "not a latitude"),
        ("ecmwf --area nan,2,63,8", "In the area"),
        ("ecmwf --hours 241", "1 to 240 hours"),
        ("metno --hours 0", "1 hour or more"),
        ("gefs-wave --members 32", "1 to 31"),
        ("ecmwf --members 5", "choose an ensemble"),
    ],
)
def test_bad_arguments_are_refused_before_any_request(server, words, told):
    found = CliRunner().invoke(app.commands(), ["forecast", "fetch", *words.split()])
    assert (found.exit_code, server.requests) == (2, [])
    assert told in found.stderr


def test_the_command_tells_the_path_and_the_credit():
    words = ["forecast", "fetch", "ecmwf", "--area", "-5,-2,3,8", "--hours", "3"]
    document = json.loads(CliRunner().invoke(app.commands(), [*words, "--json"]).stdout)
    assert (document["forecast"]["bounds"], [document["name"]]) == ([-5, -2, 3, 8], stored())
    report = CliRunner().invoke(app.commands(), words).stdout
    assert document["path"] in report
    assert "CC BY 4.0" in report


def test_each_source_of_a_forecast_is_credited_once():
    assert credit_for("ECMWF + NOAA NCEP") == f"{PROVIDERS['ecmwf'].credit} {PROVIDERS['gfs-wave'].credit}"
    assert credit_for("DWD") is None
