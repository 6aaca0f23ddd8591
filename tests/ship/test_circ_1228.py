import math

import numpy as np
import pytest

from routing.ship.circ_1228 import hazards, roll_period_s
from routing.ship.vessel import Roll, load_vessel

PSV, SASA = load_vessel("psv-93"), load_vessel("container-sasa")


def flagged(vessel, water_kn, hs_m, tp_s, heading_deg):
    found = hazards(vessel, *np.array([[water_kn], [hs_m], [tp_s], [math.radians(heading_deg)]]))
    return {name for name, flags in found.items() if flags[0]}


def test_the_roll_period_is_given_or_follows_from_the_inertia_or_from_gm():
    assert roll_period_s(PSV) is None
    assert roll_period_s(PSV.model_copy(update={"roll": Roll(gm_m=2, period_s=9)})) == 9
    assert 2 * math.pi / roll_period_s(load_vessel("cargo-wu")) == pytest.approx(0.799, abs=5e-4)
    assert roll_period_s(SASA) == pytest.approx(2 * 0.35924 * 25.4, abs=0.001)


def test_without_a_roll_period_roll_is_not_judged():
    assert [*hazards(PSV, *np.zeros((4, 3)))] == ["surf_riding", "high_waves"]


@pytest.mark.parametrize(
    ("vessel", "state", "expected"),
    [
        (PSV, (16.6, 3, 8, 180), {"surf_riding"}),  # from 16.5 kn
        (PSV, (16.4, 3, 8, 180), set()),
        (PSV, (18.9, 3, 8, 150), set()),  # from 19.05 kn
        (PSV, (30, 3, 8, 130), set()),
        (PSV, (17, 1.9, 8, 180), set()),
        (PSV, (24, 3, 8, 180), {"surf_riding"}),  # keeping pace with the waves
        (PSV, (12, 3.4, 8, 180), {"high_waves"}),  # met every second period
        (PSV, (12, 3.3, 8, 180), set()),
        (PSV, (10, 4, 8, 180), set()),
        (PSV, (12, 4, 6.5, 180), set()),  # shorter than 0.8 lengths
        (SASA, (20, 4, 18, 90), {"synchronous_roll"}),
        (SASA, (20, 4, 16, 90), set()),
        (SASA, (20, 3.4, 18, 90), set()),
        (SASA, (11.5, 5, 12, 0), {"parametric_roll"}),  # met every 9.1 s
        (SASA, (20, 5, 12, 0), set()),
        (SASA, (12.3, 5, 12, 180), {"parametric_roll"}),  # met every 18.2 s
        (SASA, (17.4, 5, 12, 135), {"parametric_roll", "synchronous_roll"}),
        (SASA, (0, 5, 18, 0), set()),  # too long to change the stability
    ],
)
def test_each_hazard_begins_where_the_circular_says(vessel, state, expected):
    assert flagged(vessel, *state) == expected


@pytest.mark.parametrize("unknown", range(4))
def test_an_unknown_value_flags_nothing(unknown):
    for vessel, state in ((SASA, [17.4, 5, 12, 135]), (PSV, [17, 4, 9, 180])):
        assert len(flagged(vessel, *state)) == 2
        state[unknown] = math.nan
        assert not flagged(vessel, *state)
