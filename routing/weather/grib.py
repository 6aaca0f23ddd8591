"""GRIB 1 and 2: which fields a file holds, as ecCodes names them. Nothing is written beside the file."""

import os
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import eccodes
import numpy as np

from routing.errors import InputError
from routing.units import Floats, Ints
from routing.weather import grib_names, grib_sections
from routing.weather.grib_grids import Layout, layout
from routing.weather.grib_stamps import Stamp, split_header, stamp_by_eccodes
from routing.weather.grib_values import NodeReader, opened
from routing.weather.grid import Grid
from routing.weather.inventory import ENSEMBLE_MEAN, SYNTHETIC_SOURCE, Block, Field, Inventory, Quantity

SYNTHETIC_CENTRE = (255, 21335)
"""Centre and sub-centre of generated files: "missing", and the letters SW."""

_CENTRES = {7: "NOAA NCEP", 78: "DWD", 85: "Météo-France", 88: "MET Norway", 98: "ECMWF"}
_ALONG_GRID = {
    Quantity.WIND_U: Quantity.WIND_X,
    Quantity.WIND_V: Quantity.WIND_Y,
    Quantity.CURRENT_U: Quantity.CURRENT_X,
    Quantity.CURRENT_V: Quantity.CURRENT_Y,
}
_READ_ERRORS = (eccodes.CodesInternalError, ValueError)


class _Kind(NamedTuple):
    """What the messages of one parameter share."""

    field: Field
    name: str
    layout: Layout
    offset_deg: float
    is_ensemble_mean: bool
    depth_m: float

    @property
    def rank(self) -> tuple[float, int, str]:
        """Of those that give one field, the shallowest is read, and then the first in the table."""
        return self.depth_m, *grib_names.rank(self.name)


class _Message(NamedTuple):
    run_s: int
    valid_s: int
    location: grib_sections.Location


def scan_grib(path: Path) -> Inventory:
    """List the messages of a GRIB file without decoding their values."""
    _silence_eccodes()
    inventory = Inventory()
    found: dict[tuple[_Kind, int], list[_Message]] = defaultdict(list)
    with path.open("rb") as file:
        try:
            for kind, member, message in _messages(file, inventory):
                found[kind, member].append(message)
        except _READ_ERRORS as error:
            raise _damaged(path, error) from None
    kinds = {kind for kind, _ in found}
    for (kind, member), messages in found.items():
        if kind.rank == min(other.rank for other in kinds if other.field == kind.field):
            inventory.blocks += _blocks(path, kind, member, messages)
        else:
            inventory.ignored.add(kind.name + f" at a depth of {kind.depth_m:g} m" * bool(kind.depth_m))
    return inventory


def _messages(file: BinaryIO, inventory: Inventory) -> Iterator[tuple[_Kind, int, _Message]]:
    """The fields that are of use, with their members. ecCodes is asked once for each distinct header."""
    known: dict[bytes, tuple[_Kind | None, Stamp]] = {}
    for location, sections in grib_sections.walk(file):
        split = split_header(sections)
        if split and split[1] in known:
            stamp, (kind, first) = split[0], known[split[1]]
        else:
            with opened(grib_sections.as_message(sections)) as handle:
                kind = _identify(handle, inventory)
                stamp = first = stamp_by_eccodes(handle)
            # A centre's local rules may read the octets otherwise; then ecCodes is asked every time.
            if split and split[0] in (stamp, stamp._replace(member=None)):
                known[split[1]] = kind, first
        if kind:
            member = first.member if stamp.member is None else stamp.member
            member = ENSEMBLE_MEAN if kind.is_ensemble_mean else member
            yield kind, member or 0, _Message(stamp.run_s, stamp.valid_s, location)


def _blocks(path: Path, kind: _Kind, member: int, messages: list[_Message]) -> list[Block]:
    by_run: dict[int | None, list[_Message]] = defaultdict(list)
    # met.no and reanalyses stamp every message with its own time: the run is not in the file.
    runs_known = len(messages) == 1 or any(message.run_s != message.valid_s for message in messages)
    for message in messages:
        by_run[message.run_s if runs_known else None].append(message)
    return [
        Block(
            kind.field.quantity,
            member,
            kind.layout.grid,
            np.array([message.valid_s for message in group]),
            run_s,
            partial(_decode, path, kind, group),
            kind.field.partition,
            kind.name,
        )
        for run_s, group in by_run.items()
    ]


def _identify(handle: Any, inventory: Inventory) -> _Kind | None:
    """What a message holds; or None, with a line in `inventory.ignored`."""
    number, text = partial(eccodes.codes_get_long, handle), partial(eccodes.codes_get_string, handle)
    (field, name), centre = grib_names.meaning(handle), number("centre")
    nodes = layout(handle) if field else None
    if field and not nodes:
        name = f"{name} on a grid that Seaward does not read ({text('gridType')})"
    if not (field and nodes):
        inventory.ignored.add(name)
        return None
    if (centre, number("subCentre")) == SYNTHETIC_CENTRE:
        inventory.sources.add(SYNTHETIC_SOURCE)
    else:
        inventory.sources.add(_CENTRES.get(centre) or text("centreDescription"))
    if nodes.vectors_along_grid:
        field = field._replace(quantity=_ALONG_GRID.get(field.quantity, field.quantity))
    # met.no gives where the waves go.
    offset_deg = 180.0 if field.quantity is Quantity.WAVE_FROM and centre == grib_names.MET_NORWAY else 0.0
    is_mean = grib_names.statistic(handle) == "mean"
    return _Kind(field, name, nodes, offset_deg, is_mean, grib_names.depth_m(handle))


def _decode(path: Path, kind: _Kind, messages: list[_Message], picks: Ints, window: Grid) -> Floats:
    fields = np.empty((len(picks), len(window.rows), len(window.columns)), dtype=np.float32)
    shape, box = kind.layout.shape, np.ix_(window.rows, window.columns)
    nodes = np.ravel_multi_index(box, shape, order="F" if kind.layout.by_column else "C")
    reader = NodeReader(np.asarray(nodes), shape[0] * shape[1])
    with path.open("rb") as file, np.errstate(over="ignore"):  # an absurd value counts as a gap later
        for field, pick in zip(fields, picks, strict=True):
            try:
                field[:] = reader.read(grib_sections.read(file, messages[pick].location))
            except _READ_ERRORS as error:
                raise _damaged(path, error) from None
    return fields + np.float32(kind.offset_deg)


def _damaged(path: Path, cause: object) -> InputError:
    return InputError(f"{path.name}: this GRIB file is cut off or damaged ({cause}). Download it again.")


@cache
def _silence_eccodes() -> object:
    """ecCodes would print its own complaints beside our one message. It writes to the file for ever."""
    sink = Path(os.devnull).open("w")  # noqa: SIM115
    eccodes.codes_context_set_logging(sink)
    return sink
