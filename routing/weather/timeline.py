"""One quantity of one member through time, joined from every file that has it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from routing.errors import InputError
from routing.geo.sphere import Area
from routing.units import S_PER_H, Flags, Floats, Ints
from routing.weather.files import ForecastFile
from routing.weather.grid import Grid
from routing.weather.inventory import PLAUSIBLE, Block, Quantity

Part = tuple[ForecastFile, Block]
_LONGEST_STEP_H = 12  # a longer one is a hole in a run, which an older run may fill


@dataclass(frozen=True, eq=False)
class Timeline:
    """Rising times, and for each the part that gives it and its index there."""

    times_s: Ints
    parts: Sequence[Part]
    part_of: Ints
    pick_of: Ints

    @property
    def grid(self) -> Grid:
        """The grid that all parts share."""
        return self.parts[0][1].grid

    @property
    def overlaps(self) -> bool:
        """Whether some time was offered more than once."""
        return sum(len(block.times_s) for _, block in self.parts) > len(self.times_s)

    def covering(self, start_s: float, end_s: float) -> slice:
        """The times that are needed to interpolate from `start_s` to `end_s`."""
        first = max(int(np.searchsorted(self.times_s, start_s, side="right")) - 1, 0)
        return slice(first, int(np.searchsorted(self.times_s, end_s)) + 1)

    def decode(self, times: slice, area: Area) -> Floats:
        """Values by (time, node) on the grid's window for `area`, NaN where missing."""
        window = self.grid.window(area)
        part_of, pick_of = self.part_of[times], self.pick_of[times]
        values = np.empty((len(part_of), len(window.lat), len(window.lon)), dtype=np.float32)
        for part in np.unique(part_of):
            file, block = self.parts[part]
            # The same nodes may stand in another order in each file.
            own = Grid(
                self.grid.lat, self.grid.lon, block.grid.rows, block.grid.columns, self.grid.circles_globe
            )
            values[part_of == part] = file.decode(block, pick_of[part_of == part], own.window(area))
        low, high = PLAUSIBLE[self.parts[0][1].quantity]
        values[(values < low) | (values > high)] = np.nan
        return values.reshape(len(values), -1)


def join(files: Sequence[ForecastFile]) -> dict[Quantity, dict[int, Timeline]]:
    """Timelines by quantity and member. Where runs overlap, the newer wins."""
    parts: dict[Quantity, dict[int, list[Part]]] = defaultdict(lambda: defaultdict(list))
    first_of: dict[Quantity, Part] = {}
    for file in files:
        for block in file.inventory.blocks:
            first_file, first_block = first_of.setdefault(block.quantity, (file, block))
            if block.grid is not first_block.grid and not block.grid.same_as(first_block.grid):
                names = " and ".join(dict.fromkeys([first_file.path.name, file.path.name]))
                raise InputError(
                    f"{names}: the same field comes on two different grids, which cannot be joined. "
                    "Give the files of one model and area."
                )
            parts[block.quantity][block.member].append((file, block))
    return {
        quantity: {member: _timeline(members[member]) for member in sorted(members)}
        for quantity, members in parts.items()
    }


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
    return Timeline(times_s, parts, part_of[current[first]], pick_of[current[first]])


def _superseded(times_s: Ints, runs_s: Floats) -> Flags:
    """Which times lie between two steps of a newer run. Kept, they would make the weather flicker."""
    superseded = np.zeros(len(times_s), dtype=bool)
    for run_s in np.unique(runs_s[~np.isnan(runs_s)])[1:]:
        steps_s = np.unique(times_s[runs_s == run_s])
        step_s = np.diff(steps_s, prepend=-np.inf, append=np.inf)[np.searchsorted(steps_s, times_s)]
        superseded |= (runs_s < run_s) & (step_s <= _LONGEST_STEP_H * S_PER_H)
    return superseded
