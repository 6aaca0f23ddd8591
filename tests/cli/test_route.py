"""`seaward route`."""

from pathlib import Path

from routing import load_scenario

TWO = """<gpx><rte><name>Out</name><rtept lat="57" lon="2"><name>Kai æ</name></rtept>
<rtept lat="57.25" lon="2"/></rte><rte><name>Home</name><rtept lat="1" lon="2"/></rte></gpx>"""


def test_a_route_is_shown_as_json_as_a_table_and_as_a_fairway(seaward):
    Path("two.gpx").write_text(TWO, encoding="utf-8")
    assert seaward.json("route two.gpx --route out") == {
        "name": "Out",
        "waypoints": [{"name": "Kai æ", "lat": 57, "lon": 2}, {"name": "", "lat": 57.25, "lon": 2}],
    }
    lines = seaward.run("route two.gpx --route 1").stdout.splitlines()
    assert lines[0] == "Out: 2 waypoints, 15.0 nm"
    assert lines[-1].split() == ["2", "57.25000", "2.00000", "15.0"]
    key = seaward.run("route two.gpx --route 1 --inline").stdout
    with Path("run.toml").open("a", encoding="utf-8") as file:
        file.write(f'[end]\nname = "End"\nlat = 57\nlon = 2\n{key}')
    assert load_scenario("run.toml").end.fairway == ((57, 2), (57.25, 2))


def test_refusals_name_the_file_and_the_mend(seaward):
    Path("two.gpx").write_text(TWO, encoding="utf-8")
    refused = seaward.run("route two.gpx --inline", 2).stderr
    assert "two.gpx: it holds 2 routes: 1 'Out'; 2 'Home'. Choose one with --route" in refused
    first = seaward.run("route two.gpx")
    assert first.stdout.startswith("Out:")
    assert "2 'Home'" in first.stderr
    assert "absent.rtz" in seaward.refusal("route absent.rtz")
    assert "not an RTZ" in seaward.refusal("route sea.nc")
    assert "Give one of them" in seaward.refusal("route two.gpx --inline")
