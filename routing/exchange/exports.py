"""A plan as a file, in the format that a suffix names."""

import os
from collections.abc import Callable
from pathlib import Path

from routing.errors import InputError
from routing.exchange import voyage_tables
from routing.exchange.brief import brief
from routing.exchange.geojson import geojson
from routing.exchange.plotter_files import gpx, rtz
from routing.exchange.voyage import Voyage
from routing.result import Plan, Result
from routing.storage import name_for_title, write_whole

_WRITERS: dict[str, tuple[str, Callable[[Voyage], bytes]]] = {
    ".html": ("Brief", brief),
    ".rtz": ("RTZ", rtz),
    ".gpx": ("GPX", gpx),
    ".xlsx": ("Excel", voyage_tables.xlsx),
    ".csv": ("CSV", voyage_tables.csv),
    ".geojson": ("GeoJSON", geojson),
}
FORMATS: dict[str, str] = {suffix: label for suffix, (label, _) in _WRITERS.items()}
"""A short label for each suffix."""


def export(result: Result, plan: Plan, suffix: str, route_name: str | None = None) -> bytes:
    """One of a result's plans, which must have its track, as the content of a file.

    An ECDIS expects a route to be named as its file is; by default, that is `file_name`.
    """
    if suffix.lower() not in _WRITERS:
        raise InputError(f"{suffix!r} is no format to export; use one of {', '.join(FORMATS)}.")
    if not plan.track:
        raise InputError("This plan has no track to export; choose one that has, such as the best.")
    _, write = _WRITERS[suffix.lower()]
    return write(Voyage(result, plan, route_name or Path(file_name(result, suffix)).stem))


def file_name(result: Result, suffix: str) -> str:
    """What to call a download."""
    return name_for_title(result.settings.name.strip(" .") + suffix)


def check_destination(path: Path) -> None:
    """Refuse a file that could not be exported to, before time is spent on solving."""
    if path.suffix.lower() not in FORMATS:
        raise InputError(f"Cannot export to {path}: end its name in one of {', '.join(FORMATS)}.")
    if not path.parent.is_dir():
        raise InputError(f"Cannot export to {path}: there is no folder {path.parent}. Create it first.")
    if path.is_dir():
        raise InputError(f"Cannot export to {path}: it is a folder. Choose another name.")
    if not os.access(path.parent, os.W_OK):
        raise InputError(f"Cannot export to {path}: its folder is read-only. Choose another.")


def export_to(path: Path, result: Result, plan: Plan) -> None:
    """Write a file whole, or leave the old one."""
    content = export(result, plan, path.suffix, path.stem)
    try:
        write_whole(path, content)
    except InputError as error:
        raise InputError(f"Cannot export to {path}; close it if a program has it open. {error}") from None
