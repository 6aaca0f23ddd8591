"""One quantity of one member through time, joined from every file that has it."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from routing.errors import InputError
from routing.geo.sphere import Area
from routing.units import S_PER_H, Flags, Floats, Ints
from routing.weather.files import ForecastFile
from routing.weather.grid import Grid
from routing.weather.inventory import ENSEMBLE_MEAN, PLAUSIBLE, Block, Field
from routing.weather.series import Estimate

Part = tuple[ForecastFile, Block]
_LONGEST_STEP_H = 12  # a longer one is a hole in a run, which an older run may fill


@dataclass(frozen=True, eq=False)
class Timeline(ABC):
    """Rising times, and the parts of files that give them."""

    times_s: Ints
    parts: Sequence[Part]
    estimate: Estimate | None
    """Set if the values are a stand-in."""

    @property
    def grid(self) -> Grid:
        """The grid that all parts share."""
        return self.parts[0][1].grid

    @property
    @abstractmethod
    def overlaps(self) -> bool:
        """Whether some time was offered more than once."""

    def covering(self, start_s: float, end_s: float) -> slice:
        """The times that are needed to interpolate from `start_s` to `end_s`."""
        first = max(int(np.searchsorted(self.times_s, start_s, side="right")) - 1, 0)
        return slice(first, int(np.searchsorted(self.times_s, end_s)) + 1)

    @abstractmethod
    def decode(self, times: slice | Ints, area: Area, grid: Grid) -> Floats:
        """Values by (time, node) on the window for `area`, NaN where missing.

        `grid` has the same nodes as its own. Files round them differently, so one must say which are in.
        """


Members = dict[int, Timeline]


@dataclass(frozen=True, eq=False)
class _Stored(Timeline):
    """For each time, the part that gives it and its index there."""

    part_of: Ints
    pick_of: Ints

    @property
    def overlaps(self) -> bool:
        return sum(len(block.times_s) for _, block in self.parts) > len(self.times_s)

    def decode(self, times: slice | Ints, area: Area, grid: Grid) -> Floats:
        window = grid.window(area)
        part_of, pick_of = self.part_of[times], self.pick_of[times]
        values = np.empty((len(part_of), len(window.rows), len(window.columns)), dtype=np.float32)
        for part in np.unique(part_of):
            file, block = self.parts[part]
            own = grid.stored_as(block.grid)
            values[part_of == part] = file.decode(
                block, pick_of[part_of == part], window if own is grid else own.window(area)
            )
        low, high = PLAUSIBLE[self.parts[0][1].quantity]
        values[(values < low) | (values > high)] = np.nan
        return values.reshape(len(values), -1)


class Offers:
    """The fields that some files hold. Each is joined only if asked for: an unused one cannot be at fault."""

    def __init__(self, files: Sequence[ForecastFile]) -> None:
        self.used: set[Field] = set()
        self._parts: dict[Field, list[Part]] = defaultdict(list)
        self._joined: dict[Field, Members] = {}
        for file in files:
            for block in file.inventory.blocks:
                self._parts[Field(block.quantity, block.partition)].append((file, block))

    def __contains__(self, field: Field) -> bool:
        return field in self._parts

    def __iter__(self) -> Iterator[Field]:
        return iter(self._parts)

    def describe(self, field: Field) -> str:
        """A field's name in the files, and in words."""
        name = self._parts[field][0][1].name
        return f"{name} ({field.words})" if name else field.words

    def joined(self, field: Field) -> Members:
        """A field's timelines by member. Where runs overlap, the newer wins."""
        if field not in self._joined:
            self._joined[field] = _join(self._parts[field])
        return self._joined[field]

    def take(self, field: Field) -> Members:
        """The same, and the field counts as used."""
        self.used.add(field)
        return self.joined(field)


def _join(parts: list[Part]) -> Members:
    # An ensemble's mean is no member, and serves only where it is all there is.
    parts = [part for part in parts if part[1].member != ENSEMBLE_MEAN] or parts
    (first_file, first_block), by_member = parts[0], defaultdict(list)
    for file, block in parts:
        if not block.grid.same_as(first_block.grid):
            names = " and ".join(dict.fromkeys([first_file.path.name, file.path.name]))
            raise InputError(
                f"{names}: the same field comes on two different grids, which cannot be joined. "
                "Give the files of one model and area."
            )
        by_member[max(block.member, 0)].append((file, block))
    return {member: _timeline(by_member[member]) for member in sorted(by_member)}


def _timeline(parts: list[Part]) -> Timeline:
    def age(part: Part) -> tuple[int, str]:
        file, block = part
        return block.run_s if block.run_s is not None else int(block.times_s.min()), file.digest

    parts = sorted(parts, key=age, reverse=True)
    counts = [len(block.times_s) for _, block in parts]
    offered_s = np.concatenate([block.times_s for _, block in parts])
    runs_s = np.repeat([np.nan if block.run_s is None else block.run_s for _, block in parts], counts)
    current = np.flatnonzero(~_superseded(offered_s, runs_s))
    times_s, first = np.unique(offered_s[current], return_index=True)
    part_of = np.repeat(np.arange(len(parts)), counts)
    pick_of = np.concatenate([np.arange(count) for count in counts])
    return _Stored(times_s, parts, None, part_of[current[first]], pick_of[current[first]])


def _superseded(times_s: Ints, runs_s: Floats) -> Flags:
    """Which times lie between two steps of a newer run. Kept, they would make the weather flicker."""
    superseded = np.zeros(len(times_s), dtype=bool)
    for run_s in np.unique(runs_s[~np.isnan(runs_s)])[1:]:
        steps_s = np.unique(times_s[runs_s == run_s])
        step_s = np.diff(steps_s, prepend=-np.inf, append=np.inf)[np.searchsorted(steps_s, times_s)]
        superseded |= (runs_s < run_s) & (step_s <= _LONGEST_STEP_H * S_PER_H)
    return superseded
