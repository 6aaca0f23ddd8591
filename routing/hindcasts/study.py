"""The one `hindcast` that the browser, the command line and Python all call."""

import math
import os
import time
from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from itertools import groupby

from routing.cache import cache_key
from routing.clock import from_unix, stamp
from routing.compiled import on_compile
from routing.errors import InputError
from routing.hindcasts.cautions import cautions
from routing.hindcasts.cluster import run_on_cluster
from routing.hindcasts.dates import at_weather_start, moved
from routing.hindcasts.jobs import SLICE_S, Finding, Job, Run, Worker
from routing.hindcasts.journal import Journal
from routing.hindcasts.result import Hindcast, LeftOut, Variant, Voyage, WeatherSpan
from routing.hindcasts.statistics import summarise
from routing.parallel import in_parallel
from routing.progress import COMPILING, Progress, silent
from routing.scenario_files import AnyScenario, of_kind
from routing.supply.network import build_network
from routing.supply.scenario import Scenario
from routing.timeframe import MAX_WAIT_DAYS
from routing.units import S_PER_H
from routing.weather.history import History, index_history
from routing.weather.inventory import SYNTHETIC_SOURCE

MAX_DEPARTURES = 200_000
_DEPARTURES_PER_CLUSTER_JOB = 5
_LEAST_OVERRUN_H = 24.0  # with none, a voyage would hurry to be home before the weather ends


def hindcast(
    scenario: AnyScenario | Mapping[str, AnyScenario],
    *weather: str | os.PathLike[str],
    every_h: float = 24.0,
    first: datetime | None = None,
    last: datetime | None = None,
    within_h: float | None = None,
    scheduler: str | None = None,
    use_cache: bool = True,
    progress: Progress = silent,
) -> Hindcast:
    """Sail a supply run, or several by their names, from every departure in some files of weather.

    `within_h` replaces `arrive_by` with so many hours after each departure.
    `progress` is called with a stage and the share of it done; an exception that it raises cancels.
    """
    started_s = time.perf_counter()
    named = scenario if isinstance(scenario, Mapping) else {scenario.name: scenario}
    scenarios = {name: of_kind(Scenario, each, "A hindcast") for name, each in named.items()}
    if not scenarios:
        raise InputError("A hindcast needs a scenario. Give at least one.")
    if not all(isinstance(path, str | os.PathLike) for path in weather):
        raise InputError("A hindcast reads its weather a slice at a time. Give each path as an argument.")
    if not all(
        moment is None or (isinstance(moment, datetime) and moment.tzinfo) for moment in (first, last)
    ):
        raise InputError(
            "Give first and last as datetimes with a zone, such as datetime(2025, 1, 1, tzinfo=UTC)."
        )
    if not 0.25 <= every_h <= 24 * 366:
        raise InputError(f"Departures cannot be {every_h:g} h apart. Choose from 0.25 to 8784 h.")
    if within_h is not None and not 0 < within_h <= 24 * MAX_WAIT_DAYS:
        raise InputError(f"A voyage cannot be due in {within_h:g} h. Choose up to {24 * MAX_WAIT_DAYS} h.")
    history = index_history(weather, use_cache, progress)
    departures_s = _departures_s(history, every_h, first, last)
    progress("Finding the sea paths", 0.0)
    runs = {name: _run(each, history, within_h, use_cache) for name, each in scenarios.items()}
    study = _Study(history, departures_s, list({run.key: run for run in runs.values()}.values()), use_cache)
    resumed = study.done
    if scheduler is not None:
        study.sail_on(scheduler, progress)
    else:
        study.sail_here(progress)

    left_out = study.left_out()
    if len(left_out) == len(departures_s):
        raise InputError(
            f"No departure can be judged in the weather from {history.span}: it ends, or has a hole, before "
            "any voyage is home. Give longer weather, or a deadline, so that late voyages count as failed."
        )
    variants = [study.variant(name, run, left_out) for name, run in runs.items()]
    return Hindcast(
        **dict(variants[0]),
        weather=_span(history),
        every_h=every_h,
        left_out=list(left_out.values()),
        compared=variants[1:],
        warnings=study.cautions() + cautions(variants, list(left_out.values()), study.left_out_by(runs)),
        resumed=resumed,
        solve_s=time.perf_counter() - started_s,
    )


def _departures_s(history: History, every_h: float, first: datetime | None, last: datetime | None) -> range:
    start_s = round(first.timestamp()) if first else history.start_s
    end_s = min(last.timestamp() if last else math.inf, history.end_s)
    departures_s = range(start_s, int(end_s) + 1, round(every_h * S_PER_H))
    if start_s < history.start_s or not departures_s:
        raise InputError(
            f"The weather runs from {history.span}, and departures are asked for from "
            f"{stamp(from_unix(start_s))}. Choose a first departure within it, and a later last."
        )
    if len(departures_s) > MAX_DEPARTURES:
        raise InputError(
            f"That makes {len(departures_s):,} departures, and a study takes at most {MAX_DEPARTURES:,}. "
            "Choose a longer interval, or fewer years."
        )
    return departures_s


def _run(scenario: Scenario, history: History, within_h: float | None, use_cache: bool) -> Run:
    start = from_unix(history.start_s)
    keys: dict[str, object] = {"forecast_overrun_h": max(scenario.forecast_overrun_h, _LEAST_OVERRUN_H)}
    if within_h is not None:
        keys["arrive_by"] = (scenario.depart or start) + timedelta(hours=within_h)
    scenario = at_weather_start(scenario.model_copy(update=keys), start)
    key = cache_key("hindcast", scenario.model_dump_json(), history.digest)
    return Run(key, scenario, build_network(scenario, use_cache))


class _Study:
    """Every run from every departure: what is left to do, and what has been found."""

    def __init__(self, history: History, departures_s: range, runs: list[Run], use_cache: bool) -> None:
        self._history, self._departures_s, self._runs = history, departures_s, runs
        self._journals = {run.key: Journal(run.key, use_cache) for run in runs}
        self._total = len(departures_s) * len(runs)
        self._kept = sum(time_s in one.voyages for one in self._journals.values() for time_s in departures_s)
        self._others = self._held() - self._kept

    @property
    def done(self) -> int:
        return self._held() - self._others

    def sail_here(self, progress: Progress) -> None:
        """On threads: the kernels release the GIL, and all share one slice."""
        worker = Worker()

        def work(job: Job) -> None:
            for finding in worker.findings(job):
                self._keep(job, finding)

        with on_compile(lambda: progress(COMPILING, 0.0)):
            for _, group in groupby(self._jobs(1), lambda job: job.start_s):
                in_parallel(work, list(group), lambda _stage, _share: self._report(progress))

    def sail_on(self, scheduler: str, progress: Progress) -> None:
        def report(has_workers: bool) -> None:
            if has_workers:
                self._report(progress)
            else:
                progress(f"Waiting for a worker to join {scheduler}", max(self.done / self._total, 1e-9))

        run_on_cluster(scheduler, self._jobs(_DEPARTURES_PER_CLUSTER_JOB), self._keep, report)

    def left_out(self) -> dict[int, LeftOut]:
        """The departures that some variant cannot judge. All leave them out, to be compared fairly."""
        return {
            time_s: outcome
            for time_s in self._departures_s
            for journal in self._journals.values()
            if isinstance(outcome := journal.voyages[time_s], LeftOut)
        }

    def left_out_by(self, runs: Mapping[str, Run]) -> dict[str, int]:
        """By variant: how many departures it alone would leave out."""
        return {
            name: sum(
                isinstance(self._journals[run.key].voyages[time_s], LeftOut) for time_s in self._departures_s
            )
            for name, run in runs.items()
        }

    def variant(self, name: str, run: Run, left_out: Mapping[int, LeftOut]) -> Variant:
        journal = self._journals[run.key]
        outcomes = [left_out.get(time_s) or journal.voyages[time_s] for time_s in self._departures_s]
        hours = [row for start_s in self._slice_starts_s() for row in journal.crane_hours[start_s]]
        return Variant(
            name=name,
            settings=moved(run.scenario, outcomes[0].depart).settings(outcomes[0].depart),
            voyages=[outcome for outcome in outcomes if isinstance(outcome, Voyage)],
            summary=summarise(outcomes, hours),
        )

    def cautions(self) -> list[str]:
        journals = self._journals.values()
        said = [line for one in journals for time_s in self._departures_s for line in one.cautions[time_s]]
        return list(dict.fromkeys([*said, *(one.trouble for one in journals if one.trouble)]))

    def _held(self) -> int:
        return sum(len(journal.voyages) for journal in self._journals.values())

    def _keep(self, job: Job, finding: Finding) -> None:
        self._journals[job.run.key].add(finding)

    def _report(self, progress: Progress) -> None:
        progress(f"Sailing {self._total:,} voyages", self.done / self._total)

    def _slice_starts_s(self) -> range:
        """Slices count from the weather's start. They take in the whole of the first and the last month."""
        month_s, history, departures_s = 31 * 24 * int(S_PER_H), self._history, self._departures_s
        skipped = max(departures_s[0] - month_s - history.start_s, 0) // SLICE_S
        end_s = min(departures_s[-1] + month_s, history.end_s)
        return range(history.start_s + skipped * SLICE_S, end_s + 1, SLICE_S)

    def _jobs(self, size: int) -> Iterator[Job]:
        reach_s = max(run.reach_s for run in self._runs)
        for start_s in self._slice_starts_s():
            weather = self._history.slice(start_s, start_s + SLICE_S + reach_s)
            within = [time_s for time_s in self._departures_s if start_s <= time_s < start_s + SLICE_S]
            for run in self._runs:
                journal = self._journals[run.key]
                wanted = tuple(time_s for time_s in within if time_s not in journal.voyages)
                for first in range(0, len(wanted), size):
                    yield Job(run, start_s, weather, wanted[first : first + size])
                if start_s not in journal.crane_hours:
                    yield Job(run, start_s, weather)


def _span(history: History) -> WeatherSpan:
    sources = history.sources
    return WeatherSpan(
        source=" + ".join(sources[:3]) + " + …" * (len(sources) > 3),
        synthetic=SYNTHETIC_SOURCE in sources,
        start=from_unix(history.start_s),
        end=from_unix(history.end_s),
        files=len(history.entries),
    )
