"""The decorator that compiles the engine's hot loops, and notice of when it does."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from routing.kernel_files import KernelFiles

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function` on first use, keep it on disk, and run it without the GIL.

    Kernels allocate nothing: callers hand them their output arrays. That lets numba drop its
    reference counting, which otherwise costs more than the arithmetic where tuples of arrays
    are passed from kernel to kernel.
    """
    compiled = numba.njit(nogil=True, error_model="numpy", _nrt=False)(function)
    compiled._cache = KernelFiles(function)  # what cache=True does, with numba's own files
    return cast(Function, compiled)


class _Listener(event.Listener):  # type: ignore[misc]
    def __init__(self, started: Callable[[], None], ended: Callable[[], None] = lambda: None) -> None:
        self._started, self._ended = started, ended

    def on_start(self, _event: object) -> None:
        self._started()

    def on_end(self, _event: object) -> None:
        self._ended()


@contextmanager
def on_compile(notify: Callable[[], None]) -> Iterator[None]:
    """Call `notify` whenever a kernel is compiled rather than loaded from disk, on any thread."""

    def started() -> None:
        with suppress(Exception):  # the compiler may be working for another caller, who has not cancelled
            notify()

    with event.install_listener("numba:compile", _Listener(started)):
        yield


@contextmanager
def loading_clock() -> Iterator[Callable[[], float]]:
    """Gives a clock of the seconds in which kernels were compiled or loaded: start-up, not solving."""
    lock, depth, total_s = threading.Lock(), 0, 0.0

    def count(change: int) -> None:
        nonlocal depth, total_s
        with lock:
            before, depth = depth, max(depth + change, 0)
            total_s += time.perf_counter() * (bool(before) - bool(depth))

    with event.install_listener("numba:compiler_lock", _Listener(lambda: count(1), lambda: count(-1))):
        yield lambda: total_s + time.perf_counter() * bool(depth)
