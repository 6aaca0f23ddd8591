"""`seaward route`."""

from pathlib import Path
from typing import Annotated

import typer

from routing.cli.terminal import AsJson, messages_for_failures, say, say_json, table
from routing.errors import InputError
from routing.geo.fairways import miles_along
from routing.geo.route_files import SeveralRoutesError, load_route


def route(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="RTZ, RTZP or GPX.", show_default=False)],
    choice: Annotated[
        str | None,
        typer.Option("--route", metavar="NAME", help="Of several routes: a number, or a part of a name."),
    ] = None,
    inline: Annotated[bool, typer.Option("--inline", help="Print it as a scenario's fairway key.")] = False,
    as_json: AsJson = False,
) -> None:
    """Show a route file as it is read."""
    with messages_for_failures():
        if inline and as_json:
            raise InputError("--inline and --json are two forms of output. Give one of them.")
        try:
            found = load_route(file, choice)
        except SeveralRoutesError as several:
            if inline or choice:  # that output is sailed, so it is never a default
                raise
            say(f"Warning: {several} This is the first.", err=True)
            found = load_route(file, "1")
    points = [(point.lat, point.lon) for point in found.waypoints]
    if as_json:
        say_json(found)
    elif inline:
        say("\n".join(["fairway = [", *(f"    [{lat}, {lon}]," for lat, lon in points), "]"]))
    else:
        miles = miles_along(points)
        rows = [
            (str(number), point.name, f"{point.lat:z.5f}", f"{point.lon:z.5f}", f"{sailed_nm:.1f}")
            for number, (point, sailed_nm) in enumerate(zip(found.waypoints, miles, strict=True), 1)
        ]
        say(f"{found.name}: {len(points)} waypoint{'s' * (len(points) > 1)}, {miles[-1]:.1f} nm\n")
        say(table([("No.", "Name", "Lat", "Lon", "nm"), *rows], text_columns=2))
