"""The weather at one place and time, just as the planner sees it."""

import math
from datetime import datetime

import numpy as np
from pydantic import BaseModel

from routing.clock import stamp
from routing.errors import InputError
from routing.geo.position import format_position
from routing.weather import series
from routing.weather.forecast import Forecast


class Probe(BaseModel, frozen=True):
    """None stands for what is neither in the files nor estimated."""

    hs_m: float | None
    tp_s: float | None
    wave_from_deg: float | None
    wind_u_ms: float | None
    wind_v_ms: float | None
    current_u_ms: float | None
    current_v_ms: float | None
    estimated: list[str]


def probe(forecast: Forecast, lat: float, lon: float, time: datetime, member: int | None = None) -> Probe:
    """Interpolate one member, by default the control."""
    time_s = time.timestamp()
    if not forecast.start_s <= time_s <= forecast.end_s:
        raise InputError(
            f"{forecast.name}: {stamp(time)} is outside the forecast. Choose a time from {forecast.span}."
        )
    if member is not None and member not in forecast.members:
        raise InputError(
            f"{forecast.name}: there is no member {member}. "
            f"Choose one from {forecast.members[0]} to {forecast.members[-1]}."
        )
    sampled = forecast.sampler(lat, lon, time_s, time_s).series(
        forecast.members[0] if member is None else member
    )
    values = sampled.at(np.array([time_s]))[0, 0]
    if np.isnan(values).all():
        raise InputError(
            f"{forecast.name}: there is no weather at {format_position(lat, lon)}. "
            f"Choose a position at sea within {forecast.coverage}."
        )
    fields = {
        "hs_m": values[series.HS],
        "tp_s": values[series.TP],
        "wave_from_deg": series.from_direction_deg(values[series.WAVE_EAST], values[series.WAVE_NORTH]),
        "wind_u_ms": values[series.WIND_U],
        "wind_v_ms": values[series.WIND_V],
        "current_u_ms": values[series.CURRENT_U],
        "current_v_ms": values[series.CURRENT_V],
    }
    known = {name: None if math.isnan(value) else round(float(value), 4) for name, value in fields.items()}
    stand_ins = {name for estimate in sampled.estimates for name in estimate.fields}
    return Probe(**known, estimated=[name for name in known if name in stand_ins and known[name] is not None])
