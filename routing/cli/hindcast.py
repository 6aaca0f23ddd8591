"""`seaward hindcast`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import typer

from routing.cli.plan import ForecastPaths, Overrides, ScenarioPath
from routing.cli.terminal import (
    AsJson,
    messages_for_failures,
    paragraphs,
    progress_lines,
    say,
    say_outcome,
    table,
)
from routing.errors import InputError
from routing.exchange import exports, hindcast_tables
from routing.exchange import hindcast_words as words
from routing.hindcasts import study
from routing.hindcasts.dates import departure_time
from routing.hindcasts.result import Hindcast, Variant
from routing.hindcasts.variants import vary
from routing.scenario_files import AnyScenario, load_scenario, parse_override
from routing.storage import write_whole


def hindcast(
    scenario: ScenarioPath,
    forecast: ForecastPaths = None,
    every_h: Annotated[float, typer.Option("--every-h", help="Hours between departures.")] = 24.0,
    first: Annotated[
        str | None,
        typer.Option("--first", metavar="TIME", help="The first departure, if not the weather's start."),
    ] = None,
    last: Annotated[
        str | None, typer.Option("--last", metavar="TIME", help="No departure after this.")
    ] = None,
    within_h: Annotated[
        float | None, typer.Option("--within-h", help="A voyage fails unless it is home in so many hours.")
    ] = None,
    overrides: Overrides = None,
    varied: Annotated[
        list[str] | None,
        typer.Option(
            "--vary", metavar="KEY=A,B", help="Compare values side by side, as in hs_limit_m=3,3.5,4."
        ),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    as_json: AsJson = False,
    no_cache: Annotated[bool, typer.Option("--no-cache", help="Neither resume nor keep voyages.")] = False,
    destinations: Annotated[
        list[Path] | None, typer.Option("--export", metavar="FILE", help="Write the study as .csv or .xlsx.")
    ] = None,
) -> None:
    """Sail a supply run from every departure in months or years of weather."""

    def load(more: Mapping[str, object]) -> AnyScenario:
        return load_scenario(scenario, {**dict(map(parse_override, overrides or [])), **more})

    with messages_for_failures():
        for path in destinations or []:
            if path.suffix.lower() not in hindcast_tables.WRITERS:
                raise InputError(f"Cannot export to {path}: end its name in .csv or .xlsx.")
            exports.check_destination(path)
        if len(varied or []) > 1:
            raise InputError(
                "--vary compares one key at a time. Give it once, and fix the others with --set."
            )
        found = study.hindcast(
            vary(load, *_key_and_values(varied[0])) if varied else load({}),
            *forecast or [],
            every_h=every_h,
            first=departure_time("--first", first),
            last=departure_time("--last", last),
            within_h=within_h,
            scheduler=scheduler,
            use_cache=not no_cache,
            progress=progress_lines(),
        )
        for path in destinations or []:
            write_whole(path, hindcast_tables.WRITERS[path.suffix.lower()](found))
    say_outcome(found if as_json else _report(found), found.warnings)
    for path in destinations or []:
        say(f"Saved {path}", err=True)


def _key_and_values(text: str) -> tuple[str, list[object]]:
    key, _, values = text.partition("=")
    if not (key.strip(" .") and all(map(str.strip, values.split(",")))):
        raise InputError(f"--vary {text}: write it as KEY=A,B, as in --vary hs_limit_m=3,3.5,4.")
    return key.strip(), [parse_override(f"{key}={value}")[1] for value in values.split(",")]


def _report(found: Hindcast) -> str:
    def about(variant: Variant) -> tuple[str, ...]:
        return (
            f"{variant.name}: " * bool(found.compared) + words.sentence(variant),
            f"A voyage's mean hours, and the waves met\n{table(words.time_table(variant))}",
            f"A voyage's median fuel, CO₂ and cost\n{table(words.cost_table(variant))}",
            f"Workability: opening hours within the crane limits\n{table(words.workability_table(variant))}",
            words.causes_words(variant.summary.overall),
        )

    vessels = ", ".join(dict.fromkeys(variant.settings.vessel for variant in found.variants))
    return paragraphs(
        f"{found.settings.name} · {vessels}\n{words.weather_words(found)}",
        *(text for variant in found.variants for text in about(variant)),
        f"Side by side\n{table(words.comparison_table(found))}" if found.compared else "",
        words.UPPER_BOUND,
    )
