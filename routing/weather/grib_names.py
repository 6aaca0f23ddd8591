"""What a GRIB parameter means: by ecCodes' short name, or by the WMO's number where that is surer."""

from functools import partial
from typing import Any

import eccodes

from routing.weather.inventory import ALL_SWELL, WHOLE_SEA, WIND_SEA, Field, Quantity

NCEP, MET_NORWAY = 7, 88
_Q = Quantity
# Short names, the best first; the number in the WMO's table of edition 1; the code in edition 2.
_PARAMETERS: list[tuple[Field, str, int | None, tuple[int, int, int] | None]] = [
    (Field(_Q.HS), "swh", 100, (10, 0, 3)),
    (Field(_Q.PEAK_PERIOD), "pp1d", None, (10, 0, 34)),
    (Field(_Q.PEAK_PERIOD), "perpw", 108, (10, 0, 11)),
    (Field(_Q.ENERGY_PERIOD), "mwp tm10", None, (10, 0, 15)),
    (Field(_Q.MEAN_PERIOD), "mp1 tm01", None, None),
    (Field(_Q.ZERO_CROSSING_PERIOD), "mp2 tm02", None, (10, 0, 28)),
    (Field(_Q.WAVE_FROM), "mwd", None, (10, 0, 14)),
    (Field(_Q.WAVE_FROM), "dirpw pwd", 107, (10, 0, 10)),
    (Field(_Q.HS, WIND_SEA), "shww", 102, (10, 0, 5)),
    (Field(_Q.PEAK_PERIOD, WIND_SEA), "pp1dw ppww", None, (10, 0, 35)),
    (Field(_Q.ENERGY_PERIOD, WIND_SEA), "mpww", 103, (10, 0, 6)),
    (Field(_Q.WAVE_FROM, WIND_SEA), "mdww wvdir", 101, (10, 0, 4)),
    (Field(_Q.HS, ALL_SWELL), "shts swell", 105, (10, 0, 8)),
    (Field(_Q.PEAK_PERIOD, ALL_SWELL), "pp1ds ppts", None, (10, 0, 36)),
    (Field(_Q.ENERGY_PERIOD, ALL_SWELL), "mpts swper", 106, (10, 0, 9)),
    (Field(_Q.WAVE_FROM, ALL_SWELL), "mdts swdir", 104, (10, 0, 7)),
    *(
        (Field(quantity, swell), f"{name}{swell}", None, None)
        for quantity, name in ((_Q.HS, "swh"), (_Q.ENERGY_PERIOD, "mwp"), (_Q.WAVE_FROM, "mwd"))
        for swell in (1, 2, 3)
    ),
    (Field(_Q.WIND_U), "10u u_10m u", 33, (0, 2, 2)),
    (Field(_Q.WIND_V), "10v v_10m v", 34, (0, 2, 3)),
    (Field(_Q.WIND_SPEED), "10si sp_10m ws wind", 32, (0, 2, 1)),
    (Field(_Q.WIND_FROM), "10wdir dd_10m wdir dwi", 31, (0, 2, 0)),
    (Field(_Q.CURRENT_U), "ucurr sve ocu uoe", 49, (10, 1, 2)),
    (Field(_Q.CURRENT_V), "vcurr svn ocv von", 50, (10, 1, 3)),
    (Field(_Q.CURRENT_SPEED), "spc", 48, (10, 1, 1)),
    (Field(_Q.CURRENT_TOWARDS), "dirc", 47, (10, 1, 0)),
]
_BY_SHORT_NAME = {name: field for field, names, _, _ in _PARAMETERS for name in names.split()}
_BY_NUMBER = {number: field for field, _, number, _ in _PARAMETERS}
_BY_CODE: dict[object, Field] = {code: field for field, _, _, code in _PARAMETERS}

_IN_SEQUENCE = 241  # the type of level under which NCEP numbers its swells
# Product templates of edition 2.
_PLAIN, _OF_ALL_MEMBERS = (0, 1, 8, 11, 15, 60, 61, 70, 71, 72, 73, 117, 118), (2, 12)
_ERRORS = (6, 7)  # the types of process that give a forecast's or an analysis's error
_OVER_TIME = ("max", "min", "diff", "rms", "sd", "cov", "ratio")
_DEEPEST_CURRENT_M = 10  # a hull still feels it; met.no gives that at 3 m


def meaning(handle: Any) -> tuple[Field | None, str]:
    """The field that a message holds, if it is of use; and its name, with the reason if it is not."""
    number, text = partial(eccodes.codes_get_long, handle), partial(eccodes.codes_get_string, handle)
    name, centre = text("shortName").lower(), number("centre")
    field, unnamed = _BY_SHORT_NAME.get(name), name in ("~", "unknown")
    if number("edition") == 1:
        # ecCodes leaves some unnamed, such as met.no's waves and NCEP's currents.
        table, parameter = number("table2Version"), number("indicatorOfParameter")
        if table <= 3 or (centre == MET_NORWAY and table != 140):
            field = _BY_NUMBER.get(parameter)
        name = f"parameter {parameter} of table {table}" if unnamed else name
    elif unnamed:
        # Only as a last resort: the heights of bands of periods have the code of the total.
        code = number("discipline"), number("parameterCategory"), number("parameterNumber")
        if number("productDefinitionTemplateNumber") in _PLAIN:
            field = _BY_CODE.get(code)
        name = "parameter " + ".".join(map(str, code))
    if field is None:
        return None, name
    if statistic(handle) == "other":
        return None, f"{name} as a spread, probability or other statistic"
    if field.partition != WHOLE_SEA:
        level_key = "indicatorOfTypeOfLevel" if number("edition") == 1 else "typeOfFirstFixedSurface"
        if field.partition == ALL_SWELL and number(level_key) == _IN_SEQUENCE:
            field = field._replace(partition=max(number("level"), 1))
        if field.quantity is _Q.ENERGY_PERIOD and centre == NCEP:
            field = field._replace(quantity=_Q.PEAK_PERIOD)  # WAVEWATCH III gives each partition's peak
    elif field.quantity.is_flow and not _is_at_sea_level(text("typeOfLevel"), number("level")):
        return None, f"{name} at {text('typeOfLevel')} {number('level')}"
    return field, name


def rank(name: str) -> tuple[int, str]:
    """Of two parameters that give one field, the lower is read."""
    return [*_BY_SHORT_NAME, name].index(name), name


def depth_m(handle: Any) -> float:
    """How far below the surface a field lies."""
    is_below = eccodes.codes_get_string(handle, "typeOfLevel") == "depthBelowSea"
    return float(eccodes.codes_get_double(handle, "level")) if is_below else 0.0


def statistic(handle: Any) -> str | None:
    """An ensemble's "mean", or "other" for what bears a parameter's name and is not its value."""
    number = partial(eccodes.codes_get_long, handle)
    if number("edition") == 1:
        if not eccodes.codes_is_defined(handle, "marsType"):
            return None
        return {"em": "mean", "es": "other", "ep": "other"}.get(eccodes.codes_get_string(handle, "marsType"))
    template = number("productDefinitionTemplateNumber")
    if (
        template not in _PLAIN + _OF_ALL_MEMBERS
        or number("typeOfGeneratingProcess") in _ERRORS
        or eccodes.codes_get_string(handle, "stepType") in _OVER_TIME
    ):
        return "other"
    if template in _OF_ALL_MEMBERS:
        return "mean" if number("derivedForecast") in (0, 1) else "other"
    return None


def _is_at_sea_level(level_type: str, level: int) -> bool:
    if level_type in ("heightAboveGround", "heightAboveSea"):
        return level in (0, 10)
    if level_type == "depthBelowSea":
        return level <= _DEEPEST_CURRENT_M
    if level_type == "unknown":
        return level <= 1
    return level_type in ("surface", "meanSea", "oceanSurface")
