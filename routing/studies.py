"""Questions beside the best plan: how much the weather model matters, and what to do under way."""

from contextlib import suppress

from pydantic import TypeAdapter

from routing import planning
from routing.cache import cache_key, remembered
from routing.clock import stamp
from routing.compiled import on_compile
from routing.errors import InputError, NoPlanError
from routing.progress import COMPILING, Progress, silent
from routing.result import Failure, ModelComparison, Plan, Replan
from routing.scenario_files import AnyScenario, of_kind
from routing.supply.cautions import forecast_cautions
from routing.supply.given import sail_given
from routing.supply.members import Members
from routing.supply.problem import pose
from routing.supply.scenario import Scenario
from routing.supply.underway import Underway, present_itinerary, rest_of
from routing.supply.weather_models import try_models
from routing.weather.age import age_cautions
from routing.weather.forecast import Forecast

WORTH_CHANGING_SHARE = 0.01
_STORED = TypeAdapter(ModelComparison)


def compare(
    scenario: AnyScenario, forecast: Forecast | None, *, use_cache: bool = True, progress: Progress = silent
) -> ModelComparison:
    """Plan under each weather model, and sail each plan under the full one. Raises as `plan` does."""
    run = of_kind(Scenario, scenario, "Comparing weather models")
    if forecast is None:
        raise InputError("Weather models differ only in weather. Give a forecast to compare them in.")
    # This model needs the most of a forecast: the weather amid the stops too.
    run = planning.settled(run, forecast).model_copy(update={"weather_model": "speed_loss_fixed_point"})

    def compute() -> ModelComparison:
        problem = pose(run, forecast, use_cache)
        full = problem.changed(weather_model="full")
        with on_compile(lambda: progress(COMPILING, 0.0)):
            trials = try_models(problem, progress)
        if not any(trial.planned for trial in trials):
            planning.plan(full.scenario, forecast, use_cache=use_cache, progress=progress)  # says why
        warnings = forecast_cautions(problem)
        if len(forecast.members) > 1:
            warnings.append("The models are compared in the control member alone.")
        return ModelComparison(
            settings=full.scenario.settings(full.frame.moment(0.0)),
            forecast=forecast.info,
            models=trials,
            warnings=warnings,
        )

    key = cache_key("compare", planning.plan_key(run, forecast))
    found = remembered(key, _STORED, compute)[0] if use_cache else compute()
    return found.model_copy(update={"warnings": [*age_cautions(forecast.info), *found.warnings]})


def replan(
    scenario: AnyScenario,
    forecast: Forecast | None,
    underway: Underway,
    present: Plan | None = None,
    *,
    use_cache: bool = True,
    progress: Progress = silent,
) -> Replan:
    """Weigh keeping to the present order against the best voyage from here. Raises as `plan` does.

    With the `present` plan, keeping means its speeds too; without, the best speeds for that order.
    """
    rest = rest_of(of_kind(Scenario, scenario, "Replanning"), underway, present)
    if forecast and rest.depart and not forecast.start_s <= rest.depart.timestamp() <= forecast.end_s:
        raise InputError(
            f"Under way: the time, {stamp(rest.depart)}, is outside {forecast.name}, which runs from "
            f"{forecast.span}. Correct the time, or use another forecast."
        )
    change = planning.plan(rest, forecast, use_cache=use_cache, progress=progress)
    problem = pose(rest, forecast, use_cache)
    keep: Plan | Failure = sail_given(Members(problem), present_itinerary(problem, present))
    if present is None and rest.speed_mode == "optimal":
        fixed = problem.serving_all().changed(order="fixed").scenario
        with suppress(NoPlanError):  # then `keep` says what stops that order
            keep = planning.plan(fixed, forecast, use_cache=use_cache, progress=progress).best
    if isinstance(keep, Failure):
        return Replan(
            advice="change", gain=None, gain_share=None, keep=None, keep_failure=keep, change=change
        )
    kept, best = (change.settings.score(plan, rest.objective) for plan in (keep, change.best))
    gain = max(kept - best, 0.0)
    kept_share, best_share = (p.ensemble.success_share if p.ensemble else 1.0 for p in (keep, change.best))
    is_worth_it = best_share > kept_share or gain > WORTH_CHANGING_SHARE * kept
    return Replan(
        advice="change" if is_worth_it else "keep",
        gain=gain,
        gain_share=gain / kept if kept else 0.0,
        keep=keep,
        keep_failure=None,
        change=change,
    )
