"""The form of each kind of scenario."""

from dataclasses import replace
from typing import Any

from components.editor.fields import Field, Form, Rows, Section
from routing.exchange.summary import OBJECTIVE_NAMES, SPEED_MODE_NAMES, WEATHER_MODEL_NAMES


def _choice(key: str, label: str, options: dict[Any, str], is_wide: bool = False) -> Field:
    """The first option is the default."""
    return Field(key, label, "choice", next(iter(options)), options, is_wide=is_wide)


def _place(prefix: str, label: str, default: str = "") -> tuple[Field, ...]:
    return (
        Field(f"{prefix}name", label, "text", default, is_wide=True),
        Field(f"{prefix}lat", "Latitude", "degrees"),
        Field(f"{prefix}lon", "Longitude", "degrees"),
    )


_TIMES = (
    Field("depart", "Departure", "time", "At the forecast's start", is_wide=True),
    Field("depart_latest", "Latest departure", "time", "No later", is_wide=True),
)
_ARRIVE_BY = Field("arrive_by", "Arrive by", "time", "No deadline", is_wide=True)
_VESSEL = Field("vessel", "Vessel", "choice", listed="vessels", is_wide=True)
_SPEED = Field("speed_kn", "Set speed, kn", default="Service")
_OBJECTIVE = _choice("objective", "Objective", OBJECTIVE_NAMES)
_SPEED_MODE = _choice("speed_mode", "Speeds", SPEED_MODE_NAMES, is_wide=True)
_PRICES = Section(
    "Prices",
    (
        Field("prices.fuel_per_t", "Fuel, per t", default="600"),
        Field("prices.charter_per_day", "Charter, per day", default="20000"),
        Field("prices.co2_per_t", "CO₂, per t", default="0"),
        Field("prices.currency", "Currency", "text", "USD"),
    ),
)
_GENERAL = (
    Field("name", "Name", "text", is_wide=True),
    Field("timezone", "Local time zone", "text", "UTC", listed="zones", is_wide=True),
    Field("forecast_overrun_h", "Past the forecast, h", default="24"),
    Field("step_min", "Time step, min", default="15"),
    _choice("weather_model", "Weather model", WEATHER_MODEL_NAMES, is_wide=True),
    _choice("risk", "Rank an ensemble by", {"mean": "Its mean", "p90": "Its P90: a bad day"}, is_wide=True),
)
STOPS = Rows(
    "stops",
    "stop",
    (
        *_place("", "Name"),
        Field("service_h", "Service, h", default="4"),
        Field("open", "Open, local time", "hours", "Always"),
        Field("hs_limit_m", "Wave limit, m", default="4"),
        Field("wind_limit_kn", "Wind limit, kn", default="None"),
        Field("window.0", "Start no sooner than", "time", "Any time", is_wide=True),
        Field("window.1", "Start no later than", "time", "Any time", is_wide=True),
        Field("deliver_m2", "Deliver, m²", default="0"),
        Field("pickup_m2", "Pick up, m²", default="0"),
        Field("skip_cost", "May be left out at a cost of", default="Must be served", is_wide=True),
        Field("after", "Only after these stops", "names", "A name on each line", is_wide=True),
    ),
    brief={"service_h": " h", "open": ""},
    are_stops=True,
)
_ENDS = Section(
    "Base and end",
    (
        *_place("base.", "Base"),
        Field("base.fairway", "Its fairway", "points", "None. A position on each line", is_wide=True),
        *_place("end.", "End", "Back at the base"),
        Field("end.fairway", "Its fairway", "points", "None. A position on each line", is_wide=True),
    ),
)
_SUPPLY_DETAILS = (
    Field("service_slowdown", "High seas slow the service", "flag", is_wide=True),
    Field(
        "distances_nm", "Distances, nm, the base first", "matrix", "By sea. A row on each line", is_wide=True
    ),
)
_ORDER = _choice("order", "Order", {"free": "The best", "fixed": "As listed"}, is_wide=True)
_VESSELS = Rows(
    "vessels",
    "vessel",
    (
        Field("name", "Name", "text", is_wide=True),
        replace(_VESSEL, label="Model"),
        Field("charter_per_day", "Charter, per day", default="As under Prices", is_wide=True),
        Field("depart", "Free from", "time", "The fleet's departure", is_wide=True),
        Field("arrive_by", "Back by", "time", "The fleet's deadline", is_wide=True),
    ),
    brief={"vessel": ""},
)
_LOCK = Field("vessel", "Locked to", "choice", listed="fleet", is_wide=True)
_FLEET = (
    Section("Vessels", rows=_VESSELS, is_open=True),
    Section("Voyages", (*_TIMES, _ARRIVE_BY, _OBJECTIVE, _SPEED, _SPEED_MODE), is_open=True),
    Section(
        "Stops",
        (_ORDER,),
        replace(STOPS, fields=(*STOPS.fields, _LOCK), brief={"service_h": " h", "vessel": ""}),
    ),
    _ENDS,
    _PRICES,
    Section(
        "Search", (Field("time_limit_s", "Time limit, s", default="10"), Field("seed", "Seed", default="0"))
    ),
    Section("More", (*_GENERAL, *_SUPPLY_DETAILS)),
)
_VIA = Rows("via", "via point", _place("", "Name", "Its position"), brief={"lat": "", "lon": ""})
ZONES = Rows(
    "zones",
    "zone",
    (
        Field("name", "Name", "text", is_wide=True),
        Field("cost_factor", "Cost factor: 1.2 is 20% dearer", default="None: it is forbidden", is_wide=True),
        Field("polygon", "Corners", "outline", "A position on each line", is_wide=True),
    ),
    brief={"cost_factor": " × cost"},
    implied=("forbid", "cost_factor"),
)
_WEATHER_LIMITS = Rows(
    "weather_limits",
    "limit by heading",
    (
        Field("hs_m", "Waves Hs, m", default="None"),
        Field("wind_kn", "Wind, kn", default="None"),
        Field("from_deg", "From, ° off the bow", default="0"),
        Field("to_deg", "To, ° off the bow", default="180"),
        Field("cost_factor", "Cost factor beyond it", default="None: it is never passed", is_wide=True),
    ),
    brief={"hs_m": " m", "wind_kn": " kn"},
)
_CYCLONES = Rows(
    "cyclones", "cyclone", (Field("lines", "Its ATCF lines", "deck", is_wide=True),), bare="lines"
)
_METHODS = {
    "auto": "The best of all",
    "isochrone": "Isochrones: least time",
    "refine": "Refined graph: least cost",
    "lattice": "Lattice: capsize index",
}
_CYCLONE_RULES = {
    "auto": "As suits the track",
    "34_knot": "The 34-knot area",
    "1-2-3": "The 1-2-3 rule's area",
    "none": "Nothing: limits alone",
}
_PASSAGE = (
    Section(
        "From and to",
        (*_place("from.", "From", "Its position"), *_place("to.", "To", "Its position")),
        is_open=True,
    ),
    Section(
        "Voyage",
        (_VESSEL, *_TIMES, _ARRIVE_BY, _OBJECTIVE, _SPEED, _SPEED_MODE),
        is_open=True,
    ),
    Section("Via", rows=_VIA),
    Section(
        "A route to improve",
        (Field("route", "Its waypoints", "route", "None. A position on each line", is_wide=True),),
    ),
    Section("Zones", rows=ZONES),
    Section(
        "Limits",
        (
            Field("limits.hs_m", "Waves Hs, m", default="None"),
            Field("limits.wind_kn", "Wind, kn", default="None"),
            Field("limits.capsize_index", "Capsize index", default="None"),
            Field("limits.land_margin_nm", "Off land, nm", default="1, less in straits"),
            Field("limits.max_lat_deg", "Highest latitude, ° N or S", default="None", is_wide=True),
        ),
    ),
    Section("Limits by heading", rows=_WEATHER_LIMITS),
    Section(
        "Cyclones",
        (
            _choice("limits.cyclone_rule", "Keep out of", _CYCLONE_RULES, is_wide=True),
            Field("limits.cyclone_margin_nm", "With a margin of, nm", default="30", is_wide=True),
        ),
        _CYCLONES,
    ),
    Section(
        "Method",
        (
            _choice("method", "Search by", _METHODS, is_wide=True),
            Field("effort", "Effort", default="1"),
            Field("seed", "Seed", default="0"),
            Field("isochrone_step_h", "Between isochrones, h", default="By the distance", is_wide=True),
        ),
    ),
    Section(
        "Prices",
        (*_PRICES.fields, Field("prices.ship_and_cargo", "Ship and cargo", default="58700000", is_wide=True)),
    ),
    Section("More", _GENERAL),
)

FORMS = {
    "supply": Form(
        "/",
        "sample:dusavik-circuit.toml",
        (
            Section(
                "Voyage",
                (
                    *_TIMES,
                    _OBJECTIVE,
                    _SPEED,
                    _SPEED_MODE,
                ),
                is_open=True,
            ),
            Section("Stops", (_ORDER,), STOPS, is_open=True),
            Section("Vessel and deadline", (_VESSEL, _ARRIVE_BY)),
            _ENDS,
            _PRICES,
            Section("More", (*_GENERAL, *_SUPPLY_DETAILS)),
        ),
    ),
    "passage": Form("/passage", "sample:tokyo-los-angeles.toml", _PASSAGE),
    "fleet": Form("/fleet", "sample:mongstad-fleet.toml", _FLEET),
}
