"""Where there is no ensemble: the plan in weather that turns out somewhat otherwise."""

from routing.result import Failure, Plan, StressCase
from routing.supply.outlooks import Outlook
from routing.supply.problem import Problem
from routing.supply.simulator import Itinerary, sail


def stress_test(problem: Problem, plan: Plan) -> list[StressCase]:
    """Ormevik et al.'s (2023, section 5.5) growing error in the waves, and the weather early or late."""
    itinerary, arrive_h = Itinerary.of(problem, plan), problem.frame.hours(plan.arrive)
    cases = []
    for name, outlook in {
        "Waves growing to 30% higher": Outlook(hs_error=0.3, reached_h=arrive_h),
        "Waves falling to 30% lower": Outlook(hs_error=-0.3, reached_h=arrive_h),
        "Weather 3 h early": Outlook(late_h=-3.0),
        "Weather 3 h late": Outlook(late_h=3.0),
    }.items():
        sailed = sail(problem.under(outlook), itinerary)
        failed = isinstance(sailed, Failure)
        cases.append(
            StressCase(name=name, plan=None if failed else sailed, failure=sailed if failed else None)
        )
    return cases
