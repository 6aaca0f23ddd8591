"""`seaward plan`."""

import textwrap
from pathlib import Path
from typing import Annotated

import typer

from routing import planning
from routing.cli.terminal import AsJson, messages_for_failures, progress_lines, say, say_json, table
from routing.exchange import schedule, summary
from routing.result import Result
from routing.supply.scenario import Scenario
from routing.supply.scenario_files import load_scenario, parse_override
from routing.weather.forecast import Forecast, load_forecast

ScenarioPath = Annotated[Path, typer.Argument(metavar="SCENARIO.toml", show_default=False)]
ForecastPaths = Annotated[
    list[Path] | None,
    typer.Option("--forecast", metavar="PATH", help="A forecast file or folder. Several make one forecast."),
]
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a scenario key, as in prices.fuel_per_t=700."),
]
NoCache = Annotated[bool, typer.Option("--no-cache", help="Neither read nor write the cache.")]


def plan(
    scenario: ScenarioPath,
    forecast: ForecastPaths = None,
    overrides: Overrides = None,
    as_json: AsJson = False,
    no_cache: NoCache = False,
) -> None:
    """Find the best voyage for a scenario."""
    with messages_for_failures():
        inputs = read_inputs(scenario, forecast, overrides)
        result = planning.plan(*inputs, use_cache=not no_cache, progress=progress_lines())
    if as_json:
        say_json(result)
    else:
        say(_report(result))
    for warning in result.warnings:
        say(f"Warning: {warning}", err=True)


def read_inputs(
    scenario: Path, forecast: list[Path] | None, overrides: list[str] | None
) -> tuple[Scenario, Forecast | None]:
    """The scenario and the forecast that a command's arguments name."""
    loaded = load_scenario(scenario, dict(map(parse_override, overrides or [])))
    return loaded, load_forecast(*forecast) if forecast else None


def _report(result: Result) -> str:
    best, settings = result.best, result.settings
    figures = [
        (found.name, found.value, found.baseline or "", found.change_words, "uncertain" * found.is_uncertain)
        for found in summary.comparisons(best, result)
    ]
    mode = summary.SPEED_MODE_NAMES[settings.speed_mode]
    weather = result.forecast.label if result.forecast else "calm water, no forecast"
    return "\n\n".join(
        [
            f"{settings.name} · {settings.vessel} · {mode}\n{weather}",
            textwrap.fill(f"{summary.sentence(best, result)} {summary.verdict(best, result)}", 100),
            table([schedule.HEADINGS, *schedule.schedule_rows(best, result)], schedule.TEXT_COLUMNS),
            table([("", "Plan", "Baseline", "Change", ""), *figures]),
            textwrap.fill(summary.search_words(result), 100),
        ]
    )
