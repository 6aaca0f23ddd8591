"""Files in and out of the page: stop lists, exports, and the forecast library."""

import shutil

from routing.exchange.exports import FORMATS
from routing.geo.route_files import read_route
from routing.weather import library
from tests.weather.fake_services import services  # noqa: F401

DUTCH = "data/waves_northsea/era5_southern_northsea_storm_20171027.nc"


def test_a_spreadsheets_list_replaces_the_stops_and_the_plan_downloads(page, tmp_path):
    rows = "Riggliste\n\nNavn;Breddegrad;Lengdegrad\n<b>Gjøa;59,1;2,5\n=1+1;58 50,7 N;1 44,6 Ø\nBrage;;\n"
    (tmp_path / "rigger.csv").write_bytes(rows.encode("cp1252"))
    page.open().upload("[name=stop-list]", tmp_path / "rigger.csv")
    assert "Brage" in page.sees("dialog .warnings", "6")
    page.click("dialog button", "Replace the stops")
    assert "=1+1" in page.sees(".answer h1", "<b>Gjøa")
    page.sees("#gantt", "<b>Gjøa")
    page.click(".hand-over summary")
    for suffix in FORMATS:
        page.click(f".hand-over [title$='{suffix}']")
        assert page.downloaded(suffix).stat().st_size > 300
    assert "=1+1" in [
        point.name for point in read_route(page.downloaded(".rtz").read_bytes(), "plan").waypoints
    ]


def test_the_library_shows_a_dropped_file_and_deletes_it(page, shared):
    page.open("/forecasts", ".library")
    library.folder().mkdir(parents=True)
    shutil.copy(shared / DUTCH, library.folder() / "dutch.nc")
    (library.folder() / "broken.grb").write_text("<html>")
    assert "years old" in page.sees(".library", "dutch.nc")
    page.sees(".library", "web page")
    page.click("[aria-label='Delete broken.grb']")
    page.until(lambda: page.driver.switch_to.alert).accept()
    page.until(lambda: "broken.grb" not in page.text(".library"))
    assert [path.name for path in library.folder().iterdir()] == ["dutch.nc"]


def test_one_scenario_is_compared_across_two_providers(page, shared):
    folder = shared / "data" / "waves_northsea"
    library.add_files((path.name, path.read_bytes()) for path in sorted(folder.glob("cmems_mfwam*")))
    page.open().upload("[name=scenario-file]", shared / "scenarios" / "den-helder-storm.toml")
    page.sees("#scenario-state", "not saved")
    page.upload("[name=forecast-file]", shared / DUTCH)
    page.sees(".answer h1", "Den Helder")
    page.choose("#other_forecasts", "cmems")
    page.click("#compare_forecasts")
    page.until(lambda: len(page.all("#forecasts tbody tr")) == 2)
    assert page.text("#forecasts tbody").count("USD") >= 2


def test_a_forecast_is_fetched_by_the_button_and_credited(page, services):  # noqa: F811
    page.open("/forecasts", ".library")
    page.type("#fetch-hours", "a day")
    page.click("#fetch")
    page.sees("[role=alert]", "not a whole number")
    page.type("#fetch-hours", "12")
    page.click("#fetch")
    page.sees("#fetched", "Fetched")
    page.sees(".library", "CC BY")
