"""The `seaward` command: the engine's commands, and `serve`. `python app.py` serves."""

from typing import Annotated

import typer

from routing.cli import cli
from routing.cli.terminal import messages_for_failures


@cli.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=1, max=65535)] = 8050,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
) -> None:
    """Serve the dashboard."""
    from components import server  # the other commands start faster without Dash

    with messages_for_failures():
        server.serve(host, port, not no_browser)


def main() -> None:
    """Run the command that the arguments name."""
    cli(prog_name="seaward")


if __name__ == "__main__":
    typer.run(serve)
