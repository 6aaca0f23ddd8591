"""Compiled kernels on disk. A file that is damaged, or cannot be written, costs only the time to compile."""

import hashlib
import os
import pickle
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
import platformdirs
from numba.core import caching, serialize

from routing.errors import InputError
from routing.folders import data_dir
from routing.seals import sealed, unsealed
from routing.storage import write_whole
from routing.version import source_fingerprint

_UNUSED_S = 30 * 24 * 3600


@cache
def kernel_dir() -> Path:
    """The first place that can be written to. Never the installation, which may be read-only."""
    # A kernel holds the code of those that it calls, so the folder is named after every file with kernels.
    name = f"kernels-{source_fingerprint(b'@kernel')}"
    for root in (
        os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("seaward", False),
        data_dir(),
    ):
        with suppress(OSError):
            (Path(root) / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=Path(root) / name).close()
            _drop_unused(Path(root) / name)
            return Path(root) / name
    return Path(tempfile.mkdtemp(prefix="seaward-kernels-"))


def _drop_unused(own: Path) -> None:
    """Those of other versions, which nothing has started for a month."""
    with suppress(OSError):
        os.utime(own)
        for other in own.parent.glob("kernels-" + "[0-9a-f]" * 16):
            if other.stat().st_mtime < time.time() - _UNUSED_S:
                shutil.rmtree(other, ignore_errors=True)


class KernelFiles(caching.FunctionCache):  # type: ignore[misc]
    """A sealed file for each signature.

    numba's own files have no checksum, and share an index on which two processes can disagree.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        usual_dir, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(kernel_dir())
        try:
            super().__init__(function)
        finally:
            numba.config.CACHE_DIR = usual_dir
        self._folder, self._kernel = kernel_dir(), f"{function.__module__}.{function.__qualname__}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The compiled kernel, or None."""
        context.refresh()
        path = self._path(signature, context.codegen())
        try:
            payload = unsealed(path.name, path.read_bytes())
        except OSError:
            return None
        return None if payload is None else self._impl.rebuild(context, pickle.loads(payload))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Keep a kernel, if the disk takes it."""
        if self._impl.check_cachable(compiled):
            path = self._path(signature, compiled.codegen)
            with suppress(InputError):
                write_whole(path, sealed(path.name, serialize.dumps(self._impl.reduce(compiled))))

    def _path(self, signature: Any, codegen: Any) -> Path:
        made_for = (str(signature), codegen.magic_tuple(), numba.__version__, sys.version, np.__version__)
        return self._folder / f"{self._kernel}-{hashlib.sha256(repr(made_for).encode()).hexdigest()[:16]}"
