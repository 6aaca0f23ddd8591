"""A passage as tables of text, alike on the page and in the terminal. Each has its headings first."""

from zoneinfo import ZoneInfo

from routing.clock import day_and_time
from routing.exchange.summary import OBJECTIVE_NAMES, amount
from routing.geo.position import format_position
from routing.passage.result import HAZARD_NAMES, PassageLeg, PassagePlan, PassageResult, RiskTrial, Source
from routing.units import S_PER_H

__all__ = [
    "HAZARD_NAMES",
    "SOURCE_NAMES",
    "cost_benefit_key",
    "cost_benefit_table",
    "leg_table",
    "method_table",
]

Rows = list[tuple[str, ...]]
SOURCE_NAMES: dict[Source, str] = {
    "shortest": "Shortest sea path",
    "given": "Given route",
    "isochrone": "Isochrones",
    "refine": "Refinement",
    "lattice": "Lattice",
}


def leg_table(plan: PassagePlan, result: PassageResult) -> Rows:
    """A row for each leg, with the waypoint that it leads to."""
    zone = ZoneInfo(result.settings.timezone)

    def row(leg: PassageLeg) -> tuple[str, ...]:
        hours = (leg.arrive - leg.depart).total_seconds() / S_PER_H
        met = [row for row in plan.track if leg.depart <= row.time < leg.arrive]
        return (
            leg.to,
            format_position(leg.lat, leg.lon),
            day_and_time(leg.arrive, zone),
            f"{round(met[0].course_deg) % 360:03}°" if met else "",
            f"{leg.distance_nm:,.1f} nm",
            f"{leg.distance_nm / hours:.1f} kn" if hours else "",
            f"{leg.target_kn[0]:.1f} kn" if leg.setting_kw is None else f"{leg.setting_kw:,.0f} kW",
            f"{max(row.hs_m for row in met):.1f} m" if met and plan.max_hs_m else "",
            f"{leg.fuel_t:,.1f} t",
        )

    headings = ("To", "Position", "Arrive", "Course", "Distance", "Speed", "Setting", "Highest Hs", "Fuel")
    return [headings, *map(row, plan.legs)]


def method_table(result: PassageResult) -> Rows:
    """Today's practice, the route that was given, and the best that each method found."""
    settings, zone = result.settings, ZoneInfo(result.settings.timezone)
    named = [("Baseline", result.baseline), ("Given route, as it is", result.given)]
    for plan in result.by_method:
        is_paced = plan.found_by in ("shortest", "given")
        named.append((SOURCE_NAMES[plan.found_by] + ", best speeds and departure" * is_paced, plan))
    plans = [(name, plan) for name, plan in named if plan]
    is_weighted = any(plan.score > plan.measure(settings.objective) * (1 + 1e-6) for _, plan in plans)
    weighted = [f"{OBJECTIVE_NAMES[settings.objective]}, weighted"] * is_weighted
    return [("Route", "Leave", "Distance", "Time", "Fuel", "Cost", "Highest Hs", *weighted)] + [
        (
            name,
            day_and_time(plan.depart, zone),
            *(amount(plan.measure(m), m, settings) for m in ("distance", "duration", "fuel", "cost")),
            f"{plan.max_hs_m:.1f} m",
            *[amount(plan.score, settings.objective, settings)] * is_weighted,
        )
        for name, plan in plans
    ]


def cost_benefit_table(result: PassageResult) -> Rows:
    """Wu et al.'s Table 3, with the least ratio marked; empty where no risk was weighed."""
    ratios = [trial.lg_ratio for trial in result.cost_benefit if trial.lg_ratio is not None]

    def row(trial: RiskTrial) -> tuple[str, ...]:
        rule = f"Index up to {trial.accepted_index:.2g} an hour" if trial.accepted_index else "Sector diagram"
        plan, ratio = trial.plan, trial.lg_ratio
        if plan is None:
            return (rule, f"{trial.speed_kn:g} kn", "no route", *[""] * 5)
        return (
            rule,
            f"{trial.speed_kn:g} kn",
            amount(plan.duration_h, "duration", result.settings),
            f"{plan.max_hs_m:.1f} m",
            f"{plan.max_wind_kn:.0f} kn",
            f"{plan.capsize_index:.1e}" if (plan.capsize_index or 0) >= 1e-12 else "< 1e-12",
            amount(plan.cost, "cost", result.settings),
            "" if ratio is None else f"{'least ' * (ratio == min(ratios))}{ratio:.3f}".replace("-", "−"),
        )

    headings = ("Rule", "Speed", "Time", "Highest Hs", "Highest wind", "Voyage index", "Cost", "lg Ra")
    return [headings, *map(row, result.cost_benefit)] if result.cost_benefit else []


def cost_benefit_key(result: PassageResult) -> str:
    """How to read that table."""
    value = amount(result.ship_and_cargo, "cost", result.settings)
    return (
        f"Ra is the cost over the value of ship and cargo, {value}, times one less the voyage's capsize "
        "index; less is better (Wu et al. 2014). The index ranks routes, and is no "
        "probability. Speeds are those of calm water."
    )
