"""The form of each kind of scenario."""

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
                    _choice("speed_mode", "Speeds", SPEED_MODE_NAMES, is_wide=True),
                ),
                is_open=True,
            ),
            Section(
                "Stops",
                (_choice("order", "Order", {"free": "The best", "fixed": "As listed"}, is_wide=True),),
                STOPS,
                is_open=True,
            ),
            Section("Vessel and deadline", (_VESSEL, _ARRIVE_BY)),
            _ENDS,
            _PRICES,
            Section("More", (*_GENERAL, *_SUPPLY_DETAILS)),
        ),
    ),
}
