"""`seaward plan`."""

import math
from pathlib import Path
from typing import Annotated

import typer

from routing import planning
from routing.cli.terminal import (
    AsJson,
    messages_for_failures,
    paragraphs,
    progress_lines,
    say,
    say_outcome,
    table,
)
from routing.exchange import explanation, exports, fleet_words, passage_words, schedule, summary
from routing.fleet.result import FleetResult
from routing.passage.result import PassageResult
from routing.result import Result, Settings
from routing.scenario_files import AnyScenario, load_scenario, parse_override
from routing.storage import name_for_title, numbered
from routing.weather.forecast import Forecast, load_forecast
from routing.weather.info import ForecastInfo

_MOST_DEPARTURES = 13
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
Destinations = Annotated[
    list[Path] | None,
    typer.Option("--export", metavar="FILE", help=f"Write the plan as {', '.join(exports.FORMATS)}."),
]


def plan(
    scenario: ScenarioPath,
    forecast: ForecastPaths = None,
    overrides: Overrides = None,
    as_json: AsJson = False,
    no_cache: NoCache = False,
    destinations: Destinations = None,
) -> None:
    """Find the best voyage for a scenario."""
    with messages_for_failures():
        for path in destinations or []:
            exports.check_destination(path)
        inputs = read_inputs(scenario, forecast, overrides)
        result = planning.plan(*inputs, use_cache=not no_cache, progress=progress_lines())
        saved = [file for path in destinations or [] for file in _export(path, result)]
    report = _fleet_report(result) if isinstance(result, FleetResult) else _report(result)
    say_outcome(result if as_json else report, result.warnings)
    for path in saved:
        say(f"Saved {path}", err=True)
    if destinations and not saved:
        say("Nothing was exported, as no vessel sails.", err=True)


def read_inputs(
    scenario: Path, forecast: list[Path] | None, overrides: list[str] | None
) -> tuple[AnyScenario, Forecast | None]:
    """The scenario and the forecast that a command's arguments name."""
    loaded = load_scenario(scenario, dict(map(parse_override, overrides or [])))
    return loaded, load_forecast(*forecast) if forecast else None


def _export(path: Path, result: planning.AnyResult) -> list[Path]:
    """A fleet has a file for each voyage, with the vessel's name added."""
    files: dict[Path, Result] = {}
    if isinstance(result, FleetResult):
        for voyage in result.best.voyages:
            name = name_for_title(f"{path.stem}-{voyage.vessel}{path.suffix}")
            free = next(other for other in numbered(name) if path.with_name(other) not in files)
            files[path.with_name(free)] = result.of_vessel(voyage.vessel)
    else:
        files[path] = result
    for file, own in files.items():
        exports.export_to(file, own, own.best)
    return list(files)


def _fleet_report(result: FleetResult) -> str:
    schedules = [
        f"{voyage.vessel}\n"
        + table(
            [schedule.HEADINGS, *schedule.schedule_rows(voyage, result.of_vessel(voyage.vessel))],
            schedule.TEXT_COLUMNS,
        )
        for voyage in result.best.voyages
    ]
    return paragraphs(
        heading(result.settings, result.forecast),
        f"{fleet_words.sentence(result)} {fleet_words.totals(result)}",
        table([(row[0], *row[2:]) for row in fleet_words.vessel_table(result) if row[2]], 3),
        *schedules,
        *(f"Postponed: {stop.name}. {stop.why}" for stop in result.postponed),
        fleet_words.search_words(result),
    )


def _report(result: Result) -> str:
    best, settings = result.best, result.settings
    figures = [
        (found.name, found.value, found.baseline or "", found.change_words, "uncertain" * found.is_uncertain)
        for found in summary.comparisons(best, result)
    ]
    opening = (
        heading(settings, result.forecast),
        f"{summary.sentence(best, result)} {summary.verdict(best, result)}",
    )
    if isinstance(result, PassageResult):
        risks = passage_words.cost_benefit_table(result)
        return paragraphs(
            *opening,
            table(passage_words.leg_table(result.best, result), 3),
            table([("", "Plan", "Baseline", "Change", ""), *figures]),
            table(passage_words.method_table(result), 2),
            " ".join(explanation.ensemble_words(best, result)),
            *((table(risks), passage_words.cost_benefit_key(result)) if risks else ()),
        )
    parts = ", ".join(f"{part.name.lower()} {part.amount}" for part in explanation.saving_parts(result))
    stress = [explanation.STRESS_HEADINGS, *explanation.stress_rows(result)]
    some = result.departures[:: math.ceil(len(result.departures) / _MOST_DEPARTURES) or 1]
    departures = [explanation.DEPARTURE_HEADINGS, *(explanation.departure_row(one, result) for one in some)]
    return paragraphs(
        *opening,
        table([schedule.HEADINGS, *schedule.schedule_rows(best, result)], schedule.TEXT_COLUMNS),
        table([("", "Plan", "Baseline", "Change", ""), *figures]),
        parts and f"The saving comes from: {parts}. {explanation.no_later_words(result)}",
        table(departures, 2) if some else "",
        " ".join(explanation.ensemble_words(best, result)),
        f"Stress test (what-ifs, not a forecast)\n{table(stress, 2)}" if result.stress else "",
        summary.search_words(result),
    )


def heading(settings: Settings, forecast: ForecastInfo | None) -> str:
    """What was planned, and in which weather."""
    weather = forecast.label if forecast else "calm water, no forecast"
    return f"{settings.name} · {settings.vessel} · {summary.SPEED_MODE_NAMES[settings.speed_mode]}\n{weather}"
