"""Finished voyages, kept in the data folder so that an interrupted study resumes."""

import threading
import zlib
from collections.abc import Iterator
from contextlib import suppress

from routing.folders import data_dir
from routing.hindcasts.jobs import Finding
from routing.hindcasts.result import CraneHours, LeftOut, Voyage
from routing.weather.files import file_state

JOURNALS_KEPT = 100


class Journal:
    """The findings of one scenario in one weather: a line each, of a checksum and JSON.

    Lines are only added. One that a kill has torn fails its checksum, and is worked out again.
    """

    def __init__(self, key: str, on_disk: bool = True) -> None:
        self.voyages: dict[int, Voyage | LeftOut] = {}
        self.crane_hours: dict[int, list[CraneHours]] = {}
        self.cautions: dict[int, tuple[str, ...]] = {}
        self.trouble: str | None = None
        self._distinct: dict[tuple[str, ...], tuple[str, ...]] = {}
        self._path = data_dir() / "hindcasts" / f"{key[:32]}.log" if on_disk else None
        self._lock = threading.Lock()
        for finding in self._read():
            self._hold(finding)

    def add(self, finding: Finding) -> None:
        """Keep a finding. If the disk refuses, the study goes on, and `trouble` says so."""
        with self._lock:
            self._hold(finding)
            if self._path is None:
                return
            text = finding.model_dump_json().encode()
            try:
                self._path.parent.mkdir(parents=True, exist_ok=True)
                with self._path.open("ab", buffering=0) as file:
                    file.write(b"\n%08x %s" % (zlib.crc32(text), text))  # the break ends any torn line
            except OSError as error:
                self.trouble = (
                    f"Voyages could not be kept in {self._path.parent} ({error.strerror}), "
                    "so this study cannot be resumed."
                )

    def _hold(self, finding: Finding) -> None:
        if isinstance(finding.outcome, list):
            self.crane_hours[finding.time_s] = finding.outcome
        else:
            self.voyages[finding.time_s] = finding.outcome
            self.cautions[finding.time_s] = self._distinct.setdefault(finding.cautions, finding.cautions)

    def _read(self) -> Iterator[Finding]:
        if self._path is None:
            return
        with suppress(OSError), self._path.open("rb") as file:
            for line in file:
                checksum, _, text = line.rstrip(b"\n").partition(b" ")
                if checksum == b"%08x" % zlib.crc32(text):
                    with suppress(ValueError):  # another format
                        yield Finding.model_validate_json(text)
            self._path.touch()
        journals = self._path.parent.glob("*.log")
        for stale in sorted(journals, key=lambda path: (file_state(path) or (0, 0))[1])[:-JOURNALS_KEPT]:
            with suppress(OSError):
                stale.unlink()
