"""Folding small kernels into their callers."""

from typing import Any, cast

from routing.compiled import Function


def inlined(compiled: Function) -> Function:
    """Fold a kernel into each kernel that calls it.

    A call copies every array header of a tuple such as the ship's tables, which in the innermost
    loops costs as much as the arithmetic.
    """
    cast(Any, compiled).targetoptions["forceinline"] = True
    return compiled
