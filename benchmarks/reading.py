"""Reading a global 0.25° ensemble: the time beside a bare ecCodes decode, and the memory."""

import argparse
import math
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

import eccodes
import numpy as np

from benchmarks.measuring import peak_mb, report
from routing.units import Floats
from routing.weather import series
from routing.weather.forecast import load_forecast

LAT, LON = np.linspace(90, -90, 721), np.arange(1440) / 4
MEMBERS, STEP_H, MISSING = 21, 6, 9999.0
PACKINGS = {"grid_ccsds": "CCSDS, as ECMWF packs", "grid_simple": "simple packing"}
# By ECMWF's number: the lowest and highest value, and whether land is left out.
NEEDED = {
    140229: (0.5, 9, True),  # wave height
    140231: (4, 16, True),  # peak period
    140230: (0, 360, True),  # wave direction
    165: (-20, 20, False),  # wind, east
    166: (-20, 20, False),  # wind, north
}
UNNEEDED = {151: (96000, 104000, False)}  # pressure
NORTH_SEA = np.meshgrid(np.arange(56, 62, 0.25), np.arange(0, 6, 0.25))
NORTH_ATLANTIC = np.meshgrid(np.arange(35.0, 65), np.arange(-70.0, 6))


class Message(NamedTuple):
    """Where a needed field lies in the file."""

    offset: int
    length: int
    parameter: int


def write_ensemble(path: Path, packing: str, size_bytes: float) -> list[Message]:
    """Add steps until the file is large enough. Packing is slow, so the members share their values."""
    needed = []
    with path.open("wb") as file:
        step_h = 0
        while file.tell() < size_bytes:
            for parameter, kind in (NEEDED | UNNEEDED).items():
                handle = _packed(parameter, step_h, packing, _field(parameter + step_h, *kind))
                for member in range(MEMBERS):
                    eccodes.codes_set(handle, "perturbationNumber", member)
                    message = eccodes.codes_get_message(handle)
                    if parameter in NEEDED:
                        needed.append(Message(file.tell(), len(message), parameter))
                    file.write(message)
                eccodes.codes_release(handle)
            step_h += STEP_H
    return needed


def _field(seed: int, low: float, high: float, has_land: bool) -> Floats:
    """Weather systems with some noise, so that it packs about as well as a real field."""
    lat, lon = np.radians(LAT)[:, None], np.radians(LON)
    noise = np.random.default_rng(seed).uniform(-0.002, 0.002, (len(LAT), len(LON)))
    values = low + (high - low) * (0.5 + 0.49 * np.sin(9 * lat + seed) * np.cos(7 * lon + seed) + noise)
    land = (np.sin(math.pi / 2 - 3 * lon) * np.cos(2 * lat) > 0.3) & has_land
    return np.where(land, MISSING, values)


def _packed(parameter: int, step_h: int, packing: str, values: Floats) -> Any:
    handle = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
    keys = {
        "productDefinitionTemplateNumber": 1,
        "paramId": parameter,
        "forecastTime": step_h,
        "Ni": len(LON),
        "Nj": len(LAT),
        "latitudeOfFirstGridPointInDegrees": LAT[0],
        "latitudeOfLastGridPointInDegrees": LAT[-1],
        "longitudeOfFirstGridPointInDegrees": LON[0],
        "longitudeOfLastGridPointInDegrees": LON[-1],
        "iDirectionIncrementInDegrees": 0.25,
        "jDirectionIncrementInDegrees": 0.25,
        "packingType": packing,
        "bitmapPresent": int((values == MISSING).any()),
        "bitsPerValue": 16,
    }
    for key, value in keys.items():
        eccodes.codes_set(handle, key, value)
    eccodes.codes_set_values(handle, values.ravel())
    return handle


def decode_bare(path: Path, messages: list[Message]) -> float:
    """Decode messages whose places are known beforehand. Gives the North Sea's mean wave height."""
    nodes = np.rint((90 - NORTH_SEA[0]) * 4 * len(LON) + NORTH_SEA[1] * 4).astype(int)
    means_m = []
    with path.open("rb") as file:
        for offset, length, parameter in messages:
            file.seek(offset)
            handle = eccodes.codes_new_from_message(file.read(length))
            values = eccodes.codes_get_values(handle)
            eccodes.codes_release(handle)
            if parameter == next(iter(NEEDED)):
                means_m.append(values[nodes].mean())
    return float(np.mean(means_m))


def read(path: Path, lat: Floats, lon: Floats) -> float:
    """Load and hash the file, and sample every field, member and step. Gives the mean wave height."""
    forecast = load_forecast(path)
    sampler = forecast.sampler(lat, lon)
    assert (forecast.info.members, forecast.info.estimated) == (MEMBERS, [])
    return float(np.mean([sampler.series(one).values[..., series.HS].mean() for one in forecast.members]))


def compare(path: Path, messages: list[Message]) -> None:
    """Report both times, having checked that both ways give the same waves."""
    started_s, started_cpu_s = time.perf_counter(), time.process_time()
    expected_m = decode_bare(path, messages)
    bare_s, bare_cpu_s = time.perf_counter() - started_s, time.process_time() - started_cpu_s
    found_m = read(path, *NORTH_SEA)
    read_s = time.perf_counter() - started_s - bare_s
    read_cpu_s = time.process_time() - started_cpu_s - bare_cpu_s
    assert math.isclose(found_m, expected_m, rel_tol=1e-5), (found_m, expected_m)
    report(f"  Bare ecCodes decode of the {len(messages)} needed messages", bare_s, "s")
    report("  Load, hash and sample the North Sea in every member and step", read_s, "s")
    report("  Ratio", read_s / bare_s, "times", 1.5)
    report("  Ratio of processor time", read_cpu_s / bare_cpu_s, "times", 1.5)


def main() -> None:
    """Run this benchmark."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.reading")
    parser.add_argument("--gb", type=float, default=1.0, help="the least size of the ensemble")
    size_bytes = parser.parse_args().gb * 1e9
    import routing.weather.grib  # noqa: F401  # imports are timed on neither side

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "ensemble.grib2"
        for packing, words in PACKINGS.items():
            messages = write_ensemble(path, packing, size_bytes)
            report(f"A global ensemble of {MEMBERS} members, {words}", path.stat().st_size / 1e9, "GB")
            compare(path, messages)
        report("Peak memory, with the North Sea cropped", peak_mb(), "MB", 1000)
        read(path, *NORTH_ATLANTIC)
        report("Peak memory, with the North Atlantic cropped", peak_mb(), "MB", 1000)


if __name__ == "__main__":
    main()
