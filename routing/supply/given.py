"""A voyage that is given rather than searched for, in every member of the forecast."""

from routing.result import Failure, Plan
from routing.supply.batch import by_departure, steered
from routing.supply.members import Members
from routing.supply.pool import Pool
from routing.supply.reporting import plan_of
from routing.supply.simulator import Itinerary


def sail_given(members: Members, itinerary: Itinerary) -> Plan | Failure:
    """The voyage with its track and its spread; or why the control member cannot sail it."""
    problem, mode = members[0], itinerary.speed_mode
    pool = Pool(members).joined_by(
        [steered(problem, [itinerary])]
        if mode == "optimal"
        else by_departure(problem, [(itinerary.order, float(itinerary.leave_h[0]))], mode)
    )
    return plan_of(pool, 0, with_track=True, with_members=True) if pool.succeeds[0, 0] else pool.failures()[0]
