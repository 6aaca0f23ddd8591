"""The framing of GRIB files: where each field lies, and its numbered sections (WMO-No. 306, FM 92).

Octets are counted from 0 here, and from 1 in the WMO's manual. What is malformed raises ValueError.
"""

import os
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

INDICATOR, IDENTIFICATION, LOCAL, GRID, PRODUCT, PACKING, BITMAP, DATA = range(8)
"""The sections of edition 2. Those of edition 1 go by the same names."""

OWN_BITMAP, _EARLIER_BITMAP, NO_BITMAP = 0, 254, 255

_START, _END = b"GRIB", b"7777"
_SHORTEST = {
    1: {PRODUCT: 28, GRID: 6, BITMAP: 6, DATA: 11},
    2: {IDENTIFICATION: 21, LOCAL: 5, GRID: 14, PRODUCT: 9, PACKING: 11, BITMAP: 6, DATA: 5},
}
_NEEDED = frozenset(_SHORTEST[2]) - {LOCAL}
_LONG_FLAG, _LONG_UNIT = 0x800000, 120
_SEARCH_BYTES = 4096

Sections = dict[int, bytes]


class Location(NamedTuple):
    """A field in its file. NCEP packs several, such as u and v, into one message."""

    offset: int
    length: int
    field: int


def walk(file: BinaryIO) -> Iterator[tuple[Location, Sections]]:
    """Every field of a file. Headings and padding between messages are passed over."""
    size, end = os.fstat(file.fileno()).st_size, 0
    while (offset := _next_start(file, end)) is not None:
        length = _length(file, offset)
        end = offset + length
        if end > size:
            raise ValueError("a message is longer than the rest of the file")
        file.seek(offset)
        for field, sections in enumerate(_split(file.read(length))):
            yield Location(offset, length, field), sections


def read(file: BinaryIO, location: Location) -> Sections:
    """A field that `walk` has found."""
    file.seek(location.offset)
    fields = _split(file.read(location.length))
    if location.field >= len(fields):
        raise ValueError("a message has lost a field")
    return fields[location.field]


def edition(sections: Sections) -> int:
    """1 or 2."""
    return sections[INDICATOR][7]


def as_message(sections: Sections) -> bytes:
    """A field as a message of its own."""
    if edition(sections) == 1:
        return b"".join([*sections.values(), _END])
    body = b"".join(sections[number] for number in sorted(sections) if number != INDICATOR) + _END
    return sections[INDICATOR][:8] + (16 + len(body)).to_bytes(8) + body


def signed(octets: bytes) -> int:
    """GRIB's integers have a sign bit, not two's complement."""
    value, sign_bit = int.from_bytes(octets), 1 << (8 * len(octets) - 1)
    return sign_bit - value if value & sign_bit else value


def _next_start(file: BinaryIO, offset: int) -> int | None:
    file.seek(offset)
    chunk = file.read(8)
    if 0 < len(chunk) < 8 and _START.startswith(chunk[:4]):
        raise ValueError("a message has only its first bytes")
    while len(chunk) >= 8:
        found = chunk.find(_START)
        if found == 0 and chunk[7] in _SHORTEST:
            return offset
        offset += max(found, 1) if found >= 0 else len(chunk) - len(_START) + 1
        file.seek(offset)
        chunk = file.read(_SEARCH_BYTES)
    if _START in chunk:
        raise ValueError("a message has only its first bytes")
    return None


def _length(file: BinaryIO, offset: int) -> int:
    file.seek(offset)
    head = file.read(16)
    if len(head) < 16:
        raise ValueError("a message has only its first bytes")
    if head[7] == 2:
        return int.from_bytes(head[8:16])
    length = int.from_bytes(head[4:7])
    if length & _LONG_FLAG:
        # ECMWF counts a very long message in 120s, and puts the excess in the data section's length.
        at = offset + 8
        for _ in _grib1_order(head[15]):
            file.seek(at)
            last = int.from_bytes(file.read(3))
            at += last
        if last < _LONG_UNIT:
            length = max((length - _LONG_FLAG) * _LONG_UNIT - last + len(_END), 0)
    return length


def _grib1_order(flags: int) -> list[int]:
    return [PRODUCT, *[GRID] * bool(flags & 0x80), *[BITMAP] * bool(flags & 0x40), DATA]


def _split(message: bytes) -> list[Sections]:
    if len(message) < 20 or not (message.startswith(_START) and message.endswith(_END)):
        raise ValueError("a message does not end where it says")
    return [_split_grib1(message)] if message[7] == 1 else _split_grib2(message)


def _split_grib1(message: bytes) -> Sections:
    sections, at, end = {INDICATOR: message[:8]}, 8, len(message) - len(_END)
    for number in _grib1_order(message[15]):
        length = end - at if number == DATA else int.from_bytes(message[at : at + 3])
        if not _SHORTEST[1][number] <= length <= end - at:
            raise ValueError("a section does not fit its message")
        sections[number] = message[at : at + length]
        at += length
    return sections


def _split_grib2(message: bytes) -> list[Sections]:
    fields, sections, bitmap = [], {INDICATOR: message[:16]}, None
    at, end, shortest = 16, len(message) - len(_END), _SHORTEST[2]
    while at < end:
        length, number = int.from_bytes(message[at : at + 4]), message[at + 4]
        if number not in shortest or not shortest[number] <= length <= end - at:
            raise ValueError("a section does not fit its message")
        sections[number] = section = message[at : at + length]
        at += length
        if number == BITMAP and section[5] == OWN_BITMAP:
            bitmap = section
        elif number == BITMAP and section[5] == _EARLIER_BITMAP and bitmap:
            sections[BITMAP] = bitmap
        elif number == DATA:
            fields.append(sections.copy())
    if not fields or not fields[0].keys() >= _NEEDED:
        raise ValueError("a message lacks a section")
    return fields
