"""Opening hours. In 2023 Norway's clocks changed at 01:00 UTC on 26 March and 29 October."""

import random
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from routing.supply.hours import open_periods, parse_hours
from routing.supply.periods import contains

OSLO = ZoneInfo("Europe/Oslo")
SPRING, AUTUMN = datetime(2023, 3, 25, tzinfo=UTC), datetime(2023, 10, 28, tzinfo=UTC)


@pytest.mark.parametrize(
    ("typed", "spans"),
    [
        *((text, ("08:00-19:00",)) for text in ("08:00-19:00", "8-19", "0800-1900", " 8.00 – 19.00 ")),
        (["630-1130", "22:00-24:00"], ("06:30-11:30", "22:00-24:00")),
        ("Always", ()),
    ],
)
def test_hours_are_read_as_people_write_them(typed, spans):
    assert parse_hours(typed) == spans


@pytest.mark.parametrize(
    "typed", ["08:00", "8-25", "08:60-19:00", "8.5-19", "8am-7pm", "8-12, 13-19", "08:00-08:00", "", 8, []]
)
def test_what_is_no_span_gets_an_example(typed):
    with pytest.raises(ValueError, match="write"):
        parse_hours(typed)


@pytest.mark.parametrize(
    ("origin", "spans", "utc_hours"),
    [
        (SPRING, ["08:00-19:00"], [[7, 18], [30, 41]]),
        (AUTUMN, ["08:00-19:00"], [[6, 17], [31, 42]]),
        (SPRING, ["22:00-06:00"], [[0, 5], [21, 28], [44, 46]]),  # a night of 7 h
        (AUTUMN, ["22:00-06:00"], [[0, 4], [20, 29], [45, 46]]),  # and one of 9 h
        (SPRING, ["02:30-06:00"], [[1.5, 5], [25, 28]]),
        (SPRING, ["01:00-02:30"], [[0, 1.5], [24, 25]]),
        (SPRING, ["02:30-03:15"], [[1.5, 2.25], [25, 25.25]]),
        (SPRING, ["02:15-02:45"], [[1.25, 1.75]]),
        (AUTUMN, ["02:30-06:00"], [[0.5, 4], [24.5, 29]]),
        (AUTUMN, ["01:00-02:30"], [[0, 0.5], [23, 24.5]]),
        (SPRING, ["00:00-24:00"], [[0, 46]]),
        (AUTUMN, ["12:00-00:00", "00:00-13:00"], [[0, 46]]),
        (AUTUMN, [], [[0, 46]]),
    ],
)
def test_hours_follow_the_wall_clock_through_both_changes(origin, spans, utc_hours):
    assert open_periods(tuple(spans), OSLO, origin.timestamp(), 46.0).tolist() == utc_hours


def test_a_short_day_brings_one_more_opening_within_the_horizon():
    origin = datetime(2023, 3, 25, 23, 30, tzinfo=OSLO)
    assert open_periods(("00:00-01:00",), OSLO, origin.timestamp(), 23.75).tolist() == [
        [0.5, 1.5],
        [23.5, 23.75],
    ]


@pytest.mark.parametrize(
    ("zone", "change"),
    [
        ("Europe/Oslo", "2023-03-26"),
        ("Europe/Oslo", "2023-10-29"),
        ("America/St_Johns", "2023-03-12"),  # half an hour off the others
        ("America/Santiago", "2023-09-03"),  # changes at midnight
        ("America/Santiago", "2023-04-02"),
        ("Australia/Lord_Howe", "2023-10-01"),  # changes by half an hour
    ],
)
def test_periods_agree_with_watching_the_clock(zone, change):
    zone, rng = ZoneInfo(zone), random.Random(change)
    origin = datetime.fromisoformat(f"{change}T00:00Z") - timedelta(hours=36)
    times_h = (np.arange(72 * 12) + 0.5) / 12
    walls = [(origin + timedelta(hours=time_h)).astimezone(zone).replace(tzinfo=UTC) for time_h in times_h]
    # A time that the clock shows twice counts the first time only.
    minutes = np.maximum.accumulate([wall.timestamp() for wall in walls]) / 60 % 1440
    for _ in range(60):
        opens, closes = rng.sample([*range(0, 240, 15), 480, 1140, 1380, 1410], 2)
        span = "-".join(f"{minute // 60:02}:{minute % 60:02}" for minute in (opens, closes))
        found = contains(open_periods((span,), zone, origin.timestamp(), 72.0), times_h)
        assert (found == ((minutes - opens) % 1440 < (closes - opens) % 1440)).all(), span
