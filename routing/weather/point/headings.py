"""What a column holds, from its heading. A heading with any word that is not known here means nothing."""

import re
import unicodedata
from enum import Enum
from typing import Literal, NamedTuple

from routing.weather import unit_names

Sense = Literal["from", "to"]
_MOMENT = "waveperiodvariancespectraldensity"


class Role(Enum):
    """The names that a column goes by, less spaces and idle words."""

    STAMP = (
        "(valid|forecast|obs|observation)?(date|time|timestamp|dato|tid|tidspunkt|klokkeslett|kl)"
        "|yyyymmdd(hh)?"
    )
    YEAR = "year|yyyy|yy|yr|år"
    MONTH = "month|mon|mo|mm|m|måned|mnd"
    DAY = "day|dd|dy|d|dag"
    HOUR = "hour|hh|hr|h"
    MINUTE = "minute|min|mn|minutt"
    LAT = "(lat|latitude|breddegrad)(deg)?"
    LON = "(lon|long|lng|longitude|lengdegrad)(deg)?"
    HS = (
        "(wave)?(hs|hm[0o])|h13|hsig|swh|vhm0|vavh|wvht|htsgw|(significant|sign?)?waveheight(significant)?"
        "|wavesignificantheight|significantheight(combinedwindwavesswell)?|(signifikant)?b[øo]lgeh[øo]yde"
    )
    WIND_SEA_HS = "hs(wind)?sea|hsws|shww|vhm0ww|(significant)?wind(wave|sea)(significant)?height"
    SWELL_HS = "hsswell|shts|(significant)?swell(wave)?(significant)?height"
    PEAK_PERIOD = (
        "tp|pp1d|vtpk|dpd|perpw|(spectral)?(peak|dominant)(wave)?period|wavepeakperiod|topperiode"
        f"|{_MOMENT}maximum"
    )
    ENERGY_PERIOD = f"te|mwp|v?tm10|(wave)?energy(wave)?period|{_MOMENT}inversefrequencymoment"
    MEAN_PERIOD = f"v?tm0?1|t01|mp1|{_MOMENT}firstfrequencymoment"
    ZERO_CROSSING_PERIOD = (
        f"tz|v?tm0?2|t02|mp2|apd|(wave)?zero(up|down)?crossing(wave)?period|{_MOMENT}secondfrequencymoment"
    )
    SOME_PERIOD = "tm|(wave)?period|(b[øo]lge)?periode"
    WAVE_DIRECTION = "(mwd|vmdr|thq|dirm|mdir|wavedirection|b[øo]lgeretning)(direction)?"
    PEAK_DIRECTION = (
        "(pdir|dirp|dp|dirpw|vped|peak(wave)?direction|wavepeakdirection)(direction)?"
        "|wavedirectionvariancespectraldensitymaximum"
    )
    WIND_SPEED = "wind(speed)?|ws|wspd|ff|vind(hastighet|styrke)?"
    WIND_DIRECTION = "(winddirection|wd|wdir|vindretning)(direction)?"
    WIND_U = "windu|uwind|uwnd|ugrd|eastwardwind"
    WIND_V = "windv|vwind|vwnd|vgrd|northwardwind"
    CURRENT_SPEED = "current(speed|velocity)|cspd|str[øo]m(hastighet|fart)"
    CURRENT_DIRECTION = (
        "(current(velocity)?direction|directioncurrentvelocity|cdir|str[øo]mretning)(direction)?"
    )
    CURRENT_U = "currentu|ucurr(ent)?|uo|utotal|eastwardcurrent(velocity)?"
    CURRENT_V = "currentv|vcurr(ent)?|vo|vtotal|northwardcurrent(velocity)?"


TIME_ROLES = (Role.STAMP, Role.YEAR, Role.MONTH, Role.DAY, Role.HOUR, Role.MINUTE)
DIRECTIONS = (Role.WAVE_DIRECTION, Role.PEAK_DIRECTION, Role.WIND_DIRECTION, Role.CURRENT_DIRECTION)
_WINDS = (Role.WIND_SPEED, Role.WIND_DIRECTION, Role.WIND_U, Role.WIND_V)
SPEEDS = (Role.WIND_SPEED, Role.WIND_U, Role.WIND_V, Role.CURRENT_SPEED, Role.CURRENT_U, Role.CURRENT_V)
_UNITS = (
    dict.fromkeys((Role.HS, Role.WIND_SEA_HS, Role.SWELL_HS), unit_names.METRES)
    | {role: unit_names.SECONDS for role in Role if role.name.endswith("PERIOD")}
    | dict.fromkeys(DIRECTIONS, unit_names.DEGREES)
    | dict.fromkeys(SPEEDS, unit_names.SPEEDS)
)
WEATHER_ROLES = tuple(_UNITS)
_ANY_UNIT = "|".join([*unit_names.METRES, *unit_names.SECONDS, *unit_names.DEGREES, *unit_names.SPEEDS])
# These letters mean wind only with a height, as in W10, D10 and u100.
_WIND_LETTERS = {"w": Role.WIND_SPEED, "d": Role.WIND_DIRECTION, "u": Role.WIND_U, "v": Role.WIND_V}
_IDLE = re.compile(
    r"\b(\d+ ?(hours?|h|min|minutes?)|sea surface|above (sea level|ground)|(?<=period )from"
    r"|of|the|at|and|og|in|mean|average|avg|total|component|ocean|true|coming|going|middel|midlere)\b"
)
_ZONE_WORDS = r"[(\[].*|\b(utc|gmt|z|iso|unix|epoch|local|lokal|cest|cet|lt)\b.*"
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")


class Column(NamedTuple):
    """A heading as understood."""

    place: int
    """Counted from 0."""
    heading: str
    role: Role | None
    unit: str = ""
    height_m: float | None = None
    sense: Sense | None = None
    """Whether the file says that a direction is where the flow comes from or goes to."""

    @property
    def scale(self) -> float | None:
        """What brings it to metres, seconds or degrees; None for a unit that does not fit."""
        return unit_names.factor(self.unit, _UNITS.get(self.role, {}) if self.role else {})


def read_headings(cells: list[str]) -> list[Column]:
    """The columns of a row that may be the header."""
    columns = [_column(place, cell.lstrip("#% ")) for place, cell in enumerate(cells)]
    months = [column for column in columns if column.role is Role.MONTH]
    if len(months) == 2:  # as in YY MM DD hh mm
        columns[months[1].place] = months[1]._replace(role=Role.MINUTE)
    if columns and not columns[0].heading and not any(column.role in TIME_ROLES for column in columns):
        columns[0] = columns[0]._replace(role=Role.STAMP)  # as pandas writes its index
    return columns


def sense_of(text: str) -> Sense | None:
    """Whether a description of a direction says from or to."""
    words = re.sub(r"[\W_]+", " ", text.lower())
    found = re.search(r"\b(from|fra)\b|\b(to(?= direction| dir| deg| ?$)|going to|towards?|mot)\b", words)
    return found and ("from" if found[1] else "to")


def _column(place: int, heading: str) -> Column:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading[:200].replace("º", "°"))
    text = unicodedata.normalize("NFKC", text).lower().replace("_", " ").replace("−", "-")
    bare = re.sub(r"\W|\b(and|og)\b", "", re.sub(_ZONE_WORDS, "", text) or text.replace("utc", "time"))
    for axis in (*TIME_ROLES, Role.LAT, Role.LON):
        if re.fullmatch(f"({axis.value}){'{1,3}' * (axis is Role.STAMP)}", bare):
            return Column(place, heading, axis)
    text = re.sub(r"\bh s\b", "hs", re.sub(r"\b(c?m) s\W*-1", r"\1/s", text))
    text = re.sub(r"(°|\bdeg(rees?)?)\W+(?=(coming |going )?(from|to|towards?)\b)", "", text)
    bracketed = _BRACKETS.findall(text)
    unit = next((found for found in bracketed if re.fullmatch(_ANY_UNIT, unit_names.plain_unit(found))), "")
    text = _BRACKETS.sub(lambda found: " " if found[1] == unit else found[0], text)
    text = re.sub(r"\b(\d+) m\b(?!/)", r"\1m", text)  # a height, not a unit
    if not unit and (last := re.search(rf"[ ,/]+(?P<unit>{_ANY_UNIT}) *$", text)):
        text, unit = text[: last.start()], last["unit"]
    words = re.sub(r"[^\w.]+|\.(?!\d)", " ", text).replace("sea water", "current")
    words = re.sub(r"\b(from|to|towards?|fra|mot|dir)\b", "direction", _IDLE.sub("", words))
    name = re.sub("(direction)+", "direction", words.replace(" ", ""))
    role, height_m = _role(name)
    return Column(place, heading, role, unit, height_m, sense_of(text) if role in DIRECTIONS else None)


def _role(name: str) -> tuple[Role | None, float | None]:
    def among(roles: tuple[Role, ...], name: str) -> Role | None:
        # A name may be said twice, as in "Significant wave height (Hs)".
        return next((role for role in roles if re.fullmatch(f"({role.value}){{1,2}}", name)), None)

    if role := among(WEATHER_ROLES, name):
        return role, None
    if (height := re.search(r"(\d+(?:\.\d+)?)(met(er|re)s?|m)?", name)) and 2 <= float(height[1]) <= 300:
        name = name[: height.start()] + name[height.end() :]
        return _WIND_LETTERS.get(name) or among(_WINDS, name), float(height[1])
    return None, None
