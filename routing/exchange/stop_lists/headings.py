"""What the columns of an installation list hold, by their English or Norwegian headings."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

AXES = ("lat", "lon")
PARTS = ("degrees", "minutes", "seconds", "side")


def _by_word(meanings: dict[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, words in meanings.items() for word in words.split()}


# Headings are compared in small letters, without spaces, marks, accents, units and fillers.
NAMES = (
    "name navn namn installationname facilityname platformname stopname rigname unitname sitename "
    "installasjonsnavn innretningsnavn plattformnavn navninstallasjon navninnretning nameinstallation",
    "installation installasjon facility innretning platform plattform stop stopp rig rigg installations "
    "installasjoner",
    "site unit enhet waypoint waypointname destination title label locationname stedsnavn",
    "field fieldname felt feltnavn",
)
"""The better a heading says which installation a row is, the earlier it stands."""
_KEYS = _by_word(
    {
        "name": " ".join(NAMES),
        "place": "location lokasjon place sted",  # a name or a position
        "lat": "lat latitude breddegrad breddegrader bredde nordligbredde northing y ycoord",
        "lon": "lon long lng longitude lengdegrad lengdegrader lengde ostliglengde easting x xcoord",
        "position": "position posisjon pos coordinates coordinate coords koordinater koordinat gps wkt "
        "geometry geometri geom thegeom pointgeometrywkt wktgeom latlon latlong latlng "
        "latitudelongitude breddelengde breddegradlengdegrad",
        "lon_lat": "lonlat longlat lnglat longitudelatitude lengdebredde lengdegradbreddegrad",
        "datum": "datum geodeticdatum geodetiskdatum kartdatum crs epsg srid koordinatsystem",
        "service_h": "service servicetime serviceduration duration laytime liggetid servicetid "
        "betjeningstid varighet lossetid",
        "open": "open opening openingtimes apningstid apningstider apent apen",
        "opens": "opens openfrom apner apenfra apentfra",
        "closes": "closes close opento openuntil stenger apentil apenttil",
        "hs_limit_m": "hs hslimit maxhs hsmax makshs hsmaks hsgrense wavelimit waveheightlimit maxwaveheight "
        "bolgegrense maksbolgehoyde cranelimit krangrense",
        "wind_limit_kn": "windlimit maxwind windmax maxwindspeed vindgrense maksvind",
        "window": "window timewindow vindu tidsvindu",
        "earliest": "earliest windowstart tidligst",
        "latest": "latest windowend senest",
        "after": "after etter",
        "skip_cost": "skipcost skippenalty utelatelseskostnad",
        "deliver_m2": "deliver delivery deliveries outbound levering leveranse utlast",
        "pickup_m2": "pickup backload return henting retur returlast",
        "surface": "surface surfacefacility overflate overflateinnretning",
        "phase": "phase fase",
    }
)
_AREA_UNITS = {"m2": 1.0, "sqm": 1.0, "kvm": 1.0}
UNITS = {
    "service_h": dict.fromkeys(["h", "hr", "hrs", "hour", "hours", "t", "time", "timer"], 1.0)
    | dict.fromkeys(["min", "mins", "minutes", "minutter"], 1 / 60),
    "hs_limit_m": dict.fromkeys(["m", "meter", "meters", "metres"], 1.0) | {"ft": 0.3048, "feet": 0.3048},
    "wind_limit_kn": dict.fromkeys(["kn", "kt", "kts", "knots", "knop"], 1.0) | {"ms": 3600 / 1852},
    "skip_cost": dict.fromkeys(["usd", "nok", "kr", "eur", "gbp"], 1.0),
    "deliver_m2": _AREA_UNITS,
    "pickup_m2": _AREA_UNITS,
}
"""The keys that are numbers, with what one of each unit is in the key's own."""
_PARTS = _by_word(
    {
        "degrees": "deg degree degrees grad grader d",
        "minutes": "min mins minute minutes minutt minutter m",
        "seconds": "sec secs second seconds sek sekund sekunder s",
        "side": "code kode hemisphere hem dir direction side retning halvkule ns ew ov",
    }
)
_SIDES = _by_word({"N": "n north nord", "S": "south sor syd", "E": "e east o ost", "W": "w west v vest"})
_FILLERS = {
    "fcl",
    "in",
    "i",
    "of",
    "pa",
    "and",
    "og",
    "dd",
    "ddd",
    "mm",
    "mmm",
    "ss",
    "dms",
    "ddm",
    "dm",
    "dmm",
}
_FILLERS |= {"dec", "decimal", "desimal", "desimalgrader", "hh"}
_DATUM = re.compile(
    r"(?<![a-z])(?:(ed[ _-]?(?:19)?50|european datum 1950)|wgs[ _-]?(?:19)?84|(?:etrs|euref) ?89)", re.I
)
_CODES = {"4230": "ED50", "4326": "WGS84", "4258": "WGS84", "4979": "WGS84", "CRS84": "WGS84"}


class Column(NamedTuple):
    """A column and what its heading says. `key` is empty for one that is not understood."""

    number: int
    heading: str
    key: str = ""
    detail: str = ""
    """A number's unit, a name's wording, or one of PARTS."""
    side: str = ""
    """The hemisphere, as in `Longitude (W)`."""


def datums_in(text: str) -> set[str]:
    """Which of ED50 and WGS84 a text names. ETRS89 is within a metre of WGS84."""
    if code := re.fullmatch(r"(?:.*(?:EPSG|OGC|SRID).*[:=/ ])?(\d{4}|CRS84)", text[:200].upper()):
        return {_CODES[code[1]]} if code[1] in _CODES else set()
    return {"ED50" if found[1] else "WGS84" for found in _DATUM.finditer(text)}


def read_headings(row: Sequence[str]) -> list[Column]:
    """A column for each cell. A bare `Min` or `Sec` belongs to the latitude or longitude before it."""
    columns: list[Column] = []
    for number, heading in enumerate(row):
        words = _words(heading)
        column = Column(number, " ".join(heading.split()), *_meaning(words))
        if columns and columns[-1].key in AXES and len(words) == 1 and not column.key and words[0] in _PARTS:
            column = column._replace(key=columns[-1].key, detail=_PARTS[words[0]])
        columns.append(column)
    return columns


def joined(upper: Sequence[str], lower: Sequence[str]) -> list[str] | None:
    """One row of headings from two, if the lower holds only units, or parts of what is above it."""
    known = {*_PARTS, *_SIDES, *(unit for units in UNITS.values() for unit in units)}
    if (
        not lower
        or not all({*words} <= known or _meaning(words)[0] in AXES for words in map(_words, lower))
        or any(re.match(r"\W*\d", cell) for cell in lower)
    ):
        return None
    headings, above = [], ""
    for number in range(max(len(upper), len(lower))):
        top, bottom = ("".join(row[number : number + 1]) for row in (upper, lower))
        above = top or (above if bottom else "")  # a merged cell has its text in its first column
        headings.append(f"{above} {bottom}".strip())
    return headings


def _words(heading: str) -> list[str]:
    text = _DATUM.sub(" ", heading[:100]).replace("º", "°")
    text = re.sub(r"(?<=[a-zæøå])(?=[A-ZÆØÅ])", " ", text).casefold().replace("ø", "o")
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    text = re.sub(r"\b(m/s|n/s|e/w|o/v)\b", lambda found: found[0].replace("/", ""), text)
    text = re.sub(r"^(?:fcl)?(?:(ns|ew|lat|lon)(?=(?:deg|min|sec|code)$))?", r"\1 ", text)  # as in fclnsdeg
    marks = "".join(re.findall("[°'′’\"”]", text))
    words = [word for word in dict.fromkeys(re.findall(r"[^\W_]+", text)) if word not in _FILLERS]
    return words + {"°": ["deg"], "'": ["min"], "′": ["min"], "’": ["min"]}.get(
        marks, ["sec"] if marks in ('"', "”", "''", "′′") else []
    )


def _meaning(words: list[str]) -> tuple[str, str, str]:
    """A heading's key, detail and side."""
    whole = "".join(words)
    if whole in _KEYS:
        return _KEYS[whole], whole if _KEYS[whole] == "name" else "", ""
    for key, units in (*UNITS.items(), ("open", UNITS["service_h"])):
        if words and words[-1] in units and _KEYS.get("".join(words[:-1])) == key:
            return key, words[-1], ""
    rest = [word for word in words if word not in _PARTS and word not in _SIDES]
    keys = {_KEYS.get(word, "") for word in rest}
    if (both := _KEYS.get("".join(word for word in rest if _KEYS.get(word) != "position"))) in (
        "position",
        "lon_lat",
    ):
        return both, "", ""
    parts = [_PARTS[word] for word in words if word in _PARTS]
    side = next((_SIDES[word] for word in words if word in _SIDES), "")
    axes = (keys - {"position"}) or {
        "lat" if word == "ns" or _SIDES.get(word) in ("N", "S") else "lon"
        for word in words
        if word in _SIDES or word in ("ns", "ew", "ov")
    }
    if not axes and keys:
        return "position", "", ""
    if len(axes) != 1 or not axes <= {*AXES}:
        return "", "", ""
    if "s" in words and "lat" in axes and "minutes" not in parts:
        side = "S"  # or seconds, if it proves to follow degrees and minutes
    if len(parts) > 1 and "side" in parts:  # NS names the axis in `NS degrees`
        parts.remove("side")
    return axes.pop(), parts[0] if len(parts) == 1 else "", side
