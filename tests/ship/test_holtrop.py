"""Against the worked example of Holtrop and Mennen (1982), whose hull the 1984 formulas share."""

from dataclasses import replace

import numpy as np
import pytest

from routing.ship.holtrop import HullForm, outside_range, resistance_n
from routing.units import MS_PER_KN

EXAMPLE = HullForm(205, 32, 10, 37500, 0.98, 0.75, -0.75, 20, 4, 16, 10, 50, 1.5)


def test_the_worked_example():
    parts = resistance_n(EXAMPLE, 25 * MS_PER_KN)
    assert EXAMPLE.wetted_m2 == pytest.approx(7381.45, abs=0.01)
    assert EXAMPLE.entrance_deg == pytest.approx(12.08, abs=0.005)
    assert parts.viscous / EXAMPLE.form_factor == pytest.approx(869.6e3, rel=1e-3)
    assert parts.appendages == pytest.approx(8.8e3, abs=50)
    assert parts.bulb == pytest.approx(49, abs=1)
    assert parts.transom == 0
    # The 1984 revision moves these from the 1982 print's 1.156, 557.11, 221.98 and 1793.26.
    assert EXAMPLE.form_factor == pytest.approx(1.185, abs=5e-4)
    assert (parts.waves, parts.correlation, sum(parts)) == pytest.approx(
        (553.8e3, 220.6e3, 1813.8e3), rel=1e-3
    )
    assert outside_range(EXAMPLE) == []


@pytest.mark.parametrize(
    "form_at",
    [
        lambda x: replace(EXAMPLE, length_m=128 * x, volume_m3=26000),
        lambda x: replace(EXAMPLE, length_m=32 / 0.11 * x, volume_m3=60000),
        lambda x: replace(EXAMPLE, volume_m3=0.8 * 0.98 * 205 * 32 * 10 * x),
        lambda x: replace(EXAMPLE, draught_m=5, bulb_m2=0, volume_m3=205**3 / 512 * x),
    ],
    ids=["wide", "narrow", "full", "slender"],
)
def test_the_branches_that_the_example_misses_join_up(form_at):
    below, above = (resistance_n(form_at(x), np.array([8.0, 12.0])).waves for x in (1 - 1e-6, 1 + 1e-6))
    assert below == pytest.approx(above, rel=2e-3)
