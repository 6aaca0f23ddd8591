"""A base's morning on the Fleet page, and an owner's question on the Hindcast page."""

import csv

from components.editor.draft import NO_FORECAST, Draft
from routing import bridges
from routing.fleet import search
from routing.geo.route_files import read_route

TUESDAY = {
    "format": 1,
    "kind": "fleet",
    "depart": "2026-01-13 06:00",
    "time_limit_s": 600,
    "base": {"name": "Mongstad", "lat": 60.795, "lon": 5.063},
    "vessels": [
        {"name": "<b>Own", "vessel": "psv-93"},
        {"name": "Spot", "vessel": "psv-93", "charter_per_day": 38_000},
    ],
    "stops": [
        {"name": "Troll A", "lat": 60.645, "lon": 3.725, "deliver_m2": 600},
        {"name": "Brage", "lat": 60.542, "lon": 3.045, "deliver_m2": 400},
        {"name": "Visund", "lat": 61.370, "lon": 2.457, "deliver_m2": 300, "skip_cost": 1000},
    ],
}


def test_a_stop_is_locked_to_a_vessel_whose_voyage_is_then_exported_and_published(page):
    page.open(Draft.of(TUESDAY, "Tuesday", forecast=NO_FORECAST).link, "#fleet-by-vessel .barlayer .point")
    page.sees(".answer h1", "Send <b>Own to serve 2 stops and postpone 1")
    assert "Visund" in page.text("#fleet-postponed")
    assert "Stays in port" in page.text("#fleet-by-vessel")
    assert not page.all("main b:not(#fleet-map-limit)")

    page.click("[data-lock=Brage]")
    page.choose("dialog select", "Spot")
    page.click("dialog button", "Plan again")
    page.sees("[data-lock=Brage]", "Locked to Spot")
    page.type("#field-vessels-1-name", "Hired")
    page.sees("[data-lock=Brage]", "Locked to Hired")

    page.click(".vessel-choice button", "Hired")
    page.sees("#fleet-legs", "Legs and stops of Hired")
    page.click(".download-menu summary")
    page.click(".download-menu button", "RTZ")
    route = read_route(page.downloaded(".rtz").read_bytes(), "voyage.rtz")
    assert "Brage" in [point.name for point in route.waypoints]
    page.click("[data-publish=open]")
    page.until(lambda: page.value(".publishing input") == "Hired")
    page.click("[data-publish=publish]")
    page.sees(".publishing-says", "Published to Hired")
    assert "Brage" in bridges.published("Hired").plan.order


def test_a_search_is_stopped_with_its_best_so_far_and_begun_again(page, monkeypatch):
    monkeypatch.setattr(search, "_ROUNDS_WITHOUT_GAIN", 10**9)
    page.driver.get(page.address + Draft.of(TUESDAY | {"seed": 1}, "Tuesday", forecast=NO_FORECAST).link)
    page.sees(".busy", "USD so far")
    page.click("#fleet-planning-stop")
    page.sees(".answer p", "Best so far")
    monkeypatch.setattr(search, "_ROUNDS_WITHOUT_GAIN", 1)
    page.click(".answer button", "Search again")
    page.sees(".answer p", "further rounds gained nothing")


def test_crane_limits_are_compared_through_a_year_and_exported(page, monkeypatch):
    monkeypatch.setattr("components.pages.hindcast.page._INTERVALS", {1000: "1,000 hours"})
    monkeypatch.setattr("components.pages.hindcast.page._FIRST_INTERVAL_H", 1000)
    page.open("/hindcast", "#hindcast-hours .barlayer .point")
    assert "upper bound" in page.text(".hindcast-notes")
    page.choose("#hindcast-compare", "Crane limits")
    page.one("#hindcast-results.stale")
    page.type("#hindcast-limits", "2 high")
    page.sees(".hindcast-waiting", "'high' is not a number")
    page.type("#hindcast-limits", "2,5 4")
    page.sees("#hindcast-panels", "Side by side")
    page.click("#hindcast-shown label", "Crane limit 4 m")
    page.sees(".answer h1", "Crane limit 4 m: ")
    page.click("#hindcast-csv")
    rows = csv.DictReader(page.downloaded(".csv").read_text("utf-8-sig").splitlines())
    workable = {row["variant"]: float(row["workability Brage"]) for row in rows if row["month"] == "all"}
    assert workable["Crane limit 2.5 m"] < workable["Crane limit 4 m"]
