"""What a log's column says of the vessel. Weather columns are named as in a point forecast."""

import re
import unicodedata
from enum import Enum
from typing import NamedTuple

from routing.units import M_PER_NM, MS_PER_KN

FUEL_KG_L = 0.85
"""Marine gas oil."""
_MASSES_KG = {"kgs?": 1.0, "m?t|(metric)?ton(ne)?s?": 1000.0}
_VOLUMES_KG = {"l|ltrs?|lit(er|re)s?": FUEL_KG_L, "m3|cbm": 1000 * FUEL_KG_L}
_AMOUNTS_KG = _MASSES_KG | _VOLUMES_KG
_SPANS_H = {"h|hrs?|hours?": 1.0, "d|days?|24h(rs?)?": 24.0, "mins?|minutes?": 1 / 60}
_RATES_KG_H = {
    f"({amount})(/|per|p)?({span})": kg / hours
    for amount, kg in _AMOUNTS_KG.items()
    for span, hours in _SPANS_H.items()
}
_SPEEDS_KN = {"kn|kts?|knots?": 1.0, "m/?s": 1 / MS_PER_KN, "km/?h|kph": 1000 / M_PER_NM}
_POWERS_KW = {"kw": 1.0, "mw": 1000.0, "b?hp": 0.7457}
_DEGREES = {"(°|deg|degrees?)(t|true)?": 1.0}
_FUEL = "(fuel(oil)?|fo|mgo|mdo|diesel)"
_USE = "(consumption|consumed|cons|used?|usage|burnt?|burned|rate|flow)"
_WAVE = "(waves?|seas?)"
_IDLE = re.compile(r"\b(the|of|in|avg|average|mean|true|vessel|ships?|logged|measured)\b")


class Kind(Enum):
    """The names that a column goes by, less spaces and idle words."""

    VOYAGE = "(voyage|voy|trip)(no|nr|number|id|name)?"
    ACTIVITY = "(operating|operational|operation|nav|navigation)?(activity|mode|status|state)|operation|phase"
    STOPPED = "(hours|time)?(on|at)?(dp|port|standby|anchor)(hours|time)?"
    WATER_SPEED = "stw|speedthr(ough|u)water|(log|water)speed"
    SPEED = "speed|spd"
    GROUND_SPEED = "sog|speedoverground|(ground|gps)speed|speedmadegood"
    DISTANCE = "(sailed|log)?(distance|dist|miles)(sailed|run|steamed|travell?ed)?"
    HOURS = (
        "(sailing|steaming|transit)?(hours|hrs|duration)(sailed|steamed|underway|run|atsea)?"
        "|(sailing|steaming|transit|elapsed)time|time(underway|atsea)"
    )
    FUEL = f"(total)?({_FUEL}{_USE}{{0,2}}|consumption(rate)?|foc)(total)?"
    TOTAL_POWER = "total(engine|generator)?(power|load)|(generator|genset|generated)(power|load)|powertotal"
    PROPULSION_POWER = "(total)?propulsion(power|load)?"
    SHAFT_POWER = "(total)?(shaft|delivered)power"
    SOME_POWER = "(main)?(engine|me|brake)?power"
    COURSE = "course(overground)?|cog|heading|hdg"
    OFF_BOW = (
        f"rel(ative)?{_WAVE}?(heading|direction|dir|angle)|{_WAVE}(heading|direction|dir|angle)rel(ative)?"
        f"|encounterangle|angleencounter|{_WAVE}(angle)?offbow|headingto{_WAVE}"
    )
    BEAUFORT = "(wind(force|speed)?)?(beaufort|bft?)(force|scale)?|windforce"


_UNITS: dict[Kind, dict[str, float]] = {
    **dict.fromkeys((Kind.WATER_SPEED, Kind.SPEED, Kind.GROUND_SPEED), _SPEEDS_KN),
    **dict.fromkeys((Kind.TOTAL_POWER, Kind.PROPULSION_POWER, Kind.SHAFT_POWER, Kind.SOME_POWER), _POWERS_KW),
    **dict.fromkeys((Kind.COURSE, Kind.OFF_BOW), _DEGREES),
    **dict.fromkeys((Kind.HOURS, Kind.STOPPED), _SPANS_H | {"hh?mm": 1.0}),
    Kind.DISTANCE: {"nmi?|nauticalmiles": 1.0, "km": 1000 / M_PER_NM},
    Kind.FUEL: _AMOUNTS_KG | _RATES_KG_H,
}


class Heading(NamedTuple):
    """A heading as understood."""

    kind: Kind
    unit: str

    @property
    def scale(self) -> float | None:
        """What brings it to knots, miles, hours, kg, kg/h or kW; None without a unit that fits."""
        units = _UNITS.get(self.kind, {})
        return next((scale for names, scale in units.items() if re.fullmatch(names, self.unit)), None)

    @property
    def is_rate(self) -> bool:
        """Whether fuel is given per hour or day."""
        return any(re.fullmatch(names, self.unit) for names in _RATES_KG_H)

    @property
    def is_volume(self) -> bool:
        """Whether fuel needs a density."""
        return any(re.match(names, self.unit) for names in _VOLUMES_KG)


def read_heading(heading: str) -> Heading | None:
    """A name and then perhaps a unit. A unit that is not known counts only in brackets."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading[:200].replace("º", "°"))
    text = unicodedata.normalize("NFKC", text).lower()
    for end in [len(text), *(gap.start() for gap in re.finditer(r"[\W_]+", text))]:
        name = _IDLE.sub("", re.sub(r"[\W_]+", " ", text[:end])).replace(" ", "")
        unit = re.sub(r"[^\w/°%]|_", "", _IDLE.sub("", text[end:])).strip("/")
        if name == "time" and Heading(Kind.HOURS, unit).scale and "mm" not in unit:
            return Heading(Kind.HOURS, unit)
        if kind := next((kind for kind in Kind if re.fullmatch(kind.value, name)), None):
            found = Heading(kind, unit)
            is_bracketed = kind is not Kind.STOPPED and text[end:].lstrip().startswith(("(", "["))
            if not unit or found.scale or is_bracketed:
                return found
    return None
