"""Fetching forecasts into the library. docs/fetching.md cites each service's documentation and terms."""

import difflib

from routing.errors import InputError
from routing.geo.sphere import Area
from routing.progress import Progress, silent
from routing.weather.providers import ecmwf, metno, noaa
from routing.weather.providers.areas import parse_area
from routing.weather.providers.provider import DEFAULT_MEMBERS, Order, Provider
from routing.weather.providers.web import Web

__all__ = ["PROVIDERS", "Provider", "credit_for", "fetch", "parse_area"]

PROVIDERS: dict[str, Provider] = {
    "metno": metno.GRIBFILES,
    "ecmwf": ecmwf.SINGLE,
    "ecmwf-ens": ecmwf.ENSEMBLE,
    "gfs-wave": noaa.GFS_WAVE,
    "gefs-wave": noaa.GEFS_WAVE,
}


def fetch(
    provider: str,
    area: Area | None = None,
    hours: int = 120,
    progress: Progress = silent,
    members: int | None = None,
) -> str:
    """Put a provider's newest whole run in the library, and give its name there.

    A failure raises InputError. Neither that nor a cancelled fetch leaves anything in the library.
    """
    chosen = PROVIDERS.get(provider.lower())
    if chosen is None:
        near = "".join(f" Did you mean {name}?" for name in difflib.get_close_matches(provider, PROVIDERS, 1))
        raise InputError(f"There is no provider {provider!r}.{near} Choose from {', '.join(PROVIDERS)}.")
    if not 1 <= hours <= (chosen.most_hours or hours):
        span = f"1 to {chosen.most_hours} hours" if chosen.most_hours else "1 hour or more"
        raise InputError(f"{chosen.title} cannot give {hours} hours. Ask for {span}.")
    members = min(DEFAULT_MEMBERS, chosen.most_members) if members is None else members
    if not 1 <= members <= chosen.most_members:
        span = f"1 to {chosen.most_members}" if chosen.most_members > 1 else "1, or choose an ensemble"
        raise InputError(f"{chosen.title} cannot give {members} members. Ask for {span}.")
    with Web(chosen.service, progress) as web:
        return chosen.fetch(web, Order(chosen.title, area, hours, members))


def credit_for(source: str) -> str | None:
    """The attribution to show beside a forecast with this `ForecastInfo.source`, if it needs one."""
    services = (provider.service for provider in PROVIDERS.values())
    return " ".join({service.credit: None for service in services if service.name in source}) or None
