"""Spreading work over threads. Kernels release the GIL, so this uses every core."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from routing.progress import Progress, silent

Item = TypeVar("Item")
Value = TypeVar("Value")
CORES = min(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, 8)

_thread = threading.local()


def in_parallel(
    work: Callable[[Item], Value], items: Sequence[Item], progress: Progress = silent, stage: str = ""
) -> list[Value]:
    """`work` on each item. Progress is reported, and so cancelled, on the calling thread."""
    alone = len(items) < 2 or getattr(_thread, "is_worker", False)
    values = []
    pool = ThreadPoolExecutor(CORES, initializer=stay_on_this_thread)
    try:
        progress(stage, 0.0)
        for value in map(work, items) if alone else pool.map(work, items):
            values.append(value)
            progress(stage, len(values) / len(items))
    finally:
        pool.shutdown(cancel_futures=True)
    return values


def stay_on_this_thread() -> None:
    """Mark this thread as one of several that already keep the cores busy."""
    _thread.is_worker = True


def slices(count: int, work: float, per_slice: float) -> list[slice]:
    """Cut `count` items, which are `work` in all, into slices that are each worth a thread's while."""
    parts = max(min(count, round(work / per_slice)), 1)
    return [slice(count * part // parts, count * (part + 1) // parts) for part in range(parts)]
