import math

import numpy as np
import pytest

import routing
from routing.errors import InputError
from routing.exchange.voyage_logs import read_log
from routing.ship.calibration import calibrate
from routing.ship.motion import fuel_rate_kg_h, settle, under_setting
from routing.ship.performance import Sea, calm_power_kw
from routing.ship.sample_log import sample_log
from routing.ship.tables import ship_tables
from routing.ship.vessel import load_vessel
from tests.supply.cases import even_sea, north, scenario

SASA, WU = load_vessel("container-sasa"), load_vessel("cargo-wu")
# Wu et al., Table 3: kn, hours, safety, thousand dollars, lg(Ra). The last lg(Ra) is misprinted as -2.866.
TABLE_3 = [
    (15, 46.6, 0.9991, 81.37, -2.858),
    (16, 41.6, 0.9992, 76.60, -2.884),
    (17, 41.5, 0.9991, 79.71, -2.867),
    (17, 40.7, 0.9980, 78.17, -2.875),
    (17, 41.5, 0.9993, 79.71, -2.867),
    (17, 40.9, 0.9959, 78.56, -2.872),
]


def set_for(vessel, calm_kn, hs_m=0, tp_s=10, heading_deg=0, wind_ms=0):
    ship = ship_tables(vessel)
    return under_setting(ship, Sea(hs_m, tp_s, wind_ms).met(heading_deg), calm_power_kw(ship, calm_kn), 9.0)


def t_per_day(vessel, calm_kn):
    return fuel_rate_kg_h(ship_tables(vessel), set_for(vessel, calm_kn).power_kw) * 24 / 1000


def with_hull(vessel, **keys):
    return vessel.model_copy(update={"hull": vessel.hull.model_copy(update=keys)})


def test_the_container_ship_at_150_rpm():
    calm = set_for(SASA, SASA.service_speed_kn)
    assert (calm.water_kn, calm.power_kw) == (pytest.approx(21.49, abs=0.005), pytest.approx(23_293, abs=2))
    assert t_per_day(SASA, SASA.service_speed_kn) == pytest.approx(117.4, abs=0.05)
    assert calm.water_kn - set_for(SASA, calm.water_kn, hs_m=5).water_kn == pytest.approx(1.10, abs=0.005)


def test_sasas_equations_6_to_8_hold_at_any_revolutions_and_in_any_wind():
    for rpm, hs_m, heading_deg in np.random.default_rng(0).uniform((80, 0, 0), (153, 10, 180), (200, 3)):
        calm_kn, ahead = 0.13133739 * rpm + 1.78677785, math.exp(-0.65 * math.radians(heading_deg) ** 2)
        lost_kn = (0.223417724 * hs_m - 0.00081424 * hs_m**2) * (0.75 * ahead + 0.25)
        power_kw = 0.00690152 * rpm**3 + 671.5488892 * lost_kn + 129.2651672 * lost_kn**2
        found = set_for(SASA, calm_kn, hs_m, heading_deg=heading_deg, wind_ms=20)
        assert found.water_kn == pytest.approx(calm_kn - lost_kn, abs=1e-9)
        assert found.power_kw == pytest.approx(power_kw, abs=12)  # linear between half knots


def test_an_unknown_heading_loses_the_mean_of_all():
    mean_kn = np.mean([set_for(SASA, 20, 6, heading_deg=deg + 0.5).water_kn for deg in range(180)])
    assert set_for(SASA, 20, 6, heading_deg=math.nan).water_kn == pytest.approx(mean_kn, abs=1e-4)


def test_held_revolutions_give_way_at_the_installed_power():
    found = set_for(SASA, 22, hs_m=18)
    assert found.power_kw == pytest.approx(SASA.engines.installed_kw)
    assert 17.5 < found.water_kn < 22 - 3.76


@pytest.mark.parametrize(("length_m", "correction"), [(150, 0.7), (171.7, 1.3), (200, 1.1375)])
def test_he_and_dongs_correction_goes_by_length(length_m, correction):
    size_m = (0.45 * (length_m / 100) ** 2 + 0.35 * length_m / 100) * length_m
    found = set_for(with_hull(WU, length_m=length_m), 16, hs_m=4)
    assert 100 * (1 - found.water_kn / 16) == pytest.approx(12 * 2.1 * correction * 7.72 * 16 / size_m)


@pytest.mark.parametrize(("hs_m", "lost_pct"), [(0, 0), (4, 12.2), (14, 90)])
def test_the_cargo_ship_loses_the_same_share_on_every_heading(hs_m, lost_pct):
    for heading_deg in (0, 90, 180, math.nan):
        found = set_for(WU, 16, hs_m, heading_deg=heading_deg)
        assert 100 * (1 - found.water_kn / 16) == pytest.approx(lost_pct, abs=0.05)
        assert found.power_kw == pytest.approx(300 + 4700 * 1.6**3, abs=0.1)


def test_the_wave_factor_scales_the_loss():
    assert 16 - set_for(with_hull(WU, wave_factor=0.5), 16, 4).water_kn == pytest.approx(0.978, abs=0.001)


@pytest.mark.parametrize(("speed_kn", "hours", "safety", "cost_k", "lg_ra"), TABLE_3)
def test_wus_table_3_follows_from_its_own_hours(speed_kn, hours, safety, cost_k, lg_ra):
    def cost(fuel_t_per_day):
        return hours / 24 * (11_100 + 871 * fuel_t_per_day) / 1000

    assert cost(24 * speed_kn / 10) == pytest.approx(cost_k, rel=0.014)  # the paper's linear law
    assert 1.8 < cost(t_per_day(WU, speed_kn)) / cost_k < 2.5  # the cube law
    assert math.log10(cost_k / ((23_800 + 34_900) * safety)) == pytest.approx(lg_ra, abs=0.0006)


def test_the_cargo_ship_burns_what_the_paper_says():
    assert t_per_day(WU, 10) == pytest.approx(24, abs=0.005)


@pytest.mark.parametrize("vessel", [SASA, WU])
def test_an_ordered_speed_is_kept_until_the_power_or_the_revolutions_run_out(vessel):
    ship, random, bounds = ship_tables(vessel), np.random.default_rng(1), set()
    for hs_m, heading_deg, speed, load, near_kn in random.uniform(
        (0, 0, 0.5, 0.45, 0), (7, 180, 1, 1, 30), (300, 5)
    ):
        met, target_kn = Sea(hs_m, 10, 0).met(heading_deg), speed * ship.max_speed_kn
        found = settle(ship, met, target_kn, load * ship.installed_kw, near_kn)
        flat_out = under_setting(ship, met, ship.installed_kw, 0.0)
        shares = found.water_kn / target_kn, found.power_kw / (load * ship.installed_kw)
        shares += (found.water_kn / flat_out.water_kn,)
        assert max(shares) == pytest.approx(1)
        bounds.add(np.argmax(shares))
    assert bounds == {0, 1, 2}


def test_an_ordinary_vessel_holds_the_power_of_its_setting():
    psv = load_vessel("psv-93")
    assert set_for(psv, 12).water_kn == pytest.approx(12)
    rough = set_for(psv, 12, hs_m=3)
    assert rough.power_kw == pytest.approx(2624.4, abs=0.1)
    assert rough.water_kn < 11


def test_a_supply_run_loses_speed_by_the_law(tmp_path):
    run = scenario(north("A", 40, hs_limit_m=5), vessel="cargo-wu", speed_mode="constant_power")
    plan = routing.plan(run, even_sea(tmp_path, [0, 6, 12, 18], [4] * 4, pp1d=10.0)).best
    assert max(row.speed_kn for row in plan.track) == pytest.approx(16 * (1 - 0.122), abs=0.02)


def test_a_law_is_not_calibrated():
    with pytest.raises(InputError, match="published speed-loss law"):
        calibrate(SASA, read_log(sample_log(SASA), "log.csv", SASA))
