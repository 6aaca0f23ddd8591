"""Sharing stops among vessels: rounds of neighbourhood search, each closed by a set partitioning."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from routing.fleet.neighbourhoods import Chain, Sharing, new_chain, no_voyages, total, walk
from routing.fleet.partitioning import Columns, Partition
from routing.fleet.tables import FleetTables
from routing.fleet.voyages import Ledger, best_value, new_ledger, price_all
from routing.parallel import in_parallel
from routing.progress import StopSearch
from routing.units import Floats

Watcher = Callable[[float | None, float], None]
"""Called with the best value so far, if that serves all that it must, and the share of the time gone."""

_CHAINS = 2  # whatever the cores, so that a seed gives one answer everywhere
_TRIALS_PER_STOP = 100
_BURSTS = 12
_HOTTEST, _COLDEST = 0.25, 0.01  # of what a stop costs
_ROUNDS_WITHOUT_GAIN = 5
# The wider the relaxation's gap, the longer each voyage takes HiGHS, so the fewer it is offered.
_OFFERED_AT_1_PERCENT, _OFFERED = 700, (80, 1000)
_RIVAL_SHARE = 0.03
_AFTER_A_STRIKE_S = 5.0
_MOST_KEPT, _TRIED_ON_ALL = 40_000, 1000


@dataclass(eq=False)
class Search:
    """The answer depends on the seed alone, unless the clock or the watcher ends the search."""

    tables: FleetTables
    seed: int
    ended_by: Literal["no_gain", "time_limit", "stopped"] = "no_gain"
    rounds: int = 0
    voyages_tried: int = 0
    best: Sharing = field(init=False)

    def __post_init__(self) -> None:
        self.best = no_voyages(self.tables)
        self._columns, self._rng = Columns.of(self.best), np.random.default_rng(self.seed)
        self._struck: list[int] = []
        wanted = self.tables.duties.skip_value
        ledger, stops = new_ledger(self.tables, room=0), np.arange(1, len(wanted) - 1, dtype=np.int8)[:, None]
        alone = np.array(
            [
                [best_value(self.tables, ledger, v, stop) for stop in stops]
                for v in range(len(self.best.length))
            ]
        )
        self._usual = float(np.median(alone[np.isfinite(alone)])) if np.isfinite(alone).any() else 1.0
        # A stop that must be served is priced above anything that leaving it out could save.
        self._too_dear = (
            20 * (alone[np.isfinite(alone)].sum() / len(alone) + wanted[np.isfinite(wanted)].sum()) + 1e-6
        )
        self._skip_value: Floats = np.minimum(wanted, self._too_dear)

    @property
    def value(self) -> float:
        """Of the best so far."""
        return total(self.best, self._skip_value)

    @property
    def orders(self) -> list[tuple[int, ...]]:
        """By vessel: the stops of the best so far."""
        return [
            tuple(stops[:length].tolist())
            for stops, length in zip(self.best.stops, self.best.length, strict=True)
        ]

    def run(self, most_s: float, watch: Watcher = lambda _value, _share: None) -> None:
        """Search until nothing is gained, the time is up, or `watch` raises StopSearch."""
        self._loaded()
        started_s, barren = time.monotonic(), 0

        def left_s() -> float:
            nonlocal started_s
            gone_s, value = time.monotonic() - started_s, self.value
            watch(value if value < self._too_dear else None, min(gone_s / max(most_s, 1e-9), 1.0))
            started_s = time.monotonic() - gone_s  # a server's watcher may have waited for its turn
            return most_s - gone_s

        try:
            while barren < _ROUNDS_WITHOUT_GAIN:
                before = self.value
                if not self._round(left_s):
                    self.ended_by = "time_limit"
                    return
                barren = 0 if self.value < before * (1 - 1e-6) else barren + 1
        except (StopSearch, KeyboardInterrupt):
            self.ended_by = "stopped"

    def strike(self, vessel: int) -> None:
        """Forbid one vessel's voyage, which could not be sailed after all, and search one more round."""
        own = Columns.of(self.best)
        self._struck += own.keys[own.vessel == vessel].tolist()
        self._columns = self._columns[~np.isin(self._columns.keys, self._struck)]
        self.best.length[vessel], self.best.value[vessel] = 0, 0.0
        until_s = time.monotonic() + _AFTER_A_STRIKE_S
        self._round(lambda: until_s - time.monotonic())

    def _loaded(self) -> None:
        """A first sharing. Compiling happens here, and so takes none of the search's time."""
        chain = new_chain(self.tables, self.best, self._skip_value, self._seed())
        ledger = new_ledger(self.tables, room=0)
        walk(self.tables, ledger, chain, np.zeros(20))
        price_all(self.tables, ledger, chain.best.stops[:0])
        self._offer(chain.best)

    def _round(self, left_s: Callable[[], float]) -> bool:
        """One chain goes on from the best so far, and one starts afresh. False if time ran out."""
        starts = [self.best, *[no_voyages(self.tables)] * (_CHAINS - 1)]
        walks = [
            (
                new_ledger(self.tables, self._struck),
                new_chain(self.tables, start, self._skip_value, self._seed()),
            )
            for start in starts
        ]
        served = self.best.length.sum()
        per_stop = max(self.best.value.sum() / served if served else self._usual, 1e-12)
        trials = _BURSTS + round(
            _TRIALS_PER_STOP * (len(self._skip_value) - 2) * (1 + min(self.rounds, 8) / 4)
        )
        in_time = True
        for temperatures in np.array_split(per_stop * np.geomspace(_HOTTEST, _COLDEST, trials), _BURSTS):

            def burst(own: tuple[Ledger, Chain], temperatures: Floats = temperatures) -> None:
                walk(self.tables, *own, temperatures)

            in_parallel(burst, walks)
            for _, chain in walks:
                self._offer(chain.best)
            if not (in_time := left_s() > 0):
                break
        self.rounds += 1
        self.voyages_tried += sum(int(ledger.entries[0]) for ledger, _ in walks)
        if in_time:
            self._columns = Columns.of(self._columns, *(ledger for ledger, _ in walks), self.best)
            # The search says which vessels sail. Where a chain has other ones than the best, both are tried.
            rivals = [self.best, *(chain.best for _, chain in walks)]
            for rival in {(each.length > 0).tobytes(): each for each in rivals[::-1]}.values():
                if left_s() > 0 and total(rival, self._skip_value) < self.value * (1 + _RIVAL_SHARE):
                    self._choose(rival, left_s())
        return in_time and left_s() > 0

    def _choose(self, known: Sharing, most_s: float) -> None:
        until_s = time.monotonic() + most_s
        partition = Partition(self.tables, self._skip_value, known.length > 0)
        promising = partition.by_promise(Columns.of(self._columns, known), known)[0]
        # A voyage that suits one vessel may suit its sisters.
        ledger = new_ledger(self.tables, self._struck)
        price_all(self.tables, ledger, promising.stops[:_TRIED_ON_ALL])
        kept = promising[np.arange(min(len(promising), _MOST_KEPT))]
        self._columns, reduced, bound = partition.by_promise(Columns.of(kept, ledger, known), known)
        if bound < self.value * (1 - 1e-7):
            offered = int(
                np.clip(_OFFERED_AT_1_PERCENT * 0.01 * self.value / (self.value - bound), *_OFFERED)
            )
            useful = self._columns[np.flatnonzero(reduced < self.value - bound)[:offered]]
            self._offer(partition.choose(useful, known, until_s - time.monotonic()))

    def _offer(self, sharing: Sharing) -> None:
        if total(sharing, self._skip_value) < self.value:
            self.best = Sharing._make(array.copy() for array in sharing)

    def _seed(self) -> int:
        return int(self._rng.integers(2**62))
