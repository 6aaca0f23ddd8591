"""MET Norway, ECMWF and NOMADS on a loopback port, as docs/fetching.md describes them, with faults on order.

Import the `services` fixture into a test module. It points the product at the server by environment
variables, which a dashboard that is started afterwards inherits.
"""

import json
import re
import threading
import time
from datetime import UTC, datetime, timedelta
from email.utils import formatdate
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

import eccodes
import numpy as np
import pytest

from routing.weather.files import library_lock

PAGE = b"<!DOCTYPE html><html><body>Sorry, something went wrong.</body></html>"
REGIONS = {"n-northsea": (58.5, -2, 62, 6), "west_norway": (58, 4.5, 63, 7), "scandinavia": (54, -2, 72, 32)}
"""Only the first has its real outline."""
GLOBE = (-90, -180, 90, 179)
# Each field's WMO discipline, category and number, and its value where that is the same everywhere.
ECMWF_WAVES = {"swh": (10, 0, 3), "mwp": (10, 0, 15), "pp1d": (10, 0, 34), "mwd": (10, 0, 14)}
ECMWF_AIR = {"10u": (0, 2, 2), "msl": (0, 3, 1), "10v": (0, 2, 3)}
NOAA = {"WIND": (0, 2, 1), "UGRD": (0, 2, 2), "VGRD": (0, 2, 3), "HTSGW": (10, 0, 3)}
NOAA |= {"PERPW": (10, 0, 11), "DIRPW": (10, 0, 10), "WVHGT": (10, 0, 5)}
VALUES = {(10, 0, 34): 9, (10, 0, 11): 9, (10, 0, 14): 250, (10, 0, 10): 250, (0, 2, 2): 7, (0, 2, 3): 3}
METNO = {"waves": {100: None, 107: 70}, "weather": {33: 7, 34: 3}, "current": {49: 0.2, 50: 0.1}}
METNO_LEVELS = {"waves": (105, 0), "weather": (105, 10), "current": (160, 3)}
"""The type of level, above ground or below the sea, and its metres."""


def hs_m(lat, lon, step, member=0):
    """The wave height that every service forecasts."""
    return 2 + np.cos(np.radians(lat)) + np.sin(np.radians(lon)) + step / 100 + member / 10


def message(sample, keys, box, spacing, value, step, member=0):
    south, west, north, east = box
    lat, lon = np.arange(north, south - 1e-6, -spacing), np.arange(west, east + 1e-6, spacing)
    values = hs_m(lat[:, None], lon, step, member) if value is None else np.full((len(lat), len(lon)), value)
    grid = {
        "Ni": len(lon),
        "Nj": len(lat),
        "latitudeOfFirstGridPointInDegrees": float(lat[0]),
        "latitudeOfLastGridPointInDegrees": float(lat[-1]),
        "longitudeOfFirstGridPointInDegrees": float(lon[0] % 360),
        "longitudeOfLastGridPointInDegrees": float(lon[-1] % 360),
        "iDirectionIncrementInDegrees": float(spacing),
        "jDirectionIncrementInDegrees": float(spacing),
        "bitsPerValue": 12,
    }
    with library_lock:
        handle = eccodes.codes_grib_new_from_samples(sample)
        for key, setting in (keys | grid).items():
            eccodes.codes_set(handle, key, setting)
        eccodes.codes_set_values(handle, values.ravel().astype(float))
        written = eccodes.codes_get_message(handle)
        eccodes.codes_release(handle)
    return written


def dated(run):
    return {"dataDate": int(f"{run:%Y%m%d}"), "dataTime": run.hour * 100}


@cache
def grib2(centre, code, run, step, member, box):
    keys = {"centre": centre, "tablesVersion": 30, **dated(run)}
    if member is not None:
        keys |= {"productDefinitionTemplateNumber": 1, "perturbationNumber": member}
    keys |= dict(zip(("discipline", "parameterCategory", "parameterNumber"), code, strict=True))
    keys |= {"forecastTime": step, "typeOfFirstFixedSurface": 1}
    if centre == 98 and code[:2] == (0, 2):
        keys |= {"typeOfFirstFixedSurface": 103, "scaleFactorOfFirstFixedSurface": 0}
        keys |= {"scaledValueOfFirstFixedSurface": 10}
    value = None if code == (10, 0, 3) else VALUES.get(code, 1)
    return message("regular_ll_sfc_grib2", keys, box, 1, value, step, member or 0)


@cache
def metno_file(region, content, run):
    """Each message is stamped with its own time, as in the real files."""
    return b"".join(
        message(
            "regular_ll_sfc_grib1",
            {"centre": 88, "table2Version": 1, "indicatorOfParameter": number}
            | dict(zip(("indicatorOfTypeOfLevel", "level"), METNO_LEVELS[content], strict=True))
            | dated(run + timedelta(hours=step)),
            REGIONS[region],
            0.5,
            value,
            step,
        )
        for step in range(0, 73, 6)
        for number, value in METNO[content].items()
    )


class Request(NamedTuple):
    path: str
    headers: dict
    at_s: float


class Services(ThreadingHTTPServer):
    """`run` is the newest whole run. Paths that match `missing` are not published."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.address = f"http://127.0.0.1:{self.server_port}"
        old = datetime.now(UTC) - timedelta(hours=9)
        self.run = old.replace(hour=old.hour // 6 * 6, minute=0, second=0, microsecond=0)
        self.missing, self.expires_in_s, self.delay_s, self.members = "^$", 1800, 0, 10
        self.requests, self.faults, self.closing = [], [], threading.Event()

    def fail(self, pattern, fault, times=1, **headers):
        """Spoil the next answers to matching paths: with a status, other bytes, or a named fault."""
        self.faults += [(pattern, fault, {k.replace("_", "-"): v for k, v in headers.items()})] * times

    def asked(self, pattern=""):
        return [request for request in self.requests if re.search(pattern, request.path)]

    def handle_error(self, request, client_address):
        """A client that cancels hangs up; any other error shows as a failed fetch."""

    def answer(self, address, headers):
        url = urlsplit(address)
        query = dict(parse_qsl(url.query, keep_blank_values=True))
        if re.search(self.missing, address):
            return 404, {}, PAGE
        service = {"metno": self.metno, "ecmwf": self.ecmwf, "cgi-bin": self.nomads}[url.path.split("/")[1]]
        return service(url.path, query, headers)

    def has(self, day, hour):
        run = datetime.strptime(f"{day}{hour}Z", "%Y%m%d%H%z")
        return run if run <= self.run and run.hour % 6 == 0 else None

    def metno(self, path, query, headers):
        if headers.get("User-Agent", "python").startswith("python"):
            return 403, {}, PAGE
        modified = formatdate(self.run.timestamp(), usegmt=True)
        caching = {
            "Last-Modified": modified,
            "Expires": formatdate(time.time() + self.expires_in_s, usegmt=True),
        }
        if headers.get("If-Modified-Since") == modified:
            return 304, caching, b""
        if path == "/metno/locations":
            features = [
                {
                    "type": "Feature",
                    "id": name,
                    "properties": {"name": name.upper(), "collection": list(METNO)},
                    "geometry": {
                        "type": "Polygon",
                        "coordinates": [[[w, s], [e, s], [e, n], [w, n], [w, s]]],
                    },
                }
                for name, (s, w, n, e) in REGIONS.items()
            ]
            return 200, caching, json.dumps({"type": "FeatureCollection", "features": features}).encode()
        if query.get("area") not in REGIONS or query.get("content") not in METNO:
            return 400, {}, PAGE
        return 200, caching, metno_file(query["area"], query["content"], self.run)

    def ecmwf(self, path, _query, headers):
        found = re.fullmatch(
            r"/ecmwf/(\d{8})/(\d\d)z/ifs/0p25/(\w+)/\1\2[0]{4}-(\d+)h-\3-(fc|ef)\.(index|grib2)", path
        )
        run = found and self.has(found[1], found[2])
        if not run:
            return 404, {}, PAGE
        stream, step, kind, suffix = found[3], int(found[4]), found[5], found[6]
        streams = {"fc": ("wave", "oper"), "ef": ("waef", "enfo")}[kind]
        if (
            stream not in streams
            or step % (3 if step <= 144 else 6)
            or step > (144 if run.hour % 12 else 360)
        ):
            return 404, {}, PAGE
        body, index = b"", []
        for name, code in (ECMWF_WAVES if stream == streams[0] else ECMWF_AIR).items():
            for member in [None] if kind == "fc" else range(self.members, 0, -1):
                field = grib2(98, code, run, step, member, GLOBE)
                line = {"type": "pf", "number": str(member)} if member else {"type": "fc"}
                index.append(
                    line | {"step": str(step), "param": name, "_offset": len(body), "_length": len(field)}
                )
                body += field
        if suffix == "index":
            return 200, {}, "".join(json.dumps(line) + "\n" for line in index).encode()
        if wanted := re.fullmatch(r"bytes=(\d+)-(\d+)", headers.get("Range", "")):
            part = {"Content-Range": f"bytes {wanted[1]}-{wanted[2]}/{len(body)}"}
            return 206, part, body[int(wanted[1]) : int(wanted[2]) + 1]
        return 200, {}, body

    def nomads(self, path, query, _headers):
        folder, file = {
            "/cgi-bin/filter_gfswave.pl": ("gfs", r"gfswave\.t\2z()"),
            "/cgi-bin/filter_gefs_wave_0p25.pl": ("gefs", r"gefs\.wave\.t\2z\.(c00|p0[1-9]|p[12]\d|p30)"),
        }[path]
        found = re.fullmatch(
            rf"/{folder}\.(\d{{8}})/(\d\d)/wave/gridded/{file}\.global\.0p25\.f(\d{{3}})\.grib2",
            f"{query['dir']}/{query['file']}",
        )
        if not found:
            return 404, {}, b"<html>Data file is not present</html>"
        if not (run := self.has(found[1], found[2])):
            return 403, {}, b"<html><title>Request for Future Data</title></html>"
        edges = ("bottomlat", "leftlon", "toplat", "rightlon")
        box = tuple(float(query[edge]) for edge in edges) if "subregion" in query else GLOBE
        member = int(found[3][1:]) if found[3] else None
        codes = [code for name, code in NOAA.items() if query.get(f"var_{name}") == "on"]
        return 200, {}, b"".join(grib2(7, code, run, int(found[4]), member, box) for code in codes)


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        server = self.server
        server.requests.append(Request(self.path, dict(self.headers), time.monotonic()))
        server.closing.wait(server.delay_s)
        status, headers, body = server.answer(self.path, self.headers)
        fault = next((fault for fault in server.faults if re.search(fault[0], self.path)), None)
        if fault and status < 300:
            server.faults.remove(fault)
            self.spoil(fault[1], status, headers | fault[2], body)
        else:
            self.send(status, headers, body)

    def spoil(self, fault, status, headers, body):
        match fault:
            case int():
                self.send(fault, headers, body if fault < 300 else PAGE)
            case bytes():
                self.send(status, headers, fault)
            case "cut":  # the connection breaks in the middle
                self.send(status, headers | {"Content-Length": len(body)}, body[: len(body) // 2])
                self.close_connection = True
            case "short":  # a proxy passes on a cut-off body as if it were whole
                self.send(status, headers, body[:-50])
            case "silence":
                self.server.closing.wait(30)
                self.close_connection = True
            case "hang up":
                self.close_connection = True

    def send(self, status, headers, body):
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def services(monkeypatch):
    with Services() as server:
        monkeypatch.setenv("SEAWARD_METNO_URL", f"{server.address}/metno")
        monkeypatch.setenv("SEAWARD_ECMWF_URL", f"{server.address}/ecmwf")
        monkeypatch.setenv("SEAWARD_NOAA_URL", server.address)
        monkeypatch.setenv("no_proxy", "127.0.0.1,localhost")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()
