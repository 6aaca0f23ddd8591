"""The vessel file: the built-in against its sources, and what is refused."""

import numpy as np
import pytest

from routing.errors import InputError
from routing.ship.tables import ship_tables, station_tables
from routing.ship.vessel import Vessel, built_in_vessels, load_vessel
from routing.toml_files import check, read_toml


def psv_with(changes):
    tables = read_toml(built_in_vessels()["psv-93"])
    for key, value in changes.items():
        heading, _, last = key.rpartition(".")
        (tables[heading] if heading else tables)[last] = value
    return check(Vessel, tables, "own.toml")


def test_the_psv_takes_the_power_of_ormeviks_equation_9():
    psv = load_vessel("psv-93")
    speed_kn = np.array(psv.calm_water.speed_kn)
    total_kw = np.array(psv.calm_water.propulsion_kw) + psv.engines.hotel_kw
    assert total_kw == pytest.approx(speed_kn * (2.6 * speed_kn**2 - 30.5 * speed_kn + 210.3), abs=0.06)
    assert psv.engines.installed_kw == 4500


def test_the_psv_burns_as_kjollebergs_equation_3_16():
    engines = load_vessel("psv-93").engines
    assert engines.sfc_g_kwh == pytest.approx(np.polyval([67, -100, 240], engines.load), abs=0.006)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"hull.draft_m": 6}, "hull.draft_m: unknown key; the nearest is 'draught_m'"),
        ({"beam_m": 21}, "beam_m: this key belongs under hull"),
        ({"engines.deck_m2": 900}, "belongs at the top"),
        ({"hull.draught_m": 21.7}, "check length_m, beam_m and draught_m"),  # in feet
        ({"hull.block_coefficient": 70}, "less than or equal to 0.92"),
        ({"hull.entrance_share": 0.9}, "add up to more than the length"),
        ({"propellers.blades": 8}, "less than or equal to 7"),
        ({"calm_water.speed_kn": [6, 15]}, "speed_kn has 2 values and propulsion_kw has 19"),
        ({"calm_water": {"speed_kn": [15, 6], "propulsion_kw": [4500, 200]}}, "speed_kn must rise"),
        ({"calm_water": {"speed_kn": [6, 15], "propulsion_kw": [200, 200]}}, "propulsion_kw must rise"),
        ({"calm_water": {"speed_kn": [6, 15], "propulsion_kw": [0.2, 4.5]}}, "check that both are in kW"),
        ({"calm_water": {"speed_kn": [6, 15], "propulsion_kw": [2e5, 45e5]}}, "check that both are in kW"),
        ({"engines.load": [25, 100], "engines.sfc_g_kwh": [220, 205]}, "write 0.75 for 75%"),
        ({"engines.load": [0.25, 1], "engines.sfc_g_kwh": [0.22, 0.2]}, "grams per kWh"),
        ({"engines.co2_t_per_t": 3206}, "less than or equal to 5"),
        ({"engines.hotel_kw": 4500}, "leaves no power"),
        ({"service_speed_kn": 5}, "between min_speed_kn and max_speed_kn"),
        ({"max_speed_kn": 16}, "ends at 15 kn"),
    ],
)
def test_a_wrong_number_or_unit_is_named(changes, words):
    with pytest.raises(InputError, match=r"^own\.toml: ") as caught:
        psv_with(changes)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("name", "words"),
    [("PSV93", "the nearest is 'psv-93'"), ("x" * 400, "there is no file"), ("boats\big.toml", "backslash")],
    ids=["misspelt", "too long", "backslash"],
)
def test_a_vessel_that_is_not_there_is_named(tmp_path, name, words):
    with pytest.raises(InputError, match=words):
        load_vessel(name, tmp_path)


EDGES = {
    "hull.block_coefficient": (0.4, 0.92),
    "hull.draught_m": (2.7, 14),
    "hull.length_m": (53, 250),
    "hull.gyradius_share": (0.15, 0.4),
    "hull.bow_half_angle_deg": (1, 90),
    "propellers.diameter_m": (0.5, 12),
    "propellers.pitch_ratio": (0.5, 1.4),
    "propellers.area_ratio": (0.3, 1.05),
    "propellers.blades": (2, 7),
    "propellers.wake_fraction": (0, 0.6),
    "engines.hotel_kw": (0, 4000),
}


@pytest.mark.parametrize("seed", range(8))
def test_a_vessel_at_the_edges_of_what_is_allowed_gives_sound_tables(seed):
    rng = np.random.default_rng(seed)
    vessel = psv_with({key: edges[rng.integers(2)] for key, edges in EDGES.items()})
    ship = ship_tables(vessel)
    for table in (ship.calm_n, ship.waves_n_m2, ship.power_kw, ship.fuel_kg_h, *station_tables(vessel)):
        assert np.isfinite(table).all()
    assert (np.diff(ship.power_kw, axis=1) >= -1e-6).all()
