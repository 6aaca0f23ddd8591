"""Opening hours: reading them, and laying them out in real time."""

import bisect
import re
from datetime import datetime, time, timedelta, tzinfo
from functools import lru_cache

import numpy as np

from routing.clock import from_unix
from routing.supply.periods import Periods, intersect, merge, whole
from routing.toml_files import shown
from routing.units import S_PER_H

MINUTES_PER_DAY = 1440
_CLOCK = r"([0-9]{1,2})(?:[:.]?([0-5][0-9]))?"
_SPAN = re.compile(rf"{_CLOCK}\s*[-–—]\s*{_CLOCK}")


def parse_hours(value: object) -> tuple[str, ...]:
    """Spans such as `08:00-19:00`, tidied; none means always open. Raises ValueError with the mend."""
    texts = value if isinstance(value, list | tuple) else [value]
    if len(texts) == 1 and isinstance(texts[0], str) and texts[0].strip().lower() == "always":
        return ()
    if not texts:
        raise ValueError('an empty list would never open; write "always", or hours like "08:00-19:00"')
    return tuple("-".join(f"{m // 60:02}:{m % 60:02}" for m in _minutes(text)) for text in texts)


def _minutes(text: object) -> tuple[int, int]:
    found = _SPAN.fullmatch(text.strip()) if isinstance(text, str) else None
    if found:
        opens, closes = (int(found[group]) * 60 + int(found[group + 1] or 0) for group in (1, 3))
        if opens == closes:
            raise ValueError(f'{text!r} opens and closes at once; for all day and night write "always"')
        if opens < MINUTES_PER_DAY and closes <= MINUTES_PER_DAY:
            return opens, closes
    raise ValueError(
        f'{shown(text)} is not a span of hours; write it like "08:00-19:00", or several like '
        '["06:00-11:00", "22:00-02:00"]'
    )


@lru_cache(maxsize=256)
def open_periods(spans: tuple[str, ...], zone: tzinfo, origin_s: float, horizon_h: float) -> Periods:
    """When the wall clock in `zone` is within `spans`, in hours from `origin_s` up to the horizon."""
    if not spans:
        return whole(horizon_h)
    eve = datetime.combine(from_unix(origin_s).astimezone(zone).date() - timedelta(days=1), time(), zone)
    periods = [
        # Adding to an aware time moves its wall clock, which is what daylight saving needs.
        [_first_reached_s(eve + timedelta(days=day, minutes=minute)) for minute in (opens, closes)]
        for opens, shuts in map(_minutes, spans)
        for closes in [shuts if shuts > opens else shuts + MINUTES_PER_DAY]
        for day in range(int(horizon_h / 24) + 4)
    ]
    lasting = np.array([period for period in periods if period[0] < period[1]])
    return intersect(merge((lasting - origin_s) / S_PER_H), whole(horizon_h))


def _first_reached_s(wall: datetime) -> float:
    """When the wall clock first shows a time, or jumps past it."""
    as_before_s, as_after_s = (round(wall.replace(fold=fold).timestamp()) for fold in (0, 1))
    skipped, target = range(as_after_s, as_before_s), wall.replace(tzinfo=None)
    if not skipped:
        return as_before_s
    return skipped.start + bisect.bisect_left(
        skipped, target, key=lambda second: from_unix(second).astimezone(wall.tzinfo).replace(tzinfo=None)
    )
