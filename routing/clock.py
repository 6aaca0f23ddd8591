"""Instants as users write and read them."""

import re
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache

# Stricter than fromisoformat, which reads 06.30 as 06:00:00.3, and 06:00-19:00 as a time with an offset.
_INSTANT = re.compile(
    r"(?P<year>\d{4})(?P<mark>[-/]?)(?P<month>\d\d)(?P=mark)(?P<day>\d\d)"
    r"(?:[T ](?P<hour>\d\d|\d(?=:))(?P<rest>(?::?\d\d){0,2}|(?::?\d\d){2}[.,]\d+)"
    r" ?(?P<offset>Z|[+-](?:0\d|1[0-4])(?::?[0-5]\d)?)?)?"
)


def from_unix(seconds: float) -> datetime:
    """The UTC time, to the whole second."""
    return datetime.fromtimestamp(0, UTC) + timedelta(seconds=round(seconds))


def parse_instant(value: object, zone: tzinfo = UTC) -> datetime:
    """Read a date-time or ISO 8601 text as UTC. One without an offset is a time in `zone`.

    Raises ValueError, also for a local time that a clock change skips or repeats.
    """
    example = "write it like 2026-01-12T06:00, with Z or an offset such as +01:00 if you wish"
    if isinstance(value, str):
        try:
            value = _from_text(value)
        except ValueError:
            raise ValueError(f"{value!r} is not a date and time; {example}") from None
    if isinstance(value, date) and not isinstance(value, datetime):
        value = datetime.combine(value, time())
    if not isinstance(value, datetime):
        raise ValueError(f"{value} is not a date and time; {example}")
    if not 1900 <= value.year <= 2200:
        raise ValueError(f"the year {value.year} is outside 1900 to 2200; {example}")
    if value.tzinfo is None:
        first, second = value.replace(tzinfo=zone, fold=0), value.replace(tzinfo=zone, fold=1)
        if first.utcoffset() != second.utcoffset():
            raise ValueError(
                f"the clocks change in {zone} at {value:%Y-%m-%d %H:%M}, so that time happens twice or "
                f"never; add its offset, as in {first.isoformat(timespec='minutes')}"
            )
        value = first
    return value.astimezone(UTC)


def _from_text(text: str) -> datetime:
    found = _INSTANT.fullmatch(" ".join(text.upper().split()).replace("UTC", "Z"))
    if not found:
        raise ValueError(text)
    return datetime.fromisoformat(
        "{year}-{month}-{day}T{hour:0>2}{rest}{offset}".format(**found.groupdict(""))
    )


def stamp(moment: datetime, zone: tzinfo = UTC) -> str:
    """A full time for messages: `2023-03-12 06:00 UTC`."""
    return f"{_to_minute(moment, zone):%Y-%m-%d %H:%M %Z}"


@lru_cache(maxsize=4096)
def day_and_time(moment: datetime, zone: tzinfo) -> str:
    """A time within a voyage: `Sun 12 Mar 07:00 CET`."""
    local = _to_minute(moment, zone)
    return f"{local:%a} {local.day} {local:%b %H:%M %Z}"


def typed_time(moment: datetime | None, zone: tzinfo) -> str:
    """A time as a person types it in `zone`, with its offset only where the clock repeats."""
    if moment is None:
        return ""
    local = moment.astimezone(zone)
    repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    return (local if repeated else local.replace(tzinfo=None)).isoformat(
        " ", "seconds" if local.second else "minutes"
    )


def _to_minute(moment: datetime, zone: tzinfo) -> datetime:
    return from_unix(round(moment.timestamp() / 60) * 60).astimezone(zone)
