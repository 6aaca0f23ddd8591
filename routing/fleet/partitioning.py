"""Choosing at most one voyage a vessel so that each stop is served once: set partitioning, by HiGHS."""

from collections.abc import Sequence
from dataclasses import dataclass

import highspy
import numpy as np
from scipy import sparse

from routing.fleet.neighbourhoods import Sharing, no_voyages
from routing.fleet.tables import FleetTables
from routing.fleet.voyages import Ledger
from routing.units import Flags, Floats, Ints

_ADDED_AT_ONCE = 150
# Bounds on work rather than on time, so that the answer does not depend on the machine.
_BOUNDED: dict[str, bool | int | float | str] = {
    "mip_max_nodes": 60,
    "mip_rel_gap": 1e-7,
    "presolve": "off",
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 1,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
}


@dataclass(frozen=True, eq=False)
class Columns:
    """Voyages: for each vessel and set of stops, the cheapest order known."""

    vessel: Ints
    stops: Ints
    value: Floats
    served: Ints

    @classmethod
    def of(cls, *sources: "Columns | Ledger | Sharing") -> "Columns":
        """All the voyages that can be sailed."""
        parts = [source if isinstance(source, Columns) else cls._read(source) for source in sources]
        every = cls(
            *(np.concatenate(column) for column in zip(*(part._fields for part in parts), strict=True))
        )
        keys = every.keys
        order = np.lexsort((every.value, keys))
        return every[order[np.diff(keys[order], prepend=-1) != 0]]

    @classmethod
    def _read(cls, source: Ledger | Sharing) -> "Columns":
        if isinstance(source, Ledger):
            count = source.entries[0]
            vessel, stops, value = source.vessel[:count], source.stops[:count], source.value[:count]
        else:
            vessel, value = np.arange(len(source.length)), source.value
            stops = source.stops * (np.arange(source.stops.shape[1]) < source.length[:, None])
        kept = np.isfinite(value) & (stops[:, 0] > 0)
        stops, served = stops[kept], np.zeros(kept.sum(), dtype=np.int64)
        for turn in stops.T[: np.count_nonzero(stops.any(axis=0))]:
            served |= 1 << turn.astype(np.int64)
        return cls(vessel[kept].astype(np.int64), stops, value[kept], served & ~1)

    @property
    def _fields(self) -> tuple[Ints, Ints, Floats, Ints]:
        return self.vessel, self.stops, self.value, self.served

    def __getitem__(self, chosen: Ints | Flags) -> "Columns":
        return Columns(self.vessel[chosen], self.stops[chosen], self.value[chosen], self.served[chosen])

    def __len__(self) -> int:
        return len(self.value)

    @property
    def keys(self) -> Ints:
        """Each stands for a vessel and a set of stops."""
        return self.served << 3 | self.vessel

    def among(self, other: "Columns") -> Flags:
        """Which of these have the vessel and the stops of one of `other`."""
        return np.isin(self.keys, other.keys)


class Partition:
    """Rows are the stops, the vessels, and the groups of stops that one vessel alone may serve."""

    def __init__(self, tables: FleetTables, skip_value: Floats, sailing: Flags) -> None:
        """`sailing` settles which vessels sail. Left open, the relaxation hires slivers, and is weak."""
        self._tables, self._skip_value, self._sailing = tables, skip_value[1:-1], sailing
        groups = np.unique(tables.duties.group[1:-1])
        self._sets = np.append(1 << np.arange(1, len(skip_value) - 1), groups[groups & groups - 1 > 0])

    def by_promise(self, columns: Columns, known: Sharing) -> tuple[Columns, Floats, float]:
        """By rising reduced cost in the linear relaxation; with those costs, and that relaxation's value."""
        matrix, model = self._matrix(columns), self._model()
        is_in, adding = np.zeros(len(columns), dtype=bool), np.flatnonzero(columns.among(Columns.of(known)))
        while True:
            _add(model, columns.value[adding], matrix[adding])
            is_in[adding] = True
            model.run()
            reduced = columns.value - matrix @ np.array(model.getSolution().row_dual)
            adding = np.flatnonzero((reduced < -1e-7 * abs(model.getObjectiveValue())) & ~is_in)
            if not len(adding):
                order = np.argsort(reduced, kind="stable")
                return columns[order], reduced[order], model.getObjectiveValue()
            adding = adding[np.argsort(reduced[adding], kind="stable")[:_ADDED_AT_ONCE]]

    def choose(self, promising: Columns, known: Sharing, most_s: float) -> Sharing:
        """The best sharing found, which is never worse than `known`."""
        own = Columns.of(known)
        columns = Columns.of(promising, own)
        matrix, model, stops = self._matrix(columns), self._model(), len(self._skip_value)
        _add(model, columns.value, matrix)
        whole = np.arange(stops, stops + len(columns), dtype=np.int32)
        model.changeColsIntegrality(len(whole), whole, np.ones(len(whole), dtype=np.uint8))
        start, chosen = highspy.HighsSolution(), columns.among(own)
        start.col_value = [*(1 - (chosen @ matrix)[:stops]), *chosen.astype(float)]
        model.setSolution(start)
        for name, value in (_BOUNDED | {"time_limit": max(most_s, 0.01)}).items():
            model.setOptionValue(name, value)
        model.run()
        if model.getSolution().value_valid:
            chosen = np.array(model.getSolution().col_value)[stops:] > 0.5
        sharing, picked = no_voyages(self._tables), columns[chosen]
        sharing.stops[picked.vessel], sharing.value[picked.vessel] = picked.stops, picked.value
        sharing.length[picked.vessel] = np.count_nonzero(picked.stops, axis=1)
        return sharing

    def _matrix(self, columns: Columns) -> sparse.csr_array:
        """By (column, row)."""
        rows: Sequence[Flags] = [
            *(columns.served & stops > 0 for stops in self._sets),
            *(columns.vessel == vessel for vessel in range(len(self._tables.kind))),
        ]
        return sparse.csr_array(np.array(rows).T).astype(np.float64)

    def _model(self) -> highspy.Highs:
        """With no voyage yet, and a column for leaving out each stop."""
        model, stops = highspy.Highs(), len(self._skip_value)
        model.silent()
        count, nothing = len(self._sets) + len(self._tables.kind), np.zeros(0, dtype=np.int32)
        lower, upper = np.where(np.arange(count) < stops, 1.0, 0.0), np.ones(count)
        lower[len(self._sets) :] = upper[len(self._sets) :] = self._sailing
        model.addRows(count, lower, upper, 0, np.zeros(count, dtype=np.int32), nothing, np.zeros(0))
        _add(model, self._skip_value, sparse.eye_array(stops, count, format="csr"))
        return model


def _add(model: highspy.Highs, values: Floats, matrix: sparse.csr_array) -> None:
    count = len(values)
    model.addCols(
        count, values.astype(np.float64), np.zeros(count), np.full(count, np.inf),
        matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data,
    )  # fmt: skip
