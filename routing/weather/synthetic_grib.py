"""Writes synthetic weather as GRIB2. Run as a module, it remakes the samples."""

from datetime import UTC, datetime
from pathlib import Path
from typing import IO, Any

import eccodes
import numpy as np

from routing.folders import SAMPLES
from routing.weather.grib import SYNTHETIC_CENTRE
from routing.weather.synthetic import NORTH_SEA, Storm, blow, land_mask
from routing.weather.synthetic_seas import Weather, mediterranean, pacific, south_china_sea

SAMPLE_PATH = SAMPLES / "forecasts" / "synthetic-storm.grib2"
SAMPLE_SEED, SAMPLE_MEMBERS = 1, 21
RUN = datetime(2026, 1, 12, tzinfo=UTC)

_SURFACE = {"typeOfFirstFixedSurface": 1}
_AT_10_M = {
    "typeOfFirstFixedSurface": 103,
    "scaleFactorOfFirstFixedSurface": 0,
    "scaledValueOfFirstFixedSurface": 10,
}
# In the order of Weather.fields: the WMO discipline, category and number; the level; the bits.
_PARAMETERS = [
    ((10, 0, 3), _SURFACE, 10),
    ((10, 0, 34), _SURFACE, 7),
    ((10, 0, 14), _SURFACE, 7),
    ((0, 2, 2), _AT_10_M, 7),
    ((0, 2, 3), _AT_10_M, 7),
    ((10, 1, 2), _SURFACE, 6),
    ((10, 1, 3), _SURFACE, 6),
]
_MISSING = 9999.0


def write_storm(path: Path, seed: int, members: int = 1, hours: int = 168) -> None:
    """Write the storm drawn from `seed`, as member 0, and `members` - 1 perturbations of it."""
    storm, land = Storm.drawn(seed), land_mask()
    with path.open("wb") as file:
        for member in range(members):
            fields = blow(storm.perturbed(seed, member) if member else storm, land, hours)
            _write_member(file, Weather(NORTH_SEA, RUN, fields), member, members)


def write_weather(path: Path, weather: Weather) -> None:
    """Write a forecast of one member."""
    with path.open("wb") as file:
        _write_member(file, weather, 0, 1)


def write_pacific(path: Path, seed: int, step_deg: float = 0.5, step_h: int = 6) -> None:
    """Write the North Pacific drawn from `seed`. Longer steps thin the same weather."""
    write_weather(path, pacific(seed).thinned(step_deg, step_h))


def write_passage_samples(folder: Path) -> None:
    """Write the weather of the sample passages."""
    write_pacific(folder / "synthetic-pacific.grib2", SAMPLE_SEED, step_deg=1.0)
    write_weather(folder / "synthetic-mediterranean.grib2", mediterranean())
    write_weather(folder / "synthetic-south-china-sea.grib2", south_china_sea())


def _write_member(file: IO[bytes], weather: Weather, member: int, members: int) -> None:
    for frames, (code, level, bits) in zip(weather.fields, _PARAMETERS, strict=False):
        keys = dict(zip(("discipline", "parameterCategory", "parameterNumber"), code, strict=True))
        handle = _template(weather, member, members, keys | level)
        for index, frame in enumerate(frames):
            eccodes.codes_set(handle, "forecastTime", index * weather.basin.output_step_h)
            eccodes.codes_set(handle, "bitmapPresent", int(np.isnan(frame).any()))
            eccodes.codes_set(handle, "bitsPerValue", bits)
            eccodes.codes_set_values(handle, np.nan_to_num(frame, nan=_MISSING).ravel())
            eccodes.codes_write(handle, file)
        eccodes.codes_release(handle)


def _template(weather: Weather, member: int, members: int, parameter: dict[str, int]) -> Any:
    lat, lon = weather.basin.lat, weather.basin.lon
    handle = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
    keys = {
        "centre": SYNTHETIC_CENTRE[0],
        "subCentre": SYNTHETIC_CENTRE[1],
        "tablesVersion": 30,
        "productionStatusOfProcessedData": 2,  # research, not operations
        "dataDate": int(f"{weather.run:%Y%m%d}"),
        "dataTime": 0,
        "productDefinitionTemplateNumber": 1,
        "typeOfEnsembleForecast": 3 if member else 1,
        "perturbationNumber": member,
        "numberOfForecastsInEnsemble": members,
        **parameter,
        "Ni": len(lon),
        "Nj": len(lat),
        "jScansPositively": 1,
        "latitudeOfFirstGridPointInDegrees": lat[0],
        "latitudeOfLastGridPointInDegrees": lat[-1],
        "longitudeOfFirstGridPointInDegrees": lon[0] % 360,
        "longitudeOfLastGridPointInDegrees": lon[-1] % 360,
        "iDirectionIncrementInDegrees": lon[1] - lon[0],
        "jDirectionIncrementInDegrees": lat[1] - lat[0],
        "missingValue": _MISSING,
        "packingType": "grid_simple",  # the quickest to read; the few bits keep the sample small
    }
    for key, value in keys.items():
        eccodes.codes_set(handle, key, value)
    return handle


if __name__ == "__main__":
    write_storm(SAMPLE_PATH, SAMPLE_SEED, SAMPLE_MEMBERS)
    write_passage_samples(SAMPLE_PATH.parent)
