"""GRIB 1 and 2, message by message through ecCodes. Nothing is written beside the file."""

import os
from collections import defaultdict
from datetime import UTC, datetime
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import eccodes
import numpy as np

from routing.errors import InputError
from routing.units import Floats, Ints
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
_MISSING = 1e30


class _Kind(NamedTuple):
    """What the messages of one block share."""

    quantity: Quantity
    name: str
    member: int
    grid: Grid
    offset_deg: float


class _Message(NamedTuple):
    run_s: int
    valid_s: int
    offset: int
    length: int


def scan_grib(path: Path) -> Inventory:
    """List the messages of a GRIB file without decoding their values."""
    _silence_eccodes()
    inventory = Inventory()
    found: dict[_Kind, list[_Message]] = defaultdict(list)
    end = 0
    with path.open("rb") as file:
        try:
            while (handle := eccodes.codes_grib_new_from_file(file)) is not None:
                try:
                    message = _locate(handle)
                    end = message.offset + message.length
                    if kind := _identify(handle, inventory):
                        found[kind].append(message)
                finally:
                    eccodes.codes_release(handle)
        except (eccodes.CodesInternalError, ValueError) as error:
            raise _damaged(path, error) from None
        file.seek(end)
        if (tail := file.read(4)) and b"GRIB".startswith(tail):
            raise _damaged(path, "a message has only its first bytes")
    for kind, messages in found.items():
        # Of two parameters that give one quantity, the first in the table is read.
        rivals = {other.name for other in found if other.quantity == kind.quantity}
        if kind.name == next((name for name in _BY_SHORT_NAME if name in rivals), min(rivals)):
            inventory.blocks += _blocks(path, kind, messages)
        else:
            inventory.ignored.add(kind.name)
    return inventory


def _blocks(path: Path, kind: _Kind, messages: list[_Message]) -> list[Block]:
    by_run: dict[int | None, list[_Message]] = defaultdict(list)
    # met.no and reanalyses stamp every message with its own time: the run is not in the file.
    runs_known = len(messages) == 1 or any(message.run_s != message.valid_s for message in messages)
    for message in messages:
        by_run[message.run_s if runs_known else None].append(message)
    return [
        Block(
            kind.quantity,
            kind.member,
            kind.grid,
            np.array([message.valid_s for message in group]),
            run_s,
            partial(_decode, path, kind, group),
        )
        for run_s, group in by_run.items()
    ]


def _locate(handle: Any) -> _Message:
    number = partial(eccodes.codes_get_long, handle)
    run_s = _unix_s(number("dataDate"), number("dataTime"))
    valid_s = _unix_s(number("validityDate"), number("validityTime"))
    return _Message(run_s, valid_s, number("offset"), number("totalLength"))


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
    member = number("number") if eccodes.codes_is_defined(handle, "number") else 0
    corners = (
        f"{axis}itudeOf{end}GridPointInDegrees" for axis in ("lat", "long") for end in ("First", "Last")
    )
    degrees = [eccodes.codes_get_double(handle, key) for key in corners]
    grid = _grid(number("Nj"), number("Ni"), number("iScansNegatively"), *degrees)
    return _Kind(quantity, name, member, grid, offset_deg)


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
    nodes = np.ix_(window.rows, window.columns)
    with path.open("rb") as file:
        for field, pick in zip(fields, picks, strict=True):
            file.seek(messages[pick].offset)
            try:
                field[:] = _values(file.read(messages[pick].length))[nodes]
            except (eccodes.CodesInternalError, ValueError) as error:
                raise _damaged(path, error) from None
    return np.where(fields > _MISSING / 2, np.float32(np.nan), fields + np.float32(kind.offset_deg))


def _values(message: bytes) -> Floats:
    handle = eccodes.codes_new_from_message(message)
    try:
        eccodes.codes_set_double(handle, "missingValue", _MISSING)
        number = partial(eccodes.codes_get_long, handle)
        values: Floats = eccodes.codes_get_values(handle)
        return values.reshape(
            number("Nj"), number("Ni"), order="F" if number("jPointsAreConsecutive") else "C"
        )
    finally:
        eccodes.codes_release(handle)


@lru_cache(maxsize=4096)
def _unix_s(yyyymmdd: int, hhmm: int) -> int:
    day = (yyyymmdd // 10000, yyyymmdd // 100 % 100, yyyymmdd % 100)
    return int(datetime(*day, hhmm // 100, hhmm % 100, tzinfo=UTC).timestamp())


def _damaged(path: Path, cause: object) -> InputError:
    return InputError(f"{path.name}: this GRIB file is cut off or damaged ({cause}). Download it again.")


@cache
def _silence_eccodes() -> object:
    """ecCodes would print its own complaints beside our one message. It writes to the file for ever."""
    sink = Path(os.devnull).open("w")  # noqa: SIM115
    eccodes.codes_context_set_logging(sink)
    return sink
