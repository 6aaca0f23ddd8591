"""Users' TOML files, beside the samples. Saving keeps earlier versions, and never overwrites unseen work."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

from routing.errors import InputError
from routing.folders import SAMPLES, data_dir
from routing.storage import safe_name, sole_writer, write_whole
from routing.toml_files import parse_toml

SAMPLE = "sample:"
_STAMP = "%Y%m%dT%H%M%S.%fZ"


class Saved(NamedTuple):
    """A file as it was read or written."""

    name: str
    revision: str
    """Stands for its content."""


class ConflictError(InputError):
    """Saving would overwrite what the user has not seen."""


@dataclass(frozen=True)
class Shelf:
    """The files of one kind, such as `scenario`. Names are only ever looked up, never opened as paths."""

    kind: str

    @property
    def folder(self) -> Path:
        """Where the user's own are."""
        return data_dir() / f"{self.kind}s"

    def entries(self) -> dict[str, Path]:
        """Each file's path by its name: the user's own, and then the samples."""
        own, samples = (sorted(root.glob("[!.]*.toml")) for root in (self.folder, SAMPLES / self.folder.name))
        return {path.name: path for path in own} | {SAMPLE + path.name: path for path in samples}

    def read(self, name: str, version: str | None = None) -> tuple[dict[str, Any], Saved]:
        """A file's tables, or those of one of its `versions`; and how it stands now."""
        try:
            content = self.entries()[name].read_bytes()
            wanted = self._versions(name)[version].read_bytes() if version else content
        except (KeyError, OSError):
            raise InputError(
                f"The {self.kind} {name} is no longer in the library. Choose another, or add it again."
            ) from None
        return parse_toml(wanted, name.removeprefix(SAMPLE)), Saved(name, _revision(content))

    def versions(self, name: str) -> dict[str, datetime]:
        """When each earlier version was saved, the newest first."""
        return {key: datetime.strptime(key, _STAMP).replace(tzinfo=UTC) for key in self._versions(name)}

    def save(self, title: str, tables: Mapping[str, Any], replacing: Saved | None = None) -> Saved:
        """Store under a name made from `title`. If that is not the name of `replacing`, this renames it."""
        name, content = file_name(title), tomli_w.dumps(tables).encode()
        with sole_writer(self.folder):
            old = self._unchanged(replacing) if replacing else None
            if any(key.casefold() == name.casefold() and path != old for key, path in self.entries().items()):
                raise ConflictError(f"There is already a {self.kind} named {title}. Choose another name.")
            if old and old.read_bytes() != content:
                self._keep(old)
            if old and old.name != name:
                old.rename(self.folder / name)
                for path in self._versions(old.name).values():
                    self._past(name).mkdir(exist_ok=True)
                    path.replace(self._past(name) / path.name)
            write_whole(self.folder / name, content)
        return Saved(name, _revision(content))

    def delete(self, saved: Saved) -> None:
        """Take a file off the shelf. Its content stays among the earlier versions."""
        with sole_writer(self.folder):
            if path := self._unchanged(saved):
                self._keep(path)
                path.unlink()

    def _unchanged(self, saved: Saved) -> Path | None:
        """The user's own file, which must be as it was read. None for a sample, or if it is gone."""
        path = None if saved.name.startswith(SAMPLE) else self.entries().get(saved.name)
        if path and _revision(path.read_bytes()) != saved.revision:
            raise ConflictError(
                f"Someone else has saved {path.stem} since you opened it, so it was left as it is. "
                "Save yours as a copy, or open theirs."
            )
        return path

    def _keep(self, path: Path) -> None:
        saved_at = datetime.fromtimestamp(path.stat().st_mtime, UTC)
        while f"{saved_at:{_STAMP}}" in self._versions(path.name):  # some disks count in whole seconds
            saved_at += timedelta(microseconds=1)
        write_whole(self._past(path.name) / f"{saved_at:{_STAMP}}.toml", path.read_bytes())

    def _past(self, name: str) -> Path:
        return self.folder / ".versions" / safe_name(name)

    def _versions(self, name: str) -> dict[str, Path]:
        found = [] if name.startswith(SAMPLE) else self._past(name).glob("[0-9]" * 8 + "T*Z.toml")
        return {path.stem: path for path in sorted(found, reverse=True)}


def file_name(title: str) -> str:
    """The name under which a title is saved."""
    return safe_name(title.replace("/", "-") + ".toml")


def _revision(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


SCENARIOS = Shelf("scenario")
