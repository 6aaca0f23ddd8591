"""Known factors come back from logs that were made apart from the fit."""

import math
from dataclasses import replace

import numpy as np
import pytest

from routing.errors import InputError
from routing.exchange.voyage_logs import read_log
from routing.ship.calibration import calibrate
from routing.ship.motion import fuel_rate_kg_h, settle
from routing.ship.sample_log import CALM_FACTOR, WAVE_FACTOR, sample_log
from routing.ship.tables import ship_tables
from routing.ship.vessel import load_vessel
from routing.ship.voyage_log import with_factors
from tests.ship.test_motion import REFERENCE, WIND_MS
from tests.supply.plain_evaluator import PlainEvaluator

PSV = load_vessel("psv-93")
HEADINGS = "Voyage,STW (kn),Total power (kW),Hs (m),Tp (s),Relative heading,Wind (m/s)"


def log_of(rows):
    text = "\n".join([HEADINGS, *(",".join(map(str, row)) for row in rows)])
    return read_log(text.encode(), "log.csv", PSV)


def sailed(calm, waves, count=120, hs=(0, 3), nodes=(14, 23), noise=0.02, seed=1):
    """Rows by the plain evaluator, in 12 voyages."""
    plain, random = PlainEvaluator.__new__(PlainEvaluator), np.random.default_rng(seed)
    plain.ship = ship_tables(with_factors(PSV, calm, waves))
    plain.waves, plain.power = plain.ship.waves_n_m2.tolist(), plain.ship.power_kw.tolist()
    rows = []
    for row in range(count):
        node, height = int(random.integers(*nodes)), random.uniform(*hs)
        period, heading = random.uniform(7, 11), random.uniform(0, 180)
        power = plain.power_kw(node, height, period, heading, 4 * height, math.radians(heading))
        rows.append(
            [row % 12, node / 2, power * random.normal(1, noise), height, period, heading, 4 * height]
        )
    return rows


def test_the_calm_factor_scales_resistance_and_not_power():
    plain, fouled = ship_tables(PSV), ship_tables(with_factors(PSV, 1.2, 0.65))
    assert fouled.calm_n == pytest.approx(1.2 * plain.calm_n)


def test_reference_values_computed_elsewhere_give_factors_of_one():
    rows = [
        [f"{hs} {heading}", 10, power, hs, tp, heading, WIND_MS[hs]]
        for (hs, heading), cells in REFERENCE.items()
        for tp, (power, _) in zip((6, 8, 10, 12, 17), cells, strict=True)
    ]
    found = calibrate(with_factors(PSV, 1.3, 0.5), log_of(rows))
    assert (found.calm.after, found.waves.after) == pytest.approx((1, 1), abs=0.02)
    assert found.after.mean_pct < 1 < found.before.mean_pct


@pytest.mark.parametrize(("calm", "waves"), [(1.25, 0.4), (0.8, 1.3)])
def test_known_factors_come_back_though_a_sixth_of_the_rows_are_wrong(calm, waves):
    rows = sailed(calm, waves)
    for row in rows[::7]:
        row[2] *= 0.4
    found = calibrate(PSV, log_of(rows))
    assert (found.calm.after, found.waves.after) == pytest.approx((calm, waves), abs=0.05)
    assert found.helped
    assert not found.warnings
    fitted = set(np.array(found.log.row_numbers)[~found.held_out])
    assert set(found.outliers) == fitted & set(range(2, 122, 7))


def test_whole_voyages_are_left_out_and_have_no_say():
    log = log_of(sailed(1.2, 1.0))
    found = calibrate(PSV, log)
    voyages = np.array(log.groups)
    assert len(set(voyages[found.held_out])) == 3
    assert not set(voyages[found.held_out]) & set(voyages[~found.held_out])
    spoilt = calibrate(PSV, replace(log, logged=np.where(found.held_out, found.predicted_before, log.logged)))
    assert (spoilt.calm, spoilt.waves) == (found.calm, found.waves)
    assert spoilt.before == pytest.approx((0, 0, 0))
    assert spoilt.after.bias_pct > 10
    assert not spoilt.helped
    assert (calibrate(PSV, log, seed=1).held_out != found.held_out).any()


def test_a_calm_log_leaves_the_wave_factor_alone():
    found = calibrate(PSV, log_of(sailed(1.2, 2.0, hs=(0, 0.4))))
    assert found.calm.after == pytest.approx(1.2, abs=0.02)
    assert found.waves == (0.65, 0.65, None)
    assert "cannot tell the wave factor" in found.warnings[0]


def test_one_speed_in_one_sea_tells_neither_factor():
    found = calibrate(PSV, log_of([[row, 10, 3000 + row, 2.5, 8, 0, 12] for row in range(30)]))
    assert found.vessel == PSV
    assert len(found.warnings) == 2
    assert not found.helped


def test_a_log_in_the_wrong_unit_changes_nothing():
    found = calibrate(PSV, log_of([[*row[:2], row[2] / 24, *row[3:]] for row in sailed(1, 1)]))
    assert found.vessel == PSV
    assert "Check the log's units" in found.warnings[0]


def test_head_seas_counted_as_180_degrees_are_noticed():
    found = calibrate(PSV, log_of([[*row[:5], 180 - row[5], row[6]] for row in sailed(1, 1)]))
    assert "swapped" in found.warnings[-1]


def test_too_few_rows_are_refused():
    with pytest.raises(InputError, match="11 can be used, and 12 are needed"):
        calibrate(PSV, log_of(sailed(1, 1, count=11)))


def test_the_sample_gives_its_factors_and_the_planner_burns_what_was_predicted():
    assert sample_log(PSV) == sample_log(PSV)
    found = calibrate(PSV, read_log(sample_log(PSV), "sample", PSV))
    assert (found.calm.after, found.waves.after) == pytest.approx((CALM_FACTOR, WAVE_FACTOR), abs=0.05)
    ship, log = ship_tables(found.vessel), found.log
    powers = [
        settle(ship, met, kn, 1e5, kn).power_kw for met, kn in zip(log.weather, log.water_kn, strict=True)
    ]
    assert found.predicted_after == pytest.approx([fuel_rate_kg_h(ship, kw) for kw in powers], rel=0.003)
