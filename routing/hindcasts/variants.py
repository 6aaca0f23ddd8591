"""Scenarios that differ in one key, to be compared side by side."""

from collections.abc import Callable, Mapping, Sequence

from routing.errors import InputError
from routing.scenario_files import AnyScenario, of_kind
from routing.supply.scenario import Scenario

MAX_VARIANTS = 6
EVERY_STOP = ("hs_limit_m", "wind_limit_kn", "service_h", "open")
"""Keys of a stop that, named alone, are set at every stop."""
_NAMES = {"vessel": "{}", "hs_limit_m": "Crane limit {} m", "wind_limit_kn": "Wind limit {} kn"}


def vary(
    load: Callable[[Mapping[str, object]], AnyScenario], key: str, values: Sequence[object]
) -> dict[str, Scenario]:
    """A scenario for each value, by its name. `load` gives the scenario with some keys overridden."""
    stops = range(len(of_kind(Scenario, load({}), "A hindcast").stops))
    keys = [f"stops.{stop}.{key}" for stop in stops] if key in EVERY_STOP else [key]
    variants = {
        _NAMES.get(key, key.replace("{", "").replace("}", "") + " = {}").format(
            f"{value:g}" if isinstance(value, float) else value
        ): of_kind(Scenario, load(dict.fromkeys(keys, value)), "A hindcast")
        for value in values
    }
    if not 0 < len(variants) <= MAX_VARIANTS:
        raise InputError(f"{key}: {len(variants)} values cannot be compared. Give 1 to {MAX_VARIANTS}.")
    return variants
