"""A size-bounded store on disk for what is slow to compute. Losing it loses only time."""

import hashlib
import logging
import sqlite3
import threading
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import diskcache
from diskcache.core import MODE_BINARY, MODE_RAW
from pydantic import TypeAdapter

from routing.folders import data_dir
from routing.seals import sealed, unsealed
from routing.version import source_fingerprint

SIZE_LIMIT_BYTES = 256 * 2**20
_BUSY_TIMEOUT_S = 5.0

Value = TypeVar("Value")
_log = logging.getLogger(__name__)
_stores: dict[Path, diskcache.Cache] = {}
_stores_lock = threading.Lock()


class _BytesDisk(diskcache.Disk):  # type: ignore[misc]
    """Reads back bytes alone: diskcache would unpickle whatever a row tells it to (CVE-2025-69872)."""

    def get(self, key: Any, raw: bool) -> Any:
        return key

    def fetch(self, mode: int, filename: str, value: Any, read: bool) -> Any:
        return super().fetch(mode, filename, value, read) if mode in (MODE_RAW, MODE_BINARY) else None


def cache_key(*parts: str) -> str:
    """One key for these inputs and this version of the engine."""
    digest = hashlib.sha256(source_fingerprint().encode())
    for part in parts:
        digest.update(hashlib.sha256(part.encode()).digest())
    return digest.hexdigest()


def remembered(
    key: str,
    shape: TypeAdapter[Value],
    compute: Callable[[], Value],
    is_kept: Callable[[Value], bool] = lambda _: True,
) -> tuple[Value, bool]:
    """The value stored under `key`, or else `compute()`, stored as JSON; and whether it was found."""
    payload = _read(key)
    if payload is not None:
        with suppress(ValueError, zlib.error):
            return shape.validate_json(zlib.decompress(payload)), True
    value = compute()
    if not is_kept(value):
        return value, False
    payload = zlib.compress(shape.dump_json(value), 1)
    _attempt(lambda store: store.set(key, sealed(key, payload)))
    return value, False


def _read(key: str) -> bytes | None:
    entry = _attempt(lambda store: store.get(key))
    return unsealed(key, entry) if isinstance(entry, bytes) else None


def _attempt(action: Callable[[diskcache.Cache], object]) -> object:
    """Run `action` on the store. A store that is full, busy or damaged acts as an empty one."""
    folder = data_dir() / "cache"
    try:
        return action(_open(folder))
    except (OSError, ValueError, TypeError, sqlite3.Error, diskcache.Timeout) as error:
        _log.info("The cache in %s is not usable: %s", folder, error)
        with _stores_lock:
            store = _stores.pop(folder, None)
        if store is not None:
            store.close()
        if type(error) is sqlite3.DatabaseError:  # a malformed file; its subclasses mean busy or full
            _discard(folder)
        return None


def _open(folder: Path) -> diskcache.Cache:
    with _stores_lock:
        if folder not in _stores:
            _stores[folder] = diskcache.Cache(
                str(folder), timeout=_BUSY_TIMEOUT_S, disk=_BytesDisk, size_limit=SIZE_LIMIT_BYTES
            )
        return _stores[folder]


def _discard(folder: Path) -> None:
    for path in [*folder.glob("cache.db*"), *folder.glob("*/*/*.val")]:
        with suppress(OSError):
            path.unlink()
