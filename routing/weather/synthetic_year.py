"""A made-up year of weather at one point of the North Sea, for the hindcast's sample.

`python -m routing.weather.synthetic_year` writes it again.
"""

from datetime import UTC, datetime, timedelta

import numpy as np

from routing.folders import SAMPLES
from routing.units import Floats
from routing.weather.inventory import SYNTHETIC_SOURCE

SAMPLE_YEAR = SAMPLES / "histories" / "synthetic-north-sea-year.csv"
_START, _STEP_H = datetime(2025, 1, 1, tzinfo=UTC), 3
_MEDIAN_HS_M, _WINTER_GAIN, _SPREAD = 1.9, 0.4, 0.42


def year_csv(seed: int = 0) -> str:
    """Log-normal waves that peak in January, with storms of a day or two; wind and period follow them."""
    hours = np.arange(0, 365 * 24, _STEP_H)
    rng = np.random.default_rng(seed)

    def wandering(memory_h: float) -> Floats:
        values = rng.normal(size=len(hours) + 100)
        for _ in range(2):  # twice, for a smooth curve
            values = np.convolve(values, np.exp(-np.arange(100) * _STEP_H / memory_h))[: len(values)]
        return np.asarray((values[100:] - values[100:].mean()) / values[100:].std())

    season = np.cos(2 * np.pi * (hours / 24 - 10) / 365)
    hs_m = _MEDIAN_HS_M * np.exp(_WINTER_GAIN * season + _SPREAD * wandering(12))
    tp_s = 5.6 * hs_m**0.4 * np.exp(0.08 * wandering(12))
    wind_ms = 5.0 * hs_m**0.72 * np.exp(0.12 * wandering(4))
    wave_from_deg = 280 + 65 * wandering(18)
    wind_from_deg = wave_from_deg - 10 + 15 * wandering(6)
    rows = [
        f"{_START + timedelta(hours=hour):%Y-%m-%dT%H:%MZ},{hs:.2f},{tp:.1f},{wave % 360:.0f},"
        f"{speed:.1f},{wind % 360:.0f}"
        for hour, hs, tp, wave, speed, wind in zip(
            hours.tolist(), hs_m, tp_s, wave_from_deg, wind_ms, wind_from_deg, strict=True
        )
    ]
    head = [
        f"# {SYNTHETIC_SOURCE}: made up by a program and never observed",
        "# latitude: 59.5",
        "# longitude: 2.5",
        "time,hs_m,tp_s,wave_from_deg,wind_speed_10m (m/s),wind_from_deg",
    ]
    return "\n".join([*head, *rows, ""])


if __name__ == "__main__":
    SAMPLE_YEAR.parent.mkdir(exist_ok=True)
    SAMPLE_YEAR.write_text(year_csv(), encoding="utf-8", newline="\n")
