"""From a plan on the planner's page to a vessel's bridge, its link, and back off again."""

from selenium.webdriver import Keys

from routing import bridges
from routing.geo.route_files import read_route
from tests.exchange.voyages import supply_run

SHIP = "<b>Havila Sjø/2"


def confirm(page, words):
    page.click("#bridges button", words)
    page.until(lambda: page.driver.switch_to.alert).accept()


def test_a_plan_is_published_listed_linked_revoked_and_withdrawn(page):
    page.open().click(".hand-over button", "Publish…")
    page.sees(".publishing", "has no plan now")
    assert page.text(".publishing-voyage") == page.text(".answer h1")
    assert page.driver.switch_to.active_element.get_attribute("value") == "PSV 93 m"
    page.type(".publishing input", " ")
    page.sees(".publishing [role=alert]", "Give the vessel's name")
    page.type(".publishing input", SHIP)
    page.sees(".publishing.done", f"Published to {SHIP}")
    assert (
        page.one(".publishing a").get_attribute("href").endswith("/bridge?vessel=%3Cb%3EHavila+Sj%C3%B8%2F2")
    )
    first = bridges.published(SHIP).plan
    assert " → ".join(first.order) in page.text(".answer h1")
    page.driver.switch_to.active_element.send_keys(Keys.ESCAPE)

    # Another voyage replaces it, but not over a colleague's that the dialog has not shown.
    before = page.text(".answer h1")
    page.run("dash_clientside.set_props('supply-pick', {data: {pick: 'baseline'}})")
    shown = page.until(lambda: (text := page.text(".answer h1")) != before and text)
    page.click(".hand-over button", "Publish…")
    page.click(".known-vessels button", SHIP)
    assert before in page.sees(".publishing-says", "This replaces")
    bridges.publish(SHIP, supply_run(), supply_run().best)
    page.click(".publishing .primary")
    page.sees(".publishing [role=alert]", "Someone else")
    page.sees(".publishing-says", "Kvitebjørn")
    page.click(".publishing .primary")
    page.one(".publishing.done")
    second = bridges.published(SHIP)
    assert second.plan.cost > first.cost
    page.click(".publishing button", "Close")

    page.type("#field-depart", "soon")
    page.one(".has-problems")
    page.click(".hand-over button", "Publish…")
    page.sees(".publishing.refused", "Mend the marked field")
    assert not page.one(".publishing .primary").is_displayed()

    page.open("/bridges", ".bridge")
    assert page.text("#bridges h2") == SHIP
    assert second.forecast.label in page.sees(".bridge", " → ".join(second.plan.order))
    assert " → ".join(second.plan.order) in shown
    page.click("#bridges button", "RTZ")
    assert len(read_route(page.downloaded(".rtz").read_bytes(), "plan").waypoints) > len(second.plan.order)

    page.click("#bridges button", "Make a link")
    start, _, token = page.sees("#bridges code", "/").rpartition("/")
    assert (start, bridges.vessel_of(token)) == (f"{page.address}/bridge/link", SHIP)
    page.click("#bridges button", "Copy")
    page.sees("#bridges-notice", "copied")
    page.type("#bridges-vessel", SHIP.upper())
    page.sees("#bridges-notice", "has a link already")
    confirm(page, "Revoke")
    page.sees(".bridge", "It has none")
    assert bridges.vessel_of(token) is None
    confirm(page, "Withdraw")
    page.sees("#bridges", "No plan is published yet")
    assert bridges.published(SHIP) is None
