"""The warnings that every kind of plan may carry."""

import numpy as np

from routing.clock import stamp
from routing.errors import InputError
from routing.geo.position import format_position
from routing.geo.sphere import distance_nm
from routing.result import Plan
from routing.scenario import CommonKeys
from routing.timeframe import Timeframe
from routing.units import Floats
from routing.weather.forecast import Forecast
from routing.weather.series import CURRENT_U, Estimate, Series


def check_weather(scenario: CommonKeys, forecast: Forecast | None) -> None:
    """Raise InputError unless there are waves to plan in, or none are wanted."""
    if forecast is None and scenario.weather_model != "calm":
        raise InputError(
            f"{scenario.name} needs a forecast. Give one with --forecast, or plan for a flat sea with "
            'weather_model = "calm".'
        )
    if forecast and not forecast.has_waves:
        raise InputError(
            f"{forecast.name} has no total wave height, which limits and speeds depend on. "
            "Give a wave forecast with it."
        )


def plan_cautions(scenario: CommonKeys, frame: Timeframe, best: Plan) -> list[str]:
    """Members in which the plan fails, and hours that the forecast does not reach."""
    said = []
    if best.ensemble and best.ensemble.success_share < 1:
        failed = round((1 - best.ensemble.success_share) * best.ensemble.members)
        said.append(f"The plan fails in {failed} of {best.ensemble.members} members.")
    if best.beyond_forecast_h > 1 / 60:
        said.append(
            f"The last {best.beyond_forecast_h:.1f} h lie past the forecast's end, "
            f"{stamp(frame.moment(frame.forecast_end_h))}, and assume that its last weather holds."
        )
    last_h = frame.forecast_end_h + scenario.forecast_overrun_h
    is_at_the_end = frame.bound_by == "forecast_end" and last_h - frame.hours(best.arrive) < 2 * frame.step_h
    if is_at_the_end and scenario.speed_mode == "optimal" and scenario.objective != "duration":
        said.append(
            f"The plan is paced to end within {scenario.forecast_overrun_h:g} h of the forecast's end. "
            "A longer forecast, or a higher forecast_overrun_h, may allow a slower and cheaper one."
        )
    if scenario.depart_latest and frame.hours(scenario.depart_latest) > frame.forecast_end_h:
        said.append(
            "depart_latest is past the forecast's end; only departures within the forecast were tried."
        )
    return said


def weather_cautions(forecast: Forecast, series: Series, positions: tuple[Floats, Floats]) -> list[str]:
    """What is made up, estimated or chosen in the weather that was read for some positions."""
    said = []
    if forecast.info.synthetic:
        said.append("The weather is synthetic: made up, not a forecast or a record.")
    if estimates := [estimate.words for estimate in Estimate if estimate in series.estimates]:
        said.append(f"Not in the forecast, so estimated: {'; '.join(estimates)}.")
    no_current = np.isnan(series.values[..., CURRENT_U])
    if "current_u_ms" in forecast.info.fields and no_current.any():
        extent = "this run's area and time" if no_current.all() else "all of this run's area and time"
        said.append(
            f"The currents given do not cover {extent}; where they do not, the water is taken as still."
        )
    if forecast.info.assumed:
        said.append(f"Assumed in reading the weather: {' '.join(forecast.info.assumed)}")
    if forecast.grid.is_point and forecast.is_placed:
        lat, lon = forecast.grid.area.centre
        away_nm = distance_nm(lat, lon, *positions)
        said.append(
            f"The weather at one point, {format_position(lat, lon)}, stands for the whole run, which lies "
            f"{away_nm.min():.0f} to {away_nm.max():.0f} nm from it."
        )
    if forecast.has_overlaps:
        said.append("The forecast's files overlap in time; where they do, the newer run is used.")
    return said
