"""A GRIB field's times and member: all that tells apart the many fields of one parameter.

Opening a message in ecCodes costs a millisecond or two, so for the common templates these are read
from the octets, and ecCodes is asked about the rest of the header only once.
"""

from datetime import UTC, datetime
from functools import lru_cache, partial
from typing import Any, NamedTuple

import eccodes

from routing.weather.grib_sections import (
    GRID,
    IDENTIFICATION,
    INDICATOR,
    LOCAL,
    PRODUCT,
    Sections,
    edition,
    signed,
)

_S_PER_UNIT = {0: 60, 1: 3600, 2: 86400, 10: 3 * 3600, 11: 6 * 3600, 12: 12 * 3600}
_INSTANT, _INSTANT_OF_MEMBER = 0, 1  # product templates of edition 2
_STEP_OCTETS = {0: 1, 1: 1, 10: 2}  # by time range indicator of edition 1
_ECMWF, _ECMWF_LOCAL_WITH_MEMBER = 98, (1, 30)


class Stamp(NamedTuple):
    """Unix times, and the member's number."""

    run_s: int
    valid_s: int
    member: int | None
    """None where it is left in the rest of the header."""


def split_header(sections: Sections) -> tuple[Stamp, bytes] | None:
    """A field's stamp and the rest of its header; or None for a template that is left to ecCodes."""
    return _split_grib1(sections) if edition(sections) == 1 else _split_grib2(sections)


def stamp_by_eccodes(handle: Any) -> Stamp:
    """The stamp of any message."""
    number = partial(eccodes.codes_get_long, handle)

    def unix_s(yyyymmdd: int, hhmm: int) -> int:
        return _unix_s(yyyymmdd // 10000, yyyymmdd // 100 % 100, yyyymmdd % 100, *divmod(hhmm, 100))

    return Stamp(
        unix_s(number("dataDate"), number("dataTime")),
        unix_s(number("validityDate"), number("validityTime")),
        number("number") if eccodes.codes_is_defined(handle, "number") else 0,
    )


def _split_grib1(sections: Sections) -> tuple[Stamp, bytes] | None:
    product = sections[PRODUCT]
    if product[17] not in _S_PER_UNIT or product[20] not in _STEP_OCTETS:
        return None
    run_s = _unix_s((product[24] - 1) * 100 + product[12], *product[13:17])
    step_s = int.from_bytes(product[18 : 18 + _STEP_OCTETS[product[20]]]) * _S_PER_UNIT[product[17]]
    member, local = None, product[28:]
    if product[4] == _ECMWF and len(product) > 50 and product[40] in _ECMWF_LOCAL_WITH_MEMBER:
        member, local = product[49], product[28:49] + product[50:]
    rest = [b"\x01", product[:12], product[17:18], product[20:26], local, sections.get(GRID, b"")]
    return Stamp(run_s, run_s + step_s, member), b"".join(rest)


def _split_grib2(sections: Sections) -> tuple[Stamp, bytes] | None:
    origin, product = sections[IDENTIFICATION], sections[PRODUCT]
    template = int.from_bytes(product[7:9])
    if template == _INSTANT and len(product) >= 34:
        member, level = None, product[22:]
    elif template == _INSTANT_OF_MEMBER and len(product) >= 37:
        member, level = product[35], product[22:35] + product[36:]
    else:
        return None
    if product[17] not in _S_PER_UNIT:
        return None
    run_s = _unix_s(int.from_bytes(origin[12:14]), *origin[14:18])
    step_s = signed(product[18:22]) * _S_PER_UNIT[product[17]]
    rest = [b"\x02", sections[INDICATOR][6:7], origin[:12], origin[18:], product[:18], level]
    return Stamp(run_s, run_s + step_s, member), b"".join([*rest, sections.get(LOCAL, b""), sections[GRID]])


@lru_cache(maxsize=4096)
def _unix_s(year: int, month: int, day: int, hour: int, minute: int) -> int:
    return int(datetime(year, month, day, hour, minute, tzinfo=UTC).timestamp())
