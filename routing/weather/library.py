"""The forecasts in the data folder. Each file or sub-folder there is one forecast."""

import threading
from collections.abc import Iterable
from pathlib import Path
from typing import IO

from pydantic import TypeAdapter

from routing.cache import cache_key, remembered
from routing.errors import InputError
from routing.folders import SAMPLES, data_dir
from routing.storage import numbered, safe_name, staging, write_durably
from routing.weather.files import file_state, list_files
from routing.weather.forecast import Forecast, load_forecast
from routing.weather.formats import is_forecast_name
from routing.weather.info import ForecastInfo

SAMPLE_NAME = "sample:synthetic-storm.grib2"
_PASSAGE_SEAS = {
    "tokyo-los-angeles": "pacific",
    "los-angeles-tokyo": "pacific",
    "marseille-cyprus": "mediterranean",
    "south-china-sea-typhoon": "south-china-sea",
}
_KEPT_OPEN = 6
_SUMMARY = TypeAdapter(tuple[str, ForecastInfo])

_open: dict[tuple[object, ...], Forecast] = {}
_opening: dict[Path, threading.Lock] = {}


def folder() -> Path:
    """Where the forecasts are."""
    return data_dir() / "forecasts"


def entries() -> dict[str, Path]:
    """Each forecast's path by its name: the newest file first, and the samples last."""
    own = [path for path in folder().glob("*") if is_forecast_name(path.name)]
    own.sort(key=lambda path: (file_state(path) or (0, 0))[1], reverse=True)
    samples = sorted((SAMPLES / "forecasts").glob("*"))
    samples.sort(key=lambda path: f"sample:{path.name}" != SAMPLE_NAME)
    return {path.name: path for path in own} | {f"sample:{path.name}": path for path in samples}


def sample_forecast_for(scenario_name: str) -> str:
    """The name of a sample scenario's weather; for any other scenario, that of the North Sea storm."""
    sea = _PASSAGE_SEAS.get(scenario_name.removeprefix("sample:").removesuffix(".toml"))
    return f"sample:synthetic-{sea}.grib2" if sea else SAMPLE_NAME


def state_of(name: str) -> tuple[object, ...]:
    """Something that changes whenever the files of this forecast do."""
    path = entries().get(name)
    return tuple((file, file_state(file)) for file in list_files([path])) if path else ()


def open_forecast(name: str) -> Forecast:
    """The forecast of this name. It is read again whenever its files have changed."""
    path = entries().get(name)
    if path is None:
        raise InputError(f"The forecast {name} is no longer in the library. Choose another, or add it again.")
    with _opening.setdefault(path, threading.Lock()):
        state = state_of(name)
        forecast = _open.pop(state, None) or load_forecast(path)
        _open[state] = forecast
        for stale in list(_open)[:-_KEPT_OPEN]:
            _open.pop(stale, None)
        return forecast


def add_files(files: Iterable[tuple[str, bytes | IO[bytes]]]) -> str:
    """Store files, by their names, as one forecast, and give its name. What cannot be read is not kept."""
    with staging(folder()) as hidden:
        (hidden / "files").mkdir()
        for name, content in files:
            name = safe_name(name)
            name += "" if is_forecast_name(name) else ".dat"
            free = next(other for other in numbered(name) if not (hidden / "files" / other).exists())
            write_durably(hidden / "files" / free, content)
        return adopt(hidden / "files")


def adopt(staged: Path, name: str | None = None) -> str:
    """Move a staged folder's files into the library, unless the same ones are there already."""
    files = list_files([staged])
    forecast = load_forecast(staged)
    source = files[0] if len(files) == 1 and name is None else staged
    name = safe_name(
        name or (source.name if source != staged else f"{files[0].stem} and {len(files) - 1} more")
    )
    for free in numbered(name):
        target = folder() / free
        if not target.exists():
            source.rename(target)
            break
        try:
            if open_forecast(free).info.id == forecast.info.id:
                break
        except InputError:
            continue
    return free


def delete(name: str) -> None:
    """Remove a forecast. It leaves the library in one step, so no reader finds half of it."""
    path = entries().get(name)
    if path is not None and path.parent != folder():
        raise InputError("The samples come with Seaward, and cannot be deleted.")
    if path is not None:
        with staging(folder()) as hidden:
            path.rename(hidden / "deleted")


def summary(name: str) -> tuple[str, ForecastInfo]:
    """A forecast's area in words, and what it holds. Kept on disk, so that listing reads no file twice."""

    def read() -> tuple[str, ForecastInfo]:
        forecast = open_forecast(name)
        return forecast.coverage, forecast.info

    return remembered(cache_key("summary", repr(state_of(name))), _SUMMARY, read)[0]
