"""A synthetic log, to try calibration on and to copy as a template."""

import math
from datetime import UTC, datetime, timedelta

import numpy as np

from routing.ship.motion import Encounter, fuel_rate_kg_h, settle
from routing.ship.tables import ship_tables
from routing.ship.vessel import Vessel
from routing.ship.voyage_log import with_factors

CALM_FACTOR, WAVE_FACTOR = 1.15, 0.85
_VOYAGES, _WATCHES, _WATCH_H = 24, 9, 4
_HEADINGS = (
    "Voyage,Time (UTC),Activity,Hours,Speed through water (kn),Course (deg),Fuel (kg),"
    "Hs (m),Tp (s),Waves from (deg),Wind speed 10 m (m/s),Wind from (deg)"
)


def sample_log(vessel: Vessel, seed: int = 0) -> bytes:
    """CSV of made-up voyages by `vessel` with other factors, as a crew might log them: with errors."""
    random = np.random.default_rng(seed)
    ship = ship_tables(with_factors(vessel, CALM_FACTOR, WAVE_FACTOR))
    lines = [
        f"# Synthetic: no vessel sailed this. Made with a calm-water factor of {CALM_FACTOR} "
        f"and a wave factor of {WAVE_FACTOR} plus noise.",
        _HEADINGS,
    ]
    for voyage in range(_VOYAGES):
        outward_deg, weather_deg = random.uniform(230, 330), random.uniform(0, 360)
        usual_hs_m, meter = random.uniform(0.4, 3.8), random.normal(1, 0.015)
        for watch in range(_WATCHES):
            hs_m = usual_hs_m * random.uniform(0.8, 1.2)
            tp_s, wind_ms = 5.5 + hs_m + random.uniform(-0.8, 1.5), (3 + 3.4 * hs_m) * random.normal(1, 0.1)
            course_deg = (outward_deg + 180 * (watch > _WATCHES // 2)) % 360
            from_deg = (weather_deg + random.normal(0, 12)) % 360
            off_bow = math.radians(abs((from_deg - course_deg + 180) % 360 - 180))
            met = Encounter(
                hs_m, tp_s, off_bow, wind_ms * math.cos(off_bow), wind_ms * math.sin(off_bow), 0.0, 0.0
            )
            ordered_kn = min(vessel.service_speed_kn * random.uniform(0.72, 1.05), vessel.max_speed_kn)
            speed_kn, power_kw, _ = settle(ship, met, ordered_kn, 0.9 * ship.installed_kw, ordered_kn)
            activity = {0: "In port", _WATCHES // 2: "DP"}.get(watch, "Transit")
            if activity != "Transit":
                speed_kn, power_kw = 0.0, min(vessel.engines.hotel_kw * (1 + watch / 5), ship.installed_kw)
            slip = random.choice([1, 0.6, 1.5], p=[0.97, 0.015, 0.015])  # a misread meter
            fuel_kg = _WATCH_H * fuel_rate_kg_h(ship, power_kw) * meter * slip * random.normal(1, 0.03)
            time = datetime(2025, 1, 6, tzinfo=UTC) + timedelta(days=3.5 * voyage, hours=_WATCH_H * watch)
            lines.append(
                f"Synthetic {voyage + 1},{time:%Y-%m-%d %H:%M},{activity},{_WATCH_H},{speed_kn:.1f},"
                f"{course_deg:.0f},{fuel_kg:.0f},{hs_m * random.normal(1, 0.04):.1f},{tp_s:.1f},"
                f"{from_deg:.0f},{wind_ms:.1f},{from_deg:.0f}"
            )
    return "\n".join([*lines, ""]).encode()
