"""All 720 orders of six stops under each speed rule, a cached answer, and memory."""

from functools import partial

import routing
from benchmarks.cases import circuit, storm
from benchmarks.measuring import median_s, peak_mb, report
from routing.supply.planner import solve
from routing.supply.problem import pose


def plan_anew(scenario: routing.Scenario, forecast: routing.Forecast | None) -> routing.Result:
    """A whole plan, weather sampling and tables included. Only the sea paths come from the cache."""
    return solve(pose(scenario, forecast))


def main() -> None:
    """Run this benchmark."""
    forecast = storm()
    for mode in ("constant_power", "constant_speed"):
        for hours in (True, False):
            seconds = median_s(partial(plan_anew, circuit(hours=hours, speed_mode=mode), forecast))
            report(f"720 orders, {mode}, {'night closures' if hours else 'always open'}", seconds, "s", 0.2)
    cached_s = median_s(partial(routing.plan, circuit(), forecast), 25)
    report("A cached answer", cached_s * 1000, "ms", 20)
    report("Peak memory", peak_mb(), "MB", 600)


if __name__ == "__main__":
    main()
