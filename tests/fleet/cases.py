"""Small fleets in the open North Sea."""

from routing.scenario_files import build_scenario
from tests.supply.cases import BASE, drawn_scenario
from tests.weather.made import at


def vessel(name, **keys):
    return {"name": name, "vessel": "psv-93"} | keys


def fleet(*stops, vessels=("One", "Two"), **keys):
    members = [vessel(each) if isinstance(each, str) else each for each in vessels]
    tables = {"format": 1, "kind": "fleet", "depart": at(0), "base": BASE, "time_limit_s": 600}
    return build_scenario(tables | {"vessels": members, "stops": list(stops)} | keys, "case.toml")


def drawn_fleet(seed, count, **keys):
    """A random mix of every constraint, too much cargo for one deck, and a dear vessel that leaves later."""
    stops = [stop.model_dump(exclude_defaults=True) for stop in drawn_scenario(seed, count).stops]
    stops = [stop | {"deliver_m2": 1500 / count, "hs_limit_m": stop["hs_limit_m"] + 0.7} for stop in stops]
    vessels = [vessel("Own", arrive_by=at(60)), vessel("Spot", depart=at(2), charter_per_day=30_000)]
    return fleet(*stops, vessels=vessels, timezone="Europe/Oslo", **keys)
