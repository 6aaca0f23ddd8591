"""Between a scenario and what is typed in its form."""

import tomllib

import pytest
import tomli_w

from components.editor.draft import Draft
from components.editor.forms import FORMS, STOPS
from routing.scenario import Prices
from routing.scenario_files import build_scenario
from routing.supply.scenario import Scenario, Stop

EVERY_KEY = tomllib.loads("""
format = 1
name = "All"
vessel = "psv-93"
timezone = "Europe/Oslo"
depart = 2026-01-12T06:00:00
depart_latest = "2026-01-12T09:00Z"
arrive_by = 2026-10-25T02:30:00+01:00
forecast_overrun_h = 0
objective = "fuel"
speed_mode = "constant_speed"
speed_kn = 11.125
weather_model = "speed_loss"
risk = "p90"
step_min = 10
order = "fixed"
service_slowdown = true
distances_nm = [[0, 1.5, 2, 3], [1, 0, 2, 3], [1, 2, 0, 3], [1, 2, 3, 0]]
prices = {fuel_per_t = 700, charter_per_day = 1e5, co2_per_t = 90.5, currency = "NOK"}
base = {name = "Dusavik", lat = "58 59.8 N", lon = 5.67, fairway = [[59.0, 5.68], [59.05, 5.5]]}
end = {name = "Mongstad", lat = 60.795, lon = 5.063}
[[stops]]
name = "A, north"
lat = 59.1
lon = 0.00001
[[stops]]
name = "B"
lat = 59.2
lon = 2.5
service_h = 0
open = ["07:00-12:00", "22:00-02:00"]
hs_limit_m = 3.5
wind_limit_kn = 30
window = [2026-01-13T06:00:00, 2026-01-14T06:00:00Z]
after = "A, north"
skip_cost = 0
deliver_m2 = 10
pickup_m2 = 20
""")


def changed(draft, **values):
    return draft.model_copy(update={"values": draft.values | values})


def sample():
    return Draft.opened(FORMS["supply"].sample)


def test_the_form_has_every_key():
    keys = {field.key for field in FORMS["supply"].fields}
    assert {key.partition(".")[0] for key in keys} | {"format", "kind", "stops"} == {*Scenario.model_fields}
    assert {f"prices.{key}" for key in Prices.model_fields} <= keys
    assert {field.key.partition(".")[0] for field in STOPS.fields} == {*Stop.model_fields}


def test_every_key_survives_the_form_either_clock_and_a_saved_file():
    scenario, draft = build_scenario(EVERY_KEY, "all"), Draft.of(EVERY_KEY, "all")
    assert draft.values["depart_latest"] == "2026-01-12 10:00"
    assert draft.switched().values["depart_latest"] == "2026-01-12 09:00"
    assert draft.switched().switched() == draft
    for each in (draft, draft.switched()):
        assert build_scenario(tomllib.loads(tomli_w.dumps(each.tables())), "saved") == scenario


@pytest.mark.parametrize(
    ("text", "value"), [("4,5", 4.5), (" 20 000 ", 20000), ("0,125", 0.125), ("1e3", 1000)]
)
def test_numbers_are_read_as_people_type_them(text, value):
    assert changed(sample(), **{"prices.fuel_per_t": text}).scenario().prices.fuel_per_t == value


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("prices.fuel_per_t", "20,000", "write 20000 or 20.000"),
        ("prices.fuel_per_t", "nan", "is not a number"),
        ("speed_kn", "40", "outside the speeds"),
        ("depart", "2027-01-01 08:00", "is outside synthetic-storm"),
        ("depart", "noon", "not a date"),
        ("base.lat", "", "must be filled in"),
        ("timezone", "Oslo", "not a time zone"),
        ("vessel", "/etc/hostname", "not a built-in"),
    ],
)
def test_a_problem_goes_to_its_field_and_no_other(key, text, words):
    problems = changed(sample(), **{key: text}).problems()
    assert problems.keys() == {key}
    assert words in problems[key]


def test_all_problems_show_at_once_each_in_its_row():
    draft = sample()
    draft.rows["stops"][1]["lat"] = "north"
    draft.rows["stops"][3]["service_h"] = "long"
    assert draft.problems().keys() == {"stops.1.lat", "stops.3.service_h"}
    draft = sample()
    draft.rows["stops"][2]["after"] = "Nowhere"
    assert draft.problems().keys() == {"stops.2.after"}
