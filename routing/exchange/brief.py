"""The voyage brief: one HTML file that needs nothing else, laid out for A4."""

from importlib.resources import files
from zoneinfo import ZoneInfo

from routing.clock import day_and_time, stamp
from routing.exchange import schedule, summary
from routing.exchange.brief_map import BriefMap
from routing.exchange.plain_text import plain
from routing.exchange.voyage import AUTHOR, NOTICE, Voyage
from routing.exchange.waypoints import Waypoint


def brief(voyage: Voyage) -> bytes:
    """The answer, its figures and warnings, the map, the schedule and the waypoints."""
    import jinja2  # here, so that other commands start without it

    result, plan, settings = voyage.result, voyage.plan, voyage.result.settings
    zone = ZoneInfo(settings.timezone)
    columns = zip(schedule.HEADINGS, *schedule.schedule_rows(plan, result), strict=True)
    legs = list(
        zip(*(column for column in columns if plan.stops or not plan.legs or any(column[1:])), strict=True)
    )
    pages = jinja2.Environment(
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: plain(value) if type(value) is str else value,  # markup is a subclass
    )
    template = pages.from_string((files("routing.exchange") / "brief.html").read_text(encoding="utf-8"))
    return template.render(
        voyage=voyage,
        settings=settings,
        author=AUTHOR,
        notice=NOTICE,
        departure=stamp(plan.depart, zone),
        sentence=summary.sentence(plan, result),
        figures=[
            (summary.OBJECTIVE_NAMES[measure], summary.amount(plan.measure(measure), measure, settings))
            for measure in summary.shown_measures(settings)
        ],
        map=BriefMap(voyage),
        legs=legs[1:],
        leg_headings=legs[0],
        leg_text_columns=schedule.TEXT_COLUMNS - (not plan.stops),
        waypoints=[_waypoint_row(point, zone) for point in voyage.waypoints],
        basis=_basis(voyage, zone),
    ).encode()


def _waypoint_row(point: Waypoint, zone: ZoneInfo) -> tuple[str, ...]:
    leg = (
        f"{round(point.course_deg or 0) % 360:03}°",
        f"{point.distance_nm or 0:.1f} nm",
        f"{point.speed_kn or 0:.1f} kn",
    )
    return (
        point.name,
        _degrees_and_minutes(point.lat, "NS", 2),
        _degrees_and_minutes(point.lon, "EW", 3),
        day_and_time(point.arrive, zone) if point.arrive else "",
        day_and_time(point.leave, zone) if point.leave and point.leave != point.arrive else "",
        *(leg if point.distance_nm else ("", "", "")),
    )


def _degrees_and_minutes(degrees: float, sides: str, digits: int) -> str:
    whole, thousandths = divmod(round(abs(degrees) * 60_000), 60_000)
    return f"{whole:0{digits}}°{thousandths / 1000:06.3f}′{sides[degrees < 0]}"


def _basis(voyage: Voyage, zone: ZoneInfo) -> dict[str, str]:
    """What the plan rests on."""
    plan, settings, forecast = voyage.plan, voyage.result.settings, voyage.result.forecast
    facts = {"Forecast": voyage.weather}
    if forecast:
        beyond = f"; the plan runs {plan.beyond_forecast_h:.1f} h past that" * (
            plan.beyond_forecast_h >= 0.05
        )
        facts["Valid"] = f"{stamp(forecast.start, zone)} to {stamp(forecast.end, zone)}{beyond}"
    if odds := plan.ensemble:
        facts["Ensemble"] = (
            f"Succeeds in {round(odds.success_share * odds.members)} of {odds.members} members, and takes "
            f"{odds.duration_h.p10:.1f} to {odds.duration_h.p90:.1f} h (P10 to P90). The schedule is the "
            "control member's."
        )
    facts["Objective"] = summary.OBJECTIVE_NAMES[settings.objective]
    facts["Model"] = (
        f"{summary.SPEED_MODE_NAMES[plan.speed_mode]} · {summary.WEATHER_MODEL_NAMES[settings.weather_model]}"
    )
    return facts
