"""Which of the library's forecasts a bridge is shown."""

from datetime import datetime
from typing import NamedTuple

import numpy as np

from routing.bridges import Publication
from routing.errors import InputError
from routing.result import Plan
from routing.weather import library
from routing.weather.info import ForecastInfo

_COVERED_SHARE = 0.9  # a quay or a fairway may lie off the wave model's grid


class Choice(NamedTuple):
    """A library forecast."""

    name: str
    info: ForecastInfo


def forecast_for(publication: Publication | None, now: datetime) -> Choice:
    """The newest forecast with waves that covers the plan, if there is a plan; failing that, the sample."""
    own_id = publication.forecast.id if publication and publication.forecast else None
    fitting = []
    for name in library.entries():
        try:
            info = library.summary(name)[1]
        except (InputError, OSError):  # broken, or still being copied in
            continue
        fits = has_map(info) and (publication is None or _covers(info, publication.plan, now))
        if "hs_m" in info.fields and (fits or info.id == own_id):
            fitting.append(Choice(name, info))
    if not fitting:
        return Choice(library.SAMPLE_NAME, library.summary(library.SAMPLE_NAME)[1])
    return max(fitting, key=lambda it: (not it.info.synthetic, it.info.run or it.info.start))


def has_map(info: ForecastInfo) -> bool:
    """False for a series at one point, placed or not."""
    south, west, north, east = info.bounds
    return (south, west) != (north, east) and not all(name.lower().endswith(".csv") for name in info.files)


def width_deg(info: ForecastInfo) -> float:
    """From its western edge to its eastern, also across the date line."""
    return (info.bounds[3] - info.bounds[1]) % 360 or 360.0


def _covers(info: ForecastInfo, plan: Plan, now: datetime) -> bool:
    """Its waters, during some of the voyage or now: a finished plan must not hold back today's weather."""
    south, west, north, _ = info.bounds
    inside = [south <= row.lat <= north and (row.lon - west) % 360 <= width_deg(info) for row in plan.track]
    is_timely = (info.start <= plan.arrive and plan.depart <= info.end) or info.start <= now <= info.end
    return is_timely and bool(np.mean(inside) >= _COVERED_SHARE)
