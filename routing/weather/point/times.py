"""The times of a series, from one column or several. What could be read in two ways is refused."""

import re
from datetime import date
from functools import cache

import numpy as np

from routing.errors import InputError
from routing.units import Ints
from routing.weather.point.headings import Column, Role
from routing.weather.point.table import Table

_MONTHS = ("jan", "feb", "mar", "apr", "may|mai", "jun", "jul", "aug", "sep", "oct|okt", "nov", "dec|des")
_DATE = re.compile(
    r"(?:[a-zøæ]{3,9}[.,]* (?=\d\d?[ .-]+[a-z]|[a-z]))?"  # a weekday
    r"(?P<date>\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)|(?:19|2[01])\d{6}"
    r"|\d\d?[ .-]*[a-z]{3,9}[ .,-]*(?:\d{4}|\d\d)|[a-z]{3,9}\.? \d\d?,? \d{4})"
    r"(?:[-t_:, ]|kl\.?)*(?P<clock>.*)"
)
_OFFSET = r"(?P<sign>[+-])(?P<hours>1[0-4]|0?\d)(?::?(?P<minutes>[0-5]\d))?(?!\d)"
_CLOCK = re.compile(
    r"(?:(?P<hour>\d\d|\d(?![\d]))(?:[:.]?(?P<minute>[0-5]\d)(?:[:.]?(?P<second>[0-5]\d(?:[.,]\d+)?))?)?)?"
    rf" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<utc>z|utc|gmt)? ?(?:{_OFFSET})?"
)
_MEND = "Write it like 2026-01-12 06:00"
_EPOCH_DAY = date(1970, 1, 1).toordinal()
_S_PER_DAY = 86400


def read_times(table: Table) -> tuple[Ints, bool]:
    """Each row's Unix time, and whether the file states its time zone."""
    column, texts = _texts(table)
    if all(re.fullmatch(r"1[0-8]\d{8}(\.0+)?", text) for text in texts):
        return np.array([int(text[:10]) for text in texts]), True
    dates, clocks = [], []
    for index, text in enumerate(texts):
        if not (found := _DATE.fullmatch(text)):
            what = f"{text[:40]!r} is not a date and time" if text else "the time is missing"
            if re.fullmatch(r"\d{5}([.,]\d+)?", text):
                what += ", but a count of days from a start that is not stated"
            raise table.fault(index, column, f"{what}. {_MEND}")
        dates.append(found["date"])
        clocks.append(found["clock"])
    day_first = _is_day_first(table, column, dates)
    day_of, clock_of = cache(_day), cache(_clock)
    times_s, zoned = [], []
    for index, (day, clock) in enumerate(zip(dates, clocks, strict=True)):
        try:
            seconds, has_zone = clock_of(clock)
            times_s.append(day_of(day, day_first) * _S_PER_DAY + seconds)
        except ValueError as error:
            problem = f"{texts[index][:40]!r} is not a date and time: {error}. {_MEND}"
            raise table.fault(index, column, problem) from None
        zoned.append(has_zone)
    if all(zoned):
        return np.array(times_s), True
    offset_s = _stated_offset_s(table)
    if offset_s is None and any(re.search("[+-]0*[1-9]", clock) for clock in set(clocks)):
        raise table.fault(zoned.index(False), column, "this time has no UTC offset, though others do. Add it")
    return np.array(times_s) - np.where(zoned, 0, offset_s or 0), offset_s is not None


def _texts(table: Table) -> tuple[Column, list[str]]:
    """Each row's date and time as one text, and the column to name in messages."""

    def tidy(column: Column) -> list[str]:
        return [" ".join(cell.lower().split()).removeprefix("'") for cell in table.cells(column)]

    stamps = table.having(Role.STAMP)
    dated = [column for column in stamps if _DATE.fullmatch(table.rows[0][column.place].lower())]
    if len(dated) > 1:
        dated = [column for column in dated if re.search("valid|utc|gmt", column.heading.lower())] or dated
        if any(table.cells(column) != table.cells(dated[0]) for column in dated):
            raise table.fault(0, dated[1], f"{dated[0].heading} gives a date too. Keep one of the two")
    clocks = [one for one in stamps if not _DATE.fullmatch(table.rows[0][one.place].lower())]
    parts = [found[0] for role in (Role.YEAR, Role.MONTH, Role.DAY) if (found := table.having(role))]
    if not dated and len(parts) == 3:
        column, days = parts[0], ["-".join(cells) for cells in zip(*map(tidy, parts), strict=True)]
    elif stamps:
        column = (dated or stamps)[0]
        days, clocks = tidy(column), [other for other in clocks if other != column]
    else:
        raise InputError(f"{table.label}: the date is not complete. Give year, month and day, or a time.")
    clocks += table.having(Role.HOUR)
    if not clocks or any(re.search(r"[ t](?!00:00)\d\d?:", day) for day in days):
        return column, days
    hours = tidy(clocks[0])
    if minutes := table.having(Role.MINUTE):
        hours = [f"{hour}:{minute:0>2}" for hour, minute in zip(hours, tidy(minutes[0]), strict=True)]
    elif any(len(hour) > 2 and hour.isdigit() for hour in hours):  # 0030, after a spreadsheet's trimming
        hours = [hour.zfill(4) if hour else "" for hour in hours]
    if "" in hours:
        raise table.fault(hours.index(""), clocks[0], "the time is missing. Write it like 06:00")
    midnight = re.compile("[ t]00:00(:00)?$")
    return column, [f"{midnight.sub('', day)} {hour}" for day, hour in zip(days, hours, strict=True)]


def _is_day_first(table: Table, column: Column, dates: list[str]) -> bool:
    """Whether 03/04/2024 is in April. Some date or the heading must show it; with dots it always is."""
    slashed = [
        found for day in dict.fromkeys(dates) if (found := re.fullmatch(r"(\d\d?)[-/](\d+)\D\d{4}", day))
    ]
    for found in slashed:
        if max(int(found[1]), int(found[2])) > 12:
            return int(found[1]) > 12
    if stated := re.search(r"(dd?)\Wmm?\Wy|mm?\Wdd?\Wy", column.heading.lower()):
        return bool(stated[1])
    for found in slashed:
        if int(found[1]) != int(found[2]):
            problem = f"{found[0]!r} may have the day or the month first"
            mend = f"{_MEND}, or add (DD/MM/YYYY) or (MM/DD/YYYY) to the heading"
            raise table.fault(dates.index(found[0]), column, f"{problem}. {mend}")
    return True


def _day(text: str, day_first: bool) -> int:
    """Days since 1970."""
    parts = [text[:4], text[4:6], text[6:]] if text.isdigit() else re.findall(r"\d+|[a-z]+", text)
    if len(parts[0]) == 4 and parts[0].isdigit():
        year, month, day = parts
    elif parts[1].isalpha() or (parts[0].isdigit() and (day_first or "." in text)):
        day, month, year = parts
    else:
        month, day, year = parts
    if len(year) != 4:
        raise ValueError("its year needs four digits")
    if not 1900 <= int(year) <= 2200:
        raise ValueError("its year is outside 1900 to 2200")
    named = (number for number, names in enumerate(_MONTHS, 1) if re.match(names, month))
    return (
        date(int(year), int(month) if month.isdigit() else next(named, 0), int(day)).toordinal() - _EPOCH_DAY
    )


def _clock(text: str) -> tuple[int, bool]:
    """Seconds after the date's midnight in UTC, and whether a zone is given."""
    if not (found := _CLOCK.fullmatch(text)):
        raise ValueError("its clock or zone is not understood")
    hour = int(found["hour"] or 0)
    if found["half"] and hour <= 12:
        hour = hour % 12 + 12 * (found["half"] == "p")
    seconds = 3600 * hour + 60 * int(found["minute"] or 0) + float((found["second"] or "0").replace(",", "."))
    if seconds > _S_PER_DAY:
        raise ValueError("its clock is past 24:00")
    return round(seconds) - _offset_s(found), bool(found["utc"] or found["sign"])


def _offset_s(found: re.Match[str]) -> int:
    size_s = 3600 * int(found["hours"] or 0) + 60 * int(found["minutes"] or 0)
    return -size_s if found["sign"] == "-" else size_s


def _stated_offset_s(table: Table) -> int | None:
    """The zone in the times' headings, else that in the notes above them."""
    headings = " ".join(column.heading for column in table.having(Role.STAMP, Role.HOUR))
    for text in (headings, "\n".join(table.notes)):
        text = text.lower().replace("_", " ")
        if found := re.search(r"utc offset seconds[:= ]+(-?\d{1,5})\b", text):
            return int(found[1])
        if found := re.search(rf"\b(?:utc|gmt) ?{_OFFSET}", text):
            return _offset_s(found)
        if "norsk normaltid" in text:
            return 3600
        if re.search(r"\b(utc|gmt)\b", text):
            return 0
        if found := re.search(r"\b(local time|time \W?local|lokal ?tid|ces?t|time ?zone[:= ;]+\S+)\b", text):
            raise InputError(
                f"{table.label}: the times are marked “{found[0]}”, which gives no certain offset from UTC. "
                "Add it to each time, as in 06:00+01:00, or to the heading, as in time (UTC+1)."
            )
    return None
