"""Route files: the real ones against a reading by regular expressions, and made ones for each fault."""

import io
import random
import re
import zipfile

import pytest

from routing.errors import InputError
from routing.geo import route_bundles, route_files, xml_files
from routing.geo.route_files import SeveralRoutesError, read_route

POINTS = '<rtept lat="59.5" lon="5.25"><name>Kvitsøy</name></rtept>\n<rtept lat="-1e-3" lon=" 350 "/>'
MARK = '<wpt lat="1" lon="2"/>'
READ = [("Kvitsøy", 59.5, 5.25), ("", -0.001, -10.0)]
RTZ = """<r:route xmlns:r="http://www.cirm.org/RTZ/1/1"><r:routeInfo routeName="{}"/><r:waypoints>
<r:waypoint name="Kvitsøy"><r:position lat="59.5" lon="5.25"/></r:waypoint>
<r:waypoint><r:position lat="-0.001" lon="-10"/></r:waypoint></r:waypoints></r:route>"""


def gpx(body=f"<rte><name>Out</name>{POINTS}</rte>", head="", encoding="utf-8"):
    return f'{head}<gpx xmlns="http://www.topografix.com/GPX/1/1">{body}</gpx>'.encode(encoding)


def rtz(name):
    return RTZ.format(name).encode()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return packed.getvalue()


def rows(content, choice=None):
    return [(p.name, p.lat, p.lon) for p in read_route(content, "file.rtz", choice).waypoints]


def declaring(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n'


@pytest.mark.parametrize(
    ("file", "member", "choice", "name"),
    [
        ("rtz/NCA_Stavanger_Feistein_In_20250731.rtz", None, None, "NCA_Stavanger_Feistein_In_20250801"),
        ("rtz/NCA_Bergen_Fedjeosen_In_20250731.rtz", None, None, "NCA_Bergen_Fedjeosen_In_20250801"),
        ("rtz/nca_stavanger_bundle_is_a_zip.rtz", 0, "feistein", "NCA_Stavanger_Feistein_In_20250801"),
        ("rtz/nca_stavanger_bundle_is_a_zip.rtz", 1, "2", "NCA_Stavanger_Skudefjorden_In_20250801"),
        ("rtz/RTZ1.0MandatoryElementsAndAttributes.rtz", None, None, "RTZ1.0MandatoryElementsAndAttributes"),
        (
            "rtz/RTZ1.1AllOptionalElementsAndAttributes.rtz",
            None,
            None,
            "RTZ1.1AllOptionalElementsAndAttributes",
        ),
        (
            "rtz/RTZ1.2AllOptionalElementsAndAttributes.rtz",
            None,
            None,
            "RTZ1.2AllOptionalElementsAndAttributes",
        ),
        ("rtz/rtzp_with_attachments.rtzp", 0, None, "rtzp_with_attachments"),
        ("gpx/opencpn_route.gpx", None, None, "foo"),
        ("gpx/opencpn_weather_route_baltic.gpx", None, None, "WXRoute_06-06-26_14-00_dfgdfg_goteborg"),
    ],
)
def test_real_files_read_as_written(shared, file, member, choice, name):
    content = plain = (shared / "data" / file).read_bytes()
    if member is not None:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            plain = archive.read(archive.namelist()[member])
    written = []
    for _, point in re.findall(r"<(waypoint|rtept) (.*?)</\1>", plain.decode(), re.DOTALL):
        named = re.match(r'[^>]*name="(.*?)"', point) or re.search("<name>(.*?)<", point)
        position = (float(re.search(f'{key}="(.*?)"', point)[1]) for key in ("lat", "lon"))
        written.append((named[1].strip() if named else "", *position))
    assert len(written) > 1
    assert rows(content, choice) == written
    assert read_route(content, "no-suffix", choice).name == name


@pytest.mark.parametrize(
    ("head", "encoding"),
    [
        *((declaring(name), name) for name in ("utf-16", "utf-32", "utf-16-be", "windows-1252", "cp850")),
        *((declaring(name), name) for name in ("ISO-8859-1", "gb18030", "cp500", "utf-7")),
        *(("", name) for name in ("utf-8-sig", "utf-16-le", "utf-32-be")),
        (declaring("utf-8"), "utf-16"),  # saved again by an editor
        (declaring("utf-16"), "utf-8"),  # written through a .NET string
        ("\r\n " + declaring("latin1"), "latin1"),
    ],
)
def test_any_encoding_that_is_marked_or_declared(head, encoding):
    assert rows(gpx(head=head, encoding=encoding)) == READ


def test_gpx_gives_routes_else_tracks_else_waypoints():
    marks = '<wpt lat="1" lon="2"><x:name xmlns:x="other">no</x:name></wpt>'
    track = '<trk><trkseg><trkpt lat="3" lon="4"/></trkseg><trkseg><trkpt lat="5" lon="6"/></trkseg></trk>'
    assert rows(gpx(f"{marks}{track}<rte>{POINTS}</rte>")) == READ
    assert rows(gpx(f"{marks}<rte/>{track}")) == [("", 3, 4), ("", 5, 6)]
    assert rows(gpx(marks)) == [("", 1, 2)]
    assert read_route(gpx(track), "Monday.gpx").name == "Monday"


def test_attachments_are_passed_over_and_routes_found_by_content():
    others = {"__MACOSX/._a.rtz": b"\0\5", "notes.xml": b"<notes><route/></notes>", "folder/": b""}
    assert rows(zipped(others | {"folder/a.xml": rtz("A")})) == READ
    assert rows(zipped({"a.RTZP": zipped({"a.rtz": rtz("A")})})) == READ


def test_one_of_several_routes_is_never_picked_unasked():
    names = ["In 2025", "In 2025 north", "Out 4"]
    bundle = zipped({f"{number}.rtz": rtz(name) for number, name in enumerate(names)})
    assert [read_route(bundle, "b", choice).name for choice in ("in 2025", "2", "OUT")] == names
    for choice, cause in [(None, "holds 3 routes"), ("In", "fits 2"), ("4", "fits none"), (" ", "holds 3")]:
        with pytest.raises(SeveralRoutesError, match=f"{cause}.*3 'Out 4'. Choose one") as refusal:
            read_route(bundle, "b", choice)
        assert refusal.value.names == names
    with pytest.raises(SeveralRoutesError):
        rows(gpx(f"<rte>{POINTS}</rte>" * 2))
    with pytest.raises(SeveralRoutesError, match="fits none"):
        rows(gpx(), "Home")


FAULTS = {
    "is empty": b" \n",
    "web page": b"<!DOCTYPE html><html><p>404",
    "not an RTZ, RTZP or GPX": b"GRIB\xff\xfe",
    "holds a 'kml'": b"<kml/>",
    "no waypoints": gpx("<rte/>"),
    "line 4 is not valid XML.*cut off": b"\n\n" + gpx()[:-8],
    "line 1 is not UTF-8": gpx(encoding="cp1252"),
    "encoding, klingon, is not known": gpx(head=declaring("klingon")),
    "encoding, punycode, is not known": gpx(head=declaring("punycode")),
    "encoding, zip, is not known": gpx(head=declaring("zip")),
    "DOCTYPE": gpx("&a;", '<!DOCTYPE gpx [<!ENTITY a "text">]>'),
    "may define entities": gpx("&a;", '<!DOCTYPE gpx [<!ENTITY a SYSTEM "absent.txt">]>', "utf-16"),
    "waypoint 1, 'Kvitsøy': 95.5 is not a latitude": gpx().replace(b"59.5", b"95.5"),
    "'NaN' is not a latitude": gpx().replace(b"59.5", b"NaN"),
    "inf is not a longitude": gpx().replace(b"5.25", b"1e999"),
    "a.rtz in file.rtz: .*latitude is missing": zipped({"a.rtz": rtz("A").replace(b"r:position", b"r:x")}),
    "damaged or cut off": zipped({"a.rtz": rtz("A")})[:-30],
    "holds no RTZ or GPX": zipped({"a.txt": b"hello"}),
    "another method": zipped({"a.rtz": rtz("A")}, zipfile.ZIP_BZIP2),
    "ZIPs within ZIPs": zipped({"a.rtzp": zipped({"a.rtzp": zipped({"a.rtz": rtz("A")})})}),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_faulty_file_is_told_by_its_cause(cause):
    with pytest.raises(InputError, match=cause):
        rows(FAULTS[cause])


@pytest.mark.parametrize(
    ("limit", "of_size", "cause"),
    [
        (route_files.MAX_BYTES, lambda n: gpx().ljust(n), "at most 20 MB"),
        (route_bundles.MAX_UNPACKED_BYTES, lambda n: zipped({"a.gpx": gpx().ljust(n)}), "unpacks to more"),
        (
            route_bundles.MAX_MEMBERS,
            lambda n: zipped({"a.gpx": gpx()} | dict.fromkeys(map(str, range(n - 1)), b"")),
            "1,000 files",
        ),
        (xml_files.MAX_DEPTH, lambda n: gpx("<a>" * (n - 1) + "</a>" * (n - 1) + MARK), "40 deep"),
        (1000, lambda n: gpx(MARK + "<a" + "".join(f' a{k}=""' for k in range(n)) + "/>"), "attributes"),
        (300, lambda n: gpx(f'{MARK}<a xmlns:x="{"u" * n}"/>'), "namespace"),
        (route_files.MAX_WAYPOINTS, lambda n: gpx(MARK * n), "at most 50,000"),
    ],
)
def test_a_file_at_a_limit_is_read_and_one_past_it_refused(limit, of_size, cause):
    assert rows(of_size(limit))
    with pytest.raises(InputError, match=cause):
        rows(of_size(limit + 1))


def test_the_files_of_a_zip_share_the_limit_on_elements(monkeypatch):
    monkeypatch.setattr(xml_files, "MAX_ELEMENTS", 10)
    assert rows(zipped({"a.rtz": rtz("A")})) == READ
    with pytest.raises(InputError, match="XML elements"):
        rows(zipped({"a.rtz": rtz("A"), "b.rtz": rtz("B")}), "A")


def mutated(content, rng):
    for _ in range(rng.randint(1, 3)):
        at, other = (rng.randrange(len(content) + 1) for _ in range(2))
        new = rng.choice([b"", rng.randbytes(1), content[other : other + 20], b"\xff" * 4, b"-", b"&", b"9"])
        content = content[:at] + new + content[at + rng.choice([0, 1, len(new), len(new), 30]) :]
    return content


@pytest.mark.parametrize("seed", range(3))
def test_a_damaged_file_gives_positions_or_a_message(seed):
    rng, outcomes = random.Random(seed), set()
    packed = zipped({"a.rtz": rtz("A"), "b.txt": b"note"})
    for content in (gpx(head=declaring("utf-8")), gpx(encoding="utf-16"), rtz("A"), packed) * 500:
        try:
            found = rows(mutated(content, rng))
        except InputError as error:
            outcomes.add("file.rtz: " in str(error) and "refused")
            continue
        outcomes.add("read")
        assert all(abs(lat) <= 90 and abs(lon) <= 180 for _, lat, lon in found)
        assert content is not packed or found == READ  # its checksum guards it
    assert outcomes == {"read", "refused"}
