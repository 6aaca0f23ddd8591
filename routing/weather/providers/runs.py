"""Finding the newest whole run of a model that runs every six hours, and putting it in the library."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

from routing.clock import stamp
from routing.errors import InputError
from routing.storage import safe_name, staging
from routing.weather import library
from routing.weather.forecast import load_forecast
from routing.weather.providers.areas import in_words, whole_degrees
from routing.weather.providers.provider import Order
from routing.weather.providers.web import NotPublishedError, Web

_CYCLE_H, _RUNS_TRIED = 6, 6

Download = Callable[[datetime, int], Iterable[bytes]]
"""Gives the GRIB of a run's step in pieces, or raises NotPublishedError."""


def recent_runs(earliest_after_h: float) -> list[datetime]:
    """Newest first, less those too young to have been published."""
    latest = datetime.now(UTC) - timedelta(hours=earliest_after_h)
    latest = latest.replace(hour=latest.hour - latest.hour % _CYCLE_H, minute=0, second=0, microsecond=0)
    return [latest - timedelta(hours=_CYCLE_H * back) for back in range(_RUNS_TRIED)]


def steps_to(hours: int, every_h: int, six_hourly_after_h: int) -> list[int]:
    """A run's steps up to the first that reaches `hours`."""
    steps = [0]
    while steps[-1] < hours:
        steps.append(steps[-1] + (every_h if steps[-1] < six_hourly_after_h else 6))
    return steps


def fetch_newest(
    web: Web, order: Order, runs: Sequence[datetime], steps: Sequence[int], download: Download, pieces: int
) -> str:
    """Fetch the first of `runs` that is whole. Each step comes in so many `pieces`."""

    def contents(run: datetime) -> Iterator[bytes]:
        stage, done = f"Fetching {order.title}, run {stamp(run)}", 0
        web.report(stage, 0.0)
        for step in reversed(steps):  # the last is published last, so an unfinished run shows at once
            for piece in download(run, step):
                done += 1
                web.report(stage, done / (len(steps) * pieces))
                yield piece

    for run in runs:
        members = f" {order.members} members" * (order.members > 1)
        where = in_words(whole_degrees(order.area))
        name = safe_name(f"{order.title} {run:%Y-%m-%d %H}Z {steps[-1]}h {where}{members}")
        with suppress(InputError):  # it is not there, or has been damaged
            library.open_forecast(name)
            return name
        with suppress(NotPublishedError):
            return store({"forecast.grib2": contents(run)}, order, lambda _start: name)  # noqa: B023
    raise InputError(
        f"{web.address} has no whole run of {order.title} to {steps[-1]} hours since {stamp(runs[-1])}. "
        "Check the computer's clock, try again later, or choose another provider."
    )


def store(files: dict[str, Iterable[bytes]], order: Order, name_by_start: Callable[[datetime], str]) -> str:
    """Write files out of sight, and move them into the library once they read as what was ordered."""
    with staging(library.folder()) as hidden:
        staged = hidden / "files"
        staged.mkdir()
        for name, pieces in files.items():
            _write(staged / name, pieces)
        forecast = load_forecast(staged)
        if not forecast.has_waves or len(forecast.members) != order.members:
            what = f"{len(forecast.members)} of {order.members} members" if forecast.has_waves else "no waves"
            raise InputError(f"{order.title} came with {what}. Nothing was saved. Choose another provider.")
        return library.adopt(staged, name_by_start(forecast.info.start))


def _write(path: Path, pieces: Iterable[bytes]) -> None:
    with path.open("wb") as file:
        file.writelines(pieces)
        file.flush()
        os.fsync(file.fileno())
