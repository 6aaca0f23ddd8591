"""How a long solve tells what it is doing."""

from collections.abc import Callable

Progress = Callable[[str, float], None]
"""Called with a stage in words and the share of that stage done, 0 to 1.

An exception that it raises stops the solve and reaches the caller: that is how to cancel.
"""

COMPILING = "Compiling the engine (first start only)"
SHARING = "Sharing the stops"
"""How the stage begins during which StopSearch ends a fleet's search with its best so far."""


def silent(_stage: str, _share: float) -> None:
    """Report nothing."""


def within(progress: Progress, stage: str, done: int, count: int) -> Progress:
    """For one of `count` solves that together are one stage."""
    return lambda _stage, _share: progress(stage, done / count)


class StopSearch(Exception):  # noqa: N818
    """Raised by a Progress to end a fleet's search with its best so far. Other solves it cancels."""
