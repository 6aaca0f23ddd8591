"""The values of GRIB fields. Simple packing is read here, at just the nodes wanted; others by ecCodes."""

import math
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import eccodes
import numpy as np

from routing.units import Floats, Ints
from routing.weather.grib_sections import (
    BITMAP,
    DATA,
    NO_BITMAP,
    OWN_BITMAP,
    PACKING,
    PRODUCT,
    Sections,
    as_message,
    edition,
    signed,
)

_MISSING = 1e30
_MOST_BITS = 25  # what four octets hold from any bit of the first


class _Simple(NamedTuple):
    """Value = (reference + integer × 2^binary_scale) / 10^decimal_scale."""

    reference: float
    binary_scale: int
    decimal_scale: int
    bits: int
    bitmap: bytes | None
    integers: bytes


@contextmanager
def opened(message: bytes) -> Iterator[Any]:
    """An ecCodes handle on a message."""
    handle = eccodes.codes_new_from_message(message)
    try:
        yield handle
    finally:
        eccodes.codes_release(handle)


class NodeReader:
    """Reads the same `nodes` from many fields of `size` nodes, counted in the file's own order."""

    def __init__(self, nodes: Ints, size: int) -> None:
        self._nodes, self._size = nodes, size
        self._use_bitmap(None)

    def read(self, sections: Sections) -> Floats:
        """The values, NaN where missing. Raises ValueError, or an error of ecCodes, for a damaged field."""
        simple = _simple_grib1(sections) if edition(sections) == 1 else _simple_grib2(sections)
        if simple is None or not 0 < simple.bits <= _MOST_BITS:
            return self._by_eccodes(sections)
        if simple.bitmap != self._bitmap:
            self._use_bitmap(simple.bitmap)
        if self._count * simple.bits > 8 * len(simple.integers):
            raise ValueError("a field has fewer values than nodes")
        if (
            not math.isfinite(simple.reference)
            or abs(simple.binary_scale) > 127
            or abs(simple.decimal_scale) > 38
        ):
            raise ValueError("a field's scale is out of range")
        # Overlapping words, one from each octet: every integer lies whole within one of them.
        words = np.ndarray((len(simple.integers) + 1,), ">u4", simple.integers + bytes(4), strides=(1,))
        first_bit = self._ranks * simple.bits
        integers = (words[first_bit >> 3] >> (32 - simple.bits - (first_bit & 7))) & ((1 << simple.bits) - 1)
        values: Floats = (
            integers * 2.0**simple.binary_scale + simple.reference
        ) * 10.0**-simple.decimal_scale
        values[self._absent] = np.nan
        return values

    def _use_bitmap(self, bitmap: bytes | None) -> None:
        """Find each node's place among the values. Land seldom moves, so this is seldom redone."""
        if bitmap is None:
            self._ranks, self._count = self._nodes, self._size
            self._absent = np.zeros(self._nodes.shape, dtype=bool)
        elif 8 * len(bitmap) < self._size:
            raise ValueError("a bitmap is smaller than its grid")
        else:
            present = np.unpackbits(np.frombuffer(bitmap, np.uint8), count=self._size).view(bool)
            stored = np.flatnonzero(present)
            self._ranks, self._count = np.searchsorted(stored, self._nodes), len(stored)
            self._absent = ~present[self._nodes]
        self._bitmap = bitmap

    def _by_eccodes(self, sections: Sections) -> Floats:
        with opened(as_message(sections)) as handle:
            if eccodes.codes_get_size(handle, "values") != self._size:
                raise ValueError("a field's values do not match its grid")
            eccodes.codes_set_double(handle, "missingValue", _MISSING)
            values = eccodes.codes_get_values(handle)[self._nodes]
        return np.where(values > _MISSING / 2, np.nan, values)


def _simple_grib1(sections: Sections) -> _Simple | None:
    data, bitmap = sections[DATA], sections.get(BITMAP)
    if data[3] & 0xD0 or (bitmap and any(bitmap[4:6])):  # another packing, or a centre's own bitmap
        return None
    # An IBM float: a sign, a power of 16 in excess of 64, and 24 bits of fraction.
    magnitude = math.ldexp(int.from_bytes(data[7:10]), 4 * ((data[6] & 0x7F) - 64) - 24)
    reference = -magnitude if data[6] & 0x80 else magnitude
    scales = signed(data[4:6]), signed(sections[PRODUCT][26:28])
    return _Simple(reference, *scales, data[10], bitmap[6:] if bitmap else None, data[11:])


def _simple_grib2(sections: Sections) -> _Simple | None:
    packing, bitmap = sections[PACKING], sections[BITMAP]
    if any(packing[9:11]) or len(packing) < 21 or bitmap[5] not in (OWN_BITMAP, NO_BITMAP):
        return None
    (reference,) = struct.unpack_from(">f", packing, 11)
    scales = signed(packing[15:17]), signed(packing[17:19])
    mask = bitmap[6:] if bitmap[5] == OWN_BITMAP else None
    return _Simple(reference, *scales, packing[19], mask, sections[DATA][5:])
