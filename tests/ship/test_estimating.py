import numpy as np
import pytest

from routing.errors import InputError
from routing.ship.estimating import KG_H_PER_UNIT, Particulars, from_consumption, from_dimensions
from routing.ship.performance import Sea, attainable_kn, fuel_curve
from routing.ship.tables import ship_tables
from routing.ship.vessel import VESSELS, Vessel, load_vessel

HULL = {"length_m": 84, "beam_m": 21, "draught_m": 6.6, "block_coefficient": 0.7}
ROWS = [(10, 8.0), (12, 12.8), (14, 20.1)]


def known(**changes):
    return Particulars(**{"name": "Trial", "hull": HULL} | changes)


def test_holtrop_comes_near_the_power_that_ormevik_gives_such_a_hull():
    made = from_dimensions(known(installed_kw=4500, hotel_kw=500))
    curve = Vessel(**made.tables).calm_water
    for speed_kn in (12, 14):
        published_kw = speed_kn * (2.6 * speed_kn**2 - 30.5 * speed_kn + 210.3) - 500
        assert 0.5 < np.interp(speed_kn, curve.speed_kn, curve.propulsion_kw) / published_kw < 1.1
    assert curve.propulsion_kw[-2] < 4000 < curve.propulsion_kw[-1]
    assert made.warnings == []


def test_a_hull_outside_holtrops_range_is_warned_of():
    made = from_dimensions(known(installed_kw=99_000, hull=HULL | {"length_m": 63, "block_coefficient": 0.5}))
    assert "length over beam is 3.06, not 3.9 to 9.5" in made.warnings[0]
    assert "Froude number" in made.warnings[-1]


def test_any_allowed_hull_makes_a_sound_vessel():
    random = np.random.default_rng(1)
    for _ in range(100):
        beam_m = random.uniform(6, 37)
        length_m, draught_m = beam_m * random.uniform(2.5, 12), beam_m / random.uniform(1.5, 8)
        hull = dict(zip(HULL, (length_m, beam_m, draught_m, random.uniform(0.4, 0.92)), strict=True))
        given = known(
            hull=hull, installed_kw=3 * length_m * beam_m, propeller_count=int(random.integers(1, 3))
        )
        assert Vessel(**from_dimensions(given).tables).max_speed_kn > 4


@pytest.mark.parametrize("seed", range(8))
def test_the_vessel_gives_its_table_back(seed):
    random, unit = np.random.default_rng(seed), list(KG_H_PER_UNIT)[seed % 2]
    speeds_kn = np.arange(7.0, 16)
    burnt_kg_h = random.uniform(60, 140) + random.uniform(0.15, 0.4) * speeds_kn**3
    rows = list(zip(speeds_kn, burnt_kg_h / KG_H_PER_UNIT[unit], strict=True))
    made = from_consumption(known(engine_count=seed % 4 + 1), rows[::-1], unit)
    curve = fuel_curve(ship_tables(Vessel(**made.tables)), Sea(0, 8, 0), 0)
    assert np.interp(speeds_kn, *curve) == pytest.approx(burnt_kg_h, rel=0.003)


def test_the_psvs_own_consumption_gives_its_power_back():
    made = from_consumption(known(installed_kw=4500, hotel_kw=500), ROWS, "t/day")
    assert made.tables["calm_water"]["propulsion_kw"] == pytest.approx([1153, 2124.4, 3600.6], rel=0.01)


@pytest.mark.parametrize(
    ("changes", "rows", "words"),
    [
        ({}, ROWS[:1], "2 to 200 rows"),
        ({}, [(10, 8), (12, 7)], "rises with it"),
        ({}, [(330, 10), (530, 12)], "first column"),
        ({"installed_kw": 2000}, ROWS, "burns at most"),
        ({"hotel_kw": 2000}, ROWS, "lower the hotel load"),
    ],
)
def test_a_table_that_cannot_be_is_refused(changes, rows, words):
    with pytest.raises(InputError, match=words):
        from_consumption(known(**changes), rows, "t/day")


def test_the_psv_holds_ormeviks_ten_knots_in_head_seas_of_three_and_a_half_metres():
    ship, sea = ship_tables(load_vessel("psv-93")), Sea(3.5, 8, 15)
    assert attainable_kn(ship, sea, 0) == pytest.approx(10, abs=0.2)
    assert attainable_kn(ship, sea, 180) > 13
    assert fuel_curve(ship, sea, 0)[1][-1] == pytest.approx(4500 * 0.207)
    assert not len(fuel_curve(ship, Sea(12, 8, 30), 0)[0])


def test_a_vessel_of_the_library_is_found_by_its_name_alone(tmp_path, monkeypatch):
    monkeypatch.setenv("SEAWARD_DATA_DIR", str(tmp_path))
    VESSELS.save("Havbris", from_dimensions(known(installed_kw=4500)).tables)
    assert load_vessel("Havbris").name == load_vessel("Havbris", tmp_path).name == "Trial"
    for path in ("../vessels/Havbris", str(VESSELS.folder / "Havbris.toml")):
        with pytest.raises(InputError, match="cannot be used here"):
            load_vessel(path)
