import math

import numpy as np
import pytest

from routing.errors import InputError
from routing.ship.capsize import capsize_rate_per_h, error_bins, rate_table, rolling
from routing.ship.vessel import Vessel, load_vessel
from routing.toml_files import check

WU = load_vessel("cargo-wu")
ROLL = WU.roll.equation


def test_the_closed_form_meets_an_independent_computation():
    deviation_rad, per_h = rolling(ROLL, np.array([3, 4, 4.5, 5, 6, 8]), np.radians([90, 60]))
    assert np.degrees(deviation_rad[:, 0]) == pytest.approx([7.9, 9.5, 10.0, 10.4, 11.0, 11.6], abs=0.05)
    assert per_h[:, 0] == pytest.approx([9.2e-9, 2.1e-5, 1.2e-4, 4.0e-4, 1.8e-3, 7.4e-3], rel=0.03, abs=0)
    assert per_h[:, 1] == pytest.approx([2.8e-12, 8.5e-8, 8.7e-7, 4.2e-6, 3.0e-5, 2.0e-4], rel=0.03, abs=0)


def test_a_narrow_resonance_is_resolved():
    """With little damping, the variance is that of white noise at the natural frequency."""
    omega, damping = ROLL.natural_rad_s, 0.002
    waves = 0.0081 * 9.81**2 / omega**5 * math.exp(-3.11 / (16 * omega**4))
    variance = (0.729 * omega**2 / 9.81) ** 2 * waves * omega**2 * math.pi / (2 * damping)
    light = ROLL._replace(damping_per_s=damping, cubic_damping_s=0)
    assert rolling(light, np.array([4.0]), np.radians([90]))[0] ** 2 == pytest.approx(variance, rel=0.005)


def test_the_bins_are_wus_table_1():
    errors_m, weights = error_bins()
    assert errors_m == pytest.approx(np.arange(-1.75, 2, 0.5))
    assert weights == pytest.approx(
        [0.00076, 0.0160, 0.1225, 0.3441, 0.3580, 0.1381, 0.0196, 0.0010], abs=5e-5
    )


def test_the_table_gives_the_closed_form_weighted_over_the_bins():
    errors_m, weights = error_bins()
    for hs_m, heading_rad in np.random.default_rng(0).uniform((2.5, 0.9), (15, math.pi - 0.9), (60, 2)):
        exact = weights @ rolling(ROLL, hs_m + errors_m, np.array([heading_rad]))[1][:, 0]
        assert capsize_rate_per_h(rate_table(WU), hs_m, heading_rad) == pytest.approx(exact, rel=0.08, abs=0)


def test_the_index_at_the_edges_of_what_is_known():
    table = rate_table(WU)
    assert capsize_rate_per_h(table, 5.0, math.nan) == capsize_rate_per_h(table, 5.0, math.pi / 2) > 1e-4
    assert capsize_rate_per_h(table, 8.0, 0.0) == capsize_rate_per_h(table, 8.0, math.pi) == 0
    assert capsize_rate_per_h(table, 30.0, 1.5) == capsize_rate_per_h(table, 16.0, 1.5)
    assert capsize_rate_per_h(table, 0.0, 1.5) < 1e-20
    assert math.isnan(capsize_rate_per_h(table, math.nan, 1.5))


@pytest.mark.parametrize("name", ["psv-93", "container-sasa"])
def test_a_vessel_without_a_roll_equation_has_no_index(name):
    table = rate_table(load_vessel(name))
    assert (table.shape, capsize_rate_per_h(table, 8.0, 1.5)) == ((0, 0), 0)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"vanishing_angle_deg": None}, "also needs vanishing_angle_deg"),
        ({"vanishing_angle_deg": 1.39}, "greater than or equal to 10"),
        ({"period_s": 8}, "leave one of them out"),
        ({"inertia_kg_m2": 1.07e5}, "roll period of 0.249 s"),  # in t m²
        ({"damping_kg_m2_per_s": 0.1}, "of critical"),
    ],
)
def test_a_wrong_roll_table_is_named(changes, words):
    tables = WU.model_dump()
    with pytest.raises(InputError, match=words):
        check(Vessel, tables | {"roll": tables["roll"] | changes}, "own.toml")
