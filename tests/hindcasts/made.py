"""Weeks of made-up weather, and a short run to sail in it."""

import numpy as np

from tests.supply.cases import LAT, LON, north, scenario
from tests.weather.made import at, by_time, netcdf


def short_run(**keys):
    """Out 12 nm, four hours' service, and back."""
    stop = north("Rig", 12, service_h=4) | keys.pop("stop", {})
    return scenario(stop, **{"speed_mode": "constant_speed", "speed_kn": 12} | keys)


def swell_m(hours):
    return 2.6 + 1.8 * np.sin(np.asarray(hours) / 17) * np.cos(np.asarray(hours) / 101)


def series(path, hours, hs_m):
    rows = (
        f"{at(int(hour)):%Y-%m-%d %H:%M},{height:.3f}"
        for hour, height in zip(hours, np.broadcast_to(hs_m, len(hours)), strict=True)
    )
    path.write_text("\n".join(["time,hs", *rows]), encoding="utf-8")
    return path


def grids(folder, days, days_a_file, without=()):
    """Fields every 6 h, less the files that start on some days."""
    folder.mkdir()
    for day in set(range(0, days, days_a_file)) - set(without):
        hours = np.arange(24 * day, 24 * min(day + days_a_file, days), 6)
        hs_m = by_time(*swell_m(hours)) + 0.1 * np.array(LON)
        netcdf(
            folder / f"{day}.nc", hours=hours, lat=LAT, lon=LON, swh=hs_m, pp1d=9.0, mwd=by_time(*hours % 360)
        )
    return folder
