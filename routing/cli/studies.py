"""`seaward compare` and `seaward replan`."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer
from pydantic import TypeAdapter

from routing import studies
from routing.cli.plan import ForecastPaths, NoCache, Overrides, ScenarioPath, heading, read_inputs
from routing.cli.terminal import AsJson, messages_for_failures, paragraphs, progress_lines, say_outcome, table
from routing.clock import parse_instant
from routing.errors import InputError
from routing.exchange import schedule, study_words
from routing.result import Plan, Replan, Result
from routing.supply.underway import Underway
from routing.toml_files import tidy_name


def compare(
    scenario: ScenarioPath,
    forecast: ForecastPaths = None,
    overrides: Overrides = None,
    as_json: AsJson = False,
    no_cache: NoCache = False,
) -> None:
    """Plan under each weather model, and sail under the full one."""
    with messages_for_failures():
        inputs = read_inputs(scenario, forecast, overrides)
        found = studies.compare(*inputs, use_cache=not no_cache, progress=progress_lines())
    report = paragraphs(
        heading(found.settings, found.forecast),
        table(study_words.model_table(found), 2),
        study_words.MODEL_KEY,
    )
    say_outcome(found if as_json else report, found.warnings)


def replan(
    scenario: ScenarioPath,
    time: Annotated[str, typer.Option(help="Now: ISO 8601, in the scenario's zone unless it has an offset.")],
    forecast: ForecastPaths = None,
    lat: Annotated[str | None, typer.Option(help="The vessel's latitude.")] = None,
    lon: Annotated[str | None, typer.Option(help="The vessel's longitude.")] = None,
    left: Annotated[
        list[str] | None, typer.Option(metavar="STOP", help="A stop left. Give each, in the present order.")
    ] = None,
    plan: Annotated[
        Path | None,
        typer.Option(help="The present plan, saved with --json. It gives the position and stops left."),
    ] = None,
    overrides: Overrides = None,
    as_json: AsJson = False,
    no_cache: NoCache = False,
) -> None:
    """Under way, on a newer forecast: keep the plan or change it."""
    with messages_for_failures():
        inputs = read_inputs(scenario, forecast, overrides)
        present = _read_plan(plan) if plan else None
        stops_left = tuple(map(tidy_name, left or []))
        if lat is not None and lon is not None and stops_left:
            underway = Underway(lat, lon, time, stops_left)
        elif present and (lat is None) == (lon is None):
            try:
                underway = Underway.as_planned(present, parse_instant(time, inputs[0].zone))
            except ValueError as error:
                raise InputError(f"--time: {error}.") from None
            if lat is not None and lon is not None:
                underway = replace(underway, lat=lat, lon=lon)
            underway = replace(underway, stops_left=stops_left or underway.stops_left)
        else:
            raise InputError("Give --lat, --lon and a --left for each stop left, or the present --plan.")
        found = studies.replan(*inputs, underway, present, use_cache=not no_cache, progress=progress_lines())
    result = found.change
    report = paragraphs(
        heading(result.settings, result.forecast),
        study_words.advice(found),
        table([study_words.REPLAN_HEADINGS, *study_words.replan_rows(found)], 3),
        table([schedule.HEADINGS, *schedule.schedule_rows(_advised(found), result)], schedule.TEXT_COLUMNS),
    )
    say_outcome(found if as_json else report, result.warnings)


def _advised(found: Replan) -> Plan:
    return found.keep if found.keep and found.advice == "keep" else found.change.best


def _read_plan(path: Path) -> Plan:
    try:
        content = path.read_bytes()
        # PowerShell's > writes UTF-16.
        text = content.decode(json.detect_encoding(content))
        saved: Result | Replan = TypeAdapter(Result | Replan).validate_json(text)
        return saved.best if isinstance(saved, Result) else _advised(saved)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the path of the plan.") from None
    except ValueError:
        raise InputError(f"{path}: this is no supply plan. Save one with seaward plan --json.") from None
