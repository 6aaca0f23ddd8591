"""Putting users' files in the data folder: under safe names, whole or not at all."""

import io
import itertools
import os
import re
import shutil
import tempfile
import time
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

import filelock

from routing.errors import InputError

_LONGEST_NAME_BYTES = 120
_LOCK_WAIT_S = 20
_STAGING, _ABANDONED_S = ".seaward-staging-", 24 * 3600
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)


def safe_name(wanted: str) -> str:
    """A file name like `wanted` that every system allows, and that cannot leave its folder."""
    last = re.split(r"[/\\]", unicodedata.normalize("NFC", wanted))[-1]
    name = re.sub(r"[^\w .()+-]", "_", last).strip(" .") or "unnamed"
    stem, dot, suffix = name.rpartition(".") if "." in name[-12:] else (name, "", "")
    stem = stem.encode()[:_LONGEST_NAME_BYTES].decode(errors="ignore").rstrip(" .")
    return "_" * bool(_RESERVED_ON_WINDOWS.match(name)) + stem + dot + suffix


def name_for_title(title: str) -> str:
    """As `safe_name`, for words whose slashes are no folders."""
    return safe_name(title.replace("/", "-").replace("\\", "-"))


def numbered(name: str) -> Iterator[str]:
    """`name`, and then `name (2)` and so on, with the suffix kept last."""
    path = Path(name)
    yield name
    yield from (f"{path.stem} ({number}){path.suffix}" for number in itertools.count(2))


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A hidden folder within `folder`, from which finished files are moved into place."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _drop_abandoned(folder)
        with tempfile.TemporaryDirectory(prefix=_STAGING, dir=folder, ignore_cleanup_errors=True) as hidden:
            yield Path(hidden)
    except OSError as error:
        raise InputError(
            f"Nothing was saved: {error.strerror}. Check free space and permissions in {folder}."
        ) from None


def _drop_abandoned(folder: Path) -> None:
    """What a killed process left half written. A younger one may be another server's, and in use."""
    for hidden in folder.glob(f"{_STAGING}*"):
        with suppress(OSError):
            if hidden.stat().st_mtime < time.time() - _ABANDONED_S:
                shutil.rmtree(hidden)


def write_durably(path: Path, content: bytes | IO[bytes]) -> None:
    """Write a file and wait for the disk, so that a rename never outlives its content."""
    with path.open("wb") as file:
        shutil.copyfileobj(io.BytesIO(content) if isinstance(content, bytes) else content, file)
        file.flush()
        os.fsync(file.fileno())


def write_whole(path: Path, content: bytes) -> None:
    """Replace a file in one step: a reader, or a crash, finds the old one or the new."""
    with staging(path.parent) as hidden:
        write_durably(hidden / "new", content)
        (hidden / "new").replace(path)


@contextmanager
def sole_writer(folder: Path) -> Iterator[None]:
    """Keep other threads and servers from writing in `folder`. A killed one leaves no lock behind."""
    with staging(folder):  # makes the folder, and words what the disk refuses
        try:
            with filelock.FileLock(folder / ".lock", timeout=_LOCK_WAIT_S):
                yield
        except filelock.Timeout:
            raise InputError("Nothing was saved, as another save is taking very long. Try again.") from None
