"""What a bridge's page is told of its forecast and plan. Times are Unix seconds."""

from datetime import datetime
from itertools import groupby
from typing import Any

import numpy as np

from components import theme
from components.bridge.choice import has_map, width_deg
from routing.bridges import Publication
from routing.result import Site
from routing.weather.age import OLD_H
from routing.weather.info import ForecastInfo
from routing.weather.providers import credit_for

Json = dict[str, Any]


def describe(info: ForecastInfo, publication: Publication | None) -> Json:
    """All that the page needs but frames, land and points."""
    return {
        "forecast": _forecast(info),
        "plan": _plan(publication, info) if publication else None,
        "scale": {"step_m": theme.WAVE_STEP_M, "colours": theme.WAVE_COLOURS},
    }


def _forecast(info: ForecastInfo) -> Json:
    south, west, north, _ = info.bounds
    return {
        "id": info.id,
        "source": info.source,
        "credit": credit_for(info.source),
        "synthetic": info.synthetic,
        "has_map": has_map(info),
        "run": _unix(info.run) if info.run else None,
        "start": _unix(info.start),
        "end": _unix(info.end),
        "old_h": OLD_H,
        "bounds": [south, west, north, west + width_deg(info)],
        "estimated": info.estimated,
    }


def _plan(publication: Publication, info: ForecastInfo) -> Json:
    plan = publication.plan
    # Longitudes run on across the date line, so that the track is one line.
    lons = np.unwrap([row.lon for row in plan.track], period=360).tolist()
    return {
        "vessel": publication.vessel,
        "name": publication.settings.name,
        "is_passage": not any(site.role == "stop" for site in publication.sites),
        "timezone": publication.settings.timezone,
        "published": _unix(publication.published),
        "made_on": publication.forecast.label if publication.forecast else None,
        "is_on_this_forecast": bool(publication.forecast and publication.forecast.id == info.id),
        "warnings": publication.warnings,
        "depart": _unix(plan.depart),
        "arrive": _unix(plan.arrive),
        "track": [
            [_unix(row.time), round(row.lat, 4), round(lon, 4), row.activity, round(row.speed_kn, 2)]
            for row, lon in zip(plan.track, lons, strict=True)
        ],
        "legs": [
            {
                "to": leg.to,
                "depart": _unix(leg.depart),
                "arrive": _unix(leg.arrive),
                "target_kn": [round(speed_kn, 1) for speed_kn in leg.target_kn],
            }
            for leg in plan.legs
        ],
        "stops": [
            {"name": call.name, "start": _unix(call.service_start), "end": _unix(call.service_end)}
            for call in plan.stops
        ],
        "sites": [_site(site) for site in publication.sites if site.name not in plan.skipped],
    }


def _site(site: Site) -> Json:
    return {
        "name": site.name,
        "role": site.role,
        "lat": site.lat,
        "lon": site.lon,
        "limit_m": site.hs_limit_m,
        "windows": _crane_windows(site),
    }


def _crane_windows(site: Site) -> list[Json]:
    """Each stretch of workable time, and what ends it: nothing, if it outlasts what the plan looked at."""
    windows: list[Json] = []
    for is_open, group in groupby(site.periods, key=lambda period: period.state in ("open", "near_limit")):
        periods = list(group)
        if is_open:
            windows.append({"start": _unix(periods[0].start), "end": _unix(periods[-1].end), "by": None})
        elif windows:
            windows[-1]["by"] = periods[0].state.removeprefix("closed_by_")
    return windows


def _unix(moment: datetime) -> int:
    return round(moment.timestamp())
