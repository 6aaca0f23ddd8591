"""Between a passage and what is typed or loaded in its form."""

import gzip
import json
import tomllib

import numpy as np
import pytest
import shapely
import tomli_w

from components.editor.draft import Draft
from components.editor.forms import FORMS
from components.editor.loading import MOST_CORNERS, cyclone_rows, zone_rows
from components.editor.routes import scenario_options
from routing.errors import InputError
from routing.passage.scenario import Limits, Passage, PassagePrices, WeatherLimit
from routing.passage.zones import Zone
from routing.scenario_files import build_scenario
from routing.weather import library

EVERY_KEY = tomllib.loads("""
format = 1
kind = "passage"
name = "All"
vessel = "cargo-wu"
method = "refine"
seed = 7
effort = 0.5
isochrone_step_h = 3
from = {name = "A", lat = "35 06 N", lon = 140}
to = {lat = 33.6, lon = -118.3}
via = [{lat = 40, lon = 180}]
route = [[35.1, 140], [33.6, -118.3]]
cyclones = ["WP, 10, 2011072800, , BEST, 0, 178N, 1165E, 50\\nWP, 10, 2011072806, , BEST, 0, 180N, 1155E, 55"]
prices = {ship_and_cargo = 1e7}
weather_limits = [{hs_m = 5, wind_kn = 40, from_deg = 10, to_deg = 60, cost_factor = 2}, {hs_m = 7}]
zones = [
  {name = "Range", forbid = true, polygon = [[30, 179], [31, -179], [29, -179]]},
  {cost_factor = 1.2, polygon = [[30, 150], [31, 151], [29, 151]]},
]
[limits]
hs_m = 8
wind_kn = 50
capsize_index = 1e-5
land_margin_nm = 2
max_lat_deg = 50
cyclone_rule = "1-2-3"
cyclone_margin_nm = 0
""")


def with_rows(**rows):
    return Draft.of(EVERY_KEY, "all").model_copy(update={"rows": rows, "forecast": ":none"})


def test_the_form_has_every_key():
    form = FORMS["passage"]
    keys, lists = {field.key for field in form.fields}, {rows.key: rows for rows in form.lists}
    of_files_alone = {"format", "kind", "route_name"}
    assert {key.partition(".")[0] for key in keys} | lists.keys() | of_files_alone == {
        field.alias or name for name, field in Passage.model_fields.items()
    }
    assert {f"limits.{key}" for key in Limits.model_fields} <= keys
    assert {f"prices.{key}" for key in PassagePrices.model_fields} <= keys
    assert {field.key for field in lists["weather_limits"].fields} == {*WeatherLimit.model_fields}
    assert {field.key for field in lists["zones"].fields} | {"forbid", "file"} == {*Zone.model_fields}


def test_every_key_survives_the_form_and_a_saved_file():
    saved = tomli_w.dumps(Draft.of(EVERY_KEY, "all").tables())
    assert build_scenario(tomllib.loads(saved), "saved") == build_scenario(EVERY_KEY, "all")


def test_each_page_has_its_own_samples_and_a_passage_brings_its_weather():
    passages, runs = scenario_options("passage"), scenario_options("supply")
    assert len(passages) >= 4
    assert not passages.keys() & runs.keys()
    for name in passages:
        draft = Draft.opened(name, forecast="other")
        assert (draft.forecast, draft.problems()) == (library.sample_forecast_for(name), {})
    assert {Draft.opened(name, forecast="other").forecast for name in runs} == {"other"}


def test_a_scenario_that_names_files_opens_with_each_marked():
    files = {"route": "a.rtz", "cyclones": "b.dat", "zones": [{"file": "c.geojson", "forbid": True}]}
    draft = Draft.of(EVERY_KEY | files, "all", forecast=":none")
    assert draft.problems().keys() == {"route", "cyclones", "zones.0"}
    assert "load its GeoJSON" in draft.problems()["zones.0"]


@pytest.mark.parametrize(
    ("rows", "path", "words"),
    [
        ({"zones": [{"polygon": "0, 0\n1, 1\n0, 1\n1, 0"}]}, "zones.0", "edges cross"),
        ({"zones": [{"polygon": "0, 0\nnorth"}]}, "zones.0.polygon", "not a latitude"),
        ({"weather_limits": [{}]}, "weather_limits.0", "Give a wave height"),
        ({"via": [{"lat": "10"}]}, "via.0.lon", "must be filled in"),
        ({"cyclones": [{"lines": "A storm\nis near"}]}, "cyclones", "not ATCF"),
    ],
)
def test_a_problem_goes_to_its_row(rows, path, words):
    problems = with_rows(**rows).problems()
    assert problems.keys() == {path}
    assert words in problems[path]


def test_a_loaded_outline_keeps_its_holes_and_says_how_far_it_was_simplified():
    ring = shapely.Point(179, 10).buffer(3, 2000).difference(shapely.box(178, 9, 179, 10))
    rows, note = zone_rows(shapely.to_geojson(ring).encode(), "ring.geojson")
    assert sum(len(row["polygon"].splitlines()) for row in rows) < MOST_CORNERS + 10
    pieces = [zone.polygons[0] for zone in with_rows(zones=rows).scenario().zones]
    loaded = shapely.union_all(
        [shapely.transform(piece, lambda xy: xy % np.array([360, 90])) for piece in pieces]
    )
    assert loaded.symmetric_difference(ring).area < 1e-3 * ring.area
    assert "2 parts" in note
    assert "simplified" in note
    with pytest.raises(InputError, match="no polygon"):
        zone_rows(json.dumps({"type": "Point", "coordinates": [1, 2]}).encode(), "point.geojson")


def test_of_a_long_deck_the_newest_official_advisory_is_kept():
    lines = [
        f"AL, 09, 20220926{hour:02}, 03, {model}, {lead}, {200 + lead + hour}N, 830W, 80"
        for hour in (0, 6, 12)
        for model in ("AVNO", "OFCL", "HWRF")
        for lead in (0, 12, 24)
    ]
    (row,) = cyclone_rows(gzip.compress("\n".join(lines).encode()), "aal092022.dat.gz")
    assert row["lines"].splitlines() == lines[21:24]
    with pytest.raises(InputError, match=r"notes\.txt, line 1"):
        cyclone_rows(b"A storm is near", "notes.txt")
