"""What `plan` returns for a passage. docs/results.md describes the fields."""

from collections.abc import Sequence
from datetime import datetime
from typing import Literal

from pydantic import Field

from routing.result import (
    Departure,
    Failure,
    Leg,
    Orders,
    Plan,
    Record,
    Result,
    Route,
    Savings,
    StressCase,
    TrackRow,
)

Position = tuple[float, float]
"""Latitude and longitude."""
Method = Literal["auto", "isochrone", "refine", "lattice"]
Source = Literal["shortest", "given", "isochrone", "refine", "lattice"]
CycloneRule = Literal["34_knot", "1-2-3", "none"]
HazardKind = Literal["surf_riding", "high_waves", "synchronous_roll", "parametric_roll"]
Quadrants = tuple[float, float, float, float]
"""North-east, south-east, south-west and north-west."""
HAZARD_NAMES: dict[HazardKind, str] = {
    "surf_riding": "Surf-riding and broaching",
    "high_waves": "Successive high waves",
    "synchronous_roll": "Synchronous roll",
    "parametric_roll": "Parametric roll",
}


class PassageRow(TrackRow):
    """A track row, with the conditions met. A direction is None where the forecast has none."""

    course_deg: float
    drift_deg: float
    water_kn: float
    fair_current_kn: float
    tp_s: float
    wave_from_deg: float | None
    wind_kn: float
    wind_from_deg: float | None
    capsize_index: float | None


class PassageLeg(Leg):
    """A great circle, to the waypoint at `lat` and `lon`."""

    lat: float
    lon: float
    setting_kw: float | None


class Hazard(Record):
    """A stretch of the track that MSC.1/Circ.1228 warns of, and where it begins."""

    kind: HazardKind
    start: datetime
    end: datetime
    lat: float
    lon: float


class PassagePlan(Plan):
    """One passage, as the simulator sailed it."""

    legs: Sequence[PassageLeg]
    track: Sequence[PassageRow] = []
    found_by: Source
    score: float
    zone_cost: float
    max_hs_m: float
    max_wind_kn: float
    capsize_index: float | None
    hazards: list[Hazard]


class Isochrone(Record):
    """How far the vessel can be at a time. Land and limits break the line into pieces."""

    time: datetime
    lines: list[list[Position]]


class ZoneOutline(Record):
    """A polygon of a zone. It is forbidden if it has no `cost_factor`."""

    name: str
    cost_factor: float | None
    rings: list[list[Position]]


class CycloneFix(Record):
    """A cyclone at one time."""

    time: datetime
    lat: float
    lon: float
    wind_kn: float
    gale_nm: Quadrants
    danger_nm: Quadrants


class CycloneTrack(Record):
    """A cyclone while the passage lasts."""

    name: str
    rule: CycloneRule
    parametric: bool
    fixes: list[CycloneFix]


class RiskTrial(Record):
    """A row of Wu et al.'s (2014) Table 3. `plan` is None where no route keeps to the rule."""

    rule: Literal["index", "sector"]
    speed_kn: float
    accepted_index: float | None
    plan: PassagePlan | None
    lg_ratio: float | None


class PassageResult(Result):
    """The best passage, and what it was chosen from. The fields of a supply run alone are empty."""

    kind: Literal["passage"] = "passage"
    best: PassagePlan
    baseline: PassagePlan | None
    pareto: Sequence[PassagePlan]
    method: Method
    shortest: list[Position]
    given: PassagePlan | None
    given_route: list[Position]
    by_method: list[PassagePlan]
    front: list[PassagePlan]
    isochrones: list[Isochrone]
    zones: list[ZoneOutline]
    cyclones: list[CycloneTrack]
    cost_benefit: list[RiskTrial]
    ship_and_cargo: float

    exact: bool = False
    orders_evaluated: int | None = None
    failures: list[Failure] = Field([])
    savings: Savings | None = None
    departures: list[Departure] = Field([])
    control_best: Plan | None = None
    stress: list[StressCase] = Field([])
    routes: list[Route] = Field([])
    orders: Orders | None = None
