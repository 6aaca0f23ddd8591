"""Slow work on threads, so that no page waits for it. Kernels release the GIL."""

import logging
import os
import secrets
import threading
import time
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, NoReturn, TypeVar

from routing.errors import OUT_OF_MEMORY, SeawardError
from routing.progress import COMPILING, SHARING, Progress, StopSearch

Value = TypeVar("Value")
Queue = Literal["solving", "fetching"]
LIGHT_S = 1.5
"""A job that has run this long is heavy, and takes its turn with the other heavy ones."""
ABANDONED_S = 90.0  # a hidden tab polls only once a minute
QUEUED = "Waiting for other users' work to finish"
MOST_QUEUED = 20
"""Heavy jobs that may wait for a turn. Light ones pass a full queue."""
MOST_UNFINISHED = 100
_FINISHED_KEPT = 60

_log = logging.getLogger(__name__)
_turns: dict[Queue, threading.Semaphore] = {
    "solving": threading.Semaphore(max((os.cpu_count() or 2) - 1, 1)),
    "fetching": threading.Semaphore(1),  # providers ask for one download at a time
}
_places = {queue: threading.Semaphore(MOST_QUEUED) for queue in _turns}
_jobs: dict[Hashable, "Job[Any]"] = {}
_left: deque[str] = deque(maxlen=200)
_lock = threading.Lock()


class QueueFullError(SeawardError):
    """There is no room for another job."""

    def __init__(self) -> None:
        super().__init__("The server has too much work waiting. Try again in a minute.")


class _CancelledError(Exception):
    pass


@dataclass(eq=False)
class Job(Generic[Value]):
    """Once it is `finished`, it has a value or else a problem."""

    queue: Queue = "solving"
    stage: str = "Starting"
    share: float = 0.0
    value: Value | None = None
    problem: str | None = None
    error: SeawardError | None = None
    finished: threading.Event = field(default_factory=threading.Event)
    watchers: dict[str, float] = field(default_factory=dict)
    """When each page that wants it last asked."""
    is_stopped: bool = False
    """Whether its search is to end with its best so far."""
    _heavy_from_s: float = field(default_factory=lambda: time.monotonic() + LIGHT_S)
    _has_turn: bool = False

    @property
    def can_stop(self) -> bool:
        """Whether it is in a search that has a best so far."""
        return self.stage.startswith(SHARING)

    def run(self, key: Hashable, work: Callable[[Progress], Value]) -> None:
        """Do the work on this thread."""
        try:
            self.value = work(self._report)
        except _CancelledError:
            self.problem = "Cancelled."
            forget(key, self)
        except SeawardError as error:
            self.problem, self.error = str(error), error
        except MemoryError:
            self.problem = OUT_OF_MEMORY
        except Exception:
            _log.exception("A job failed")
            self.problem = "Seaward itself failed. Its log has the details; please report them."
        finally:
            if self._has_turn:
                _turns[self.queue].release()
            self.finished.set()

    def _report(self, stage: str, share: float) -> None:
        if stage == COMPILING:  # the compiler is not to be interrupted, and is no heavy job's fault
            self._heavy_from_s = time.monotonic() + LIGHT_S
        else:
            self._check_wanted()
            if not self._has_turn and time.monotonic() > self._heavy_from_s:
                self._wait_for_turn()
        self.stage, self.share = stage, share
        if self.is_stopped and self.can_stop:
            raise StopSearch

    def _wait_for_turn(self) -> None:
        if not _places[self.queue].acquire(blocking=False):
            raise QueueFullError
        try:
            while not self._has_turn:
                self.stage = QUEUED
                self._has_turn = _turns[self.queue].acquire(timeout=0.2)
                self._check_wanted()
        finally:
            _places[self.queue].release()

    def _check_wanted(self) -> None:
        if time.monotonic() - max(self.watchers.copy().values(), default=-ABANDONED_S) >= ABANDONED_S:
            raise _CancelledError


def watch(
    key: Hashable,
    watcher: str,
    work: Callable[[Progress], Value],
    wait_s: float = 0.0,
    queue: Queue = "solving",
) -> Job[Value]:
    """The job of this key, started if there is none. The watcher leaves any other job."""
    with _lock:
        job = _jobs.pop(key, None)
        is_new = job is None or not (job.watchers or job.finished.is_set())
        if is_new and sum(not other.finished.is_set() for other in _jobs.values()) >= MOST_UNFINISHED:
            work = _refuse
        job = Job(queue) if job is None or is_new else job
        _leave_all(watcher)
        job.watchers[watcher] = time.monotonic()
        _jobs[key] = job
        for old in [old for old, other in _jobs.items() if other.finished.is_set()][:-_FINISHED_KEPT]:
            del _jobs[old]
    if is_new:
        threading.Thread(target=job.run, args=(key, work), daemon=True).start()
    if job.finished.wait(wait_s) and job.problem:
        forget(key, job)  # its cause may be mended by the next time
    return job


@contextmanager
def wanted(
    key: Hashable, work: Callable[[Progress], Value]
) -> Iterator[tuple[Job[Value], Callable[[float], bool]]]:
    """For a caller that stays: the job, and a function that waits so many seconds for it to finish."""
    watcher = secrets.token_hex(8)
    job = watch(key, watcher, work)

    def wait(wait_s: float) -> bool:
        job.watchers[watcher] = time.monotonic()
        return job.finished.wait(wait_s)

    try:
        yield job, wait
    finally:
        with _lock:
            _leave_all(watcher)
        if job.finished.is_set():
            forget(key, job)  # the places of finished jobs are for pages


def value_of(key: Hashable) -> Any:
    """The value of a finished job, or None."""
    with _lock:
        return _jobs[key].value if key in _jobs else None


def stop(key: Hashable) -> None:
    """End a job's search with its best so far."""
    with _lock:
        if key in _jobs and not _jobs[key].finished.is_set():
            _jobs[key].is_stopped = True


def forget_stopped(key: Hashable) -> None:
    """Drop a job that was stopped, so that the next to ask starts it afresh."""
    with _lock:
        if key in _jobs and _jobs[key].is_stopped:
            del _jobs[key]


def leave(watcher: str) -> None:
    """Stop wanting any job. One that nobody wants is cancelled."""
    with _lock:
        _leave_all(watcher)
        _left.append(watcher)


def has_left(watcher: str) -> bool:
    """Whether the last that a watcher did was to leave."""
    with _lock:
        return watcher in _left


def forget(key: Hashable, job: Job[Any]) -> None:
    """Drop a job, unless another has taken its key."""
    with _lock:
        if _jobs.get(key) is job:
            del _jobs[key]


def _refuse(_progress: Progress) -> NoReturn:
    raise QueueFullError


def _leave_all(watcher: str) -> None:
    if watcher in _left:
        _left.remove(watcher)
    for job in _jobs.values():
        job.watchers.pop(watcher, None)
