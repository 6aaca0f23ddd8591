"""NOAA's GFS-Wave and GEFS-Wave, through the NOMADS grib filter, which picks the fields and the area."""

from collections.abc import Iterator
from datetime import datetime
from urllib.parse import urlencode

from routing.weather.providers.areas import whole_degrees
from routing.weather.providers.messages import as_member, split
from routing.weather.providers.provider import DEFAULT_MEMBERS, Order, Provider
from routing.weather.providers.runs import fetch_newest, recent_runs, steps_to
from routing.weather.providers.web import NotPublishedError, Service, Web

SERVICE = Service(
    name="NOAA",
    credit="Based on data from NOAA/NCEP (public domain). This is not an official NOAA product.",
    address="https://nomads.ncep.noaa.gov",
    variable="SEAWARD_NOAA_URL",
    pause_s=10.0,
    too_early=b"request for future data",
    limit_status=302,
)
_FIELDS = ("HTSGW", "PERPW", "DIRPW", "UGRD", "VGRD")
_MOST_HOURS = 384


def _fetch_gfs(web: Web, order: Order) -> str:
    def download(run: datetime, step: int) -> Iterator[bytes]:
        file = f"gfswave.t{run:%H}z.global.0p25.f{step:03}.grib2"
        yield _filtered(web, order, "filter_gfswave.pl", f"/gfs.{run:%Y%m%d/%H}/wave/gridded", file)

    return fetch_newest(web, order, recent_runs(4), steps_to(order.hours, 3, _MOST_HOURS), download, 1)


def _fetch_gefs(web: Web, order: Order) -> str:
    def download(run: datetime, step: int) -> Iterator[bytes]:
        folder = f"/gefs.{run:%Y%m%d/%H}/wave/gridded"
        for member in reversed(range(order.members)):
            file = f"gefs.wave.t{run:%H}z.{'p' if member else 'c'}{member:02}.global.0p25.f{step:03}.grib2"
            yield _filtered(web, order, "filter_gefs_wave_0p25.pl", folder, file, member)

    return fetch_newest(web, order, recent_runs(5), steps_to(order.hours, 6, 0), download, order.members)


def _filtered(
    web: Web, order: Order, script: str, folder: str, file: str, member: int | None = None
) -> bytes:
    query: dict[str, object] = {"dir": folder, "file": file, "all_lev": "on"}
    query |= {f"var_{field}": "on" for field in _FIELDS}
    if area := whole_degrees(order.area):
        query |= {"subregion": "", "leftlon": area.west, "rightlon": area.east}
        query |= {"toplat": area.north, "bottomlat": area.south}

    def read(body: bytes) -> bytes:
        # The filter may tell of a missing file in a page with status 200, and a file may be half written.
        if b"file is not present" in body[:4096].lower() or len(fields := split(body)) < len(_FIELDS):
            raise NotPublishedError
        return body if member is None else b"".join(as_member(field, member) for field in fields)

    return web.get(f"{web.address}/cgi-bin/{script}?{urlencode(query)}", read).read


GFS_WAVE = Provider(
    "NOAA GFS-Wave",
    "Global, 0.25°, to 16 days. Five days of the North Sea are under 1 MB, in 7 minutes at NOAA's pace.",
    SERVICE,
    _fetch_gfs,
    _MOST_HOURS,
)
GEFS_WAVE = Provider(
    "NOAA GEFS-Wave",
    f"Global, 0.25°, to 16 days, {DEFAULT_MEMBERS} of 31 members. "
    "Five days of the North Sea are a few MB, but take 40 minutes at NOAA's pace.",
    SERVICE,
    _fetch_gefs,
    _MOST_HOURS,
    most_members=31,
)
