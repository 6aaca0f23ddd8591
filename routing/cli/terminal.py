"""What all commands share: options, exit codes, progress, and plain tables."""

import sys
import textwrap
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, Any

import typer
from pydantic import BaseModel
from typer.core import TyperCommand

from routing.errors import OUT_OF_MEMORY, InputError, NoPlanError
from routing.progress import COMPILING, Progress

BAD_INPUT, NO_PLAN, CANCELLED = 2, 3, 130
_QUIET_S = 1.0
_PLAIN = dict(zip("→−–·₂²×…", ">--|22x.", strict=True))
"""For outputs that lack these signs, as redirected ones do on Windows. A lost minus would mislead."""

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]


class ListingCommand(TyperCommand):
    """After the scenario, `--forecast A B` means `--forecast A --forecast B`, so that wildcards work."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Repeat the option before each further value."""
        if not args or args[0].startswith("-"):  # a bare word may yet be the scenario
            return super().parse_args(ctx, args)
        spread: list[str] = []
        for word in args:
            if len(spread) > 1 and spread[-2] in ("--forecast", "--left") and not word.startswith("-"):
                spread.append(spread[-2])
            spread.append(word)
        return super().parse_args(ctx, spread)


def say(text: str = "", err: bool = False) -> None:
    """Print text that may hold users' names: control characters are not passed to the terminal."""
    stream = sys.stderr if err else sys.stdout
    text = "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)
    encoding = stream.encoding or "utf-8"
    for sign, plain in _PLAIN.items():
        if not sign.encode(encoding, "ignore"):
            text = text.replace(sign, plain)
    print(text.encode(encoding, "replace").decode(encoding), file=stream, flush=True)


def say_json(document: BaseModel) -> None:
    """Print JSON as UTF-8, whatever the terminal's encoding."""
    typer.echo(document.model_dump_json(indent=1).encode())


def say_outcome(outcome: BaseModel | str, warnings: Sequence[str]) -> None:
    """Print a document or a report, and then its warnings on standard error."""
    if isinstance(outcome, str):
        say(outcome)
    else:
        say_json(outcome)
    for warning in warnings:
        say(f"Warning: {warning}", err=True)


def paragraphs(*texts: str) -> str:
    """Those that are not empty; each is wrapped unless it has lines of its own."""
    return "\n\n".join(text if "\n" in text else textwrap.fill(text, 100) for text in texts if text)


@contextmanager
def messages_for_failures() -> Iterator[None]:
    """Turn the failures that users can mend into one message and an exit code."""
    try:
        yield
    except InputError as error:
        say(f"Error: {error}", err=True)
        raise typer.Exit(BAD_INPUT) from None
    except NoPlanError as error:
        say(str(error), err=True)
        raise typer.Exit(NO_PLAN) from None
    except OSError as error:
        if error.filename is None:
            raise
        say(f"Error: {error.filename}: {error.strerror}. Check the path and its permissions.", err=True)
        raise typer.Exit(BAD_INPUT) from None
    except MemoryError:
        say(f"Error: {OUT_OF_MEMORY}", err=True)
        raise typer.Exit(BAD_INPUT) from None
    except KeyboardInterrupt:
        say("Cancelled.", err=True)
        raise typer.Exit(CANCELLED) from None


def progress_lines() -> Progress:
    """Report on standard error about once a second, so that a quick solve says nothing."""
    last_s, compiling = time.monotonic(), False

    def report(stage: str, share: float) -> None:
        nonlocal last_s, compiling
        if stage == COMPILING:
            if not compiling:
                say(f"{stage}…", err=True)
            compiling, last_s = True, time.monotonic()
        elif share > 0 and time.monotonic() - last_s > _QUIET_S:
            say(f"{stage}: {share:.0%}", err=True)
            last_s = time.monotonic()

    return report


def table(rows: Sequence[Sequence[str]], text_columns: int = 1) -> str:
    """Rows in columns: the first few to the left, and the rest, being figures, to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if column < text_columns else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )
