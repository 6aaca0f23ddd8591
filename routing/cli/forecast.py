"""`seaward forecast …`."""

from pathlib import Path
from typing import Annotated

import typer
from pydantic import BaseModel

from routing.cli.terminal import AsJson, messages_for_failures, progress_lines, say, say_json, table
from routing.clock import parse_instant
from routing.errors import InputError
from routing.geo.position import parse_degrees
from routing.progress import Progress
from routing.weather import library
from routing.weather import probe as probing
from routing.weather.forecast import Forecast, load_forecast
from routing.weather.info import ForecastInfo

cli = typer.Typer(no_args_is_help=True, help="Fetch forecasts, and look into their files.")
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
    say(table(_described(forecast), text_columns=2))


def _described(forecast: Forecast) -> list[tuple[str, str]]:
    found = forecast.info
    return [
        ("Source", found.label),
        ("Time", forecast.span),
        ("Area", forecast.coverage),
        ("Members", str(found.members)),
        ("Used", ", ".join(found.fields)),
        ("Estimated", ", ".join(found.estimated) or "nothing"),
        ("Ignored", ", ".join(found.ignored) or "nothing"),
        *(("Assumed", line) for line in found.assumed),
        ("Id", found.id),
    ]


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


class Fetched(BaseModel, frozen=True):
    """What `fetch --json` prints. docs/commands.md describes the fields."""

    name: str
    path: Path
    credit: str
    forecast: ForecastInfo


@cli.command()
def fetch(
    provider: Annotated[
        str, typer.Argument(help="metno, ecmwf, ecmwf-ens, gfs-wave or gefs-wave.", show_default=False)
    ],
    area: Annotated[
        str | None,
        typer.Option(
            metavar="S,W,N,E", help="As in 56,-2,63,8. Without it: the globe, or metno's North Sea."
        ),
    ] = None,
    hours: Annotated[int, typer.Option(help="How far to fetch, from the start of the run.")] = 120,
    members: Annotated[
        int | None, typer.Option(help="How many of an ensemble's members, with the control; 11 by default.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Download a provider's newest whole run into the data folder."""
    from routing.weather import providers  # the other commands start sooner without HTTP

    with messages_for_failures():
        box = None if area is None else providers.parse_area(area)
        name = providers.fetch(provider, box, hours, _changes_only(progress_lines()), members)
        forecast, path = library.open_forecast(name), library.folder() / name
    credit = providers.PROVIDERS[provider.lower()].credit
    if as_json:
        say_json(Fetched(name=name, path=path, credit=credit, forecast=forecast.info))
    else:
        say(table([("Saved as", str(path)), *_described(forecast)], text_columns=2))
        say(f"\n{credit}")


def _changes_only(progress: Progress) -> Progress:
    """A fetch spends most of its time waiting, and would repeat one line every second."""
    last = ("", 0)

    def report(stage: str, share: float) -> None:
        nonlocal last
        if (now := (stage, round(100 * share))) != last:
            last = now
            progress(stage, share)

    return report
