"""A year and ten years of daily six-stop voyages, each study in a process of its own."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import xarray as xr

import routing
from benchmarks.measuring import REFERENCE, has_reference, once_s, peak_mb, report
from routing.folders import SAMPLES
from routing.weather.synthetic_year import year_csv

SCENARIO = SAMPLES / "scenarios" / "mongstad-run.toml"
_FIELDS = {
    "sea_surface_wave_significant_height": "m",
    "sea_surface_wave_period_at_variance_spectral_density_maximum": "s",
    "sea_surface_wave_from_direction": "degree",
    "wind_speed": "m s-1",
    "wind_from_direction": "degree",
}


def write_year(path: Path, year: int) -> None:
    """A generated year on a half-degree grid of the North Sea, with waves that rise to the north."""
    columns = np.loadtxt(
        year_csv(year).splitlines()[4:], delimiter=",", usecols=range(1, 6), dtype=np.float32
    ).T
    lat, lon = np.arange(52, 64.1, 0.5), np.arange(-3, 9.1, 0.5)
    gain = np.ones((len(_FIELDS), len(lat), len(lon)), dtype=np.float32)
    gain[0] += 0.03 * (lat[:, None] - 60)
    fields = {
        name: (("time", "lat", "lon"), values[:, None, None] * scale, {"standard_name": name, "units": unit})
        for (name, unit), values, scale in zip(_FIELDS.items(), columns, gain, strict=True)
    }
    times = np.datetime64(f"{year}-01-01") + np.arange(columns.shape[1]) * np.timedelta64(3, "h")
    xr.Dataset(fields, {"time": times, "lat": lat, "lon": lon}).to_netcdf(path)


def study(what: str, years: str, scenario: str, *paths: str) -> None:
    """Time one study, from the files to the summary."""
    run, found = routing.load_scenario(scenario), []
    routing.hindcast(run, paths[0], every_h=4000, use_cache=False)  # compiles, and reads the coast
    took_s = once_s(lambda: found.append(routing.hindcast(run, *paths)))
    report(f"{what}: {len(found[0].voyages):,} voyages", took_s, "s", at_most=60 * int(years))
    report("  peak memory", peak_mb(), "MB")
    report("  again, from the voyages kept", once_s(lambda: routing.hindcast(run, *paths)), "s")


def main() -> None:
    """Generated grids, and a real series."""

    def apart(*arguments: object) -> None:
        subprocess.run([sys.executable, "-m", __spec__.name, *map(str, arguments)], check=True)

    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder) / f"{year}.nc" for year in range(2001, 2011)]
        for path in paths:
            write_year(path, int(path.stem))
        apart("A year of generated grids", 1, SCENARIO, paths[0])
        apart("Ten years of them", 10, SCENARIO, *paths)
    if has_reference("a real year"):
        series = REFERENCE / "data" / "point_series" / "nora3_53.3N_1.3E_2000.csv"
        apart("NORA3's year 2000 at a point", 1, SCENARIO, series)


if __name__ == "__main__":
    study(*sys.argv[1:]) if sys.argv[1:] else main()
