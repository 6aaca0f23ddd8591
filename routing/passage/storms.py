"""The cyclones of a passage: the scenario's key, their danger areas, and what to tell the user."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Annotated, Literal

import numpy as np
from pydantic import BeforeValidator, ValidationInfo

from routing.clock import from_unix, stamp
from routing.errors import InputError
from routing.geo.sphere import NM_PER_DEG, distance_nm, wrap_lon
from routing.passage import storm_kernels as column
from routing.passage.result import CycloneFix, CycloneRule, CycloneTrack, Position
from routing.passage.storm_kernels import StormTables, danger_at, storm_sea
from routing.scenario import listed, named_file
from routing.units import S_PER_H, Floats
from routing.weather.cyclones.atcf import is_atcf, parse_deck, read_deck
from routing.weather.cyclones.course import Course, course_at
from routing.weather.cyclones.track import GALE_KN, Cyclone, cyclones_of
from routing.weather.cyclones.waves import highest_sea, is_resolved
from routing.weather.forecast import Forecast

__all__ = ["Cyclones", "StormTables", "Storms", "danger_at", "storm_sea"]

MAX_CYCLONES = 50
_ERROR_NM_PER_H, _ERROR_GROWS_H = 100 / 24, 72.0
_SECTOR_REDRAWN_H, _SECTOR_RUN_H = 6, 24.0
_SHOWN_EVERY_H = 3.0
_CAUGHT_SHARE, _ESCAPE_KN = 0.8, 2.0


def _read_cyclones(given: object, info: ValidationInfo) -> object:
    texts = listed(given)
    if isinstance(texts, list | tuple) and all(isinstance(text, Cyclone) for text in texts):
        return texts
    if not isinstance(texts, list | tuple) or not all(isinstance(text, str) for text in texts):
        raise ValueError('name ATCF files, as in cyclones = ["bwp102011.dat"], or give their lines as text')
    try:
        inline = "\n".join(filter(is_atcf, texts))
        lines = parse_deck(inline, "the ATCF text") if inline else []
        for name in texts:
            if name.strip() and not is_atcf(name):
                lines += read_deck(named_file(name, info, "paste the deck's lines in its place"))
        cyclones = cyclones_of(lines)
    except InputError as error:
        raise ValueError(str(error).rstrip(".")) from None
    if len(cyclones) > MAX_CYCLONES:
        raise ValueError(f"there are {len(cyclones)} storms; keep at most {MAX_CYCLONES}, near the voyage")
    return cyclones


Cyclones = Annotated[tuple[Cyclone, ...], BeforeValidator(_read_cyclones)]


class _Storm:
    """One cyclone on the voyage's clock."""

    def __init__(self, cyclone: Cyclone, origin_s: float, rule: CycloneRule, margin_nm: float) -> None:
        self.cyclone, self.rule, self._origin_s, self._margin_nm = cyclone, rule, origin_s, margin_nm
        self.fixes_h = np.array([(fix.time.timestamp() - origin_s) / S_PER_H for fix in cyclone.fixes])
        self.first_h, self.last_h = max(float(self.fixes_h[0]), 0.0), float(self.fixes_h[-1])
        self.parametric_from_h = 0.0
        self.caught_nm: float | None = None
        """The range of a vessel that starts at sea within the danger area."""

    def course(self, hours: Floats) -> Course:
        return course_at(self.cyclone, self._origin_s + hours * S_PER_H)

    def danger_nm(self, course: Course, hours: Floats, rule: CycloneRule) -> tuple[Floats, Floats]:
        """The radii by quadrant, and the margin round them. Both are 0 while there is no gale."""
        widest_nm = course.gale_nm.max(axis=1)
        core_nm, margin_nm = course.gale_nm, np.full(len(hours), self._margin_nm)
        if rule == "1-2-3":
            issued = self.cyclone.issued
            lead_h = hours + ((self._origin_s - issued.timestamp()) / S_PER_H if issued else 0.0)
            core_nm = np.tile(widest_nm[:, None], 4)
            margin_nm = np.maximum(margin_nm, _ERROR_NM_PER_H * np.minimum(lead_h, _ERROR_GROWS_H))
        counts = (widest_nm > 0) & (rule != "none")
        return core_nm * counts[:, None], margin_nm * counts

    def rows(self, hours: Floats, rule: CycloneRule, with_sector: bool) -> Floats:
        course, rows = self.course(hours), np.zeros((len(hours), column.COLUMNS))
        core_nm, margin_nm = self.danger_nm(course, hours, rule)
        if self.caught_nm is not None:
            # The area begins just inside the vessel and grows to its size, which drives the vessel out.
            allowed_nm = _CAUGHT_SHARE * self.caught_nm + _ESCAPE_KN * hours
            shrunk = np.minimum(allowed_nm / np.maximum(core_nm.max(axis=1) + margin_nm, 1e-9), 1.0)
            core_nm, margin_nm = core_nm * shrunk[:, None], margin_nm * shrunk
        rows[:, column.LAT], rows[:, column.LON], rows[:, column.MARGIN] = course.lat, course.lon, margin_nm
        rows[:, column.CORE : column.CORE + 4], rows[:, column.GALE :] = core_nm, course.gale_nm
        rows[:, column.WIND], rows[:, column.PEAK_RADIUS] = course.wind_kn, course.peak_radius_nm
        rows[:, column.EAST], rows[:, column.NORTH] = course.east_kn, course.north_kn
        rows[:, column.HS], rows[:, column.TP] = highest_sea(course)
        danger_nm = core_nm.max(axis=1) + margin_nm
        if with_sector:
            drawn = self.course(hours // _SECTOR_REDRAWN_H * _SECTOR_REDRAWN_H)
            run_h = _SECTOR_RUN_H * drawn.gale_nm.any(axis=1)
            rows[:, column.APEX_LAT], rows[:, column.APEX_LON] = drawn.lat, drawn.lon
            rows[:, column.SECTOR_EAST] = drawn.east_kn * run_h
            rows[:, column.SECTOR_NORTH] = drawn.north_kn * run_h
            behind_nm = distance_nm(drawn.lat, drawn.lon, course.lat, course.lon)
            danger_nm = np.maximum(danger_nm, behind_nm + np.hypot(drawn.east_kn, drawn.north_kn) * run_h)
        sea_nm = np.maximum(course.gale_nm.max(axis=1), 1.2 * course.peak_radius_nm) + column.SEA_FADES_NM
        rows[:-1, column.DANGER_REACH] = _reach_deg(course, danger_nm)
        rows[:-1, column.SEA_REACH] = _reach_deg(course, sea_nm) * (hours[1:] > self.parametric_from_h)
        return rows

    def is_parametric(self, until_h: float) -> bool:
        return max(self.parametric_from_h, self.first_h) <= min(self.last_h, until_h)

    def shown(self, until_h: float) -> CycloneTrack:
        end_h = min(self.last_h, until_h)
        hours = np.concatenate([np.arange(0, end_h, _SHOWN_EVERY_H), self.fixes_h, [end_h]])
        hours = np.unique(np.clip(hours, self.first_h, end_h))
        course = self.course(hours)
        core_nm, margin_nm = self.danger_nm(course, hours, self.rule)
        fixes = [
            CycloneFix(
                time=from_unix(self._origin_s + float(hour) * S_PER_H),
                lat=course.lat[index],
                lon=float(wrap_lon(course.lon[index])),
                wind_kn=course.wind_kn[index],
                gale_nm=tuple(course.gale_nm[index]),
                danger_nm=tuple(core_nm[index] + margin_nm[index]),
            )
            for index, hour in enumerate(hours)
        ]
        name, parametric = self.cyclone.name, self.is_parametric(until_h)
        return CycloneTrack(name=name, rule=self.rule, parametric=parametric, fixes=fixes)

    def cautions(self, until_h: float) -> Iterator[str]:
        name, fixes = self.cyclone.name, self.cyclone.fixes
        first, last = fixes[0], fixes[-1]
        if self.first_h > min(self.last_h, until_h):
            yield (
                f"The track of {name} runs from {stamp(first.time)} to {stamp(last.time)}, outside the "
                "voyage's time, so it is not avoided. Check the departure, or give a newer deck."
            )
            return
        if self.caught_nm is not None:
            yield (
                f"The vessel starts inside the danger area of {name}, {self.caught_nm:.0f} nm from its "
                "centre. The route works its way out; the master's judgement comes first."
            )
        yield f"{name} follows {self.cyclone.source}."
        if self.is_parametric(until_h):
            when = "After the forecast's end, the" if self.parametric_from_h else "The"
            yield (
                f"{when} wind and waves of {name} are parametric, as no forecast resolves it: a model "
                "estimates them from its track, and knows no shelter from land."
            )
        # A fix counts from the fix before it until the one after.
        beside_h = np.pad(self.fixes_h, 1, mode="edge")
        counts = (beside_h[2:] > 0) & (beside_h[:-2] < until_h)
        guessed = [fix for fix, count in zip(fixes, counts, strict=True) if count and fix.is_gale_estimated]
        if guessed:
            times = " to ".join(dict.fromkeys(stamp(fix.time) for fix in (guessed[0], guessed[-1])))
            yield f"The deck lacks some 34-knot radii of {name} ({times}), so they are estimated."
        if self.first_h > 0 and first.wind_kn >= GALE_KN:
            yield (
                f"The track of {name} begins at {stamp(first.time)}, already at {first.wind_kn:.0f} kn. "
                "It is not avoided before then."
            )
        if self.last_h < until_h and last.wind_kn >= GALE_KN:
            yield (
                f"The track of {name} ends at {stamp(last.time)}, still at {last.wind_kn:.0f} kn, before the "
                "voyage does. It is not avoided after that; plan again with the next advisory."
            )


def _reach_deg(course: Course, radius_nm: Floats) -> Floats:
    """How far from each hour's centre a radius can reach before the next hour."""
    run_nm = distance_nm(course.lat[:-1], course.lon[:-1], course.lat[1:], course.lon[1:])
    widest_nm = np.maximum(radius_nm[:-1], radius_nm[1:])
    return np.where(widest_nm > 0, 1.02 * (widest_nm + run_nm) / NM_PER_DEG, 0.0)


class Storms:
    """A scenario's cyclones from `origin_s`, which is hour 0. A storm's number is its place in `names`."""

    def __init__(
        self,
        cyclones: Sequence[Cyclone],
        forecast: Forecast | None,
        origin_s: float,
        horizon_h: float,
        rule: Literal["auto"] | CycloneRule,
        margin_nm: float,
        at_sea: Position | None = None,
    ) -> None:
        """`at_sea` is where a vessel starts that cannot wait in port for the danger to pass."""
        self.names = [cyclone.name for cyclone in cyclones]
        self._has_forecast, self._horizon_h = forecast is not None, horizon_h
        self._storms = []
        for cyclone in cyclones:
            usual: CycloneRule = "1-2-3" if cyclone.issued else "34_knot"
            storm = _Storm(cyclone, origin_s, usual if rule == "auto" else rule, margin_nm)
            if forecast and is_resolved(cyclone, forecast, origin_s, origin_s + horizon_h * S_PER_H):
                storm.parametric_from_h = (forecast.end_s + 1 - origin_s) / S_PER_H
            self._storms.append(storm)
        self.tables = self._tables()
        while at_sea and (number := danger_at(self.tables, *at_sea, 0.0)) >= 0:
            storm, centre = self._storms[number], self.tables.rows[number, 0, [column.LAT, column.LON]]
            if storm.caught_nm is not None:  # in its very eye
                break
            storm.caught_nm = float(distance_nm(*at_sea, *centre))
            self.tables = self._tables()

    @cached_property
    def sector_tables(self) -> StormTables:
        """With the danger of the sector diagram, whatever the rule: the gales and a sector ahead of them."""
        return self._tables(lambda _: "34_knot", with_sector=True)

    @cached_property
    def gale_tables(self) -> StormTables:
        """With no more danger than the gales, so that routes compare fairly with the sector diagram's."""
        return self._tables(lambda own: "34_knot" if own == "1-2-3" else own)

    def shown(self, until_h: float) -> list[CycloneTrack]:
        """The storms that have a track between hour 0 and `until_h`."""
        return [storm.shown(until_h) for storm in self._storms if storm.first_h <= min(storm.last_h, until_h)]

    def cautions(self, until_h: float) -> list[str]:
        """What was chosen, estimated or not known, for a voyage that ends at `until_h`."""
        lines = [line for storm in self._storms for line in storm.cautions(until_h)]
        if self._storms and not self._has_forecast:
            lines.append("There is no forecast, so the sea away from the cyclones is taken as calm.")
        return lines

    def _tables(
        self, rule_for: Callable[[CycloneRule], CycloneRule] = lambda own: own, with_sector: bool = False
    ) -> StormTables:
        spans_h = np.array([(it.first_h, min(it.last_h, self._horizon_h + 1)) for it in self._storms])
        hours = np.arange(math.floor(spans_h.reshape(-1, 2)[:, 1].max(initial=0)) + 2.0)
        rows = np.array([storm.rows(hours, rule_for(storm.rule), with_sector) for storm in self._storms])
        return StormTables(spans_h.reshape(-1, 2), rows.reshape(-1, len(hours), column.COLUMNS))
