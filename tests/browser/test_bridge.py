"""A watch on the bridge."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from selenium.webdriver import Keys

import routing
from benchmarks.bridge import IS_DRAWN, wire_kb
from routing import bridges
from routing.clock import day_and_time
from routing.folders import SAMPLES
from routing.weather import library
from tests.weather import made

OSLO = ZoneInfo("Europe/Oslo")


@pytest.fixture(scope="module")
def result():
    scenario = routing.load_scenario(SAMPLES / "scenarios" / "mongstad-run.toml")
    return routing.plan(scenario, library.open_forecast(library.SAMPLE_NAME))


def visit(page, path):
    page.open(path, "#map")
    page.until(lambda: page.run(f"return {IS_DRAWN}"))


def refresh(page):
    page.run("import(document.querySelector('script').src).then((main) => main.refresh())")


def set_offline(page, offline):
    conditions = {"offline": offline, "latency": 0, "downloadThroughput": -1, "uploadThroughput": -1}
    page.driver.execute_cdp_cmd("Network.emulateNetworkConditions", conditions)


def test_a_vessel_follows_its_plan_through_a_lost_link_until_it_is_revoked(result, page):
    plan, first = result.best, result.best.stops[0]
    bridges.publish("<b>Star</b>", result, plan)
    link = f"/bridge/link/{bridges.new_link('<b>Star</b>')}"
    page.resize(1024, 768)
    page.driver.execute_cdp_cmd("Network.enable", {})
    page.driver.execute_cdp_cmd("Network.setBypassServiceWorker", {"bypass": True})  # to count bytes
    visit(page, link)
    assert 20 < sum(wire_kb(page.driver)) < 750
    assert 0 < max(wire_kb(page.driver, "/frame?")) < 15
    assert all(url.startswith(f"{page.address}{link}/") for url in page.requests())
    assert page.text("h1") == "<b>Star</b> · Mongstad run"
    assert page.text("#stop strong") == first.name
    assert page.text("#arrival strong") == day_and_time(first.arrive, OSLO)[-9:]
    assert page.text("#speed strong") == f"{plan.legs[0].target_kn[0]:.1f} kn"
    site = next(site for site in result.sites if site.name == first.name)
    closes = next(p.start for p in site.periods if p.start > first.service_start and "closed" in p.state)
    assert page.text("#crane strong").startswith(f"{(closes - plan.depart) // timedelta(hours=1)} h")
    assert "Synthetic" in page.text("#notices")
    assert "Not for navigation" in page.text("footer")

    page.click("#palettes button", "Night")
    visit(page, link)
    assert 0 < sum(wire_kb(page.driver)) < 50
    assert page.run("return getComputedStyle(document.documentElement).backgroundColor") == "rgb(0, 0, 0)"
    page.click("#play")
    page.sees("#stop strong", plan.stops[1].name)
    page.click("#now")
    page.sees("#picture", "01:00 CET")

    set_offline(page, True)
    try:
        page.sees("#alarm", "No link to shore since")
        page.one("#time").send_keys(Keys.END)
        page.sees("#stop h2", "Voyage ended")
        assert "Mon 12 Jan 01:00 CET" in page.text("#picture")
        bridges.publish("<b>Star</b>", result, result.baseline)
    finally:
        set_offline(page, False)
    page.sees("#notices", "New plan")
    page.until(lambda: not page.text("#alarm") and "Mon 12" not in page.text("#picture"))

    bridges.revoke("<b>Star</b>")
    refresh(page)
    page.sees("#alarm", "revoked")
    assert not page.one("#figures").is_displayed()
    assert all("Failed to load resource" in error for error in page.errors())


def test_with_no_plan_a_new_forecast_is_picked_up_and_read_at_any_point(page):
    visit(page, "/bridge")
    assert not page.one("#figures").is_displayed()
    assert "past the forecast's end" in page.text("#notices")
    run_h = (datetime.now(UTC) - made.START) // timedelta(hours=1) - 5
    library.folder().mkdir(parents=True, exist_ok=True)
    fields = {"swh": 3.2, "pp1d": 9, "mwd": 315, "u10": 10.29, "v10": 0}
    made.netcdf(library.folder() / "today.nc", hours=run_h + np.array([0, 12, 24]), run_h=run_h, **fields)
    refresh(page)
    page.sees("#reading", "Waves 3.2 m, 9 s, from 315°\nWind 20 kn from 270°")
    assert page.text("#notices") == ""
    assert page.text("#now") == "Now"
    assert any(f", {hours} h" in page.text("#source") for hours in (5, 6))

    middle = page.text("#place")
    page.one("#map").send_keys(Keys.ARROW_UP)
    assert page.text("#place") > middle
    page.click("#map")
    assert page.text("#place")[:2] == middle[:2]
    page.click("#tabs button", "Table")
    page.until(lambda: len(page.all("#table tbody tr")) == 9)
    assert page.text("#table tbody tr:first-child td").split() == ["3.2", "9", "315°", "20", "270°"]
    page.one("#map").send_keys("-", *[Keys.ARROW_LEFT] * 15)
    page.sees("#reading", "No forecast here")

    # At the March equinox the noon sun stands at the colatitude.
    noon = datetime(2026, 3, 20, 12, 7, tzinfo=UTC).timestamp()
    script = "return import(new URL('palette.js', document.querySelector('script').src))"
    height_deg = page.run(f"{script}.then((m) => m.sunHeightDeg({noon}, {{lat: 60, lon: 0}}))")
    assert height_deg == pytest.approx(30, abs=0.3)
