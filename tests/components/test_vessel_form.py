import pytest

from components.pages.vessels.form import FIELDS, FieldsError, read_form, typed_vessel
from components.pages.vessels.starting import read_rows
from routing.errors import InputError
from routing.ship.vessel import Vessel, built_in_vessels, load_vessel
from routing.toml_files import read_toml

PSV = load_vessel("psv-93")
TABLES = PSV.model_dump(exclude_none=True)


def test_every_key_passes_through_the_form():
    values = typed_vessel(TABLES, "psv")
    assert len(values) == sum(len(each) if isinstance(each, dict) else 1 for each in TABLES.values()) - 1
    assert read_form(Vessel, FIELDS, values)[0] == PSV


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("hull.beam_m", "wide", "not a number"),
        ("hull.beam_m", "", "must be filled in"),
        ("hull.length_m", "30", "2.5 to 12 beams"),
        ("max_speed_kn", "20", "past the calm-water curve"),
        ("calm_water.speed_kn", "6\n7", "has 2 values"),
        ("calm_water.propulsion_kw", "6\n-7\n9", "Number 2"),
        ("engines.hotel_kw", "9000", "leaves no power"),
    ],
)
def test_a_problem_shows_at_its_field(key, text, words):
    with pytest.raises(FieldsError) as caught:
        read_form(Vessel, FIELDS, typed_vessel(TABLES, "psv") | {key: text})
    assert [*caught.value.problems] == [key]
    assert words in caught.value.problems[key]


def test_a_file_with_a_wrong_value_opens_but_one_with_an_unknown_key_does_not():
    assert typed_vessel(TABLES | {"deck_m2": -1}, "psv")["deck_m2"] == "-1"
    with pytest.raises(InputError, match="unknown key"):
        typed_vessel(TABLES | {"hull": TABLES["hull"] | {"draft_m": 6}}, "psv")


@pytest.mark.parametrize(
    "text",
    [
        "10 8.5\n12  12.8\n14, 20",
        "Speed (kn)\tt/day\r\n10\t8,5\r\n12\t12,8\r\n14\t20\r\n\t\r\n",
        "10,8.5\n12,12.8\n14,20",
        "10;8,5\n12 12,8\n14;20",
        "Speed\t10\t12\t14\nFuel\t8.5\t12.8\t20",
    ],
)
def test_a_table_is_read_as_people_type_and_paste_it(text):
    assert read_rows(text, "t/day") == [(10, 8.5), (12, 12.8), (14, 20)]


@pytest.mark.parametrize(
    ("text", "words"), [("kn\tkg/h\n10\t330", "heading says kg/h"), ("10 8 3", "two numbers")]
)
def test_an_unclear_table_is_refused(text, words):
    with pytest.raises(ValueError, match=words):
        read_rows(text, "t/day")


@pytest.mark.parametrize("name", ["psv-93", "container-sasa", "cargo-wu"])
def test_optional_tables_come_back_as_they_were(name):
    tables = read_toml(built_in_vessels()[name])
    assert read_form(Vessel, FIELDS, typed_vessel(tables, name))[1] == tables


@pytest.mark.parametrize(
    ("typed", "key", "words"),
    [
        ({"roll.period_s": "9"}, "roll.gm_m", "must be filled in"),
        ({"roll.gm_m": "tall"}, "roll.gm_m", "not a number"),
        ({"roll.gm_m": "1", "roll.displacement_t": "8000"}, "roll.inertia_kg_m2", "also needs “Inertia"),
        ({"speed_loss.rise_kw_per_kn": "600"}, "speed_loss.law", "must be filled in"),
    ],
)
def test_a_half_filled_optional_table_shows_what_it_lacks(typed, key, words):
    with pytest.raises(FieldsError) as caught:
        read_form(Vessel, FIELDS, typed_vessel(TABLES, "psv") | typed)
    assert [*caught.value.problems] == [key]
    assert words in caught.value.problems[key]
