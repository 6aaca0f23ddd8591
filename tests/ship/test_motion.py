"""The tables and the kernels that read them, against the whole chain computed elsewhere."""

import math

import numpy as np
import pytest

from routing.ship.motion import Encounter, ground_speed_kn, motion_at_node, settle
from routing.ship.tables import ship_tables
from routing.ship.vessel import load_vessel

PSV = load_vessel("psv-93")
UNSCALED = ship_tables(PSV.model_copy(update={"hull": PSV.hull.model_copy(update={"wave_factor": 1.0})}))
CALM = Encounter(0.0, 8.0, 0.0, 0.0, 0.0, 0.0, 0.0)
WIND_MS = {2.5: 11.94, 3.5: 15.0, 4.5: 17.82}

# Power at 10 kn and top speed, at Tp 6, 8, 10, 12 and 17 s.
REFERENCE = {
    (2.5, 0): [(3700, 11.1), (3800, 10.8), (2820, 12.3), (2430, 13.0), (2130, 13.5)],
    (2.5, 90): [(3030, 12.0), (2440, 12.8), (2060, 13.6), (1890, 13.9), (1770, 14.2)],
    (2.5, 180): [(1850, 13.7), (1870, 13.6), (1660, 14.2), (1600, 14.4), (1550, 14.5)],
    (3.5, 0): [(5850, 8.3), (6080, 8.5), (3880, 10.7), (3040, 11.9), (2410, 13.0)],
    (3.5, 90): [(4530, 10.0), (3240, 11.6), (2440, 12.9), (2090, 13.5), (1830, 14.0)],
    (3.5, 180): [(2070, 13.1), (2120, 13.0), (1690, 13.9), (1580, 14.2), (1480, 14.6)],
    (4.5, 0): [(9090, 4.9), (9530, 6.4), (5400, 9.1), (3880, 10.8), (2760, 12.5)],
    (4.5, 90): [(6800, 7.9), (4410, 10.1), (2960, 12.0), (2350, 13.0), (1910, 13.9)],
    (4.5, 180): [(2390, 12.3), (2470, 12.3), (1740, 13.5), (1550, 14.1), (1390, 14.6)],
}


def sea(hs, tp, heading_deg):
    angle, wind = math.radians(heading_deg), WIND_MS[hs]
    return Encounter(hs, float(tp), angle, wind * math.cos(angle), wind * math.sin(angle), 0.0, 0.0)


@pytest.mark.parametrize("speed", [6.0, 7.3, 10.0, 12.0, 13.75])
def test_calm_water_returns_ormeviks_curve(speed):
    expected = speed * (2.6 * speed**2 - 30.5 * speed + 210.3)
    assert settle(UNSCALED, CALM, speed, 4500.0, 9.0).power_kw == pytest.approx(expected, rel=0.003)


def test_calm_resistance_and_the_cube_law_below_the_curve():
    assert UNSCALED.calm_n[[12, 20, 24, 28]] / 1000 == pytest.approx([42.9, 130.1, 198.1, 285.2], abs=0.1)
    assert settle(UNSCALED, CALM, 3.0, 4500.0, 9.0).power_kw == pytest.approx(500 + 225.4 / 8, rel=1e-3)


def test_installed_power_limits_the_speed():
    assert settle(UNSCALED, CALM, 15.0, 4500.0, 9.0)[:2] == pytest.approx((14.43, 4500), abs=0.01)


@pytest.mark.parametrize(("hs", "heading"), REFERENCE)
def test_power_and_top_speed_in_waves_and_wind(hs, heading):
    for tp, (power, top_speed) in zip((6, 8, 10, 12, 17), REFERENCE[hs, heading], strict=True):
        met = sea(hs, tp, heading)
        assert motion_at_node(UNSCALED, met, 20).power_kw == pytest.approx(power, rel=0.02)
        # The reference summed headings 5 degrees apart, which is worth 0.1 kn where the ship barely moves.
        assert settle(UNSCALED, met, 15.0, 4500.0, 9.0).water_kn == pytest.approx(top_speed, abs=0.15)


def test_built_in_wave_factor():
    speeds = [settle(ship_tables(PSV), sea(hs, 8, 0), 15.0, 4500.0, 9.0).water_kn for hs in WIND_MS]
    assert speeds == pytest.approx([11.8, 9.9, 8.0], rel=0.02)


def test_unknown_direction_meets_the_mean_resistance_of_all_headings():
    known = [motion_at_node(UNSCALED, sea(3.5, 8, angle), 20).resistance_n for angle in np.arange(1, 180, 2)]
    unknown = Encounter(3.5, 8.0, math.nan, 15.0, math.nan, 0.0, 0.0)
    assert motion_at_node(UNSCALED, unknown, 20).resistance_n == pytest.approx(np.mean(known), rel=0.01)


def test_a_sea_too_heavy_for_the_power_stops_the_ship():
    assert settle(UNSCALED, Encounter(12.0, 8.0, 0.0, 35.0, 0.0, 0.0, 0.0), 12.0, 2600.0, 9.0)[:2] == (
        0,
        2600,
    )


def test_current_adds_as_a_vector():
    assert ground_speed_kn(CALM._replace(fair_current_kn=-1.0, cross_current_kn=3.0), 5.0) == pytest.approx(3)
    assert ground_speed_kn(CALM._replace(fair_current_kn=2.0, cross_current_kn=6.0), 5.0) == 0
