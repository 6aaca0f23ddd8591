"""A fleet's plan in words and tables of text, alike on the page and in the terminal."""

from zoneinfo import ZoneInfo

from routing.clock import day_and_time
from routing.exchange.summary import amount, route_words
from routing.fleet.result import FleetResult

Rows = list[tuple[str, ...]]
"""The headings come first."""
_ENDINGS = {
    "no_gain": "It ended when further rounds gained nothing.",
    "time_limit": "It ended at its time limit.",
    "stopped": "It was stopped.",
}


def sentence(result: FleetResult) -> str:
    """The answer: how many vessels, how many stops, and back when."""
    best, zone = result.best, ZoneInfo(result.settings.timezone)
    if not best.voyages:
        return f"Keep every vessel at {result.sites[0].name}: no stop is worth a voyage, or can be served."
    served, used, vessels = (
        sum(len(voyage.order) for voyage in best.voyages),
        len(best.voyages),
        len(result.vessels),
    )
    sent = (
        best.voyages[0].vessel
        if used == 1
        else f"{used} of {vessels} vessels"
        if used < vessels
        else f"all {used} vessels"
    )
    postponed = f" and postpone {len(best.skipped)}" * bool(best.skipped)
    arrival = f"reaches {result.sites[-1].name}" if result.sites[-1].role == "end" else "is back"
    last = day_and_time(max(voyage.arrive for voyage in best.voyages), zone)
    stops, who = f"{served} stop{'s' * (served != 1)}", "The last" if used > 1 else "It"
    return f"Send {sent} to serve {stops}{postponed}. {who} {arrival} {last}."


def totals(result: FleetResult) -> str:
    """What it all costs and burns."""
    best, settings, postponing = (
        result.best,
        result.settings,
        sum(stop.skip_cost for stop in result.postponed),
    )
    share = f", of which {amount(postponing, 'cost', settings)} is for postponing" * bool(postponing)
    return (
        f"It costs {amount(best.cost, 'cost', settings)}{share}, and burns "
        f"{amount(best.fuel_t, 'fuel', settings)} of fuel, which gives "
        f"{amount(best.co2_t, 'co2', settings)} of CO₂."
    )


def vessel_table(result: FleetResult) -> Rows:
    """A row for each vessel, also for one that stays."""
    voyages, zone = (
        {voyage.vessel: voyage for voyage in result.best.voyages},
        ZoneInfo(result.settings.timezone),
    )
    rows: Rows = [("Vessel", "Stops", "Leave", "Back", "Distance", "Most on deck", "Fuel", "Cost")]
    for vessel in result.vessels:
        if (voyage := voyages.get(vessel.name)) is None:
            rows.append((vessel.name, "stays in port", *[""] * 6))
            continue
        rows.append(
            (
                vessel.name,
                route_words(voyage),
                day_and_time(voyage.depart, zone),
                day_and_time(voyage.arrive, zone),
                amount(voyage.distance_nm, "distance", result.settings),
                f"{max(voyage.deck_load_m2):,.0f} of {vessel.deck_m2:,.0f} m²",
                amount(voyage.fuel_t, "fuel", result.settings),
                amount(voyage.cost, "cost", result.settings),
            )
        )
    return rows


def search_words(result: FleetResult) -> str:
    """How far the search went."""
    search = result.search
    return (
        f"The search priced {search.voyages_tried:,} voyages in {search.rounds} "
        f"round{'s' * (search.rounds != 1)}. {_ENDINGS[search.ended_by]} A better plan may exist."
    )
