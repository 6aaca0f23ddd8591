"""Unpacking forecasts into a temporary folder, which lasts as long as they are in use."""

import bz2
import gzip
import lzma
import os
import re
import shutil
import tarfile
import tempfile
import time
import weakref
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from io import BufferedIOBase
from pathlib import Path
from typing import IO

from routing.errors import InputError
from routing.storage import safe_name
from routing.weather import limits
from routing.weather.formats import HEAD_BYTES, Format, is_forecast_name, tell_format

_PREFIX = "seaward-unpacked-"
_ABANDONED_AFTER_S = 7 * 86400
_CHUNK_BYTES = 1 << 20
_DAMAGE = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)

_Stream = IO[bytes] | BufferedIOBase


def is_archive(path: Path, form: Format) -> bool:
    """Whether there is something to unpack. A workbook is a zip too, but is read as it is."""
    if form == "zip":
        with suppress(*_DAMAGE, NotImplementedError), zipfile.ZipFile(path) as archive:
            return "xl/workbook.xml" not in archive.namelist()
    return form in ("gzip", "bzip2", "zip", "tar")


class Unpacker:
    """Unpacks one archive and those within it, under one limit. The copies go when this object does."""

    def __init__(self, packed_bytes: int) -> None:
        _remove_abandoned()
        self._limit_bytes = limits.unpacked_limit_bytes(packed_bytes)
        self._written_bytes = self._count = 0
        try:
            self._folder = Path(tempfile.mkdtemp(prefix=_PREFIX))
        except OSError as error:
            raise _no_room(error) from None
        self.remove = weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)

    def keep(self) -> None:
        """Mark the copies as still in use."""
        with suppress(OSError):
            os.utime(self._folder)

    def unpack(self, path: Path, form: Format) -> list[Path]:
        """Copies of the files in an archive, less notes and indexes. The caller adds its name to errors."""
        try:
            copies = [self._copy(name, stream) for name, stream in self._entries(path, form)]
        except NotImplementedError:
            raise InputError("this zip is packed in a way that is not read. Unpack it first.") from None
        except _DAMAGE as error:
            cause = "its table of contents is missing" if "not a zip" in str(error) else error
            raise InputError(f"this archive is cut off or damaged ({cause}). Download it again.") from None
        if not copies:
            raise InputError("this archive holds no forecast. Pack GRIB, NetCDF or CSV files in it.")
        return copies

    def _entries(self, path: Path, form: Format) -> Iterator[tuple[str, _Stream]]:
        if form == "zip":
            yield from self._zip_entries(path)
        elif form == "tar":
            yield from self._tar_entries(path)
        else:
            with gzip.open(path) if form == "gzip" else bz2.open(path) as stream:
                yield re.sub(r"(?i)\.(gz|bz2)$", "", path.name), stream

    def _zip_entries(self, path: Path) -> Iterator[tuple[str, _Stream]]:
        with zipfile.ZipFile(path) as archive:
            limits.check_file_count(path.name, self._count + len(archive.infolist()))
            entries = [one for one in archive.infolist() if _is_wanted(one.filename)]
            self._check_room(sum(entry.file_size for entry in entries))
            if any(entry.flag_bits & 1 for entry in entries):
                raise InputError("this zip is locked with a password. Unpack it first.")
            for entry in entries:
                with archive.open(entry) as stream:
                    yield entry.filename, stream

    def _tar_entries(self, path: Path) -> Iterator[tuple[str, _Stream]]:
        with tarfile.open(path, "r:") as archive:
            for count, entry in enumerate(archive, 1):
                limits.check_file_count(path.name, count)
                if entry.isfile() and _is_wanted(entry.name) and (stream := archive.extractfile(entry)):
                    yield entry.name, stream
            if archive.offset + tarfile.BLOCKSIZE > path.stat().st_size:
                raise EOFError("its end mark is missing")

    def _copy(self, name: str, stream: _Stream) -> Path:
        self._count += 1
        limits.check_file_count(name, self._count)
        # A folder each, as names may repeat; and never the archive's own paths, which may lead anywhere.
        copy = self._folder / str(self._count) / safe_name(name)
        chunk = stream.read(HEAD_BYTES)
        tell_format(chunk, copy.name)  # what is no forecast is refused before it is unpacked
        while chunk:
            self._check_room(len(chunk))
            self._written_bytes += len(chunk)
            try:
                copy.parent.mkdir(exist_ok=True)
                with copy.open("ab") as file:
                    file.write(chunk)
            except OSError as error:
                raise _no_room(error) from None
            chunk = stream.read(_CHUNK_BYTES)
        return copy

    def _check_room(self, more_bytes: int) -> None:
        if self._written_bytes + more_bytes > self._limit_bytes:
            raise InputError(
                f"this archive unpacks to more than {limits.size_words(self._limit_bytes)}, the limit for "
                "one of its size. If you trust it, unpack it yourself."
            )


def _is_wanted(name: str) -> bool:
    parts = [part for part in re.split(r"[/\\]", name) if part not in (".", "..")]
    return bool(parts and parts[-1]) and all(map(is_forecast_name, parts))


def _no_room(error: OSError) -> InputError:
    return InputError(f"it cannot be unpacked: {error.strerror}. Check free space in the temporary folder.")


@cache
def _remove_abandoned() -> None:
    """A process that is killed leaves its copies behind."""
    with suppress(OSError):
        for folder in Path(tempfile.gettempdir()).glob(_PREFIX + "*"):
            if time.time() - folder.stat().st_mtime > _ABANDONED_AFTER_S:
                shutil.rmtree(folder, ignore_errors=True)
