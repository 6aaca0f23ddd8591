"""Forecast files on disk: finding them, telling their format, and noticing when they change."""

import hashlib
import os
import threading
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from routing.errors import InputError
from routing.units import Floats, Ints
from routing.weather.grid import Grid
from routing.weather.inventory import Block, Inventory

_NOT_FORECASTS = (".idx", ".index", ".md", ".txt", ".json", ".toml", ".ini", ".db", ".part")
_library_lock = threading.Lock()  # neither HDF5 nor every build of ecCodes is safe across threads


@dataclass(frozen=True, eq=False)
class ForecastFile:
    """A scanned file. Its values are decoded later, for just the area that is wanted."""

    path: Path
    digest: str
    inventory: Inventory
    _state: tuple[int, int] | None

    def decode(self, block: Block, picks: Ints, window: Grid) -> Floats:
        """The values of one of its blocks, provided that the file is still the one scanned."""
        with _library_lock:
            try:
                values = block.decode(picks, window)
            except (OSError, InputError):
                if file_state(self.path) == self._state:
                    raise
        if file_state(self.path) != self._state:
            raise InputError(
                f"{self.path.name} was changed or removed while in use. Load the forecast again."
            )
        return values


def file_state(path: Path) -> tuple[int, int] | None:
    """Size and time of change, or None for a file that is gone."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


def is_forecast_name(name: str) -> bool:
    """Whether a file that is found in a folder is to be read: it is not hidden, a note or an index."""
    return not name.startswith(".") and not name.lower().endswith(_NOT_FORECASTS)


def list_files(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """The files named, and those in the folders named, less hidden files, notes and indexes."""
    files: list[Path] = []
    for path in map(Path, paths):
        if not path.is_dir():
            files.append(path)
            continue
        inside = [
            file
            for file in sorted(path.rglob("*"))
            if file.is_file() and all(map(is_forecast_name, file.relative_to(path).parts))
        ]
        if not inside:
            raise InputError(f"{path}: this folder holds no forecast. Put GRIB or NetCDF files in it.")
        files += inside
    return files


def scan_file(path: Path) -> ForecastFile:
    """Read what a file holds, by its content and whatever its name."""
    state = file_state(path)
    try:
        with path.open("rb") as file:
            head = file.read(1024)
            file.seek(0)
            digest = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the path of the forecast.") from None
    with _library_lock:
        inventory = _scan(path.absolute(), head)
    return ForecastFile(path.absolute(), digest, inventory, state)


def _scan(path: Path, head: bytes) -> Inventory:
    # Each format's libraries take most of a second to import, so only those needed are.
    if head.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")):
        from routing.weather.netcdf import scan_netcdf

        return scan_netcdf(path)
    start = head.find(b"GRIB")  # a bulletin's heading may come first
    packed = head.startswith((b"PK\x03\x04", b"\x1f\x8b", b"BZh"))
    if start >= 0 and head[start + 7 : start + 8] in (b"\x01", b"\x02") and not packed:
        from routing.weather.grib import scan_grib

        return scan_grib(path)
    if not head:
        problem = "the file is empty. Download it again"
    elif packed:
        problem = "this is a packed archive. Unpack it, and give the GRIB or NetCDF file inside"
    elif head.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        problem = "this is a web page, probably a download's error page. Download the forecast again"
    else:
        problem = "this is not a GRIB or NetCDF forecast. Give a .grb, .grib2 or .nc file with wave heights"
    raise InputError(f"{path.name}: {problem}.")
