"""Ormevik et al.'s (2023) test of simpler weather models: plan under each, and sail under the full one."""

from routing.progress import Progress, within
from routing.result import ModelTrial, Objective, Plan, WeatherModel
from routing.supply.planner import best_plan
from routing.supply.problem import Problem
from routing.supply.simulator import Itinerary, sail

MODELS: tuple[WeatherModel, ...] = ("full", "speed_loss", "speed_loss_fixed_point", "calm")


def try_models(problem: Problem, progress: Progress) -> list[ModelTrial]:
    """Each model's best plan in the control member."""
    planned = [
        best_plan(problem.changed(weather_model=model), within(progress, "Planning under each model", at, 4))
        for at, model in enumerate(MODELS)
    ]
    full = problem.changed(weather_model="full")
    return [_trial(full, model, plan, planned[0]) for model, plan in zip(MODELS, planned, strict=True)]


def _trial(full: Problem, model: WeatherModel, planned: Plan | None, best: Plan | None) -> ModelTrial:
    if planned is None:
        return ModelTrial(weather_model=model, planned=None)
    sailed = planned if model == "full" else sail(full, Itinerary.of(full, planned))
    if not isinstance(sailed, Plan):
        return ModelTrial(weather_model=model, planned=planned, failure=sailed)

    def indicators(measure: Objective) -> tuple[float | None, float | None]:
        """Their eq. 10 and 11."""
        promised, realised = planned.measure(measure), sailed.measure(measure)
        return (
            1 - best.measure(measure) / realised if best and realised else None,
            abs(realised - promised) / promised if promised else None,
        )

    (imp, re), (fuel_imp, fuel_re) = indicators(full.scenario.objective), indicators("fuel")
    return ModelTrial(
        weather_model=model,
        planned=planned,
        sailed=sailed,
        imp=imp,
        re=re,
        fuel_imp=fuel_imp,
        fuel_re=fuel_re,
    )
