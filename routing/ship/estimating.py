"""A whole vessel from the little that is known: its main dimensions, or its speed-consumption table."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from pydantic import Field

from routing.errors import InputError
from routing.ship import holtrop, wageningen
from routing.ship.engines import fuel_kg_h
from routing.ship.vessel import Engines, Hull, Propellers, Vessel, Windage, load_vessel
from routing.toml_files import Name, NonNegative, Number, Table, Whole, check
from routing.units import AIR_KG_M3, GRAVITY_MS2, MS_PER_KN, Floats

KG_H_PER_UNIT = {"t/day": 1000 / 24, "kg/h": 1.0}
_MODEL = "psv-93"
_HOTEL_SHARE, _SERVICE_SHARE, _TOP_ROW_SHARE = 0.1, 0.6, 0.9


class Particulars(Table):
    """What a data sheet says."""

    format: Literal[1] = 1
    name: Name
    hull: Hull
    installed_kw: Annotated[Number, Field(ge=100, le=100_000)] | None = None
    hotel_kw: NonNegative | None = None
    engine_count: Annotated[Whole, Field(ge=1, le=12)] = 4
    propeller_count: Annotated[Whole, Field(ge=1, le=6)] = 2


class Estimate(NamedTuple):
    """A sound vessel file's tables, and what its user should know of them."""

    tables: dict[str, Any]
    assumed: list[str]
    warnings: list[str]


def from_dimensions(known: Particulars) -> Estimate:
    """A vessel whose calm-water curve is Holtrop's, up to the speed that its installed power gives."""
    if known.installed_kw is None:
        raise InputError("installed_kw is needed to find the greatest speed. Fill it in.")
    engines = _engines(known, known.installed_kw, _HOTEL_SHARE * known.installed_kw)
    form, windage = _hull_form(known.hull), Windage(**_windage(known.hull))
    limit_kn = min(holtrop.MAX_FROUDE * math.sqrt(GRAVITY_MS2 * form.length_m) / MS_PER_KN, 40)
    speeds_kn = np.arange(2, limit_kn, 0.5)
    speeds_ms = speeds_kn * MS_PER_KN
    air_n = 0.5 * AIR_KG_M3 * windage.head_drag * windage.frontal_m2 * speeds_ms**2
    total_n = np.sum(holtrop.resistance_n(form, speeds_ms), axis=0) + air_n
    power_kw = wageningen.propulsion_kw(Propellers(**_propellers(known)), speeds_ms, total_n)

    out_of_reach = power_kw > engines.installed_kw - engines.hotel_kw
    count = int(np.argmax(out_of_reach)) + 1 if out_of_reach.any() else len(speeds_kn)
    if speeds_kn[count - 1] <= 4:
        raise InputError(
            "installed_kw would not drive this hull at 4 kn. Check that it is in kW, for all engines."
        )
    warnings = [
        f"Outside Holtrop's range: {phrase}. The calm-water power may be far off."
        for phrase in holtrop.outside_range(form)
    ]
    if not out_of_reach.any():
        warnings.append(
            f"The curve and the greatest speed end at {speeds_kn[-1]:g} kn, though there is power for more: "
            f"the method holds up to a Froude number of {holtrop.MAX_FROUDE}."
        )
    assumed = [
        "Calm-water power is Holtrop's (1984) for a clean hull with no bulb or immersed transom, plus "
        "still-air drag. A vessel in service usually needs more: calibrate it against logged voyages.",
        f"The waterline is {form.length_m:.1f} m long, with a midship coefficient of "
        f"{form.midship_coefficient:.2f}, a waterplane coefficient of {form.waterplane_coefficient:.2f}, "
        f"and {form.appendages_m2:.0f} m² of appendages.",
    ]
    # In the hollow after a hump, a very full hull's power can dip.
    rising = np.diff(np.maximum.accumulate(power_kw[:count]), prepend=0) > 0
    return _whole(known, engines, speeds_kn[:count][rising], power_kw[:count][rising], assumed, warnings)


def from_consumption(known: Particulars, rows: Sequence[tuple[float, float]], unit: str) -> Estimate:
    """A vessel that burns as `rows` say: (speed in knots, all fuel in `unit`), in calm water."""
    rows = sorted(rows)
    _check_rows(rows, unit)
    speeds_kn, burnt = np.array(rows, dtype=float).T
    burnt_kg_h = burnt * KG_H_PER_UNIT[unit]
    rough_kw = burnt_kg_h / load_vessel(_MODEL).engines.sfc_g_kwh[-1] * 1000
    installed_kw = known.installed_kw or math.ceil(rough_kw[-1] / _TOP_ROW_SHARE / 10) * 10
    engines = _engines(known, installed_kw, min(_HOTEL_SHARE * installed_kw, 0.6 * rough_kw[0]))
    least, most = fuel_kg_h(engines, [engines.hotel_kw, engines.installed_kw]) / KG_H_PER_UNIT[unit]
    if burnt[-1] > most:
        raise InputError(
            f"installed_kw burns at most {most:.4g} {unit}, but the table has {burnt[-1]:g}. "
            "Check the table's unit, or leave the power empty."
        )
    if burnt[0] <= least * 1.01:
        raise InputError(
            f"hotel_kw alone burns {least:.4g} {unit}, and the table has {burnt[0]:g} under way. "
            "Check the table's unit, or lower the hotel load."
        )
    engines, power_kw = _inverted(engines, burnt_kg_h)
    assumed = [
        "The table is all fuel burnt in calm water, the hotel load's included. Calm-water power is what the "
        "engines give for that fuel, less the hotel load."
    ]
    if known.installed_kw is None:
        assumed.append(f"{engines.installed_kw:g} kW are installed, of which the last row takes about 90%.")
    misses = np.abs(fuel_kg_h(engines, power_kw) / burnt_kg_h - 1)
    warnings = [
        f"At {speed:g} kn another engine comes on line, and the vessel is {miss:.1%} off the table."
        for speed, miss in zip(speeds_kn, misses, strict=True)
        if miss > 0.005
    ]
    return _whole(known, engines, speeds_kn, power_kw - engines.hotel_kw, assumed, warnings)


def _check_rows(rows: Sequence[tuple[float, float]], unit: str) -> None:
    if not 2 <= len(rows) <= 200:
        raise InputError("The table needs 2 to 200 rows. Give a speed and its consumption on each.")
    for speed, burnt in rows:
        if not 1 <= speed <= 40 or burnt <= 0:
            raise InputError(
                f"The table has {burnt:g} {unit} at {speed:g} kn. Give speeds of 1 to 40 kn in the first "
                "column, and consumptions above zero in the second."
            )
    for (slow, less), (fast, more) in pairwise(rows):
        if fast == slow or more <= less:
            raise InputError(
                f"The table has {less:g} {unit} at {slow:g} kn and {more:g} at {fast:g} kn. "
                "Give each speed once, with a consumption that rises with it."
            )


def _inverted(engines: Engines, burnt_kg_h: Floats) -> tuple[Engines, Floats]:
    """Fuel jumps as an engine comes on line, over values that no power burns. Keep jumps off the rows."""
    powers_kw = np.linspace(engines.hotel_kw, engines.installed_kw, 20_001)
    for load in (0.85, 0.8, 0.9, 0.75, 0.95, 0.7, 1.0, 0.85):
        plant = engines.model_copy(update={"next_engine_load": load})
        power_kw = np.interp(burnt_kg_h, np.maximum.accumulate(fuel_kg_h(plant, powers_kw)), powers_kw)
        if np.allclose(fuel_kg_h(plant, np.outer([0.997, 1.003], power_kw)), burnt_kg_h, rtol=0.005):
            break
    return plant, power_kw


def _hull_form(hull: Hull) -> holtrop.HullForm:
    length_m, block = 1.02 * hull.length_m, hull.block_coefficient / 1.02
    return holtrop.HullForm(
        length_m,
        hull.beam_m,
        hull.draught_m,
        volume_m3=block * length_m * hull.beam_m * hull.draught_m,
        midship_coefficient=1 / (1 + (1 - block) ** 3.5),
        waterplane_coefficient=(1 + 2 * block) / 3,
        appendages_m2=0.08 * length_m * hull.draught_m,
        appendage_factor=2.0,
    )


def _windage(hull: Hull) -> dict[str, Any]:
    model = load_vessel(_MODEL)
    wider, longer = hull.beam_m / model.hull.beam_m, hull.length_m / model.hull.length_m
    return {
        "frontal_m2": round(model.windage.frontal_m2 * wider**2),
        "lateral_m2": round(model.windage.lateral_m2 * wider * longer),
    }


def _propellers(known: Particulars) -> dict[str, Any]:
    is_single = known.propeller_count == 1
    diameter_m = min(max(round((0.65 if is_single else 0.5) * known.hull.draught_m, 1), 0.5), 12)
    wake = round(0.5 * known.hull.block_coefficient - 0.05, 2)
    behind_hull = {"wake_fraction": wake, "thrust_deduction": round(0.6 * wake, 2)} if is_single else {}
    return {"count": known.propeller_count, "diameter_m": diameter_m, **behind_hull}


def _engines(known: Particulars, installed_kw: float, usual_hotel_kw: float) -> Engines:
    hotel_kw = round(usual_hotel_kw) if known.hotel_kw is None else known.hotel_kw
    rated_kw = round(installed_kw / known.engine_count, 2)
    if not 50 <= rated_kw <= 100_000:
        raise InputError(
            f"Each engine would have {rated_kw:g} kW, not 50 to 100,000. Check their number, and the units."
        )
    if hotel_kw >= rated_kw * known.engine_count:
        raise InputError(f"hotel_kw leaves none of the {installed_kw:g} kW for the propellers. Lower it.")
    plant = {"count": known.engine_count, "rated_kw": rated_kw, "hotel_kw": hotel_kw}
    return load_vessel(_MODEL).engines.model_copy(update=plant)


def _whole(
    known: Particulars,
    engines: Engines,
    speeds_kn: Floats,
    power_kw: Floats,
    assumed: list[str],
    warnings: list[str],
) -> Estimate:
    hull, model, screws = known.hull, load_vessel(_MODEL), _propellers(known)
    cruising_kn = np.interp(_SERVICE_SHARE * engines.installed_kw - engines.hotel_kw, power_kw, speeds_kn)
    service_kn = float(np.clip(round(2 * cruising_kn) / 2, speeds_kn[0], speeds_kn[-1]))
    is_stubby = hull.length_m < 5 * hull.beam_m
    shape = {"wave_factor": model.hull.wave_factor if is_stubby else 1} | hull.model_dump(exclude_unset=True)
    tables: dict[str, Any] = {
        "format": 1,
        "name": known.name,
        "service_speed_kn": service_kn,
        "min_speed_kn": max(float(service_kn // 2), float(speeds_kn[0])),
        "max_speed_kn": float(speeds_kn[-1]),
        "deck_m2": round(0.6 * hull.length_m * hull.beam_m),
        "hull": shape,
        "windage": _windage(hull),
        "calm_water": {
            "speed_kn": speeds_kn.tolist(),
            "propulsion_kw": [float(f"{kw:.5g}") for kw in power_kw],
        },
        "propellers": screws,
        "engines": engines.model_dump(mode="json", exclude_defaults=True),
    }
    check(Vessel, tables, known.name)
    hotel = [f"The hotel load is {engines.hotel_kw:g} kW."] if known.hotel_kw is None else []
    others = [
        f"The engines have the consumption curve of {_MODEL}, and windage is scaled from that vessel.",
        f"Propellers are {screws['diameter_m']:g} m across, the deck has {tables['deck_m2']} m², "
        f"and the service speed is {service_kn:g} kn.",
        f"The wave factor is {shape['wave_factor']:g}. Fields left empty have their defaults.",
    ]
    return Estimate(tables, assumed + hotel + others, warnings)
