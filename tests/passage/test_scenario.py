"""What a passage's keys and files may be, and routes that planners bring."""

import json

import pytest
from typer.testing import CliRunner

import routing
from routing import InputError
from routing.cli import cli
from routing.exchange.exports import export
from routing.folders import SAMPLES
from routing.planning import plan_key
from routing.scenario_files import build_scenario
from tests.passage.cases import audit, in_calm, passage

WEST, EAST = (0.0, -134.0), (0.0, -126.0)
SQUARE = [[-131, -1], [-129, -1], [-129, 1], [-131, 1], [-131, -1]]


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"fromm": {}}, "fromm: unknown key; the nearest is 'from'"),
        ({"method": "wrm"}, "method: 'wrm' is not allowed"),
        ({"kind": "pasage"}, "the nearest is 'passage'"),
        ({"hs_m": 4}, "this key belongs under limits or weather_limits"),
        ({"from": {"lat": 95, "lon": 0}}, "from.lat"),
        ({"zones": [{"polygon": [[0, 0], [1, 1], [0, 1], [1, 0]], "forbid": True}]}, "its edges cross"),
        ({"zones": [{"polygon": [[0, 0], [1, 1], [0, 1]]}]}, "either forbid = true or a cost_factor"),
        ({"zones": [{"forbid": True}]}, "either polygon"),
        ({"zones": [{"file": "a.geojson", "forbid": True}]}, "a file cannot be named here"),
        ({"weather_limits": [{"to_deg": 60}]}, "give hs_m, wind_kn or both"),
        ({"weather_limits": [{"hs_m": 4, "from_deg": 90, "to_deg": 60}]}, "from_deg must be less"),
        ({"limits": {"capsize_index": 0.001}}, "needs the roll data"),
        ({"to": {"lat": 0, "lon": -134}}, "are one place"),
        ({"speed_kn": 30}, "outside the speeds"),
    ],
)
def test_a_wrong_passage_gets_its_key_and_the_mend(keys, said):
    with pytest.raises(InputError, match=said):
        in_calm(WEST, EAST, **keys)


def test_a_missing_kind_or_end_is_named():
    tables = {"format": 1, "vessel": "psv-93", "from": {"lat": 0, "lon": 0}}
    with pytest.raises(InputError, match='add kind = "passage"'):
        build_scenario(tables, "a")
    with pytest.raises(InputError, match="to: this is required"):
        build_scenario(tables | {"kind": "passage"}, "a")


def test_a_zone_s_file_is_read_and_is_part_of_the_cache_key(tmp_path):
    def with_file(content):
        (tmp_path / "area.json").write_bytes(content)
        return passage(
            WEST, EAST, tmp_path, zones=[{"file": "area.json", "forbid": True}], weather_model="calm"
        )

    shape = {"type": "Polygon", "coordinates": [SQUARE]}
    feature = {
        "type": "FeatureCollection",
        "features": [{"type": "Feature", "properties": {}, "geometry": shape}],
    }
    first = with_file(json.dumps(feature).encode("utf-16"))
    assert first == with_file(json.dumps(shape).encode("utf-8-sig"))
    assert max(abs(row.lat) for row in routing.plan(first).best.track) > 1
    assert plan_key(first, None) != plan_key(
        with_file(json.dumps(shape).replace("129", "128").encode()), None
    )
    for content, said in [
        (b"<kml/>", "is not GeoJSON"),
        (b'{"type": "Point", "coordinates": [1, 2]}', "holds no polygon"),
        (json.dumps(shape).replace("131", "531000").encode(), "not in degrees"),
    ]:
        with pytest.raises(InputError, match=said):
            with_file(content)


def test_a_route_from_a_plotter_is_sailed_and_improved(tmp_path):
    dog_leg = in_calm(WEST, EAST, via=[{"lat": 2, "lon": -130}], speed_mode="constant_power")
    (tmp_path / "own.rtz").write_bytes(export(dog_leg, dog_leg.best, ".rtz"))
    tables = {
        "format": 1,
        "kind": "passage",
        "vessel": "container-sasa",
        "weather_model": "calm",
        "route": "own.rtz",
    }
    result = routing.plan(build_scenario(tables | {"speed_mode": "constant_power"}, "own", tmp_path))
    assert result.given.fuel_t == pytest.approx(dog_leg.best.fuel_t, rel=1e-5)
    assert audit(result).fuel_t < 0.92 * result.given.fuel_t


def test_a_given_route_over_land_is_shown_but_never_chosen():
    ends = [(40.5, 2.9), (38.9, 2.9)]
    result = in_calm(*ends, route=ends, objective="distance")
    assert result.given.distance_nm < result.best.distance_nm
    assert "The given route crosses land at 39." in result.warnings[0]


def test_the_command_line_reports_a_passage_and_its_risks():
    scenario = str(SAMPLES / "scenarios" / "south-china-sea-typhoon.toml")
    arguments = [scenario, "--forecast", str(SAMPLES / "forecasts" / "synthetic-south-china-sea.grib2")]
    report = CliRunner().invoke(cli, ["plan", *arguments]).stdout
    assert all(words in report for words in ("Leave South of Hainan", "Sector diagram", "lg Ra"))
    assert json.loads(CliRunner().invoke(cli, ["plan", *arguments, "--json"]).stdout)["kind"] == "passage"
    refused = CliRunner().invoke(cli, ["compare", *arguments])
    assert refused.exit_code == 2
    assert 'kind = "supply"' in refused.stderr
