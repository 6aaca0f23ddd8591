"""The vessel file."""

import math
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from routing.errors import InputError
from routing.folders import SAMPLES
from routing.shelf import SAMPLE, Shelf
from routing.toml_files import (
    Name,
    NonNegative,
    Number,
    Positive,
    Table,
    Whole,
    check,
    nearest,
    read_toml,
    shown,
)
from routing.units import GRAVITY_MS2

VESSELS = Shelf("vessel")
_ROLL_EQUATION = (
    "displacement_t",
    "inertia_kg_m2",
    "damping_kg_m2_per_s",
    "cubic_damping_kg_m2_s",
    "vanishing_angle_deg",
)

Share = Annotated[Number, Field(gt=0, le=1)]
Loss = Annotated[Number, Field(ge=0, le=0.6)]
Speed = Annotated[Number, Field(ge=1, le=40)]
Curve = Annotated[tuple[Positive, ...], Field(min_length=2, max_length=200)]


def _check_curve(x_name: str, x: tuple[float, ...], y_name: str, y: tuple[float, ...]) -> None:
    if len(x) != len(y):
        raise ValueError(f"{x_name} has {len(x)} values and {y_name} has {len(y)}; give one for each")
    if any(later <= earlier for earlier, later in pairwise(x)):
        raise ValueError(f"{x_name} must rise from each value to the next; put the values in order")


class Hull(Table):
    """Main dimensions, and the shape numbers that added resistance and drift forces need."""

    length_m: Annotated[Number, Field(ge=15, le=450)]
    beam_m: Annotated[Number, Field(ge=3, le=80)]
    draught_m: Annotated[Number, Field(ge=0.5, le=30)]
    block_coefficient: Annotated[Number, Field(ge=0.4, le=0.92)]
    entrance_share: Share = 0.30
    run_share: Share = 0.20
    gyradius_share: Annotated[Number, Field(ge=0.15, le=0.4)] = 0.25
    bow_half_angle_deg: Annotated[Number, Field(gt=0, le=90)] = 25.0
    wave_factor: Annotated[Number, Field(ge=0, le=5)] = 1.0

    @model_validator(mode="after")
    def _is_ship_shaped(self) -> Self:
        if not (1.5 <= self.beam_m / self.draught_m <= 8 and 2.5 <= self.length_m / self.beam_m <= 12):
            raise ValueError(
                "the wave model needs a beam of 1.5 to 8 draughts and a length of 2.5 to 12 beams; "
                "check length_m, beam_m and draught_m"
            )
        if self.entrance_share + self.run_share > 1:
            raise ValueError("entrance_share and run_share add up to more than the length; lower one")
        return self


class Windage(Table):
    """Areas above water, with Blendermann's coefficients (by default a supply vessel's)."""

    frontal_m2: Positive
    lateral_m2: Positive
    head_drag: Positive = 0.55
    stern_drag: Positive = 0.80
    side_drag: Positive = 0.90
    cross_force: Annotated[Number, Field(ge=0, le=1)] = 0.55


class CalmWater(Table):
    """Engine power for propulsion alone, in calm water and still air."""

    speed_kn: Curve
    propulsion_kw: Curve
    factor: Annotated[Number, Field(ge=0.3, le=3)] = 1.0

    @model_validator(mode="after")
    def _rises(self) -> Self:
        _check_curve("speed_kn", self.speed_kn, "propulsion_kw", self.propulsion_kw)
        _check_curve("propulsion_kw", self.propulsion_kw, "speed_kn", self.speed_kn)
        return self


class Propellers(Table):
    """Equal Wageningen B-series screws; the ranges are those of the series."""

    count: Annotated[Whole, Field(ge=1, le=6)]
    diameter_m: Annotated[Number, Field(ge=0.5, le=12)]
    pitch_ratio: Annotated[Number, Field(ge=0.5, le=1.4)] = 1.0
    area_ratio: Annotated[Number, Field(ge=0.3, le=1.05)] = 0.7
    blades: Annotated[Whole, Field(ge=2, le=7)] = 4
    wake_fraction: Loss = 0.10
    thrust_deduction: Loss = 0.10
    rotative_efficiency: Annotated[Number, Field(ge=0.8, le=1.1)] = 0.98
    transmission_efficiency: Annotated[Number, Field(ge=0.5, le=1)] = 0.90


class Engines(Table):
    """Equal engines that feed both the propellers and the hotel load."""

    count: Annotated[Whole, Field(ge=1, le=12)]
    rated_kw: Annotated[Number, Field(ge=50, le=100_000)]
    hotel_kw: NonNegative
    load: Curve
    sfc_g_kwh: Curve
    next_engine_load: Share = 0.85
    co2_t_per_t: Annotated[Number, Field(ge=0, le=5)] = 3.206

    @model_validator(mode="after")
    def _can_run(self) -> Self:
        _check_curve("load", self.load, "sfc_g_kwh", self.sfc_g_kwh)
        if self.load[-1] > 1.2:
            raise ValueError("load is a share of rated_kw; write 0.75 for 75%")
        if not all(50 <= sfc <= 2000 for sfc in self.sfc_g_kwh):
            raise ValueError("sfc_g_kwh is in grams per kWh, about 200 for a diesel; check the unit")
        if self.hotel_kw >= self.installed_kw:
            raise ValueError("hotel_kw leaves no power for the propellers; check it against count × rated_kw")
        return self

    @property
    def installed_kw(self) -> float:
        """All engines at full load."""
        return self.count * self.rated_kw


class RollEquation(NamedTuple):
    """The coefficients of the roll equation, divided by the inertia."""

    natural_rad_s: float
    damping_per_s: float
    cubic_damping_s: float
    vanishing_rad: float

    @property
    def period_s(self) -> float:
        """Of a small, free roll."""
        return 2 * math.pi / self.natural_rad_s


class SpeedLoss(Table):
    """A published law of speed lost in waves, in place of the resistance of waves and wind."""

    law: Literal["sasa", "he_dong"]
    rise_kw_per_kn: Annotated[Number, Field(ge=0, le=10_000)] = 0.0
    rise_kw_per_kn2: Annotated[Number, Field(ge=0, le=10_000)] = 0.0


class Roll(Table):
    """Stability in roll. GM gives the roll period; the capsize index needs the whole roll equation."""

    gm_m: Annotated[Number, Field(ge=0.05, le=20)]
    period_s: Annotated[Number, Field(ge=2, le=60)] | None = None
    displacement_t: Annotated[Number, Field(ge=10, le=700_000)] | None = None
    inertia_kg_m2: Positive | None = None
    damping_kg_m2_per_s: Positive | None = None
    cubic_damping_kg_m2_s: NonNegative | None = None
    vanishing_angle_deg: Annotated[Number, Field(ge=10, le=180)] | None = None

    @model_validator(mode="after")
    def _equation_is_whole(self) -> Self:
        missing = [key for key in _ROLL_EQUATION if getattr(self, key) is None]
        if 0 < len(missing) < len(_ROLL_EQUATION):
            raise ValueError(
                f"the capsize index also needs {', '.join(missing)}; give all five of its values or none"
            )
        if equation := self.equation:
            if self.period_s is not None:
                raise ValueError("period_s follows from inertia_kg_m2; leave one of them out")
            if not 2 <= equation.period_s <= 60:
                raise ValueError(
                    f"inertia_kg_m2, displacement_t and gm_m give a roll period of {equation.period_s:.3g} "
                    "s, not 2 to 60; check their units"
                )
            if not 0.001 <= equation.damping_per_s / (2 * equation.natural_rad_s) <= 1:
                raise ValueError("damping_kg_m2_per_s must be 0.1% to 100% of critical; check its unit")
        return self

    @property
    def equation(self) -> RollEquation | None:
        """None unless the table has all of it."""
        values = [getattr(self, key) for key in _ROLL_EQUATION]
        if None in values:
            return None
        tonnes, inertia, damping, cubic_damping, vanishing_deg = values
        natural_rad_s = math.sqrt(1000 * tonnes * GRAVITY_MS2 * self.gm_m / inertia)
        return RollEquation(
            natural_rad_s, damping / inertia, cubic_damping / inertia, math.radians(vanishing_deg)
        )


class Vessel(Table):
    """A vessel file, checked. docs/vessels.md describes the keys."""

    format: Literal[1]
    name: Name
    service_speed_kn: Speed
    min_speed_kn: Speed
    max_speed_kn: Speed
    deck_m2: NonNegative
    hull: Hull
    windage: Windage
    calm_water: CalmWater
    propellers: Propellers
    engines: Engines
    speed_loss: SpeedLoss | None = None
    roll: Roll | None = None

    @model_validator(mode="after")
    def _speeds_fit(self) -> Self:
        if not self.min_speed_kn <= self.service_speed_kn <= self.max_speed_kn:
            raise ValueError("service_speed_kn must lie between min_speed_kn and max_speed_kn; correct one")
        if self.max_speed_kn > self.calm_water.speed_kn[-1]:
            raise ValueError(
                f"max_speed_kn is past the calm-water curve, which ends at {self.calm_water.speed_kn[-1]:g} "
                "kn; lower it or extend the curve"
            )
        return self

    @model_validator(mode="after")
    def _engines_fit(self) -> Self:
        curve, spare_kw = self.calm_water, self.engines.installed_kw - self.engines.hotel_kw
        if curve.propulsion_kw[0] > spare_kw or curve.propulsion_kw[-1] < spare_kw / 100:
            raise ValueError(
                f"propulsion_kw runs from {curve.propulsion_kw[0]:g} to {curve.propulsion_kw[-1]:g}, but the "
                f"engines have {spare_kw:g} kW for the propellers; check that both are in kW"
            )
        return self


def built_in_vessels() -> dict[str, Path]:
    """The files of the vessels that a scenario may simply name."""
    return {path.stem: path for path in sorted((SAMPLES / "vessels").glob("*.toml"))}


def named_vessels() -> dict[str, Path]:
    """The built-in vessels, and then those of the user's library."""
    built_in = built_in_vessels()
    own = {path.stem: path for name, path in VESSELS.entries().items() if not name.startswith(SAMPLE)}
    return built_in | {name: path for name, path in own.items() if name not in built_in}


def load_vessel(name: str, folder: Path | None = None) -> Vessel:
    """A built-in vessel, one of the library, or the file `name` in `folder`, if a folder is given."""
    named = named_vessels()
    path = named.get(name)
    if folder is not None and name not in built_in_vessels():
        with suppress(OSError):  # a name that no file can have
            path = folder / name if (folder / name).is_file() else path
    if path is None:
        other = "vessel files cannot be used here" if folder is None else f"there is no file {folder / name}"
        # In double quotes, TOML turns the \b of boats\big.toml into a control character.
        other += "" if name.isprintable() else "; write / for each backslash"
        raise InputError(
            f"{shown(name)} is not a built-in vessel or one of the library ({nearest(name, named)}), "
            f"and {other}."
        )
    return check(Vessel, read_toml(path), path.name)
