"""Planning a supply run in the page."""

import time

import pytest
from selenium.webdriver import Keys

import routing
from routing.exchange import summary
from routing.folders import SAMPLES

STORM = "data/waves_northsea/gfs_ww3_natlantic_northsea_20230312.grb"


def test_the_first_screen_is_the_solved_sample_with_nothing_cut_off(page):
    result = routing.plan(
        routing.load_scenario(SAMPLES / "scenarios" / "dusavik-circuit.toml"),
        routing.load_forecast(SAMPLES / "forecasts" / "synthetic-storm.grib2"),
    )
    page.open()
    assert page.text(".answer h1") == summary.sentence(result.best, result)
    assert f"{result.best.cost:,.0f} USD" in page.text(".tile.objective")
    assert "Synthetic" in page.text("#forecast-label")
    assert "of 21 members" in page.text("#figures")
    assert "P10–P90" in page.sees("#pareto", "Control's pick")
    page.sees("#routes .legend", "Member")
    page.until(lambda: len(page.all(".site-stop")) == 6 and page.all(".pane-land path"))
    for size in ((1366, 768), (1920, 1080)):
        page.resize(*size)
        assert (
            page.run("return document.querySelector('.time-bar').getBoundingClientRect().bottom") <= size[1]
        )
        assert page.run("return document.documentElement.scrollWidth") <= size[0]


def test_time_moves_the_waves_the_vessel_and_the_rigs(page):
    page.open()

    def picture():
        return page.one(".pane-waves img").get_attribute("src"), page.one(".vessel").location

    page.sees("#map-clock", "01:00")
    before = page.until(picture)
    assert not page.all(".site.closed_by_weather")
    page.click("#map-play")
    page.one(".site.closed_by_weather")
    page.click("#map-play")
    assert all(now != then for now, then in zip(page.until(picture), before, strict=True))
    page.one("#map-time [role=slider]").send_keys(Keys.HOME)
    page.sees("#map-clock", "Mon 12 Jan 01:00 CET")


def test_a_row_of_uncertain_figures_fits_the_screen(page):
    page.open().choose("#scenario", "Mongstad run")
    page.sees(".figures", "uncertain")
    assert page.run("return document.documentElement.scrollWidth <= document.documentElement.clientWidth")


def test_a_click_on_a_point_shows_that_voyage_in_every_panel(page):
    page.open()
    panels = (".answer h1", "#figures", "#legs", "#gantt .ytick", "#certainty")
    best = [page.text(panel) for panel in panels]
    page.click_on_figure(max(page.all("#pareto .subplot.xy .point"), key=lambda point: point.location["x"]))
    page.sees(".answer", "Not the best plan")
    page.until(lambda: all(page.text(panel) != text for panel, text in zip(panels, best, strict=True)))
    page.click(".answer button", "Back to the best")
    page.until(lambda: [page.text(panel) for panel in panels] == best)


def test_an_uploaded_scenario_is_planned_through_the_real_storm(page, shared):
    page.open()
    page.upload("[name=scenario-file]", shared / "scenarios" / "dusavik-storm.toml")
    page.sees("#field-depart-problem", "is outside")
    page.upload("[name=forecast-file]", shared / STORM)
    page.sees("#forecast-label", "run 2023-03-12 06:00 UTC")
    assert "Sun 12 Mar" in page.sees(".answer h1", "serve Draupner S")
    assert "years old" in page.text("#forecast-label")
    page.sees("#warnings", "estimated")
    page.sees("#certainty", "Waves growing to 30% higher")
    page.choose("#field-speed_mode", "Constant power")
    page.sees("#search", "720 orders sailed")
    page.choose("#field-objective", "Fuel")
    page.sees(".tile.objective", "Fuel")


@pytest.mark.parametrize(
    ("control", "name", "content", "words"),
    [
        ("[name=forecast-file]", "waves.grb", "<html>404</html>", "this is a web page"),
        ("[name=scenario-file]", "run.toml", "format = 1\nvesel = 'psv-93'", "the nearest is 'vessel'"),
    ],
)
def test_a_wrong_upload_gets_one_message_and_the_plan_stays(page, tmp_path, control, name, content, words):
    page.open()
    (tmp_path / name).write_text(content)
    page.upload(control, tmp_path / name)
    page.sees("[role=alert]", words)
    assert len(page.all("[role=alert]")) == 1
    assert page.one(".answer h1").is_displayed()


def test_a_departure_outside_the_forecast_gets_a_message_at_its_field(page):
    page.open()
    page.type("#field-depart", "2027-01-01 08:00")
    page.sees("#field-depart-problem", "is outside synthetic-storm.grib2")
    assert page.all(".has-problems")
    page.type("#field-depart", "2026-01-12 08:00")
    page.sees(".answer h1", "Mon 12 Jan 08:00 CET")
    page.type("#field-depart_latest", "2026-01-12 10:00")
    page.until(lambda: len(page.all("#by-departure .point")) >= 9)


def test_the_weather_models_are_compared_and_a_voyage_is_replanned(page):
    page.open()
    page.click("#compare_models")
    assert "Speed loss at one point" in page.sees("#models", "IMP")
    page.click("#replan")
    page.sees("#replanning-words", "Give the time and the position")
    for _ in range(3):
        page.one("#map-time [role=slider]").send_keys(Keys.PAGE_UP)
    page.click("#take_from_map")
    page.until(lambda: page.one("#position").get_attribute("value"))
    page.click("#replan")
    page.sees("#advice", "Keep the plan")


def test_a_long_solve_shows_progress_and_can_be_cancelled(page, monkeypatch):
    page.open()
    stopped, real = [], routing.planning.plan

    def endless(*_, progress):
        try:
            while True:
                progress("Thinking hard", 0.5)
                time.sleep(0.02)
        finally:
            stopped.append(True)

    monkeypatch.setattr(routing.planning, "plan", endless)
    page.choose("#field-objective", "Towing energy")
    page.sees("#planning-words", "Thinking hard")
    page.click("#planning-cancel")
    page.sees("#planning-words", "Cancelled")
    page.until(lambda: stopped)
    monkeypatch.setattr(routing.planning, "plan", real)
    page.click("#planning-again")
    page.sees(".tile.objective", "Towing energy")
