"""Months or years of weather, of which only a slice is open at a time."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from pydantic import TypeAdapter

from routing.cache import cache_key, remembered
from routing.clock import from_unix, stamp
from routing.errors import InputError
from routing.progress import Progress, silent
from routing.units import S_PER_H, Floats, Ints
from routing.weather.files import ForecastFile, file_state, list_files, scan_files
from routing.weather.forecast import MAX_HOLE_H, Forecast
from routing.weather.grid import Grid
from routing.weather.inventory import Block, Quantity

_MARGIN_S = MAX_HOLE_H * S_PER_H  # takes in the times that a slice's ends are interpolated from


class Entry(NamedTuple):
    """All that is remembered of a file while it is not in use."""

    path: str
    digest: str
    span_s: tuple[int, int] | None
    waves_s: tuple[int, int] | None
    sources: tuple[str, ...]


_ENTRY = TypeAdapter(Entry)


@dataclass(frozen=True)
class History:
    """Which file holds which times. Make one with `index_history`."""

    entries: Sequence[Entry]
    start_s: int
    end_s: int
    """The first and the last wave height."""

    @property
    def digest(self) -> str:
        """Stands for the files' content, wherever they lie."""
        return cache_key(*sorted({entry.digest for entry in self.entries}))

    @property
    def sources(self) -> list[str]:
        """Who made the files, or failing that their names."""
        return sorted({source for entry in self.entries for source in entry.sources})

    @property
    def span(self) -> str:
        """The first and last time, in words for messages."""
        return f"{stamp(from_unix(self.start_s))} to {stamp(from_unix(self.end_s))}"

    def slice(self, start_s: float, end_s: float) -> "Slice":
        """What it takes to open a span of time."""
        start_s, end_s = start_s - _MARGIN_S, end_s + _MARGIN_S
        wanted = (e for e in self.entries if e.span_s and e.span_s[0] <= end_s and start_s <= e.span_s[1])
        return Slice(tuple(wanted), start_s, end_s)


class Slice(NamedTuple):
    """A span of time and its files. It is small, and can be sent to another machine."""

    entries: tuple[Entry, ...]
    start_s: float
    end_s: float


class SliceReader:
    """Opens slices. It keeps the contents of the last one's files, which the next mostly shares."""

    def __init__(self) -> None:
        self._scanned: dict[tuple[Entry, object], list[ForecastFile]] = {}

    def open(self, wanted: Slice) -> Forecast | None:
        """The slice as a forecast that may have holes, or None if it has no wave heights at all."""
        keys = [(entry, file_state(Path(entry.path))) for entry in wanted.entries]
        self._scanned = {key: self._scanned[key] for key in keys if key in self._scanned}
        self._scanned |= {key: _scan_again(key[0]) for key in keys if key not in self._scanned}
        files = [_cut(file, wanted) for key in keys for file in self._scanned[key]]
        if not any(block.quantity is Quantity.HS for file in files for block in file.inventory.blocks):
            return None
        return Forecast(files, may_have_holes=True)


def index_history(
    paths: Iterable[str | os.PathLike[str]], use_cache: bool = True, progress: Progress = silent
) -> History:
    """Look into files, folders and archives, one file at a time."""
    files, entries = [path.absolute() for path in list_files(paths)], []
    if not files:
        raise InputError("A hindcast needs weather. Give GRIB, NetCDF or CSV files with --forecast.")
    for done, path in enumerate(files):
        progress("Looking through the weather files", done / len(files))
        key, read = cache_key("history", str(path), repr(file_state(path))), partial(_entry, path)
        entries.append(remembered(key, _ENTRY, read)[0] if use_cache else read())
    waves_s = [time_s for entry in entries for time_s in entry.waves_s or ()]
    if not waves_s:
        raise InputError(
            f"{files[0].name}{', …' * (len(files) > 1)}: there are no wave heights, which limits and speeds "
            "depend on. Give wave files too."
        )
    return History(entries, min(waves_s), max(waves_s))


def _entry(path: Path) -> Entry:
    files = scan_files([path])
    blocks = [block for file in files for block in file.inventory.blocks]
    return Entry(
        str(path),
        _digest(files),
        _span_s(blocks),
        _span_s([block for block in blocks if block.quantity is Quantity.HS]),
        tuple(sorted({source for file in files for source in file.inventory.sources})),
    )


def _digest(files: list[ForecastFile]) -> str:
    return "".join(sorted(file.digest for file in files))


def _span_s(blocks: list[Block]) -> tuple[int, int] | None:
    ends_s = [int(end) for block in blocks for end in (block.times_s.min(), block.times_s.max())]
    return (min(ends_s), max(ends_s)) if ends_s else None


def _scan_again(entry: Entry) -> list[ForecastFile]:
    files = scan_files([entry.path])
    if _digest(files) != entry.digest:
        raise InputError(f"{entry.path} is not the file that the study began with. Run the study again.")
    return files


def _cut(file: ForecastFile, wanted: Slice) -> ForecastFile:
    blocks = []
    for block in file.inventory.blocks:
        kept = np.flatnonzero((wanted.start_s <= block.times_s) & (block.times_s <= wanted.end_s))
        if len(kept):
            blocks.append(replace(block, times_s=block.times_s[kept], decode=partial(_decode, block, kept)))
    return replace(file, inventory=replace(file.inventory, blocks=blocks))


def _decode(whole: Block, kept: Ints, picks: Ints, window: Grid) -> Floats:
    return whole.decode(kept[picks], window)
