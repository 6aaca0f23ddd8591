"""`seaward stops`: an installation list as read."""

from pathlib import Path
from typing import Annotated

import typer
from pydantic import RootModel

from routing.cli.terminal import AsJson, messages_for_failures, say, say_json, table
from routing.exchange.stop_lists import MAX_BYTES, read_stop_list


def stops(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A CSV, XLSX or GeoJSON list of installations.")
    ],
    as_json: AsJson = False,
) -> None:
    """Show an installation list as it is read."""
    with messages_for_failures():
        with file.open("rb") as opened:
            found = read_stop_list(opened.read(MAX_BYTES + 1), file.name)
        if as_json:
            say_json(RootModel[list[dict[str, object]]](found.stops))
        else:
            keys = [*dict.fromkeys(key for stop in found.stops for key in stop)]
            say(table([keys, *([_cell(key, stop.get(key, "")) for key in keys] for stop in found.stops)]))
        for note in found.notes:
            say(f"Note: {note}", err=True)


def _cell(key: str, value: object) -> str:
    if isinstance(value, float):
        return f"{value:.5f}" if key in ("lat", "lon") else f"{round(value, 2):.12g}"
    return ", ".join(value) if isinstance(value, list) else str(value)
