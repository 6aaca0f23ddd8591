"""Each vessel's bridge: the plan published to it, and its link. Stored data, never cache.

A vessel is named as the planner types it. Case and spacing do not tell two apart.
"""

import hashlib
import json
import re
import secrets
import unicodedata
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal, TypeVar

from pydantic import ValidationError

from routing.errors import InputError
from routing.folders import data_dir
from routing.result import Plan, Record, Result, Settings, Site
from routing.storage import sole_writer, write_whole
from routing.weather.info import ForecastInfo

LONGEST_NAME = 80
_FORMAT = 1
_PLAN, _LINK = "plan.json", "link.json"


class Publication(Record):
    """All that a bridge needs of a plan. tests/stored/ holds files that must always open."""

    format: Literal[1] = 1
    vessel: str
    published: datetime
    settings: Settings
    forecast: ForecastInfo | None
    plan: Plan
    sites: list[Site]
    warnings: list[str]

    def as_result(self) -> Result:
        """For words and exports that take a result. It says nothing of the search, or of other plans."""
        kept = {name: getattr(self, name) for name in ("settings", "forecast", "sites", "warnings")}
        empty: dict[str, object] = {"best": self.plan, "exact": False}
        empty |= {name: [] for name in ("pareto", "failures", "departures", "stress", "routes")}
        empty |= dict.fromkeys(("baseline", "orders_evaluated", "savings", "control_best", "orders"))
        return Result.model_validate(kept | empty)


class _Link(Record):
    format: Literal[1] = 1
    vessel: str
    token: str | None
    """None until one is made. The file then only names the vessel, even if its plan is damaged."""


_Stored = TypeVar("_Stored", Publication, _Link)


def published(vessel: str) -> Publication | None:
    """The plan on a vessel's bridge. Raises InputError if its file is damaged, or of a newer format."""
    return _read(Publication, _folder(vessel) / _PLAN, f"The plan of {vessel}", "Withdraw it")


def revision(vessel: str) -> str:
    """Stands for what is published now, and is empty if nothing is."""
    try:
        return hashlib.sha256((_folder(vessel) / _PLAN).read_bytes()).hexdigest()[:16]
    except OSError:
        return ""


def publish(vessel: str, result: Result, plan: Plan, replacing: str | None = None) -> Publication:
    """Put one of a result's plans on a bridge, unless its `revision` is no longer `replacing`."""
    name, folder = checked_name(vessel), _folder(vessel)
    if not plan.track:
        raise InputError("This plan has no track to publish; choose one that has, such as the best.")
    with sole_writer(folder):
        _check_unchanged(name, replacing)
        earlier = published(name)
        publication = Publication(
            vessel=name,
            published=datetime.now(UTC),
            settings=result.settings,
            forecast=result.forecast,
            plan=plan,
            sites=result.sites,
            warnings=result.warnings,
        )
        if earlier:
            _keep(folder / _PLAN)
        if not (folder / _LINK).exists():
            _write(folder / _LINK, _Link(vessel=name, token=None))
        _write(folder / _PLAN, publication)
    return publication


def withdraw(vessel: str, replacing: str | None = None) -> None:
    """Take the plan off a bridge, unless its `revision` is no longer `replacing`. The link stays."""
    path = _folder(vessel) / _PLAN
    if path.exists():
        with sole_writer(path.parent):
            _check_unchanged(vessel, replacing)
            with suppress(FileNotFoundError):
                _keep(path)
                path.unlink()


def vessels() -> list[str]:
    """Those with a plan or a link, readable or not, by name."""
    names = []
    for folder in _folders():
        plan, link = _glance(folder / _PLAN), _glance(folder / _LINK)
        if plan is None and (link is None or link.get("token", "") is None):
            continue
        name = (plan or {}).get("vessel") or (link or {}).get("vessel")
        names.append(name if isinstance(name, str) and _folder(name) == folder else folder.name)
    return sorted(names, key=str.casefold)


def link_of(vessel: str) -> str | None:
    """The token of a vessel's link. Raises InputError if its file is damaged, or of a newer format."""
    link = _read(_Link, _folder(vessel) / _LINK, f"The link of {vessel}", "Revoke it")
    return link.token if link else None


def new_link(vessel: str) -> str:
    """An unguessable token for a vessel's screen. The one before it stops working."""
    name, folder, token = checked_name(vessel), _folder(vessel), secrets.token_urlsafe(24)
    with sole_writer(folder):
        link_of(name)  # what cannot be read is not overwritten
        _write(folder / _LINK, _Link(vessel=name, token=token))
    return token


def revoke(vessel: str) -> None:
    """End a vessel's link. The plan stays."""
    path = _folder(vessel) / _LINK
    if path.exists():
        with sole_writer(path.parent):
            try:
                link_of(vessel)
            except InputError:
                _keep(path)
            _write(path, _Link(vessel=_tidy(vessel), token=None))


def vessel_of(token: str) -> str | None:
    """Whose link this is. A link that cannot be read opens nothing."""
    offered = token.encode(errors="replace")
    for folder in _folders():
        with suppress(OSError, ValidationError):
            link = _Link.model_validate_json((folder / _LINK).read_bytes())
            if link.token and secrets.compare_digest(link.token.encode(), offered):
                return link.vessel
    return None


def checked_name(vessel: str) -> str:
    """A vessel's name as it is stored."""
    name = _tidy(vessel)
    if not name:
        raise InputError("Give the vessel's name, as it should stand on its screen.")
    if len(name) > LONGEST_NAME:
        raise InputError(f"The vessel's name has {len(name)} characters. Shorten it to {LONGEST_NAME}.")
    return name


def _tidy(vessel: str) -> str:
    words = " ".join(unicodedata.normalize("NFC", vessel).split())
    return " ".join("".join(filter(str.isprintable, words)).split())


def _folders() -> list[Path]:
    return list((data_dir() / "bridges").glob("[!.]*/"))


def _folder(vessel: str) -> Path:
    """Named in ASCII, alike on every system. Part of the stored format."""
    root, key = data_dir() / "bridges", _tidy(vessel).casefold()
    # A bridge whose files no longer give its name is listed under its folder's.
    if re.fullmatch(r"[a-z0-9-]{0,40}_[0-9a-f]{12}", key) and (root / key).is_dir():
        return root / key
    readable = "-".join(re.findall(r"[a-z0-9]+", key))[:40]
    return root / f"{readable}_{hashlib.sha256(key.encode()).hexdigest()[:12]}"


def _check_unchanged(vessel: str, seen: str | None) -> None:
    if seen is not None and seen != revision(vessel):
        raise InputError(
            f"Someone else has just changed the plan of {vessel}, so it was left as it is. "
            "Look at theirs, and try again."
        )


def _glance(path: Path) -> dict[str, object] | None:
    """A file's keys, whatever its format: none if it is damaged, and None if there is no file."""
    try:
        found = json.loads(path.read_bytes())
    except FileNotFoundError:
        return None
    except (OSError, ValueError, RecursionError):
        return {}
    return found if isinstance(found, dict) else {}


def _read(kind: type[_Stored], path: Path, subject: str, mend: str) -> _Stored | None:
    try:
        return kind.model_validate_json(path.read_bytes())
    except FileNotFoundError:
        return None
    except OSError as error:
        raise InputError(
            f"{subject} cannot be read: {error.strerror}. Check the permissions in the data folder."
        ) from None
    except ValidationError:
        version = (_glance(path) or {}).get("format")
    # Ships see these words, so they name no more of the server's folders than this.
    where = f"bridges/{path.parent.name}/{path.name}"
    mend = f"{mend} on the Bridges page, which keeps the file, and start anew."
    if isinstance(version, int) and version > _FORMAT:
        raise InputError(
            f"{subject} was stored by a newer Seaward (format {version}). Upgrade this one. Or: {mend}"
        )
    raise InputError(f"{subject} is damaged ({where} in the data folder). {mend}")


def _write(path: Path, record: Record) -> None:
    write_whole(path, record.model_dump_json().encode())


def _keep(path: Path) -> None:
    """Copy a file among the earlier ones, named for when it was replaced."""
    content = path.read_bytes()
    mark = f"{datetime.now(UTC):%Y%m%dT%H%M%S.%fZ}-{hashlib.sha256(content).hexdigest()[:8]}"
    write_whole(path.parent / "earlier" / f"{path.stem}-{mark}.json", content)
