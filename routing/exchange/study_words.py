"""The comparison of weather models, and the advice under way, in words and rows of text."""

from collections.abc import Sequence
from zoneinfo import ZoneInfo

from routing.clock import day_and_time
from routing.exchange.summary import (
    OBJECTIVE_NAMES,
    WEATHER_MODEL_NAMES,
    amount,
    doubt,
    percent_change,
    route_words,
)
from routing.forecast_trials import ForecastTrial
from routing.result import ModelComparison, Objective, Plan, Replan
from routing.supply.cautions import failure_words
from routing.weather.age import age_words, is_old

MODEL_KEY = (
    "IMP is the share of what a model's plan really takes that planning with full physics saves. "
    "RE is how far the model's own estimate is off. Both are from Ormevik et al. (2023)."
)
FORECAST_HEADINGS = (
    "Forecast",
    "Its best order",
    "The first's plan in it",
    "Time",
    "Fuel",
    "Cost",
    "Objective",
)
REPLAN_HEADINGS = ("", "Order", "Back", "Time", "Fuel", "Cost")


def model_table(comparison: ModelComparison) -> list[tuple[str, ...]]:
    """Headings, and a row for each model. The first two columns are text."""
    settings = comparison.settings
    measures: list[Objective] = list(dict.fromkeys((settings.objective, "fuel")))
    rows = [
        (
            "Planned with",
            "Sailed with full physics",
            *(
                heading
                for name in map(OBJECTIVE_NAMES.__getitem__, measures)
                for heading in (f"{name} planned", "Sailed", "IMP", "RE")
            ),
        )
    ]
    for trial in comparison.models:
        if trial.planned is None:
            outcome = "No plan under this model"
        elif trial.sailed is None:
            outcome = f"Cannot be sailed: {failure_words(trial.failure)}" if trial.failure else ""
        else:
            late_h = trial.sailed.duration_h - trial.planned.duration_h
            outcome = "On time" if late_h < 0.05 else f"{late_h:.1f} h late"
        cells = [WEATHER_MODEL_NAMES[trial.weather_model], outcome]
        for measure in measures:
            plans = trial.planned, trial.sailed
            shares = (trial.fuel_imp, trial.fuel_re) if measure == "fuel" else (trial.imp, trial.re)
            cells += [amount(plan.measure(measure), measure, settings) if plan else "" for plan in plans]
            cells += ["" if share is None else f"{share:z.1%}".replace("-", "−") for share in shares]
        rows.append(tuple(cells))
    return rows


def advice(replan: Replan) -> str:
    """Keep or change, and what the change gains."""
    settings, best, keep = replan.change.settings, replan.change.best, replan.keep
    how = "the speeds" if keep and keep.order == best.order else f"to {route_words(best)}"
    if keep is None:
        why = failure_words(replan.keep_failure) if replan.keep_failure else "it fails"
        return f"Change {how}: on the present plan, {why}."
    share = replan.gain_share or 0.0
    gain = f"{amount(replan.gain or 0.0, settings.objective, settings)} ({share:.1%})"
    if replan.advice == "keep":
        return f"Keep the plan: a change would gain only {gain}." if share >= 0.0005 else "Keep the plan."
    if keep.ensemble and best.ensemble and best.ensemble.success_share > keep.ensemble.success_share:
        return (
            f"Change {how}: that succeeds in {best.ensemble.success_share:.0%} of the members, and the "
            f"present plan in {keep.ensemble.success_share:.0%}."
        )
    return f"Change {how}: that gains {gain}{doubt(share, settings.objective)}."


def replan_rows(replan: Replan) -> list[tuple[str, ...]]:
    """Both choices under REPLAN_HEADINGS, from the present position on."""
    settings = replan.change.settings

    def row(name: str, plan: Plan | None) -> tuple[str, ...]:
        if plan is None:
            return name, "cannot be sailed", "", "", "", ""
        figures = (amount(settings.score(plan, m), m, settings) for m in ("duration", "fuel", "cost"))
        return name, route_words(plan), day_and_time(plan.arrive, ZoneInfo(settings.timezone)), *figures

    return [row("Keep", replan.keep), row("Change", replan.change.best)]


def forecast_rows(trials: Sequence[ForecastTrial]) -> list[tuple[str, ...]]:
    """Under FORECAST_HEADINGS. Differences are from the first forecast's plan."""
    rows: list[tuple[str, ...]] = []
    first = trials[0].result
    for trial in trials:
        info, result = trial.forecast.info, trial.result
        name = f"{info.label}{f', {age_words(info)} old' * is_old(info)}"
        if result is None:
            rows.append((name, trial.problem or "", "", "", "", "", ""))
            continue
        settings, objective = result.settings, result.settings.objective
        value, there = settings.score(result.best, objective), ""
        if isinstance(trial.first_plan, Plan):
            there = f"Takes {amount(settings.score(trial.first_plan, objective), objective, settings)}"
        elif trial.first_plan:
            there = f"Fails: {failure_words(trial.first_plan)}"
        usual = settings.score(first.best, objective) if first and result is not first else 0.0
        figures = (amount(settings.score(result.best, m), m, settings) for m in ("duration", "fuel", "cost"))
        rows.append(
            (
                name,
                route_words(result.best),
                there,
                *figures,
                percent_change(value / usual - 1) if usual else "",
            )
        )
    return rows
