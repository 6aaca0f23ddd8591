"""Forecast files on disk: finding them, handing each to its reader, and noticing when they change."""

import hashlib
import os
import stat
import threading
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import islice
from pathlib import Path

import numpy as np

from routing.errors import InputError
from routing.units import Floats, Ints
from routing.weather import limits
from routing.weather.archives import Unpacker, is_archive
from routing.weather.formats import HEAD_BYTES, Format, is_forecast_name, tell_format
from routing.weather.grid import Grid
from routing.weather.inventory import Block, Inventory
from routing.weather.point.reading import scan_series

library_lock = threading.Lock()  # neither HDF5 nor every build of ecCodes is safe across threads


@dataclass(frozen=True, eq=False)
class ForecastFile:
    """A scanned file. Its values are decoded later, for just the area that is wanted."""

    path: Path
    digest: str
    inventory: Inventory
    _state: tuple[int, ...] | None
    _unpacker: Unpacker | None = None
    """Held so that an unpacked copy lasts as long as this does."""

    def decode(self, block: Block, picks: Ints, window: Grid) -> Floats:
        """The values of one of its blocks, provided that the file is still the one scanned."""
        if self._unpacker:
            self._unpacker.keep()
        _reuse_large_blocks()
        with library_lock:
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


@cache
def _reuse_large_blocks() -> None:
    """Once glibc has freed a block this large, it keeps smaller ones for reuse. Elsewhere this does nothing.

    Otherwise each global field is decoded into fresh pages from the system, which takes a third longer.
    """
    np.empty(30 * 2**20, np.uint8)


def file_state(path: Path) -> tuple[int, ...] | None:
    """Size and times of change, or None for a file that is gone. A copy can keep the first time alone."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def list_files(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """The files named, and those in the folders named, less hidden files, notes and indexes."""
    files: list[Path] = []
    for path in map(Path, paths):
        if "\0" in str(path):
            raise InputError(f"{str(path)!r} is not a path. Check the path of the forecast.")
        try:
            files += _inside(path) if path.is_dir() else [path]
        except OSError as error:
            raise _unreadable(path, error) from None
        limits.check_file_count(str(path), len(files))
    return files


def scan_files(paths: Iterable[str | os.PathLike[str]]) -> list[ForecastFile]:
    """Read what files, folders and archives hold, by their content and whatever their names."""
    files: list[ForecastFile] = []
    members: set[int] = set()
    for path in list_files(paths):
        found = _scan_or_unpack(path)
        files += found
        members |= {block.member for file in found for block in file.inventory.blocks}
        limits.check_file_count(path.name, len(files))
        limits.check_member_count(path.name, len(members))
    return files


def _inside(folder: Path) -> list[Path]:
    wanted = (
        file
        for file in folder.rglob("*")
        if all(map(is_forecast_name, file.relative_to(folder).parts)) and file.is_file()
    )
    files = sorted(islice(wanted, limits.MAX_FILES + 1))
    if not files:
        raise InputError(f"{folder}: this folder holds no forecast. Put GRIB, NetCDF or CSV files in it.")
    return files


def _scan_or_unpack(path: Path, unpacker: Unpacker | None = None, depth: int = 0) -> list[ForecastFile]:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path}: this is a pipe or a device. Save the forecast as a file first.")
        limits.check_size(path.name, status.st_size, limits.MAX_FILE_BYTES)
        with path.open("rb") as file:
            form = tell_format(file.read(HEAD_BYTES), path.name)
        if not is_archive(path, form):
            return [_scan(path.absolute(), form, unpacker)]
    except OSError as error:
        raise _unreadable(path, error) from None
    try:
        unpacker = unpacker or Unpacker(status.st_size)
        if depth == limits.MAX_ARCHIVE_DEPTH:
            raise InputError(f"archives lie more than {depth} deep within each other. Unpack them first.")
        copies = unpacker.unpack(path, form)
        return [file for copy in copies for file in _scan_or_unpack(copy, unpacker, depth + 1)]
    except InputError as error:
        if unpacker:
            unpacker.remove()
        raise InputError(f"{path.name}: {str(error).removeprefix(f'{path.name}: ')}") from None


def _scan(path: Path, form: Format, unpacker: Unpacker | None) -> ForecastFile:
    state = file_state(path)
    inventory = _inventory(path, form)
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    return ForecastFile(path, digest, inventory, state, unpacker)


def _inventory(path: Path, form: Format) -> Inventory:
    # Each format's libraries take most of a second to import, so only those needed are.
    with library_lock:
        if form == "netcdf":
            from routing.weather.netcdf import scan_netcdf

            return scan_netcdf(path)
        if form == "grib":
            from routing.weather.grib import scan_grib

            return scan_grib(path)
    return scan_series(path)


def _unreadable(path: Path, error: OSError) -> InputError:
    shown = str(path) if len(str(path)) <= 300 else f"{str(path)[:100]}…"
    return InputError(f"{shown}: {error.strerror}. Check the path of the forecast.")
