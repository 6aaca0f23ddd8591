"""A planner's day in the form."""

import tomllib

from selenium.webdriver import ActionChains, Keys

from routing.shelf import SCENARIOS


def names(page):
    return page.text(".row-name").split("\n")


def calm(page):
    """Plans are quickest without weather."""
    page.open().choose("#forecast", "None: calm water")
    page.sees("#forecast-label", "calm water")
    page.type("#field-depart", "2026-01-12 06:00")
    page.sees(".answer h1", "Mon 12 Jan 06:00 CET")
    return page


def test_stops_are_added_three_ways_and_dragged_into_a_fixed_order(page):
    calm(page).one("#stop-search").send_keys("gjoa")
    page.click(".found button", "Gjøa")
    page.sees(".answer h1", "Gjøa")
    page.click(".rows .links button", "Paste")
    page.one("dialog textarea").send_keys("Name;Lat;Lon\nPasted rig;59,0;3,0")
    page.click("dialog button", "Read the rows")
    page.click("dialog button", "Add as stops")
    page.sees(".answer h1", "Pasted rig")
    page.click(".rows .links button", "On the map")
    ActionChains(page.driver).move_to_element_with_offset(page.one(".map"), -30, 20).click().perform()
    page.until(lambda: len(page.all(".site-stop")) == 9)
    assert 58 < float(page.value("#field-stops-8-lat")) < 62
    page.click("details[open] > button", "Remove this stop")

    before = names(page)
    page.run("arguments[0].scrollIntoView({block: 'center'})", page.one("#move-stops-2"))
    drag = ActionChains(page.driver).click_and_hold(page.one("#move-stops-2"))
    drag.move_to_element_with_offset(page.one("#move-stops-0"), 0, -8).release().perform()
    page.one("#move-stops-0").send_keys(Keys.ARROW_DOWN)
    wanted = [before[0], before[2], before[1], *before[3:]]
    assert names(page) == wanted
    page.sees(".answer h1", " → ".join(wanted))


def test_typed_work_survives_an_error_reload_and_back_and_the_clock_switches(page):
    calm(page).click("#clock-utc")
    page.sees(".answer h1", "Mon 12 Jan 05:00 UTC")
    assert page.value("#field-depart") == "2026-01-12 05:00"
    page.type("#field-stops-1-service_h", "soon")
    page.sees("#field-stops-1-service_h-problem", "not a number")
    page.driver.refresh()
    page.sees("#field-stops-1-service_h-problem", "not a number")
    assert page.one("#field-stops-1-service_h").is_displayed()
    page.driver.back()
    page.until(lambda: page.value("#field-stops-1-service_h") == "5")
    page.sees(".answer h1", "05:00 UTC")
    page.type("#field-stops-1-lon", "9")
    page.sees("#planning-words", "lies on land")
    assert page.one(".map").is_displayed()
    assert not page.one(".answer h1").is_displayed()


def test_saving_never_overwrites_a_colleagues_work(page):
    def menu(words):
        page.click(".editor-head .menu summary")
        page.click(".editor-head .menu button", words)

    calm(page).click(".editor-head button", "Save")
    page.type("dialog input", "Monday <run>")
    page.sees("#editor-notice", "Saved")
    tables, saved = SCENARIOS.read(page.value("#scenario"))
    SCENARIOS.save(saved.name.removesuffix(".toml"), tables | {"objective": "fuel"}, saved)
    page.type("#field-prices-fuel_per_t", "777")
    page.click(".editor-head button", "Save")
    page.sees("dialog", "Someone else has saved")
    page.type("dialog input", "Mine")
    page.until(lambda: page.value("#scenario") == "Mine.toml")
    assert SCENARIOS.read(saved.name)[0] == tables | {"objective": "fuel"}
    # What is typed while a save is under way stays.
    page.run("""
        document.querySelector('.editor-head .links button').click();
        const field = document.getElementById('field-speed_kn');
        Object.assign(field, {value: '11'}).dispatchEvent(new Event('input'));
        document.getElementById('editor-notice').replaceChildren();
    """)
    page.sees("#editor-notice", "Saved")
    assert (page.value("#field-speed_kn"), page.text("#scenario-state")) == ("11", "not saved")
    menu("Rename")
    page.type("dialog input", "Tuesday")
    page.until(lambda: page.value("#scenario") == "Tuesday.toml")
    assert "Mine.toml" not in SCENARIOS.entries()
    menu("Download")
    assert tomllib.loads(page.downloaded(".toml").read_text("utf-8"))["prices"] == {"fuel_per_t": 777}


def test_plans_are_pinned_beside_a_hand_made_order_and_reopened_by_link(page):
    best = calm(page).text(".answer h1")
    page.click("#pin")
    page.sees("#pinned", "Best plan")
    page.click_on_figure(max(page.all("#pareto .subplot.xy .point"), key=lambda point: point.location["x"]))
    page.sees(".answer", "Not the best plan")
    chosen, link = page.text(".answer h1"), page.driver.current_url
    page.choose("#hand_order", "Gudrun")
    page.click(".dash-dropdown-option", "Heimdal")
    ActionChains(page.driver).send_keys(Keys.ESCAPE).perform()
    page.click("#pin_order")
    assert "Gudrun → Heimdal → Johan Sverdrup" in page.sees("#pinned", "Hand-made order")
    page.click("#pinned a", "Open")
    page.sees(".answer h1", best)
    page.driver.get("about:blank")
    page.driver.get(link)
    page.sees(".answer h1", chosen)
    page.click("#pinned button", "Unpin")
    page.until(lambda: "Best plan" not in page.text("#pinned") and "Hand-made" in page.text("#pinned"))


def test_a_story_opens_from_any_page_and_leads_to_the_next(page):
    page.open("/forecasts", ".library").click(".stories summary")
    page.click(".stories a", "Night closures")
    page.sees(".story", "close at night")
    page.click(".story a")
    page.sees(".story", "Gullfaks A must be served")
    page.sees(".answer h1", "Leave Mongstad")
