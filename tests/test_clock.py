"""Instants across daylight saving. In 2023 Norway changed at 01:00 UTC on 26 March and 29 October."""

from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest

from routing.clock import day_and_time, from_unix, parse_instant, stamp

OSLO = ZoneInfo("Europe/Oslo")


@pytest.mark.parametrize(
    ("value", "utc"),
    [
        ("2023-03-26T01:59", (3, 26, 0, 59)),
        ("2023-03-26T03:00", (3, 26, 1, 0)),
        ("2023-10-29T02:30+02:00", (10, 29, 0, 30)),
        ("2023-10-29T02:30+01:00", (10, 29, 1, 30)),
        ("2023-10-29T03:00", (10, 29, 2, 0)),
        ("2023-07-01t06:00z", (7, 1, 6, 0)),
        (" 2023-07-01 06:00 UTC", (7, 1, 6, 0)),
        ("2023/07/01\u00a08:00", (7, 1, 6, 0)),
        ("20230701T0600Z", (7, 1, 6, 0)),
        ("2023-07-01T06Z", (7, 1, 6, 0)),
        ("2023-07-01 02:30:00.000 -03:30", (7, 1, 6, 0)),
        ("2023-07-01", (6, 30, 22, 0)),
        (date(2023, 7, 1), (6, 30, 22, 0)),
    ],
)
def test_a_time_is_local_unless_it_has_an_offset(value, utc):
    parsed = parse_instant(value, OSLO)
    assert (parsed, parsed.tzinfo) == (datetime(2023, *utc, tzinfo=UTC), UTC)


@pytest.mark.parametrize("text", ["2023-03-26T02:30", "2023-10-29T02:30"], ids=["gap", "fold"])
def test_a_local_time_that_is_skipped_or_repeated_asks_for_its_offset(text):
    with pytest.raises(ValueError, match=r"clocks change in Europe/Oslo.*add its offset"):
        parse_instant(text, OSLO)


@pytest.mark.parametrize("value", ["tomorrow", "12.03.2023", "2023-02-30", "0001-01-01", 6, None])
def test_what_is_no_time_gets_an_example(value):
    with pytest.raises(ValueError, match="write it like"):
        parse_instant(value, OSLO)


@pytest.mark.parametrize("text", ["2023-07-01 06.30", "2023-07-01+01:00", "2023-07-01 06:00-19:00"])
def test_what_python_would_read_as_another_time_is_refused(text):
    with pytest.raises(ValueError, match="write it like"):
        parse_instant(text, OSLO)


def test_the_repeated_hour_is_told_apart_by_its_zone():
    shown = [day_and_time(datetime(2023, 10, 29, hour, 30, tzinfo=UTC), OSLO) for hour in (0, 1)]
    assert shown == ["Sun 29 Oct 02:30 CEST", "Sun 29 Oct 02:30 CET"]


def test_rounding_to_the_minute_steps_over_the_gap():
    assert stamp(datetime(2023, 3, 26, 0, 59, 45, tzinfo=UTC), OSLO) == "2023-03-26 03:00 CEST"


def test_unix_times_are_rounded_and_may_lie_before_1970():
    assert from_unix(-86400.4) == datetime(1969, 12, 31, tzinfo=UTC)
