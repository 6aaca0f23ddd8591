"""GRIB 1 and 2: which fields a file holds, as ecCodes names them. Nothing is written beside the file."""

import os
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import eccodes
import numpy as np

from routing.errors import InputError
from routing.units import Floats, Ints
from routing.weather import grib_sections
from routing.weather.grib_stamps import Stamp, split_header, stamp_by_eccodes
from routing.weather.grib_values import NodeReader, opened
from routing.weather.grid import Grid
from routing.weather.inventory import SYNTHETIC_SOURCE, Block, Inventory, Quantity

SYNTHETIC_CENTRE = (255, 21335)
"""Centre and sub-centre of generated files: "missing", and the letters SW."""

_MET_NORWAY = 88
_CENTRES = {7: "NOAA NCEP", 78: "DWD", 85: "Météo-France", _MET_NORWAY: "MET Norway", 98: "ECMWF"}
_BY_SHORT_NAME = {
    "swh": Quantity.HS,
    "pp1d": Quantity.PEAK_PERIOD,
    "perpw": Quantity.PEAK_PERIOD,
    "mwp": Quantity.ENERGY_PERIOD,
    "mp1": Quantity.MEAN_PERIOD,
    "mp2": Quantity.ZERO_CROSSING_PERIOD,
    "mwd": Quantity.WAVE_FROM,
    "dirpw": Quantity.WAVE_FROM,
    "10u": Quantity.WIND_U,
    "10v": Quantity.WIND_V,
    "u": Quantity.WIND_U,
    "v": Quantity.WIND_V,
    "ucurr": Quantity.CURRENT_U,
    "vcurr": Quantity.CURRENT_V,
}
# ecCodes leaves some of these unnamed, such as met.no's waves and NCEP's currents.
_BY_WMO_GRIB1_NUMBER = {
    33: Quantity.WIND_U,
    34: Quantity.WIND_V,
    49: Quantity.CURRENT_U,
    50: Quantity.CURRENT_V,
    100: Quantity.HS,
    107: Quantity.WAVE_FROM,
    108: Quantity.PEAK_PERIOD,
}
_READ_ERRORS = (eccodes.CodesInternalError, ValueError)


class _Kind(NamedTuple):
    """What the messages of one parameter share."""

    quantity: Quantity
    name: str
    grid: Grid
    shape: tuple[int, int]
    by_column: bool
    offset_deg: float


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
        # Of two parameters that give one quantity, the first in the table is read.
        rivals = {other.name for other in kinds if other.quantity == kind.quantity}
        if kind.name == next((name for name in _BY_SHORT_NAME if name in rivals), min(rivals)):
            inventory.blocks += _blocks(path, kind, member, messages)
        else:
            inventory.ignored.add(kind.name)
    return inventory


def _messages(file: BinaryIO, inventory: Inventory) -> Iterator[tuple[_Kind, int, _Message]]:
    """The fields that are of use, with their members. ecCodes is asked once for each distinct header."""
    known: dict[bytes, tuple[_Kind | None, Stamp]] = {}
    for location, sections in grib_sections.walk(file):
        split = split_header(sections)
        if split and split[1] in known:
            stamp, (kind, first) = split[0], known[split[1]]
        else:
            with opened(sections) as handle:
                kind = _identify(handle, inventory)
                stamp = first = stamp_by_eccodes(handle)
            # A centre's local rules may read the octets otherwise; then ecCodes is asked every time.
            if split and split[0] in (stamp, stamp._replace(member=None)):
                known[split[1]] = kind, first
        if kind:
            member = first.member if stamp.member is None else stamp.member
            yield kind, member or 0, _Message(stamp.run_s, stamp.valid_s, location)


def _blocks(path: Path, kind: _Kind, member: int, messages: list[_Message]) -> list[Block]:
    by_run: dict[int | None, list[_Message]] = defaultdict(list)
    # met.no and reanalyses stamp every message with its own time: the run is not in the file.
    runs_known = len(messages) == 1 or any(message.run_s != message.valid_s for message in messages)
    for message in messages:
        by_run[message.run_s if runs_known else None].append(message)
    return [
        Block(
            kind.quantity,
            member,
            kind.grid,
            np.array([message.valid_s for message in group]),
            run_s,
            partial(_decode, path, kind, group),
        )
        for run_s, group in by_run.items()
    ]


def _identify(handle: Any, inventory: Inventory) -> _Kind | None:
    """What a message holds; or None, with a line in `inventory.ignored`."""
    number, text = partial(eccodes.codes_get_long, handle), partial(eccodes.codes_get_string, handle)
    name, centre = text("shortName"), number("centre")
    quantity, offset_deg = _BY_SHORT_NAME.get(name), 0.0
    if number("edition") == 1:
        table, parameter = number("table2Version"), number("indicatorOfParameter")
        if table <= 3 or centre == _MET_NORWAY:
            quantity = _BY_WMO_GRIB1_NUMBER.get(parameter)
        if name in ("~", "unknown"):
            name = f"parameter {parameter} of table {table}"
    if quantity is Quantity.WAVE_FROM and centre == _MET_NORWAY:
        offset_deg = 180.0  # met.no gives where the waves go
    if quantity not in (None, Quantity.HS):
        level = (text("typeOfLevel"), number("level"))
        if not _is_at_sea_level(*level):
            quantity, name = None, f"{name} at {level[0]} {level[1]}"
    if quantity is not None and (text("gridType") != "regular_ll" or number("alternativeRowScanning")):
        quantity, name = None, f"{name} on a {text('gridType')} grid, which Seaward does not read"
    if quantity is None:
        inventory.ignored.add(name)
        return None
    if (centre, number("subCentre")) == SYNTHETIC_CENTRE:
        inventory.sources.add(SYNTHETIC_SOURCE)
    else:
        inventory.sources.add(_CENTRES.get(centre) or text("centreDescription"))
    corners = (
        f"{axis}itudeOf{end}GridPointInDegrees" for axis in ("lat", "long") for end in ("First", "Last")
    )
    degrees = [eccodes.codes_get_double(handle, key) for key in corners]
    shape = number("Nj"), number("Ni")
    if shape[0] * shape[1] != number("numberOfDataPoints") or not all(shape):
        raise ValueError("a grid's size does not match its rows and columns")
    grid = _grid(*shape, number("iScansNegatively"), *degrees)
    return _Kind(quantity, name, grid, shape, bool(number("jPointsAreConsecutive")), offset_deg)


def _is_at_sea_level(level_type: str, level: int) -> bool:
    if level_type == "heightAboveGround":
        return level in (0, 10)
    return level_type in ("surface", "meanSea") or (level_type in ("depthBelowSea", "unknown") and level <= 1)


@lru_cache(maxsize=64)
def _grid(
    rows: int,
    columns: int,
    westward: int,
    first_lat: float,
    last_lat: float,
    first_lon: float,
    last_lon: float,
) -> Grid:
    sign = -1 if westward else 1
    width_deg = sign * (last_lon - first_lon) % 360 or 360.0
    lon = np.linspace(first_lon, first_lon + sign * width_deg, columns)
    return Grid.from_axes(np.linspace(first_lat, last_lat, rows), lon)


def _decode(path: Path, kind: _Kind, messages: list[_Message], picks: Ints, window: Grid) -> Floats:
    fields = np.empty((len(picks), len(window.rows), len(window.columns)), dtype=np.float32)
    nodes = np.ravel_multi_index(
        np.ix_(window.rows, window.columns), kind.shape, order="F" if kind.by_column else "C"
    )
    reader = NodeReader(np.asarray(nodes), kind.shape[0] * kind.shape[1])
    with path.open("rb") as file:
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
