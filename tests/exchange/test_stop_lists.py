"""Installation lists as people save them."""

import csv
import json
import random

import pytest
from pyproj import Transformer

from routing.errors import InputError
from routing.exchange.stop_lists import MAX_BYTES, MAX_ROWS, read_stop_list
from routing.supply.scenario import Stop
from tests.test_sheets import as_csv, workbook

GJOA = {"name": "Gjøa", "lat": 61.51, "lon": -3.755}
ED50 = Transformer.from_pipeline("EPSG:1311")


def read(content):
    return read_stop_list(content.encode() if isinstance(content, str) else content, "f")


def geojson(*features, **more):
    shaped = [
        {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": numbers}}
        for properties, kind, numbers in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": shaped, **more})


@pytest.mark.parametrize(
    "text",
    [
        "LONGITUDE,Field,Facility name,latitude\n-3.755,X,Gjøa,61.51",
        "Våre rigger, 2026\n\nNavn;Breddegrad;Lengdegrad\n;;\nGjøa;61,51;-3,755",
        "Installation,Lat (°N),Long (°W)\nGjøa,61.51,3.755",
        "Name,Latitude (deg),Longitude (decimal degrees)\nGjøa,61.51,-3.755",
        "Name,Lat (deg min),Lon (deg min)\nGjøa,61 30.6,-3 45.3",
        "Innretning;Nord;Øst\nGjøa;61,51;-3,755",
        "Navn;Posisjon N;Posisjon Ø\nGjøa;61,51;-3,755",
        "Name;Position (WGS84)\nGjøa;61°30'36\"N 003°45'18\"W",
        "Name;Position (lat, lon)\nGjøa;61.51, -3.755",
        "Name;Coordinates (lon, lat)\nGjøa;-3.755, 61.51",
        "Name,Location\nGjøa,61 30.6 N 3 45.3 W",
        "Location,Y,X\nGjøa,61.51,-3.755",
        "WKT,name\nSRID=4326;POINT Z (-3.755 61.51 0),Gjøa",
        "name,lat_deg,lat_min,lat_sec,N/S,lon_deg,lon_min,lon_sec,E/W\nGjøa,61,30,36,N,3,45,18,W",
        "name,latdeg,latmin,londeg,lonmin\nGjøa,61,30.6,-3,45.3",
        "name,lat,lon\nGjøa,61.51,-3.755\nTotal,364.8,17.2",
        "name,lat d,lat m,lat s,lon d,lon m,lon s\nGjøa,61,30,36,-3,45,18",
        "name,N/S,Lat,Min,E/W,Lon,Min\nGjøa,N,61,30.6,W,3,45.3",
        "name,Lat,N/S,Lon,E/W\nGjøa,61.51,N,3.755,W",
        "Navn;NS grader;NS minutter;ØV grader;ØV minutter;ØV kode\nGjøa;61;30,6;3;45,3;V",
        "Name,Latitude,,,Longitude,,\n,°,',N/S,°,',E/W\nGjøa,61,30.6,N,3,45.3,W",
        "Name,Position,\n,Lat,Lon\nGjøa,61.51,-3.755",
        "Name,Lat DMS,Lon DMS,Lat DD,Lon DD\nGjøa,61 30 36 N,3 45 18 W,61.51,-3.755",
        "Name,Lat ED50,Lon ED50,Lat WGS84,Lon WGS84\nGjøa,61.5105,-3.753,61.51,-3.755",
        "Name,Easting,Northing,Lat,Lon,Lengde (m)\nGjøa,459800,6819700,61.51,-3.755,110",
        "Gjøa\t61,51\t-3,755",
        "Gjøa\t61.51, -3.755\tour best",
        "\tGjøa\t61 30.6 N\t3 45.3 W\t4\r\n",
        "Gjøa\tW 3 45.3\tN 61 30.6",
        "Gjøa\t61\t30,6\tN\t3\t45,3\tW",
        "Gjøa\tN\t61\t30,6\tW\t3\t45,3",
        geojson(({"NAVN": "Gjøa", "lat": 0}, "Point", [-3.755, 61.51, 30])),
        geojson(({"name": "Gjøa"}, "MultiPoint", [[-3.755, 61.51]])),
        json.dumps([GJOA | {"name": "\x1b[32mGjøa\0"}]),
    ],
)
def test_each_way_to_lay_out_a_list_gives_the_same_stop(text):
    assert read(text).stops == [GJOA]


@pytest.mark.parametrize(
    ("headings", "cells", "key", "value"),
    [
        ("Liggetid (t)", "4,5", "service_h", 4.5),
        ("Service (min)\n;-;-;min", "90", "service_h", 1.5),
        ("Service hours", "4:30", "service_h", 4.5),
        ("Service time [min]", "90", "service_h", 1.5),
        ("Åpningstider", "kl. 7-19", "open", "07:00-19:00"),
        ("Opening hours", "06.00–11.00, 22:00 to 02:00", "open", ["06:00-11:00", "22:00-02:00"]),
        ("open", "24/7", "open", "always"),
        ("Opens;Closes", "07:00:00;19:00:00", "open", "07:00-19:00"),
        ("Max Hs", "10 ft", "hs_limit_m", 3.048),
        ("Vindgrense (m/s)", "18,52", "wind_limit_kn", 36),
        ("Earliest;Latest", "2.1.2026 06:00;2026-01-03", "window", ["2026-01-02 06:00", "2026-01-03"]),
        ("Etter", "Troll A, Brage", "after", ["Troll A", "Brage"]),
        ("Skip cost (NOK)", "1.200.000,50", "skip_cost", 1_200_000.5),
        ("Deliver (m²)", "1\xa0200", "deliver_m2", 1200),
    ],
)
def test_a_stops_other_keys(headings, cells, key, value):
    assert read(f"name;lat;lon;{headings}\nGjøa;61,51;-3,755;{cells}").stops == [GJOA | {key: value}]


def test_every_key_of_a_stop_is_a_heading_and_the_json_reads_back():
    stop = GJOA | {"service_h": 3, "open": ["06:00-11:00", "22:00-02:00"], "hs_limit_m": 3.5, "after": ["A"]}
    stop |= {"wind_limit_kn": 40, "window": ["2026-01-12T06:00Z", "2026-01-13T06:00+01:00"]}
    stop |= {"skip_cost": 9000, "deliver_m2": 112.125, "pickup_m2": 0}
    assert stop.keys() == Stop.model_fields.keys()
    assert read(json.dumps([stop])).stops == [stop]


def test_all_that_is_left_out_or_changed_is_noted():
    rows = ["name,lat,lon,owner", "Å,60,2,us", "B,,", ",61,2", "name,lat,lon", "Å,60,2", "Å,61,3", "C,0,0"]
    found = read("\n".join(rows).replace("Å", "Åsgard").encode("cp1252"))
    assert [stop["name"] for stop in found.stops] == ["Åsgard", "Åsgard (2)"]
    assert found.notes == [
        "Row 3 ('B') is left out: it has no position.",
        "Row 4 is left out: it has no name.",
        "Row 5 ('name') is left out: it repeats the headings.",
        "Row 6 ('Åsgard') is left out: it repeats row 2.",
        "Row 7 is named 'Åsgard (2)', as row 2 has its name.",
        "Row 8 ('C') is left out: its position is 0, 0, which stands for none.",
        "Columns ignored: D (owner).",
        "The text is not Unicode, and was read as Windows-1252. "
        "If 'Åsgard' is misspelt, save it as CSV UTF-8.",
    ]


def test_a_workbooks_list_is_found_behind_its_cover_sheet():
    found = read(workbook(Cover=[["Rigs", 2026]], Rigs=[[], [None, *GJOA], [None, *GJOA.values()]]))
    assert (found.stops, found.notes) == ([GJOA], ["Sheet 'Rigs' is read, and not 'Cover'."])


def test_features_that_are_not_points_are_noted():
    found = read(
        geojson(({"name": "Pipe"}, "LineString", []), (GJOA, "Point", [2, 60]), (None, "Point", [2, 61]))
    )
    assert found.notes[:2] == [
        "Feature 1 ('Pipe') is left out: it is not a single point.",
        "Feature 3 is left out: it has no name.",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "name,lat,lon\nA,60,2\nB,60 61 N,2\nC,x,2",
            r"row 3, column B \(lat\): .*60 or more.* Check row 4 too",
        ),
        ("name,lat,lon\nA,2 E,60 N", "row 2, column B .*swapped"),
        ("name,lat,lon\nA,60,", "row 2, column C .*longitude is missing"),
        ("name,lat,lon\nA,60,5,2,5", "row 2, column D: .*decimal commas"),
        ("name,lat,,lon,\nA,60,30,2,15", "row 2, column C: .*no heading"),
        ("name,lat deg,lat min,lat sec,lon\nA,60,,30,2", "row 2, columns B .*then minutes"),
        ("name,lat,lon,position\nA,60,2,61 N 2 E", "row 2, columns B .* and D .*different latitudes"),
        ("name,lat,lon,half\nA,60,2,W", "row 2, column D .*may be a hemisphere"),
        ("name,lat,lon (W)\nA,60,-2", "row 2, column C .*minus"),
        ("name,position\nA,60 30 2", "row 2, column B .*several ways"),
        ("name,northing,easting\nA,6819700,459800", "row 2, column B .*UTM"),
        ("name,lat,lon,datum\nA,60,2,NAD27", "row 2, column D .*not a known datum"),
        ("name,lat,lon,wind limit\nA,60,2,20", "row 2, column D .*knots or m/s"),
        ("name;lat;lon;skip cost\nA;60;2;1,500", "row 2, column D .*decimals or thousands"),
        ("name,lat,lon,service\nA,60,2,-1", "row 2, column D .*greater than or equal to 0"),
        ("name,lat,lon,opens,closes\nA,60,2,07:00,", "row 2, column D .*both start and end"),
        ("name,lat,lon,earliest,latest\nA,60,2,01/02/2026,03/02/2026", "row 2, columns D .*not a date"),
        ("name,navn,lat,lon\nA,B,60,2", "row 1, columns A .* and B .*keep one"),
        ("lat,lon\n60,2", "row 1: .*call it Name"),
        ("name,lat,depth\nA,60,2", "row 1: .*names the longitude"),
        ("name,lat,lon\nA,,", "no installation. Row 2"),
        ("A\t60\t30\t2\t15", "row 1, columns B and C and D: .*several ways"),
        ("A,60,5,2", "row 1, .*several ways"),
        ("A\t60.5\t2.5\nB\t60.5\teast", "row 2, column C: .*not a longitude"),
        ("Troll A 60.6 3.7", "row 1: .*put tabs"),
        (geojson(({"name": "A"}, "Point", [2, 95])), "feature 1, property 'geometry': .*not a latitude"),
        (geojson((GJOA, "Point", [2, 60]), crs={"properties": {"name": "EPSG:23031"}}), "Export it in WGS84"),
        (geojson((GJOA, "Point", [2, 60]))[:-9], "cut off"),
        ('{"type": "Point"}', "no GeoJSON features"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=f"^f: .*{message}"):
        read(text)


@pytest.mark.parametrize("heading", ["Lat (S)", "Lat (°S)", "Latitude south", "Sør"])
def test_a_heading_may_say_south(heading):
    assert read(f"name,{heading},lon\nA,20.5,115").stops[0]["lat"] == -20.5


def test_the_limits():
    rows = "".join(f"R{number},60,2\n" for number in range(MAX_ROWS + 1))
    for content, message in ((rows, "20,000 rows"), (" " * (MAX_BYTES + 1), "16 MB"), ("[" * 10**5, "nest")):
        with pytest.raises(InputError, match=message):
            read(content)


@pytest.mark.parametrize(
    "text",
    [
        "name,lat,lon,datum\nA,60,2,ED 50",
        "name,lat_ed50,lon_ed50\nA,60,2",
        "All positions in ED-50\nname,lat,lon\nA,60,2",
        "name,wkt\nA,SRID=4230;POINT(2 60)",
        geojson(
            ({"name": "A"}, "Point", [2, 60]), crs={"properties": {"name": "urn:ogc:def:crs:EPSG::4230"}}
        ),
    ],
)
def test_ed50_is_shifted_wherever_it_is_stated(text):
    found = read(text)
    assert (found.stops[0]["lat"], found.stops[0]["lon"]) == pytest.approx(ED50.transform(60, 2), abs=2e-6)
    assert found.notes == ["1 of 1 positions are shifted from ED50 to WGS84."]


@pytest.mark.parametrize(("name", "left_out"), [("npd_facility_fixed_2013", 23), ("npd_fclPoint_2013", 0)])
def test_the_norwegian_facility_tables_agree_with_proj(shared, name, left_out):
    folder = shared / "data" / "installations"
    found = read((folder / f"{name}.csv").read_bytes())
    assert (len(found.stops), sum("left out" in note for note in found.notes)) == (624, left_out)
    by_name = {stop["name"]: (stop["lat"], stop["lon"]) for stop in found.stops}
    for row in csv.DictReader((folder / "npd_fclPoint_2013.csv").read_text(encoding="utf-8").splitlines()):
        lon, lat = map(float, row["fclPointGeometryWKT"][6:-1].split())
        code = 1612 if lat >= 62 else 1311 if lat > 47.42 and lon < 10.86 else 1133
        expected = Transformer.from_pipeline(f"EPSG:{code}").transform(lat, lon)
        assert by_name[" ".join(row["fclName"].split())] == pytest.approx(expected, abs=1e-5), row["fclName"]


def drawn_list(draw):
    """Some stops, and a file of them in a random layout."""
    stops = [
        {
            "name": f"{draw.choice(['Gjøa', '15/12-C', 'A, B', '<b>'])} {number}",
            "service_h": draw.randrange(40) / 4,
        }
        | {
            "lat": draw.randrange(-8900, 8900) / 100,
            "lon": draw.randrange(1, 17900) / draw.choice([100, -100]),
        }
        for number in range(draw.randint(1, 5))
    ]
    mark, in_minutes = draw.choice(".,"), draw.randrange(2)

    def cell(key, value):
        if key in ("lat", "lon") and in_minutes:
            side = {"lat": "NS", "lon": "EW"}[key][value < 0]
            value = f"{int(abs(value))}°{abs(value) % 1 * 60:06.3f}'{side}"
        return str(value).replace(".", mark)

    headings = {"name": "Navn", "lat": "LATITUDE", "lon": "Long.", "service_h": "Service (h)"}
    keys = draw.sample([*headings], 4)
    rows = [*[["Rigs; north, 2026"], []][: draw.randrange(3)], [headings[key] for key in keys]]
    for stop in stops:
        rows += [[]] * draw.randrange(2) + [[cell(key, stop[key]) for key in keys]]
    if draw.random() < 0.1:
        return stops, workbook(Rigs=rows)
    text = as_csv(rows, delimiter=draw.choice(",;\t"))
    return stops, text.encode(draw.choice(["utf-8-sig", "utf-16", "cp1252", "cp850"]))


def test_any_list_reads_back():
    draw = random.Random(1)
    for _ in range(300):
        stops, content = drawn_list(draw)
        assert read(content).stops == stops, content


def test_a_damaged_list_gives_sound_stops_or_a_message():
    draw, outcomes = random.Random(2), set()
    seeds = [drawn_list(draw)[1] for _ in range(30)] + [geojson((GJOA, "Point", [2, 60])).encode()] * 5
    for _ in range(2000):
        content = bytearray(draw.choice(seeds))
        for _ in range(draw.randint(1, 4)):
            at = draw.randrange(len(content) + 1)
            content[at : at + draw.randrange(4)] = draw.choices(
                b'09,;."\n\t -NE[{\0\xff', k=draw.randrange(3)
            )
        try:
            stops = read(bytes(content)).stops
        except InputError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert len({Stop(**stop).name for stop in stops}) == len(stops)
    assert outcomes == {"read", "refused"}
