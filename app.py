"""The `seaward` command: the engine's commands, and `serve`. `python app.py` serves."""

import sys
from functools import cache
from pathlib import Path
from typing import Annotated

import typer

from routing.errors import InputError


def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=1, max=65535)] = 8050,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    password_file: Annotated[
        Path | None, typer.Option(help="A file that holds the password, in place of SEAWARD_PASSWORD.")
    ] = None,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A name by which users reach the server.")
    ] = None,
    proxy: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="The IP address of a proxy in front of the server.")
    ] = None,
) -> None:
    """Serve the dashboard."""
    from components import server  # the other commands start faster without Dash
    from components.serving.access import Access, read_password

    try:
        access = Access(host, read_password(password_file), allow_host or ())
        server.serve(host, port, access, proxy, not no_browser)
    except InputError:
        from routing.cli.terminal import messages_for_failures

        with messages_for_failures():
            raise


@cache
def commands() -> typer.Typer:
    """Every command."""
    from routing.cli import cli

    cli.command()(serve)
    return cli


def _serve_alone(arguments: list[str]) -> None:
    """The other commands import the engine, which the server puts off until it listens."""
    alone = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    alone.command()(serve)
    alone(arguments, prog_name="seaward serve")


def main() -> None:
    """Run the command that the arguments name."""
    if sys.argv[1:2] == ["serve"]:
        _serve_alone(sys.argv[2:])
    else:
        commands()(prog_name="seaward")


if __name__ == "__main__":
    _serve_alone(sys.argv[1:])
