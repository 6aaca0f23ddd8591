"""Scenarios and generated forecasts that several benchmarks share."""

import tempfile
from functools import cache
from pathlib import Path

import routing
from routing.folders import SAMPLES
from routing.scenario_files import build_scenario, of_kind
from routing.toml_files import read_toml
from routing.version import source_fingerprint
from routing.weather.synthetic_grib import write_storm

_MORE_RIGS = (
    ("Edvard Grieg", 58.843, 2.248),
    ("Ringhorne", 59.266, 2.450),
    ("Alvheim", 59.567, 1.998),
    ("Gina Krog", 58.572, 1.696),
    ("Jotun", 59.455, 2.386),
    ("Varg", 58.078, 1.890),
)


def circuit(stops: int = 6, hours: bool = True, **keys: object) -> routing.Scenario:
    """The Dusavik circuit, with up to six more rigs nearby. A longer run has shorter services."""
    tables = read_toml(SAMPLES / "scenarios" / "dusavik-circuit.toml")
    tables["stops"] += [{"name": name, "lat": lat, "lon": lon} for name, lat, lon in _MORE_RIGS]
    tables["stops"] = [
        stop | {"service_h": 5 if stops <= 6 else 2.5} | ({} if hours else {"open": "always"})
        for stop in tables["stops"][:stops]
    ]
    return of_kind(routing.Scenario, build_scenario(tables | keys, "circuit"))


@cache
def storm(seed: int = 1, members: int = 1, hours: int = 144) -> routing.Forecast:
    """A generated storm."""
    return routing.load_forecast(storm_file(seed, members, hours))


def storm_file(seed: int = 1, members: int = 1, hours: int = 144) -> Path:
    """It is kept among the system's temporary files, as it is slow to make."""
    folder = Path(tempfile.gettempdir()) / f"seaward-storms-{source_fingerprint(b'class Storm')}"
    path = folder / f"{seed}-{members}-{hours}.grib2"
    if not path.exists():
        folder.mkdir(exist_ok=True)
        write_storm(path.with_suffix(".part"), seed, members, hours)
        path.with_suffix(".part").replace(path)
    return path
