"""Small scenarios and forecasts, made up or drawn from a seed. All lie in the open North Sea."""

import numpy as np
import xarray as xr

import routing
from routing.scenario_files import build_scenario
from tests.weather.made import at, by_time, dataset, netcdf

LAT, LON = (56.0, 57.0, 58.0, 59.0), (0.0, 1.0, 2.0, 3.0, 4.0)
BASE = {"name": "Base", "lat": 57.0, "lon": 2.0}
NM_PER_DEG = 6_371_008.8 / 1852 * np.pi / 180


def north(name, miles, **keys):
    """A stop due north of the base, with no service unless it is given."""
    return {"name": name, "lat": 57.0 + miles / NM_PER_DEG, "lon": 2.0, "service_h": 0} | keys


def scenario(*stops, **keys):
    tables = {"format": 1, "vessel": "psv-93", "depart": at(0), "base": BASE, "stops": list(stops)}
    return build_scenario(tables | keys, "case.toml")


def calm(*stops, **keys):
    return scenario(*stops, **{"weather_model": "calm", "speed_mode": "constant_speed"} | keys)


def even_sea(folder, hours, hs_m, **fields):
    """The same weather everywhere, with a wave height for each of `hours`."""
    path = folder / f"sea-{len(list(folder.iterdir()))}.nc"
    fields = {"swh": by_time(*hs_m), "pp1d": 9.0, "mwd": 0.0} | fields
    return routing.load_forecast(netcdf(path, hours=hours, lat=LAT, lon=LON, **fields))


def hours_of(moment):
    return (moment - at(0)).total_seconds() / 3600


def drawn_fields(rng, hours, peak_h=None):
    """A storm that sweeps across, with turning wind and waves and a tide."""
    time, lat, lon = np.meshgrid(hours, LAT, LON, indexing="ij")
    peak_h = (rng.uniform(8, 40) if peak_h is None else peak_h) + rng.uniform(-3, 3) * (lon - 2)
    hs_m = (
        1.2 + 0.2 * (lat - 56) + rng.uniform(1.5, 4) * np.exp(-(((time - peak_h) / rng.uniform(5, 12)) ** 2))
    )
    from_rad = rng.uniform(0, 7) + time / 20
    return {
        "swh": hs_m,
        "pp1d": 6 + hs_m,
        "mwd": np.degrees(from_rad) % 360,
        "u10": -3.5 * hs_m * np.sin(from_rad + 0.3),
        "v10": -3.5 * hs_m * np.cos(from_rad + 0.3),
        "uo": 0.3 * np.sin(time / 2),
        "vo": 0.2 + 0 * time,
    }


def drawn_forecast(folder, seed, last_h=72):
    hours = np.arange(0, last_h + 1, 3)
    fields = drawn_fields(np.random.default_rng(seed), hours)
    return routing.load_forecast(netcdf(folder / f"storm-{seed}.nc", hours=hours, lat=LAT, lon=LON, **fields))


def ensemble_of(path, hours, members):
    """A forecast from the fields of each member."""
    made = [dataset(hours=hours, lat=LAT, lon=LON, **fields) for fields in members]
    xr.concat(made, "number").assign_coords(number=range(len(made))).to_netcdf(path)
    return routing.load_forecast(path)


def drawn_scenario(seed, count=4, **keys):
    """Stops with a random mix of every constraint."""
    rng = np.random.default_rng([seed, 1])

    def sometimes(chance, **values):
        return values if rng.random() < chance else {}

    def place(name):
        return {"name": name, "lat": float(rng.uniform(56.7, 57.6)), "lon": float(rng.uniform(1.3, 2.9))}

    stops = []
    for number in range(count):
        opens_h = float(rng.uniform(2, 24))
        stops.append(
            place(f"S{number}")
            | {"service_h": float(rng.choice([0, 1, 2.5, 3.3])), "hs_limit_m": float(rng.uniform(3, 5))}
            | sometimes(
                0.4, open=[["07:00-19:00"], ["22:00-06:00"], ["06:00-11:00", "13:10-23:00"]][rng.integers(3)]
            )
            | sometimes(0.3, wind_limit_kn=float(rng.uniform(20, 32)))
            | sometimes(0.25, window=[at(opens_h), at(opens_h + float(rng.uniform(3, 20)))])
            | sometimes(0.25 * bool(number), after=[f"S{rng.integers(max(number, 1))}"])
            | sometimes(0.3, skip_cost=float(rng.uniform(1000, 12000)))
            | sometimes(
                0.6,
                deliver_m2=float(rng.uniform(0, 1900 / count)),
                pickup_m2=float(rng.uniform(0, 1900 / count)),
            )
        )
    drawn = (
        {"timezone": "Europe/Oslo", "service_slowdown": bool(rng.random() < 0.5)}
        | sometimes(0.3, end=place("End"))
        | sometimes(0.3, arrive_by=at(float(rng.uniform(30, 60))))
    )
    return scenario(*stops, **drawn | keys)
