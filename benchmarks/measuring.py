"""Timing, memory, and reporting against targets."""

import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

REFERENCE = Path(__file__).resolve().parents[2] / "shared"
"""Real forecasts, scenarios and benchmark instances, where they lie beside the repository."""


def median_s(work: Callable[[], object], repeats: int = 5) -> float:
    """The median wall time of `work`, after one run that warms it up."""
    work()
    return statistics.median(once_s(work) for _ in range(repeats))


def once_s(work: Callable[[], object]) -> float:
    """The wall time of one run."""
    started_s = time.perf_counter()
    work()
    return time.perf_counter() - started_s


def peak_mb() -> float:
    """The most memory that this process has held."""
    if sys.platform == "win32":
        import psutil

        return float(psutil.Process().memory_info().peak_wset) / 1e6
    import resource

    return (
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    )


def report(
    what: str, value: float, unit: str, at_most: float | None = None, at_least: float | None = None
) -> None:
    """Print a figure, and whether it meets its target."""
    verdict = ""
    if at_most is not None:
        verdict = f"target ≤ {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    if at_least is not None:
        verdict = f"target ≥ {at_least:g}: {'met' if value >= at_least else 'MISSED'}"
    figure = f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"
    print(f"  {what:<68}{figure:>9} {unit:<7}{verdict}".rstrip(), flush=True)


def has_reference(what: str) -> bool:
    """Whether the reference data is there; if not, say what is left out."""
    if not (REFERENCE / "data").is_dir():
        print(f"  Left out, as {REFERENCE} is absent: {what}")
    return (REFERENCE / "data").is_dir()
