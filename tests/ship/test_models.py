"""Each published model against values computed elsewhere."""

import numpy as np
import pytest

from routing.ship import snnm, station_keeping, wageningen
from routing.ship.blendermann import added_wind_resistance_n, drag_areas
from routing.ship.engines import fuel_kg_h
from routing.ship.spectra import cosine_squared, jonswap
from routing.ship.vessel import load_vessel
from routing.units import MS_PER_KN

PSV = load_vessel("psv-93")
TEN_KN = 10 * MS_PER_KN


@pytest.mark.parametrize(
    ("peakedness", "t1", "tz", "te"), [(1, 0.772, 0.710, 0.857), (3.3, 0.834, 0.777, 0.903)]
)
def test_spectrum_returns_its_height_and_known_mean_periods(peakedness, t1, tz, te):
    omega = np.arange(0.05, 40, 0.001)
    m = {n: np.trapezoid(omega**n * jonswap(omega, 3, 10, peakedness), omega) for n in (-1, 0, 1, 2)}
    assert 4 * np.sqrt(m[0]) == pytest.approx(3, rel=0.002)
    periods = 2 * np.pi * np.array([m[0] / m[1], np.sqrt(m[0] / m[2]), m[-1] / m[0]])
    assert periods / 10 == pytest.approx([t1, tz, te], abs=0.001)


def test_spreading_keeps_the_energy():
    angle = np.linspace(-np.pi, np.pi, 2001)
    assert np.trapezoid(cosine_squared(angle), angle) == pytest.approx(1)


@pytest.mark.parametrize(
    ("wavelengths", "motion", "reflection"),
    [
        (0.5, [15.28, 33.07, 92.12, 18.16, 4.97], [111.85, 131.96, 109.66, 3.85, 14.13]),
        (1.0, [286.76, 141.89, 2.75, 65.45, 75.77], [52.65, 64.95, 47.79, -10.45, -2.99]),
        (1.5, [82.09, 15.47, 0.30, 5.92, 22.72], [24.90, 31.50, 21.70, -8.27, -4.06]),
    ],
)
def test_snnm_in_regular_waves(wavelengths, motion, reflection):
    wave = (np.radians([0, 45, 90, 135, 180]), np.sqrt(2 * np.pi * 9.81 / (wavelengths * 84)))
    assert snnm.motion_n_m2(PSV.hull, TEN_KN, *wave) / 1000 == pytest.approx(motion, abs=0.01)
    assert snnm.reflection_n_m2(PSV.hull, TEN_KN, *wave) / 1000 == pytest.approx(reflection, abs=0.01)


def test_snnm_over_a_short_crested_spectrum():
    periods, headings = np.array([6.0, 8, 10, 12, 17]), np.radians([0, 90, 180])
    per_m2 = snnm.mean_resistance_n_m2(PSV.hull, np.array([TEN_KN]), periods, headings)
    expected = [[451, 475, 228, 122, 35], [372, 215, 106, 55, 15], [101, 108, 42, 23, 7]]
    assert per_m2[:, :, 0].T * 4.5**2 / 1000 == pytest.approx(np.array(expected), rel=0.02, abs=0.6)


@pytest.mark.parametrize(
    ("head", "beam", "expected"), [(15.0, 0.0, 48.6), (0.0, 15.0, 7.9), (-15.0, 0.0, -21.5)]
)
def test_wind_resistance(head, beam, expected):
    added = added_wind_resistance_n(drag_areas(PSV.windage), TEN_KN, head, beam)
    assert added / 1000 == pytest.approx(expected, abs=0.06)


@pytest.mark.parametrize(
    ("advance", "screw", "thrust", "torque"),
    [
        (0.0, (1, 0.7, 4), 0.45474, 0.067538),
        (0.5, (1, 0.7, 4), 0.27103, 0.043433),
        (0.4, (0.8, 0.5, 3), 0.19585, 0.025524),
        (0.9, (1.2, 0.75, 5), 0.19530, 0.040184),
    ],
)
def test_open_water_coefficients(advance, screw, thrust, torque):
    kt, kq = wageningen.open_water(*screw)
    assert (kt(advance), kq(advance)) == pytest.approx((thrust, torque), rel=1e-4)


@pytest.mark.parametrize(("advance", "kt", "kq"), [(0.0, 0.45474, 0.067538), (0.5, 0.27103, 0.043433)])
def test_propeller_solved_under_load_returns_the_operating_point(advance, kt, kq):
    turns, diameter = 2.5, 3.2
    speed = advance * turns * diameter / 0.9
    resistance = 2 * 0.9 * 1025 * turns**2 * diameter**4 * kt
    expected = 2 * 2 * np.pi * 1025 * turns**3 * diameter**5 * kq / (0.98 * 0.90) / 1000
    assert wageningen.propulsion_kw(PSV.propellers, speed, resistance) == pytest.approx(expected, rel=1e-3)


def test_fuel_per_day_at_the_published_powers():
    assert fuel_kg_h(PSV.engines, [1653, 2624, 4100]) * 24 / 1000 == pytest.approx(
        [8.0, 12.8, 20.1], abs=0.06
    )


def test_dp_runs_one_more_engine_but_no_more_than_there_are():
    def by_hand(power, engines):
        load = power / (engines * 1125)
        return power * (67 * load**2 - 100 * load + 240) / 1000

    assert fuel_kg_h(PSV.engines, 800) == pytest.approx(by_hand(800, 1), rel=1e-3)
    assert fuel_kg_h(PSV.engines, 800, on_dp=True) == pytest.approx(by_hand(800, 2), rel=1e-3)
    assert fuel_kg_h(PSV.engines, 4400, on_dp=True) == pytest.approx(by_hand(4400, 4), rel=1e-3)


@pytest.mark.parametrize(
    ("hs", "tp", "wind", "force", "power"),
    [
        (1.3, 6.5, 7.9, 27, 550),
        (2.5, 7.9, 11.94, 61, 690),
        (3.5, 8.68, 15.0, 95, 860),
        (4.5, 9.2, 17.82, 134, 1110),
    ],
)
def test_station_keeping_head_to_weather(hs, tp, wind, force, power):
    with_dynamics = 1.25 * station_keeping.head_load_n(PSV, hs, tp, wind, 0.75)
    assert with_dynamics / 1000 == pytest.approx(force, rel=0.02)
    assert 500 + station_keeping.thruster_kw(PSV.propellers, with_dynamics) == pytest.approx(power, rel=0.02)
