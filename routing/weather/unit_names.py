"""How files spell units: a pattern for each, and its factor to metres, seconds or degrees."""

import math
import re
import unicodedata

from routing.units import MS_PER_KN

METRES = {"m|met(er|re)s?": 1.0, "cm|centimet(er|re)s?": 0.01, "ft|feet": 0.3048}
KILOMETRES = {"km|kilomet(er|re)s?": 1e3, "100km": 1e5}
SECONDS = {"s|secs?|seconds?|sek": 1.0}
HERTZ = {"hz|s-1|1/s": 1.0}
DEGREES = {"(°|deg|degrees?|grader)(t|true|n|north|east)?": 1.0, "rad|radians?": math.degrees(1)}
SPEEDS = {
    "m/s(ec)?|ms(-1)?|mps|met(er|re)s?((/|per)second|second-1)": 1.0,
    "cm/s|cms(-1)?": 0.01,
    "km/[ht]|kmh(-1)?|kph": 1 / 3.6,
    "kn|kts?|knots?|knop": MS_PER_KN,
    "mph|mp/h": 0.44704,
}


def plain_unit(text: str) -> str:
    """As the patterns have it: `m s**-1` is `ms-1`."""
    return re.sub(r"[ *^_.()\[\]]", "", unicodedata.normalize("NFKC", text.replace("º", "°")).lower())


def factor(text: str, units: dict[str, float]) -> float | None:
    """1 where no unit is stated, and None for one that is not among `units`."""
    if not text.strip():
        return 1.0
    unit = plain_unit(text)
    return next((scale for names, scale in units.items() if re.fullmatch(names, unit)), None)
