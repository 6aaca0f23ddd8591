"""Whether a classic NetCDF file is whole. The library reads a lost end as zeros, which would be calm sea."""

import math
import os
from pathlib import Path
from typing import BinaryIO

_BYTES_OF_TYPE = dict(enumerate((1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8), start=1))
_COUNT_AND_OFFSET_BYTES = {b"CDF\x01": (4, 4), b"CDF\x02": (4, 8), b"CDF\x05": (8, 8)}
_CUT_OFF = "it is shorter than its header says"


def check_whole(path: Path) -> None:
    """Raise ValueError for a classic file that ends before its last value. Other formats pass."""
    with path.open("rb") as file:
        if widths := _COUNT_AND_OFFSET_BYTES.get(file.read(4)):
            try:
                end = _Header(file, *widths).end_of_values()
            except LookupError:
                raise ValueError("its header makes no sense") from None
            if end > os.fstat(file.fileno()).st_size:
                raise ValueError(_CUT_OFF)


class _Header:
    """Reads a header from front to back, by the grammar of the NetCDF format specification."""

    def __init__(self, file: BinaryIO, count_bytes: int, offset_bytes: int) -> None:
        self._file, self._count_bytes, self._offset_bytes = file, count_bytes, offset_bytes

    def end_of_values(self) -> int:
        records = self._count()
        if records == 256**self._count_bytes - 1:  # written as a stream, of a length not stated
            records = 0
        lengths = []
        for _ in self._list():
            self._skip(self._count())
            lengths.append(self._count())
        self._skip_attributes()
        ends, slabs = [0], []
        for _ in self._list():
            self._skip(self._count())
            shape = [lengths[self._count()] for _ in range(self._count())]
            self._skip_attributes()
            size = _BYTES_OF_TYPE[self._number(4)] * math.prod(filter(None, shape))
            self._count()  # the size again, but it overflows for large variables
            end = self._number(self._offset_bytes) + size
            if 0 in shape:  # the record dimension
                slabs.append((end, size))
            else:
                ends.append(end)
        record_bytes = slabs[0][1] if len(slabs) == 1 else sum(size + -size % 4 for _, size in slabs)
        return max(ends + [end + (records - 1) * record_bytes for end, _ in slabs if records])

    def _skip_attributes(self) -> None:
        for _ in self._list():
            self._skip(self._count())
            self._skip(_BYTES_OF_TYPE[self._number(4)] * self._count())

    def _list(self) -> range:
        self._number(4)  # a tag
        return range(self._count())

    def _count(self) -> int:
        return self._number(self._count_bytes)

    def _number(self, width: int) -> int:
        octets = self._file.read(width)
        if len(octets) < width:
            raise ValueError(_CUT_OFF)
        return int.from_bytes(octets)

    def _skip(self, size: int) -> None:
        self._file.seek(size + -size % 4, os.SEEK_CUR)
