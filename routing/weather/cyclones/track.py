"""One track for each storm of some decks, with what they leave out estimated."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta

import numpy as np

from routing.clock import stamp
from routing.errors import InputError
from routing.toml_files import Table
from routing.units import M_PER_NM, MS_PER_KN
from routing.weather.cyclones.atcf import BEST, Line, Quadrants, Report

GALE_KN = 34.0
_OFFICIAL, _ANALYSIS, _PAST_WARNINGS = ("OFCL", "JTWC"), "CARQ", "WRNG"
_NEXT_SEASON = timedelta(days=30)  # numbers start again each year


class Fix(Table):
    """A cyclone at one time. The wind is the highest one-minute mean."""

    time: datetime
    lat: float
    lon: float
    wind_kn: float
    gale_nm: Quadrants
    """How far 34 knots reach to the north-east, south-east, south-west and north-west."""
    peak_radius_nm: float
    is_gale_estimated: bool


class Cyclone(Table):
    """A storm's fixes, in order of time."""

    name: str
    source: str
    """Which lines of the deck these are, in words."""
    issued: datetime | None
    """The time of the advisory; None for a track that forecasts nothing."""
    fixes: tuple[Fix, ...]


def cyclones_of(lines: Iterable[Line]) -> tuple[Cyclone, ...]:
    """Each storm once, however many decks tell of it."""
    return tuple(_cyclone(storm) for storm in _by_storm(lines))


def _by_storm(lines: Iterable[Line]) -> Iterator[list[Line]]:
    storms: dict[str, list[list[Line]]] = defaultdict(list)
    for line in sorted(lines, key=lambda line: line.issued):
        seasons = storms[line.storm]
        if not seasons or line.issued - seasons[-1][-1].issued > _NEXT_SEASON:
            seasons.append([])
        seasons[-1].append(line)
    for seasons in storms.values():
        yield from seasons


def _cyclone(lines: list[Line]) -> Cyclone:
    code, label = lines[0].storm, lines[0].label
    names = [line.name for line in lines if line.technique in (BEST, _ANALYSIS, *_OFFICIAL) and line.name]
    name = f"{names[-1].capitalize()} ({code})" if names else code
    source, issued, reports = _choose(lines, f"{label}: {name}")
    if not reports:
        raise InputError(f"{label}: {name} has no position. Give a deck that holds its track.")
    if not any(report.wind_kn for report in reports):
        raise InputError(f"{label}: {name} has no wind speed. Give its official forecast or best track.")
    return Cyclone(name=name, source=source, issued=issued, fixes=_completed(_merged(reports)))


def _reports(lines: Iterable[Line], technique: str, issued: datetime | None = None) -> list[Report]:
    """The newest first, and of equals the last in the file, so that a correction counts."""
    chosen = [line for line in lines if line.technique == technique and issued in (None, line.issued)]
    return [report for line in reversed(chosen) if (report := line.report())]


def _choose(lines: list[Line], who: str) -> tuple[str, datetime | None, list[Report]]:
    """The source in words, the time of its advisory, and its reports with the most trusted first."""
    best = _reports(lines, BEST)
    aids = {line.technique for line in lines} - {BEST, _ANALYSIS, _PAST_WARNINGS}
    official = aids.intersection(_OFFICIAL)
    if best and not official:
        return "the best track", None, best
    if not aids:
        return f"the {_ANALYSIS} analyses, which forecast nothing", None, _reports(lines, _ANALYSIS)
    if not official and len(aids) > 1:
        raise InputError(
            f"{who} has no official forecast (OFCL or JTWC), but {len(aids)} others, such as "
            f"{', '.join(sorted(aids)[:5])}. Keep only the lines of the one to use."
        )
    offered = [line for line in lines if line.technique in (official or aids)]
    technique, issued = offered[-1].technique, offered[-1].issued
    forecast = _reports(offered, technique, issued)
    if best and max(report.time for report in best) >= max((it.time for it in forecast), default=issued):
        return "the best track, which outlasts the newest advisory", None, best
    analysis = _reports(lines, _ANALYSIS, issued)
    past = [report for report in best if report.time <= issued]
    count = len({line.issued for line in offered})
    source = (
        f"the {technique} forecast of {stamp(issued)}"
        + f", the newest of {count}" * (count > 1)
        + ", which is not an official one" * (not official)
        + f", with its {_ANALYSIS} analysis" * bool(analysis)
        + ", after the best track" * bool(past)
    )
    return source, issued, forecast + past + analysis


def _merged(reports: list[Report]) -> list[Report]:
    """One report a time. A time has a line for each of 34, 50 and 64 knots."""
    by_time: dict[datetime, Report] = {}
    for report in reports:
        first = by_time.get(report.time, report)
        by_time[report.time] = first._replace(
            wind_kn=first.wind_kn or report.wind_kn,
            gale_nm=first.gale_nm or report.gale_nm,
            peak_radius_nm=first.peak_radius_nm or report.peak_radius_nm,
        )
    return [by_time[time] for time in sorted(by_time)]


def _completed(reports: list[Report]) -> tuple[Fix, ...]:
    known = np.array([(report.time.timestamp(), report.wind_kn) for report in reports if report.wind_kn])
    winds_kn = np.interp([report.time.timestamp() for report in reports], *known.T).tolist()
    sized = [(it.time, max(it.gale_nm), kn) for it, kn in zip(reports, winds_kn, strict=True) if it.gale_nm]
    fixes = []
    for report, wind_kn in zip(reports, winds_kn, strict=True):
        radius_nm = _guess_gale_nm(report.time, wind_kn, sized) if not report.gale_nm else 0.0
        gale_nm = report.gale_nm or (radius_nm,) * 4
        peak_nm = report.peak_radius_nm or _usual_peak_radius_nm(wind_kn, report.lat)
        fixes.append(
            Fix(
                time=report.time,
                lat=report.lat,
                lon=report.lon,
                wind_kn=wind_kn,
                gale_nm=gale_nm,
                peak_radius_nm=min(peak_nm, max(gale_nm) / 1.5 or peak_nm),
                is_gale_estimated=radius_nm > 0,
            )
        )
    return tuple(fixes)


def _guess_gale_nm(time: datetime, wind_kn: float, sized: list[tuple[datetime, float, float]]) -> float:
    """The widest radius of the nearest fix that has any, widened if the wind is stronger now."""
    if wind_kn < GALE_KN:
        return 0.0
    if not sized:
        return _usual_gale_nm(wind_kn)
    _, widest_nm, then_kn = min(sized, key=lambda fix: abs(fix[0] - time))
    return widest_nm + max(_usual_gale_nm(wind_kn) - _usual_gale_nm(max(then_kn, GALE_KN)), 0.0)


def _usual_gale_nm(wind_kn: float) -> float:
    """A rough size of our own: 70 nm for a bare gale, and 200 nm from about 100 knots."""
    return min(70 + 2 * (wind_kn - GALE_KN), 200.0)


def _usual_peak_radius_nm(wind_kn: float, lat: float) -> float:
    """Willoughby, Darling and Rahn (2006)."""
    return 46_400 / M_PER_NM * math.exp(-0.0155 * wind_kn * MS_PER_KN + 0.0169 * abs(lat))
