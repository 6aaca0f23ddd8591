"""The front of arrival against fuel: near the best route, what each hour gained or given costs."""

import numpy as np

from routing.objective import Rates
from routing.parallel import in_parallel
from routing.passage.dated_costs import Choices, calm_rates, cheapest
from routing.passage.graphs import Spread, graph_round
from routing.passage.problem import Outcome, Problem, best_of
from routing.passage.route import Route

_POINTS = 8
_SLOTS = 3
_STEPS_KN = np.array([-1.0, -0.4, 0.0, 0.4, 1.0])


def other_paces(problem: Problem, best: Outcome) -> list[Outcome]:
    """Routes with the best's departure that burn least for a price on time, from none to any."""
    if not problem.is_free:
        return []
    route, by_fuel = best.route, problem.changed(rates=Rates(fuel_kg=1.0))
    spread = Spread(route.length_nm / 16, problem.width_nm / 8, 2)
    graph = graph_round(route, problem.water, spread)
    # No pace is tried that would miss the deadline even in calm water.
    top_kn = float(problem.paces_kn[-1])
    least_kn = np.clip(
        route.length_nm / (problem.world.horizon_h - route.depart_h), problem.paces_kn[0], top_kn
    )
    scale = (top_kn - least_kn) / 6

    def at_pace(pace_kn: float) -> Outcome | None:
        # The price of an hour at which this speed is the best in calm water.
        near_kn = min(pace_kn, problem.passage.vessel.max_speed_kn) * np.array([0.9, 1.0])
        slow, fast = calm_rates(by_fuel, near_kn) / near_kn
        hour = max((fast - slow) / (1 / near_kn[0] - 1 / near_kn[1]), 0.0) * (1e3 if pace_kn == top_kn else 1)
        priced = problem.changed(rates=Rates(fuel_kg=1.0, hour=hour))
        settings = np.tile(problem.setting_for(pace_kn + scale * _STEPS_KN), (len(graph.points), 1))
        found = cheapest(priced, graph, Choices(np.array([route.depart_h]), settings, _SLOTS), route.source)
        even: Route = route.at(float(problem.setting_for(pace_kn)))
        return found and problem.sailed((best_of(found, priced.sailed(even)) or found).route)

    return [*filter(None, in_parallel(at_pace, np.linspace(least_kn, top_kn, _POINTS).tolist()))]
