"""Writes a synthetic storm as a GRIB2 ensemble. Run as a module, it remakes the sample."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import eccodes
import numpy as np

from routing.folders import SAMPLES
from routing.weather.grib import SYNTHETIC_CENTRE
from routing.weather.synthetic import LAT, LON, OUTPUT_STEP_H, Storm, blow, land_mask

SAMPLE_PATH = SAMPLES / "forecasts" / "synthetic-storm.grib2"
SAMPLE_SEED, SAMPLE_MEMBERS = 1, 21
RUN = datetime(2026, 1, 12, tzinfo=UTC)

_SURFACE = {"typeOfFirstFixedSurface": 1}
_AT_10_M = {
    "typeOfFirstFixedSurface": 103,
    "scaleFactorOfFirstFixedSurface": 0,
    "scaledValueOfFirstFixedSurface": 10,
}
# In the order of synthetic.Fields: the WMO discipline, category and number; the level; the bits.
_PARAMETERS = [
    ((10, 0, 3), _SURFACE, 10),
    ((10, 0, 34), _SURFACE, 7),
    ((10, 0, 14), _SURFACE, 7),
    ((0, 2, 2), _AT_10_M, 7),
    ((0, 2, 3), _AT_10_M, 7),
]
_MISSING = 9999.0


def write_storm(path: Path, seed: int, members: int = 1, hours: int = 168) -> None:
    """Write the storm drawn from `seed`, as member 0, and `members` - 1 perturbations of it."""
    storm, land = Storm.drawn(seed), land_mask()
    with path.open("wb") as file:
        for member in range(members):
            fields = blow(storm.perturbed(seed, member) if member else storm, land, hours)
            for frames, (code, level, bits) in zip(fields, _PARAMETERS, strict=True):
                keys = dict(zip(("discipline", "parameterCategory", "parameterNumber"), code, strict=True))
                handle = _template(member, members, keys | level)
                for index, frame in enumerate(frames):
                    eccodes.codes_set(handle, "forecastTime", index * OUTPUT_STEP_H)
                    eccodes.codes_set(handle, "bitmapPresent", int(np.isnan(frame).any()))
                    eccodes.codes_set(handle, "bitsPerValue", bits)
                    eccodes.codes_set_values(handle, np.nan_to_num(frame, nan=_MISSING).ravel())
                    eccodes.codes_write(handle, file)
                eccodes.codes_release(handle)


def _template(member: int, members: int, parameter: dict[str, int]) -> Any:
    handle = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
    keys = {
        "centre": SYNTHETIC_CENTRE[0],
        "subCentre": SYNTHETIC_CENTRE[1],
        "tablesVersion": 30,
        "productionStatusOfProcessedData": 2,  # research, not operations
        "dataDate": int(f"{RUN:%Y%m%d}"),
        "dataTime": 0,
        "productDefinitionTemplateNumber": 1,
        "typeOfEnsembleForecast": 3 if member else 1,
        "perturbationNumber": member,
        "numberOfForecastsInEnsemble": members,
        **parameter,
        "Ni": len(LON),
        "Nj": len(LAT),
        "jScansPositively": 1,
        "latitudeOfFirstGridPointInDegrees": LAT[0],
        "latitudeOfLastGridPointInDegrees": LAT[-1],
        "longitudeOfFirstGridPointInDegrees": LON[0] % 360,
        "longitudeOfLastGridPointInDegrees": LON[-1] % 360,
        "iDirectionIncrementInDegrees": LON[1] - LON[0],
        "jDirectionIncrementInDegrees": LAT[1] - LAT[0],
        "missingValue": _MISSING,
        "packingType": "grid_simple",  # the quickest to read; the few bits keep the sample small
    }
    for key, value in keys.items():
        eccodes.codes_set(handle, key, value)
    return handle


if __name__ == "__main__":
    write_storm(SAMPLE_PATH, SAMPLE_SEED, SAMPLE_MEMBERS)
