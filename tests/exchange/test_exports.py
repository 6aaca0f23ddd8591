"""Each format, read back by other programs' parsers."""

import csv
import io
import itertools
import json
import re
from datetime import datetime
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
import shapely
import xmlschema

import routing
from routing.exchange.exports import FORMATS, export, file_name
from tests.exchange import voyages
from tests.exchange.voyages import EVERY_KIND, SPHERE, coastal_run, oddly_named, pacific, passage, supply_run
from tests.supply.cases import even_sea, north, scenario

PLAIN_NAMES = ["=1+1", "<b>", 'A & "B", ]]>', "Bell rope", "7/11", "北海"]


def exported(result, suffix):
    return export(result, result.best, suffix)


def elements(result, suffix, tag):
    return ElementTree.fromstring(exported(result, suffix)).findall(f".//{{*}}{tag}")


def csv_rows(result):
    return list(csv.DictReader(io.StringIO(exported(result, ".csv").decode("utf-8-sig"))))


def workbook(result):
    return openpyxl.load_workbook(io.BytesIO(exported(result, ".xlsx")))


def features(result):
    return json.loads(exported(result, ".geojson"))["features"]


def words(result, plan, suffix):
    content = export(result, plan, suffix)
    if suffix != ".xlsx":
        return content.decode()
    return str(list(openpyxl.load_workbook(io.BytesIO(content))["Summary"].values))


class Page(HTMLParser):
    def __init__(self, result):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(exported(result, ".html").decode())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.texts.append(data)

    def drawn(self, kind):
        return [attributes for _, attributes in self.tags if attributes.get("class") == kind]

    def outlines(self, kind):
        (path,) = self.drawn(kind)
        parts = path["d"].replace("Z", "").split("M")[1:]
        return [np.array([point.split(",") for point in part.split()], float) for part in parts]


@pytest.mark.parametrize(("suffix", "schema"), [(".rtz", "rtz_1_2.xsd"), (".gpx", "gpx_1_1.xsd")])
def test_routes_are_valid_against_their_schemas(shared, suffix, schema):
    checker = xmlschema.XMLSchema(shared / "data" / "schemas" / schema)
    for case in EVERY_KIND:
        checker.validate(io.BytesIO(exported(case(), suffix)))


@pytest.mark.parametrize("case", EVERY_KIND)
def test_every_format_has_the_same_waypoints(case):
    result = case()
    found = [
        [(float(one.get("lon")), float(one.get("lat"))) for one in points]
        for points in (
            elements(result, ".rtz", "position"),
            elements(result, ".gpx", "rtept"),
            csv_rows(result),
        )
    ]
    found.append([tuple(one["geometry"]["coordinates"]) for one in features(result)[1:]])
    found.append([(row[4], row[3]) for row in list(workbook(result)["Schedule"].values)[1:]])
    assert all(one == found[0] for one in found)
    assert sum(
        bool(re.fullmatch(r"\d{3}°.*′[EW]", text)) for text in Page(result).texts if "." in text
    ) == len(found[0])


@pytest.mark.parametrize("case", [supply_run, coastal_run, pacific])
def test_sailing_the_rtz_schedule_meets_its_own_times_and_the_plans(case):
    result = case()
    points = [(float(one.get("lon")), float(one.get("lat"))) for one in elements(result, ".rtz", "position")]
    first, *others = elements(result, ".rtz", "scheduleElement")
    clock_s = datetime.fromisoformat(first.get("etd")).timestamp()
    assert clock_s == result.best.depart.timestamp()
    for start, end, element in zip(points, points[1:], others, strict=False):
        sailed_s = SPHERE.inv(*start, *end)[2] / 1852 / float(element.get("speed")) * 3600
        eta_s = datetime.fromisoformat(element.get("eta")).timestamp()
        assert eta_s - clock_s == pytest.approx(sailed_s, rel=1e-3)
        stay = re.findall(r"\d+", element.get("stay", "PT0H0M0S"))
        clock_s = eta_s + np.dot([*map(int, stay)], [3600, 60, 1])
        assert clock_s == datetime.fromisoformat(element.get("etd", element.get("eta"))).timestamp()
    assert clock_s == result.best.arrive.timestamp()


def test_the_tables_add_up_to_the_plan():
    result = supply_run()
    rows, best, book = csv_rows(result), result.best, workbook(result)
    fuel_t = sum(float(row[key] or 0) for row in rows for key in ("leg_fuel_t", "stay_fuel_t"))
    assert fuel_t == pytest.approx(best.fuel_t, abs=0.005)
    assert [float(row["leg_fuel_t"]) for row in rows[1:]] == pytest.approx(
        [leg.fuel_t for leg in best.legs], abs=0.002
    )
    assert rows[2]["service_start_utc"] == "2024-03-01T11:00:00Z"  # it opens at noon in Oslo
    assert rows[2]["leave_local"] == "2024-03-01 15:00:00"
    assert book.sheetnames == ["Summary", "Schedule", "Track"]
    assert dict(book["Summary"].values)["cost"] == pytest.approx(best.cost, abs=0.001)
    assert [row[:2] for row in list(book["Track"].values)[1:]] == [
        (row.time.replace(tzinfo=None), row.lat) for row in best.track
    ]


def test_without_a_forecast_no_wave_height_is_claimed():
    assert {row["highest_hs_m"] for row in csv_rows(supply_run())} == {""}
    assert {row[-1] for row in workbook(supply_run())["Track"].values} == {"hs_m", None}


@pytest.mark.parametrize(
    ("corners", "parts"),
    [
        ([(10, 179), (11, -179)], 2),
        ([(11, -179), (10, 179), (9, -179)], 3),
        ([(1, 179), (0.5, 180), (0, -179)], 2),
        ([(1, 179), (0.5, -180), (0, 179)], 1),
        ([(56, -1), (56, 1)], 1),
    ],
)
def test_geojson_is_cut_at_the_date_line_and_nowhere_else(corners, parts):
    result = passage(*corners)
    track = shapely.geometry.shape(features(result)[0]["geometry"])
    lines = [shapely.get_coordinates(line) for line in shapely.get_parts(track)]
    assert len(lines) == parts
    assert all(np.abs(line[:, 0]).max() <= 180 and np.ptp(line[:, 0]) < 3 for line in lines)
    assert all((one[-1] == after[0] * (-1, 1)).all() for one, after in itertools.pairwise(lines))
    assert SPHERE.geometry_length(track) / 1852 == pytest.approx(result.best.distance_nm, abs=0.01)


def test_awkward_names_stay_text_in_every_format():
    result = oddly_named()
    notes = [one.get("Note") for one in elements(result, ".rtz", "scheduleElement")]
    for texts in (notes, [one.text for one in elements(result, ".gpx", "rtept/{*}desc")]):
        assert [text.split(". Service")[0] for text in texts[1:-1]] == PLAIN_NAMES
    assert [one.get("name") for one in elements(result, ".rtz", "waypoint")][1:3] == ["=1+1", "<b>"]
    assert [one["properties"]["place"] for one in features(result)[2:-1]] == PLAIN_NAMES
    assert [row["place"] for row in csv_rows(result)[1:-1]] == ["'=1+1", *PLAIN_NAMES[1:4], "'7/11", "北海"]
    book, page = workbook(result), Page(result)
    assert [cell.value for cell in book["Schedule"]["C"][2:-1]] == PLAIN_NAMES
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n", "d"}
    assert {*PLAIN_NAMES, "<script>x</script>", "@<u>"} <= set(page.texts)
    assert not {tag for tag, _ in page.tags} & {"b", "i", "u", "script"}
    assert all(text.replace("\n", "").isprintable() for text in page.texts)


@pytest.mark.parametrize("suffix", FORMATS)
def test_every_format_carries_the_forecast_the_warnings_and_the_notice(tmp_path, suffix):
    result = routing.plan(
        scenario(north("A", 9), speed_mode="constant_speed"), even_sea(tmp_path, (0, 12), (1, 1))
    )
    made_up = result.forecast.model_copy(update={"synthetic": True, "source": "ECMWF"})
    result = result.model_copy(update={"forecast": made_up, "warnings": ["Mind the gap."]})
    found = words(result, result.best.model_copy(update={"beyond_forecast_h": 2.5}), suffix)
    for wanted in (f"{made_up.label} (synthetic)", "Mind the gap.", "Not for navigation", "runs 2.5 h past"):
        assert wanted in found
    assert "CC BY 4.0" in found
    assert "synthetic)" not in words(supply_run(), supply_run().best, suffix)


def test_the_plan_given_is_exported_and_not_the_best():
    assert export(supply_run(), coastal_run().best, ".gpx").count(b"<name>Troll C<") == 1


def test_the_brief_loads_nothing_and_keeps_the_dashboards_colours():
    page, text = Page(coastal_run()), exported(coastal_run(), ".html").decode()
    assert not [key for _, attributes in page.tags for key in attributes if re.match("src|.*href|on", key)]
    assert not re.search(r"<script|url\(|@import|://", text)
    theme = (Path(__file__).parents[2] / "assets" / "theme.css").read_text(encoding="utf-8")
    own, shared = (set(re.findall(r"--[\w-]+: #\w+", css)) for css in (text, theme))
    assert own
    assert own <= shared


@pytest.mark.parametrize("case", [coastal_run, pacific])
def test_the_briefs_map_has_the_track_in_one_piece_with_land_beside_it(case):
    page = Page(case())
    (track,), land = page.outlines("track"), shapely.MultiPolygon(map(shapely.Polygon, page.outlines("land")))
    assert ((track > 0) & (track < (720, 380))).all()
    assert np.ptp(track[:, 0]) > 500
    assert shapely.distance(shapely.points(track[[0, -1]]), land).max() < 5
    assert not land.intersects(shapely.Point(track[len(track) // 2]))


def test_the_briefs_map_has_north_up_and_a_true_scale():
    page = Page(supply_run())
    (base,), stops = page.drawn("port"), page.drawn("stop")
    miles_px = float(base["cy"]) - min(float(stop["cy"]) for stop in stops)
    bar_px = float(re.search(r"h([\d.]+)", page.drawn("scale")[0]["d"])[1])
    (bar_nm,) = (float(text.split()[0]) for text in page.texts if " nm at " in text)
    assert miles_px / bar_px * bar_nm == pytest.approx(50, rel=0.01)


def test_a_stop_that_is_left_out_is_on_the_map():
    assert len(Page(voyages.staying()).drawn("skipped")) == 1


def test_a_route_is_named_as_its_download():
    result = oddly_named()
    assert file_name(result, ".rtz") == f"{elements(result, '.rtz', 'routeInfo')[0].get('routeName')}.rtz"


def test_a_wrong_suffix_and_a_plan_without_a_track_are_refused():
    result = supply_run()
    with pytest.raises(routing.InputError, match=r"'\.pdf' is no format.*\.rtz"):
        exported(result, ".pdf")
    with pytest.raises(routing.InputError, match="no track"):
        export(result, result.best.model_copy(update={"track": []}), ".gpx")
