"""`seaward forecast …`."""

from pathlib import Path
from typing import Annotated

import typer

from routing.cli.terminal import AsJson, messages_for_failures, say, say_json, table
from routing.clock import parse_instant
from routing.errors import InputError
from routing.geo.position import parse_degrees
from routing.weather import probe as probing
from routing.weather.forecast import load_forecast

cli = typer.Typer(no_args_is_help=True, help="Look into forecast files.")
Paths = Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files or folders.", show_default=False)]


@cli.command()
def info(paths: Paths, as_json: AsJson = False) -> None:
    """Tell what the files hold, and what is used, estimated and ignored."""
    with messages_for_failures():
        forecast = load_forecast(*paths)
        found = forecast.info
    if as_json:
        say_json(found)
        return
    rows = [
        ("Source", found.label),
        ("Time", forecast.span),
        ("Area", forecast.coverage),
        ("Members", str(found.members)),
        ("Used", ", ".join(found.fields)),
        ("Estimated", ", ".join(found.estimated) or "nothing"),
        ("Ignored", ", ".join(found.ignored) or "nothing"),
        ("Id", found.id),
    ]
    say(table(rows, text_columns=2))


@cli.command()
def probe(
    paths: Paths,
    lat: Annotated[str, typer.Option(help="Latitude, as in 58.82 or '58 49.4 N'.")],
    lon: Annotated[str, typer.Option(help="Longitude.")],
    time: Annotated[str, typer.Option(help="ISO 8601; UTC unless it has an offset.")],
    member: Annotated[
        int | None, typer.Option(help="An ensemble member. The default is the control.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show the weather at one place and time, as the planner sees it."""
    with messages_for_failures():
        try:
            where = parse_degrees(lat, "latitude"), parse_degrees(lon, "longitude")
            when = parse_instant(time)
        except ValueError as error:
            raise InputError(f"{error}.") from None
        found = probing.probe(load_forecast(*paths), *where, when, member)
    if as_json:
        say_json(found)
        return
    values = found.model_dump(exclude={"estimated"}).items()
    say(
        table(
            [
                (name, "none" if v is None else f"{v:z.2f}", "estimated" * (name in found.estimated))
                for name, v in values
            ]
        )
    )
