"""The `seaward` commands that need no browser."""

from typing import Annotated

import typer

from routing.cli import forecast, hindcast, plan, route, stops, studies
from routing.cli.terminal import ListingCommand
from routing.version import __version__

cli = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    epilog="Not for navigation. The coastline is GSHHG 2.3.6 by Wessel and Smith, under the LGPL, version 3 "
    "or later. The file NOTICE.md has more.",
)
cli.command("plan", cls=ListingCommand)(plan.plan)
cli.command("compare", cls=ListingCommand)(studies.compare)
cli.command("replan", cls=ListingCommand)(studies.replan)
cli.command("hindcast", cls=ListingCommand)(hindcast.hindcast)
cli.command("route")(route.route)
cli.command("stops")(stops.stops)
cli.add_typer(forecast.cli, name="forecast")


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"seaward {__version__}")
        raise typer.Exit


@cli.callback()
def _seaward(
    _version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Weather routing for offshore supply vessels."""
