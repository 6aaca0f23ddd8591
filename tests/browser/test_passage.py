"""A master's and a planner's day on the Passage page."""

import json

import pytest
from selenium.webdriver import ActionChains, Keys

from benchmarks.bridge import IS_DRAWN
from components.editor.draft import Draft
from routing import bridges
from routing.folders import SAMPLES
from routing.geo.route_files import read_route

ROUTE = """<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1"><rte>
<rtept lat="36" lon="-176"><name>&lt;b&gt;East</name></rtept><rtept lat="33" lon="179"/>
<rtept lat="36" lon="174"><name>West</name></rtept></rte></gpx>"""
DECK = "\n".join(
    f"WP, 80, 20260107{hour:02}, , BEST, 0, {300 + hour}N, {east}, 70, 0, TY, 34, NEQ, 60, 50, 40, 50"
    for hour, east in ((0, "1790E"), (18, "1780W"))
)


def centre(page, selector):
    script = "const b = document.querySelector(arguments[0]).getBoundingClientRect()"
    return page.run(f"{script}; return [b.x + b.width / 2, b.y + b.height / 2]", selector)


def click_at(page, x, y):
    chain = ActionChains(page.driver)
    chain.w3c_actions.pointer_action.move_to_location(round(x), round(y)).click().pause(0.3)
    chain.perform()


def test_a_route_over_the_date_line_is_loaded_improved_and_sent_to_the_bridge(page, tmp_path):
    (tmp_path / "route.gpx").write_text(ROUTE)
    (tmp_path / "storm.dat").write_text(DECK)
    sample = Draft.opened("sample:tokyo-los-angeles.toml")
    unfinished = sample.model_copy(update={"values": sample.values | {"to.lat": "", "objective": "cost"}})
    page.open(unfinished.link.replace("/passage", "/"), ".results.failed")  # a link to the wrong page
    assert "/passage#" in page.driver.current_url
    assert "Dusavik" not in page.text("#scenario")
    page.sees("[data-path='to.lat']", "must be filled in")

    page.upload("[name=route-file]", tmp_path / "route.gpx")
    page.click("dialog button", "Use the route's ends")
    page.sees(".answer h1", "<b>East")
    page.sees(".map-legend", "Given route")
    (east_x, y), (west_x, _) = page.until(
        lambda: [centre(page, f"[title='{name}'] .site") for name in ("<b>East", "West")]
    )
    per_deg = (east_x - west_x) / 10
    assert per_deg > 30

    page.reveal("[data-path=zones]")
    page.click("[data-path=zones] button", "Draw")
    for lon, down in ((179, -30), (181, -30), (183, 0), (181, 30), (179, 30)):
        click_at(page, west_x + (lon - 174) * per_deg, y + down)
        if lon == 183:
            ActionChains(page.driver).send_keys(Keys.BACKSPACE).perform()
    page.sees(".map-prompt", "4 corners")
    ActionChains(page.driver).send_keys(Keys.ENTER).perform()
    corners = [line.split(",") for line in page.value("#field-zones-0-polygon").splitlines()]
    assert [float(lon) for _, lon in corners] == pytest.approx([179, -179, -179, 179], abs=0.1)
    page.sees(".map-label", "Zone, forbidden")

    page.upload("[name=cyclone-file]", tmp_path / "storm.dat")
    page.sees(".cyclone", "WP80, 70 kn, parametric")
    page.sees(".cautions", "parametric")
    before = [centre(page, name)[0] for name in (".cyclone", ".vessel")]
    page.one(".time-slider [role=slider]").send_keys(Keys.PAGE_UP * 4)
    page.sees(".clock", "10:00")
    storm_x, ship_x = (centre(page, name)[0] for name in (".cyclone", ".vessel"))
    assert 0 < storm_x - before[0] < 3 * per_deg
    assert ship_x < before[1]
    page.until(lambda: page.run("return document.querySelector('.pane-waves img').naturalWidth"))

    page.settle()
    best = page.text(".answer h1")
    page.click_on_figure(page.all("#passage-front .scatterlayer .trace:first-child .point")[0])
    page.sees(".answer", "Back to the best")
    picked = page.text(".answer h1")
    assert picked != best
    page.driver.refresh()
    page.sees(".answer h1", picked)
    page.click(".hand-over summary")
    page.click(".hand-over [title$='.rtz']")
    waypoints = read_route(page.downloaded(".rtz").read_bytes(), "plan").waypoints
    assert (waypoints[0].lon, waypoints[-1].lon) == (-176, 174)
    page.click("[data-publish=open]")
    page.sees(".publishing-voyage", picked)
    page.click("[data-publish=publish]")
    page.sees(".publishing-says", "Published to")

    (vessel,) = bridges.vessels()
    plan = bridges.published(vessel).plan
    page.open(f"/bridge/link/{bridges.new_link(vessel)}", "#map")
    page.until(lambda: page.run(f"return {IS_DRAWN}"))
    assert page.text("#stop strong") == plan.legs[0].to
    assert page.text("#arrival strong") == f"{plan.arrive:%H:%M} UTC"
    assert 225 < int(page.text("#crane strong")[:3]) < 315


def test_a_passage_that_is_shut_in_says_so_and_a_supply_run_goes_to_its_own_page(page, tmp_path):
    page.open().upload("[name=scenario-file]", SAMPLES / "scenarios" / "marseille-cyprus.toml")
    page.sees(".answer h1", "Limassol")
    box = [[[32, 34], [34, 34], [34, 35], [32, 35], [32, 34]]]
    (tmp_path / "range.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": box}))
    page.upload("[name=zone-file]", tmp_path / "range.geojson")
    page.sees(".floating .problem", "range")
    page.sees(".failed .map-label", "range, forbidden")
    page.upload("[name=scenario-file]", SAMPLES / "scenarios" / "dusavik-circuit.toml")
    page.sees(".answer h1", "Dusavik")
    assert page.value("#forecast") == "sample:synthetic-storm.grib2"
