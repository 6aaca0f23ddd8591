import tomllib

from components.editor.routes import lists
from routing.shelf import SCENARIOS
from routing.ship.vessel import VESSELS, built_in_vessels, load_vessel

READY = "#vessel-polar .scatterlayer .trace"
HULL = {"length_m": "73", "beam_m": "18", "draught_m": "5,8", "block_coefficient": "0.7"}


def fill(page, name, text):
    field = page.reveal(f"#vessel-{name}")
    field.clear()
    field.send_keys(text)


def more(page, words):
    page.click("#vessel-form .menu summary")
    page.click("#vessel-form .menu button", words)


def confirm(page, name=None):
    if name:
        page.type("dialog input", name)
    else:
        page.click("dialog .primary")
    page.until(lambda: not page.all("dialog"), "the dialog closed")


def test_a_vessel_is_made_edited_saved_and_used(page):
    page.open("/vessels", READY)
    page.click(".starts button", "consumption table")
    for key, text in HULL.items():
        fill(page, f"start-hull-{key}", text)
    fill(page, "start-name", "<b>Havbris")
    fill(page, "start-table", "10 8\n12 7")
    page.click("dialog .primary")
    page.sees("#vessel-start-table-problem", "rises with it")
    fill(page, "start-table", "10 8\n12 12,8\n14 20.1")
    confirm(page)
    page.sees("#vessel-title", "<b>Havbris")
    page.sees("#vessel-notes", "hotel load")
    fill(page, "key-service_speed_kn", "12")
    page.sees("#vessel-figures", "Calm014.012.8")

    fill(page, "key-hull-beam_m", "wide")
    page.driver.refresh()
    page.sees("#vessel-key-hull-beam_m-problem", "not a number")
    fill(page, "key-hull-beam_m", "19")
    page.click("#vessel-form button", "Save")
    confirm(page, "Havbris")
    assert load_vessel("Havbris").hull.beam_m == 19

    tables, saved = VESSELS.read("Havbris.toml")
    VESSELS.save("Havbris", tables | {"deck_m2": 900}, saved)
    page.click("#vessel-form button", "Save")
    page.sees("dialog", "Someone else has saved")
    confirm(page, "Mine")
    assert (load_vessel("Havbris").deck_m2, load_vessel("Mine").deck_m2) == (900, 788)

    SCENARIOS.save("Monday", SCENARIOS.read("sample:dusavik-circuit.toml")[0] | {"vessel": "Mine"})
    more(page, "Rename")
    page.sees("dialog", "Monday")
    confirm(page, "Ours")
    more(page, "Download")
    file = page.downloaded(".toml")
    assert tomllib.loads(file.read_text(encoding="utf-8"))["name"] == "Ours"
    more(page, "Delete")
    confirm(page)
    assert [*VESSELS.entries()] == ["Havbris.toml", *(f"sample:{name}.toml" for name in built_in_vessels())]

    page.click(".starts button", "main dimensions")
    page.sees("dialog", "replaces your unsaved changes")
    fill(page, "start-hull-length_m", "60")
    fill(page, "start-installed_kw", "3800")
    confirm(page)
    page.sees("#vessel-notes", "Outside Holtrop's range")
    page.upload("[name=vessel-file]", file)
    confirm(page)
    page.sees("#vessel-title", "Ours")

    page.click("#log-sample")
    page.click("#calibration-use:not([hidden])")
    page.sees("#calibration-used", "now has these factors")
    assert float(page.value("#vessel-key-calm_water-factor")) != 1
    assert ("Havbris", "Havbris") in lists("supply")["vessels"]
